// Formats constants as `$display` would, for the elaboration tasks and for a `$sformatf` in a constant
// expression (IEEE 1800-2017 21.2.1). The runtime's formatter works on Wasm memory, and cannot serve here.
import { bitsIn } from "../../dynamic/bit-streams.js";
import { describer, unknownDigit } from "../../dynamic/patterns.js";
import { textOfBits, toLogic, toWord } from "../../dynamic/words.js";
import type { Constant, SystemCall } from "../../netlist/expression.js";
import type { DataType } from "../../types/data-type.js";
import { type Logic, ones } from "../../values/logic.js";
import { formatExponential, formatFixed, formatGeneral } from "../../values/real-text.js";
import { bitsToReal, integerToReal, realToInteger } from "../../values/real.js";
import type { Scope } from "../scope/scope.js";
import { isUnpacked } from "./conversions.js";
import { typeOfValue } from "./data-types.js";
import { heapOf } from "./operations.js";

export interface TypedConstant extends Constant {
  readonly dataType?: DataType;
}

const FORMAT = /%([-+]*)(0?)(\d*)(?:\.(\d*))?([a-z%])/gi;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4, x: 4 };
const REALS: Readonly<Record<string, typeof formatFixed>> = {
  e: formatExponential,
  f: formatFixed,
  g: formatGeneral,
};
const MOST_ROOM = 1 << 16;

/** One value as `%s` or else `%0d` has it. */
export function plainText(value: TypedConstant, scope: Scope): string {
  const isText = value.isString || value.dataType?.kind === "string";
  return digitsOf(
    value,
    isText ? "s" : value.real ? "g" : isUnpacked(value.dataType) ? "p" : "d",
    6,
    scope,
  );
}

/** Takes the values that it prints off the front of the list. If it `isTight`, `%d` and `%s` pad nothing unasked. */
export function formatConstants(
  format: string,
  values: TypedConstant[],
  isTight: boolean,
  scope: Scope,
): string {
  return format.replace(
    FORMAT,
    (
      all,
      flags: string,
      zero: string,
      width: string,
      precision: string | undefined,
      letter: string,
    ) => {
      const code = letter.toLowerCase();
      if (code === "%") return "%";
      const value = code === "m" ? undefined : values.shift();
      // These depend on the running simulation, or would not come out as they do there.
      if (!isTight && ("tlvuz".includes(code) || (value?.real && code in BITS_PER_DIGIT)))
        scope.refuse(
          { what: `${all} of this value in a constant $sformatf` },
          value?.location ?? scope.declared.location,
        );
      if (!value && code !== "m") return `<${all}>`;
      let text = value
        ? digitsOf(value, code, Math.min(Number(precision ?? 6), MOST_ROOM), scope)
        : scope.path().join(".");
      if (flags.includes("+") && (code === "d" || code in REALS))
        text = text.replace(/^(?=\d)/, "+");
      const isRadix = code in BITS_PER_DIGIT;
      if (isRadix && zero && !width) text = text.replace(/^0+(?=.)/, "");
      const room = width
        ? Math.min(Number(width), MOST_ROOM)
        : !value || zero || isTight
          ? 0
          : usualRoom(value, code);
      if (flags.includes("-")) return text.padEnd(room);
      if (!zero || code === "s") return text.padStart(room);
      const sign = /^[-+]/.test(text) ? text[0] : "";
      return sign + text.slice(sign.length).padStart(room - sign.length, "0");
    },
  );
}

function usualRoom({ width, signed, real, value, dataType }: TypedConstant, code: string): number {
  if (real || isUnpacked(dataType)) return 0;
  if (code === "s")
    return dataType?.kind === "enum" || (width === 8 && value.value === 0n)
      ? 0
      : Math.ceil(width / 8);
  return code === "d" ? String(signed ? -(1n << BigInt(width - 1)) : ones(width)).length : 0;
}

function digitsOf(constant: TypedConstant, code: string, precision: number, scope: Scope): string {
  const { value, real, signed, isString, dataType } = constant;
  const describe = (type: DataType, bits: Logic): string =>
    describer(heapOf(scope), type)(toWord(bits));
  if (code === "p" && isString) return `"${textOfBits(value)}"`;
  if (code === "p" || (code === "s" && dataType?.kind === "enum"))
    return describe(dataType ?? typeOfValue(constant, scope), value);
  if (code in REALS)
    return REALS[code](real ? bitsToReal(value) : integerToReal(value, signed), precision);
  let bits = real ? realToInteger(bitsToReal(value), 64) : value;
  if (dataType && isUnpacked(dataType)) bits = bitsIn(heapOf(scope), toWord(value), dataType);
  if (code === "s" || code === "c") return textOfBits(code === "c" ? bits.resize(8) : bits);
  const size = BITS_PER_DIGIT[code];
  if (!size) return decimal(bits, signed);
  let digits = "";
  for (let low = 0; low < bits.width; low += size) {
    const digit = bits.slice(low, Math.min(size, bits.width - low));
    digits = (digit.isKnown ? digit.value.toString(16) : decimal(digit, false)) + digits;
  }
  return digits;
}

function decimal(bits: Logic, signed: boolean): string {
  return bits.isKnown ? String(bits.toBigInt(signed)) : unknownDigit(bits);
}

/** `$sformatf`. `values` are those of its arguments. */
export function formatCall(
  { args, scope: id }: SystemCall,
  values: readonly Logic[],
  scope: Scope,
): Logic {
  const [format, ...rest] = args.flatMap((each, at): TypedConstant[] =>
    each.kind === "value"
      ? [{ ...each.value, kind: "constant", value: values[at], dataType: each.dataType }]
      : [],
  );
  const text = formatConstants(
    digitsOf(format, "s", 0, scope),
    rest,
    false,
    scope.design.scopes[id] ?? scope,
  );
  return toLogic(heapOf(scope).intern(text.replaceAll("\0", "")), 32);
}
