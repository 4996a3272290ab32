// A temporal expression, evaluated in every cycle of a simulation.
import { Status } from "../../sim-kernel/index.js";
import { userFrames } from "../../support/stack.js";
import type { WarningName } from "../../verilog-parser/index.js";
import { messageOf } from "../sim/run/describe.js";
import type { EdgeTrigger } from "../sim/signals/edge.js";
import { Evaluator } from "../temporal/evaluator.js";
import { expressionText, type Operand, Pattern, type Term } from "../temporal/expression.js";
import { toExpression, toTerm } from "../temporal/operators.js";
import { Component, type Parent } from "./component.js";
import type { SamplingEvent } from "./sampling.js";

/** The options of `sim.check`. */
export interface CheckOptions {
  /** While this holds, as in reset, no attempt starts, and those under way are dropped. */
  readonly disable?: Operand;
  /** The component to which the check belongs, which gives it its path. */
  readonly parent?: Component;
  /**
   * Gives no warning if the cause in its `when` never comes. True by default for a check with a
   * `parent`, since a component serves many tests, and few of them exercise all its checks.
   */
  readonly mayBeVacuous?: boolean;
}

/** What `sim.check` returns. */
export class Check extends Component {
  readonly #evaluator: Evaluator;
  readonly #text: string;
  readonly #madeAt: Error;
  readonly #mayBeVacuous: boolean;

  /** @internal */
  constructor(
    parent: Parent,
    name: string,
    clock: SamplingEvent,
    rule: Operand,
    { disable, mayBeVacuous = parent instanceof Component }: CheckOptions,
  ) {
    if (rule === undefined) throw new TypeError('write sim.check("name", clock, rule)');
    super(parent, name);
    const expression = toExpression(rule);
    const { runtime, environment, checkers } = this.sim;
    const reset = disable === undefined ? undefined : toTerm("disable", disable);
    const evaluator = new Evaluator(expression, reset, (start, thrown) =>
      this.#onFailure(start, thrown),
    );
    this.#evaluator = evaluator;
    this.#madeAt = rule instanceof Pattern ? rule.madeAt : new Error();
    this.#text = expressionText(expression);
    this.#mayBeVacuous = mayBeVacuous;
    const observer = environment.observerOf(this);
    for (const signal of evaluator.signals) observer.signals.add(signal);
    environment.sampling.checks.add(clock, observer, () => evaluator.step(runtime.scheduler.now));
    // An asynchronous reset may come and go between two cycles.
    assertingEdge(reset)?.each(() => evaluator.abort());
    checkers.push({
      kind: "check",
      name: this.path,
      tally: () => ({ passes: this.passes, vacuous: this.vacuous, failures: evaluator.failures }),
    });
  }

  /** Attempts that were put to the test, and held. */
  get passes(): number {
    return this.#evaluator.passes;
  }

  /** Attempts that held only because the cause in their `when` did not come. */
  get vacuous(): number {
    return this.#evaluator.vacuous;
  }

  override check(): void {
    const { runtime } = this.sim;
    const { open, overdue, enabledCycles, passes, aborted } = this.#evaluator;
    const owing = open.find((attempt) => attempt.owes);
    if (owing) {
      this.#evaluator.failures++;
      runtime.history.focusOn(this.sim.environment.observerOf(this), true);
      this.#fail(owing.start, "was still waiting when the test ended", []);
    } else if (overdue.length > 0) {
      const attempts = overdue.length === 1 ? "an attempt" : `${overdue.length} attempts`;
      const oldest = `the oldest began at ${runtime.formatTime(overdue[0])}`;
      this.#warn("check-still-open", `has ${attempts} still open at the end of the test`, oldest);
    } else if (enabledCycles === 0) {
      this.#warn(
        "check-never-fired",
        "was never evaluated",
        "its clock never ticked, or it was always disabled",
      );
    } else if (passes + aborted + open.length === 0 && !this.#mayBeVacuous) {
      this.#warn(
        "check-never-fired",
        "never fired",
        "the cause in its when() never came; if that is intended, set mayBeVacuous",
      );
    }
  }

  override report(): void {
    const { passes, vacuous, failures, aborted, open } = this.#evaluator;
    const others = Object.entries({ failed: failures, disabled: aborted, open: open.length });
    const text = others.map(([what, count]) => (count > 0 ? `, ${count} ${what}` : "")).join("");
    this.log.counts(`${passes} passed, ${vacuous} vacuous${text}`);
  }

  #onFailure(start: number, thrown: unknown): void {
    const { runtime } = this.sim;
    // Overlapping attempts tend to fail together, so only the oldest is reported.
    if (runtime.failed) return;
    const values = this.#evaluator.describeValues();
    const why = thrown === undefined ? [] : [messageOf(thrown)];
    this.#fail(start, `failed at ${runtime.formatTime()}`, [...why, ...values]);
  }

  #warn(name: WarningName, what: string, detail: string): void {
    this.sim.runtime.warn({
      name,
      message: `check "${this.path}" ${what}`,
      location: userFrames(this.#madeAt)[0],
      details: [detail],
    });
  }

  #fail(start: number, outcome: string, details: string[]): void {
    const began = this.sim.runtime.formatTime(start);
    this.sim.environment.failWith(this, {
      status: Status.failed,
      message: `check "${this.name}": the attempt that began at ${began} ${outcome}`,
      location: userFrames(this.#madeAt)[0],
      details: [this.#text, ...details],
    });
  }
}

/** The edge at which a reset such as `rst` or `not(rst_n)` becomes active. */
function assertingEdge(reset: Term | undefined): EdgeTrigger | undefined {
  const activeLow = reset?.kind === "negation";
  const level = activeLow ? reset.of : reset;
  if (level?.kind !== "signal" || level.signal.width > 1) return undefined;
  return activeLow ? level.signal.negedge() : level.signal.posedge();
}
