// The bursts that are open on the reading or the writing half of an AXI port.
import type { BusTransaction } from "../bus.js";
import type { Channel } from "../handshake.js";
import type { AxiRequest, AxiResponse } from "./burst.js";
import type { HalfSignals } from "./signals.js";

/** @internal A burst that has had its address, and not yet all of its response. */
export interface Tracked {
  readonly request: AxiRequest;
  readonly beats: { -readonly [Key in keyof BusTransaction]: BusTransaction[Key] }[];
  /** The cycle of its address, and whether another burst of its kind was then open. */
  readonly cycle: number;
  readonly overlapped: boolean;
  /** The cycle in which a write's first beat was taken. */
  dataCycle?: number;
  /** The cycle of the last handshake that its response has to wait for. */
  readyCycle?: number;
  response?: AxiResponse;
  /** Whether it ended before an older burst of its kind. */
  overtook?: boolean;
  /** Whether it is a read, and a write to some of its bytes has been open with it. */
  overlapsWrite?: boolean;
  /** The channels on which one of its beats had to wait. */
  readonly stalled: Set<string>;
}

/** @internal The reading or the writing half of a port. */
export class Half<Signals extends HalfSignals<"b">> {
  /** The open bursts, oldest first, and the same by id. */
  readonly open = new Set<Tracked>();
  readonly byId = new Map<number, Tracked[]>();
  /** The burst whose request became whole at the latest edge, and the one that ended there. */
  requested: Tracked | undefined;
  ended: Tracked | undefined;

  constructor(
    readonly kind: "read" | "write",
    readonly signals: Signals,
    readonly request: Channel,
    readonly response: Channel,
  ) {}

  add(burst: Tracked): void {
    const queue = this.byId.get(this.idOf(burst));
    if (queue) queue.push(burst);
    else this.byId.set(this.idOf(burst), [burst]);
    this.open.add(burst);
  }

  end(burst: Tracked): void {
    const queue = this.byId.get(this.idOf(burst))!;
    queue.shift();
    if (queue.length === 0) this.byId.delete(this.idOf(burst));
    burst.overtook = this.open.values().next().value !== burst;
    this.open.delete(burst);
    this.ended = burst;
  }

  clear(): void {
    this.open.clear();
    this.byId.clear();
    this.requested = this.ended = undefined;
  }

  /** The id that its response will have. */
  idOf({ request }: Tracked): number {
    return request.id % this.signals.ids;
  }
}
