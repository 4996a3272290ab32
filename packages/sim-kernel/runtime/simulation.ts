// A simulation as a testbench or the command drives it: steps of the design, and turns in between.
import type { SignalId } from "../../verilog-parser/index.js";
import type { DesignInfo } from "../image/info.js";
import { Faults } from "./faults.js";
import type {
  DesignAssertion,
  Edge,
  FaultTrace,
  Pending,
  Probe,
  Simulation,
  Stop,
  Waiter,
} from "./interfaces/simulation.js";
import type { Kernel } from "./kernel/kernel.js";
import { matchesTape } from "./kernel/tape.js";
import { Clock } from "./probes/clock.js";
import { type AnyProbe, SignalProbe } from "./probes/probe.js";
import { SteadyState } from "./probes/steady-state.js";
import { Turn } from "./probes/turn.js";
import { type WakeUp, Watchers } from "./probes/watchers.js";
import { Action } from "./scheduler/time-wheel.js";
import { ToggleRecords } from "./toggles.js";

const WOKEN: Stop = { kind: "woken" };

export class KernelSimulation implements Simulation {
  readonly design: DesignInfo;
  private readonly turn: Turn;
  private readonly watchers: Watchers;
  private readonly clocks: Clock[] = [];
  private readonly steadyState: SteadyState;
  private readonly toggles: ToggleRecords | undefined;
  private readonly faults: Faults | undefined;
  private readonly probes = new Map<string, SignalProbe>();
  private readonly due: WakeUp[] = [];
  private dueCount = 0;
  private readonly limit: { readonly high: number; readonly low: number };
  /** Whether a testbench has ever asked for a signal or a wake-up. */
  private hasTestbench = false;
  private closed = false;

  constructor(private readonly kernel: Kernel) {
    const { design, image, memory, changes, options } = kernel;
    const { timeLimit = 1n << 64n } = options;
    this.design = design;
    this.turn = new Turn(kernel);
    this.watchers = new Watchers(memory);
    this.steadyState = new SteadyState(kernel, this.clocks, this.watchers);
    this.toggles = image.coverage && new ToggleRecords(image, image.coverage, memory);
    if (this.toggles) changes.startCountingToggles();
    this.faults = image.mutation && new Faults(kernel, image.mutation);
    this.limit = { high: Number(timeLimit >> 32n), low: Number(BigInt.asUintN(32, timeLimit)) };
  }

  get now(): bigint {
    return this.kernel.now;
  }

  get nowAsNumber(): number {
    return this.kernel.nowAsNumber;
  }

  get onlyClocksRemain(): boolean {
    this.steadyState.tryToProve();
    return this.steadyState.proved;
  }

  probe(signal: SignalId, word = 0): Probe {
    this.hasTestbench = true;
    const key = `${signal}:${word}`;
    if (!this.probes.has(key)) this.kernel.tape?.watch(signal, word);
    const probe = this.probes.get(key) ?? new SignalProbe(this.kernel, this.turn, signal, word);
    this.probes.set(key, probe);
    return probe;
  }

  clock(probe: Probe, low: number, high: number, first: 0 | 1): Pending {
    const clock = new Clock(this.kernel, probe as AnyProbe, low, high, first);
    this.clocks.push(clock);
    return clock;
  }

  after(ticks: number | bigint, waiter: Waiter): Pending {
    this.hasTestbench = true;
    const wakeUp: WakeUp = { waiter };
    const action = this.kernel.agenda.addAction(
      ticks,
      new Action(() => (this.due[this.dueCount++] = wakeUp)),
    );
    return {
      cancel(): void {
        wakeUp.waiter = undefined;
        action.cancel();
      },
    };
  }

  watch(probe: Probe, edge: Edge, count: number, waiter: Waiter, accept?: () => boolean): Pending {
    (probe as AnyProbe).settle();
    return this.watchers.add(probe as AnyProbe, edge, count, waiter, accept);
  }

  advance(): Stop {
    return this.proceed(true);
  }

  settle(): Stop {
    return this.proceed(false);
  }

  keepSample(slot: number): void {
    this.turn.sampler.keepShown(slot);
  }

  print(text: string): void {
    this.kernel.tasks.print(text);
  }

  flush(): void {
    this.kernel.tasks.flush();
  }

  annotate(path: readonly string[]): (text: string) => void {
    return this.kernel.tasks.annotate(path);
  }

  get assertions(): readonly DesignAssertion[] {
    return this.kernel.assertions?.all ?? [];
  }

  readCounters(): Float64Array {
    const { image, instance, memory } = this.kernel;
    if (!image.coverage || !this.toggles) return new Float64Array(0);
    const { address, counters, points } = image.coverage;
    const counts = Float64Array.from(
      new BigUint64Array(memory.wasm.buffer, address, counters),
      Number,
    );
    instance.functions.countToggles(1);
    this.toggles.derive(points, counts);
    return counts;
  }

  readToggles(signal: SignalId): Uint8Array {
    if (!this.toggles) throw new Error("the design was compiled without code coverage");
    return this.toggles.read(signal);
  }

  readFaultTrace(): FaultTrace | undefined {
    return this.faults?.read();
  }

  readTape(): Int32Array | undefined {
    return this.kernel.tape?.finish();
  }

  matchesTape(tape: Int32Array): boolean {
    try {
      return matchesTape(this.kernel, tape);
    } catch (error) {
      this.turn.endIfStalled(error);
      return false;
    } finally {
      this.closed = true;
      this.kernel.tasks.close();
    }
  }

  close(): Stop | undefined {
    if (this.closed) return undefined;
    this.closed = true;
    const { ended } = this.kernel;
    try {
      this.turn.settle();
      this.kernel.runFinals();
      this.kernel.changes.endStep();
      return this.kernel.ended === ended ? undefined : this.kernel.ended;
    } finally {
      this.kernel.tasks.close();
    }
  }

  private proceed(timeMoves: boolean): Stop {
    let stop: Stop | undefined;
    try {
      stop = this.run(timeMoves);
    } catch (error) {
      this.turn.endIfStalled(error);
    }
    this.flush();
    if (stop === WOKEN) this.steadyState.forget();
    return this.kernel.ended ?? (stop as Stop);
  }

  private run(timeMoves: boolean): Stop {
    const { kernel, turn, limit, steadyState } = this;
    const { agenda, scheduler, watchdog } = kernel;
    turn.end();
    if (kernel.ended?.kind !== "stalled") scheduler.report();
    kernel.tape?.ran("report");
    for (;;) {
      if (this.wakeDue()) {
        watchdog.pauseDue = false;
        return WOKEN;
      }
      if (kernel.ended) return kernel.ended;
      if (!timeMoves) return { kind: "idle" };
      if (watchdog.pauseDue) {
        watchdog.pauseDue = false;
        return { kind: "paused" };
      }
      const next = agenda.next();
      if (next === undefined) return { kind: "idle" };
      if (next.high > limit.high || (next.high === limit.high && next.low > limit.low))
        return { kind: "time-limit" };
      turn.sampler.takeAndShow(kernel.nowAsNumber);
      // With no testbench to wake, generated code may run many time steps in one call.
      scheduler.step(next, this.hasTestbench ? undefined : limit);
      kernel.tape?.ran("step");
      if (steadyState.snapshot) steadyState.afterStep(steadyState.snapshot);
    }
  }

  /** Tells whether any waiter fired. */
  private wakeDue(): boolean {
    if (!this.watchers.isEmpty) this.dueCount = this.watchers.collectDue(this.due, this.dueCount);
    let woken = false;
    for (let i = 0; i < this.dueCount; i++) {
      const { waiter } = this.due[i];
      this.due[i].waiter = undefined;
      woken ||= waiter !== undefined;
      waiter?.fire();
    }
    this.dueCount = 0;
    return woken;
  }
}
