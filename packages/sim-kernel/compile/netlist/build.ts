// Makes the pieces of netlist that the lowering passes add.
import {
  type BinaryOperator,
  type Expression,
  fixedPosition,
  type Logic,
  type NetSlice,
  type NetType,
  type Position,
  type Signal,
  type SignalId,
  sizeOf,
  type SourceLocation,
  vectorType,
} from "../../../verilog-parser/index.js";

/**
 * Bitwise functions that Verilog has no operator for. They appear as system functions, whose
 * names cannot clash for want of a `$`. The first three resolve two drivers; a pull replaces Z.
 */
export const NET_FUNCTIONS = ["wire", "wand", "wor", "tri0", "tri1"] as const;
export type NetFunction = (typeof NET_FUNCTIONS)[number];

export function isNetFunction(name: string): name is NetFunction {
  return !name.startsWith("$");
}

export function constant(value: Logic, location: SourceLocation): Expression {
  return { kind: "constant", value, width: value.width, signed: false, real: false, location };
}

export function invert(operand: Expression): Expression {
  return {
    kind: "unary",
    operator: "~",
    operand,
    width: operand.width,
    signed: false,
    real: false,
    location: operand.location,
  };
}

export function bitwise(operator: BinaryOperator, left: Expression, right: Expression): Expression {
  return {
    kind: "binary",
    operator,
    left,
    right,
    width: left.width,
    signed: false,
    real: false,
    location: left.location,
  };
}

export function applyNetFunction(name: NetFunction, ...operands: Expression[]): Expression {
  const { width, location } = operands[0];
  const args = operands.map((value) => ({ kind: "value" as const, value }));
  return { kind: "system", name, args, scope: 0, ...vectorType(width), location };
}

export function wordCount(signal: Pick<Signal, "dimensions">): number {
  return signal.dimensions.reduce((count, range) => count * sizeOf(range), 1);
}

/** The row-major position of a word: undefined if an index is computed, -1 if one is out of range. */
export function constantWord(signal: Signal, indices: readonly Position[]): number | undefined {
  let word = 0;
  for (let i = 0; i < indices.length; i++) {
    const size = sizeOf(signal.dimensions[i]);
    if (indices[i].value) return undefined;
    if (indices[i].bias < 0 || indices[i].bias >= size) return -1;
    word = word * size + indices[i].bias;
  }
  return word;
}

export function indicesOfWord(signal: Signal, word: number): Position[] {
  if (signal.dimensions.length === 0) return [];
  let rest = word;
  return signal.dimensions
    .toReversed()
    .map((range) => {
      const position = fixedPosition(rest % sizeOf(range));
      rest = Math.floor(rest / sizeOf(range));
      return position;
    })
    .reverse();
}

export function readSlice(
  signals: readonly Signal[],
  slice: NetSlice,
  location: SourceLocation,
): Expression {
  const signal = signals[slice.signal];
  const indices = indicesOfWord(signal, slice.word);
  const { width, real } = signal;
  const operand: Expression = {
    kind: "read",
    signal: slice.signal,
    indices,
    width,
    signed: false,
    real,
    location,
  };
  if (slice.width === width) return operand;
  return {
    kind: "select",
    operand,
    offset: fixedPosition(slice.offset),
    ...vectorType(slice.width),
    location,
  };
}

/** The bits that an expression names, if it is a read or a select of one, constant and in range. */
export function sliceOf(signals: readonly Signal[], expression: Expression): NetSlice | undefined {
  if (expression.kind === "read") {
    const word = constantWord(signals[expression.signal], expression.indices) ?? -1;
    return word < 0
      ? undefined
      : { signal: expression.signal, word, offset: 0, width: expression.width };
  }
  if (expression.kind !== "select" || expression.offset.value) return undefined;
  const whole = sliceOf(signals, expression.operand);
  const { offset, width } = expression;
  if (!whole || offset.bias < 0 || offset.bias + width > whole.width) return undefined;
  return { signal: whole.signal, word: whole.word, offset: whole.offset + offset.bias, width };
}

/** Appends a plain net that takes its name and place from `like`, and returns all of it. */
export function addHiddenNet(signals: Signal[], like: SignalId, width: number): NetSlice {
  const { name, scope, location, real } = signals[like];
  signals.push({
    name,
    scope,
    location,
    kind: "net",
    type: "wire",
    dimensions: [],
    hidden: true,
    width,
    signed: false,
    real,
  });
  return { signal: signals.length - 1, word: 0, offset: 0, width };
}

/** The type of two nets that a port has made one (table 12-1). */
export function dominantType(outer: NetType, inner: NetType): NetType {
  const rank = (type: NetType): number =>
    type.startsWith("supply") ? 2 : type === "wire" || type === "uwire" ? 0 : 1;
  return rank(inner) > rank(outer) ? inner : outer;
}
