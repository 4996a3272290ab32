// $sampled, $past, $rose, $fell, $stable and $changed (IEEE 1800-2017 16.9.3), in assertions and
// outside them. A past value is a hidden register on the function's clock.
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, conditional, isFixed, select, withSign } from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import type { Assignment, Statement } from "../../netlist/statement.js";
import { BIT, fixedPosition, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { keyOfCode, replaceNodes } from "./assertion-reads.js";
import { bind, bindCondition } from "./bind.js";
import {
  bindClock,
  contextualClock,
  defaultDisable,
  globalClock,
  namedClock,
  type Placed,
} from "./clocks.js";
import { CodeBuilder, indexBy } from "./code-builder.js";
import { constantInteger } from "./constant.js";
import { type Clock, type Monitors, monitorsOf, wordByWord } from "./monitors.js";
import { type Operand, primary, selfDetermined } from "./operand.js";

/** How many arguments each takes. The last is a clock. */
const MOST_ARGUMENTS: Readonly<Record<string, number>> = {
  $sampled: 1,
  $past: 4,
  $rose: 2,
  $fell: 2,
  $stable: 2,
  $changed: 2,
};
/** Further back than this, past values lie in a ring and not in a chain of registers. */
const LONGEST_CHAIN = 4;
const FURTHEST_BACK = 1 << 16;

/** Undefined if it is some other system function. */
export function bindSampledFunction(call: Syntax.SystemCall, scope: Scope): Operand | undefined {
  const { args, location } = call;
  if (!scope.isSystemVerilog) return undefined;
  if (/^\$(future|rising|falling|steady|changing)_gclk$/.test(call.name))
    scope.refuse({ what: call.name, instead: "use 'nexttime'" }, location);
  const name = call.name.replace(/_gclk$/, "");
  const isGlobal = name !== call.name;
  if (name === "$inferred_disable")
    return primary(defaultDisable(scope) ?? new CodeBuilder(scope, location).number(0, 1));
  if (!(name in MOST_ARGUMENTS)) return undefined;
  const most = isGlobal ? 1 : MOST_ARGUMENTS[name];
  if (!args[0] || args.length > most)
    scope.fail(errors.argumentCount(call.name, 1, most, args.length), location);
  const monitors = monitorsOf(scope, name, location);
  const operand = bind(args[0], scope);
  const value = selfDetermined(operand);
  const now = (): Expression => monitors.sampled(value, scope);
  if (name === "$sampled") return primary(now(), 0, operand.dataType);

  const given = isGlobal ? globalClock(call, scope) : clockArgument(args[most - 1], scope);
  const clock =
    (given && bindClock(given.syntax, given.scope, monitors)) ??
    monitors.property?.clock() ??
    contextualClock(scope, monitors) ??
    scope.fail(assertionErrors.noClock(name), location);
  const past = new Past(clock, monitors, new CodeBuilder(scope.module, location), scope);
  if (name === "$past") {
    const [, count, gate] = args;
    const ticks = count ? constantInteger(count, scope) : 1;
    if (ticks < 1 || ticks > FURTHEST_BACK)
      scope.fail(assertionErrors.pastTicks(FURTHEST_BACK), count!.location);
    const enable = gate && monitors.sampled(bindCondition(gate, scope), scope);
    if (enable) monitors.requireStatic(enable, "the gate of $past", scope);
    return primary(past.of(value, ticks, enable), 0, operand.dataType);
  }
  if (name === "$stable" || name === "$changed") {
    const [same, differs] = value.real ? (["==", "!="] as const) : (["===", "!=="] as const);
    return primary(
      binary(name === "$stable" ? same : differs, now(), past.of(value, 1), BIT, location),
    );
  }
  if (value.real) scope.fail(errors.noEdges("a real"), location);
  const level = past.code.number(Number(name === "$rose"), 1);
  const lowest = (whole: Expression): Expression => select(whole, fixedPosition(0), 1, location);
  const is = binary("===", lowest(now()), level, BIT, location);
  const wasNot = binary("!==", past.of(lowest(value), 1), level, BIT, location);
  return primary(binary("&&", is, wasNot, BIT, location));
}

function clockArgument(
  given: Syntax.Expression | undefined,
  scope: Scope,
): Placed<Syntax.EventControl> | undefined {
  return (
    given && (namedClock(given, scope) ?? scope.fail(assertionErrors.notAClock(), given.location))
  );
}

class Past {
  constructor(
    private readonly clock: Clock,
    private readonly monitors: Monitors,
    readonly code: CodeBuilder,
    private readonly scope: Scope,
  ) {}

  /** A loop's counter or a local variable keeps its present value, so what it selects from is kept whole. */
  of(value: Expression, ticks: number, enable?: Expression): Expression {
    const { monitors, scope } = this;
    const again = (part: Expression): Expression => this.of(part, ticks, enable);
    return replaceNodes(value, (node) => {
      if (isFixed(node)) return node;
      if (!someNode(node, (part) => part.kind === "read" && monitors.isPassing(part.signal)))
        return withSign(this.register(monitors.sampled(node, scope), ticks, enable), node.signed);
      const isWord = node.kind === "read" && !monitors.isPassing(node.signal);
      return isWord ? wordByWord(node, again, again, scope) : undefined;
    });
  }

  /** Before the clock has ticked that often, it holds what the value is at the very start. */
  private register(value: Expression, ticks: number, enable: Expression | undefined): Expression {
    const { clock, monitors, code } = this;
    const update = (...assignments: Assignment[]): void => {
      const all = code.block(...assignments.map((each) => ({ ...each, blocking: false })));
      clock.updates.push(enable ? code.if(enable, all) : all);
    };
    return remember(clock.pastValues, keyOfCode([value, ticks, enable]), () => {
      if (ticks > LONGEST_CHAIN) return this.ring(value, ticks, update);
      const source = ticks > 1 ? this.register(value, ticks - 1, enable) : value;
      const register = code.variableLike(value);
      monitors.initializers.push(code.assign(register, value));
      update(code.assign(register, source));
      return code.read(register);
    });
  }

  /** The oldest word is read, and then written over. */
  private ring(
    value: Expression,
    ticks: number,
    update: (...assignments: Assignment[]) => void,
  ): Expression {
    const { code, monitors } = this;
    const { location } = code;
    const ring = code.variableLike(value, ticks);
    const place = code.variable(code.bits(24));
    const [at, type] = [code.read(place), vectorType(24)];
    const isLast = binary("==", at, code.number(ticks - 1, 24), BIT, location);
    const next = conditional(
      isLast,
      code.number(0, 24),
      binary("+", at, code.number(1, 24), type, location),
      location,
    );
    const steps = [code.assign(ring, value, indexBy(at)), code.assign(place, next)];
    const fill: Statement = {
      kind: "repeat",
      count: code.number(ticks),
      body: code.block(...steps),
      location,
    };
    monitors.initializers.push(fill);
    update(...steps);
    return code.read(ring, indexBy(at));
  }
}
