// Wishbone B4, classic and pipelined, little-endian, with a select for each byte.
import type { Parent, Signal } from "../../public.js";
import { Fifo } from "../fifo.js";
import { stallerOf } from "../handshake.js";
import { AddressLines, Lanes, sampleFlags } from "../lanes.js";
import {
  type AccessOptions,
  type Call,
  Manager,
  type ManagerOptions,
  type WordPart,
} from "../manager.js";
import { MemoryModel, type MemoryOptions, type Request } from "../memory.js";
import { type BusOptions, judgeLow, Snapshot } from "../monitor.js";
import { WordMonitor, type WordSignals } from "./monitor.js";

const BIT = { width: 1 };
const OWN = { monitor: ["pipelined", "wordAddressed"] };
const CHANNELS = ["request", "response"] as const;
const WRITE_DATA = ["dat_w", "datwr", "dat_mosi", "wdata", "wdat", "dat", "data"];
const READ_DATA = ["dat_r", "datrd", "dat_miso", "rdata", "rdat", "dat", "data"];
/** The values of `cti` that promise another beat, which a subordinate may answer early. */
const BURST_GOES_ON = [1, 2];

/** The options of a `WishboneMonitor`, which the manager and the memory take too. */
export interface WishboneOptions extends BusOptions {
  /** Whether a request may follow another before its answer. By default, if there is a `stall`. */
  readonly pipelined?: boolean;
  /** Whether `adr` counts words. By default it counts bytes, unless it is declared like `[31:2]`. */
  readonly wordAddressed?: boolean;
}

interface WishboneSignals extends WordSignals {
  readonly cyc: Signal;
  readonly stb: Signal;
  readonly ack: Signal;
  readonly retry: Signal | undefined;
  readonly stall: Signal | undefined;
  readonly cti: Signal | undefined;
}

/** Watches a Wishbone port: emits its transfers, and checks its rules. */
export class WishboneMonitor extends WordMonitor {
  /** @internal */
  readonly signals: WishboneSignals;
  /** @internal */
  readonly pipelined: boolean;
  /** @internal The requests that have had no answer, oldest first. */
  readonly open = new Fifo<{ readonly request: Request; readonly cycle: number }>();
  /** @internal The request that joined those at the latest edge. */
  requested: Request | undefined;
  /** @internal Whether the answer at the latest edge was `rty`. */
  retried = false;
  /** @internal */
  protected readonly canWait = true;
  readonly #quiet = this.rules.add("cyc and stb are low in reset");
  readonly #inCycle = this.rules.add("stb needs cyc");
  readonly #held = this.rules.add("a request is held until it is taken");
  readonly #lasts = this.rules.add("cyc lasts until every answer");
  readonly #single = this.rules.add("ack, err and rty exclude each other");
  readonly #asked = this.rules.add("an answer has a request");
  readonly #snapshot: Snapshot;
  /** Whether the request of the edge before has to be there again. */
  #holding = false;
  #wasInCycle = false;
  /** Whether this bus cycle has had `err` or `rty`, after which a manager may give up. */
  #failed = false;
  /** Whether an answer may come although no request is open. */
  #mayAnswerEarly = false;

  constructor(parent: Parent, name: string, options: WishboneOptions) {
    super(parent, name, options, OWN.monitor);
    const wiring = this.wire(options.bind);
    const cyc = wiring.required("cyc", "manager", BIT);
    const wdata = wiring.required("dat_w", "manager", { spellings: WRITE_DATA, twoWay: true });
    const reading = { spellings: READ_DATA, twoWay: true, width: wdata.width };
    const writeLanes = new Lanes(wdata, wiring.optional("sel", "manager"));
    const adr = wiring.required("adr", "manager", { spellings: ["adr", "addr"] });
    const { wordAddressed } = options;
    const unit = wordAddressed ? writeLanes.count : wordAddressed === false ? 1 : undefined;
    this.signals = {
      cyc,
      stb: wiring.required("stb", "manager", BIT),
      write: wiring.required("we", "manager", BIT),
      address: new AddressLines(adr, unit),
      cti: wiring.optional("cti", "manager", { width: 3 }),
      writeLanes,
      readLanes: new Lanes(wiring.required("dat_r", "subordinate", reading)),
      ack: wiring.required("ack", "subordinate", BIT),
      error: wiring.optional("err", "subordinate", BIT),
      retry: wiring.optional("rty", "subordinate", BIT),
      stall: wiring.optional("stall", "subordinate", BIT),
    };
    // A manager holds these at 0.
    for (const unused of ["bte", "lock"]) wiring.optional(unused, "manager");
    const { stb, write, stall } = this.signals;
    this.pipelined = options.pipelined ?? stall !== undefined;
    this.#snapshot = new Snapshot([stb, adr, write, writeLanes.strobes]);
  }

  /** @internal */
  protected get isWaiting(): boolean {
    return (this.open.size > 0 || this.#holding) && !this.ending && !this.requested;
  }

  /** @internal */
  protected sample(): void {
    const { cyc, stb, stall, writeLanes, cti } = this.signals;
    const { open } = this;
    this.ending = this.requested = undefined;
    const [inCycle, strobed] = [this.control(cyc) === 1, this.control(stb) === 1];
    this.controlKnown.judge(false);
    if (strobed) this.#inCycle.judge(!inCycle && `${cyc.path} is low`, [stb, cyc]);
    if (!inCycle) return this.#sampleOutsideCycle();
    this.#wasInCycle = true;
    if (this.#holding) {
      this.#snapshot.judge(this.#held, () => sampleFlags(writeLanes.strobes, this.lanes));
    }
    if (!strobed && !this.pipelined) open.clear();
    const isTaken = this.pipelined ? strobed && this.control(stall) === 0 : open.size === 0;
    if (strobed && isTaken) {
      this.requested = this.sampleRequest(true);
      open.push({ request: this.requested, cycle: this.cycle });
    }
    const answered = this.#sampleAnswer();
    const wasHolding = this.#holding;
    this.#holding = strobed && !(this.pipelined ? isTaken : answered);
    if (this.#holding && !wasHolding) {
      this.#snapshot.take(this.control(this.signals.write) === 1 ? writeLanes : undefined);
    }
    if (strobed) this.#mayAnswerEarly = BURST_GOES_ON.includes(this.control(cti));
  }

  /** @internal */
  protected override sampleAfterReset(): void {
    for (const signal of [this.signals.cyc, this.signals.stb]) judgeLow(this.#quiet, signal);
  }

  /** @internal */
  protected clear(): void {
    this.open.clear();
    this.ending = this.requested = undefined;
    this.retried = this.#holding = this.#wasInCycle = false;
    this.#failed = this.#mayAnswerEarly = false;
  }

  #sampleOutsideCycle(): void {
    const { cyc, stb, ack } = this.signals;
    const givesUp = this.open.size > 0 || this.#holding;
    const fault = givesUp && !this.#failed && `${cyc.path} fell while a request had no answer`;
    if (this.#wasInCycle) this.#lasts.judge(fault, [cyc, stb, ack]);
    this.clear();
    // A subordinate with registered outputs learns one edge late that the manager has given up.
    this.#mayAnswerEarly = givesUp;
    this.#sampleAnswer();
    this.#mayAnswerEarly = false;
  }

  /** Returns whether a request had its answer. */
  #sampleAnswer(): boolean {
    const { cyc, stb, ack, error, retry } = this.signals;
    const [acked, failed, retried] = [this.control(ack), this.control(error), this.control(retry)];
    this.retried = false;
    if (acked + failed + retried === 0) return false;
    const signals = [ack, error, retry, cyc, stb];
    this.#single.judge(acked + failed + retried > 1 && "two of them are high", signals);
    const oldest = this.open.shift();
    const answer = (acked ? ack : failed ? error : retry)!;
    const isStray = !oldest && !this.#mayAnswerEarly;
    this.#asked.judge(isStray && `${answer.path} is high, but no request is open`, signals);
    if (!oldest) return false;
    this.#failed ||= !acked;
    this.retried = !acked && !failed;
    // An answer in the next cycle is as quick as a subordinate with registered outputs can be.
    const waits = Math.max(this.cycle - oldest.cycle - 1, 0);
    if (!this.retried) this.end(oldest.request, failed ? "ERR" : "OKAY", waits);
    return true;
  }
}

/**
 * Reads and writes through a Wishbone port, and asks again after `rty`. It keeps `cyc` high while
 * it has work. A stall is a cycle with `stb` low.
 */
export class WishboneManager extends Manager<WishboneMonitor, AccessOptions> {
  readonly #stalls = stallerOf(this, "request");
  /** Parts that are to be asked for: those that were asked for in vain go first. */
  readonly #again = new Fifo<WordPart>();
  readonly #queued = new Fifo<WordPart>();
  readonly #open = new Fifo<WordPart>();
  #strobing = false;
  #decidedIn = -1;

  constructor(parent: Parent, name: string, options: ManagerOptions & WishboneOptions) {
    super(parent, name, options, WishboneMonitor, OWN);
  }

  /** @internal */
  protected plan(call: Call): () => void {
    const { signals, lanes } = this.monitor;
    this.requireReach(call);
    if (!signals.writeLanes.strobes) call.requireWholeWords(lanes, "sel");
    const parts = call.words(lanes);
    return () => parts.forEach((part) => this.#queued.push(part));
  }

  /** @internal */
  protected observe(): void {
    const { ending, retried, requested, pipelined, signals } = this.monitor;
    if (pipelined ? requested : ending || retried) signals.stb.value = this.#strobing = false;
    if (retried) this.#again.push(this.#open.shift()!);
    if (ending) {
      const { call, offset, lane, length } = this.#open.shift()!;
      if (call.kind === "read") call.receive(ending.beat, offset, lane, length);
      this.answer(call, ending.response);
    }
    // Many subordinates drop all that is open when they give `err`, and wait for `cyc` to fall.
    const failed = ending?.response === "ERR";
    while (failed && this.#open.size > 0) this.#again.push(this.#open.shift()!);
    if (this.#open.size > 0) return;
    // After `rty`, a pause lets an arbiter give the bus to another manager.
    if (failed || retried) this.#decidedIn = this.monitor.cycle;
    if (failed || retried || this.#queued.size === 0) this.#endCycle();
  }

  /** @internal */
  protected drive(): void {
    const { signals, cycle } = this.monitor;
    const next = this.#again.size > 0 ? this.#again : this.#queued;
    if (next.size === 0 || this.#strobing || this.#decidedIn === cycle) return;
    if (this.#couldOvertake(next.first!)) return;
    this.#decidedIn = cycle;
    if (this.#stalls()) return;
    const part = next.shift()!;
    const { call, address, offset, lane, length } = part;
    this.#open.push(part);
    signals.cyc.value = signals.stb.value = this.#strobing = true;
    signals.write!.value = call.kind === "write";
    signals.address.drive(address);
    if (call.kind === "write") signals.writeLanes.driveRange(call.bytes, offset, lane, length);
    else signals.writeLanes.driveStrobes(lane, length);
  }

  /** @internal */
  protected clear(): void {
    this.#endCycle();
    for (const fifo of [this.#again, this.#queued, this.#open]) fifo.clear();
  }

  /** A request passes an open one that gets `rty`, so on a port that has it only reads overlap. */
  #couldOvertake({ call }: WordPart): boolean {
    const open = this.#open.first?.call;
    if (!open || !this.monitor.signals.retry) return false;
    return open.kind === "write" || call.kind === "write";
  }

  #endCycle(): void {
    const { cyc, stb } = this.monitor.signals;
    cyc.value = stb.value = this.#strobing = false;
  }
}

/**
 * Answers a Wishbone port from a sparse memory, one cycle after a request at the earliest. Its
 * channel `"response"` holds back answers, and `"request"` drives a pipelined port's `stall`.
 */
export class WishboneMemory extends MemoryModel<WishboneMonitor, (typeof CHANNELS)[number]> {
  readonly #stallsRequest = stallerOf(this, "request", CHANNELS);
  readonly #stallsResponse = stallerOf(this, "response", CHANNELS);
  /** For each open request, the cycle from which it may be answered. */
  readonly #due = new WeakMap<Request, number>();

  constructor(
    parent: Parent,
    name: string,
    options: MemoryOptions<(typeof CHANNELS)[number]> & WishboneOptions,
  ) {
    super(parent, name, options, WishboneMonitor, OWN);
  }

  /** @internal */
  protected drive(): void {
    const { open, requested, ending, signals, cycle, pipelined, lanes } = this.monitor;
    if (ending?.beat.kind === "write" && !ending.beat.error) {
      this.memory.write(ending.beat.address, ending.beat.data, ending.beat.enabled);
    }
    if (requested) this.#due.set(requested, this.dueCycle());
    if (pipelined && signals.stall) signals.stall.value = this.#stallsRequest();
    const request = open.first?.request;
    const answers = request && this.#due.get(request)! <= cycle && !this.#stallsResponse();
    const failed = answers && this.errorOf(request, "err", signals.error) !== undefined;
    signals.ack.value = Boolean(answers && !failed);
    if (signals.error) signals.error.value = Boolean(failed);
    if (!answers || failed || request.kind === "write") return;
    signals.readLanes.driveData(this.memory.read(request.address, lanes));
  }

  /** @internal */
  protected clear(): void {
    this.monitor.rest("subordinate");
  }
}
