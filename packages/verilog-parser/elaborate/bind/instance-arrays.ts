// Indices and slices of arrays of instances and of interface ports (IEEE 1800-2017 23.3.3.5, 23.6).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { sizeOf } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import type { Instances, NameSymbol, ScopeSymbol } from "../scope/symbols.js";
import { constantInteger } from "./constant.js";
import { definedType } from "./data-types.js";
import { parameterOf } from "./parameters.js";

/** Applies a step's indices, and the slice that may end them, to an array of instances. */
export function partOf(
  array: Instances,
  step: Syntax.PathStep,
  symbol: ScopeSymbol,
  scope: Scope,
): Instances {
  const { name, selects, location } = step;
  let { ranges, scopes } = array;
  for (const select of selects) {
    const [range, ...inner] = ranges;
    if (!range || (select.kind !== "index" && select !== selects.at(-1)))
      scope.fail(errors.scopeNeedsIndex(name), location, symbol);
    const direction = range.left > range.right ? -1 : 1;
    const [left, right] = boundsOf(select, direction, scope);
    const [from, to] = [left, right].map((index) => {
      const place = (index - range.left) * direction;
      if (place < 0 || place >= sizeOf(range))
        scope.fail(errors.noElement(name, index), location, symbol);
      return place;
    });
    if (from > to) scope.fail(unitErrors.reversedInstances(name), location, symbol);
    const stride = scopes.length / sizeOf(range);
    scopes = scopes.slice(from * stride, (to + 1) * stride);
    ranges = select.kind === "index" ? inner : [{ left, right }, ...inner];
  }
  return { ranges, scopes };
}

/** The leftmost and the rightmost index. `direction` is the step from one index to the next. */
function boundsOf(select: Syntax.Select, direction: number, scope: Scope): [number, number] {
  if (select.kind === "range")
    return [constantInteger(select.left, scope), constantInteger(select.right, scope)];
  const base = constantInteger(select.kind === "index" ? select.index : select.base, scope);
  if (select.kind === "index") return [base, base];
  const sense = select.direction === "+:" ? 1 : -1;
  const end = base + sense * (constantInteger(select.width, scope) - 1);
  return sense === direction ? [base, end] : [end, base];
}

/** Other tools let `buses.WIDTH` stand for `buses[0].WIDTH`, where all elements agree. */
export function commonElement(
  symbol: NameSymbol,
  step: Syntax.PathStep,
  next: Syntax.Name,
): ScopeSymbol | undefined {
  if (symbol.kind !== "scope" || !symbol.array?.scopes[0].isInterface || step.selects.length > 0)
    return undefined;
  const valueIn = ({ symbols }: Scope): unknown => {
    const found = symbols.get(next.name);
    if (found?.kind === "parameter") return parameterOf(found).constant.value.toString();
    return found?.kind === "type" ? definedType(found) : undefined;
  };
  const values = new Set(symbol.array.scopes.map(valueIn));
  return values.size === 1 && !values.has(undefined)
    ? { ...symbol, array: undefined, scope: symbol.array.scopes[0] }
    : undefined;
}
