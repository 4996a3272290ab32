// What a name in a scope can stand for.
import type { SignalId, Subroutine, SubroutineId } from "../../netlist/design.js";
import type { Constant } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import type { SingularType } from "../../types/data-type.js";
import type { Memo } from "./failure.js";
import type { Scope } from "./scope.js";

export interface ParameterValue {
  readonly constant: Constant;
  readonly type: SingularType;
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
    readonly value: Syntax.Expression;
  };
  readonly local: boolean;
  override?: Override;
  defparam?: Override;
  readonly memo: Memo<ParameterValue>;
}

/** What a declaration says of a net or a variable. */
export interface DataDeclaration extends Syntax.Vector {
  readonly type?: Syntax.NetKeyword | Syntax.VariableDeclaration["type"];
  readonly charge?: number;
}

/** A port may be declared twice: once for its direction, and once for its type. */
export interface SignalSymbol extends Syntax.Name {
  readonly kind: "signal";
  readonly scope: Scope;
  port?: Syntax.PortDeclaration;
  data?: DataDeclaration;
  dimensions: readonly Syntax.Range[];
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

export type NameSymbol = ParameterSymbol | SignalSymbol | ScopeSymbol | PlainSymbol;

export interface Defparam extends Override {
  readonly target: Syntax.Reference;
}

/** A task or a function of one instance. */
export interface Routine {
  readonly id: SubroutineId;
  readonly declaration: Syntax.TaskDeclaration | Syntax.FunctionDeclaration;
  readonly scope: Scope;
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
