// The managers of AXI4 and AXI4-Lite: calls become bursts, and bursts become beats.
import { inspect } from "node:util";
import type { ComponentClass, Parent, Signal } from "../../public.js";
import { Fifo } from "../fifo.js";
import { Offer, stallerOf } from "../handshake.js";
import { alignDown, checkWhole } from "../lanes.js";
import {
  type AccessOptions,
  type Call,
  Manager,
  type ManagerOptions,
  type ProtectedAccessOptions,
} from "../manager.js";
import {
  AXI_CHANNELS,
  type AxiChannel,
  type AxiRequest,
  beatAddress,
  BOUNDARY,
  BURST_TYPES,
  extentOf,
  MAX_FIXED_BEATS,
  roomAt,
  WRAP_LENGTHS,
} from "./burst.js";
import type { Half } from "./half.js";
import { AxiLiteMonitor, AxiMonitor, type AxiOptions, type AxiPortMonitor } from "./monitor.js";
import type { HalfSignals } from "./signals.js";

const DEFAULT_OUTSTANDING = 16;
const MAX_BEATS = 256;
/** What a call may ask for, beyond the shape of its bursts. */
const ATTRIBUTES = ["cache", "prot", "qos", "region", "user"] as const;

/** The options of an `AxiLiteManager`. */
export interface AxiLiteManagerOptions extends AxiOptions, ManagerOptions<AxiChannel> {
  /** The most writes, and the most reads, that it has on the bus at once. Default 16. */
  readonly outstanding?: number;
}

/** The options of an `AxiManager`. */
export interface AxiManagerOptions extends AxiLiteManagerOptions {
  /** The most beats in an incrementing or a fixed burst. Default 256. */
  readonly maxBeats?: number;
}

/**
 * The options of a read or a write on AXI4. By default each call takes the next id, and its bursts
 * are `"INCR"`, as wide as the bus, with 0 for all else. An exclusive one has id 0, and beats no
 * wider than its bytes.
 */
export interface AxiAccessOptions
  extends AccessOptions, Partial<Omit<AxiRequest, "kind" | "address" | "length">> {}

/** One burst of a call. */
interface Part {
  readonly call: Call;
  readonly request: AxiRequest;
  /** Where its bytes begin among the call's. */
  readonly offset: number;
}

/** The bursts of the reading or the writing half. */
interface Traffic {
  readonly half: Half<HalfSignals<"b">>;
  /** Those that wait for room among the outstanding ones, and then for the address channel. */
  readonly queued: Fifo<Part>;
  readonly unaddressed: Fifo<Part>;
  /** Those that are outstanding, oldest first. */
  readonly open: Part[];
  readonly takesResponse: () => boolean;
  nextId: number;
}

/** What the managers of AXI4 and AXI4-Lite share. */
export abstract class AxiPortManager<
  Monitor extends AxiPortMonitor,
  Access extends AccessOptions,
> extends Manager<Monitor, Access, AxiChannel> {
  readonly #outstanding: number;
  readonly #maxBeats: number;
  readonly #traffic: Traffic[] = [];
  readonly #offers: Offer[] = [];
  /** The writes that have beats to offer, and how far the first of them has got. */
  readonly #unsent = new Fifo<Part>();
  #sent = { beats: 0, bytes: 0 };

  /** @internal */
  constructor(
    parent: Parent,
    name: string,
    options: AxiManagerOptions,
    Type: ComponentClass<Monitor, [AxiOptions]>,
    manager: readonly string[],
    access: readonly string[],
  ) {
    super(parent, name, options, Type, { monitor: ["strict"], manager, access });
    this.#outstanding = options.outstanding ?? DEFAULT_OUTSTANDING;
    this.#maxBeats = options.maxBeats ?? MAX_BEATS;
    checkWhole("outstanding", this.#outstanding, 1);
    checkWhole("maxBeats", this.#maxBeats, 1, MAX_BEATS);
    const { monitor } = this;
    const staller = (channel: AxiChannel): (() => boolean) =>
      stallerOf(this, channel, AXI_CHANNELS);
    for (const half of [monitor.writes, monitor.reads]) {
      if (!half) continue;
      const [request, response]: AxiChannel[] = half.kind === "write" ? ["aw", "b"] : ["ar", "r"];
      const stalls = staller(response);
      const [queued, unaddressed] = [new Fifo<Part>(), new Fifo<Part>()];
      const takesResponse = (): boolean => !stalls();
      this.#traffic.push({ half, queued, unaddressed, open: [], takesResponse, nextId: 0 });
      const present = (): void => presentRequest(half.signals, unaddressed.shift()!.request);
      const hasBeat = (): boolean => unaddressed.size > 0;
      this.#offers.push(new Offer(monitor, half.request, staller(request), hasBeat, present));
    }
    if (monitor.w) {
      const hasBeat = (): boolean => this.#unsent.size > 0;
      const present = (): void => this.#presentWriteBeat();
      this.#offers.push(new Offer(monitor, monitor.w, staller("w"), hasBeat, present));
    }
  }

  /** @internal */
  protected plan(call: Call, options: AxiAccessOptions): () => void {
    this.requireReach(call, call.address);
    const traffic = this.#traffic.find(({ half }) => half.kind === call.kind)!;
    const { signals } = traffic.half;
    const first = this.#firstRequest(call, options, traffic);
    const { size, burst } = first;
    if (!signals.lanes.strobes) call.requireWholeWords(signals.lanes.count, "wstrb", size);
    const most = Math.min(this.#maxBeats, 2 ** (signals.request.len?.width ?? 0));
    const parts: Part[] = [];
    for (let offset = 0; offset < call.bytes.length;) {
      const address = burst === "INCR" ? call.address + offset : call.address;
      const [left, room] = [call.bytes.length - offset, roomAt(address, size)];
      let length: number;
      if (burst === "FIXED") length = Math.min(Math.ceil(left / room), most, MAX_FIXED_BEATS);
      else if (burst === "WRAP") length = left / size;
      else {
        const bytes = Math.min(left, roomAt(address, BOUNDARY));
        length = Math.min(Math.ceil((size - room + bytes) / size), most);
      }
      const request = { ...first, address, length };
      this.requireReach(call, extentOf(request)[1]);
      parts.push({ call, request, offset });
      offset += burst === "FIXED" ? length * room : room + (length - 1) * size;
    }
    if (first.lock && parts.length > 1) throw new RangeError(`${call} is exclusive, but too long`);
    call.open = parts.length;
    return () => parts.forEach((part) => traffic.queued.push(part));
  }

  /** @internal */
  protected observe(): void {
    for (const { half, open, takesResponse } of this.#traffic) {
      half.signals.response.ready.value = takesResponse();
      if (!half.ended) continue;
      const { request, beats, response } = half.ended;
      const at = open.findIndex((part) => part.request.id === request.id);
      const [{ call, offset, request: own }] = open.splice(at, 1);
      for (let beat = 0, done = offset; call.kind === "read" && beat < beats.length; beat++) {
        const address = beatAddress(own, beat);
        const length = Math.min(roomAt(address, own.size), call.bytes.length - done);
        call.receive(beats[beat], done, address % this.monitor.lanes, length);
        done += length;
      }
      this.answer(call, response!);
    }
  }

  /** @internal */
  protected drive(): void {
    for (const { half, queued, unaddressed, open } of this.#traffic) {
      while (queued.size > 0 && open.length < this.#outstanding) {
        const part = queued.shift()!;
        open.push(part);
        unaddressed.push(part);
        if (half.kind === "write") this.#unsent.push(part);
      }
    }
    for (const offer of this.#offers) offer.drive();
  }

  /** @internal */
  protected clear(): void {
    for (const { half, queued, unaddressed, open } of this.#traffic) {
      for (const fifo of [queued, unaddressed, this.#unsent]) fifo.clear();
      open.length = 0;
      half.signals.response.ready.value = 0;
    }
    for (const offer of this.#offers) offer.clear();
    this.#sent = { beats: 0, bytes: 0 };
  }

  /** All that a call's bursts have in common. Throws if the port cannot do what it asks. */
  #firstRequest(call: Call, options: AxiAccessOptions, traffic: Traffic): AxiRequest {
    const { request: pins, ids } = traffic.half.signals;
    const { lanes } = this.monitor;
    const { kind, address, bytes } = call;
    const { burst = "INCR", lock = false } = options;
    // An exclusive write needs the id of its read, and a burst that is aligned to its own length.
    const isNarrow = lock && pins.size && bytes.length > 0 && lanes % bytes.length === 0;
    const { size = isNarrow ? bytes.length : lanes, id = lock ? 0 : traffic.nextId++ % ids } =
      options;
    const { cache = 0, prot = 0, qos = 0, region = 0, user = 0 } = options;
    const request = {
      kind,
      id,
      address,
      length: 1,
      size,
      burst,
      lock,
      cache,
      prot,
      qos,
      region,
      user,
    };
    const refuse = (why: string): never => {
      throw new RangeError(`${this.path} cannot do ${call}: ${why}`);
    };
    const needs = (field: keyof typeof pins): Signal =>
      pins[field] ?? refuse(`the port has no a${kind[0]}${field}`);
    checkWhole("an id", id, 0, ids - 1);
    if (!BURST_TYPES.includes(burst)) refuse(`burst is FIXED, INCR or WRAP, not ${inspect(burst)}`);
    if (!Number.isInteger(Math.log2(size)) || size < 1 || size > lanes) {
      refuse(`size is in bytes, a power of two up to ${lanes}, not ${inspect(size)}`);
    }
    if (size !== lanes) needs("size");
    if (burst !== "INCR") needs("burst");
    if (lock) needs("lock");
    for (const field of ATTRIBUTES) {
      const value = request[field];
      if (value === 0) continue;
      const { width, path } = needs(field);
      const isWhole = typeof value === "bigint" || Number.isSafeInteger(value);
      if (!isWhole || BigInt(value) >> BigInt(width) !== 0n) {
        refuse(`${inspect(value)} does not fit in ${path}`);
      }
    }
    if (burst === "WRAP" && (address % size !== 0 || !WRAP_LENGTHS.includes(bytes.length / size))) {
      refuse(`a wrapping burst is 2, 4, 8 or 16 aligned beats, here of ${size} bytes`);
    }
    return request;
  }

  #presentWriteBeat(): void {
    const { call, request, offset } = this.#unsent.first!;
    const { lanes, w } = this.monitor.writes!.signals;
    const sent = this.#sent;
    const address = beatAddress(request, sent.beats++);
    const from = offset + sent.bytes;
    const length = Math.min(roomAt(address, request.size), call.bytes.length - from);
    lanes.driveRange(call.bytes, from, address % lanes.count, length);
    sent.bytes += length;
    if (w.last) w.last.value = sent.beats === request.length;
    if (sent.beats < request.length) return;
    this.#unsent.shift();
    sent.beats = sent.bytes = 0;
  }
}

/** Reads and writes through an AXI4 port, with bursts that it splits at 4 KB and at `maxBeats`. */
export class AxiManager extends AxiPortManager<AxiMonitor, AxiAccessOptions> {
  constructor(parent: Parent, name: string, options: AxiManagerOptions) {
    const access = ["id", "size", "burst", "lock", ...ATTRIBUTES];
    super(parent, name, options, AxiMonitor, ["outstanding", "maxBeats"], access);
  }
}

/** Reads and writes through an AXI4-Lite port, a word at a time. */
export class AxiLiteManager extends AxiPortManager<AxiLiteMonitor, ProtectedAccessOptions> {
  constructor(parent: Parent, name: string, options: AxiLiteManagerOptions) {
    super(parent, name, options, AxiLiteMonitor, ["outstanding"], ["prot"]);
  }
}

function presentRequest({ request: pins, address }: HalfSignals<"b">, request: AxiRequest): void {
  // Many register blocks compare the whole address, so with no bursts it is that of the word.
  address.drive(pins.len ? request.address : alignDown(request.address, request.size));
  if (pins.id) pins.id.value = request.id;
  if (pins.len) pins.len.value = request.length - 1;
  if (pins.size) pins.size.value = Math.log2(request.size);
  if (pins.burst) pins.burst.value = BURST_TYPES.indexOf(request.burst);
  if (pins.lock) pins.lock.value = request.lock;
  for (const field of ATTRIBUTES) if (pins[field]) pins[field].value = request[field];
}
