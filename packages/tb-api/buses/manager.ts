// What all managers share: calls, their responses, words, and what a reset does to them.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../support/names.js";
import { plural } from "../../support/text.js";
import {
  Component,
  type ComponentClass,
  Event,
  type Objection,
  type Parent,
  type Port,
} from "../public.js";
import type { BusManager, BusTransaction } from "./bus.js";
import type { Stalls } from "./handshake.js";
import {
  alignDown,
  bytesOfValue,
  checkNumberLength,
  checkWhole,
  type WordOptions,
  hex,
  toBytes,
  valueOfBytes,
} from "./lanes.js";
import {
  BUS_OPTIONS,
  type BusOptions,
  checkOptions,
  type MappedMonitor,
  pickOptions,
} from "./monitor.js";

const DEFAULT_MAX_WAIT = 100_000;
const ERRORS = ["SLVERR", "DECERR", "ERR"] as const;
const RESPONSES = ["OKAY", "EXOKAY", ...ERRORS, "RESET"] as const;

/** How a call ended. APB's error is `"SLVERR"`, and Wishbone's `"ERR"`. `"RESET"`: it was cut short. */
export type BusResponse = (typeof RESPONSES)[number];
type Expected = BusResponse | "error";

/** The options of a manager's reads and writes. */
export interface AccessOptions {
  /** The responses that do not throw. `"error"` is any error. Default `["OKAY", "EXOKAY"]`. */
  readonly expect?: Expected | readonly Expected[];
  /** Does not keep the test running. */
  readonly background?: boolean;
}

/** The options of a read or a write on AXI4-Lite or APB. */
export interface ProtectedAccessOptions extends AccessOptions {
  /** The value of the bus's `prot` signal. Default 0. */
  readonly prot?: number;
}

/** The options that every manager takes. */
export interface ManagerOptions<Channel extends string = never> extends BusOptions {
  /** The first value of its `stall`. */
  readonly stall?: Stalls<Channel>;
  /** It fails the test if it has calls, and this many cycles bring no response. Default 100,000. */
  readonly maxWait?: number;
}

/** What a manager throws if a call's response is not one that it expects. */
export class BusError extends Error {
  override name = "BusError";
  /** What came. */
  readonly response: BusResponse;
  /** The address that the call began at. */
  readonly address: number;

  /** @internal */
  constructor(message: string, response: BusResponse, address: number) {
    super(message);
    this.response = response;
    this.address = address;
  }
}

/** @internal One `read` or `write`. It may take many transfers on the bus. */
export class Call {
  /** How many of its transfers, or bursts, have had no response. */
  open = 0;
  /** The first error, or else the last response. */
  response: BusResponse | undefined;
  /** The address of a byte that it read as X or Z. */
  unknownAt: number | undefined;

  constructor(
    readonly kind: BusTransaction["kind"],
    readonly address: number,
    readonly bytes: Uint8Array,
  ) {}

  toString(): string {
    return `the ${this.kind} of ${plural(this.bytes.length, "byte")} at ${hex(this.address)}`;
  }

  /** Keeps `length` bytes of a beat that it read, from `lane` up, at `offset`. */
  receive(beat: BusTransaction, offset: number, lane: number, length: number): void {
    for (let at = 0; at < length; at++) {
      this.bytes[offset + at] = beat.data[lane + at];
      if (!beat.enabled[lane + at] && !beat.error) this.unknownAt ??= beat.address + lane + at;
    }
  }

  /** Its parts, on a bus that moves one word of `lanes` bytes at a time. */
  words(lanes: number): WordPart[] {
    const parts: WordPart[] = [];
    for (let offset = 0; offset < this.bytes.length; offset += parts.at(-1)!.length) {
      const lane = (this.address + offset) % lanes;
      const length = Math.min(lanes - lane, this.bytes.length - offset);
      const address = alignDown(this.address + offset, lanes);
      parts.push({ call: this, address, offset, lane, length });
    }
    this.open = parts.length;
    return parts;
  }

  /** With no strobes, a write of part of a word would overwrite the rest. */
  requireWholeWords(lanes: number, strobes: string, size = lanes): void {
    const sizes = [this.address, this.bytes.length, size];
    if (this.kind === "read" || sizes.every((bytes) => bytes % lanes === 0)) return;
    throw new RangeError(`${this} is not of whole words, and the bus has no ${strobes}`);
  }
}

/** @internal `length` bytes of a call, from `offset`, in the lanes from `lane` up of one word. */
export interface WordPart {
  readonly call: Call;
  readonly address: number;
  readonly offset: number;
  readonly lane: number;
  readonly length: number;
}

interface Pending {
  readonly madeAt: bigint;
  /** Queues its parts for the bus. */
  readonly start: () => void;
  readonly ended: Event;
  readonly objection: Objection | undefined;
}

/** @internal The names of a subclass's own options. */
interface OwnOptions {
  readonly monitor?: readonly string[];
  readonly manager?: readonly string[];
  readonly access?: readonly string[];
}

/** Reads and writes through a bus. Calls may overlap, and start in the order in which they came. */
export abstract class Manager<
  Monitor extends MappedMonitor,
  Access extends AccessOptions,
  Channel extends string = never,
>
  extends Component
  implements BusManager
{
  /** How it holds back: a chance for each cycle, or a pattern. Default 0. */
  stall: Stalls<Channel>;
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: Monitor;
  /** Its monitor's: each beat, when its response comes. */
  readonly transactions: Port<BusTransaction>;
  readonly #accessOptions: readonly string[];
  readonly #maxWait: number;
  /** Calls that wait for an edge outside reset. */
  readonly #waiting = new Set<Call>();
  /** All calls that have not ended. */
  readonly #calls = new Map<Call, Pending>();
  #edgeAt = -1n;
  #waited = 0;

  /** @internal */
  constructor(
    parent: Parent,
    name: string,
    options: ManagerOptions<Channel>,
    Type: ComponentClass<Monitor, [BusOptions]>,
    { monitor = [], manager = [], access = [] }: OwnOptions = {},
  ) {
    super(parent, name);
    checkOptions(this, options, [...BUS_OPTIONS, ...monitor, "stall", "maxWait", ...manager]);
    this.stall = options.stall ?? 0;
    this.#maxWait = options.maxWait ?? DEFAULT_MAX_WAIT;
    if (this.#maxWait !== Infinity) checkWhole("maxWait", this.#maxWait, 1);
    this.#accessOptions = ["expect", "background", ...access];
    this.monitor = this.create(Type, "monitor", pickOptions(options, [...BUS_OPTIONS, ...monitor]));
    this.transactions = this.monitor.transactions;
    this.monitor.rest("manager");
    this.everyCycle(options.clock, () => this.#onEdge());
  }

  /** Writes `bytes[i]` to `address + i`, and gives the response. Throws a `BusError` on an error. */
  async write(address: number, bytes: ArrayLike<number>, options?: Access): Promise<BusResponse> {
    return await this.#perform(new Call("write", address, toBytes(bytes)), options);
  }

  /** Reads `length` bytes, from `address` up. Throws a `BusError` on an error, and fails on X or Z. */
  async read(address: number, length: number, options?: Access): Promise<Uint8Array> {
    checkWhole("a read's length", length);
    const call = new Call("read", address, new Uint8Array(length));
    await this.#perform(call, options);
    return call.bytes;
  }

  /** Writes a little-endian word: of 4 bytes, or the width of a narrower bus, unless told. */
  async writeWord(
    address: number,
    value: number | bigint,
    options?: Access & WordOptions,
  ): Promise<BusResponse> {
    const { length = Math.min(this.monitor.lanes, 4), ...access } = options ?? {};
    return await this.write(address, bytesOfValue(value, length), access as Access);
  }

  /** Reads a word as `writeWord` writes it, unsigned, of at most 6 bytes. */
  async readWord(address: number, options?: Access & WordOptions): Promise<number> {
    const { length = Math.min(this.monitor.lanes, 4), ...access } = options ?? {};
    checkNumberLength(length);
    return Number(await this.readBig(address, length, access as Access));
  }

  /** Reads a little-endian word of `length` bytes, unsigned. */
  async readBig(address: number, length: number, options?: Access): Promise<bigint> {
    return valueOfBytes(await this.read(address, length, options));
  }

  /**
   * @internal Splits a call into parts, and counts them in its `open`, or throws. Returns the
   * function that queues them for the bus.
   */
  protected abstract plan(call: Call, options: Partial<Access>): () => void;

  /** @internal Acts on what the monitor saw at an edge outside reset. */
  protected abstract observe(): void;

  /** @internal Sets the signals for the next edge. It is called again if new calls come in time. */
  protected abstract drive(): void;

  /** @internal Forgets all parts, and puts the signals at rest. */
  protected abstract clear(): void;

  /** @internal One part of a call has had its response. */
  protected answer(call: Call, response: BusResponse): void {
    this.#waited = 0;
    if (!isError(call.response)) call.response = response;
    if (--call.open === 0) this.#end(call);
  }

  async #perform(call: Call, options: Partial<Access> = {}): Promise<BusResponse> {
    refuseUnknownOptions(`${call.kind}()`, options, this.#accessOptions as ["expect"]);
    const expected = expectedOf(options.expect);
    checkWhole("an address", call.address);
    const start = this.plan(call, options);
    if (call.open === 0) return "OKAY";
    const what = String(call);
    const ended = new Event(this.sim, `${this.path}: the end of ${what}`);
    const objection = options.background ? undefined : this.raiseObjection(what);
    this.#calls.set(call, { madeAt: this.sim.now, start, ended, objection });
    this.#waiting.add(call);
    // A call that follows a response at once loses no cycle.
    if (this.monitor.atLiveEdge) this.#startCalls();
    await ended.next();
    const response = call.response!;
    this.log.debug(() => `${what}: ${Buffer.from(call.bytes).toString("hex")}, ${response}`);
    if (!expected.includes(response) && !(isError(response) && expected.includes("error"))) {
      const outcome = response === "RESET" ? "was cut short by a reset" : `got ${response}`;
      const wish = options.expect ? `, but expected ${expected.join(" or ")}` : "";
      throw new BusError(`${this.path}: ${what} ${outcome}${wish}`, response, call.address);
    }
    if (call.unknownAt === undefined || response === "RESET") return response;
    throw new Error(`${this.path}: ${what} got X or Z for the byte at ${hex(call.unknownAt)}`);
  }

  /** @internal Throws unless the bus can carry every address below `end`. */
  protected requireReach(call: Call, end = call.address + call.bytes.length): void {
    const limit = this.monitor.limitOf(call.kind);
    if (end <= limit) return;
    throw new RangeError(`${this.path}: ${call} goes past the last address, ${hex(limit - 1)}`);
  }

  #onEdge(): void {
    const { inReset, rules } = this.monitor;
    if (rules.broken) return;
    if (inReset) {
      this.clear();
      for (const [call, { madeAt }] of this.#calls) {
        // One that was made as the reset began has not been on the bus outside it, so it waits too.
        // Each is added anew, to keep them in the order in which they came.
        if (this.#waiting.delete(call) || madeAt === this.#edgeAt) {
          this.#waiting.add(call);
          continue;
        }
        call.response = "RESET";
        this.#end(call);
      }
    } else {
      this.observe();
      this.#startCalls();
    }
    this.#edgeAt = this.sim.now;
    if (this.#calls.size === 0) this.#waited = 0;
    else if (++this.#waited > this.#maxWait) {
      const [oldest] = this.#calls.keys();
      const why = inReset ? "; the bus is in reset" : "";
      throw new Error(`${oldest} has had no response in ${plural(this.#maxWait, "cycle")}${why}`);
    }
  }

  #startCalls(): void {
    if (this.#waiting.size > 0) {
      for (const call of this.#waiting) this.#calls.get(call)!.start();
      this.#waiting.clear();
    }
    this.drive();
  }

  #end(call: Call): void {
    const { ended, objection } = this.#calls.get(call)!;
    this.#calls.delete(call);
    ended.emit();
    objection?.drop();
  }
}

export function isError(response: BusResponse | undefined): boolean {
  return (ERRORS as readonly unknown[]).includes(response);
}

function expectedOf(expect: AccessOptions["expect"] = ["OKAY", "EXOKAY"]): readonly Expected[] {
  const list: readonly Expected[] = typeof expect === "object" ? expect : [expect];
  if (list.every((one) => one === "error" || RESPONSES.includes(one))) return list;
  throw new RangeError(`expect takes error, ${RESPONSES.join(", ")}, not ${inspect(expect)}`);
}
