// What a name in a scope can stand for.
import type { SignalId, Subroutine, SubroutineId } from "../../netlist/design.js";
import type { Constant } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import type { DataType, EnumType } from "../../types/data-type.js";
import type { Memo } from "./failure.js";
import type { Scope } from "./scope.js";

export interface ParameterValue {
  readonly constant: Constant;
  readonly type: DataType;
}

/** An expression with the scope in which its names are looked up. */
export interface Override {
  readonly value: Syntax.Expression;
  readonly scope: Scope;
}

/** Also a localparam, a specparam, or the value of a genvar in one pass of its loop. */
export interface ParameterSymbol extends Syntax.Name {
  readonly kind: "parameter";
  readonly scope: Scope;
  /** Absent for a genvar's value, which is in `memo` from the start. */
  readonly written?: {
    readonly declaration: Syntax.ParameterDeclaration;
    readonly declarator: Syntax.Declarator;
  };
  readonly local: boolean;
  override?: Override;
  defparam?: Override;
  readonly memo: Memo<ParameterValue>;
}

/** A typedef or a type parameter. */
export interface TypeSymbol extends Syntax.Name {
  readonly kind: "type";
  readonly scope: Scope;
  /** A forward typedef stands here until the full one is met. */
  written: Syntax.Typedef | Syntax.Declarator;
  restriction?: Syntax.TypeRestriction;
  readonly local: boolean;
  override?: Override;
  readonly memo: Memo<DataType>;
}

/** An enum as it is written in one scope. */
export interface EnumDeclaration {
  readonly syntax: Syntax.EnumType;
  readonly scope: Scope;
  /** That of its typedef. */
  readonly name?: string;
  /** The values that are known so far, since one may be given in terms of those before it. */
  readonly values: Map<string, ParameterValue>;
  readonly memo: Memo<EnumType>;
}

export interface EnumeratorSymbol extends Syntax.Name {
  readonly kind: "enumerator";
  readonly declaration: EnumDeclaration;
}

/** A class or the like, which does no harm until it is used. */
export interface UnsupportedSymbol extends Syntax.Name {
  readonly kind: "unsupported";
  readonly syntax: Syntax.Unsupported;
}

/** What a declaration says of a net or a variable. */
export interface DataDeclaration {
  readonly dataType: Syntax.DataType;
  readonly netType?: Syntax.NetKeyword;
  readonly charge?: number;
}

/** A port may be declared twice: once for its direction, and once for its type. */
export interface SignalSymbol extends Syntax.Name {
  readonly kind: "signal";
  readonly scope: Scope;
  port?: Syntax.PortDeclaration;
  data?: DataDeclaration;
  dimensions: readonly Syntax.Dimension[];
  readonly memo: Memo<SignalId>;
}

/** An instance, a block, a task or a function; or an array of instances or of generate blocks. */
export interface ScopeSymbol extends Syntax.Name {
  readonly kind: "scope";
  /** Neither is there until the generate construct or the array has been expanded. */
  scope?: Scope;
  elements?: Map<number, Scope>;
  /** Defparams whose path goes through it, held until then. */
  waiting?: Defparam[];
}

/** A name that is only taken: nothing can be read from it. */
export interface PlainSymbol extends Syntax.Name {
  readonly kind: "genvar" | "gate";
}

export type NameSymbol =
  | ParameterSymbol
  | TypeSymbol
  | EnumeratorSymbol
  | UnsupportedSymbol
  | SignalSymbol
  | ScopeSymbol
  | PlainSymbol;

export interface Defparam extends Override {
  readonly target: Syntax.Reference;
}

/** A task or a function of one instance. */
export interface Routine {
  readonly id: SubroutineId;
  readonly declaration: Syntax.TaskDeclaration | Syntax.FunctionDeclaration;
  readonly scope: Scope;
  readonly automatic: boolean;
  readonly ports: SignalSymbol[];
  result?: SignalSymbol;
  /** Whether code outside it names one of its variables. */
  isAccessed?: boolean;
  memo: Memo<Subroutine>;
}

/** A module instance as written, with its scope; or an array with all of them, lowest index first. */
export interface ModuleInstance {
  readonly syntax: Syntax.Instance;
  readonly scopes: Scope[];
  /** Whether the lowest index takes the most significant bits of a connection. */
  ascending: boolean;
}
