// Calls of the methods that data types have, such as `state.next()` (IEEE 1800-2017 5.13).
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { isStruct } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { callEnumMethod, ENUM_METHODS } from "./enums.js";
import type { Operand } from "./operand.js";
import { readSelection } from "./references.js";
import type { Selection } from "./selection.js";
import { bindTriggered } from "./timing.js";

/** Located at the method's name. */
export interface MethodCall extends Syntax.Name, Pick<Syntax.Call, "args" | "with"> {}

export function callMethod(receiver: Selection, call: MethodCall, scope: Scope): Operand {
  const { type } = receiver;
  const { name, location } = call;
  if (type.kind === "enum" && ENUM_METHODS.includes(name))
    return callEnumMethod(type, readSelection(receiver, location, scope), call, scope);
  if (type.kind === "event" && name === "triggered")
    return bindTriggered(receiver, location, scope);
  return notAMember(receiver, call, scope);
}

export function notAMember(
  { type }: Selection,
  { name, location }: Syntax.Name,
  scope: Scope,
): never {
  const known = isStruct(type)
    ? type.members.map((member) => member.name)
    : type.kind === "enum"
      ? ENUM_METHODS
      : [];
  return scope.fail(typeErrors.noMember(typeName(type), name, didYouMean(name, known)), location);
}
