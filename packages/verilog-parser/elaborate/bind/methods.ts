// Calls of the methods that data types have, such as `state.next()` (IEEE 1800-2017 5.13).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { OperationName } from "../../dynamic/index.js";
import type { Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DataType, isContainer, isStruct } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { arrayMethods } from "./array-methods.js";
import { bindAs } from "./containers.js";
import { changeStatement } from "./element-writes.js";
import { wholeOperand } from "./elements.js";
import { callEnumMethod, ENUM_METHODS } from "./enums.js";
import { resolve } from "./names.js";
import { type Operand, selfDetermined } from "./operand.js";
import { operate } from "./operations.js";
import { readSelection, selectSignal } from "./references.js";
import { type Selection, targetIndex, wholeOf } from "./selection.js";
import { asString, stringMethods } from "./strings.js";
import { bindDestination } from "./targets.js";
import { temporary } from "./temporaries.js";
import { bindTriggered } from "./timing.js";
import { assignSides } from "./transfers.js";

/** Located at the method's name. */
export interface MethodCall extends Syntax.Name, Pick<Syntax.Call, "args" | "with"> {
  /** What it is called on, if that is a name, and so could be changed. */
  readonly on?: Syntax.Reference;
}

/** A call as its method sees it. */
export interface Invocation {
  readonly receiver: Selection;
  readonly args: readonly Operand[];
  readonly call: MethodCall;
  readonly location: SourceLocation;
  readonly scope: Scope;
}

/** An argument is assigned to a type, or bound in a way of its own. */
export type Parameter = DataType | ((syntax: Syntax.Expression, scope: Scope) => Operand);

export interface Method {
  readonly takes: readonly Parameter[];
  /** How many of those may be left out. */
  readonly optional?: number;
  /** Its one argument, if any, names the element for a `with` clause. */
  readonly iterates?: boolean;
  /** A void method gives a statement. */
  bind(invocation: Invocation): Operand | Statement;
}

export function gives(
  operation: OperationName,
  takes: readonly Parameter[],
  result: DataType,
): Method {
  return {
    takes,
    bind: ({ receiver, args, location, scope }) =>
      operate(
        operation,
        [wholeOperand(receiver, location, scope), ...args],
        result,
        location,
        scope,
        { name: receiver.declared.name },
      ),
  };
}

/** The receiver, as something to be written. */
export function changed({ call, location, scope }: Invocation): Selection {
  const { selections } = bindDestination(
    call.on ?? scope.fail(errors.notAssignable(), location),
    "procedure",
    scope,
  );
  return selections[0];
}

export function changes(operation: OperationName, takes: readonly Parameter[]): Method {
  return {
    takes,
    bind: (each) => changeStatement(operation, changed(each), each.args, each.location, each.scope),
  };
}

/** A void method that assigns its receiver a whole new value. */
export function replaces(
  takes: readonly Parameter[],
  value: (invocation: Invocation) => Operand,
): Method {
  return {
    takes,
    bind(invocation) {
      const { location, scope } = invocation;
      const subject = changed(invocation);
      const destination = { selections: [subject], type: subject.type };
      return assignSides([{ destination, operand: value(invocation), location }], true, scope);
    },
  };
}

function methodsOf(type: DataType, scope: Scope): ReadonlyMap<string, Method> {
  if (type.kind === "string") return stringMethods();
  if (isContainer(type) || (type.kind === "unpacked-array" && scope.isSystemVerilog))
    return arrayMethods(type);
  return new Map(type.kind === "enum" ? [["name", gives("name", [], BUILT_IN.string)]] : []);
}

/** Gives a statement if the method is void. */
function invokeMethod(receiver: Selection, call: MethodCall, scope: Scope): Operand | Statement {
  const { type } = receiver;
  const { name, location } = call;
  if (type.kind === "enum" && ENUM_METHODS.includes(name))
    return callEnumMethod(type, readSelection(receiver, location, scope), call, scope);
  if (type.kind === "event" && name === "triggered")
    return bindTriggered(receiver, location, scope);
  const { source, declared } = receiver;
  // A parameter with no type that is set to a string literal is a vector, but is often used as a string.
  if (
    typeof source !== "number" &&
    source.kind === "constant" &&
    source.isString &&
    stringMethods().has(name)
  ) {
    const text = asString(wholeOperand(receiver, location, scope), location, scope);
    return invokeMethod(wholeOf(selfDetermined(text), declared, BUILT_IN.string), call, scope);
  }
  const method = methodsOf(type, scope).get(name) ?? notAMember(receiver, call, scope);
  const { takes, optional = 0, iterates } = method;
  const written = iterates && call.with ? call.args.slice(1) : call.args;
  if (written.length < takes.length - optional || written.length > takes.length)
    scope.fail(
      errors.argumentCount(name, takes.length - optional, takes.length, written.length),
      location,
    );
  if (call.with && !iterates) scope.fail(dynamicErrors.withClause(name, false), call.with.location);
  const args = written.map((argument, at) => {
    const parameter = takes[at];
    if (!argument.value || argument.name)
      scope.refuse({ what: "an empty or named argument of a built-in method" }, argument.location);
    return typeof parameter === "function"
      ? parameter(argument.value, scope)
      : bindAs(argument.value, parameter, scope);
  });
  return method.bind({ receiver, args, call, location, scope });
}

export function callMethod(receiver: Selection, call: MethodCall, scope: Scope): Operand {
  const result = invokeMethod(receiver, call, scope);
  return "kind" in result ? scope.fail(dynamicErrors.voidMethod(call.name), call.location) : result;
}

/** A call that stands as a statement. Undefined unless it is of a method of a variable. */
export function bindMethodStatement(
  { callee, args, with: filter }: Syntax.Call,
  scope: Scope,
): Statement | undefined {
  if (!scope.isSystemVerilog || callee.kind === "access" || callee.path.length < 2)
    return undefined;
  const { symbol, selectors } = resolve(callee, scope);
  const method = selectors.at(-1);
  if (symbol.kind !== "signal" || method?.kind !== "member") return undefined;
  const { location } = callee;
  const receiver = selectSignal(symbol, selectors.slice(0, -1), targetIndex, location, scope);
  const on = { ...callee, path: callee.path.slice(0, -1) };
  const result = invokeMethod(receiver, { ...method, args, with: filter, on }, scope);
  if ("kind" in result) return result;
  const value = selfDetermined(result);
  return {
    kind: "assign",
    blocking: true,
    target: temporary(value, scope, location).target,
    value,
    location,
  };
}

export function notAMember(
  { type }: Selection,
  { name, location }: Syntax.Name,
  scope: Scope,
): never {
  const known = isStruct(type)
    ? type.members.map((member) => member.name)
    : [...(type.kind === "enum" ? ENUM_METHODS : []), ...methodsOf(type, scope).keys()];
  return scope.fail(typeErrors.noMember(typeName(type), name, didYouMean(name, known)), location);
}
