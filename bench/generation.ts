// The speed of constrained-random generation, against generators written by hand, and its memory.
// Prints Markdown. Times are CPU time. After a build:
//
//   npx tsx bench/generation.ts [--quick]
import { parseArgs } from "node:util";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { Random } from "tsim/tb-api";
import { COMPARED, type Draw, HARD, HARDEST, MEMORY } from "./generation-cases.js";

const { quick } = parseArgs({ options: { quick: { type: "boolean", default: false } } }).values;

const SECONDS_EACH = quick ? 0.1 : 0.6;
const MEMORY_DRAWS = quick ? 100_000 : 1_000_000;
const MOST_GROWTH_MB = 2;
/** What counts as solving "at once". */
const MOST_FIRST_DRAW_MS = 1000;

setFlagsFromString("--expose-gc");
const collectGarbage: () => void = runInNewContext("gc");

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** The time of the first draw, and the draws a second once as long again has gone on warming up. */
function measure(draw: Draw, seconds: number): { firstMs: number; rate: number } {
  const random = new Random(1);
  let index = 0;
  const rateOver = (duration: number): number => {
    const [start, first] = [cpuSeconds(), index];
    do {
      const end = index + Math.ceil((index + 1) / 16);
      while (index < end) draw(random, index++);
    } while (cpuSeconds() - start < duration);
    return (index - first) / (cpuSeconds() - start);
  };
  collectGarbage();
  const firstMs = 1000 / rateOver(0);
  rateOver(seconds);
  return { firstMs, rate: rateOver(seconds) };
}

/** The live heap in megabytes, after each quarter of the draws. */
function heapOver(draw: Draw): number[] {
  const random = new Random(1);
  return [0, 1, 2, 3].map((quarter) => {
    const count = MEMORY_DRAWS / 4;
    for (let i = 0; i < count; i++) draw(random, quarter * count + i);
    collectGarbage();
    return process.memoryUsage().heapUsed / 2 ** 20;
  });
}

function printTable(title: string, headings: string[], rows: string[][]): void {
  const widths = headings.map((heading, at) =>
    Math.max(heading.length, ...rows.map((row) => row[at].length)),
  );
  const lines = [headings, widths.map((width) => "-".repeat(width)), ...rows].map(
    (cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`,
  );
  console.log(`### ${title}\n\n${lines.join("\n")}\n`);
}

const rounded = (value: number): string => Number(value.toPrecision(3)).toLocaleString("en-US");

const targets: string[][] = [];

function target(what: string, wanted: string, measured: string, met: boolean): void {
  targets.push([what, wanted, measured, met ? "met" : "not met"]);
}

printTable(
  "Generation against hand-written generators",
  ["Constraints", "Draws a second", "By hand", "Times slower than by hand"],
  COMPARED.map(({ name, solved, byHand, least }) => {
    const { rate } = measure(solved, quick ? 0.4 : 1);
    const hand = measure(byHand, SECONDS_EACH / 2).rate;
    target(name, `${rounded(least)} draws a second`, rounded(rate), rate >= least);
    return [name, rounded(rate), rounded(hand), (hand / rate).toFixed(1)];
  }),
);

const hard = HARD.map(({ name, draw }) => ({ name, ...measure(draw, SECONDS_EACH) }));
printTable(
  "Harder constraints",
  ["Constraints", "First draw, ms", "Draws a second"],
  hard.map(({ name, firstMs, rate }) => [name, firstMs.toFixed(1), rounded(rate)]),
);
const slowest = Math.max(...hard.map(({ firstMs }) => firstMs));
target(
  "Slowest first draw of the harder constraints",
  `under ${rounded(MOST_FIRST_DRAW_MS)} ms`,
  `${slowest.toFixed(0)} ms`,
  slowest < MOST_FIRST_DRAW_MS,
);

printTable(
  "The hardest constraints",
  ["Constraints", "First draw, ms", "Draws a second"],
  HARDEST.map(({ name, draw }) => {
    const { firstMs, rate } = measure(draw, 8 * SECONDS_EACH);
    return [name, firstMs.toFixed(0), rounded(rate)];
  }),
);

const heaps = MEMORY.map(({ name, draw }) => ({ name, sizes: heapOver(draw) }));
printTable(
  `Live heap in MB, over ${rounded(MEMORY_DRAWS)} draws`,
  ["Constraints", "A quarter", "Half", "Three quarters", "All"],
  heaps.map(({ name, sizes }) => [name, ...sizes.map((size) => size.toFixed(1))]),
);
const growth = Math.max(...heaps.map(({ sizes }) => sizes[3] - sizes[0]));
target(
  `Heap growth over ${rounded(MEMORY_DRAWS)} draws`,
  `under ${MOST_GROWTH_MB} MB`,
  `${growth.toFixed(1)} MB`,
  growth < MOST_GROWTH_MB,
);

printTable("Generation's targets", ["What", "Target", "Measured", "Met"], targets);
