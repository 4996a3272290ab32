// What a name in a scope can stand for.
import type { SignalId, Subroutine, SubroutineId } from "../../netlist/design.js";
import type { Constant } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import type { DataType, EnumType, Range } from "../../types/data-type.js";
import type { Failure, Memo } from "./failure.js";
import type { Scope } from "./scope.js";

export interface ParameterValue {
  readonly constant: Constant;
  readonly type: DataType;
  /** It was given `$`. As a number it is the largest of its type. */
  readonly isUnbounded?: true;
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
  readonly isConst?: boolean;
}

/** A port may be declared twice: once for its direction, and once for its type. */
export interface SignalSymbol extends Syntax.Name {
  readonly kind: "signal";
  readonly scope: Scope;
  port?: Syntax.PortDeclaration;
  data?: DataDeclaration;
  dimensions: readonly Syntax.Dimension[];
  isAutomatic?: boolean;
  readonly memo: Memo<SignalId>;
}

/** One scope, or an array of instances from left to right, the last dimension running fastest. */
export interface Instances {
  readonly ranges: readonly Range[];
  readonly scopes: readonly Scope[];
  readonly modport?: string;
}

/** An instance, a block, a task, a function, an interface port or a modport; or an array of them. */
export interface ScopeSymbol extends Syntax.Name {
  readonly kind: "scope";
  /** None of these three is there until the generate construct, array or port has been expanded. */
  scope?: Scope;
  /** The passes of a generate loop. */
  elements?: Map<number, Scope>;
  array?: Instances;
  /** Expands it now, if that has not been done. */
  expand?: () => void;
  /** The modport through which the scopes are seen. */
  modport?: string;
  isPort?: boolean;
  /** Defparams whose path goes through it, held until then. */
  waiting?: Defparam[];
}

export interface LetSymbol extends Syntax.Name {
  readonly kind: "let";
  readonly declaration: Syntax.LetDeclaration;
  readonly scope: Scope;
}

/** An argument of a `let`, or a modport's name for an expression. */
export interface ExpressionSymbol extends Syntax.Name, Override {
  readonly kind: "expression";
}

/** A named sequence or property. */
export interface TemporalSymbol extends Syntax.Name {
  readonly kind: "temporal";
  readonly declaration: Syntax.TemporalDeclaration;
  readonly scope: Scope;
}

/** An argument of one, if it is more than an expression. */
export interface TemporalArgumentSymbol extends Syntax.Name {
  readonly kind: "temporal-argument";
  readonly value: Syntax.Temporal;
  readonly scope: Scope;
}

/** A clocking block with no items. */
export interface ClockingSymbol extends Syntax.Name {
  readonly kind: "clocking";
  readonly clock: Syntax.EventControl;
  readonly scope: Scope;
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
  | LetSymbol
  | ExpressionSymbol
  | TemporalSymbol
  | TemporalArgumentSymbol
  | ClockingSymbol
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
  /** The copies that are made for what is passed to its `ref` ports, by a key that tells those apart. */
  copies?: Map<string, SubroutineId>;
  isCalledAsItIs?: boolean;
  /** What it holds that is not supported. */
  readonly refusals: Failure[];
  /** The routines that call it, and undefined if other code does. */
  readonly callers: Set<Routine | undefined>;
}

export interface Definition<Kind = Syntax.Description> {
  readonly definition: Kind;
  /** The scope that declares it, if it is nested in another module. */
  readonly enclosing?: Scope;
}

/**
 * A module instance as written, with its scope; or an array with all of them. With one dimension the
 * lowest index comes first, and with several the leftmost.
 */
export interface ModuleInstance {
  readonly syntax: Syntax.Instance;
  readonly scopes: Scope[];
  ranges: readonly Range[];
  /** Whether the first of `scopes` takes the most significant bits of a connection. */
  ascending: boolean;
}
