// Hidden variables that hold a value for a moment, so that the calls in it run only once. In a task or
// a function they are automatic, and so each call has its own.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression, Position, Target, ValueType } from "../../netlist/expression.js";
import { blockingAssignment, compound, hasCalls, read, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { fixedPosition, makeSignal } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { DataType } from "../../types/data-type.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { typeOfValue } from "./data-types.js";
import type { Selection } from "./selection.js";

export interface Temporary {
  readonly signal: SignalId;
  readonly target: Target;
  readonly value: Expression;
}

/** A hidden variable, as a target and as a value. An array is one word. */
export function temporary(
  type: ValueType | DataType,
  scope: Scope,
  location: SourceLocation,
): Temporary {
  const { design } = scope;
  const name = `$hidden${design.signals.length}`;
  const details = { name, scope: scope.id, automaticIn: scope.frame?.id, hidden: true, location };
  const dataType = "real" in type ? typeOfValue(type, scope) : type;
  const made = makeSignal(dataType, undefined, details, true);
  const signal = design.addSignal(made);
  return {
    signal,
    target: [{ signal, indices: [], offset: fixedPosition(0), width: made.width }],
    value: read(signal, made, [], location),
  };
}

/** Gathers what must run before an expression or a statement. */
export class Prelude {
  readonly statements: Statement[] = [];
  /** What must run after it. */
  readonly afterwards: Statement[] = [];
  private readonly temporaries: SignalId[] = [];
  private names: Scope | undefined;

  constructor(private readonly outer: Scope) {}

  /** Where the references that `named` gives can be bound, beside all other names. */
  get scope(): Scope {
    return this.names ?? this.outer;
  }

  temporary(type: ValueType | DataType, location: SourceLocation): Temporary {
    const made = temporary(type, this.outer, location);
    this.temporaries.push(made.signal);
    return made;
  }

  /** Evaluates the value now. */
  hold(value: Expression, type: ValueType | DataType = value): Temporary {
    const held = this.temporary(type, value.location);
    this.statements.push(blockingAssignment(held.target, value));
    return held;
  }

  /** The value in a form that can be used several times. */
  once(value: Expression): Expression {
    return hasCalls(value) ? this.hold(value).value : value;
  }

  /** The same for the indices of a selection. */
  placeOnce(selection: Selection): Selection {
    const once = (at: Position): Position =>
      at.value ? { ...at, value: this.once(at.value) } : at;
    const { indices, parts, slice, dimensionsLeft } = selection;
    return {
      ...selection,
      indices: indices.map(once),
      parts: parts.map((part) => ({ ...part, offset: once(part.offset) })),
      slice: slice && dimensionsLeft > 0 ? once(slice) : slice,
    };
  }

  /** A reference to a temporary, for a construct that is bound as other syntax. */
  named({ signal, value: { location } }: Temporary): Syntax.Reference {
    const { name } = this.outer.design.signals[signal];
    const scope = (this.names ??= this.outer.nested("block", { name, location }));
    scope.isUnnamed = true;
    const symbol: SignalSymbol = {
      kind: "signal",
      name,
      location,
      scope,
      dimensions: [],
      memo: new Memo(),
    };
    symbol.memo.value = signal;
    scope.declare(symbol);
    return { kind: "reference", path: [{ name, location, selects: [] }], location };
  }

  giving(value: Expression): Expression {
    const result = this.afterwards.length > 0 ? this.once(value) : value;
    return compound([...this.statements, ...this.afterwards], result, this.temporaries);
  }

  before(statement: Statement): Statement {
    if (this.statements.length + this.afterwards.length === 0) return statement;
    const { location } = statement;
    const hidden = (statements: Statement[]): Statement[] =>
      statements.length > 0 ? [{ ...sequence(statements, location), hidden: true }] : [];
    return sequence([...hidden(this.statements), statement, ...hidden(this.afterwards)], location);
  }
}
