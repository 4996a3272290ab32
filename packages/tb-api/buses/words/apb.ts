// APB, from APB2 to APB4: a transfer is a setup cycle, and then access cycles until `pready`.
import type { Parent, Signal } from "../../public.js";
import { Fifo } from "../fifo.js";
import { stallerOf } from "../handshake.js";
import { AddressLines, checkWhole, Lanes } from "../lanes.js";
import {
  type Call,
  Manager,
  type ManagerOptions,
  type ProtectedAccessOptions,
  type WordPart,
} from "../manager.js";
import { MemoryModel, type MemoryOptions, type Request } from "../memory.js";
import { type BusOptions, judgeLow, Snapshot } from "../monitor.js";
import { WordMonitor, type WordSignals } from "./monitor.js";

const BIT = { width: 1 };

interface ApbSignals extends WordSignals {
  readonly select: Signal;
  readonly enable: Signal;
  readonly write: Signal;
  readonly ready: Signal | undefined;
  readonly prot: Signal | undefined;
}

/** Watches an APB port: emits its transfers, and checks its rules. */
export class ApbMonitor extends WordMonitor {
  /** @internal */
  readonly signals: ApbSignals;
  /** @internal The transfer under way, from the edge that ends its setup cycle. */
  request: Request | undefined;
  /** @internal */
  protected readonly canWait: boolean;
  readonly #setupFirst = this.rules.add("a transfer begins with a setup cycle");
  readonly #accessNext = this.rules.add("access follows setup, and lasts until pready");
  readonly #held = this.rules.add("a transfer is held until pready");
  readonly #readStrobes = this.rules.add("pstrb is low in a read");
  readonly #snapshot: Snapshot;
  #waits = 0;

  constructor(parent: Parent, name: string, options: BusOptions) {
    super(parent, name, options);
    const wiring = this.wire(options.bind);
    const enable = wiring.required("penable", "manager", BIT);
    const strobes = wiring.optional("pstrb", "manager", { spellings: ["pstrb", "pwstrb"] });
    const wdata = wiring.required("pwdata", "manager");
    this.signals = {
      enable,
      select: wiring.required("psel", "manager", { ...BIT, spellings: ["psel", "pselx"] }),
      write: wiring.required("pwrite", "manager", BIT),
      address: new AddressLines(wiring.required("paddr", "manager")),
      prot: wiring.optional("pprot", "manager", { width: 3 }),
      writeLanes: new Lanes(wdata, strobes),
      readLanes: new Lanes(wiring.required("prdata", "subordinate", { width: wdata.width })),
      ready: wiring.optional("pready", "subordinate", BIT),
      error: wiring.optional("pslverr", "subordinate", BIT),
    };
    const { address, write, prot, ready } = this.signals;
    this.canWait = ready !== undefined;
    this.#snapshot = new Snapshot([address.signal, write, prot, strobes]);
  }

  /** @internal */
  protected get isWaiting(): boolean {
    return this.request !== undefined;
  }

  /** @internal */
  protected sample(): void {
    const { select, enable, ready, error, writeLanes } = this.signals;
    this.ending = undefined;
    // `penable` is shared by all subordinates, so it means nothing to one that is not selected.
    const selected = this.control(select) === 1;
    const inAccess = selected && this.control(enable) === 1;
    this.controlKnown.judge(false);
    if (this.rules.broken) return;
    const signals = [select, enable, ready];
    if (this.request) {
      const low = selected ? enable : select;
      this.#accessNext.judge(!inAccess && `${low.path} is low before the transfer ends`, signals);
      if (!inAccess) this.request = undefined;
    }
    const { request } = this;
    if (request) {
      this.#snapshot.judge(this.#held, () => request.enabled);
      if (this.control(ready, 1) === 0) return void this.#waits++;
      this.request = undefined;
      this.end(request, this.control(error) === 1 ? "SLVERR" : "OKAY", this.#waits);
    } else if (selected) {
      this.#setupFirst.judge(inAccess && `${enable.path} is high in its first cycle`, signals);
      this.request = this.sampleRequest(false);
      this.#waits = 0;
      const isWrite = this.request.kind === "write";
      if (!isWrite && writeLanes.strobes) judgeLow(this.#readStrobes, writeLanes.strobes);
      this.#snapshot.take(isWrite ? writeLanes : undefined);
    }
  }

  /** @internal */
  protected clear(): void {
    this.request = this.ending = undefined;
  }
}

/** Reads and writes through an APB port. A stall is an idle cycle before a transfer. */
export class ApbManager extends Manager<ApbMonitor, ProtectedAccessOptions> {
  readonly #stalls = stallerOf(this, "request");
  /** The first is on the bus, if `#busy`. */
  readonly #parts = new Fifo<WordPart & { readonly prot: number }>();
  #busy = false;
  #decidedIn = -1;

  constructor(parent: Parent, name: string, options: ManagerOptions) {
    super(parent, name, options, ApbMonitor, { access: ["prot"] });
  }

  /** @internal */
  protected plan(call: Call, { prot = 0 }: ProtectedAccessOptions): () => void {
    const { signals, lanes } = this.monitor;
    this.requireReach(call);
    if (prot !== 0 && !signals.prot) throw new RangeError(`${this.path} has no pprot`);
    checkWhole("prot", prot, 0, 7);
    if (!signals.writeLanes.strobes) call.requireWholeWords(lanes, "pstrb");
    const parts = call.words(lanes);
    return () => parts.forEach((part) => this.#parts.push({ ...part, prot }));
  }

  /** @internal */
  protected observe(): void {
    const { ending, request, signals } = this.monitor;
    signals.enable.value = request !== undefined;
    if (!ending) return;
    const { call, offset, lane, length } = this.#parts.shift()!;
    signals.select.value = this.#busy = false;
    if (call.kind === "read") call.receive(ending.beat, offset, lane, length);
    this.answer(call, ending.response);
  }

  /** @internal */
  protected drive(): void {
    const { signals, cycle } = this.monitor;
    const part = this.#parts.first;
    if (!part || this.#busy || this.#decidedIn === cycle) return;
    this.#decidedIn = cycle;
    if (this.#stalls()) return;
    const { call, address, offset, lane, length, prot } = part;
    signals.select.value = this.#busy = true;
    signals.write.value = call.kind === "write";
    signals.address.drive(address);
    if (signals.prot) signals.prot.value = prot;
    signals.writeLanes.driveRange(call.bytes, offset, lane, call.kind === "write" ? length : 0);
  }

  /** @internal */
  protected clear(): void {
    const { select, enable } = this.monitor.signals;
    select.value = enable.value = this.#busy = false;
    this.#parts.clear();
  }
}

/** Answers an APB port from a sparse memory. A stall is a wait state. */
export class ApbMemory extends MemoryModel<ApbMonitor> {
  readonly #stalls = stallerOf(this, "response");
  #serving: Request | undefined;
  #due = 0;

  constructor(parent: Parent, name: string, options: MemoryOptions) {
    super(parent, name, options, ApbMonitor);
  }

  /** @internal */
  protected drive(): void {
    const { request, ending, signals, cycle } = this.monitor;
    if (ending?.beat.kind === "write" && !ending.beat.error) {
      this.memory.write(ending.beat.address, ending.beat.data, ending.beat.enabled);
    }
    if (!request) return this.#serving && this.clear();
    if (request !== this.#serving) [this.#serving, this.#due] = [request, this.dueCycle()];
    const waits = cycle < this.#due || this.#stalls();
    if (signals.ready) signals.ready.value = !waits;
    else if (waits) throw new Error("it cannot wait, as the bus has no pready");
    if (waits) return;
    const failed = this.errorOf(request, "pslverr", signals.error) !== undefined;
    if (signals.error) signals.error.value = failed;
    if (request.kind === "write" || failed) return;
    signals.readLanes.driveData(this.memory.read(request.address, this.monitor.lanes));
  }

  /** @internal */
  protected clear(): void {
    this.#serving = undefined;
    this.monitor.rest("subordinate");
  }
}
