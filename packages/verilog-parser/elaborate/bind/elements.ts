// Selects the elements and slices of strings and containers (IEEE 1800-2017 6.16, 7.8, 7.10.1).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { binary, hasCalls, integer, withSign } from "../../netlist/nodes.js";
import { INTEGER, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DynamicType, isList, isPacked, widthOf } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindInteger, bindValue } from "./bind.js";
import { bindAs, queueOf } from "./containers.js";
import { isUnpacked, numeric } from "./conversions.js";
import { assigned, type Operand, primary, rounded, selfDetermined, typed } from "./operand.js";
import { intOperand, operate } from "./operations.js";
import { binaryOperation } from "./operators.js";
import { readSelection } from "./references.js";
import { type Selection, wholeOf } from "./selection.js";

/** The value that a select stands on, in its own type. */
export function wholeOperand(
  selection: Selection,
  location: SourceLocation,
  scope: Scope,
): Operand {
  return typed(readSelection(selection, location, scope), selection.type);
}

export function sizeOfDynamic(whole: Operand, location: SourceLocation, scope: Scope): Operand {
  return operate(
    whole.dataType!.kind === "string" ? "len" : "size",
    [whole],
    BUILT_IN.int,
    location,
    scope,
  );
}

export function indexOf(syntax: Syntax.Expression, type: DynamicType, scope: Scope): Operand {
  if (type.kind !== "associative-array") return primary(rounded(bindValue(syntax, scope)));
  const { index } = type;
  if (!index) return primary(withSign(bindInteger(syntax, scope), false));
  if (isUnpacked(index) || syntax.kind === "pattern" || index.kind === "enum")
    return bindAs(syntax, index, scope);
  // X and Z bits make the index invalid, even if its type has two states.
  const operand = numeric(bind(syntax, scope), syntax.location, scope);
  return primary(
    assigned(operand, {
      width: widthOf(index),
      signed: isPacked(index) && index.signed,
      real: false,
    }),
  );
}

/** Binds what stands in a queue's brackets, where `$` is its last index. */
function withLastIndex<T>(
  whole: Operand,
  location: SourceLocation,
  scope: Scope,
  work: () => T,
): T {
  const { design } = scope;
  const outer = design.lastIndex;
  design.lastIndex = () =>
    binary(
      "-",
      selfDetermined(sizeOfDynamic(whole, location, scope)),
      integer(1, location),
      INTEGER,
      location,
    );
  if (whole.dataType!.kind === "associative-array") design.lastIndex = outer;
  try {
    return work();
  } finally {
    design.lastIndex = outer;
  }
}

export function selectElement(
  container: Selection,
  type: DynamicType,
  syntax: Syntax.Select,
  isTarget: boolean,
  location: SourceLocation,
  scope: Scope,
): Selection {
  const { declared } = container;
  const whole = wholeOperand(container, location, scope);
  const index = (written: Syntax.Expression): Operand =>
    withLastIndex(whole, location, scope, () => indexOf(written, type, scope));
  if (syntax.kind === "index")
    return elementIn(container, index(syntax.index), isTarget, location, scope);
  if (!isList(type)) return scope.fail(dynamicErrors.noSlices(typeName(type)), location, declared);
  const [first, last] = withLastIndex(whole, location, scope, () => boundsOf(syntax, scope));
  const slice = operate(
    "slice",
    [whole, first, last],
    queueOf(type.element, scope),
    location,
    scope,
  );
  return {
    ...wholeOf(selfDetermined(slice), declared, slice.dataType!),
    owner: { container, index: first, isSlice: true },
  };
}

/** The first and the last index that a select of a list takes. */
export function boundsOf(syntax: Syntax.Select, scope: Scope): [Operand, Operand] {
  // Up to 32 bits, a bound is an `int`, so that `q[0:n-1]` is empty for an unsigned `n` of 0.
  const bound = (written: Syntax.Expression): Operand => {
    const given = primary(rounded(bindValue(written, scope)));
    return given.width > INTEGER.width ? given : primary(assigned(given, INTEGER));
  };
  const withRoomForSum = (given: Operand): Operand =>
    primary(assigned(given, vectorType(given.width + 2, true)));
  if (syntax.kind === "index") return [bound(syntax.index), bound(syntax.index)];
  if (syntax.kind === "range") return [bound(syntax.left), bound(syntax.right)];
  const { base, direction, width } = syntax;
  const { location } = base;
  const near = withRoomForSum(bound(base));
  if (hasCalls(selfDetermined(near)))
    scope.refuse(
      { what: "a call in the base of this slice", instead: "assign it to a variable first" },
      location,
    );
  const reach = binaryOperation(
    "-",
    withRoomForSum(bound(width)),
    intOperand(1, location),
    location,
    scope,
  );
  const far = binaryOperation(direction === "+:" ? "+" : "-", near, reach, location, scope);
  return direction === "+:" ? [near, far] : [far, near];
}

function elementIn(
  container: Selection,
  index: Operand,
  isTarget: boolean,
  location: SourceLocation,
  scope: Scope,
): Selection {
  const { declared } = container;
  const type = container.type as DynamicType;
  const element = type.kind === "string" ? BUILT_IN.byte : type.element;
  const whole = wholeOperand(container, location, scope);
  const value = operate(isTarget ? "peek" : "get", [whole, index], element, location, scope, {
    name: declared.name,
  });
  return { ...wholeOf(selfDetermined(value), declared, element), owner: { container, index } };
}
