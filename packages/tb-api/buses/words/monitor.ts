// What the monitors of APB and Wishbone share: both move one word for each request.
import type { CoverGroup, Signal } from "../../public.js";
import type { BusTransaction } from "../bus.js";
import { type AddressLines, alignDown, laneRange, type Lanes } from "../lanes.js";
import type { BusResponse } from "../manager.js";
import type { Request } from "../memory.js";
import { type GroupOptions, MappedMonitor } from "../monitor.js";

/** @internal */
export interface WordSignals {
  readonly write: Signal | undefined;
  readonly address: AddressLines;
  /** With the strobes, if the bus has them. */
  readonly writeLanes: Lanes;
  readonly readLanes: Lanes;
  readonly error: Signal | undefined;
}

/** @internal A transfer that has ended. */
export interface Ending {
  readonly beat: BusTransaction;
  readonly response: BusResponse;
  /** The cycles that it took beyond the fewest that it could have. */
  readonly waits: number;
}

/** Watches a bus that has no bursts. */
export abstract class WordMonitor extends MappedMonitor {
  /** @internal */
  abstract readonly signals: WordSignals;
  /** @internal The transfer that ended at the latest edge. */
  ending: Ending | undefined;

  get lanes(): number {
    return this.signals.writeLanes.count;
  }

  /** Makes a coverage group for the transfers from now on. */
  cover(options: GroupOptions = {}): CoverGroup<BusTransaction> {
    const { writeLanes, error } = this.signals;
    return this.group(this.transactions, options, (c) => {
      const both = [false, true];
      const kind = c.item("kind", (beat) => beat.kind, ["write", "read"]);
      c.transitions(kind);
      if (error)
        c.cross(
          kind,
          c.item("error", (beat) => beat.error, both),
        );
      if (this.canWait)
        c.cross(
          kind,
          c.item("waited", () => this.ending!.waits > 0, both),
        );
      const isPartial = (beat: BusTransaction): boolean | undefined =>
        beat.kind === "write" ? beat.enabled.includes(false) : undefined;
      if (writeLanes.strobes && this.lanes > 1) c.item("partial strobes", isPartial, both);
    });
  }

  /** @internal */
  limitOf(): number {
    return this.signals.address.limit;
  }

  /** @internal Whether a subordinate can make a transfer longer. */
  protected abstract readonly canWait: boolean;

  /** @internal The request that is on the signals. `strobesSelectReads`: they count in a read too. */
  protected sampleRequest(strobesSelectReads: boolean): Request {
    const { write, address: lines, writeLanes } = this.signals;
    const kind = this.control(write) === 1 ? "write" : "read";
    const address = alignDown(this.control(lines.signal) * lines.unit, this.lanes);
    const enabled =
      kind === "write" || strobesSelectReads
        ? this.controlFlags(writeLanes.strobes, this.lanes)
        : laneRange(this.lanes);
    if (kind === "read") return { kind, address, data: new Uint8Array(this.lanes), enabled };
    return { kind, address, ...this.knownWord(writeLanes, enabled, this.writeDataKnown) };
  }

  /** @internal The response to a request is on the signals. */
  protected end(request: Request, response: BusResponse, waits: number): void {
    const word = request.kind === "read" && this.signals.readLanes.sample([...request.enabled]);
    const beat = { ...request, ...word, error: response !== "OKAY" };
    if (this.rules.broken) return;
    this.ending = { beat, response, waits };
    this.transactions.emit(beat);
  }
}
