// `foreach`: one loop for each dimension that has a variable (IEEE 1800-2017 12.7.3).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { binary, blockingAssignment, integer, read, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { BIT, INTEGER } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type DataType,
  isDynamic,
  isPacked,
  packedElementOf,
  packedRangeOf,
  type Range,
} from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { typeOfExpression } from "./data-types.js";
import { sizeOfDynamic } from "./elements.js";
import { countUpTo } from "./loops.js";
import { type Operand, selfDetermined } from "./operand.js";
import { operate } from "./operations.js";
import { operandOf, signalSelection } from "./references.js";
import { applySelect, targetIndex, wholeOf } from "./selection.js";
import { signalOf } from "./signals.js";
import { targetPart } from "./targets.js";
import { type Temporary, temporary } from "./temporaries.js";

export function bindForeach(
  { array, variables, location }: Syntax.Foreach,
  scope: Scope,
  bindBody: () => Statement,
): Statement {
  const whole = typeOfExpression(array, scope.enclosing!);
  // As in other simulators, there is then nothing to go through.
  if (!variables.some(Boolean)) return sequence([], location);
  /** `valueOf` gives what the loops so far have selected, which matters only if its size is not fixed. */
  const loopsOver = (type: DataType, depth: number, valueOf: () => Operand): Statement => {
    if (depth === variables.length) return bindBody();
    const range = type.kind === "unpacked-array" ? type.range : packedRangeOf(type);
    if (!range && !isDynamic(type))
      scope.fail(
        statementErrors.foreachDimensions(typeName(whole), depth, variables.length),
        location,
      );
    const element = isPacked(type)
      ? packedElementOf(type)
      : "element" in type
        ? type.element
        : BUILT_IN.byte;
    const variable = variables[depth];
    if (!variable) {
      const unknown = (): never => scope.fail(dynamicErrors.skippedDimension(depth + 1), location);
      return loopsOver(element, depth + 1, unknown);
    }
    const inner = (): Statement =>
      loopsOver(element, depth + 1, () => {
        const index: Syntax.Reference = {
          kind: "reference",
          path: [{ ...variable, selects: [] }],
          location,
        };
        const outer = valueOf();
        const selection = wholeOf(selfDetermined(outer), variable, type);
        return operandOf(
          applySelect(selection, { kind: "index", index }, targetIndex, location, scope),
          location,
          scope,
        );
      });
    const symbol = scope.symbols.get(variable.name) as SignalSymbol;
    if (range) return countingLoop(counterOf(symbol, location), range, inner());
    if (type.kind !== "associative-array")
      return countUpTo(
        counterOf(symbol, location),
        selfDetermined(sizeOfDynamic(valueOf(), location, scope)),
        inner(),
      );
    const index = type.index ?? scope.fail(dynamicErrors.wildcardIndex("foreach"), location);
    return tableLoop(symbol, index, valueOf(), inner, location);
  };
  return loopsOver(whole, 0, () => bind(array, scope.enclosing!));
}

function counterOf(symbol: SignalSymbol, location: SourceLocation): Temporary {
  const signal = signalOf(symbol);
  return {
    signal,
    target: [targetPart(signalSelection(symbol))],
    value: read(signal, symbol.scope.design.signals[signal], [], location),
  };
}

function countingLoop(
  { target, value }: Temporary,
  { left, right }: Range,
  body: Statement,
): Statement {
  const { location } = value;
  const [test, next] = left > right ? ([">=", "-"] as const) : (["<=", "+"] as const);
  return {
    kind: "loop",
    start: blockingAssignment(target, integer(left, location)),
    condition: binary(test, value, integer(right, location), BIT, location),
    step: blockingAssignment(target, binary(next, value, integer(1, location), INTEGER, location)),
    body,
    location,
  };
}

/** Its variable was declared as an `int`, before types were known. One of the index's type takes its name. */
function tableLoop(
  declared: SignalSymbol,
  dataType: DataType,
  table: Operand,
  bindBody: () => Statement,
  location: SourceLocation,
): Statement {
  const { scope, name } = declared;
  const [key, isFound] = [dataType, BUILT_IN.int].map((type) => temporary(type, scope, location));
  const move = (operation: "first" | "next"): Statement => {
    const output = { kind: "output", value: key.value, target: key.target, dataType } as const;
    return blockingAssignment(
      isFound.target,
      selfDetermined(operate(operation, [table, output], BUILT_IN.int, location, scope)),
    );
  };
  const symbol: SignalSymbol = { ...declared, memo: new Memo() };
  symbol.memo.value = key.signal;
  scope.symbols.set(name, symbol);
  try {
    return {
      kind: "loop",
      start: move("first"),
      condition: isFound.value,
      step: move("next"),
      body: bindBody(),
      location,
    };
  } finally {
    scope.symbols.set(name, declared);
    scope.design.implicitReads?.delete(key.signal);
  }
}
