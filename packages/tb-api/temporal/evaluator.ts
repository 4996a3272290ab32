// Evaluates a temporal expression cycle by cycle, with a new attempt in each. Needs no simulator.
import type { Signal } from "../sim/signals/signal.js";
import type { Expression, Term } from "./expression.js";
import { Sampler } from "./sampler.js";
import {
  ALIVE,
  And,
  Condition,
  Eventually,
  Implication,
  MATCH,
  Not,
  Or,
  Repeat,
  Sequence,
  type Start,
  type Thread,
  truncate,
  Window,
} from "./threads.js";

interface Attempt {
  readonly start: number;
  /** The value of `enabledCycles` as it began. */
  readonly cycle: number;
  readonly thread: Thread;
  /**
   * Whether the attempt is not vacuous: the cause of every `when` before some effect has matched.
   */
  real: boolean;
}

export interface OpenAttempt {
  readonly start: number;
  /** It waits for an `eventually`. */
  readonly owes: boolean;
}

export class Evaluator {
  passes = 0;
  vacuous = 0;
  failures = 0;
  /** Attempts that were under way when the check was disabled. */
  aborted = 0;
  enabledCycles = 0;

  private readonly sampler = new Sampler();
  private readonly attempts: Attempt[] = [];
  private readonly start?: Start;
  private readonly span: number;
  private readonly realFromStart: boolean;
  private readonly disabled?: () => boolean;
  /** The cause, if the expression is `when(condition).then(...)`; the rest is then the effect. */
  private readonly cause?: () => boolean;
  /** The effect, if it is decided in the cycle of its cause, and so needs no thread. */
  private readonly instant?: () => boolean;
  /** Set when the attempt being stepped starts an effect. */
  private startedEffect = false;

  /** `onFailure` gets the attempt's starting time, and what was thrown if that is why it failed. */
  constructor(
    expression: Expression,
    disable: Term | undefined,
    private readonly onFailure: (start: number, thrown?: unknown) => void,
  ) {
    this.disabled = disable && this.sampler.condition(disable);
    // Most checks have this form, and in most cycles the cause is false: those allocate nothing.
    if (expression.kind === "when" && expression.left.kind === "term") {
      this.cause = this.sampler.condition(expression.left.term);
      expression = expression.right;
    }
    if (expression.kind === "term") this.instant = this.sampler.condition(expression.term);
    else this.start = this.compile(expression);
    this.span = spanOf(expression);
    this.realFromStart = !hasWhen(expression);
  }

  /** Those that the rule names. Its functions may read others. */
  get signals(): ReadonlySet<Signal> {
    return this.sampler.signals;
  }

  /** The starting times of the attempts that have outlasted every bounded window of the rule. */
  get overdue(): number[] {
    return this.attempts
      .filter(({ real, cycle }) => real && this.enabledCycles - cycle > this.span)
      .map(({ start }) => start);
  }

  /** The values behind this cycle's verdicts, a line each. */
  describeValues(): string[] {
    return this.sampler.describe();
  }

  /** Attempts that are undecided, but for those that still wait for a cause. Oldest first. */
  get open(): OpenAttempt[] {
    return this.attempts
      .filter(({ real, thread }) => real || thread.owes())
      .map(({ start, thread }) => ({ start, owes: thread.owes() }));
  }

  /** Takes one cycle. `time` only labels the attempt that starts in it. */
  step(time: number): void {
    const { attempts, realFromStart: real } = this;
    this.sampler.advance();
    try {
      if (this.disabled?.()) return this.abort();
      this.enabledCycles++;
      if (this.cause?.() === false) this.vacuous++;
      else if (this.start)
        attempts.push({ start: time, cycle: this.enabledCycles, thread: this.start(), real });
      else if (this.instant!()) this.passes++;
      else this.fail(time);
    } catch (thrown) {
      this.fail(time, thrown);
    }
    if (attempts.length === 0) return;
    let kept = 0;
    for (const attempt of attempts) if (this.stepAttempt(attempt)) attempts[kept++] = attempt;
    truncate(attempts, kept);
  }

  /** Drops the attempts under way. */
  abort(): void {
    for (const attempt of this.attempts) if (attempt.real) this.aborted++;
    this.attempts.length = 0;
  }

  /** Returns whether the attempt is still undecided. Its first match decides it. */
  private stepAttempt(attempt: Attempt): boolean {
    this.startedEffect = false;
    let bits: number;
    try {
      bits = attempt.thread.step();
    } catch (thrown) {
      this.fail(attempt.start, thrown);
      return false;
    }
    attempt.real ||= this.startedEffect;
    if (bits & MATCH) {
      if (attempt.real) this.passes++;
      else this.vacuous++;
    } else if (bits !== ALIVE) this.fail(attempt.start);
    return bits === ALIVE;
  }

  private fail(start: number, thrown?: unknown): void {
    this.failures++;
    this.onFailure(start, thrown);
  }

  private compile(expression: Expression): Start {
    if (expression.kind === "term") {
      const thread = new Condition(this.sampler.condition(expression.term));
      return () => thread;
    }
    if ("left" in expression) return this.compileBinary(expression);
    const operand = this.compile(expression.of);
    switch (expression.kind) {
      case "within":
        return () => new Window(operand, expression);
      case "until": {
        const hold = this.sampler.condition(expression.hold);
        return () => new Window(operand, { min: 0, max: Infinity }, hold);
      }
      case "eventually":
        return () => new Eventually(operand);
      case "repeat":
        return () => new Repeat(operand, expression);
      case "not":
        return () => new Not(operand());
    }
  }

  private compileBinary(expression: Extract<Expression, { left: Expression }>): Start {
    const left = this.compile(expression.left);
    const right = this.compile(expression.right);
    switch (expression.kind) {
      case "sequence":
        return () => new Sequence(left(), right);
      case "and":
        return () => new And([left(), right()]);
      case "or":
        return () => new Or([left(), right()]);
      case "when": {
        const innermost = !hasWhen(expression.right);
        const startEffect = (): Thread => {
          this.startedEffect ||= innermost;
          return right();
        };
        return () => new Implication(left(), startEffect);
      }
    }
  }
}

/**
 * The most cycles after its first that an attempt can take, if each endless window is cut short.
 */
function spanOf(expression: Expression): number {
  switch (expression.kind) {
    case "term":
      return 0;
    case "within":
    case "repeat": {
      const count = expression.max === Infinity ? expression.min : expression.max;
      const span = spanOf(expression.of);
      return expression.kind === "within" ? count + span : count * (span + 1) - 1;
    }
    case "eventually":
    case "not":
    case "until":
      return spanOf(expression.of);
    case "and":
    case "or":
      return Math.max(spanOf(expression.left), spanOf(expression.right));
    case "when":
      return spanOf(expression.left) + spanOf(expression.right);
    case "sequence":
      return spanOf(expression.left) + 1 + spanOf(expression.right);
  }
}

function hasWhen(expression: Expression): boolean {
  if (expression.kind === "term") return false;
  if (!("left" in expression)) return hasWhen(expression.of);
  return expression.kind === "when" || hasWhen(expression.left) || hasWhen(expression.right);
}
