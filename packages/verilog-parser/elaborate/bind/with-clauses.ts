// Turns an array of any kind into the lists that the manipulation methods work on (IEEE 1800-2017 7.12).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import type { Expression } from "../../netlist/expression.js";
import { isFixed, unary } from "../../netlist/nodes.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type ContainerType,
  isList,
  isStruct,
  type ListType,
  type UnpackedArrayType,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindCondition } from "./bind.js";
import { listOf, queueOf } from "./containers.js";
import { typeOfOperand } from "./data-types.js";
import { changeStatement } from "./element-writes.js";
import { sizeOfDynamic } from "./elements.js";
import { countUpTo } from "./loops.js";
import type { Invocation, MethodCall } from "./methods.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { emptyOperand, intOperand, operate } from "./operations.js";
import { operandOf } from "./references.js";
import { wholeOf } from "./selection.js";
import { Prelude } from "./temporaries.js";

export interface Lists {
  readonly values: Operand;
  /** What the `with` clause gives for each element, or else the elements again. */
  readonly keys: Operand;
  indices(): Operand;
}

/** If the clause `isCondition`, each key is one bit. */
export function overElements(
  invocation: Invocation,
  isCondition: boolean,
  use: (lists: Lists) => Operand,
): Operand {
  const { receiver, call, location, scope } = invocation;
  const type = receiver.type as ContainerType | UnpackedArrayType;
  const prelude = new Prelude(scope);
  const queue = queueOf(type.element, scope);
  const once = (operand: Operand): Operand => {
    const value = selfDetermined(operand);
    return value.kind === "read" || isFixed(value)
      ? operand
      : typed(prelude.hold(value, operand.dataType).value, operand.dataType!);
  };
  const whole = operandOf(receiver, location, scope);
  const container = type.kind === "unpacked-array" ? undefined : once(whole);
  const values = once(
    container && isList(type)
      ? typed(selfDetermined(container), queue)
      : listOf(container ?? whole, queue, location, scope),
  );
  const indices = (): Operand => {
    if (type.kind === "associative-array") {
      const index =
        type.index ?? scope.fail(dynamicErrors.wildcardIndex(`${call.name}()`), location);
      return operate("indices", [container!], queueOf(index, scope), location, scope);
    }
    const { left, right } = isList(type) ? { left: 0, right: 1 } : type.range;
    const steps = [left, left > right ? -1 : 1].map((each) => intOperand(each, location));
    return operate("indices", [values, ...steps], queueOf(BUILT_IN.int, scope), location, scope);
  };
  const keys = call.with ? keysOf(invocation, isCondition, { values, indices }, prelude) : values;
  const result = use({ values, keys, indices });
  return typed(prelude.giving(selfDetermined(result)), result.dataType!);
}

/** Adds a loop to the prelude, which evaluates the clause for each element. */
function keysOf(
  { call, location, scope }: Invocation,
  isCondition: boolean,
  { values, indices }: Omit<Lists, "keys">,
  prelude: Prelude,
): Operand {
  const counter = prelude.temporary(BUILT_IN.int, location);
  const selects: Syntax.Select[] = [{ kind: "index", index: prelude.named(counter) }];
  const current = (list: Operand): Syntax.Expression => {
    const {
      path: [step],
    } = prelude.named(prelude.hold(selfDetermined(list), list.dataType));
    return { kind: "reference", path: [{ ...step, selects }], location };
  };
  const name = iteratorName(call, scope);
  const inner = scope.nested("block", { name, location });
  inner.isUnnamed = true;
  inner.declare({
    kind: "expression",
    name,
    location,
    value: current(values),
    scope: prelude.scope,
  });
  const { element } = values.dataType as ListType;
  let index: Syntax.Expression | undefined;
  // No source can spell this name. See `iteratorIndex`.
  if (!isStruct(element) || !element.members.some((each) => each.name === "index"))
    inner.declare({
      kind: "expression",
      name: `${name} index`,
      location,
      scope: prelude.scope,
      get value() {
        return (index ??= current(indices()));
      },
    });
  const key = isCondition
    ? typed(isTrue(bindCondition(call.with!, inner)), BUILT_IN.bit)
    : bind(call.with!, inner);
  const type = queueOf(typeOfOperand(key, scope), scope);
  const keys = prelude.hold(selfDetermined(emptyOperand(type, location)), type);
  const body = changeStatement(
    "push_back",
    wholeOf(keys.signal, call, type),
    [key],
    location,
    scope,
  );
  prelude.statements.push(
    countUpTo(counter, selfDetermined(sizeOfDynamic(values, location, scope)), body),
  );
  return typed(keys.value, type);
}

function isTrue(condition: Expression): Expression {
  const { location } = condition;
  return unary("known", unary("|", condition, BIT, location), BIT, location);
}

function iteratorName({ args: [first], name }: MethodCall, scope: Scope): string {
  if (!first) return "item";
  const step =
    first.value?.kind === "reference" && first.value.path.length === 1
      ? first.value.path[0]
      : undefined;
  return step?.selects.length === 0
    ? step.name
    : scope.fail(dynamicErrors.iteratorName(name), first.location);
}

/** `item.index`, as a name that can be bound. Undefined for any other. */
export function iteratorIndex(
  reference: Syntax.Reference,
  scope: Scope,
): Syntax.Reference | undefined {
  const [item, method, ...rest] = reference.path;
  if (method?.name !== "index" || item.selects.length > 0) return undefined;
  const name = `${item.name} index`;
  const isIterator =
    scope.lookUp(name)?.location === scope.lookUp(item.name)?.location && scope.lookUp(name);
  return isIterator ? { ...reference, path: [{ ...method, name }, ...rest] } : undefined;
}
