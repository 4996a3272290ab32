// Declarations as written (IEEE 1800-2017 A.2).
import type { DriveStrength } from "../../netlist/structure.js";
import type { DataType, Declarator, Dimension } from "./data-type.js";
import type { Expression, Name, Node, Unsupported } from "./expression.js";
import type { Statement } from "./statement.js";

export type NetKeyword =
  | "wire"
  | "tri"
  | "wand"
  | "triand"
  | "wor"
  | "trior"
  | "tri0"
  | "tri1"
  | "trireg"
  | "supply0"
  | "supply1"
  | "uwire";

export type Lifetime = "static" | "automatic";

export interface NetDeclaration extends Node {
  readonly kind: "net";
  readonly netType: NetKeyword;
  readonly dataType: DataType;
  readonly strength?: DriveStrength;
  /** A trireg's charge strength level: small 1, medium 2, large 4. */
  readonly charge?: number;
  /** None to three. */
  readonly delays: readonly Expression[];
  readonly declarators: readonly Declarator[];
}

/** `bus_if bus;` parses as one too, though it declares an interface port. */
export interface VariableDeclaration extends Node {
  readonly kind: "variable";
  /** Implicit only after `var`. */
  readonly dataType: DataType;
  readonly isConst?: boolean;
  readonly lifetime?: Lifetime;
  readonly declarators: readonly Declarator[];
}

/**
 * Of a module, a primitive, a task or a function: elaboration checks which types each allows. A
 * declarator's value is an initial value or a default. An interface port has a named type, such as
 * `bus_if` or `bus_if.manager`, in which a generic interface is called `interface`.
 */
export interface PortDeclaration extends Node {
  readonly kind: "port";
  /** Taken from the port before, if `hasNoDirection`; a first port gets its default. */
  readonly direction: "input" | "output" | "inout" | "ref";
  readonly hasNoDirection?: boolean;
  /** `const ref` */
  readonly isConst?: boolean;
  readonly netType?: NetKeyword;
  /** Has the keyword `var`. */
  readonly isVar?: boolean;
  readonly dataType: DataType;
  readonly declarators: readonly Declarator[];
}

export interface ParameterDeclaration extends Node {
  readonly kind: "parameter";
  /** A PATHPULSE$ specparam has only its first value, the reject limit. */
  readonly keyword: "parameter" | "localparam" | "specparam";
  readonly dataType: DataType;
  /** Only in a header may one lack its value. */
  readonly assignments: readonly Declarator[];
}

/** What a forward typedef or a type parameter may demand of its type. */
export type TypeRestriction = "enum" | "struct" | "union" | "class";

/** `parameter type T = int`. A value is a reference or a type expression. */
export interface TypeParameterDeclaration extends Node {
  readonly kind: "type-parameter";
  readonly keyword: "parameter" | "localparam";
  readonly restriction?: TypeRestriction;
  readonly assignments: readonly Declarator[];
}

/** Located at its name. */
export interface Typedef extends Name {
  readonly kind: "typedef";
  /** Absent from a forward typedef. */
  readonly dataType?: DataType;
  readonly restriction?: TypeRestriction;
  readonly dimensions: readonly Dimension[];
}

/** `pkg::name`. Either may be `*`, the package only in an export. */
export interface PackageItem extends Name {
  readonly package: Name;
}

export interface PackageImport extends Node {
  readonly kind: "import" | "export";
  readonly items: readonly PackageItem[];
}

/** Of a `let`, a sequence or a property. Its value is its default. */
export interface Formal extends Declarator {
  /** Absent if it is untyped. */
  readonly dataType?: DataType;
}

/** Located at its name. */
export interface LetDeclaration extends Name {
  readonly kind: "let";
  readonly formals: readonly Formal[];
  readonly value: Expression;
}

export interface GenvarDeclaration extends Node {
  readonly kind: "genvar";
  readonly names: readonly Name[];
}

export type BlockDeclaration =
  | VariableDeclaration
  | ParameterDeclaration
  | TypeParameterDeclaration
  | Typedef
  | PackageImport
  | LetDeclaration
  | Unsupported;

/** Located at its name. */
interface Subroutine extends Name {
  /** The `bus` of `task bus.send`, which a module exports through that interface port. */
  readonly port?: Name;
  readonly lifetime?: Lifetime;
  /** In source order, the ports of a header first. */
  readonly declarations: readonly (PortDeclaration | BlockDeclaration)[];
  /** Several statements, or none, stand in a block with no name. */
  readonly body: Statement;
}

export interface TaskDeclaration extends Subroutine {
  readonly kind: "task";
}

export interface FunctionDeclaration extends Subroutine {
  readonly kind: "function";
  /** Of the result. */
  readonly dataType: DataType;
}
