// Assertions, sequences and properties as written (IEEE 1800-2017 clause 16, A.2.10).
import type { DataType, Dimension } from "./data-type.js";
import type { VariableDeclaration } from "./declaration.js";
import type { Expression, Name, Node, Reference } from "./expression.js";
import type { CaseItem, EventControl, Statement } from "./statement.js";

/** `[n]`, `[low:high]` or `[low:$]`. `[*]` and `[+]` are spelled out. */
export interface Count extends Node {
  readonly low: Expression;
  readonly high: Expression;
}

/** `left ##1 right`, or `##[1:3] right`. */
export interface CycleDelay extends Node {
  readonly kind: "cycle-delay";
  readonly left?: Temporal;
  readonly count: Count;
  readonly right: Temporal;
}

export interface Repetition extends Node {
  readonly kind: "repetition";
  readonly operator: "*" | "=" | "->";
  readonly operand: Temporal;
  readonly count: Count;
}

/** Located at its operator. */
export interface TemporalBinary extends Node {
  readonly kind: "temporal-binary";
  readonly operator:
    | "throughout"
    | "within"
    | "intersect"
    | "and"
    | "or"
    | "iff"
    | "implies"
    | `${"s_" | ""}until${"_with" | ""}`
    | "|->"
    | "|=>"
    | "#-#"
    | "#=#";
  readonly left: Temporal;
  readonly right: Temporal;
}

export interface TemporalUnary extends Node {
  readonly kind: "temporal-unary";
  readonly operator:
    | "first_match"
    | "strong"
    | "weak"
    | "not"
    | `${"s_" | ""}${"nexttime" | "always" | "eventually"}`;
  readonly count?: Count;
  readonly operand: Temporal;
}

/** `disable iff (condition) operand`, `accept_on (condition) operand` and the like. */
export interface Abort extends Node {
  readonly kind: "abort";
  readonly operator: "disable" | `${"sync_" | ""}${"accept" | "reject"}_on`;
  readonly condition: Expression;
  readonly operand: Temporal;
}

export interface Clocked extends Node {
  readonly kind: "clocked";
  readonly clock: EventControl;
  readonly operand: Temporal;
}

/** `(operand, x = a, $display(x))` */
export interface MatchItems extends Node {
  readonly kind: "match-items";
  readonly operand: Temporal;
  readonly items: readonly Statement[];
}

export interface PropertyIf extends Node {
  readonly kind: "property-if";
  readonly condition: Expression;
  readonly whenTrue: Temporal;
  readonly otherwise?: Temporal;
}

export interface PropertyCase extends Node {
  readonly kind: "property-case";
  readonly selector: Expression;
  readonly items: readonly CaseItem<Temporal>[];
}

export interface Actual extends Node {
  readonly name?: string;
  readonly value?: Temporal;
}

/** Of a sequence or a property. If all its arguments are expressions, it is parsed as a call. */
export interface TemporalInstance extends Node {
  readonly kind: "temporal-instance";
  readonly callee: Reference;
  readonly args: readonly Actual[];
}

/** A clock as an argument: `$past(a, 1, , @(posedge clock))` or `holds(posedge clock, a)`. */
export interface ClockArgument extends Node {
  readonly kind: "clock-argument";
  readonly clock: EventControl;
}

/** A sequence or a property. Only elaboration can tell which, since a name may be either. */
export type Temporal =
  | Expression
  | CycleDelay
  | Repetition
  | TemporalBinary
  | TemporalUnary
  | Abort
  | Clocked
  | MatchItems
  | PropertyIf
  | PropertyCase
  | TemporalInstance;

export interface TemporalFormal extends Name {
  /** Present for a `local` one. */
  readonly direction?: "input" | "output" | "inout";
  /** Absent if it is untyped, a sequence or a property. */
  readonly dataType?: DataType;
  readonly dimensions: readonly Dimension[];
  readonly value?: Temporal;
}

/** Located at its name. */
export interface TemporalDeclaration extends Name {
  readonly kind: "sequence" | "property";
  readonly formals: readonly TemporalFormal[];
  readonly variables: readonly VariableDeclaration[];
  readonly body: Temporal;
}

/** A labelled one stands alone in a block of that name. */
interface AssertionBase extends Node {
  readonly label?: string;
  readonly pass?: Statement;
  readonly fail?: Statement;
}

export interface ImmediateAssertion extends AssertionBase {
  readonly kind: "immediate-assertion";
  readonly verb: "assert" | "assume" | "cover";
  readonly deferred?: "observed" | "final";
  readonly condition: Expression;
}

export interface ConcurrentAssertion extends AssertionBase {
  readonly kind: "concurrent-assertion";
  readonly verb: "assert" | "assume" | "cover" | "cover-sequence" | "restrict" | "expect";
  readonly property: Temporal;
}

export type Assertion = ImmediateAssertion | ConcurrentAssertion;

/** A concurrent assertion outside any procedure. `body` is it, or the block that its label makes. */
export interface AssertionItem extends Node {
  readonly kind: "assertion";
  readonly body: Statement;
}

/** A clocking block with no items, which may be `default` or `global`; or `default clocking name;`. */
export interface DefaultClocking extends Node {
  readonly kind: "default-clocking" | "global-clocking" | "clocking";
  readonly name?: Name;
  readonly clock?: EventControl;
}

export interface DefaultDisable extends Node {
  readonly kind: "default-disable";
  readonly condition: Expression;
}

export type AssertionDeclaration = TemporalDeclaration | DefaultClocking | DefaultDisable;
