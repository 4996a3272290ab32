// Binds one argument of a system task or function, as its kind demands.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { textOfBits } from "../../dynamic/words.js";
import type { SignalId } from "../../netlist/design.js";
import type { SystemArgument } from "../../netlist/expression.js";
import { settled } from "../../netlist/nodes.js";
import type { ArgumentKind } from "../../netlist/system-signatures.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BIT_STREAM,
  BUILT_IN,
  isContainer,
  isPacked,
  isStruct,
  wordTypeOf,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindAssigned, bindValue } from "./bind.js";
import { isUnpacked, numeric } from "./conversions.js";
import { typeOfExpression } from "./data-types.js";
import { stagedArgument } from "./element-writes.js";
import { lastStep, namesScope, resolve, resolveScope } from "./names.js";
import { netBitsOf } from "./nets.js";
import { rounded, selfDetermined } from "./operand.js";
import type { TypedArgument } from "./operations.js";
import { signalSelection, withKnownSelects } from "./references.js";
import { asLiteral, isString } from "./strings.js";
import { bindTarget } from "./targets.js";
import type { Prelude } from "./temporaries.js";

const WANTED: Readonly<Record<ArgumentKind, string>> = {
  item: "an expression",
  integer: "a number",
  "integer?": "a number",
  real: "a number",
  bits: "a string or a vector",
  variable: "a variable",
  register: "a variable that is not real",
  memory: "a memory with one dimension",
  array: "an array of vectors",
  storage: "a memory or a variable that is not real",
  scope: "an instance or a block",
  object: "an instance, a block, a net or a variable",
  net: "one bit of a net",
};

const OUTPUTS: readonly ArgumentKind[] = ["variable", "register", "storage", "array"];

export function bindArgument(
  call: Syntax.SystemCall,
  at: number,
  kind: ArgumentKind,
  prelude: Prelude,
): SystemArgument {
  const given = call.args[at];
  const syntax = given && OUTPUTS.includes(kind) ? stagedArgument(given, prelude) : given;
  const { scope } = prelude;
  if (!syntax && (kind === "item" || kind === "integer?")) return { kind: "empty" };
  const wanted = kind === "array" && !scope.isSystemVerilog ? "memory" : kind;
  return (
    (syntax && bindAs(syntax, kind, scope)) ??
    scope.fail(errors.wrongArgument(call.name, at + 1, WANTED[wanted]), (syntax ?? call).location)
  );
}

/** Undefined if the expression is not of that kind. */
function bindAs(
  syntax: Syntax.Expression,
  kind: ArgumentKind,
  scope: Scope,
): SystemArgument | undefined {
  switch (kind) {
    case "item": {
      const operand = bind(syntax, scope);
      const { dataType } = operand;
      const isTyped =
        dataType && (isUnpacked(dataType) || isStruct(dataType) || dataType.kind === "enum");
      if (dataType === BIT_STREAM) return undefined;
      return { kind: "value", value: selfDetermined(operand), ...(isTyped && { dataType }) };
    }
    case "integer":
    case "integer?":
      return { kind: "value", value: rounded(bindValue(syntax, scope)) };
    case "real":
      return { kind: "value", value: bindAssigned(syntax, BUILT_IN.real, scope) };
    case "bits": {
      const operand = bind(syntax, scope);
      const value = selfDetermined(
        isString(operand) ? operand : numeric(operand, syntax.location, scope),
      );
      if (!isString(operand)) return value.real ? undefined : { kind: "value", value };
      const known = settled(value);
      return known.kind === "constant"
        ? { kind: "value", value: asLiteral(known, scope) }
        : { kind: "value", value, dataType: operand.dataType };
    }
    case "net": {
      const value = withKnownSelects(bindValue(syntax, scope));
      return value.width === 1 && netBitsOf(value, scope) ? { kind: "value", value } : undefined;
    }
    case "variable":
    case "register":
      return bindVariable(syntax, kind === "variable", scope);
    case "memory":
      return bindMemory(syntax, scope);
    case "array":
      return bindArray(syntax, scope);
    case "storage":
      return bindMemory(syntax, scope) ?? bindVariable(syntax, false, scope);
    case "scope":
      return bindScope(syntax, scope);
    case "object":
      return bindScope(syntax, scope) ?? bindObject(syntax, scope);
  }
}

function bindVariable(
  syntax: Syntax.Expression,
  mayBeReal: boolean,
  scope: Scope,
): SystemArgument | undefined {
  if (syntax.kind !== "reference" && syntax.kind !== "concat") return undefined;
  const { dataType: type, ...output } = bindOutput(syntax, scope);
  if (type.kind === "string") return { ...output, dataType: type };
  return isUnpacked(type) || (type.kind === "real" && !mayBeReal) ? undefined : output;
}

/** A variable of any type that the call may read and write. */
export function bindOutput(
  syntax: Syntax.Expression,
  scope: Scope,
): Extract<TypedArgument, { kind: "output" }> {
  const { target, type } = bindTarget(syntax, "procedure", scope);
  const value = scope.design.gatheringReads(undefined, () => selfDetermined(bind(syntax, scope)));
  return { kind: "output", value, target, dataType: type };
}

/** The type of an enum or a packed struct matters only to `%p` and `%s`, and costs time at start-up. */
export function withTypesThatMatter(args: SystemArgument[]): SystemArgument[] {
  if (!args.some((each) => "dataType" in each)) return args;
  const formats = args.flatMap((each) =>
    each.kind === "value" && each.value.kind === "constant" && each.value.isString
      ? textOfBits(each.value.value)
      : [],
  );
  const mayAsk = formats.length === 0 || formats.some((text) => /%[-+\d.]*[ps]/i.test(text));
  if (mayAsk || args.some((each) => "dataType" in each && isUnpacked(each.dataType))) return args;
  return args.map((each) => (each.kind === "value" ? { kind: "value", value: each.value } : each));
}

/** The signal that an expression names, if it has no brackets. */
export function wholeSignal(syntax: Syntax.Expression, scope: Scope): SignalId | undefined {
  if (syntax.kind !== "reference" || lastStep(syntax).selects.length > 0) return undefined;
  const { symbol, selectors } = resolve(syntax, scope);
  if (symbol.kind !== "signal" || selectors.length > 0) return undefined;
  // A `ref` port may stand for a part of a signal.
  const { source, type } = signalSelection(symbol);
  return scope.design.signals[source as SignalId].dataType === type
    ? (source as SignalId)
    : undefined;
}

function bindMemory(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  const signal = wholeSignal(syntax, scope);
  if (signal === undefined) return undefined;
  const { kind, dataType } = scope.design.signals[signal];
  const isMemory =
    kind === "variable" && dataType.kind === "unpacked-array" && isPacked(dataType.element);
  return isMemory ? { kind: "signal", signal } : undefined;
}

/** A whole array of words is used where it lies. Any other is passed as a value, and assigned back. */
function bindArray(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  if (!scope.isSystemVerilog || syntax.kind !== "reference") return bindMemory(syntax, scope);
  const type = typeOfExpression(syntax, scope);
  const word = wordTypeOf(isContainer(type) ? type.element : type);
  if (!isPacked(word) || word === type) return undefined;
  if (type.kind === "associative-array" && type.index && !isPacked(type.index)) return undefined;
  const signal = wholeSignal(syntax, scope);
  const whole = signal === undefined ? undefined : scope.design.signals[signal];
  if (whole?.kind === "variable" && whole.dimensions.length > 0 && whole.automaticIn === undefined)
    return { kind: "signal", signal: signal! };
  return bindOutput(syntax, scope);
}

function bindScope(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  if (syntax.kind !== "reference" || !namesScope(syntax, scope)) return undefined;
  return { kind: "scope", scope: resolveScope(syntax, scope).id };
}

function bindObject(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  if (syntax.kind !== "reference") return undefined;
  const signal = wholeSignal(syntax, scope);
  return signal === undefined ? bindAs(syntax, "item", scope) : { kind: "signal", signal };
}
