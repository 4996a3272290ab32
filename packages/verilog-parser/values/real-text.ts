// Reals as C's printf writes them. JavaScript's own methods round ties up, and C rounds them to even.
import { realToBits } from "./real.js";

const MAX_NATIVE_DIGITS = 100;

/** `%f` */
export function formatFixed(real: number, precision: number): string {
  return withSign(real, (size) =>
    size < 1e21 && precision <= MAX_NATIVE_DIGITS && !mayTie(size, precision)
      ? size.toFixed(precision)
      : withPoint(String(scaleAndRound(size, precision)).padStart(precision + 1, "0"), precision),
  );
}

/** `%e` */
export function formatExponential(real: number, precision: number): string {
  return withSign(real, (size) => withExponent(significantDigits(size, precision + 1)));
}

/** `%g`, or with `keepZeros` `%#g`. */
export function formatGeneral(real: number, precision: number, keepZeros = false): string {
  return withSign(real, (size) => {
    const count = Math.max(precision, 1);
    const { digits, exponent } = significantDigits(size, count);
    const isPlain = exponent >= -4 && exponent < count;
    const least = isPlain ? Math.max(exponent + 1, 1) : 1;
    let length = count;
    while (!keepZeros && length > least && digits[length - 1] === "0") length--;
    const kept = digits.slice(0, length);
    const text = isPlain
      ? withPoint("0".repeat(Math.max(-exponent, 0)) + kept, length - 1 - exponent)
      : withExponent({ digits: kept, exponent });
    return keepZeros && !text.includes(".") ? text.replace(/e|$/, ".$&") : text;
  });
}

function withSign(real: number, format: (size: number) => string): string {
  if (Number.isNaN(real)) return "nan";
  const sign = real < 0 || Object.is(real, -0) ? "-" : "";
  return sign + (Number.isFinite(real) ? format(Math.abs(real)) : "inf");
}

/** Puts a decimal point before the last `places` digits. */
export function withPoint(digits: string, places: number): string {
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

interface Scientific {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly exponent: number;
}

function withExponent({ digits, exponent }: Scientific): string {
  const power = String(Math.abs(exponent)).padStart(2, "0");
  return `${withPoint(digits, digits.length - 1)}e${exponent < 0 ? "-" : "+"}${power}`;
}

/** Whether `size * 10 ** power` may lie halfway between two integers. */
function mayTie(size: number, power: number): boolean {
  const doubled = size * 2 ** (power + 1);
  return Number.isInteger(doubled) && !Number.isInteger(doubled / 2);
}

/** The first `count` digits, rounded. */
function significantDigits(size: number, count: number): Scientific {
  if (size === 0) return { digits: "0".repeat(count), exponent: 0 };
  if (count <= MAX_NATIVE_DIGITS) {
    const text = size.toExponential(count - 1);
    const end = text.indexOf("e");
    const exponent = Number(text.slice(end + 1));
    if (!mayTie(size, count - 1 - exponent))
      return { digits: text[0] + text.slice(2, end), exponent };
  }
  // The logarithm may be one too high, and rounding may carry into a new digit.
  for (let exponent = Math.floor(Math.log10(size)) - 1; ; exponent++) {
    const digits = String(scaleAndRound(size, count - 1 - exponent));
    if (digits.length <= count) return { digits, exponent };
  }
}

/** `size * 10 ** power` in exact arithmetic, rounded to the nearest integer and ties to even. */
function scaleAndRound(size: number, power: number): bigint {
  const bits = realToBits(size).value;
  const biased = Number(bits >> 52n);
  const twos = Math.max(biased, 1) - 1075;
  let numerator = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  let denominator = 1n;
  if (twos >= 0) numerator <<= BigInt(twos);
  else denominator <<= BigInt(-twos);
  if (power >= 0) numerator *= 10n ** BigInt(power);
  else denominator *= 10n ** BigInt(-power);
  const quotient = numerator / denominator;
  const excess = 2n * (numerator % denominator) - denominator;
  return excess > 0n || (excess === 0n && quotient % 2n === 1n) ? quotient + 1n : quotient;
}
