// Follows the bursts on an AXI4 or AXI4-Lite port, and checks its rules.
import type { CoverGroup, Parent, Port, Signal } from "../../public.js";
import type { BusTransaction } from "../bus.js";
import { type Channel, type ChannelSignals, Handshakes } from "../handshake.js";
import { alignDown, laneRange, sample, sampleFlags, type Word } from "../lanes.js";
import { isError } from "../manager.js";
import { type BusOptions, type GroupOptions, MappedMonitor, modelPath } from "../monitor.js";
import type { Rule } from "../rules.js";
import { type BusBinding, isTable } from "../wiring.js";
import {
  addRequestRules,
  AXI_RESPONSES,
  type AxiBurst,
  type AxiRequest,
  type AxiResponse,
  beatAddress,
  BURST_TYPES,
  describeRequest,
  roomAt,
  shareBytes,
} from "./burst.js";
import { defineAxiCoverage } from "./coverage.js";
import { Half, type Tracked } from "./half.js";
import {
  findReadSignals,
  findWriteSignals,
  type HalfSignals,
  type ReadSignals,
  spelt,
  type WriteSignals,
} from "./signals.js";

/** The options of the AXI4 and AXI4-Lite monitors, which their managers and memories take too. */
export interface AxiOptions extends BusOptions {
  /** Also refuses a response in the very cycle of its request's handshake, as AXI4 does. */
  readonly strict?: boolean;
}

interface WriteBeat extends Word {
  readonly strobes: readonly boolean[];
  readonly last: number;
  readonly cycle: number;
  readonly waited: boolean;
}

/** What the monitors of AXI4 and AXI4-Lite share. */
export abstract class AxiPortMonitor extends MappedMonitor {
  readonly lanes: number;
  /** @internal */
  readonly writes: Half<WriteSignals> | undefined;
  /** @internal */
  readonly reads: Half<ReadSignals> | undefined;
  /** @internal */
  readonly w: Channel | undefined;
  /** @internal */
  readonly lite: boolean;
  /** @internal */
  protected readonly ended: Port<AxiBurst> = this.port("bursts");
  readonly #handshakes = new Handshakes(this);
  readonly #judgeRequest: ReturnType<typeof addRequestRules> | undefined;
  readonly #rule: Record<"strobes" | "follows" | "exclusive", Rule> &
    Partial<Record<"later" | "type" | "wlast" | "rlast", Rule>>;
  /** Write data may come before its address, so one of these two waits for the other. */
  #earlyBeats: WriteBeat[] = [];
  #unfilled: Tracked[] = [];
  /** The ids whose latest exclusive read got OKAY, from a subordinate that ignores `lock`. */
  readonly #lockIgnored = new Set<number>();

  /** @internal */
  constructor(parent: Parent, name: string, options: AxiOptions, lite: boolean) {
    super(parent, name, options, ["strict"]);
    this.lite = lite;
    const { write, read } = this.#findSignals(options.bind);
    this.lanes = (write ?? read)!.lanes.count;
    const watch = (
      {
        valid,
        ready,
        ...fields
      }: { valid: Signal; ready: Signal; [field: string]: Signal | undefined },
      data: Pick<ChannelSignals, "lanes" | "enabled"> = {},
    ): Channel => this.#handshakes.add({ valid, ready, payload: Object.values(fields), ...data });
    if (write) {
      const { request, response, address, lanes, w } = write;
      this.writes = new Half(
        "write",
        write,
        watch({ addr: address.signal, ...request }),
        watch(response),
      );
      this.w = watch(w, { lanes, enabled: () => sampleFlags(w.strb, this.lanes) });
    }
    if (read) {
      const { request, response, address, lanes } = read;
      const r = watch(response, { lanes, enabled: () => this.#offeredReadLanes() });
      this.reads = new Half("read", read, watch({ addr: address.signal, ...request }), r);
    }
    const { rules } = this;
    this.#judgeRequest = lite ? undefined : addRequestRules(rules, this.lanes);
    this.#rule = {
      strobes: rules.add("wstrb stays within the beat"),
      follows: rules.add("a response follows its request"),
      exclusive: rules.add("only an exclusive access gets EXOKAY"),
      later: options.strict ? rules.add("a response waits for a later cycle") : undefined,
      type: lite ? undefined : rules.add("the burst type is not reserved"),
      wlast: lite ? undefined : rules.add("wlast marks the last beat"),
      rlast: lite ? undefined : rules.add("rlast marks the last beat"),
    };
  }

  /** Makes a coverage group for the bursts from now on. */
  cover(options: GroupOptions = {}): CoverGroup<AxiBurst> {
    return this.group(this.ended, options, (c) => defineAxiCoverage(c, this));
  }

  /** @internal */
  limitOf(kind: "read" | "write"): number {
    const half = kind === "read" ? this.reads : this.writes;
    if (half) return half.signals.address.limit;
    throw new Error(`${modelPath(this)} cannot ${kind}: its port has no a${kind[0]}valid`);
  }

  /** @internal */
  protected get isWaiting(): boolean {
    if (this.#handshakes.some("taken")) return false;
    const open = (this.writes?.open.size ?? 0) + (this.reads?.open.size ?? 0);
    return open + this.#earlyBeats.length > 0 || this.#handshakes.some("offered");
  }

  /** @internal */
  protected sample(): void {
    const { writes, reads, w } = this;
    this.#handshakes.sample();
    if (writes) {
      writes.requested = writes.ended = undefined;
      if (writes.request.taken) this.#unfilled.push(this.#takeRequest(writes));
      if (w!.taken) this.#earlyBeats.push(this.#takeWriteBeat(writes.signals));
      while (this.#earlyBeats.length > 0 && this.#unfilled.length > 0) this.#placeWriteBeat(writes);
      if (writes.response.offered) this.#onWriteResponse(writes);
    }
    if (reads) {
      reads.requested = reads.request.taken ? this.#takeRequest(reads) : undefined;
      reads.ended = undefined;
      if (reads.response.offered) this.#onReadBeat(reads);
    }
  }

  /** @internal */
  protected override sampleAfterReset(): void {
    this.#handshakes.sampleAfterReset();
  }

  /** @internal */
  protected clear(): void {
    for (const part of [this.#handshakes, this.writes, this.reads]) part?.clear();
    [this.#earlyBeats, this.#unfilled] = [[], []];
  }

  #findSignals(bind: BusBinding | undefined): { write?: WriteSignals; read?: ReadSignals } {
    const isSplit = isTable(bind) && ("write" in bind || "read" in bind);
    const {
      write: writeBind,
      read: readBind,
      ...rest
    } = isSplit ? bind : { write: bind, read: bind };
    const whole = this.wire(isSplit ? rest : bind);
    const findHalf = <Signals>(
      own: BusBinding | null | undefined,
      channel: string,
      find: (wiring: typeof whole, lite: boolean) => Signals | undefined,
    ): Signals | undefined => {
      if (!isSplit) return find(whole, this.lite);
      if (own === undefined || own === null) return undefined;
      const wiring = this.wire(own);
      return find(wiring, this.lite) ?? wiring.refuseMissing(`${channel}valid`);
    };
    const write = findHalf(writeBind, "aw", findWriteSignals);
    const read = findHalf(readBind, "ar", findReadSignals);
    const lanes = (write ?? read ?? whole.refuseMissing("awvalid", spelt("aw", "valid"))).lanes;
    if (read && read.lanes.count !== lanes.count) {
      whole.refuse("rdata", `${read.lanes.data.path} is not as wide as ${lanes.data.path}`);
    }
    if (!Number.isInteger(Math.log2(lanes.count))) {
      whole.refuse("data", `${lanes.data.path} has ${lanes.count} bytes, not a power of two`);
    }
    return { write, read };
  }

  #takeRequest(half: Half<HalfSignals<"b">>): Tracked {
    const { request: pins, address } = half.signals;
    const { payload } = half.request.signals;
    const type = this.control(pins.burst, BURST_TYPES.indexOf("INCR"));
    const request: AxiRequest = {
      kind: half.kind,
      id: this.control(pins.id),
      address: this.control(address.signal) * address.unit,
      length: this.control(pins.len) + 1,
      size: pins.size ? 1 << this.control(pins.size) : this.lanes,
      burst: BURST_TYPES[type] ?? "INCR",
      lock: this.control(pins.lock) === 1,
      cache: this.control(pins.cache),
      prot: this.control(pins.prot),
      qos: this.control(pins.qos),
      region: this.control(pins.region),
      user: this.wideControl(pins.user),
    };
    // What an X was read as must not be blamed on another rule.
    if (!this.rules.broken) {
      this.#rule.type?.judge(type >= BURST_TYPES.length && `${pins.burst!.path} is 3`, payload);
      this.#judgeRequest?.(request, payload);
    }
    const { cycle } = this;
    const burst: Tracked = {
      request,
      beats: [],
      cycle,
      overlapped: half.open.size > 0,
      readyCycle: half.kind === "read" ? cycle : undefined,
      stalled: new Set(half.request.waited > 0 ? [`a${half.kind[0]}`] : []),
    };
    half.add(burst);
    for (const other of (half === this.reads ? this.writes : this.reads)?.open ?? []) {
      if (shareBytes(request, other.request))
        (half === this.reads ? burst : other).overlapsWrite = true;
    }
    return burst;
  }

  #takeWriteBeat({ w, lanes }: WriteSignals): WriteBeat {
    const strobes = this.controlFlags(w.strb, this.lanes);
    const { data, enabled } = this.knownWord(lanes, strobes.slice(), this.writeDataKnown);
    const last = this.control(w.last, -1);
    return { data, enabled, strobes, last, cycle: this.cycle, waited: this.w!.waited > 0 };
  }

  #placeWriteBeat(writes: Half<WriteSignals>): void {
    const { data, enabled, strobes, last, cycle, waited } = this.#earlyBeats.shift()!;
    const [burst] = this.#unfilled;
    const { request, beats } = burst;
    const { strb, last: wlast } = writes.signals.w;
    const address = beatAddress(request, beats.length);
    const first = address % this.lanes;
    const end = first + roomAt(address, request.size);
    const stray = strobes.findIndex((on, lane) => on && (lane < first || lane >= end));
    if (strb && !this.rules.broken) {
      const fault =
        stray >= 0 &&
        `${describeBeat(burst)} has lanes ${first} to ${end - 1}, but enables ${stray}`;
      this.#rule.strobes.judge(fault, [strb]);
    }
    const isLast = beats.length === request.length - 1;
    if (wlast && !this.rules.broken) {
      const fault = last !== Number(isLast) && `it is ${last} on ${describeBeat(burst)}`;
      this.#rule.wlast!.judge(fault, [wlast, ...this.w!.signals.payload]);
    }
    const error = isError(burst.response);
    beats.push({ kind: "write", address: address - first, data, enabled, error });
    if (burst.response && !this.rules.broken) this.transactions.emit(beats.at(-1)!);
    burst.dataCycle ??= cycle;
    if (waited) burst.stalled.add("w");
    if (!isLast) return;
    burst.readyCycle = this.cycle;
    writes.requested = this.#unfilled.shift();
  }

  /** The burst that the response on offer answers. */
  #answered(half: Half<HalfSignals<"b">>): Tracked | undefined {
    const { response: pins, request, ids } = half.signals;
    const id = ids > 1 ? this.control(pins.id) : 0;
    const burst = half.byId.get(id)?.[0];
    if (this.rules.broken) return undefined;
    if (burst?.readyCycle !== undefined && burst.readyCycle < this.cycle) {
      this.#rule.follows.judge(false);
      this.#rule.later?.judge(false);
      return burst;
    }
    const signals = [pins.valid, pins.id, request.valid, request.ready, request.id];
    const but = `${pins.valid.path} is high, but`;
    if (burst?.readyCycle === undefined) {
      const lack = burst
        ? `${describeRequest(burst.request)} has not had all its data`
        : `no ${half.kind}${ids > 1 ? ` with id ${id}` : ""} is open`;
      this.#rule.follows.judge(`${but} ${lack}`, signals);
      // If the rule is waived, the write ends here, and the rest of its data follows.
      return this.rules.broken ? undefined : burst;
    }
    this.#rule.follows.judge(false);
    this.#rule.later?.judge(`${but} ${describeRequest(burst.request)} is only now taken`, signals);
    return burst;
  }

  #takeResponse(half: Half<HalfSignals<"b">>, burst: Tracked): AxiResponse {
    const { resp } = half.signals.response;
    const response = AXI_RESPONSES[this.control(resp)];
    const unasked = response === "EXOKAY" && !burst.request.lock;
    this.#rule.exclusive.judge(unasked && `it answers ${describeRequest(burst.request)}`, [resp]);
    if (!isError(burst.response)) burst.response = response;
    if (half.response.waited > 0) burst.stalled.add(half.kind === "read" ? "r" : "b");
    return response;
  }

  #onWriteResponse(writes: Half<WriteSignals>): void {
    const burst = this.#answered(writes);
    if (!burst || !writes.response.taken) return;
    const response = this.#takeResponse(writes, burst);
    writes.end(burst);
    if (this.rules.broken) return;
    const { lock, id } = burst.request;
    const hasFailed = lock && response === "OKAY" && !this.#lockIgnored.has(id);
    for (const beat of burst.beats) {
      beat.error = isError(response);
      this.transactions.emit(hasFailed ? withNoBytes(beat) : beat);
    }
    this.#emitBurst(burst);
  }

  #onReadBeat(reads: Half<ReadSignals>): void {
    const burst = this.#answered(reads);
    if (!burst || !reads.response.taken) return;
    const { request, beats } = burst;
    const { response: pins, lanes } = reads.signals;
    const response = this.#takeResponse(reads, burst);
    if (request.lock) this.#lockIgnored[response === "OKAY" ? "add" : "delete"](request.id);
    const isLast = beats.length === request.length - 1;
    if (pins.last) {
      const last = this.control(pins.last);
      const fault = last !== Number(isLast) && `it is ${last} on ${describeBeat(burst)}`;
      if (!this.rules.broken) this.#rule.rlast!.judge(fault, reads.response.signals.payload);
    }
    const address = alignDown(beatAddress(request, beats.length), this.lanes);
    const word = lanes.sample(this.#nextLanes(burst));
    const beat: Tracked["beats"][0] = { kind: "read", address, ...word, error: isError(response) };
    if (burst.overlapsWrite) beat.overlapsWrite = true;
    beats.push(beat);
    if (isLast) reads.end(burst);
    if (this.rules.broken) return;
    this.transactions.emit(beat);
    if (isLast) this.#emitBurst(burst);
  }

  #emitBurst({ request, beats, response }: Tracked): void {
    this.ended.emit({ ...request, beats, response: response! });
  }

  #nextLanes({ request, beats }: Tracked): boolean[] {
    const address = beatAddress(request, beats.length);
    const first = address % this.lanes;
    return laneRange(this.lanes, first, first + roomAt(address, request.size));
  }

  #offeredReadLanes(): boolean[] {
    const { byId, signals } = this.reads!;
    const burst = byId.get(signals.ids > 1 ? sample(signals.response.id!) : 0)?.[0];
    return burst ? this.#nextLanes(burst) : laneRange(this.lanes);
  }
}

/** Watches an AXI4 port: emits its beats and bursts, and checks its rules. */
export class AxiMonitor extends AxiPortMonitor {
  /** Each burst, when its response is complete. */
  readonly bursts: Port<AxiBurst> = this.ended;

  constructor(parent: Parent, name: string, options: AxiOptions) {
    super(parent, name, options, false);
  }
}

/** Watches an AXI4-Lite port: emits its transfers, and checks its rules. */
export class AxiLiteMonitor extends AxiPortMonitor {
  constructor(parent: Parent, name: string, options: AxiOptions) {
    super(parent, name, options, true);
  }
}

function withNoBytes(beat: BusTransaction): BusTransaction {
  return { ...beat, data: beat.data.map(() => 0), enabled: beat.enabled.map(() => false) };
}

/** The next beat of a burst. */
function describeBeat({ request, beats }: Tracked): string {
  return `beat ${beats.length + 1} of ${describeRequest(request)}`;
}
