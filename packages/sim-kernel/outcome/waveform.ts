// Draws a few values of a few signals as lines of text.
import { bitsToReal, type DataType, labelOf, type Logic } from "../../verilog-parser/index.js";

const MAX_LINE = 100;
const MAX_DIGITS = 16;
const LEVELS = { "0": "_", "1": "‾", x: "x", z: "z" } as const;

export interface WaveformRow {
  readonly name: string;
  readonly real: boolean;
  /** If it is an enum, its labels stand for its values. */
  readonly type?: DataType;
  /**
   * One for each column, undefined before the signal was first sampled. The last is always defined.
   */
  readonly values: readonly (Logic | undefined)[];
}

/** A time is like `15 ns`. The oldest columns are left out if the lines get too long. */
export function drawWaveform(times: readonly string[], rows: readonly WaveformRow[]): string[] {
  const unit = times[0].split(" ")[1];
  const labels = times.map((time) => time.replace(` ${unit}`, ""));
  const texts = rows.map(({ values, real, type }) =>
    values.map((value) =>
      value ? (type?.kind === "enum" && labelOf(type, value)) || textOf(value, real) : "",
    ),
  );
  const width =
    1 + Math.max(3, ...[labels, ...texts.map(withBars)].flat().map((text) => text.length));
  const margin = 2 + Math.max(unit.length, ...rows.map(({ name }) => name.length));
  const shown = Math.max(3, Math.floor((MAX_LINE - margin) / width));
  const line = (name: string, cells: readonly string[]): string =>
    (name.padEnd(margin) + cells.map((cell) => cell.padEnd(width)).join("")).trimEnd();
  const lines = rows.map(({ name, values, type }, row) => {
    const cells = texts[row].slice(-shown);
    return line(
      name,
      values.at(-1)!.width === 1 && type?.kind !== "enum"
        ? asLevels(cells, width)
        : withBars(cells),
    );
  });
  return [line(unit, labels.slice(-shown)), ...lines];
}

function asLevels(bits: readonly string[], width: number): string[] {
  return bits.map((bit, at) => {
    const level = LEVELS[bit as keyof typeof LEVELS] ?? " ";
    const edge = { "01": "/", "10": "\\" }[bits[at - 1] + bit];
    return (edge ?? level).padEnd(width, level);
  });
}

/** A vector's value is written only where it changes. */
function withBars(texts: readonly string[]): string[] {
  const shorten = (text: string): string =>
    text.length > MAX_DIGITS ? `${text.slice(0, 7)}..${text.slice(-7)}` : text;
  return texts.map((text, at) =>
    text === "" || text === texts[at - 1] ? "" : `|${shorten(text)}`,
  );
}

/** As %h prints: a digit that is only partly unknown is a capital. */
export function textOf(value: Logic, real: boolean): string {
  if (real) return String(Number(bitsToReal(value).toPrecision(6)));
  const nibbles = value.toBinary().match(/.{1,4}(?=(.{4})*$)/g) ?? [];
  const digit = (bits: string): string => {
    if (/^(x+|z+)$/.test(bits)) return bits[0];
    if (/[xz]/.test(bits)) return bits.includes("x") ? "X" : "Z";
    return parseInt(bits, 2).toString(16);
  };
  return nibbles.map(digit).join("");
}
