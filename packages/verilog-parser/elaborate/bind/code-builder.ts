// Short ways to write the statements that check an assertion, which no source spells out.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { NetType, SignalId } from "../../netlist/design.js";
import type { Expression, Position, SystemArgument, ValueType } from "../../netlist/expression.js";
import { binary, constant, read, unary } from "../../netlist/nodes.js";
import type { Assignment, Statement } from "../../netlist/statement.js";
import { BIT, fixedPosition, makeSignal, vectorType } from "../../netlist/types.js";
import type { DataType } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { typeOfValue } from "./data-types.js";

/** A signal that is passed whole, or a value. */
export type CallArgument = SignalId | Expression;

export class CodeBuilder {
  constructor(
    readonly scope: Scope,
    readonly location: SourceLocation,
  ) {}

  /** A hidden variable. One that has the type `bits` starts at 0. */
  variable(type: DataType, netType?: NetType): SignalId {
    const { scope, location } = this;
    const name = `$hidden${scope.design.signals.length}`;
    return scope.design.addSignal(
      makeSignal(type, netType, { name, scope: scope.id, hidden: true, location }),
    );
  }

  /** One that can hold the value, or an array of that many. */
  variableLike(value: ValueType, size?: number): SignalId {
    const type = typeOfValue(value, this.scope);
    return this.variable(size ? this.arrayOf(type, size) : type);
  }

  bits(width: number): DataType {
    return this.scope.design.types.vector(width, false, true);
  }

  arrayOf(element: DataType, size: number): DataType {
    return this.scope.design.types.unpackedArray(element, { left: 0, right: size - 1 });
  }

  number(value: number | bigint, width = 32): Expression {
    return constant(new Logic(width, BigInt(value)), vectorType(width), this.location);
  }

  /** One bit that is never X. */
  isTrue(condition: Expression): Expression {
    const { location } = this;
    return binary("===", unary("|", condition, BIT, location), this.number(1, 1), BIT, location);
  }

  read(signal: SignalId, ...indices: Position[]): Expression {
    return read(signal, this.scope.design.signals[signal], indices, this.location);
  }

  assign(signal: SignalId, value: Expression, ...indices: Position[]): Assignment {
    return this.assignBits(signal, 0, value, ...indices);
  }

  assignBits(
    signal: SignalId,
    offset: number,
    value: Expression,
    ...indices: Position[]
  ): Assignment {
    const target = [{ signal, indices, offset: fixedPosition(offset), width: value.width }];
    return { kind: "assign", blocking: true, target, value, location: this.location };
  }

  clear(signal: SignalId): Assignment {
    return this.assign(signal, this.number(0, this.scope.design.signals[signal].width));
  }

  /** A block that code coverage leaves alone. */
  hidden(...body: readonly Statement[]): Statement {
    return { kind: "block", parallel: false, hidden: true, body, location: this.location };
  }

  block(...parts: readonly (Statement | undefined | false)[]): Statement {
    const body = parts.filter((part) => !!part);
    return body.length === 1
      ? body[0]
      : { kind: "block", parallel: false, body, location: this.location };
  }

  if(condition: Expression, body: Statement, otherwise?: Statement): Statement {
    const { location } = this;
    return { kind: "if", arms: [{ condition, body, location }], otherwise, location };
  }

  task(name: string, ...args: readonly CallArgument[]): Statement {
    return {
      kind: "system",
      name,
      args: args.map(toArgument),
      scope: this.scope.id,
      location: this.location,
    };
  }

  function(
    name: string,
    { width, signed, real }: ValueType,
    ...args: readonly CallArgument[]
  ): Expression {
    const { scope, location } = this;
    return {
      kind: "system",
      width,
      signed,
      real,
      name,
      args: args.map(toArgument),
      scope: scope.id,
      location,
    };
  }
}

export function indexBy(value: Expression): Position {
  return { value, scale: 1, bias: 0 };
}

function toArgument(given: CallArgument): SystemArgument {
  return typeof given === "number"
    ? { kind: "signal", signal: given }
    : { kind: "value", value: given };
}
