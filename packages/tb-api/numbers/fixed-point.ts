// Fixed-point formats, and signals that are read and written by their real value.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../support/names.js";
import { Logic, type Signal } from "../public.js";
import { checkRounding, type Rounding, toSteps } from "./rounding.js";

/** Keeps every value of a format within the range of a number. */
const MOST_BITS = 512;
const NUMBER_BITS = 53;
const OVERFLOWS = ["error", "wrap", "saturate"] as const;
const OPTIONS = ["width", "fraction", "signed", "rounding", "overflow"] as const;

/** The options of a `FixedPoint`. */
export interface FixedPointOptions {
  /** All of its bits, with the sign. */
  readonly width: number;
  /** The bits after the point. It may be negative, or more than `width`. Default 0. */
  readonly fraction?: number;
  /** Whether it is two's complement. Default false. */
  readonly signed?: boolean;
  /** Where a value between two steps goes. Default `"half-even"`. */
  readonly rounding?: Rounding;
  /** What becomes of a value that is out of range once it is rounded. Default `"error"`. */
  readonly overflow?: (typeof OVERFLOWS)[number];
}

/** A fixed-point format. It converts between numbers and bits. */
export class FixedPoint {
  /** All of its bits, with the sign. */
  readonly width: number;
  /** The bits after the point. */
  readonly fraction: number;
  /** Whether it is two's complement. */
  readonly signed: boolean;
  /** The weight of its lowest bit. */
  readonly step: number;
  /** Its lowest value. */
  readonly min: number;
  /** Its highest value that a number can hold. */
  readonly max: number;
  readonly #rounding: Rounding;
  readonly #overflow: FixedPointOptions["overflow"];
  readonly #lowest: bigint;
  readonly #highest: bigint;

  constructor(options: FixedPointOptions) {
    refuseUnknownOptions("a FixedPoint", options, OPTIONS);
    const { width, fraction = 0, signed = false } = options;
    const { rounding = "half-even", overflow = "error" } = options;
    const refuse = (name: keyof FixedPointOptions, expected: string): never => {
      throw new RangeError(`${name} must be ${expected}, not ${inspect(options[name])}`);
    };
    if (!isWithin(width, 1, MOST_BITS)) refuse("width", `from 1 to ${MOST_BITS}`);
    if (!isWithin(fraction, -MOST_BITS, MOST_BITS)) refuse("fraction", `within ±${MOST_BITS}`);
    if (typeof signed !== "boolean") refuse("signed", "true or false");
    if (!OVERFLOWS.includes(overflow)) refuse("overflow", '"error", "wrap" or "saturate"');
    checkRounding(rounding);
    this.width = width;
    this.fraction = fraction;
    this.signed = signed;
    this.#rounding = rounding;
    this.#overflow = overflow;
    this.#lowest = signed ? -1n << BigInt(width - 1) : 0n;
    this.#highest = this.#lowest + (1n << BigInt(width)) - 1n;
    this.step = 2 ** -fraction;
    this.min = Number(this.#lowest) * this.step;
    // The nearest number would be out of range.
    const lost = BigInt(Math.max(this.#highest.toString(2).length - NUMBER_BITS, 0));
    this.max = Number((this.#highest >> lost) << lost) * this.step;
  }

  /** The value after rounding and overflow: what the hardware would hold. */
  quantize(value: number | bigint): number {
    return Number(this.#stepsOf(value)) * this.step;
  }

  /** The bits of a value, as an unsigned number. Throws from 2^53 on. */
  toBits(value: number | bigint): number {
    const bits = Number(this.toBig(value));
    if (Number.isSafeInteger(bits)) return bits;
    throw new RangeError(`the bits of ${value} are too many for a number; toBig gives any width`);
  }

  /** The bits of a value, as an unsigned bigint. */
  toBig(value: number | bigint): bigint {
    return BigInt.asUintN(this.width, this.#stepsOf(value));
  }

  /**
   * The value of some bits, which may also be given as a negative integer. Throws on X or Z. Beyond
   * 53 significant bits, it is the nearest number.
   */
  fromBits(bits: number | bigint | Logic): number {
    const isInteger = typeof bits === "bigint" || Number.isSafeInteger(bits);
    if (bits instanceof Logic ? !bits.isKnown : !isInteger) {
      throw new RangeError(`${String(bits)} is not an exact integer, so it is no pattern of bits`);
    }
    const integer = bits instanceof Logic ? bits.toBigInt() : BigInt(bits);
    if (integer < this.#lowest || integer >> BigInt(this.width) > 0n) {
      throw new RangeError(`${integer} does not fit in the bits of ${this.toString()}`);
    }
    return Number(this.#wrap(integer)) * this.step;
  }

  /** As Verilog would declare it, such as `signed [3:-4]`. */
  toString(): string {
    const range = `[${this.width - this.fraction - 1}:${-this.fraction}]`;
    return `${this.signed ? "signed" : "unsigned"} ${range}`;
  }

  #stepsOf(value: number | bigint): bigint {
    const saturates = this.#overflow === "saturate";
    if (saturates && value === Infinity) return this.#highest;
    if (saturates && value === -Infinity) return this.#lowest;
    const steps = toSteps(value, this.fraction, this.#rounding);
    if (steps >= this.#lowest && steps <= this.#highest) return steps;
    if (saturates) return steps < 0n ? this.#lowest : this.#highest;
    if (this.#overflow === "wrap") return this.#wrap(steps);
    throw new RangeError(
      `${value} is outside ${this.toString()}, which holds ${this.min} to ${this.max}; ` +
        'overflow: "wrap" or "saturate" allows that',
    );
  }

  #wrap(steps: bigint): bigint {
    return this.signed ? BigInt.asIntN(this.width, steps) : BigInt.asUintN(this.width, steps);
  }
}

/** A signal that is read and written by its real value. In `[3:-4]`, bit `i` weighs 2^i. */
export class FixedSignal {
  /** The signal itself, for its bits and its edges. */
  readonly signal: Signal;
  /** The format that its declaration and the options give. */
  readonly format: FixedPoint;

  /** The point and the sign are as declared, unless the options say otherwise. */
  constructor(signal: Signal, options: Omit<FixedPointOptions, "width"> = {}) {
    refuseUnknownOptions("a FixedSignal", options as FixedPointOptions, OPTIONS.slice(1));
    if (typeof signal?.path !== "string") throw new TypeError("write new FixedSignal(sim.dut.x)");
    const { range, path, width, isSigned } = signal;
    if (!range) throw new TypeError(`${path} is not a vector; a real is read by its .value`);
    if (range.left < range.right && options.fraction === undefined) {
      const declared = `[${range.left}:${range.right}]`;
      throw new RangeError(
        `${path} is declared ${declared}, which has no point: give { fraction }`,
      );
    }
    const { fraction = 0 - range.right, signed = isSigned } = options;
    this.signal = signal;
    this.format = new FixedPoint({ ...options, width, fraction, signed });
    Object.freeze(this);
  }

  /** The value now. Throws on X or Z. */
  get value(): number {
    return this.format.fromBits(this.signal.big);
  }

  /** Rounds it as the format says, and writes it. */
  set value(value: number | bigint) {
    let bits: bigint;
    try {
      bits = this.format.toBig(value);
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- the message already holds the cause's
      throw new RangeError(`cannot write ${this.signal.path}: ${(error as Error).message}`);
    }
    this.signal.value = bits;
  }

  /** Like `value`, but from before the time step that woke the task: what a flip-flop saw. */
  get sampled(): number {
    return this.format.fromBits(this.signal.sampledBig);
  }
}

function isWithin(value: number, low: number, high: number): boolean {
  return Number.isInteger(value) && value >= low && value <= high;
}
