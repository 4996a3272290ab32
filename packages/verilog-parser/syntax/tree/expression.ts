// Expressions as written (IEEE 1800-2017 A.8). Parentheses and attributes leave no trace.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Logic } from "../../values/logic.js";
import type { BinaryOperator, UnaryOperator } from "../../values/operators.js";
import type { ClockArgument } from "./assertion.js";
import type { DataType } from "./data-type.js";

export interface Node {
  readonly location: SourceLocation;
}

/** A name where it is declared. An escaped name has no backslash or space. */
export interface Name extends Node {
  readonly name: string;
}

export interface NumberLiteral extends Node {
  readonly kind: "number";
  /** An unsized number has 32 bits, or more if its digits (and a plain decimal's sign) need them. */
  readonly value: Logic;
  readonly signed: boolean;
  /** An unsized, unsigned number whose top bit is X or Z fills any width with that bit (3.5.1). */
  readonly sized: boolean;
}

export interface RealLiteral extends Node {
  readonly kind: "real";
  readonly value: number;
}

/** `'0`, `'1`, `'x` or `'z`. */
export interface FillLiteral extends Node {
  readonly kind: "fill";
  readonly bit: "0" | "1" | "x" | "z";
}

/** `2.5ns`, or `1step`. */
export interface TimeLiteral extends Node {
  readonly kind: "time";
  readonly value: number;
  /** As a power of ten of a second. */
  readonly unit: number | "step";
}

/** `$`: the last index of a queue, or no bound. */
export interface Unbounded extends Node {
  readonly kind: "unbounded";
}

export interface Null extends Node {
  readonly kind: "null";
}

export interface StringLiteral extends Node {
  readonly kind: "string";
  /** One character, 0 to 255, for each byte; escapes are resolved. */
  readonly value: string;
}

export type Select =
  | { readonly kind: "index"; readonly index: Expression }
  | { readonly kind: "range"; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: "indexed";
      readonly base: Expression;
      readonly direction: "+:" | "-:";
      readonly width: Expression;
    };

/** One step of a name, with every bracket after it. The grammar takes any selects in any order. */
export interface PathStep extends Name {
  readonly selects: readonly Select[];
}

/**
 * `a`, `mem[i][7:0]`, `top.tile[2].q[3]` or `pkg::config.ways`. Only elaboration can tell which steps
 * are scopes and which are members, and whether the whole is a value, a type or a call without `()`.
 */
export interface Reference extends Node {
  readonly kind: "reference";
  /** What stands before `::`, which may be `$unit`. */
  readonly package?: Name;
  /** Never empty. The first step may be `$root`. */
  readonly path: readonly PathStep[];
  /** Set by elaboration on the `a[k]` that `a[k]++` reads, which need not exist yet. */
  readonly isUpdated?: true;
}

/** Selects and members after something that is no name, as in `f(x)[2].tag` or `{a, b}[3:0]`. */
export interface Access extends Node {
  readonly kind: "access";
  readonly operand: Expression;
  readonly selects: readonly Select[];
  readonly path: readonly PathStep[];
}

export interface Unary extends Node {
  readonly kind: "unary";
  /** `^~` appears as `~^`. */
  readonly operator: UnaryOperator | "+";
  readonly operand: Expression;
}

/** Located at its operator. A long chain such as `a ^ b ^ c ...` is deep on the left. */
export interface Binary extends Node {
  readonly kind: "binary";
  /** `<<<` appears as `<<`, and `^~` as `~^`. */
  readonly operator: BinaryOperator | "==?" | "!=?" | "->" | "<->";
  readonly left: Expression;
  readonly right: Expression;
}

/** Located at its `?`. A long chain of them is deep in `whenFalse`. */
export interface Conditional extends Node {
  readonly kind: "conditional";
  readonly condition: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Concatenation extends Node {
  readonly kind: "concat";
  /** Empty for `{}`, the empty queue. */
  readonly parts: readonly Expression[];
}

export interface Replication extends Node {
  readonly kind: "replicate";
  readonly count: Expression;
  readonly parts: readonly Expression[];
}

/** A port connection, a parameter value, or an argument of a call. */
export interface Argument extends Node {
  /** The `p` of `.p(a)`; `*` for the `.*` of an instance. */
  readonly name?: string;
  readonly value?: Expression;
  /** Written as `.p` alone. `value` is then a reference to `p`. */
  readonly implicit?: boolean;
}

/** Of a task, a function, a `let` or a method. A method's name is the callee's last step. */
export interface Call extends Node {
  readonly callee: Reference | Access;
  readonly args: readonly Argument[];
  /** The expression in an array method's `with (...)`. */
  readonly with?: Expression;
}

export interface FunctionCall extends Call {
  readonly kind: "call";
}

export interface SystemCall extends Node {
  /** With its `$`. */
  readonly name: string;
  /** Undefined stands for an empty argument. `$f` and `$f()` both have none. */
  readonly args: readonly (Expression | undefined)[];
}

export interface SystemFunctionCall extends SystemCall {
  readonly kind: "system";
}

export interface MinTypMax extends Node {
  readonly kind: "mintypmax";
  readonly min: Expression;
  readonly typ: Expression;
  readonly max: Expression;
}

/** `[low:high]`, which occurs only in the set of an `inside` and as a label of `case inside`. */
export interface ValueRange extends Node {
  readonly kind: "value-range";
  readonly low: Expression;
  readonly high: Expression;
}

/** Located at its keyword. */
export interface Inside extends Node {
  readonly kind: "inside";
  readonly operand: Expression;
  readonly set: readonly Expression[];
}

/** `to'(operand)`, where an expression is a type or a size. */
export interface Cast extends Node {
  readonly kind: "cast";
  readonly to: Expression | "signed" | "unsigned" | "const";
  readonly operand: Expression;
}

export interface PatternItem extends Node {
  /** A member's name, an index or a type. In one pattern, all items have keys or none has. */
  readonly key?: Expression | "default";
  readonly value: Expression;
}

/** An assignment pattern: `'{a, b}`, `'{3{a}}`, `'{tag: 1, default: 0}` or `pair_t'{a, b}`. */
export interface Pattern extends Node {
  readonly kind: "pattern";
  readonly type?: Expression;
  readonly count?: Expression;
  readonly items: readonly PatternItem[];
}

/** `{<< 8 {a, b with [0 +: n]}}` */
export interface Stream extends Node {
  readonly kind: "stream";
  readonly direction: "<<" | ">>";
  /** A size or a type. */
  readonly slice?: Expression;
  readonly parts: readonly { readonly value: Expression; readonly with?: Select }[];
}

/** `a = b`, `a += b` or `a++`. An increment has the operator `+` and the value `1`. */
export interface AssignmentExpression extends Assignment {
  readonly kind: "assignment";
  readonly operator?: BinaryOperator;
  /** Gives the value from before, as `a++` does. */
  readonly postfix?: boolean;
}

/** A type where an expression could stand too, if it is more than a name: `$bits(logic [3:0])`. */
export interface TypeExpression extends Node {
  readonly kind: "type";
  readonly type: DataType;
}

/** `new[size]` or `new[size](from)`, for a dynamic array. */
export interface NewArray extends Node {
  readonly kind: "new";
  readonly size: Expression;
  readonly from?: Expression;
}

/**
 * An expression, a statement, an item or a type that tsim reads past, and refuses if the design
 * comes to use it.
 */
export interface Unsupported extends Node {
  readonly kind: "unsupported";
  /** As in "a covergroup". */
  readonly what: string;
  /** What to use in its place. */
  readonly instead?: string;
  /** For a declaration that does nothing by itself, such as a class: the name that it takes. */
  readonly declares?: Name;
}

export type Expression =
  | FillLiteral
  | TimeLiteral
  | Unbounded
  | Null
  | Access
  | ValueRange
  | Inside
  | Cast
  | Pattern
  | Stream
  | AssignmentExpression
  | TypeExpression
  | NewArray
  | ClockArgument
  | Unsupported
  | NumberLiteral
  | RealLiteral
  | StringLiteral
  | Reference
  | Unary
  | Binary
  | Conditional
  | Concatenation
  | Replication
  | FunctionCall
  | SystemFunctionCall
  | MinTypMax;

/** `[left:right]` in a declaration. */
export interface Range extends Node {
  readonly kind: "range";
  readonly left: Expression;
  readonly right: Expression;
}

/** The target is a reference, or a concatenation, a pattern or a stream whose parts elaboration must check. */
export interface Assignment extends Node {
  readonly target: Expression;
  readonly value: Expression;
}
