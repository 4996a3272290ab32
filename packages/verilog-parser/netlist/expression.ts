// Expressions of the netlist. Every width and sign is settled, and every extension, truncation and
// conversion is a node of its own, so nothing that reads these applies Verilog's sizing rules.
import type { SourceLocation } from "../diagnostics/location.js";
import type { DynamicCall } from "../dynamic/site.js";
import type { DataType } from "../types/data-type.js";
import type { Logic } from "../values/logic.js";
import type { BinaryOperator, UnaryOperator } from "../values/operators.js";
import type { ScopeId, SignalId, SubroutineId } from "./design.js";
import type { Statement } from "./statement.js";

export interface ValueType {
  /** At least 1; 64 for a real. */
  readonly width: number;
  /** How a consumer reads the bits. An operator takes its signedness from its operands. */
  readonly signed: boolean;
  readonly real: boolean;
}

interface Node extends ValueType {
  readonly location: SourceLocation;
}

/**
 * A zero-based position: `scale * value + bias` in exact arithmetic, or just `bias` when it is a
 * known constant. Reading at an unknown or out-of-range position gives X (0.0 from an array of
 * reals), and writing there does nothing.
 */
export interface Position {
  /** Never real. */
  readonly value?: Expression;
  /** Never 0. */
  readonly scale: number;
  readonly bias: number;
}

export interface Constant extends Node {
  readonly kind: "constant";
  /** For a real, its IEEE 754 bits. */
  readonly value: Logic;
  /** Written as a string literal (or a parameter set to one), so $display takes it as a format. */
  readonly isString?: boolean;
}

/** A constant that differs among the instances of a body, as an id parameter does. */
export interface PerInstance extends Node {
  readonly kind: "per-instance";
  /** By `BodyInstance.ordinal`. */
  readonly values: readonly Logic[];
  readonly sharers: Sharers;
}

/** The instances that share a body while it is elaborated. */
export interface Sharers {
  /** The body is elaborated for the first, whose ordinal is 0. */
  readonly ordinals: readonly number[];
  /** Leaves only those for which `outcome` gives what it does for the first. */
  agreeOn(outcome: (ordinal: number) => unknown): void;
}

/** A whole signal, or one word of an array. */
export interface Read extends Node {
  readonly kind: "read";
  readonly signal: SignalId;
  /** One for each array dimension; position 0 is the dimension's lowest index. */
  readonly indices: readonly Position[];
}

/** `width` bits of the operand, from `offset` (0 is its least significant bit) upwards. */
export interface Select extends Node {
  readonly kind: "select";
  readonly operand: Expression;
  readonly offset: Position;
}

/** Truncates or extends to `width`. Sign extension repeats the top bit, be it X or Z. */
export interface Resize extends Node {
  readonly kind: "resize";
  readonly operand: Expression;
  readonly extend: "zero" | "sign";
}

export interface Concatenation extends Node {
  readonly kind: "concat";
  /** Most significant first. Never empty. */
  readonly parts: readonly Expression[];
  /** The replication count, at least 1. */
  readonly count: number;
}

/** `-`, `~` and `known` keep the operand's type, the others give one bit. Only `-` takes a real. */
export interface Unary extends Node {
  readonly kind: "unary";
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/**
 * Both operands have one type, which is also the result's unless it is a comparison. Exceptions:
 * the right operand of a shift or an integer `**`, and both of `&&` and `||`, have any integer type.
 * A real that is tested for truth, here or anywhere, has been turned into `value != 0.0`.
 */
export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

/** An integer to a real (X and Z bits count as 0), or a real to an integer, rounding half away. */
export interface Conversion extends Node {
  readonly kind: "convert";
  readonly operand: Expression;
}

export interface FunctionCall extends Node {
  readonly kind: "call";
  readonly subroutine: SubroutineId;
  /** Each has the type of its port. */
  readonly args: readonly Expression[];
}

/** Never $signed, $unsigned or $bits: elaboration resolves those. */
export interface SystemFunctionCall extends Node, SystemCall {
  readonly kind: "system";
}

/**
 * Runs a statement and then gives a value, as `(a += 1)` does. The statement never waits, and no jump
 * or `disable` leaves it.
 */
export interface Compound extends Node {
  readonly kind: "compound";
  readonly body: Statement;
  readonly value: Expression;
  /** Hidden variables that it writes before it reads them, and that nothing outside it uses. */
  readonly temporaries: readonly SignalId[];
}

export type Expression =
  | Compound
  | Constant
  | PerInstance
  | Read
  | Select
  | Resize
  | Concatenation
  | Unary
  | Binary
  | Conditional
  | Conversion
  | FunctionCall
  | SystemFunctionCall;

/** A call of a system task or function, already checked against its signature. */
export interface SystemCall {
  /** With its `$`. */
  readonly name: string;
  readonly args: readonly SystemArgument[];
  /** Present if it is one of the operations in `dynamic`, or gives a string. */
  readonly dynamic?: DynamicCall;
  /** The innermost scope around the call: what %m prints, and whose time unit applies. */
  readonly scope: ScopeId;
  readonly location: SourceLocation;
}

export type SystemArgument =
  /** Self-determined, except that the math functions get reals. It has a type if its bits do not say enough. */
  | { readonly kind: "value"; readonly value: Expression; readonly dataType?: DataType }
  /** A variable that the call may write, such as a seed or a result of $fscanf. */
  | {
      readonly kind: "output";
      readonly value: Expression;
      readonly target: Target;
      readonly dataType?: DataType;
    }
  /** A whole array, a named event, or any signal named to $dumpvars. */
  | { readonly kind: "signal"; readonly signal: SignalId }
  | { readonly kind: "scope"; readonly scope: ScopeId }
  | { readonly kind: "empty" };

/** `width` bits of a word. Those that lie outside it are not written. */
export interface Bits {
  readonly offset: Position;
  readonly width: number;
  /**
   * The member or element of the word that is selected from, if `offset` may lead out of it. `offset`
   * then counts from its lowest bit, and bits that lie outside it are not written. It lies either
   * wholly inside or wholly outside whatever it is selected from itself.
   */
  readonly within?: Bits;
}

/** Bits of a signal or of an array word. */
export interface TargetPart extends Bits {
  readonly signal: SignalId;
  readonly indices: readonly Position[];
}

/** The left side of an assignment, most significant part first. The value has its total width. */
export type Target = readonly TargetPart[];
