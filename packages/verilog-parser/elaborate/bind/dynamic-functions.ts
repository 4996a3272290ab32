// The system functions that give a string, or whose answer depends on a size that is not fixed, and $cast
// (IEEE 1800-2017 6.24.2, 20.6, 20.7, 21.3.3).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression, SystemCall } from "../../netlist/expression.js";
import { binary, constant, integer } from "../../netlist/nodes.js";
import { INTEGER, valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DataType, isPacked } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { assignedAs, castTo, isUnpacked } from "./conversions.js";
import { asType } from "./data-types.js";
import { stagedArgument } from "./element-writes.js";
import { sizeOfDynamic } from "./elements.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { operate, operationCall } from "./operations.js";
import { bindOutput } from "./system-arguments.js";
import type { Prelude } from "./temporaries.js";

function valueFor(name: string, syntax: Syntax.Expression, type: DataType, scope: Scope): Operand {
  if (asType(syntax, scope))
    scope.fail(dynamicErrors.sizeOfDynamicType(name, typeName(type)), syntax.location);
  return bind(syntax, scope);
}

/** `$bits` of a value that holds strings or containers. */
export function countDynamicBits(
  syntax: Syntax.Expression,
  type: DataType,
  scope: Scope,
): Expression {
  return selfDetermined(
    operate(
      "bits",
      [valueFor("$bits", syntax, type, scope)],
      BUILT_IN.integer,
      syntax.location,
      scope,
    ),
  );
}

/** `$size` and its kin, for the first dimension of a string or a container. */
export function queryDynamic(
  name: string,
  syntax: Syntax.Expression,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): Expression {
  if (name === "$increment") return integer(-1, location);
  const whole = valueFor(name, syntax, type, scope);
  const size = (): Expression => selfDetermined(sizeOfDynamic(whole, location, scope));
  if (name === "$size") return size();
  if (type.kind !== "associative-array")
    return name === "$left" || name === "$low"
      ? integer(0, location)
      : binary("-", size(), integer(1, location), INTEGER, location);
  const { index } = type;
  if (!index || !isPacked(index)) return scope.fail(dynamicErrors.wildcardIndex(name), location);
  if (name === "$low" || name === "$high") {
    const result = scope.design.types.vector(index.width, index.signed);
    return selfDetermined(
      operate(name === "$low" ? "lowest" : "highest", [whole], result, location, scope),
    );
  }
  const highest = (1n << BigInt(index.width - Number(index.signed))) - 1n;
  return constant(
    new Logic(index.width, name === "$left" ? 0n : highest),
    valueTypeOf(index),
    location,
  );
}

/** Without classes, only a cast to an enum can fail. As a task, that is an error; as a function, it gives 0. */
export function bindDynamicCast(
  { name, args, location }: Syntax.SystemCall,
  result: DataType | undefined,
  prelude: Prelude,
): SystemCall {
  const [target, source] = args;
  if (!target || !source || args.length > 2)
    return prelude.scope.fail(errors.argumentCount(name, 2, 2, args.length), location);
  const staged = stagedArgument(target, prelude);
  const { scope } = prelude;
  const variable = bindOutput(staged, scope);
  const type = variable.dataType;
  let value = bind(source, scope, type);
  if (type.kind !== "enum" || isUnpacked(value.dataType))
    value = typed(assignedAs(value, type, location, scope), type);
  else if (value.real) value = castTo(value, BUILT_IN.longint, location, scope);
  return operationCall("cast", [value, variable], { result }, location, scope);
}
