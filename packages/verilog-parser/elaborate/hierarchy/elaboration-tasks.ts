// Runs `$fatal`, `$error`, `$warning` and `$info` where they stand as items (IEEE 1800-2017 20.11).
import { fromByteString } from "../../../support/decode.js";
import { unitErrors, unitWarnings } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { bind } from "../bind/bind.js";
import { formatConstants, plainText, type TypedConstant } from "../bind/constant-text.js";
import { toConstant } from "../bind/constant.js";
import { selfDetermined } from "../bind/operand.js";
import type { Scope } from "../scope/scope.js";

export function runElaborationTasks(scope: Scope): void {
  for (const item of scope.items)
    if (item.kind === "elaboration-task") scope.attempt(() => run(item, scope));
}

function run({ name, args, location }: Syntax.ElaborationTask, scope: Scope): void {
  const values = valuesOf(args, scope);
  // The first argument of `$fatal` says how much to print, but is often left out.
  if (
    name === "$fatal" &&
    values.length > 0 &&
    !values[0].isString &&
    values[0].dataType?.kind !== "string"
  )
    values.shift();
  const message = format(values, scope).trim();
  if (name === "$info") scope.report(unitWarnings.elaborationInfo(message), location);
  else if (name === "$warning") scope.report(unitWarnings.elaborationWarning(message), location);
  else scope.report(unitErrors.elaborationError(name, message), location);
}

function valuesOf(args: Syntax.SystemCall["args"], scope: Scope): TypedConstant[] {
  return args.flatMap((each): TypedConstant[] => {
    if (!each) return [];
    const operand = bind(each, scope);
    return [{ ...toConstant(selfDetermined(operand), scope), dataType: operand.dataType }];
  });
}

/** As `$display` does, but that a decimal number takes no more room than it needs. */
function format(values: TypedConstant[], scope: Scope): string {
  let text = "";
  for (let value; (value = values.shift());) {
    const plain = plainText(value, scope);
    text += value.isString ? formatConstants(plain, values, true, scope) : plain;
  }
  return fromByteString(text);
}
