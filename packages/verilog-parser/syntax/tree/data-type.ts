// Data types as written (IEEE 1800-2017 A.2.2).
import type { Expression, Name, Node, Range, Reference, Unsupported } from "./expression.js";

/** `[8]`. If the size names a type, as in `[key_t]`, it is the index of an associative array. */
export interface Size extends Node {
  readonly kind: "size";
  readonly size: Expression;
}

/** `[]`, `[*]`, `[$]` or `[$:bound]`. */
export interface OpenDimension extends Node {
  readonly kind: "dynamic" | "wildcard" | "queue";
  readonly bound?: Expression;
}

/** The grammar takes any of these anywhere. Elaboration checks that a packed one is a range. */
export type Dimension = Range | Size | OpenDimension;

interface Packable {
  /** Outermost first. */
  readonly packed: readonly Dimension[];
}

interface Signable extends Packable {
  /** Absent unless `signed` or `unsigned` is written. */
  readonly signed?: boolean;
}

/** No type but for a sign and ranges, if even those: what follows `wire` in `wire [3:0] a`. */
export interface ImplicitType extends Signable {
  readonly kind: "implicit";
}

export type TypeKeyword =
  | "logic"
  | "reg"
  | "bit"
  | "byte"
  | "shortint"
  | "int"
  | "longint"
  | "integer"
  | "time"
  | "real"
  | "realtime"
  | "shortreal"
  | "string"
  | "event"
  | "chandle"
  | "void";

export interface KeywordType extends Signable, Node {
  readonly kind: "keyword";
  readonly keyword: TypeKeyword;
}

/** `word_t`, `pkg::word_t [3:0]` or `bus.word_t`. The name's last step has no selects. */
export interface NamedType extends Packable, Node {
  readonly kind: "named";
  readonly name: Reference;
}

/** `A`, `A = 1`, or `A[3]` and `A[1:3]`, which stand for several names. */
export interface Enumerator extends Name {
  readonly range?: Range | Size;
  readonly value?: Expression;
}

export interface EnumType extends Packable, Node {
  readonly kind: "enum";
  readonly base?: DataType;
  readonly members: readonly Enumerator[];
}

/** One name of a declaration. */
export interface Declarator extends Name {
  readonly dimensions: readonly Dimension[];
  readonly value?: Expression;
}

export interface MemberDeclaration extends Node {
  readonly dataType: DataType;
  readonly declarators: readonly Declarator[];
}

export interface StructType extends Signable, Node {
  readonly kind: "struct" | "union";
  /** Has the keyword `packed`. */
  readonly isPacked: boolean;
  /** `union soft`, which is packed though its members differ in width. */
  readonly isSoft?: boolean;
  readonly members: readonly MemberDeclaration[];
}

/** `type(operand)` */
export interface TypeOf extends Node {
  readonly kind: "type-of";
  readonly operand: Expression;
}

export type DataType =
  ImplicitType | KeywordType | NamedType | EnumType | StructType | TypeOf | Unsupported;
