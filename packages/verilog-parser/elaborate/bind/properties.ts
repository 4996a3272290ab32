// Sequences and properties as written -> the few terms that netlist/attempts.ts gives a meaning to,
// by the rewriting rules of IEEE 1800-2017 annex F. Named ones are expanded where they are used.
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import * as terms from "../../netlist/attempts.js";
import { ANY, join, not, type Property, repeat, type Sequence } from "../../netlist/attempts.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, knownTruth, unary } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { BIT } from "../../netlist/types.js";
import { isExpression } from "../../syntax/build/assertion.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { keyOfCode } from "./assertion-reads.js";
import { bindCondition } from "./bind.js";
import { actualOf, bindClock } from "./clocks.js";
import type { CodeBuilder } from "./code-builder.js";
import { constantInteger } from "./constant.js";
import type { Clock, Monitors, Sample } from "./monitors.js";
import { isUnbounded } from "./parameters.js";
import { bindStatement } from "./statements.js";
import { declarationOf, type Expansion, expandInstance, isLocal } from "./temporal-instances.js";

/** A Boolean, or what to run at a match, which may depend on how old the attempt is. */
export type Operation = Expression | ((age: number) => Statement);

/** Each use of a name is expanded anew, so a few lines can stand for very many terms. */
const MOST_TERMS = 20000;

const ANY_TICKS = repeat(ANY, 0, Infinity);

/** Binds the property of one assertion, and gathers what it needs. */
export class PropertyBinder {
  readonly operations: Operation[] = [];
  readonly locals: SignalId[] = [];
  readonly samples = new Map<string, Sample>();
  disable: Expression | undefined;
  /** Whether a match item calls something. */
  hasEffects = false;
  /** Whether each match of each attempt must be told. */
  countsMatches = false;
  private readonly numbers = new Map<string, number>();
  private ownClock: Clock | undefined;
  /** The innermost clock that is written around what is being bound. */
  private clockAround: Clock | undefined;
  private count = 0;

  /** `strong`: what a sequence is as a property, unless it says. */
  constructor(
    private readonly monitors: Monitors,
    private readonly code: CodeBuilder,
    private readonly strong: boolean,
    private readonly outerClock: () => Clock | undefined,
  ) {}

  /** The clock of what is being bound. */
  clock(): Clock {
    const { scope, location } = this.code;
    this.useClock(location);
    return this.ownClock ?? scope.fail(assertionErrors.noClock("this assertion"), location);
  }

  /** That of the whole, once it is bound. */
  get leadingClock(): Clock {
    return this.ownClock ?? this.clock();
  }

  /** `isWhole`: nothing but clocks and names stand around it. */
  property(written: Syntax.Temporal, outer: Scope, isWhole = false): Property {
    const { syntax, scope } = actualOf(written, outer);
    const property = this.translateProperty(syntax, scope, isWhole);
    return typeof property === "boolean" ? property : this.numbered(property, syntax, scope);
  }

  sequence(written: Syntax.Temporal, outer: Scope, isWhole = false): Sequence {
    const { syntax, scope } = actualOf(written, outer);
    return this.numbered(this.translateSequence(syntax, scope, isWhole), syntax, scope);
  }

  add(operation: Operation): number {
    return this.operations.push(operation) - 1;
  }

  /** A short key makes the terms that come of it quick to compare. */
  private numbered<Term extends { key: string }>(
    term: Term,
    { location }: Syntax.Node,
    scope: Scope,
  ): Term {
    if (++this.count > MOST_TERMS)
      scope.refuse({ what: `a property of more than ${MOST_TERMS} terms` }, location);
    return term.key.length > 6 ? { ...term, key: `#${this.count}` } : term;
  }

  private translateProperty(syntax: Syntax.Temporal, scope: Scope, isWhole: boolean): Property {
    const property = (part: Syntax.Temporal): Property => this.property(part, scope);
    switch (syntax.kind) {
      case "clocked":
        return this.clocked(syntax, scope, () => this.property(syntax.operand, scope, isWhole));
      case "abort": {
        const { operator, condition, operand, location } = syntax;
        if (operator === "disable")
          return this.disabled(syntax, scope, isWhole, () => property(operand));
        if (!operator.startsWith("sync_"))
          scope.refuse(
            { what: `'${operator}'`, instead: `use 'sync_${operator}' or 'disable iff'` },
            location,
          );
        // The operand may bring the clock.
        const inner = property(operand);
        return terms.abortOn(
          this.test(this.boolean(condition, scope)),
          inner,
          operator === "sync_accept_on",
        );
      }
      case "property-if": {
        const condition = this.test(this.boolean(syntax.condition, scope));
        return terms.choose(
          condition,
          property(syntax.whenTrue),
          syntax.otherwise ? property(syntax.otherwise) : true,
        );
      }
      case "property-case":
        return this.caseOf(syntax, scope);
      case "temporal-unary":
        if (syntax.operator !== "first_match") return this.unaryProperty(syntax, scope);
        break;
      case "temporal-binary": {
        const found = this.binaryProperty(syntax, scope);
        if (found !== undefined) return found;
        break;
      }
      default: {
        const expansion = this.expand(syntax, scope, "property");
        if (!expansion) break;
        const start = this.atStart(expansion);
        const body = this.property(expansion.declaration.body, expansion.scope, isWhole);
        return start ? terms.forEachMatch(start, body) : body;
      }
    }
    return this.matching(syntax, scope, this.strong);
  }

  private matching(syntax: Syntax.Temporal, scope: Scope, strong: boolean): Property {
    const sequence = this.sequence(syntax, scope);
    if (sequence.matchesEmpty)
      scope.fail(assertionErrors.emptyMatch("a property"), syntax.location);
    return terms.matching(sequence, strong);
  }

  private unaryProperty(
    { operator, count, operand, location }: Syntax.TemporalUnary,
    scope: Scope,
  ): Property {
    if (operator === "strong" || operator === "weak")
      return this.matching(operand, scope, operator === "strong");
    const inner = this.property(operand, scope);
    if (operator === "not") return not(inner);
    this.useClock(location);
    const isStrong = operator.startsWith("s_");
    const isNext = operator.endsWith("nexttime");
    const [low, high] = count ? this.bounds(count, scope) : isNext ? [1, 1] : [0, Infinity];
    if (isNext && low !== high)
      scope.fail(assertionErrors.badCount(`'${operator}' takes one number`), location);
    if (high === Infinity && (operator === "s_always" || operator === "eventually"))
      scope.fail(
        assertionErrors.badCount(`'${operator}' needs both bounds, as in [1:4]`),
        location,
      );
    const ticks = repeat(ANY, low + 1, high + 1);
    return operator.endsWith("eventually")
      ? not(terms.forEachMatch(ticks, not(inner), !isStrong))
      : terms.forEachMatch(ticks, inner, isStrong);
  }

  /** Undefined if it is a sequence. */
  private binaryProperty(syntax: Syntax.TemporalBinary, scope: Scope): Property | undefined {
    const { operator, left, right } = syntax;
    if (operator === "|->" || operator === "|=>" || operator === "#-#" || operator === "#=#") {
      const first = this.sequence(left, scope);
      const antecedent = operator[1] === "=" ? join("concat", first, ANY) : first;
      const consequent = this.property(right, scope);
      return operator[0] === "|"
        ? terms.forEachMatch(antecedent, consequent)
        : not(terms.forEachMatch(antecedent, not(consequent)));
    }
    if (!this.isProperty(syntax, scope)) return undefined;
    const [p, q] = [this.property(left, scope), this.property(right, scope)];
    const both = terms.combine("all", [p, q]);
    if (operator === "and") return both;
    if (operator === "or") return terms.combine("some", [p, q]);
    if (operator === "iff")
      return terms.combine("some", [both, terms.combine("all", [not(p), not(q)])]);
    if (operator === "implies") return terms.combine("some", [not(p, true), q]);
    return terms.until(p, operator.endsWith("_with") ? both : q, operator.startsWith("s_"));
  }

  /** Whether it is a property and no sequence. */
  private isProperty(written: Syntax.Temporal, outer: Scope): boolean {
    const { syntax, scope } = actualOf(written, outer);
    switch (syntax.kind) {
      case "abort":
      case "property-if":
      case "property-case":
        return true;
      case "clocked":
        return this.isProperty(syntax.operand, scope);
      case "temporal-unary":
        return syntax.operator !== "first_match";
      case "temporal-binary":
        if (syntax.operator === "and" || syntax.operator === "or")
          return this.isProperty(syntax.left, scope) || this.isProperty(syntax.right, scope);
        return !["throughout", "within", "intersect"].includes(syntax.operator);
      default:
        return declarationOf(syntax, scope)?.declaration.kind === "property";
    }
  }

  private caseOf({ selector, items }: Syntax.PropertyCase, scope: Scope): Property {
    const arms = items.map(({ labels, body, location }) => {
      const matches = labels.map((right) =>
        this.boolean({ kind: "binary", operator: "===", left: selector, right, location }, scope),
      );
      const any = matches.length > 0 && matches.reduce((a, b) => binary("||", a, b, BIT, location));
      return { condition: any && this.test(any), body: this.property(body, scope) };
    });
    const otherwise = arms.find(({ condition }) => condition === false)?.body ?? true;
    return arms.reduceRight(
      (rest, { condition, body }) =>
        condition === false ? rest : terms.choose(condition, body, rest),
      otherwise,
    );
  }

  private translateSequence(syntax: Syntax.Temporal, scope: Scope, isWhole: boolean): Sequence {
    const sequence = (part: Syntax.Temporal): Sequence => this.sequence(part, scope);
    const { location } = syntax;
    if (syntax.kind === "clocked")
      return this.clocked(syntax, scope, () => this.sequence(syntax.operand, scope, isWhole));
    if (syntax.kind === "abort" && syntax.operator === "disable" && isWhole)
      return this.disabled(syntax, scope, isWhole, () => sequence(syntax.operand));
    if (this.isProperty(syntax, scope)) return scope.fail(assertionErrors.notASequence(), location);
    switch (syntax.kind) {
      case "cycle-delay": {
        if (!syntax.left) this.useClock(location);
        const left = syntax.left ? sequence(syntax.left) : ANY;
        const [low, high] = this.bounds(syntax.count, scope);
        const right = sequence(syntax.right);
        if (high === 0) return join("fuse", left, right);
        const later = join(
          "concat",
          left,
          join("concat", repeat(ANY, Math.max(0, low - 1), high - 1), right),
        );
        return low > 0 ? later : join("or", join("fuse", left, right), later);
      }
      case "repetition": {
        const { operator, operand, count } = syntax;
        if (operator === "*") return repeat(sequence(operand), ...this.bounds(count, scope));
        const condition = this.boolean(operand, scope);
        // An X is no occurrence, so it is waited through.
        const isAbsent = unary("!", this.code.isTrue(condition), BIT, location);
        const waiting = repeat(this.holds(isAbsent), 0, Infinity);
        const gone = repeat(
          join("concat", waiting, this.holds(condition)),
          ...this.bounds(count, scope),
        );
        return operator === "->" ? gone : join("concat", gone, waiting);
      }
      case "temporal-unary":
        return terms.firstMatch(sequence(syntax.operand));
      case "temporal-binary": {
        const { operator, left, right } = syntax;
        if (operator === "throughout")
          return join(
            "intersect",
            repeat(this.holds(this.boolean(left, scope)), 0, Infinity),
            sequence(right),
          );
        if (operator !== "within")
          return join(operator as "and" | "or" | "intersect", sequence(left), sequence(right));
        return join(
          "intersect",
          join("concat", ANY_TICKS, join("concat", sequence(left), ANY_TICKS)),
          sequence(right),
        );
      }
      case "match-items": {
        const operand = sequence(syntax.operand);
        if (operand.matchesEmpty)
          scope.fail(assertionErrors.emptyMatch("what has match items"), location);
        return terms.withItems(
          operand,
          this.matchItems(syntax.items.map((item) => this.matchItem(item, scope))),
        );
      }
      default: {
        const expansion = this.expand(syntax, scope, "sequence");
        if (!expansion) return this.holds(this.boolean(syntax, scope));
        const start = this.atStart(expansion);
        const body = this.sequence(expansion.declaration.body, expansion.scope);
        if (body.matchesEmpty && (start || expansion.atEnd.length > 0))
          scope.fail(
            assertionErrors.emptyMatch("what initializes or gives back a local variable"),
            location,
          );
        const whole = start ? join("fuse", start, body) : body;
        return expansion.atEnd.length > 0
          ? terms.withItems(whole, this.matchItems(expansion.atEnd))
          : whole;
      }
    }
  }

  private expand(
    syntax: Syntax.Temporal,
    scope: Scope,
    kind: "sequence" | "property",
  ): Expansion | undefined {
    const found = declarationOf(syntax, scope);
    return found?.declaration.kind === kind
      ? expandInstance(found, syntax, scope, this.code, this.locals)
      : undefined;
  }

  /** One tick that gives local variables their first values. */
  private atStart({ atStart }: Expansion): Sequence | undefined {
    return atStart.length > 0 ? terms.withItems(ANY, this.matchItems(atStart)) : undefined;
  }

  private matchItem(item: Syntax.Statement, scope: Scope): Statement {
    const assignment = item.kind === "expression" ? item.value : item;
    if (assignment.kind !== "blocking" && assignment.kind !== "assignment") this.hasEffects = true;
    else if (!isLocal(assignment.target, scope, this.locals))
      scope.fail(assertionErrors.notALocal(), item.location);
    return bindStatement(item, scope);
  }

  private matchItems(items: readonly Statement[]): number {
    const body = this.monitors.sampled(this.code.block(...items), this.code.scope);
    return this.add(() => body);
  }

  private under<Term>(clock: Clock | undefined, bind: () => Term): Term {
    const { clockAround } = this;
    this.clockAround = clock;
    const term = bind();
    this.clockAround = clockAround;
    return term;
  }

  private clocked<Term>({ clock }: Syntax.Clocked, scope: Scope, bind: () => Term): Term {
    return this.under(bindClock(clock, scope, this.monitors), bind);
  }

  /** For whatever takes a tick. So of two clocks in a row, only the inner one counts. */
  private useClock(location: SourceLocation): void {
    const clock = this.clockAround ?? this.outerClock();
    if (clock && (this.ownClock ??= clock) !== clock)
      this.code.scope.refuse({ what: "an assertion with more than one clock" }, location);
  }

  private disabled<Term>(
    { condition, location }: Syntax.Abort,
    scope: Scope,
    isWhole: boolean,
    bind: () => Term,
  ): Term {
    if (!isWhole || this.disable) scope.fail(assertionErrors.nestedDisable(), location);
    const term = bind();
    this.disable = this.under(this.ownClock, () => bindCondition(condition, scope));
    this.monitors.requireStatic(this.disable, "'disable iff'", scope);
    return term;
  }

  private boolean(written: Syntax.Temporal, outer: Scope): Expression {
    const { syntax, scope } = actualOf(written, outer);
    if (!isExpression(syntax)) return scope.fail(assertionErrors.notABoolean(), syntax.location);
    this.useClock(syntax.location);
    return this.monitors.sampled(bindCondition(syntax, scope), this.code.scope);
  }

  private test(condition: Expression): number {
    return remember(this.numbers, keyOfCode(condition), () => this.add(condition));
  }

  private holds(condition: Expression): Sequence {
    return condition.kind === "constant" && knownTruth(condition)
      ? ANY
      : terms.test(this.test(condition));
  }

  private bounds({ low, high, location }: Syntax.Count, scope: Scope): [number, number] {
    const [min, max] = [low, high].map((bound) => {
      const actual = actualOf(bound, scope);
      return isUnbounded(actual.syntax, actual.scope) ? Infinity : constantInteger(bound, scope);
    });
    const fail = (reason: string): never => scope.fail(assertionErrors.badCount(reason), location);
    if (min === Infinity) fail("only its upper bound can be '$'");
    if (min < 0) fail(`${min} is negative`);
    if (max < min) fail(`${min} is above ${max}`);
    return [min, max];
  }
}
