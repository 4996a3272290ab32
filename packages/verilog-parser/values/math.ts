// The system functions whose result depends only on their arguments (IEEE 1364-2005 17.8, 17.11).
import { Logic } from "./logic.js";
import { bitsToReal, integerToReal, realToBits, realToInteger } from "./real.js";

/** C's pow, which differs from JavaScript's where the base is 1 or -1. */
export function realPower(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

/** The functions from reals to a real, by name. */
export const REAL_FUNCTIONS: Readonly<Record<string, (x: number, y: number) => number>> = {
  $ln: Math.log,
  $log10: Math.log10,
  $exp: Math.exp,
  $sqrt: Math.sqrt,
  $pow: realPower,
  $floor: Math.floor,
  $ceil: Math.ceil,
  $sin: Math.sin,
  $cos: Math.cos,
  $tan: Math.tan,
  $asin: Math.asin,
  $acos: Math.acos,
  $atan: Math.atan,
  $atan2: Math.atan2,
  $hypot: Math.hypot,
  $sinh: Math.sinh,
  $cosh: Math.cosh,
  $tanh: Math.tanh,
  $asinh: Math.asinh,
  $acosh: Math.acosh,
  $atanh: Math.atanh,
};

/** The argument counts as unsigned, once a signed one has been extended to an integer's width. */
function clog2(argument: Logic, signed: boolean): Logic {
  if (!argument.isKnown) return Logic.x(32);
  const { value } = argument.resize(Math.max(32, argument.width), signed);
  return new Logic(32, value <= 1n ? 0n : BigInt((value - 1n).toString(2).length));
}

function countOnes(bits: bigint): Logic {
  return new Logic(32, BigInt(bits.toString(2).replaceAll("0", "").length));
}

/** The other pure functions, by name. A real goes in and comes out as its IEEE 754 bits. */
export const CONVERSION_FUNCTIONS: Readonly<
  Record<string, (argument: Logic, signed: boolean) => Logic>
> = {
  $rtoi: (real) => realToInteger(Math.trunc(bitsToReal(real)), 32),
  $itor: (integer, signed) => realToBits(integerToReal(integer, signed)),
  $realtobits: (real) => real,
  $bitstoreal: (bits) => new Logic(64, bits.value & ~bits.unknown),
  $shortrealtobits: (real) =>
    new Logic(32, BigInt(new Uint32Array(Float32Array.of(bitsToReal(real)).buffer)[0])),
  $bitstoshortreal: ({ value, unknown }) =>
    realToBits(
      new Float32Array(Uint32Array.of(Number(BigInt.asUintN(32, value & ~unknown))).buffer)[0],
    ),
  $clog2: clog2,
  $countones: ({ value, unknown }) => countOnes(value & ~unknown),
  // Not in the standard: $countbits is made of it.
  $countz: ({ value, unknown }) => countOnes(unknown & ~value),
};
