// Damaged sources must only ever give diagnostics. TSIM_FUZZ_RUNS and TSIM_FUZZ_SEED run more.
import { expect } from "chai";
import fc from "fast-check";
import { readFileSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { compileNetlist } from "../../packages/verilog-parser/compile.js";
import { CompileError } from "../../packages/verilog-parser/index.js";
import { folderWith, root } from "../support/cli.js";

const numRuns = Number(process.env.TSIM_FUZZ_RUNS ?? 200);
const seed = Number(process.env.TSIM_FUZZ_SEED ?? 1);

/** Numbers at the edges of widths, ranges and counts, and other things that do not belong. */
const STRANGERS = [
  ...[
    "0",
    "-1",
    "1'bx",
    "'bz",
    "2147483647",
    "-2147483648",
    "64'hffffffffffffffff",
    "1e300",
    "0.5",
  ],
  ...[
    '""',
    '"text"',
    "$time",
    "$nothing",
    "{0{1'b0}}",
    "`",
    "`WIDTH",
    "`endif",
    "/*",
    '"',
    "\\",
    "\0",
    "\xa0",
  ],
];

const kindOf = (word: string) =>
  /^[a-z_]/i.test(word) ? "name" : /^\d/.test(word) ? "number" : "mark";

type Mutation = (words: string[], at: number, pick: number) => string[];

const MUTATIONS: Record<string, Mutation> = {
  truncate: (words, at, pick) => [...words.slice(0, at), words[at].slice(0, pick % 4)],
  remove: (words, at, pick) => words.toSpliced(at, 1 + (pick % 3)),
  repeat: (words, at, pick) => words.toSpliced(at, 0, ...words.slice(at, at + 1 + (pick % 12))),
  insert: (words, at, pick) => words.toSpliced(at, 0, STRANGERS[pick % STRANGERS.length]),
  // The next three mostly leave the syntax whole, and so reach elaboration.
  swapAlike: (words, at, pick) => {
    const alike = words.filter((word) => kindOf(word) === kindOf(words[at]));
    return words.with(at, alike[pick % alike.length]);
  },
  changeNumber: (words, at, pick) => {
    const next = words.findIndex((word, index) => index >= at && kindOf(word) === "number");
    return words.with(next, `${STRANGERS[pick % 14]} `);
  },
  removeStatement: (words, at) => {
    const ends = (word: string, index: number) => index > at && word.startsWith(";");
    const start = words.findIndex(ends);
    const end = words.findIndex((word, index) => index > start && ends(word, index));
    return words.toSpliced(start, end - start);
  },
};

describe("damaged sources", () => {
  const folder = folderWith();

  for (const name of [
    "syntax/behavior.v",
    "syntax/structure.v",
    "elaborate/hierarchy.v",
    "syntax/language.sv",
  ]) {
    const path = join(folder, `damaged${extname(name)}`);
    const source = readFileSync(join(root, "tests/fixtures", name), "latin1");

    it(`start from ${name}, which compiles`, () => {
      writeFileSync(path, source);
      expect(compileNetlist({ files: [path], specify: true }).netlist.signals).not.to.be.empty;
    });

    it(`only give diagnostics, made from ${name}`, function () {
      this.timeout(Math.max(60_000, numRuns * 100));
      const original = source.match(/(?:[\w$']+|\S)\s*/g);
      const step = fc.tuple(fc.constantFrom(...Object.keys(MUTATIONS)), fc.nat(), fc.nat());
      const steps = fc.noBias(fc.array(step, { minLength: 1, maxLength: 2 }));
      const outcomes = new Set<string>();
      for (const plan of fc.sample(steps, { seed, numRuns })) {
        const text = plan
          .reduce(
            (words, [how, at, pick]) => MUTATIONS[how](words, at % words.length, pick),
            original,
          )
          .join("");
        writeFileSync(path, text, "latin1");
        try {
          compileNetlist({ files: [path], specify: true });
          outcomes.add("compiled");
        } catch (error) {
          if (!(error instanceof CompileError)) expect.fail(`${error.stack}\nfrom:\n${text}`);
          outcomes.add(error.diagnostics.at(-1).code);
        }
      }
      expect(outcomes.size, "the kinds of outcome").to.be.above(10);
    });
  }
});
