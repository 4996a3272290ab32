// Registers as the bus sees them: finds them by address, accesses them through a manager, and
// follows a monitor.
import { getOrAdd } from "../../support/collections.js";
import type { BusManager, BusTransaction } from "../buses/bus.js";
import { hex } from "./layout.js";
import type { Mirror } from "./mirror.js";

type Kind = BusTransaction["kind"];

/** All of a register, or the bytes of it that one transfer had. */
export interface Access {
  readonly kind: Kind;
  readonly mirror: Mirror;
  readonly data: bigint;
  /** The bits that took part. */
  readonly enabled: bigint;
  /** The bits of the bytes that were read as X or Z. */
  readonly unknown?: bigint;
  readonly overlapsWrite?: boolean;
}

/**
 * One of the model's own accesses. The monitor reports it too, in one or more pieces, before or
 * after the manager returns. Whichever comes first counts, so that the mirror is right as soon as
 * an access has ended, and no access counts twice.
 */
interface Own {
  readonly kind: Kind;
  /** The bits that the monitor has yet to report. */
  unreported: bigint;
  /** Present once the manager has returned. */
  data?: bigint;
}

export class FrontDoor {
  /** How many of its own accesses have ended, and how many pieces of them the monitor has seen. */
  readonly counts = { made: 0, reported: 0 };
  /** By the address of each byte. A read-only and a write-only register can share one. */
  readonly #registers = { read: new Map<number, Mirror>(), write: new Map<number, Mirror>() };
  readonly #own = new Map<Mirror, Set<Own>>();

  constructor(
    private readonly bus: { manager?: BusManager; isMonitored: boolean; bigEndian: boolean },
    private readonly onAccess: (access: Access) => void,
  ) {}

  add(mirror: Mirror): void {
    const { name, address, width, fields } = mirror.layout;
    const uses = (kind: Kind, { layout }: Mirror): boolean =>
      layout.fields.some((field) => (kind === "read" ? field.readable : field.write));
    for (const kind of ["read", "write"] as const) {
      if (kind === "read" && !fields.some((field) => field.readable)) continue;
      for (let at = address; at < address + width / 8; at++) {
        const other = this.#registers[kind].get(at);
        if (!other || !uses(kind, other)) this.#registers[kind].set(at, mirror);
        else if (uses(kind, mirror)) {
          throw new RangeError(`${name} overlaps ${other.layout.name} at address ${hex(at)}`);
        }
      }
    }
    this.#own.set(mirror, new Set());
  }

  /** Whether such an access to the register's address goes to it alone. */
  reaches(kind: Kind, mirror: Mirror): boolean {
    const { address, width } = mirror.layout;
    const addresses = Array.from({ length: width / 8 }, (_, at) => address + at);
    return addresses.every((at) => this.#registers[kind].get(at) === mirror);
  }

  read(mirror: Mirror): Promise<bigint> {
    const { name, address, width } = mirror.layout;
    return this.#access("read", mirror, async (manager) => {
      const bytes = await manager.read(address, width / 8);
      if (bytes?.length !== width / 8) {
        throw new TypeError(
          `to read ${name}, the manager must give a Uint8Array of length ${width / 8}`,
        );
      }
      let data = 0n;
      bytes.forEach((byte, at) => (data |= BigInt(byte) << this.#shiftOf(mirror, at)));
      return data;
    });
  }

  write(mirror: Mirror, data: bigint): Promise<bigint> {
    const { address, width } = mirror.layout;
    const byteAt = (_: unknown, at: number): number =>
      Number((data >> this.#shiftOf(mirror, at)) & 0xffn);
    return this.#access("write", mirror, async (manager) => {
      await manager.write(address, Uint8Array.from({ length: width / 8 }, byteAt));
      return data;
    });
  }

  /** A transfer that ended in an error is taken to have had no effect. */
  observe(transaction: BusTransaction): void {
    const { kind, address, data: bytes, enabled: lanes, unknown, overlapsWrite } = transaction;
    if (transaction.error) return;
    const pieces = new Map<Mirror, { data: bigint; enabled: bigint; unknown: bigint }>();
    bytes.forEach((byte, at) => {
      const mirror = (lanes[at] || unknown?.[at]) && this.#registers[kind].get(address + at);
      if (!mirror) return;
      const shift = this.#shiftOf(mirror, address + at - mirror.layout.address);
      const piece = getOrAdd(pieces, mirror, () => ({ data: 0n, enabled: 0n, unknown: 0n }));
      piece.data |= BigInt(byte) << shift;
      piece[lanes[at] ? "enabled" : "unknown"] |= 0xffn << shift;
    });
    for (const [mirror, piece] of pieces) {
      const access = { kind, mirror, overlapsWrite, ...piece };
      if (!this.#wasCounted(access)) this.onAccess(access);
    }
  }

  async #access(
    kind: Kind,
    mirror: Mirror,
    transfer: (manager: BusManager) => Promise<bigint>,
  ): Promise<bigint> {
    const { name, mask } = mirror.layout;
    const { manager, isMonitored } = this.bus;
    if (!manager) throw new Error(`cannot ${kind} ${name}: its model was given no manager`);
    if (!this.reaches(kind, mirror)) {
      const why =
        kind === "read" ? "it is write-only" : "writes to its address go to another register";
      throw new Error(`cannot ${kind} ${name}: ${why}`);
    }
    const own: Own = { kind, unreported: mask };
    const pending = this.#own.get(mirror)!.add(own);
    try {
      own.data = await transfer(manager);
    } finally {
      if (own.data === undefined || !isMonitored) pending.delete(own);
    }
    this.counts.made++;
    if (own.unreported) this.onAccess({ kind, mirror, data: own.data, enabled: own.unreported });
    return own.data;
  }

  /** Takes the monitor's report off the oldest of the model's own accesses that it can be part of. */
  #wasCounted({ kind, mirror, data, enabled }: Access): boolean {
    const pending = this.#own.get(mirror)!;
    for (const own of pending) {
      if (own.kind !== kind || enabled & ~own.unreported) continue;
      if (own.data !== undefined && (own.data & enabled) !== data) continue;
      this.counts.reported++;
      own.unreported &= ~enabled;
      if (!own.unreported) pending.delete(own);
      return own.data !== undefined;
    }
    return false;
  }

  /** Where in the register the byte at this offset lies. */
  #shiftOf({ layout }: Mirror, offset: number): bigint {
    return BigInt(this.bus.bigEndian ? layout.width - 8 - 8 * offset : 8 * offset);
  }
}
