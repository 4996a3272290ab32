// Runs constant functions during elaboration (IEEE 1364-2005 10.4.5).
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { AssertionCall, isAssertionCall } from "../../netlist/assertion.js";
import type { ScopeId, Signal, SignalId, Subroutine } from "../../netlist/design.js";
import {
  casesMatch,
  type Environment,
  evaluate,
  evaluatePosition,
  type Input,
} from "../../netlist/evaluate.js";
import type {
  Bits,
  Expression,
  FunctionCall,
  Position,
  SystemCall,
  Target,
} from "../../netlist/expression.js";
import type {
  Case,
  JumpLabel,
  Loop,
  Repeat,
  Statement,
  TaskCall,
} from "../../netlist/statement.js";
import { sizeOf } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import { truthOf } from "../../values/operators.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { Routine } from "../scope/symbols.js";
import { initializeStatics } from "./blocks.js";
import { formatCall } from "./constant-text.js";
import { runOperation } from "./operations.js";
import { subroutineOf } from "./subroutines.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";

/** What a `disable` or a jump is leaving, or undefined when a statement ran to its end. */
type Exit = ScopeId | JumpLabel | undefined;

interface Frame {
  /** Absent from the first frame, which holds the temporaries of the constant expression itself. */
  readonly routine?: Routine;
  /** The words that have been written, for each variable. */
  readonly variables: Map<SignalId, Map<number, Logic>>;
}

/** A step on a wide value counts as several, so that the limit also bounds the time taken. */
const BITS_PER_STEP = 4096;

export class Interpreter implements Environment {
  private readonly frames: Frame[] = [{ variables: new Map() }];
  private readonly initializers = new Map<Routine, readonly Statement[]>();
  private steps = 0;

  /** `scope` holds the constant expression, and gets the errors. */
  constructor(private readonly scope: Scope) {}

  valueOf(input: Input): Logic {
    if (input.kind === "call") return this.call(input);
    if (input.kind === "compound") {
      this.run(input.body);
      return evaluate(input.value, this);
    }
    if (input.kind === "system") {
      if (input.name === AssertionCall.fails) return this.failAssertion(input);
      if (isAssertionCall(input.name)) return new Logic(input.width, 0n);
      if (input.dynamic) return this.operate(input);
      return this.scope.fail(errors.notConstant(input.name), input.location);
    }
    const signal = this.localSignal(input.signal, input.location);
    return this.load(input.signal, this.wordAt(signal, input.indices));
  }

  /** Gives whether to run the `else` action. With none, the failure is a call of $error (IEEE 1800-2017 16.3). */
  private failAssertion({ args, location }: SystemCall): Logic {
    const { signal } = args[0] as { signal: SignalId };
    if (!this.scope.design.signals[signal].assertion?.elseAction)
      this.scope.fail(assertionErrors.constantAssertionFailed(), location);
    return new Logic(1, 1n);
  }

  private get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  private call(call: FunctionCall): Logic {
    const { ports, result } = this.subroutineOf(call);
    const inputs = call.args.map((value, at) => ({ port: ports[at], value }));
    return this.invoke(call, inputs, () => this.load(result!, 0));
  }

  private callWithOutputs(call: TaskCall): void {
    const { inputs, outputs, location } = call;
    const values = this.invoke(call, inputs, () =>
      outputs.map(({ value }) => evaluate(value, this)),
    );
    outputs.forEach(({ target }, at) => this.assign(target, values[at], location));
  }

  private subroutineOf({ subroutine }: FunctionCall | TaskCall): Subroutine {
    const routine = this.scope.design.routines[subroutine];
    const bound = subroutineOf(routine);
    if (routine.refusals.length > 0) throw routine.refusals[0];
    return bound;
  }

  /** Every call starts with fresh variables, whether or not they are automatic. */
  private invoke<T>(
    call: FunctionCall | TaskCall,
    inputs: TaskCall["inputs"],
    collect: () => T,
  ): T {
    const routine = this.scope.design.routines[call.subroutine];
    const { body } = this.subroutineOf(call);
    if (this.frames.length > LIMITS.constantCallDepth) {
      this.scope.fail(errors.constantCallsTooDeep(LIMITS.constantCallDepth), call.location);
    }
    const args = inputs.map(({ value }) => evaluate(value, this));
    this.frames.push({ routine, variables: new Map() });
    inputs.forEach(({ port }, at) => this.store(port, 0, args[at]));
    const { scope, declaration } = routine;
    for (const each of remember(this.initializers, routine, () =>
      initializeStatics(scope, declaration.declarations),
    ))
      this.run(each);
    this.run(body);
    const results = collect();
    this.frames.pop();
    return results;
  }

  private operate(call: SystemCall): Logic {
    const values = call.args.map((each) =>
      "value" in each ? evaluate(each.value, this) : Logic.x(1),
    );
    if (!call.name.startsWith("$.")) return formatCall(call, values, this.scope);
    const result = runOperation(call, values, this.scope);
    call.args.forEach(
      (each, at) => each.kind === "output" && this.assign(each.target, values[at], call.location),
    );
    return result;
  }

  private localSignal(id: SignalId, location: SourceLocation): Signal {
    const { signals, scopes } = this.scope.design;
    const signal = signals[id];
    if (signal.hidden && !signal.isAutomatic) return signal;
    const { routine } = this.frame;
    if (!routine) return this.scope.fail(errors.notConstant(signal.name), location, signal);
    if (scopes[signal.scope].routine?.scope !== routine.scope) {
      this.scope.fail(
        errors.impureFunction(routine.declaration.name, signal.name),
        location,
        signal,
      );
    }
    return signal;
  }

  /** The row-major position of a word; undefined if there is no such word. */
  private wordAt({ dimensions }: Signal, indices: readonly Position[]): number | undefined {
    let word = 0;
    for (let at = 0; at < indices.length; at++) {
      const index = evaluatePosition(indices[at], this);
      const size = sizeOf(dimensions[at]);
      if (index === undefined || index < 0 || index >= size) return undefined;
      word = word * size + index;
    }
    return word;
  }

  private load(id: SignalId, word: number | undefined): Logic {
    const value = word === undefined ? undefined : this.frame.variables.get(id)?.get(word);
    if (value) return value;
    const { real, width, initial } = this.scope.design.signals[id];
    if (initial) return initial;
    return real ? new Logic(width, 0n) : Logic.x(width);
  }

  private store(id: SignalId, word: number, value: Logic): void {
    const { variables } = this.frame;
    variables.set(id, (variables.get(id) ?? new Map<number, Logic>()).set(word, value));
    this.steps += value.width / BITS_PER_STEP;
  }

  private assign(target: Target, value: Logic, location: SourceLocation): void {
    let remaining = value.width;
    for (const part of target) {
      remaining -= part.width;
      const signal = this.localSignal(part.signal, location);
      const word = this.wordAt(signal, part.indices);
      const offset = evaluatePosition(part.offset, this);
      if (word === undefined || offset === undefined) continue;
      const bits = part.width === value.width ? value : value.slice(remaining, part.width);
      const whole = offset === 0 && part.width === signal.width && !part.within;
      this.store(
        part.signal,
        word,
        whole ? bits : this.replaced(this.load(part.signal, word), part, offset, bits),
      );
    }
  }

  private replaced(word: Logic, { within }: Bits, offset: number, bits: Logic): Logic {
    if (!within) return word.replace(offset, bits);
    const base = this.startOf(within);
    return base === undefined
      ? word
      : word.replace(base, word.slice(base, within.width).replace(offset, bits));
  }

  /** Where a member or an element lies in its word. Undefined if there is none such. */
  private startOf({ offset, within }: Bits): number | undefined {
    const base = within ? this.startOf(within) : 0;
    const start = evaluatePosition(offset, this);
    if (base === undefined || start === undefined) return undefined;
    return !within || (start >= 0 && start < within.width) ? base + start : undefined;
  }

  private holds(condition: Expression): boolean {
    const truth = truthOf(evaluate(condition, this));
    return truth.isKnown && truth.value === 1n;
  }

  private run(statement: Statement | undefined): Exit {
    if (!statement) return undefined;
    if (++this.steps > LIMITS.constantSteps && this.frames.length > 1) {
      const { declaration } = this.frames[1].routine!;
      const problem = errors.constantFunctionTooLong(declaration.name, LIMITS.constantSteps);
      this.scope.fail(problem, declaration.location);
    }
    switch (statement.kind) {
      case "block":
        if (statement.deferred) return undefined;
        for (const each of statement.body) {
          const exit = this.run(each);
          if (exit !== undefined)
            return exit === statement.scope || exit === statement.label ? undefined : exit;
        }
        return undefined;
      case "assign":
        if (!statement.blocking)
          this.scope.fail(errors.notInConstantFunction(), statement.location);
        this.assign(statement.target, evaluate(statement.value, this), statement.location);
        return undefined;
      case "if":
        return this.run(
          statement.arms.find((arm) => this.holds(arm.condition))?.body ?? statement.otherwise,
        );
      case "case":
        return this.run(this.chosenArm(statement));
      case "loop":
        return this.runLoop(statement);
      case "repeat":
        return this.runRepeat(statement);
      case "jump":
        return statement.label;
      case "call":
        this.callWithOutputs(statement);
        return undefined;
      case "disable":
        return statement.scope;
      // The standard has system tasks ignored here. But a value that its own code disowns should not be used.
      case "system":
        if (statement.dynamic) this.operate(statement);
        if (
          this.scope.isSystemVerilog &&
          (statement.name === "$fatal" || statement.name === "$error")
        )
          this.scope.fail(
            statementErrors.constantFunctionFailed(statement.name),
            statement.location,
          );
        return undefined;
      default:
        return this.scope.fail(errors.notInConstantFunction(), statement.location);
    }
  }

  private chosenArm({ wildcard, subject, arms, otherwise }: Case): Statement | undefined {
    const value = evaluate(subject, this);
    const matches = (label: Expression): boolean =>
      casesMatch(wildcard, subject, value, evaluate(label, this));
    return arms.find((arm) => arm.labels.some(matches))?.body ?? otherwise;
  }

  private runLoop({ start, condition, step, body }: Loop): Exit {
    for (this.run(start); !condition || this.holds(condition);) {
      const exit = this.run(body) ?? this.run(step);
      if (exit !== undefined) return exit;
    }
    return undefined;
  }

  private runRepeat({ count, body }: Repeat): Exit {
    const passes = evaluatePosition({ value: count, scale: 1, bias: 0 }, this) ?? 0;
    for (let pass = 0; pass < passes; pass++) {
      const exit = this.run(body);
      if (exit !== undefined) return exit;
    }
    return undefined;
  }
}
