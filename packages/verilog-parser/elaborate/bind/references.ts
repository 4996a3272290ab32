// Reads what a name stands for, with its selects, members and methods (IEEE 1800-2017 11.5, 23.7).
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import {
  binary,
  concatenate,
  conditional,
  constant,
  hasCalls,
  knownTruth,
  read,
  select,
  settled,
  withSign,
} from "../../netlist/nodes.js";
import { BIT, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { sizeOf, widthOf, wordTypeOf } from "../../types/data-type.js";
import { holdsHandles, initialValueOf } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import type { NameSymbol, SignalSymbol } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { actualOf } from "./by-reference.js";
import { bindTriggered } from "./concurrent-assertions.js";
import { checkWidth } from "./constant.js";
import { asBits, fromBits, withoutUnknowns } from "./conversions.js";
import { typeOfOperand } from "./data-types.js";
import { enumeratorOf } from "./enums.js";
import { expandLet } from "./lets.js";
import { callMethod, notAMember } from "./methods.js";
import { resolve, type Selector, selectorsOf } from "./names.js";
import { arrayOperand, type Operand, selfDetermined, typed } from "./operand.js";
import { parameterOf } from "./parameters.js";
import {
  anyIndex,
  applySelect,
  elementOf,
  type IndexBinder,
  position,
  type Selection,
  selectMember,
  targetIndex,
  wholeOf,
  wordsOf,
} from "./selection.js";
import { signalOf } from "./signals.js";
import { bindFunctionCall } from "./subroutines.js";
import { declarationOf } from "./temporal-instances.js";
import { Prelude } from "./temporaries.js";
import { gathered, isLargeArray } from "./transfers.js";
import { iteratorIndex } from "./with-clauses.js";

/** `call` holds the arguments that follow the name, which then ends in a method. */
export function bindReference(
  reference: Syntax.Reference,
  scope: Scope,
  call?: Syntax.Call,
): Operand {
  const { location } = reference;
  const index = scope.design.heap && iteratorIndex(reference, scope);
  if (index) return bindReference(index, scope);
  const { symbol, selectors } = resolve(reference, scope);
  if (symbol.kind === "scope" && symbol.scope?.kind === "function" && scope.isSystemVerilog)
    return bindFunctionCall({ kind: "call", callee: reference, args: [], location }, scope);
  if (symbol.kind === "temporal" || symbol.kind === "temporal-argument") {
    const [method] = selectors;
    if (method?.kind !== "member" || selectors.length > 1)
      return scope.fail(assertionErrors.notABoolean(), location, symbol);
    return bindTriggered(
      { ...reference, path: reference.path.slice(0, -1) },
      method.name,
      location,
      scope,
    );
  }
  if (symbol.kind === "let" || symbol.kind === "expression") {
    const isCalled = selectors.length === 0;
    const value =
      symbol.kind === "let"
        ? expandLet(symbol, (isCalled && call?.args) || [], location, scope)
        : bind(symbol.value, symbol.scope);
    return isCalled
      ? value
      : follow(valueSelection(value, symbol, scope), selectors, call, reference, scope);
  }
  const whole =
    symbol.kind === "signal" ? signalSelection(symbol) : constantSelection(symbol, location, scope);
  // The name of a temporary starts with a `$`.
  if (typeof whole.source === "number" && !symbol.name.startsWith("$"))
    scope.design.implicitReads?.add(whole.source);
  return follow(whole, selectors, call, reference, scope);
}

export function bindAccess(syntax: Syntax.Access, scope: Scope, call?: Syntax.Call): Operand {
  const { operand, selects, path, location } = syntax;
  if (operand.kind === "call" && path.length === 1 && declarationOf(operand, scope))
    return bindTriggered(operand, path[0].name, location, scope);
  const whole = valueSelection(bind(operand, scope), { name: "this value", location }, scope);
  return follow(whole, selectorsOf(selects, path), call, syntax, scope);
}

export function signalSelection(symbol: SignalSymbol): Selection {
  const actual = actualOf(symbol);
  if (actual) return actual;
  const id = signalOf(symbol);
  const { dataType, dimensions } = symbol.scope.design.signals[id];
  return wholeOf(id, symbol, dataType, dimensions.length);
}

function valueSelection(operand: Operand, declared: Syntax.Name, scope: Scope): Selection {
  return wholeOf(selfDetermined(operand), declared, typeOfOperand(operand, scope));
}

function constantSelection(symbol: NameSymbol, location: SourceLocation, scope: Scope): Selection {
  if (symbol.kind !== "parameter" && symbol.kind !== "enumerator")
    return notAValue(symbol, location, scope);
  const { constant, type } =
    symbol.kind === "parameter" ? parameterOf(symbol) : enumeratorOf(symbol);
  const value =
    symbol.kind === "parameter" ? scope.design.sharing?.valueOf(symbol, constant) : undefined;
  return wholeOf({ ...(value ?? constant), location }, symbol, type);
}

function notAValue(symbol: NameSymbol, location: SourceLocation, scope: Scope): never {
  const { name } = symbol;
  if (symbol.kind === "unsupported") return scope.refuse(symbol.syntax, location);
  if (symbol.kind === "type") return scope.fail(typeErrors.typeAsValue(name), location, symbol);
  const problem =
    symbol.kind === "genvar" ? errors.genvarOutsideLoop(name) : errors.notAValue(name);
  return scope.fail(problem, location, symbol);
}

function follow(
  whole: Selection,
  selectors: readonly Selector[],
  call: Syntax.Call | undefined,
  syntax: Syntax.Reference | Syntax.Access,
  scope: Scope,
): Operand {
  const { location } = syntax;
  const bindIndex = syntax.kind === "reference" && syntax.isUpdated ? targetIndex : anyIndex;
  let selection = whole;
  for (const [at, selector] of selectors.entries()) {
    if (selector.kind !== "member") {
      selection = applySelect(selection, selector, bindIndex, location, scope);
      if (bindIndex === anyIndex) selection = withMemberDefaults(selection, location, scope);
      continue;
    }
    const isLast = at === selectors.length - 1;
    const member = call && isLast ? undefined : selectMember(selection, selector.name);
    if (member) {
      selection = member;
      continue;
    }
    const { args = [], with: filter } = (isLast && call) || {};
    const on = receiverOf(syntax, selector);
    const result = callMethod(selection, { ...selector, args, with: filter, on }, scope);
    if (isLast) return result;
    selection = valueSelection(result, selector, scope);
  }
  checkSingular(selection, location, scope);
  return operandOf(selection, location, scope);
}

/**
 * An element that is out of range reads as a new variable would (7.4.6). That takes a test only for a
 * struct whose members have initial values: X, or 0 in two states, comes by itself.
 */
function withMemberDefaults(element: Selection, location: SourceLocation, scope: Scope): Selection {
  const { type, source, declared } = element;
  if (type.kind !== "unpacked-struct" || holdsHandles(type)) return element;
  const initial = initialValueOf(type);
  const asConstant = (bits: Logic): Expression => constant(bits, vectorType(bits.width), location);
  const usual = withoutUnknowns(asConstant(Logic.x(type.width)), type, scope);
  if (usual.kind === "constant" && usual.value.equals(initial)) return element;

  const prelude = new Prelude(scope);
  const once = prelude.placeOnce(element);
  const { dimensions, width } =
    typeof source === "number" ? scope.design.signals[source] : { ...source, dimensions: [] };
  // The same selects, on as many ones, give X where they miss.
  const ones = (count: number): Expression => asConstant(new Logic(count, -1n));
  const hits = [
    ...once.indices.map((index, at) => select(ones(sizeOf(dimensions[at])), index, 1, location)),
    once.parts.reduce((bits, part) => select(bits, part.offset, part.width, location), ones(width)),
  ];
  const all = concatenate(hits, 1, location);
  const exists = binary("===", all, ones(all.width), BIT, location);
  if (knownTruth(exists)) return element;
  const value = conditional(
    exists,
    readSelection(once, location, scope),
    asConstant(initial),
    location,
  );
  return wholeOf(prelude.giving(value), declared, type);
}

/** The part of a name that stands before a method. */
function receiverOf(
  syntax: Syntax.Reference | Syntax.Access,
  method: Syntax.Name,
): Syntax.Reference | undefined {
  if (syntax.kind === "access") return undefined;
  return {
    ...syntax,
    path: syntax.path.slice(
      0,
      syntax.path.findLastIndex(({ location }) => location === method.location),
    ),
  };
}

/** Applies the selects and members of something that is written or waited for. */
export function selectSignal(
  symbol: SignalSymbol,
  selectors: readonly Selector[],
  bindIndex: IndexBinder,
  location: SourceLocation,
  scope: Scope,
): Selection {
  return applySelectors(signalSelection(symbol), selectors, bindIndex, location, scope);
}

export function applySelectors(
  whole: Selection,
  selectors: readonly Selector[],
  bindIndex: IndexBinder,
  location: SourceLocation,
  scope: Scope,
): Selection {
  let selection = whole;
  for (const selector of selectors) {
    selection =
      selector.kind === "member"
        ? (selectMember(selection, selector.name) ?? notAMember(selection, selector, scope))
        : applySelect(selection, selector, bindIndex, location, scope);
  }
  return selection;
}

/** An event has no value, and in Verilog neither has a whole array. */
export function checkSingular(
  { type, declared, indices, dimensionsLeft }: Selection,
  location: SourceLocation,
  scope: Scope,
): void {
  if (dimensionsLeft > 0 && !scope.isSystemVerilog)
    scope.fail(
      errors.arrayNeedsIndices(declared.name, indices.length + dimensionsLeft),
      location,
      declared,
    );
  if (wordTypeOf(type).kind !== "event") return;
  if (scope.isSystemVerilog)
    scope.refuse({ what: `assigning or comparing the event '${declared.name}'` }, location);
  scope.fail(errors.eventAsValue(declared.name), location, declared);
}

export function operandOf(selection: Selection, location: SourceLocation, scope: Scope): Operand {
  const { type, source } = selection;
  if (type.kind !== "unpacked-array") return typed(readSelection(selection, location, scope), type);
  const isRepeatable =
    (typeof source === "number" || !hasCalls(source)) && !hasCallsInPositions(selection);
  const whole = (): Expression => readSelection(selection, location, scope);
  if (!isRepeatable && selection.dimensionsLeft > 0) {
    const prelude = new Prelude(scope);
    return typed(
      prelude.giving(readSelection(prelude.placeOnce(selection), location, scope)),
      type,
    );
  }
  if (!isRepeatable) return typed(whole(), type);
  return arrayOperand(
    type,
    (at) => operandOf(elementOf(selection, at), location, scope),
    !selection.slice?.value,
    whole,
  );
}

export function hasCallsInPositions({ indices, parts, slice }: Selection): boolean {
  return [...indices, ...parts.map(({ offset }) => offset), slice].some(
    (each) => each?.value && hasCalls(each.value),
  );
}

export function readSelection(
  selection: Selection,
  location: SourceLocation,
  scope: Scope,
): Expression {
  const { source, type, indices, parts } = selection;
  if (selection.dimensionsLeft > 0) {
    checkWidth(widthOf(type), location, scope);
    if (isLargeArray(type) && !selection.slice?.value) return gathered(selection, location, scope);
    const words = wordsOf(selection).map((word) =>
      asBits(readSelection(word, location, scope), scope),
    );
    return concatenate(words, 1, location);
  }
  let value =
    typeof source === "number"
      ? read(source, scope.design.signals[source], indices, location)
      : source;
  if (parts.length === 0 && indices.length === 0) return value;
  for (const { offset, width } of parts) value = select(value, offset, width, location);
  // What is out of range is X in the netlist, and a two-state member may lie among four-state bits.
  return fromBits(withoutUnknowns(value, type, scope), type, scope);
}

/** For a value that names bits, as a port's connection or an event does, whose selects must be known. */
export function withKnownSelects(value: Expression): Expression {
  if (value.kind === "concat") return { ...value, parts: value.parts.map(withKnownSelects) };
  if (value.kind === "resize") return { ...value, operand: withKnownSelects(value.operand) };
  if (value.kind !== "select") return value;
  const { offset, width, location, signed } = value;
  const operand = withKnownSelects(value.operand);
  const isPerInstance = offset.value?.kind === "per-instance";
  if (!isPerInstance && operand === value.operand) return value;
  const known = isPerInstance
    ? position(settled(offset.value!), offset.scale, offset.bias)
    : offset;
  return withSign(select(operand, known, width, location), signed);
}
