// Concurrent assertions (IEEE 1800-2017 16.14), and the ends of sequences that `.triggered` asks for.
// Each becomes a check on one of its module's clocks.
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { AssertionCall, type AssertionInfo } from "../../netlist/assertion.js";
import { forEachMatch, type Property, withItems } from "../../netlist/attempts.js";
import { automatonOf } from "../../netlist/automaton.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { isFixed } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { keyOfCode, replaceNodes } from "./assertion-reads.js";
import { Verdicts } from "./assertions.js";
import { contextualClock, defaultDisable } from "./clocks.js";
import { type CallArgument, CodeBuilder } from "./code-builder.js";
import { type Clock, type Monitors, monitorsOf } from "./monitors.js";
import { type Operand, primary, selfDetermined } from "./operand.js";
import { PropertyBinder } from "./properties.js";
import { automatonCode, type Outcome, type PropertyCode, threadsCode } from "./property-code.js";

/** Gives what stands in its place: in a procedure, that has an attempt start at the next tick. */
export function bindConcurrentAssertion(
  syntax: Syntax.ConcurrentAssertion,
  scope: Scope,
): Statement {
  const { verb, location } = syntax;
  const { design } = scope;
  if (verb === "expect")
    scope.refuse(
      { what: "'expect'", instead: "use 'assert property' in the procedure, and 'wait'" },
      location,
    );
  const isFinal = design.currentItem?.syntax.kind === "final";
  if (scope.routine || isFinal) scope.fail(assertionErrors.misplacedAssertion(), location);
  const monitors = monitorsOf(scope, "an assertion", location);
  if (monitors.isInAction) scope.fail(assertionErrors.misplacedAssertion(), location);
  const code = new CodeBuilder(scope, location);
  if (design.inDeadCode) return code.block();
  return design.gatheringReads(undefined, () =>
    new ConcurrentAssertion(syntax, code, monitors).bind(),
  );
}

class ConcurrentAssertion {
  private readonly binder: PropertyBinder;
  private readonly verdicts: Verdicts;
  /** The local variables that keep values from when its procedure reached it, by those values. */
  private readonly held = new Map<
    string,
    { readonly local: SignalId; readonly value: Expression }
  >();
  /** The arguments of `AssertionCall.fails` after the age. */
  private history: CallArgument[] = [];

  /** `onMatch` makes it the finder of a sequence's ends, which is no assertion of the user's. */
  constructor(
    private readonly syntax: Syntax.ConcurrentAssertion,
    private readonly code: CodeBuilder,
    private readonly monitors: Monitors,
    private readonly onMatch?: Statement,
  ) {
    const outer = monitors.property;
    const outerClock = (): Clock | undefined =>
      outer ? outer.clock() : contextualClock(code.scope, monitors);
    this.binder = new PropertyBinder(monitors, code, syntax.verb.startsWith("cover"), outerClock);
    this.verdicts = new Verdicts(syntax, code);
  }

  bind(): Statement {
    const { syntax, code, binder } = this;
    const property = this.bindProperty(code.scope);
    const clock = binder.leadingClock;
    // Only formal tools heed it (16.14.4).
    if (syntax.verb === "restrict") return code.block();
    this.bindActions();
    const disable = binder.disable ?? defaultDisable(code.scope);
    const { isProcedural } = this;
    const { body, open, armed } = this.compile(property, isProcedural);
    const cleared = [open, armed].flatMap((id) => (id === undefined ? [] : code.clear(id)));
    clock.checks.push({
      body,
      disable,
      cancel: cleared.length > 0 ? code.block(...cleared) : undefined,
      isProcedural,
    });
    if (!isProcedural) return code.block();
    if (armed !== undefined) return code.assign(armed, code.number(1, 1));
    return code.hidden(
      ...[...this.held.values()].map(({ local, value }) => code.assign(local, value)),
      code.task(AssertionCall.queue, this.verdicts.counter, open!, ...binder.locals),
    );
  }

  bindEndpoint(scope: Scope): void {
    const { binder, monitors, code } = this;
    const outer = monitors.property!;
    const property = this.bindProperty(scope);
    const clock = binder.leadingClock;
    if (binder.disable) scope.fail(assertionErrors.nestedDisable(), code.location);
    if (clock !== outer.clock() || this.held.size > 0)
      scope.refuse(
        {
          what: "'.triggered' of a sequence with another clock, or that reads an automatic variable",
        },
        code.location,
      );
    for (const [name, sample] of binder.samples) outer.samples.set(name, sample);
    clock.endpoints.push(this.compile(property, false).body);
  }

  private bindProperty(scope: Scope): Property {
    const { syntax, monitors, binder } = this;
    const outer = monitors.property;
    monitors.property = {
      clock: () => binder.clock(),
      samples: binder.samples,
      capture: (node) => this.capture(node),
      hold: (value) => this.hold(value),
    };
    try {
      if (syntax.verb !== "cover-sequence") return binder.property(syntax.property, scope, true);
      const sequence = binder.sequence(syntax.property, scope, true);
      binder.countsMatches = !this.onMatch;
      const count = binder.add((age) => this.onMatch ?? this.passed("passes", age));
      return forEachMatch(withItems(sequence, count), true);
    } finally {
      monitors.property = outer;
    }
  }

  /** The sampled-value functions in an action have the assertion's clock. */
  private bindActions(): void {
    const { verdicts, monitors, binder } = this;
    monitors.isInAction = true;
    monitors.property = {
      clock: () => binder.leadingClock,
      samples: new Map(),
      capture: () => undefined,
      hold: (value) => this.hold(value),
    };
    try {
      verdicts.bindActions(
        (action) => replaceNodes(action, (node) => this.capture(node)),
        (action) => monitors.detached(action),
      );
    } finally {
      monitors.isInAction = false;
      monitors.property = undefined;
    }
  }

  /** An attempt keeps the values that the automatic variables had when it was asked for (16.14.6.1). */
  private capture(node: Expression): Expression | undefined {
    if (node.kind !== "read") return undefined;
    const { scope } = this.code;
    const { isAutomatic, name } = scope.design.signals[node.signal];
    const symbol = isAutomatic ? scope.lookUp(name) : undefined;
    if (symbol?.kind !== "signal" || symbol.memo.value !== node.signal) return undefined;
    if (node.indices.some(({ value }) => value))
      scope.refuse(
        { what: "an automatic array with a computed index, in a concurrent assertion" },
        node.location,
      );
    return this.hold(node);
  }

  private hold(value: Expression): Expression {
    const { code, binder, monitors } = this;
    if (!this.isProcedural)
      code.scope.refuse(
        { what: "a const cast in an assertion outside a procedure" },
        value.location,
      );
    const { local } = remember(this.held, keyOfCode(value), () => {
      const local = code.variableLike(value);
      binder.locals.push(local);
      monitors.locals.add(local);
      return { local, value };
    });
    return code.read(local);
  }

  private get isProcedural(): boolean {
    return this.code.scope.design.currentItem?.syntax.kind !== "assertion";
  }

  /** `armed` is set for an attempt to start, unless one does at every tick or through the runtime. */
  private compile(property: Property, isProcedural: boolean): PropertyCode & { armed?: SignalId } {
    const { binder, verdicts, code, syntax } = this;
    const clock = binder.leadingClock;
    const isPlain = binder.locals.length === 0 && !binder.hasEffects;
    const states = isPlain ? automatonOf(property, verdicts.verb !== "cover") : undefined;
    const shown = verdicts.verb === "cover" ? new Map() : binder.samples;
    const { traces, args } = clock.record(shown, states?.at(-1)!.age ?? 0);
    this.history = args;
    const describe = (threads?: AssertionInfo["threads"]): void =>
      verdicts.describe({
        timing: "concurrent",
        clock: clock.name,
        traces,
        threads,
        isHidden: !!this.onMatch,
      });
    const outcome: Outcome = (verdict, age) => {
      if (syntax.verb === "cover-sequence") return code.block();
      if (verdict === "fail") return verdicts.failed([code.number(age), ...this.history]);
      return this.passed(verdict === "pass" ? "passes" : verdict, age);
    };
    if (!states) {
      const { threads, atEnd, ...found } = threadsCode(
        property,
        binder,
        outcome,
        verdicts.counter,
        !isProcedural,
        code,
      );
      describe(threads);
      if (verdicts.verb !== "cover") this.monitors.finals.push(atEnd);
      return found;
    }
    describe();
    const armed = isProcedural ? code.variable(code.bits(1)) : undefined;
    const { body, open } = automatonCode(
      states,
      binder.operations,
      outcome,
      armed === undefined ? undefined : code.read(armed),
      code,
    );
    return { body: code.block(body, armed !== undefined && code.clear(armed)), open, armed };
  }

  private passed(how: "passes" | "vacuous", age: number): Statement {
    return this.verdicts.passed(how, [this.code.number(age), ...this.history.slice(0, 2)]);
  }
}

/** `const'(operand)`, which in a concurrent assertion is not sampled (16.14.6.1). */
export function bindConstCast(operand: Operand, scope: Scope): Operand {
  const { property } = (scope.module.monitors as Monitors | undefined) ?? {};
  const value = property && selfDetermined(operand);
  return value && !isFixed(value) ? primary(property.hold(value), 0, operand.dataType) : operand;
}

/** `use.triggered`, where `use` names a sequence (16.9.11). */
export function bindTriggered(
  use: Syntax.Expression,
  method: string,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const monitors = monitorsOf(scope, `'.${method}'`, location);
  if (method !== "triggered" || !monitors.property || monitors.isInAction)
    scope.refuse(
      { what: `a sequence's '.${method}'${method === "triggered" ? " outside a property" : ""}` },
      location,
    );
  const code = new CodeBuilder(scope, location);
  const ended = code.variable(code.bits(1));
  monitors.property.clock().endpoints.push(code.clear(ended));
  const syntax = {
    kind: "concurrent-assertion",
    verb: "cover-sequence",
    property: use,
    location,
  } as const;
  new ConcurrentAssertion(
    syntax,
    code,
    monitors,
    code.assign(ended, code.number(1, 1)),
  ).bindEndpoint(scope);
  return primary(code.read(ended));
}
