// Calls of the operations on strings and containers, which the folder `dynamic` implements: makes their
// nodes, and runs them for constant expressions.
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { ObjectHeap } from "../../dynamic/heap.js";
import { type OperationName, OPERATIONS } from "../../dynamic/index.js";
import type { DynamicCall, Site } from "../../dynamic/site.js";
import { toLogic, toWord, type Word } from "../../dynamic/words.js";
import type { SystemArgument, SystemCall } from "../../netlist/expression.js";
import { constant, integer } from "../../netlist/nodes.js";
import { valueTypeOf } from "../../netlist/types.js";
import { BUILT_IN, type DataType, widthOf } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { typeOfOperand } from "./data-types.js";
import { type Operand, selfDetermined, typed } from "./operand.js";

export type TypedArgument = Extract<SystemArgument, { kind: "value" | "output" }> & {
  readonly dataType: DataType;
};

/** That of the design's constants. Only a design that needs one gets one. */
export function heapOf({ design }: Scope): ObjectHeap {
  return (design.heap ??= new ObjectHeap());
}

export function intOperand(value: number, location: SourceLocation): Operand {
  return typed(integer(value, location), BUILT_IN.int);
}

/** The empty string, the empty container, or `null`. */
export function emptyOperand(type: DataType, location: SourceLocation): Operand {
  return typed(constant(new Logic(widthOf(type), 0n), valueTypeOf(type), location), type);
}

export function operationCall(
  operation: OperationName,
  operands: readonly (Operand | TypedArgument)[],
  dynamic: DynamicCall,
  location: SourceLocation,
  scope: Scope,
): SystemCall {
  const args = operands.map((each): TypedArgument =>
    "kind" in each
      ? each
      : { kind: "value", value: selfDetermined(each), dataType: typeOfOperand(each, scope) },
  );
  return { name: `$.${operation}`, args, dynamic, scope: scope.id, location };
}

/** It is folded if its operands are constants, unless that would swallow a warning. */
export function operate(
  operation: OperationName,
  operands: readonly (Operand | TypedArgument)[],
  result: DataType,
  location: SourceLocation,
  scope: Scope,
  details: DynamicCall = {},
): Operand {
  const call = operationCall(operation, operands, { ...details, result }, location, scope);
  const type = valueTypeOf(result);
  const values = call.args.map((each) =>
    each.kind === "value" && each.value.kind === "constant" ? each.value.value : undefined,
  );
  if (values.every((each) => each !== undefined) && !NEVER_FOLDED.has(operation)) {
    let isSound = true;
    const object = (): void => void (isSound = false);
    const word = run(call, values.map(toWord), { warn: object, fail: object }, scope);
    if (isSound) {
      heapOf(scope).keep(word);
      return typed(constant(toLogic(word, type.width), type, location), result);
    }
  }
  return typed({ kind: "system", ...type, ...call }, result);
}

/** `new` and `repeat` could make the compiled design huge. */
const NEVER_FOLDED: ReadonlySet<OperationName> = new Set(["shuffle", "new", "repeat", "set-later"]);

/** For a constant expression. `values` are those of the arguments, and get what the call leaves in them. */
export function runOperation(call: SystemCall, values: Logic[], scope: Scope): Logic {
  const fail = (message: string): never =>
    scope.fail(dynamicErrors.constantOperation(message), call.location);
  const words = values.map(toWord);
  const result = run(call, words, { warn: () => {}, fail }, scope);
  words.forEach((word, at) => (values[at] = toLogic(word, values[at].width)));
  return toLogic(result, widthOf(call.dynamic!.result ?? BUILT_IN.bit));
}

function run(
  { name, args, dynamic }: SystemCall,
  words: Word[],
  reports: Pick<Site, "warn" | "fail">,
  scope: Scope,
): Word {
  const types = args.map((each) => (each as TypedArgument).dataType);
  const random = (): number => (reports.fail("shuffle() is not constant"), 0);
  return OPERATIONS[name.slice(2) as OperationName]({
    ...dynamic,
    ...reports,
    heap: heapOf(scope),
    types,
    random,
  })(words);
}
