// Verilog's operators on four-state values (IEEE 1364-2005 5.1). They fold constants, and are the
// reference against which generated code is tested.
import { Logic, ones } from "./logic.js";

/** `known` is no operator of the language: it turns X and Z into 0, for a two-state type. */
export type UnaryOperator = "known" | "-" | "~" | "!" | "&" | "~&" | "|" | "~|" | "^" | "~^";

/** `<<<` appears as `<<`, `^~` as `~^`, and `>>>` shifts in the sign only of a signed operand. */
export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "**"
  | "&"
  | "|"
  | "^"
  | "~^"
  | "<<"
  | ">>"
  | ">>>"
  | "=="
  | "!="
  | "==="
  | "!=="
  | "<"
  | "<="
  | ">"
  | ">="
  | "&&"
  | "||";

const knownOnes = (a: Logic): bigint => a.value & ~a.unknown;
const maybeOnes = (a: Logic): bigint => a.value | a.unknown;
const flag = (holds: boolean): Logic => new Logic(1, holds ? 1n : 0n);

/** 1 if some bit is 1, 0 if all are 0, otherwise X. */
export function truthOf(a: Logic): Logic {
  if (knownOnes(a) !== 0n) return flag(true);
  return a.isKnown ? flag(false) : Logic.x(1);
}

/** As an `if` takes it: whether some bit is 1. */
export function isHigh(a: Logic): boolean {
  return knownOnes(a) !== 0n;
}

function not(a: Logic): Logic {
  return new Logic(a.width, ~a.value | a.unknown, a.unknown);
}

function and(a: Logic, b: Logic): Logic {
  const value = maybeOnes(a) & maybeOnes(b);
  return new Logic(a.width, value, value & (a.unknown | b.unknown));
}

function or(a: Logic, b: Logic): Logic {
  return not(and(not(a), not(b)));
}

function xor(a: Logic, b: Logic): Logic {
  const unknown = a.unknown | b.unknown;
  return new Logic(a.width, (a.value ^ b.value) | unknown, unknown);
}

function parity(a: Logic): Logic {
  if (!a.isKnown) return Logic.x(1);
  return flag(a.value.toString(2).replaceAll("0", "").length % 2 === 1);
}

const UNARY: Readonly<Record<UnaryOperator, (a: Logic) => Logic>> = {
  "-": (a) => (a.isKnown ? new Logic(a.width, -a.value) : Logic.x(a.width)),
  known: (a) => new Logic(a.width, knownOnes(a)),
  "~": not,
  "!": (a) => not(truthOf(a)),
  "&": (a) => not(truthOf(not(a))),
  "~&": (a) => truthOf(not(a)),
  "|": truthOf,
  "~|": (a) => not(truthOf(a)),
  "^": parity,
  "~^": (a) => not(parity(a)),
};

export function applyUnary(operator: UnaryOperator, a: Logic): Logic {
  return UNARY[operator](a);
}

type Operation = (a: Logic, b: Logic, aSigned: boolean, bSigned: boolean) => Logic;

/** An operator whose whole result is X if an operand has an X or Z, or if `compute` gives undefined. */
function arithmetic(
  compute: (a: bigint, b: bigint, width: number) => bigint | undefined,
): Operation {
  return (a, b, aSigned, bSigned) => {
    const result =
      a.isKnown && b.isKnown
        ? compute(a.toBigInt(aSigned), b.toBigInt(bSigned), a.width)
        : undefined;
    return result === undefined ? Logic.x(a.width) : new Logic(a.width, result);
  };
}

function relational(holds: (a: bigint, b: bigint) => boolean): Operation {
  return (a, b, signed) =>
    a.isKnown && b.isKnown ? flag(holds(a.toBigInt(signed), b.toBigInt(signed))) : Logic.x(1);
}

function shift(
  move: (plane: bigint, by: bigint, width: number, signed: boolean) => bigint,
): Operation {
  return (a, b, signed) => {
    if (!b.isKnown) return Logic.x(a.width);
    const by = b.value < a.width ? b.value : BigInt(a.width);
    return new Logic(
      a.width,
      move(a.value, by, a.width, signed),
      move(a.unknown, by, a.width, signed),
    );
  };
}

/** Table 5-6. */
function power(base: bigint, exponent: bigint, width: number): bigint | undefined {
  if (exponent < 0n) {
    if (base === 0n) return undefined;
    if (base === -1n) return exponent & 1n ? -1n : 1n;
    return base === 1n ? 1n : 0n;
  }
  const mask = ones(width);
  let result = 1n;
  for (let rest = exponent, square = base & mask; rest > 0n; rest >>= 1n) {
    if (rest & 1n) result = (result * square) & mask;
    square = (square * square) & mask;
  }
  return result;
}

const BINARY: Readonly<Record<BinaryOperator, Operation>> = {
  "+": arithmetic((a, b) => a + b),
  "-": arithmetic((a, b) => a - b),
  "*": arithmetic((a, b) => a * b),
  "/": arithmetic((a, b) => (b === 0n ? undefined : a / b)),
  "%": arithmetic((a, b) => (b === 0n ? undefined : a % b)),
  "**": arithmetic(power),
  "&": and,
  "|": or,
  "^": xor,
  "~^": (a, b) => not(xor(a, b)),
  "<<": shift((plane, by) => plane << by),
  ">>": shift((plane, by) => plane >> by),
  ">>>": shift((plane, by, width, signed) => (signed ? BigInt.asIntN(width, plane) : plane) >> by),
  "==": (a, b) => not(truthOf(xor(a, b))),
  "!=": (a, b) => truthOf(xor(a, b)),
  "===": (a, b) => flag(a.equals(b)),
  "!==": (a, b) => flag(!a.equals(b)),
  "<": relational((a, b) => a < b),
  "<=": relational((a, b) => a <= b),
  ">": relational((a, b) => a > b),
  ">=": relational((a, b) => a >= b),
  "&&": (a, b) => and(truthOf(a), truthOf(b)),
  "||": (a, b) => or(truthOf(a), truthOf(b)),
};

/** The operands are already sized as the netlist has them. */
export function applyBinary(
  operator: BinaryOperator,
  a: Logic,
  b: Logic,
  aSigned = false,
  bSigned = aSigned,
): Logic {
  return BINARY[operator](a, b, aSigned, bSigned);
}

/**
 * `condition ? a : b`. Under an unknown condition, known bits that agree stay and the others are X.
 * That holds for two Zs too (table 5-21), which Icarus keeps.
 */
export function applyConditional(condition: Logic, a: Logic, b: Logic): Logic {
  const truth = truthOf(condition);
  if (truth.isKnown) return truth.value ? a : b;
  const differing = (a.value ^ b.value) | a.unknown | b.unknown;
  return new Logic(a.width, a.value | differing, a.unknown | differing);
}

/** The bits that match anything: none, Z or both X and Z on either side, or X and Z in the label alone. */
export type Wildcard = "none" | "z" | "xz" | "label";

/** Whether the subject `a` of a case matches the label `b`. */
export function caseMatches(wildcard: Wildcard, a: Logic, b: Logic): boolean {
  const differing = (a.value ^ b.value) | (a.unknown ^ b.unknown);
  if (wildcard === "none") return differing === 0n;
  if (wildcard === "label") return (differing & ~b.unknown) === 0n;
  const ignored =
    wildcard === "xz" ? a.unknown | b.unknown : (a.unknown & ~a.value) | (b.unknown & ~b.value);
  return (differing & ~ignored) === 0n;
}
