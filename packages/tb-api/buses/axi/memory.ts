// The memories that answer AXI4 and AXI4-Lite ports.
import type { ComponentClass, Parent } from "../../public.js";
import { Offer, stallerOf } from "../handshake.js";
import { alignDown, checkWhole } from "../lanes.js";
import { MemoryModel, type MemoryOptions } from "../memory.js";
import {
  AXI_CHANNELS,
  AXI_RESPONSES,
  type AxiChannel,
  type AxiRequest,
  type AxiResponse,
  beatAddress,
  extentOf,
  shareBytes,
} from "./burst.js";
import type { Half, Tracked } from "./half.js";
import { AxiLiteMonitor, AxiMonitor, type AxiOptions, type AxiPortMonitor } from "./monitor.js";
import type { HalfSignals } from "./signals.js";

const DEFAULT_OUTSTANDING = 16;

/** The options of an `AxiLiteMemory`. */
export interface AxiLiteMemoryOptions extends AxiOptions, MemoryOptions<AxiChannel> {
  /** The most writes, and the most reads, that it takes before it has answered one. Default 16. */
  readonly outstanding?: number;
}

/** The options of an `AxiMemory`. */
export interface AxiMemoryOptions extends AxiLiteMemoryOptions {
  /** Answers bursts with different ids in a random order. */
  readonly reorder?: boolean;
  /** Also mixes the beats of reads with different ids. */
  readonly interleave?: boolean;
}

/** A burst that it has yet to answer. */
interface Owed {
  readonly request: AxiRequest;
  readonly id: number;
  readonly due: number;
  /** For a read, that of the beats which get no error. */
  readonly response: AxiResponse;
  sent: number;
}

/** The reading or the writing half. */
interface Service {
  readonly half: Half<HalfSignals<"b">>;
  /** Oldest first. */
  readonly owed: Owed[];
  readonly stallsRequest: () => boolean;
  readonly offer: Offer;
}

/** What the memories of AXI4 and AXI4-Lite share. */
export abstract class AxiPortMemory<Monitor extends AxiPortMonitor> extends MemoryModel<
  Monitor,
  AxiChannel
> {
  readonly #outstanding: number;
  readonly #reorder: boolean;
  readonly #interleave: boolean;
  readonly #services: Service[] = [];
  readonly #stallsData = stallerOf(this, "w", AXI_CHANNELS);
  /** By id, the latest exclusive read, until something writes to its bytes. */
  readonly #reserved = new Map<number, AxiRequest>();

  /** @internal */
  constructor(
    parent: Parent,
    name: string,
    options: AxiMemoryOptions,
    Type: ComponentClass<Monitor, [AxiOptions]>,
    memory: readonly string[],
  ) {
    super(parent, name, options, Type, { monitor: ["strict"], memory });
    this.#outstanding = options.outstanding ?? DEFAULT_OUTSTANDING;
    checkWhole("outstanding", this.#outstanding, 1);
    this.#interleave = options.interleave ?? false;
    this.#reorder = options.reorder || this.#interleave;
    const { monitor } = this;
    for (const half of [monitor.writes, monitor.reads]) {
      if (!half) continue;
      const [request, response]: AxiChannel[] = half.kind === "write" ? ["aw", "b"] : ["ar", "r"];
      const owed: Owed[] = [];
      let next: Owed | undefined;
      const hasBeat = (): boolean => (next = this.#choose(owed)) !== undefined;
      const present = (): void => this.#present(half, owed, next!);
      const stalls = stallerOf(this, response, AXI_CHANNELS);
      const offer = new Offer(monitor, half.response, stalls, hasBeat, present);
      const stallsRequest = stallerOf(this, request, AXI_CHANNELS);
      this.#services.push({ half, owed, stallsRequest, offer });
    }
  }

  /** @internal */
  protected drive(): void {
    for (const { half, owed, stallsRequest, offer } of this.#services) {
      const burst = half.requested;
      if (burst) {
        const response = half.kind === "write" ? this.#write(burst) : this.#reserve(burst.request);
        const { request } = burst;
        owed.push({ request, id: half.idOf(burst), due: this.dueCycle(), response, sent: 0 });
      }
      half.signals.request.ready.value = !stallsRequest() && half.open.size < this.#outstanding;
      offer.drive();
    }
    const { writes } = this.monitor;
    if (writes) writes.signals.w.ready.value = !this.#stallsData();
  }

  /** @internal */
  protected clear(): void {
    for (const { owed, offer } of this.#services) {
      owed.length = 0;
      offer.clear();
    }
    this.#reserved.clear();
    this.monitor.rest("subordinate");
  }

  #reserve(request: AxiRequest): AxiResponse {
    if (!request.lock) return "OKAY";
    this.#reserved.set(request.id, request);
    return "EXOKAY";
  }

  #write({ request, beats }: Tracked): AxiResponse {
    if (request.lock) {
      const read = this.#reserved.get(request.id);
      if (!read || String(extentOf(read)) !== String(extentOf(request))) return "OKAY";
    }
    for (const [id, read] of this.#reserved) {
      if (shareBytes(read, request)) this.#reserved.delete(id);
    }
    let response: AxiResponse | undefined;
    for (const beat of beats) {
      const error = this.errorOf(beat, "bresp", this.monitor.writes!.signals.response.resp);
      if (error) response ??= error;
      else this.memory.write(beat.address, beat.data, beat.enabled);
    }
    return response ?? (request.lock ? "EXOKAY" : "OKAY");
  }

  /** The burst to answer next, if one is due. Those with the same id stay in order. */
  #choose(owed: readonly Owed[]): Owed | undefined {
    const { cycle } = this.monitor;
    if (owed.length === 0) return undefined;
    if (!this.#reorder) return owed[0].due <= cycle ? owed[0] : undefined;
    const begun = this.#interleave ? undefined : owed.find(({ sent }) => sent > 0);
    if (begun) return begun;
    const ready = owed.filter(
      (one) => one.due <= cycle && owed.find(({ id }) => id === one.id) === one,
    );
    return ready.length > 0 ? this.random.pick(ready) : undefined;
  }

  #present(half: Half<HalfSignals<"b">>, owed: Owed[], burst: Owed): void {
    const { response: pins, lanes } = half.signals;
    const { request } = burst;
    let { response } = burst;
    let isLast = true;
    if (half.kind === "read") {
      const address = alignDown(beatAddress(request, burst.sent++), lanes.count);
      const error = this.errorOf({ address, kind: "read" }, "rresp", pins.resp);
      lanes.driveData(error ? new Uint8Array(lanes.count) : this.memory.read(address, lanes.count));
      response = error ?? response;
      isLast = burst.sent === request.length;
      const { last } = this.monitor.reads!.signals.response;
      if (last) last.value = isLast;
    }
    if (pins.id) pins.id.value = burst.id;
    if (pins.resp) pins.resp.value = AXI_RESPONSES.indexOf(response);
    if (isLast) owed.splice(owed.indexOf(burst), 1);
  }
}

/** Answers an AXI4 port from a sparse memory, exclusive accesses included. */
export class AxiMemory extends AxiPortMemory<AxiMonitor> {
  constructor(parent: Parent, name: string, options: AxiMemoryOptions) {
    super(parent, name, options, AxiMonitor, ["outstanding", "reorder", "interleave"]);
  }
}

/** Answers an AXI4-Lite port from a sparse memory. */
export class AxiLiteMemory extends AxiPortMemory<AxiLiteMonitor> {
  constructor(parent: Parent, name: string, options: AxiLiteMemoryOptions) {
    super(parent, name, options, AxiLiteMonitor, ["outstanding"]);
  }
}
