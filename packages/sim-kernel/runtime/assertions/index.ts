// The assertions of a running design: judges their failures, and reports them. It is loaded only for
// a design that has any. `AssertionCall` describes the calls that generated code makes.
import { remember } from "../../../support/maps.js";
import { AssertionCall, isAssertionCall, type SignalId } from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import type { CallSite } from "../../image/info.js";
import type { Machine, SystemCallHandler } from "../interfaces/machine.js";
import type { Attempt, Report } from "../interfaces/simulation.js";
import { readVector } from "../state/memory.js";
import type { Call } from "../systasks/call/call.js";
import { Assertion } from "./assertion.js";
import { bindControl } from "./control.js";
import { ClockHistory, signalArgument } from "./history.js";
import { Threads } from "./threads.js";

/** A failure whose `else` action is running. */
interface Handling {
  readonly assertion: Assertion;
  readonly attempt: () => Attempt;
  /** An action that runs in place may be ended by `disable`, so it counts only in this time step. */
  readonly time?: number;
  isReported: boolean;
}

export class Assertions {
  readonly all: readonly Assertion[];
  private readonly byCounter = new Map<SignalId, Assertion>();
  private readonly threads = new Map<Assertion, Threads>();
  /** Those whose signals have been shown. Later failures are told in short. */
  private readonly shown = new Set<Assertion>();
  private toldAtEnd: Assertion | undefined;
  /** By the activation that runs the action. */
  private readonly handlings = new Map<number, Handling>();
  /** Those whose detached actions are still to start. */
  private readonly postponed: Handling[] = [];

  constructor(
    private readonly machine: Machine,
    sites: readonly CallSite[],
  ) {
    const byPlace = new Map<string, Assertion>();
    const paths = new Map<string, number>();
    machine.design.signals.forEach((signal, id) => {
      if (!signal.assertion) return;
      const key = `${signal.scope} ${signal.assertion.serial}`;
      const assertion = remember(byPlace, key, () => new Assertion(machine, signal));
      assertion.counters.push(id);
      this.byCounter.set(id, assertion);
    });
    for (const site of sites) {
      const isFailure = site.name === AssertionCall.fails;
      const assertion =
        isFailure || site.name === AssertionCall.passes
          ? this.byCounter.get(counterOf(site))
          : undefined;
      if (assertion?.info.clock && (isFailure || !assertion.history))
        assertion.history = new ClockHistory(machine, site);
    }
    this.all = [...byPlace.values()].filter(({ info }) => !info.isHidden);
    for (const assertion of this.all) {
      const count = (paths.get(assertion.path) ?? 0) + 1;
      paths.set(assertion.path, count);
      if (count > 1) assertion.path += `#${count}`;
    }
  }

  /** Undefined if the call has nothing to do with assertions. */
  bind(call: Call): SystemCallHandler | undefined {
    const { name } = call.site;
    if (!isAssertionCall(name)) return bindControl(call, this.all);
    const assertion = this.byCounter.get(counterOf(call.site))!;
    switch (name) {
      case AssertionCall.fails:
        return this.bindFailure(call, assertion);
      case AssertionCall.defers:
        return call.returning(() => Number(assertion.defer()));
      case AssertionCall.handles:
        return () => {
          const at = this.postponed.findIndex((each) => each.assertion === assertion);
          this.startAction(this.postponed.splice(at, 1)[0]);
        };
      case AssertionCall.handled:
        return () => this.endAction();
      case AssertionCall.passes:
      case AssertionCall.vacuous: {
        const how = name === AssertionCall.passes ? "pass" : "vacuous";
        const startOf = this.startFinder(call, assertion);
        return call.returning((frame) =>
          Number(!assertion.muted[how] && assertion.wasOnAt(startOf(frame))),
        );
      }
      case AssertionCall.queue: {
        const threads = this.threadsOf(call, assertion, 2);
        return () => threads.queue();
      }
      default: {
        const threads = this.threadsOf(call, assertion, 5);
        const [, , why, booleans, answer] = call.args;
        return call.returning((frame) =>
          threads.step(
            why.integer(frame),
            booleans.words,
            booleans.firstWord(frame),
            answer.integer(frame) === 1,
          ),
        );
      }
    }
  }

  /** Adds the attempt to what an `else` action reports. */
  explain(report: Report): Report {
    const handling = this.handlings.get(this.activation);
    const now = this.machine.nowAsNumber;
    const isUsers = !report.attempt && (!report.name || report.name === "user-warning");
    if (!handling || (handling.time ?? now) !== now || !isUsers) return report;
    handling.isReported = true;
    const said = report.message ? `: ${report.message}` : "";
    return {
      ...report,
      message: this.headline(handling.assertion) + said,
      scope: handling.assertion.scope,
      attempt: handling.attempt(),
    };
  }

  /** The simulation is over. An action that it cut short may have been about to call $error, so that is an error. */
  endActions(): void {
    const now = this.machine.nowAsNumber;
    const unfinished = [...this.handlings.values(), ...this.postponed.splice(0)];
    this.handlings.clear();
    for (const handling of unfinished) {
      const { assertion, attempt, isReported, time = now } = handling;
      if (isReported || time !== now) this.warnIfSilent(handling);
      else
        this.report(assertion, {
          severity: "error",
          message: `${this.headline(assertion)}, and the simulation ended in its 'else' action`,
          attempt: attempt(),
        });
    }
  }

  private get activation(): number {
    return this.machine.memory.words[Cell.current >> 2];
  }

  private bindFailure(call: Call, assertion: Assertion): SystemCallHandler {
    const { machine } = this;
    const { info } = assertion;
    const startOf = this.startFinder(call, assertion);
    return call.returning((frame) => {
      const start = startOf(frame);
      if (!assertion.wasOnAt(start)) return 0;
      assertion.failures++;
      if (assertion.onFailure?.(start) || assertion.muted.fail) return 0;
      // The frame does not outlast this call.
      const values = info.clock
        ? undefined
        : info.traces.map(({ name, real, width, argument }) => {
            const { words } = call.args[argument];
            return {
              name,
              real,
              values: [readVector(words, call.args[argument].firstWord(frame), width)],
            };
          });
      const attempt = (): Attempt =>
        values ? { start, ticks: [], signals: values } : this.attemptOf(assertion, start);
      if (!info.elseAction) {
        // One thing that never came may have kept any number of attempts waiting.
        if (this.threads.get(assertion)?.isAtEnd && this.toldAtEnd === assertion) return 0;
        if (this.threads.get(assertion)?.isAtEnd) this.toldAtEnd = assertion;
        this.report(assertion, {
          severity: "error",
          message: this.headline(assertion),
          attempt: attempt(),
        });
        return 0;
      }
      if (info.elseAction === "detached") {
        const asItIsNow = attempt();
        this.postponed.push({ assertion, attempt: () => asItIsNow, isReported: false });
      } else this.startAction({ assertion, attempt, time: machine.nowAsNumber, isReported: false });
      return 1;
    });
  }

  private startAction(handling: Handling): void {
    this.endAction();
    this.handlings.set(this.activation, handling);
  }

  private endAction(): void {
    const handling = this.handlings.get(this.activation);
    this.handlings.delete(this.activation);
    if (handling) this.warnIfSilent(handling);
  }

  /** An action that reports nothing leaves the run passing, as the standard has it. That is told once. */
  private warnIfSilent({ assertion, attempt, isReported }: Handling): void {
    if (isReported || assertion.isSilenceTold) return;
    assertion.isSilenceTold = true;
    const message = `${this.headline(assertion)}, and its 'else' action reported no error; -Werror=assertion-handled makes this fail the run`;
    this.report(assertion, {
      severity: "warning",
      name: "assertion-handled",
      message,
      attempt: attempt(),
    });
  }

  private headline(assertion: Assertion): string {
    const { verb, label, info } = assertion;
    const when = this.threads.get(assertion)?.isAtEnd
      ? " as it was still waiting when the simulation ended"
      : "";
    return `${verb === "assume" ? "assumption" : "assertion"}${info.isLabelled ? ` ${label}` : ""} failed${when}`;
  }

  private report(
    assertion: Assertion,
    what: Pick<Report, "severity" | "name" | "message" | "attempt">,
  ): void {
    const { machine } = this;
    const { scope, location } = assertion;
    machine.report({ ...what, time: machine.now, scope, location, calls: [] });
  }

  private attemptOf(assertion: Assertion, start: number): Attempt {
    const isFirst = !this.shown.has(assertion);
    this.shown.add(assertion);
    const history = isFirst ? assertion.history : undefined;
    return {
      start,
      clock: assertion.info.clock,
      ticks: [],
      signals: [],
      ...history?.waveform(assertion.info),
    };
  }

  /** Gives the time at which the attempt began that a call of `fails` or `passes` is about. */
  private startFinder(call: Call, assertion: Assertion): (frame: number) => number {
    const { machine } = this;
    const { clock, threads } = assertion.info;
    if (!clock) return () => machine.nowAsNumber;
    if (threads)
      return (frame) =>
        call.args[1].integer(frame) ? this.threads.get(assertion)!.start : machine.nowAsNumber;
    const history = new ClockHistory(machine, call.site);
    return (frame) => history.timeAt(call.args[1].integer(frame))!;
  }

  private threadsOf({ site }: Call, assertion: Assertion, firstLocal: number): Threads {
    const { machine } = this;
    return remember(this.threads, assertion, () => {
      const locals = site.args
        .slice(firstLocal)
        .map((_, at) => signalArgument(machine, site, firstLocal + at));
      return new Threads(machine, assertion, signalArgument(machine, site, 1), locals);
    });
  }
}

function counterOf({ args }: CallSite): SignalId {
  return (args[0] as { signal: SignalId }).signal;
}
