// Parameters: their declarations, their overrides and their values (IEEE 1364-2005 4.10, 12.2).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { Constant } from "../../netlist/expression.js";
import { constant } from "../../netlist/nodes.js";
import { valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DataType, isPacked } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { Design } from "../scope/design.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { NameSymbol, ParameterSymbol, ParameterValue, TypeSymbol } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { toConstant } from "./constant.js";
import { assignedAs } from "./conversions.js";
import { arrayType, bindType, definedType, signedType, typeOfValue } from "./data-types.js";
import { declareEnums, enumOf } from "./enums.js";
import { resolve } from "./names.js";

export function declareParameters(
  declaration: Syntax.ParameterDeclaration,
  scope: Scope,
  forceLocal: boolean,
): void {
  const local = forceLocal || declaration.keyword !== "parameter";
  declareEnums(declaration.dataType, scope);
  for (const declarator of declaration.assignments) {
    const { name, location } = declarator;
    const written = { declaration, declarator };
    scope.declare({ kind: "parameter", name, location, scope, written, local, memo: new Memo() });
  }
}

export function declareTypeParameters(
  { keyword, restriction, assignments }: Syntax.TypeParameterDeclaration,
  scope: Scope,
  forceLocal: boolean,
): void {
  const local = forceLocal || keyword !== "parameter";
  for (const written of assignments) {
    const { name, location, value } = written;
    if (value?.kind === "type") declareEnums(value.type, scope, name);
    scope.declare({
      kind: "type",
      name,
      location,
      scope,
      written,
      restriction,
      local,
      memo: new Memo(),
    });
  }
}

/** A typedef may have forward typedefs, before or after it (IEEE 1800-2017 6.18). */
export function declareTypedef(written: Syntax.Typedef, scope: Scope): void {
  const { name, location, dataType, restriction } = written;
  if (dataType) declareEnums(dataType, scope, name);
  const earlier = scope.symbols.get(name);
  if (earlier?.kind === "unsupported" && !dataType) return;
  if (
    earlier?.kind === "type" &&
    "kind" in earlier.written &&
    !(dataType && earlier.written.dataType)
  ) {
    if (dataType) earlier.written = written;
    earlier.restriction ??= restriction;
  } else {
    scope.declare({
      kind: "type",
      name,
      location,
      scope,
      written,
      restriction,
      local: true,
      memo: new Memo(),
    });
  }
}

/** Works out a parameter, a type or an enum, and reports what is wrong with it. */
export function settleConstant(symbol: NameSymbol, scope: Scope): void {
  if (symbol.kind === "parameter") scope.attempt(() => parameterOf(symbol));
  else if (symbol.kind === "type") scope.attempt(() => definedType(symbol));
  else if (symbol.kind === "enumerator") scope.attempt(() => enumOf(symbol.declaration));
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

type Overridable = ParameterSymbol | TypeSymbol;

function isParameter(symbol: NameSymbol | undefined): symbol is Overridable {
  return symbol?.kind === "parameter" || (symbol?.kind === "type" && !("kind" in symbol.written));
}

function overridable(scope: Scope): Overridable[] {
  return [...scope.symbols.values()].filter(isParameter).filter((symbol) => !symbol.local);
}

/** The parameter of `owner` that an override, written in `scope`, names. Reports it if there is none. */
export function findOverridable(
  { name, location }: Syntax.Name,
  owner: Scope,
  scope: Scope,
): Overridable | undefined {
  const symbol = owner.symbols.get(name);
  if (!isParameter(symbol)) {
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

/** The `NAME` of `-P port.NAME` or `-P top.port.NAME`, which sets a parameter of an interface port. */
export function parameterOfPort(key: string, port: string, top: Scope): string | undefined {
  const prefix = [`${port}.`, `${top.declared.name}.${port}.`].find((each) => key.startsWith(each));
  return prefix && key.slice(prefix.length);
}

/** Applies `-P`. A name that no top-level module has is an error, since it would do nothing. */
export function overrideTopParameters(design: Design): void {
  const candidates = [...design.tops.values()].flatMap(overridable);
  const ports = [...design.tops.values()].flatMap((top) =>
    [...top.symbols.values()].flatMap((symbol) =>
      symbol.kind === "scope" && symbol.isPort ? { name: symbol.name, top } : [],
    ),
  );
  for (const [key, value] of design.options.parameters) {
    const matching = candidates.filter(
      ({ name, scope }) => key === name || key === `${scope.declared.name}.${name}`,
    );
    for (const symbol of matching) symbol.override = { value, scope: symbol.scope };
    if (matching.length > 0 || ports.some(({ name, top }) => parameterOfPort(key, name, top)))
      continue;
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
  const {
    declaration: { dataType },
    declarator,
  } = symbol.written!;
  const { value: given, scope } = symbol.defparam ??
    symbol.override ?? { value: declarator.value, scope: symbol.scope };
  const value = given ?? scope.fail(typeErrors.parameterWithoutValue(symbol.name), symbol.location);
  const isOpen = dataType.kind === "implicit" && dataType.packed.length === 0;
  const word =
    isOpen && declarator.dimensions.length > 0
      ? BUILT_IN.integer
      : isOpen
        ? undefined
        : bindType(dataType, symbol.scope);
  const declared = word && arrayType(word, declarator.dimensions, symbol.scope);
  if (isUnbounded(value, scope)) {
    const type = declared ?? BUILT_IN.integer;
    if (!isPacked(type)) return scope.fail(typeErrors.misplaced("'$'"), value.location);
    const largest = new Logic(type.width, (1n << BigInt(type.width - Number(type.signed))) - 1n);
    return {
      constant: constant(largest, valueTypeOf(type), value.location),
      type,
      isUnbounded: true,
    };
  }
  const operand = bind(value, scope, declared);
  const own =
    scope.isSystemVerilog && !(operand.dataType && isPlainVector(operand.dataType))
      ? operand.dataType
      : undefined;
  const type =
    declared ??
    signedType(own ?? typeOfValue(operand, scope), isOpen ? dataType.signed : undefined, scope);
  return { constant: toConstant(assignedAs(operand, type, value.location, scope), scope), type };
}

/** Whether it is `$`, or a parameter with that value (IEEE 1800-2017 6.20.2.1). */
export function isUnbounded(syntax: Syntax.Temporal, scope: Scope): boolean {
  if (syntax.kind !== "reference" || !scope.isSystemVerilog) return syntax.kind === "unbounded";
  const { symbol, selectors } = resolve(syntax, scope);
  return symbol.kind === "parameter" && selectors.length === 0 && !!parameterOf(symbol).isUnbounded;
}

/** A parameter that takes the type of one of these has the range `[width-1:0]`. */
function isPlainVector(type: DataType): boolean {
  return type.kind === "integral" || (type.kind === "packed-array" && type.element.width === 1);
}
