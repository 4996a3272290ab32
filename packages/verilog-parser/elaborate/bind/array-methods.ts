// The methods of queues, dynamic arrays and associative arrays (IEEE 1800-2017 7.5, 7.9, 7.10.2), and the
// manipulation methods that fixed arrays have too (7.12).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { OperationName } from "../../dynamic/index.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type AssociativeArrayType,
  BUILT_IN,
  type ContainerType,
  type DataType,
  isPacked,
  type ListType,
  type UnpackedArrayType,
} from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { isAssignable } from "./containers.js";
import { changeStatement, pathTo } from "./element-writes.js";
import { indexOf, wholeOperand } from "./elements.js";
import { changed, changes, gives, type Invocation, type Method, replaces } from "./methods.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { intOperand, operate } from "./operations.js";
import { bindOutput } from "./system-arguments.js";
import { Prelude } from "./temporaries.js";
import { overElements } from "./with-clauses.js";

type Entry = readonly [string, Method];

const { int } = BUILT_IN;

export function arrayMethods(type: ContainerType | UnpackedArrayType): ReadonlyMap<string, Method> {
  const own: Entry[] = type.kind === "unpacked-array" ? [] : containerMethods(type);
  const ordering =
    type.kind === "associative-array"
      ? []
      : ORDERINGS.map((name): Entry => [name, orderingMethod(name)]);
  return new Map([
    ...own,
    ...ordering,
    ...Object.entries(LOCATORS).map(([name, [operation, wants]]): Entry => [
      name,
      locator(operation, wants),
    ]),
    ...REDUCTIONS.map((name): Entry => [name, reduction(name)]),
  ]);
}

function containerMethods(type: ContainerType): Entry[] {
  const index = (syntax: Syntax.Expression, scope: Scope): Operand => indexOf(syntax, type, scope);
  const size = gives("size", [], int);
  const erase: Method = {
    takes: type.kind === "dynamic-array" ? [] : [index],
    optional: type.kind === "dynamic-array" ? 0 : 1,
    bind: (each) =>
      changeStatement(
        each.args.length > 0 ? "remove" : "clear",
        changed(each),
        each.args,
        each.location,
        each.scope,
      ),
  };
  const common: Entry[] = [
    ["size", size],
    ["delete", erase],
  ];
  if (type.kind === "dynamic-array") return common;
  if (type.kind === "associative-array") {
    const traversals = (["first", "last", "next", "prev"] as const).map((name): Entry => [
      name,
      traversal(name, type),
    ]);
    return [...common, ["num", size], ["exists", gives("exists", [index], int)], ...traversals];
  }
  const pop = (operation: OperationName): Method => ({
    takes: [],
    bind(invocation) {
      const { location, scope } = invocation;
      const prelude = new Prelude(scope);
      const { args, details } = pathTo(changed(invocation), location, prelude);
      const popped = operate(operation, args, type.element, location, scope, details);
      return typed(prelude.giving(selfDetermined(popped)), type.element);
    },
  });
  return [
    ...common,
    ["insert", changes("insert", [index, type.element])],
    ["push_front", changes("push_front", [type.element])],
    ["push_back", changes("push_back", [type.element])],
    ["pop_front", pop("pop_front")],
    ["pop_back", pop("pop_back")],
  ];
}

function indexTypeOf(type: AssociativeArrayType, { call, location, scope }: Invocation): DataType {
  return type.index ?? scope.fail(dynamicErrors.wildcardIndex(`${call.name}()`), location);
}

function traversal(operation: OperationName, type: AssociativeArrayType): Method {
  return {
    // The argument is bound below, as a variable.
    takes: [({ location }) => intOperand(0, location)],
    bind(invocation) {
      const { receiver, call, location, scope } = invocation;
      const index = indexTypeOf(type, invocation);
      const variable = bindOutput(call.args[0].value!, scope);
      const fits = isPacked(index)
        ? isPacked(variable.dataType)
        : variable.dataType.kind === index.kind && isAssignable(variable.dataType, index);
      if (!fits)
        scope.fail(
          typeErrors.incompatibleTypes(typeName(index), typeName(variable.dataType)),
          call.args[0].location,
        );
      return operate(
        operation,
        [wholeOperand(receiver, location, scope), variable],
        int,
        location,
        scope,
        { name: receiver.declared.name },
      );
    },
  };
}

const ORDERINGS = ["sort", "rsort", "reverse", "shuffle"] as const;
const REDUCTIONS = ["sum", "product", "and", "or", "xor"] as const;

const LOCATORS: Readonly<Record<string, readonly [OperationName, "values" | "indices"]>> = {
  find: ["find", "values"],
  find_index: ["find", "indices"],
  find_first: ["find_first", "values"],
  find_first_index: ["find_first", "indices"],
  find_last: ["find_last", "values"],
  find_last_index: ["find_last", "indices"],
  min: ["min", "values"],
  max: ["max", "values"],
  unique: ["unique", "values"],
  unique_index: ["unique", "indices"],
};

function elementTypeOf({ dataType }: Operand): DataType {
  return (dataType as ListType).element;
}

function checkKeys(
  keys: Operand,
  allowed: readonly DataType["kind"][],
  { call, location, scope }: Invocation,
): void {
  const type = elementTypeOf(keys);
  if (!isPacked(type) && !allowed.includes(type.kind))
    scope.fail(dynamicErrors.methodElement(call.name, typeName(type)), location);
}

function orderingMethod(name: (typeof ORDERINGS)[number]): Method {
  const iterates = name.endsWith("sort");
  const method = replaces([], (invocation) =>
    overElements(invocation, false, ({ values, keys }) => {
      if (iterates) checkKeys(keys, ["string", "real"], invocation);
      return operate(name, [values, keys], values.dataType!, invocation.location, invocation.scope);
    }),
  );
  return { ...method, iterates };
}

function locator(operation: OperationName, wants: "values" | "indices"): Method {
  const isSearch = operation.startsWith("find");
  return {
    takes: [],
    iterates: true,
    bind(invocation) {
      const { call, location, scope } = invocation;
      if (isSearch && !call.with) scope.fail(dynamicErrors.withClause(call.name, true), location);
      return overElements(invocation, isSearch, (lists) => {
        if (operation === "min" || operation === "max")
          checkKeys(lists.keys, ["string", "real"], invocation);
        const list = wants === "values" ? lists.values : lists.indices();
        return operate(operation, [list, lists.keys], list.dataType!, location, scope);
      });
    },
  };
}

function reduction(name: (typeof REDUCTIONS)[number]): Method {
  return {
    takes: [],
    iterates: true,
    bind: (invocation) =>
      overElements(invocation, false, ({ keys }) => {
        checkKeys(keys, name === "sum" || name === "product" ? ["real"] : [], invocation);
        const type = elementTypeOf(keys);
        return operate(
          name,
          [keys],
          type.kind === "enum" ? type.base : type,
          invocation.location,
          invocation.scope,
        );
      }),
  };
}
