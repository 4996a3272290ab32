// AXI-Stream, by whole frames of bytes. For single beats of any fields, tb-api has `StreamSource`.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../../support/names.js";
import type { Stall } from "../../../support/stall.js";
import {
  Component,
  type CoverGroup,
  Driver,
  Event,
  type Parent,
  type Port,
  type Signal,
  type Trigger,
} from "../../public.js";
import { Inbox } from "../fifo.js";
import { type Channel, Handshakes, Offer, stallerOf } from "../handshake.js";
import { Lanes, sampleFlags, toBytes } from "../lanes.js";
import {
  BUS_OPTIONS,
  type BusOptions,
  checkOptions,
  ClockedMonitor,
  type GroupOptions,
  pickOptions,
} from "../monitor.js";
import { spelt } from "./signals.js";

type User = number | bigint;

/** The bytes up to a `tlast`. A signal that the port lacks counts as 0. */
export interface AxiStreamFrame {
  /** Without the null bytes, whose `tkeep` is low. */
  readonly data: Uint8Array;
  /** The value of `tid`. */
  readonly id: number;
  /** The value of `tdest`. */
  readonly dest: number;
  /** The value of `tuser`, or a list with that of each beat if they differ. Over 53 bits, a `bigint`. */
  readonly user: User | readonly User[];
}

/** What a source is sent: the bytes alone, or a frame. */
export type AxiStreamItem =
  | ArrayLike<number>
  | (Partial<Omit<AxiStreamFrame, "data">> & {
      readonly data: ArrayLike<number>;
      /** For each byte of `data`, false if it is to go as a null byte. */
      readonly keep?: readonly (boolean | number)[];
    });

/** The options of an AXI-Stream source or sink. */
export interface AxiStreamOptions extends BusOptions {
  /** The first value of its `stall`. */
  readonly stall?: Stall;
}

/** A frame as it arrives, with what its coverage needs. */
interface Arrival {
  readonly id: number;
  readonly dest: number;
  readonly bytes: number[];
  readonly users: User[];
  stalled: boolean;
  paused: boolean;
  lastCycle: number;
}

/** Watches an AXI-Stream port: emits its frames, and checks its rules. */
export class AxiStreamMonitor extends ClockedMonitor {
  /** Each frame, as its last beat is taken. With no `tlast`, each beat is a frame. */
  readonly frames: Port<AxiStreamFrame> = this.port("frames");
  /** @internal */
  readonly channel: Channel;
  /** @internal */
  readonly lanes: Lanes;
  /** @internal */
  readonly pins: Record<"keep" | "strb" | "last" | "id" | "dest" | "user", Signal | undefined>;
  readonly #handshakes = new Handshakes(this);
  readonly #dataKnown = this.rules.add("data bytes are known");
  readonly #strobesKept = this.rules.add("tstrb is low where tkeep is");
  /** Frames with different ids or destinations may be interleaved. */
  readonly #partial = new Map<number, Arrival>();
  #latest!: Arrival;

  constructor(parent: Parent, name: string, options: BusOptions) {
    super(parent, name, options);
    const { bind } = options;
    // `StreamSource` takes the `t` as part of the prefix.
    const wiring = this.wire(typeof bind === "string" ? bind.replace(/(?<=[_.])t$/i, "") : bind);
    const valid = wiring.required("tvalid", "manager", spelt("t", "valid", 1));
    const ready = wiring.optional("tready", "subordinate", spelt("t", "ready", 1));
    const data = wiring.required("tdata", "manager", spelt("t", "data"));
    const field = (name: string, width?: number): Signal | undefined =>
      wiring.optional(`t${name}`, "manager", spelt("t", name, width));
    const keep = field("keep");
    const lanes = (this.lanes = new Lanes(data, keep));
    this.pins = {
      keep,
      strb: field("strb", lanes.count),
      last: field("last", 1),
      id: field("id"),
      dest: field("dest"),
      user: field("user"),
    };
    const payload = Object.values(this.pins);
    const enabled = (): boolean[] => sampleFlags(this.pins.strb ?? keep, lanes.count);
    this.channel = this.#handshakes.add({ valid, ready, payload, lanes, enabled });
  }

  /** Makes a coverage group for the frames from now on. */
  cover(options: GroupOptions = {}): CoverGroup<AxiStreamFrame> {
    const { pins, lanes, channel } = this;
    return this.group(this.frames, options, (c) => {
      const both = [false, true];
      if (channel.signals.ready) c.item("stalled", () => this.#latest.stalled, both);
      if (pins.last) {
        c.item("beats", () => this.#latest.users.length, {
          one: 1,
          two: 2,
          more: c.range(3, Infinity),
        });
        c.item("paused", () => this.#latest.paused, both);
      }
      if (pins.keep && lanes.count > 1) {
        const counts = Array.from({ length: lanes.count }, (_, lane) => lane + 1);
        c.item("bytes in the last word", (s) => ((s.data.length - 1) % lanes.count) + 1, counts);
      }
    });
  }

  /** @internal */
  protected get isWaiting(): boolean {
    // A sink may hold back for as long as it likes.
    return this.#partial.size > 0 && !this.channel.offered;
  }

  /** @internal */
  protected sample(): void {
    this.#handshakes.sample();
    if (!this.channel.taken) return;
    const { pins, lanes, cycle } = this;
    const kept = this.controlFlags(pins.keep, lanes.count);
    const strobes = pins.strb ? this.controlFlags(pins.strb, lanes.count) : kept;
    if (pins.strb && !this.rules.broken) {
      const lane = strobes.findIndex((on, lane) => on && !kept[lane]);
      this.#strobesKept.judge(lane >= 0 && `it is high in lane ${lane}`, [pins.strb, pins.keep]);
    }
    // A byte that is kept and not strobed only holds a place, and counts as 0.
    const { data } = this.knownWord(lanes, strobes.slice(), this.#dataKnown);
    const [id, dest] = [this.control(pins.id), this.control(pins.dest)];
    const key = dest * 2 ** (pins.id?.width ?? 0) + id;
    const { waited } = this.channel;
    let frame = this.#partial.get(key);
    if (frame) frame.paused ||= cycle - waited > frame.lastCycle + 1;
    else frame = { id, dest, bytes: [], users: [], stalled: false, paused: false, lastCycle: 0 };
    for (let lane = 0; lane < data.length; lane++) if (kept[lane]) frame.bytes.push(data[lane]);
    frame.users.push(this.wideControl(pins.user));
    frame.stalled ||= waited > 0;
    frame.lastCycle = cycle;
    if (this.control(pins.last, 1) === 0) return void this.#partial.set(key, frame);
    this.#partial.delete(key);
    if (this.rules.broken) return;
    const { bytes, users } = frame;
    const user = users.every((one) => one === users[0]) ? users[0] : users;
    this.#latest = frame;
    this.frames.emit({ data: Uint8Array.from(bytes), id, dest, user });
  }

  /** @internal */
  protected override sampleAfterReset(): void {
    this.#handshakes.sampleAfterReset();
  }

  /** @internal */
  protected clear(): void {
    this.#handshakes.clear();
    this.#partial.clear();
  }
}

/** A frame that a source has checked. */
interface Outgoing extends AxiStreamFrame {
  readonly keep: readonly (boolean | number)[] | undefined;
  readonly beats: number;
}

/** Sends frames. One that a reset interrupts is sent again, from its start. */
export class AxiStreamSource extends Driver<AxiStreamItem> {
  /** How it holds back its beats: a chance for each cycle, or a pattern. Default 0. */
  stall: Stall;
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: AxiStreamMonitor;
  /** Each frame, as the design takes its last beat. */
  readonly frames: Port<AxiStreamFrame>;
  readonly #offer: Offer;
  readonly #sent = new Event(this.sim, `${this.path}: the end of a frame`);
  #frame: Outgoing | undefined;
  #presented = 0;

  constructor(parent: Parent, name: string, options: AxiStreamOptions) {
    super(parent, name);
    checkOptions(this, options, [...BUS_OPTIONS, "stall"]);
    this.stall = options.stall ?? 0;
    const monitor = this.create(AxiStreamMonitor, "monitor", pickOptions(options, BUS_OPTIONS));
    [this.monitor, this.frames] = [monitor, monitor.frames];
    monitor.rest("manager");
    const hasBeat = (): boolean => this.#presented < (this.#frame?.beats ?? 0);
    const stalls = stallerOf(this, "t");
    this.#offer = new Offer(monitor, monitor.channel, stalls, hasBeat, () => this.#present());
    this.everyCycle(options.clock, () => this.#onEdge());
  }

  override send(item: AxiStreamItem): Trigger {
    // A bad frame is refused at the line that sent it.
    this.#check(item);
    return super.send(item);
  }

  protected async drive(item: AxiStreamItem): Promise<void> {
    [this.#frame, this.#presented] = [this.#check(item), 0];
    if (this.monitor.atLiveEdge) this.#offer.drive();
    await this.#sent.next();
  }

  #onEdge(): void {
    const { inReset, channel } = this.monitor;
    if (inReset) {
      this.#presented = 0;
      return this.#offer.clear();
    }
    if (channel.taken && this.#presented === this.#frame?.beats) {
      this.#frame = undefined;
      this.#sent.emit();
    }
    this.#offer.drive();
  }

  #present(): void {
    const { pins, lanes } = this.monitor;
    const { data, keep, id, dest, user, beats } = this.#frame!;
    const beat = this.#presented++;
    const offset = beat * lanes.count;
    const length = Math.min(lanes.count, data.length - offset);
    lanes.driveRange(data, offset, 0, length);
    if (keep) {
      const flags = keep.slice(offset, offset + length);
      pins.keep!.value = flags.reduceRight<bigint>((mask, on) => (mask << 1n) | BigInt(on), 0n);
    }
    if (pins.strb) pins.strb.value = pins.keep ? pins.keep.big : (1n << BigInt(length)) - 1n;
    if (pins.last) pins.last.value = beat === beats - 1;
    if (pins.id) pins.id.value = id;
    if (pins.dest) pins.dest.value = dest;
    if (pins.user) pins.user.value = typeof user === "object" ? user[beat] : user;
  }

  #check(item: AxiStreamItem): Outgoing {
    const { pins, lanes } = this.monitor;
    const frame = typeof item === "object" && item && "data" in item ? item : { data: item };
    refuseUnknownOptions("a frame", frame as Outgoing, ["data", "keep", "id", "dest", "user"]);
    const { keep, id = 0, dest = 0, user = 0 } = frame as Partial<Outgoing>;
    const data = toBytes(frame.data);
    const beats = Math.max(Math.ceil(data.length / lanes.count), 1);
    const refuse = (why: string): never => {
      throw new RangeError(`${this.path} cannot send this frame of ${data.length} bytes: ${why}`);
    };
    if (!pins.keep && (keep || data.length !== beats * lanes.count)) {
      refuse(`the port has no tkeep, so each beat has ${lanes.count}`);
    }
    if (keep && (keep.length !== data.length || keep.some((on) => on !== !!on && on !== +!!on))) {
      refuse("keep needs a flag for each byte");
    }
    if (typeof user === "object" && user.length !== beats) {
      refuse(`user needs one value, or one for each of its ${beats} beats`);
    }
    for (const [name, values] of Object.entries({ id, dest, user })) {
      const pin = pins[name as "id"];
      for (const value of [values].flat()) {
        const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
        if (isWhole && BigInt(value) >> BigInt(pin?.width ?? 0) === 0n) continue;
        refuse(pin ? `${inspect(value)} does not fit in ${pin.path}` : `the port has no t${name}`);
      }
    }
    return { data, keep, id, dest, user, beats };
  }
}

/** Takes frames, with back-pressure. A reset drops a frame that has only partly come. */
export class AxiStreamSink extends Component {
  /** When it holds `tready` low: a chance for each cycle, or a pattern. Default 0. */
  stall: Stall;
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: AxiStreamMonitor;
  /** Each frame, as its last beat is taken. */
  readonly frames: Port<AxiStreamFrame>;
  readonly #inbox = new Inbox<AxiStreamFrame>(this);

  constructor(parent: Parent, name: string, options: AxiStreamOptions) {
    super(parent, name);
    checkOptions(this, options, [...BUS_OPTIONS, "stall"]);
    this.stall = options.stall ?? 0;
    const monitor = this.create(AxiStreamMonitor, "monitor", pickOptions(options, BUS_OPTIONS));
    [this.monitor, this.frames] = [monitor, monitor.frames];
    monitor.rest("subordinate");
    monitor.frames.connect(this.#inbox.add);
    const { ready } = monitor.channel.signals;
    const stalls = stallerOf(this, "t");
    this.everyCycle(options.clock, () => {
      if (ready) ready.value = !monitor.inReset && !stalls();
      else if (stalls()) throw new Error("it cannot stall, as the port has no tready");
    });
  }

  /** Fires with the oldest frame that it has not given yet. */
  receive(): Trigger<AxiStreamFrame> {
    return this.#inbox.take();
  }
}
