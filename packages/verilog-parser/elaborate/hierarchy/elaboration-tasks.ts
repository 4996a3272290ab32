// Runs `$fatal`, `$error`, `$warning` and `$info` where they stand as items (IEEE 1800-2017 20.11).
import { unitErrors, unitWarnings } from "../../diagnostics/catalogue/units.js";
import type { Constant } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import type { DataType } from "../../types/data-type.js";
import { bitsToReal, integerToReal, realToInteger } from "../../values/real.js";
import { bind } from "../bind/bind.js";
import { toConstant } from "../bind/constant.js";
import { selfDetermined } from "../bind/operand.js";
import type { Scope } from "../scope/scope.js";

interface Value extends Constant {
  readonly dataType?: DataType;
}

const FORMAT = /%(-?)(\d*)(?:\.(\d+))?([a-z%])/gi;
const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4, x: 4 };

export function runElaborationTasks(scope: Scope): void {
  for (const item of scope.items)
    if (item.kind === "elaboration-task") scope.attempt(() => run(item, scope));
}

function run({ name, args, location }: Syntax.ElaborationTask, scope: Scope): void {
  const values = valuesOf(args, scope);
  // The first argument of `$fatal` says how much to print, but is often left out.
  if (name === "$fatal" && values.length > 0 && !values[0].isString) values.shift();
  const message = format(values, scope).trim();
  if (name === "$info") scope.report(unitWarnings.elaborationInfo(message), location);
  else if (name === "$warning") scope.report(unitWarnings.elaborationWarning(message), location);
  else scope.report(unitErrors.elaborationError(name, message), location);
}

function valuesOf(args: Syntax.SystemCall["args"], scope: Scope): Value[] {
  return args.flatMap((each): Value[] => {
    if (!each) return [];
    if (each.kind === "system" && each.name === "$sformatf") return valuesOf(each.args, scope);
    const operand = bind(each, scope);
    return [{ ...toConstant(selfDetermined(operand), scope), dataType: operand.dataType }];
  });
}

/** As `$display` does, but that a decimal number takes no more room than it needs. */
function format(values: Value[], scope: Scope): string {
  let text = "";
  for (let value; (value = values.shift());) {
    if (!value.isString) {
      text += convert(value, "d");
      continue;
    }
    text += convert(value, "s").replace(FORMAT, (all, left, width, precision, letter: string) => {
      const code = letter.toLowerCase();
      if (code === "%") return "%";
      if (code === "m") return scope.path().join(".");
      const argument = values.shift();
      if (!argument) return all;
      const digits = convert(argument, code, precision && Math.min(Number(precision), 100));
      const isRadix = code in BITS_PER_DIGIT;
      const short = isRadix && width ? digits.replace(/^0+(?=.)/, "") : digits;
      const room = Math.min(Number(width), 1000);
      return left ? short.padEnd(room) : short.padStart(room, isRadix ? "0" : " ");
    });
  }
  return text;
}

function convert(
  { value, real, signed, isString, dataType }: Value,
  code: string,
  precision?: number,
): string {
  if ("efg".includes(code) || (real && code === "p")) {
    const number = real ? bitsToReal(value) : integerToReal(value, signed);
    if (code === "e") return number.toExponential(precision ?? 6);
    return code === "f" ? number.toFixed(precision ?? 6) : String(number);
  }
  const bits = real ? realToInteger(bitsToReal(value), 64) : value;
  if (dataType?.kind === "enum" && (code === "s" || code === "p")) {
    const member = dataType.members.find(
      (each) => each.value === bits.value && each.unknown === bits.unknown,
    );
    if (member) return member.name;
  }
  const digitsOf = (size: number): string[] =>
    bits
      .toBinary()
      .padStart(Math.ceil(bits.width / size) * size, "0")
      .match(new RegExp(`.{${size}}`, "g"))!;
  if (code === "s" || code === "c" || (code === "p" && isString)) {
    const bytes = digitsOf(8)
      .map((byte) => parseInt(byte, 2))
      .filter(Boolean);
    return Buffer.from(code === "c" ? bytes.slice(-1) : bytes).toString();
  }
  if (code in BITS_PER_DIGIT)
    return digitsOf(BITS_PER_DIGIT[code])
      .map((digit) => /[xz]/.exec(digit)?.[0] ?? parseInt(digit, 2).toString(16))
      .join("");
  return bits.isKnown ? String(bits.toBigInt(signed || real)) : "x";
}
