// Values of queues, dynamic arrays and associative arrays: how they are written out, and what they and
// strings can be assigned to (IEEE 1800-2017 7.5 to 7.10, 10.10).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { conditional, integer } from "../../netlist/nodes.js";
import { valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type AssociativeArrayType,
  BUILT_IN,
  type ContainerType,
  type DataType,
  isContainer,
  isDynamic,
  isList,
  isPacked,
  type ListType,
  sizeOf,
  type UnpackedArrayType,
} from "../../types/data-type.js";
import { areEquivalent, holdsHandles, typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindAssigned, bindInteger } from "./bind.js";
import { constantInteger } from "./constant.js";
import { assignedAs, holdsReal, isUnpacked, mayBeUnknown } from "./conversions.js";
import { asType, typeOfOperand } from "./data-types.js";
import { changeStatement } from "./element-writes.js";
import { indexOf } from "./elements.js";
import { countUpTo } from "./loops.js";
import { commonType, type Operand, primary, selfDetermined, typed } from "./operand.js";
import { emptyOperand, heapOf, operate } from "./operations.js";
import { wholeOf } from "./selection.js";
import { asString } from "./strings.js";
import { Prelude } from "./temporaries.js";

/** Undefined if the dimension has a fixed size. */
export function containerType(
  element: DataType,
  dimension: Syntax.Dimension,
  scope: Scope,
): ContainerType | undefined {
  if (dimension.kind === "range") return undefined;
  const { location } = dimension;
  const index = dimension.kind === "size" ? asType(dimension.size, scope) : undefined;
  if (dimension.kind === "size" && !index) return undefined;
  if (element.kind === "event")
    scope.refuse({ what: "an array of events that has no fixed size" }, location);
  if (
    index &&
    index.kind !== "string" &&
    (holdsHandles(index) || holdsReal(index) || index.kind === "event")
  )
    scope.refuse({ what: `${typeName(index)} as the index of an associative array` }, location);
  const bound =
    dimension.kind === "queue" && dimension.bound
      ? constantInteger(dimension.bound, scope)
      : undefined;
  if (bound !== undefined && bound < 0) scope.fail(dynamicErrors.negativeBound(bound), location);
  heapOf(scope);
  const { types } = scope.design;
  if (dimension.kind === "queue") return types.container({ kind: "queue", element, bound });
  return types.container(
    dimension.kind === "dynamic"
      ? { kind: "dynamic-array", element }
      : { kind: "associative-array", element, index },
  );
}

export function queueOf(element: DataType, scope: Scope): ListType {
  heapOf(scope);
  return scope.design.types.container({ kind: "queue", element });
}

/** An array whose elements have positions. */
export function isSequence(type: DataType | undefined): type is ListType | UnpackedArrayType {
  return type !== undefined && (isList(type) || type.kind === "unpacked-array");
}

/**
 * Whether it has a meaning without a cast, given that one of the types is dynamic. The standard wants one
 * from a vector to a string, but other simulators do not.
 */
export function isAssignable(from: DataType, to: DataType): boolean {
  if (from.kind === "string" || to.kind === "string")
    return (
      [from, to].every((type) => type.kind === "string" || isPacked(type)) && to.kind !== "enum"
    );
  return isSequence(from) && isSequence(to)
    ? areEquivalent(from.element, to.element)
    : areEquivalent(from, to);
}

/** A fixed array of more elements than this is gone through in a loop. */
const MOST_ELEMENTS_APART = 32;

/** The elements of a fixed or an associative array. */
export function listOf(
  array: Operand,
  type: ListType,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const from = array.dataType!;
  const length = from.kind === "unpacked-array" ? sizeOf(from.range) : 0;
  if (!array.isIndexable || length <= MOST_ELEMENTS_APART)
    return operate("values", [array], type, location, scope);
  const prelude = new Prelude(scope);
  const counter = prelude.temporary(BUILT_IN.int, location);
  const queue = queueOf(type.element, scope);
  const list = prelude.hold(selfDetermined(emptyOperand(queue, location)), queue);
  const subject = wholeOf(list.signal, { name: "this value", location }, queue);
  const body = changeStatement(
    "push_back",
    subject,
    [array.element!(counter.value)],
    location,
    scope,
  );
  prelude.statements.push(countUpTo(counter, integer(length, location), body));
  return typed(prelude.giving(list.value), type);
}

export function convertDynamic(
  operand: Operand,
  to: DataType,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const from = typeOfOperand(operand, scope);
  if (to.kind === "string") return asString(operand, location, scope);
  if (from.kind === "string") return operate("from-string", [operand], to, location, scope);
  if (!isDynamic(to)) return operate("fixed", [operand], to, location, scope);
  const list = isDynamic(from) ? operand : listOf(operand, to as ListType, location, scope);
  const mayOverflow = isList(to) && to.bound !== undefined && from !== to;
  return mayOverflow
    ? operate("bounded", [list], to, location, scope)
    : typed(selfDetermined(list), to);
}

/** Under an unknown condition, two values that differ give an empty one. */
export function chooseDynamic(
  condition: Expression,
  whenTrue: Operand,
  whenFalse: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const type = [whenTrue, whenFalse].map((each) => typeOfOperand(each, scope)).find(isDynamic)!;
  const [a, b] = [whenTrue, whenFalse].map((each) => assignedAs(each, type, location, scope));
  const chosen = typed(conditional(condition, a, b, location), type);
  return mayBeUnknown(condition, scope)
    ? operate("known", [chosen], type, location, scope)
    : chosen;
}

export function bindAs(syntax: Syntax.Expression, type: DataType, scope: Scope): Operand {
  return typed(bindAssigned(syntax, type, scope), type);
}

export function bindNew(
  { size, from, location }: Syntax.NewArray,
  type: DataType | undefined,
  scope: Scope,
): Operand {
  if (type?.kind !== "dynamic-array")
    return scope.fail(dynamicErrors.misplacedNew(type && typeName(type)), location);
  const first = from ? bindAs(from, type, scope) : emptyOperand(type, location);
  return operate("new", [primary(bindInteger(size, scope)), first], type, location, scope);
}

/** `{a, b}`: each part is an element, or an array of them. */
export function bindListConcatenation(
  { parts, location }: Syntax.Concatenation,
  type: ContainerType,
  scope: Scope,
): Operand {
  if (parts.length === 0) return emptyOperand(type, location);
  if (!isList(type)) return scope.fail(dynamicErrors.concatenationForTable(), location);
  const { element } = type;
  const queue = queueOf(element, scope);
  const lists: (Operand | Operand[])[] = [];
  for (const part of parts) {
    const isEmpty = part.kind === "concat" && part.parts.length === 0;
    const operand = bind(part, scope, isEmpty && !isDynamic(element) ? queue : element);
    const { dataType } = operand;
    const last = lists.at(-1);
    if (isSequence(dataType) && areEquivalent(dataType.element, element))
      lists.push(convertDynamic(operand, queue, location, scope));
    else {
      const item = typed(assignedAs(operand, element, part.location, scope), element);
      if (Array.isArray(last)) last.push(item);
      else lists.push([item]);
    }
  }
  const operands = lists.map((each) =>
    Array.isArray(each) ? operate("list", each, queue, location, scope) : each,
  );
  return operands.length === 1 ? operands[0] : operate("join", operands, queue, location, scope);
}

export function bindContainerPattern(
  syntax: Syntax.Pattern,
  type: ContainerType,
  scope: Scope,
): Operand {
  const { items, count, location } = syntax;
  if (items.length === 0) return emptyOperand(type, location);
  if (!isList(type)) return tablePattern(syntax, type, scope);
  const queue = queueOf(type.element, scope);
  const values = items[0].key
    ? inOrderOfKeys(syntax, type, scope)
    : items.map(({ value }) => value);
  const once = operate(
    "list",
    values.map((value) => bindAs(value, type.element, scope)),
    queue,
    location,
    scope,
  );
  return count
    ? operate("repeat", [primary(bindInteger(count, scope)), once], queue, location, scope)
    : once;
}

/** The keys must be the indices from 0 up, since nothing else says how long the list is. */
function inOrderOfKeys(
  { items }: Syntax.Pattern,
  type: ListType,
  scope: Scope,
): Syntax.Expression[] {
  const values: Syntax.Expression[] = [];
  for (const { key, value, location } of items) {
    const at = key === "default" || asType(key!, scope) ? -1 : constantInteger(key!, scope);
    if (at < 0 || at >= items.length || values[at])
      scope.fail(
        typeErrors.patternKey(
          `must be one of the indices from 0 to ${items.length - 1} of ${typeName(type)}, each given once`,
        ),
        location,
      );
    values[at] = value;
  }
  return values;
}

function tablePattern(
  { items, location }: Syntax.Pattern,
  type: AssociativeArrayType,
  scope: Scope,
): Operand {
  const pairs: Operand[] = [];
  const fallback: Operand[] = [];
  for (const { key, value, location } of items) {
    if (!key) return scope.fail(dynamicErrors.concatenationForTable(), location);
    if (key === "default" && fallback.length > 0)
      scope.fail(typeErrors.patternKey("is given twice"), location);
    if (key === "default") fallback.push(bindAs(value, type.element, scope));
    else pairs.push(indexOf(key, type, scope), bindAs(value, type.element, scope));
  }
  return operate("table", [...pairs, ...fallback], type, location, scope);
}

/** `==` and its kin, where the values hold containers. */
export function compareContainers(
  operator: string,
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const types = [left, right].map((each) => typeOfOperand(each, scope));
  if (!isAssignable(types[0], types[1]))
    scope.fail(typeErrors.incomparableTypes(typeName(types[0]), typeName(types[1])), location);
  const list = types.find(isList);
  const operands = [left, right].map((each) =>
    list ? convertDynamic(each, queueOf(list.element, scope), location, scope) : each,
  );
  return operate(
    operator.length === 3 ? "identical" : "equal",
    operands,
    BUILT_IN.logic,
    location,
    scope,
  );
}

/** `inside`, for one member of the set that is or holds a container. */
export function isInContainer(
  subject: Operand,
  set: Operand,
  location: SourceLocation,
  scope: Scope,
): Expression {
  let leaf = set.dataType!;
  while (leaf.kind === "unpacked-array" || isContainer(leaf)) leaf = leaf.element;
  const value =
    isPacked(leaf) && !subject.real && !isUnpacked(subject.dataType)
      ? primary(subject.build(commonType(subject, valueTypeOf(leaf))))
      : typed(assignedAs(subject, leaf, location, scope), leaf);
  if (subject.real && leaf.kind !== "real")
    scope.fail(typeErrors.incomparableTypes("real", typeName(leaf)), location);
  return selfDetermined(operate("inside", [value, set], BUILT_IN.logic, location, scope));
}
