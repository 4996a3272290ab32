// One assertion of one instance while the design runs: its counts, and when it was turned off.
import {
  type AssertionInfo,
  outsideMacros,
  type SignalId,
  type SourceLocation,
  Tally,
} from "../../../verilog-parser/index.js";
import type { SignalInfo } from "../../image/info.js";
import { scopePath } from "../../image/names.js";
import type { Machine } from "../interfaces/machine.js";
import type { DesignAssertion } from "../interfaces/simulation.js";
import type { ClockHistory } from "./history.js";

/** No attempt that generated code follows is older than this many ticks of its clock. */
const SWITCHES_KEPT = 4096;

export class Assertion implements DesignAssertion {
  readonly info: AssertionInfo;
  readonly verb: AssertionInfo["verb"];
  readonly location: SourceLocation;
  /** The instance or block that it stands in. */
  readonly scope: string;
  /** Its label, or else one made of its line. */
  readonly label: string;
  path: string;
  /** Code that was elaborated more than once, such as a function, has several. */
  readonly counters: SignalId[] = [];
  /** Of its clock. Absent for an immediate one, and for one that never calls the runtime. */
  history: ClockHistory | undefined;
  failures = 0;
  onFailure: DesignAssertion["onFailure"];
  /** While set, its actions do not run. */
  readonly muted = { pass: false, vacuous: false, fail: false };
  isLocked = false;
  /** Whether the user has been warned that its `else` action reports nothing. */
  isSilenceTold = false;
  /** Attempts that started before this time are dropped. */
  killedAt = 0;
  /** Whether a deferred one has queued a report since it was last killed. */
  private hasDeferred = false;
  /** The times at which it was turned off, on, off and so on. */
  private readonly switches: number[] = [];
  /** Generated code counts on while it is off. These take that out again. */
  private readonly uncounted = { passes: 0, vacuous: 0 };
  private countsWhenOff: typeof this.uncounted | undefined;

  constructor(
    private readonly machine: Machine,
    { assertion, scope, location }: SignalInfo,
  ) {
    const { design } = machine;
    const { isLabelled, verb } = (this.info = assertion!);
    this.verb = verb;
    this.location = outsideMacros(location);
    this.scope = scopePath(design, isLabelled ? design.scopes[scope].parent! : scope);
    this.label = isLabelled ? design.scopes[scope].name : `${verb}@${this.location.line}`;
    this.path = `${this.scope}.${this.label}`;
  }

  get isOn(): boolean {
    return this.switches.length % 2 === 0;
  }

  turn(how: "on" | "off" | "kill"): void {
    const { switches, machine } = this;
    // If its clock has ticked in this time step, as for a testbench, that attempt has started already.
    const time = machine.nowAsNumber + (this.history?.timeAt(0) === machine.nowAsNumber ? 0.5 : 0);
    if (how === "kill") [this.killedAt, this.hasDeferred] = [time, false];
    if (this.isOn === (how === "on")) return;
    const { passes, vacuous } = this.tally();
    if (switches.push(time) > 2 * SWITCHES_KEPT) switches.splice(0, SWITCHES_KEPT);
    this.countsWhenOff = how === "on" ? undefined : { passes, vacuous };
    this.uncounted.passes = this.counted("passes") - passes;
    this.uncounted.vacuous = this.counted("vacuous") - vacuous;
  }

  /** A deferred one is reached. Tells whether it is to queue its report. */
  defer(): boolean {
    this.hasDeferred ||= this.isOn;
    return this.isOn;
  }

  /** Whether an attempt that started then counts: turning off stops only new ones (20.12). */
  wasOnAt(start: number): boolean {
    if (this.info.timing === "observed" || this.info.timing === "final") return this.hasDeferred;
    return start >= this.killedAt && this.switches.findLastIndex((time) => time <= start) % 2 !== 0;
  }

  tally(): ReturnType<DesignAssertion["tally"]> {
    const { uncounted, failures } = this;
    const passes = this.counted("passes") - uncounted.passes;
    return {
      passes,
      vacuous: this.counted("vacuous") - uncounted.vacuous,
      ...this.countsWhenOff,
      failures,
    };
  }

  /** A count fills its whole limb. */
  private counted(which: keyof typeof Tally): number {
    const { design, memory } = this.machine;
    return this.counters.reduce((sum, id) => {
      const word = (design.signals[id].address >> 2) + 2 * Tally[which];
      return sum + (memory.words[word] >>> 0) + memory.words[word + 1] * 2 ** 32;
    }, 0);
  }
}
