// Parameters: their declarations, their overrides and their values (IEEE 1364-2005 4.10, 12.2).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { Constant } from "../../netlist/expression.js";
import { valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN } from "../../types/data-type.js";
import type { Design } from "../scope/design.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { ParameterSymbol, ParameterValue } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { toConstant, vectorRange } from "./constant.js";
import { explicitType, signedType, typeOfValue } from "./data-types.js";
import { assigned } from "./operand.js";

export function declareParameters(
  declaration: Syntax.ParameterDeclaration,
  scope: Scope,
  forceLocal: boolean,
): void {
  const local = forceLocal || declaration.keyword !== "parameter";
  for (const { name, location, value } of declaration.assignments) {
    const written = { declaration, value };
    scope.declare({ kind: "parameter", name, location, scope, written, local, memo: new Memo() });
  }
}

/** The localparam that stands for a genvar in one pass of its loop. */
export function genvarValue(
  { name, location }: Syntax.Name,
  constant: Constant,
  scope: Scope,
): ParameterSymbol {
  const memo = new Memo<ParameterValue>();
  memo.value = { constant, type: BUILT_IN.integer };
  return { kind: "parameter", name, location, scope, local: true, memo };
}

function overridable(scope: Scope): ParameterSymbol[] {
  return [...scope.symbols.values()].filter(
    (symbol): symbol is ParameterSymbol => symbol.kind === "parameter" && !symbol.local,
  );
}

/** The parameter of `owner` that an override, written in `scope`, names. Reports it if there is none. */
export function findOverridable(
  { name, location }: Syntax.Name,
  owner: Scope,
  scope: Scope,
): ParameterSymbol | undefined {
  const symbol = owner.symbols.get(name);
  if (symbol?.kind !== "parameter") {
    const known = overridable(owner).map((each) => each.name);
    const problem = warnings.unknownParameter(owner.definition.name, name, didYouMean(name, known));
    scope.report(problem, location, owner.definition);
    return undefined;
  }
  return symbol.local ? scope.fail(errors.localParameter(name), location, symbol) : symbol;
}

/** Applies the `#(...)` of an instance. */
export function overrideParameters(
  values: readonly Syntax.Argument[],
  instance: Scope,
  parent: Scope,
): void {
  if (values.length === 0) return;
  const inOrder = overridable(instance);
  const { definition } = instance;
  values.forEach(({ name, value, location }, position) =>
    parent.attempt(() => {
      const symbol =
        name === undefined
          ? inOrder[position]
          : findOverridable({ name, location }, instance, parent);
      if (!symbol) {
        if (name !== undefined) return;
        const problem = warnings.tooManyParameters(definition.name, inOrder.length, values.length);
        return parent.report(problem, values[inOrder.length].location, definition);
      }
      if (symbol.override) parent.fail(errors.parameterGivenTwice(symbol.name), location);
      if (value) symbol.override = { value, scope: parent };
    }),
  );
}

/** Applies `-P`. A name that no top-level module has is an error, since it would do nothing. */
export function overrideTopParameters(design: Design): void {
  const candidates = [...design.tops.values()].flatMap(overridable);
  for (const [key, value] of design.options.parameters) {
    const matching = candidates.filter(
      ({ name, scope }) => key === name || key === `${scope.declared.name}.${name}`,
    );
    for (const symbol of matching) symbol.override = { value, scope: symbol.scope };
    if (matching.length > 0) continue;
    const known = candidates.map((symbol) => symbol.name);
    design.diagnostics.report(warnings.unknownTopParameter(key, didYouMean(key, known)));
  }
}

export function parameterOf(symbol: ParameterSymbol): ParameterValue {
  return (
    symbol.memo.value ??
    symbol.memo.get(
      () => evaluateParameter(symbol),
      () => symbol.scope.fail(errors.circularDefinition(symbol.name), symbol.location),
    )
  );
}

/** With no type or range of its own, a parameter takes those of its final value (12.2). */
function evaluateParameter(symbol: ParameterSymbol): ParameterValue {
  const { declaration, value: initial } = symbol.written!;
  const { value, scope } = symbol.defparam ??
    symbol.override ?? { value: initial, scope: symbol.scope };
  const range = declaration.range && vectorRange(declaration.range, symbol.scope);
  const operand = bind(value, scope);
  const base = explicitType(declaration.type, range, scope) ?? typeOfValue(operand, scope);
  const type = declaration.signed ? signedType(base, scope) : base;
  return { constant: toConstant(assigned(operand, valueTypeOf(type)), scope), type };
}
