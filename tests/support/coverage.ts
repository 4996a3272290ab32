// Coverage with no simulator behind it.
import { digest } from "../../packages/support/hash.js";
import { CoverageMerger } from "../../packages/coverage/data/merge.js";
import { Coverage } from "../../packages/tb-api/cover/groups/coverage.js";
import { type RunRecord, recordRun } from "../../packages/tb-api/cover/record/run.js";

/** `failures` gets what would have failed the test. */
export function fresh() {
  const failures: string[] = [];
  const coverage = new Coverage((error) => failures.push(error.message));
  const cover = (define, options?) => coverage.add<unknown>("g", define, options);
  return { coverage, cover, failures };
}

/** The data of one run, in which `fill` makes and samples groups. */
export function runOf(fill: (coverage: Coverage) => unknown, more: Partial<RunRecord> = {}) {
  const { coverage } = fresh();
  fill(coverage);
  return recordRun({ test: "test", seed: 1, passed: true, coverage, ...more });
}

/** A run of a group `g` with one item `v` of `size` buckets. */
export function runHitting(values: number[], more = {}, { size = 8, atLeast = 1 } = {}) {
  return runOf((coverage) => {
    const define = (c) => c.item("v", (v) => v, c.auto(0, size - 1, size), { atLeast });
    const group = coverage.add<number>("g", define);
    for (const value of values) group.sample(value);
  }, more);
}

export function merged(runs, limits?) {
  const merger = new CoverageMerger(limits);
  for (const [index, run] of runs.entries()) merger.add(run, `file${index}`);
  return merger.result();
}

export function checker(name: string, passes: number, vacuous = 0, failures = 0) {
  return { kind: "check" as const, name, tally: () => ({ passes, vacuous, failures }) };
}

/** The group of the manual's first example, with its one sample. */
export function example(coverage: Coverage) {
  const group = coverage.add<{ a: boolean; b: number }>("example", (c) => {
    const a = c.item("a", (s) => s.a, [false, true]);
    const b = c.item("b", (s) => s.b, [0, 1, 2, 3]);
    c.cross(a, b);
  });
  group.sample({ a: true, b: 0 });
  return group;
}

/** The counts of an item, by bucket name. */
export function countsOf(item) {
  const cells = [...item.counts.keys()].filter((cell) => item.counts[cell] > 0);
  return Object.fromEntries(cells.map((cell) => [item.nameAt(cell), item.counts[cell]]));
}

export const SOURCE = `module m (input a);
  reg [1:0] r;
  always @(a)
    if (a) r = 1;
    else r = 2;
  // tsim waive line: only on a fault
  initial $display("// tsim waive: in a string");
endmodule
`;

/** Code coverage of `SOURCE`: for each instance's path, the counts of its two arms. */
export function codeOf(arms: Record<string, [number, number]>, text = SOURCE, file = "rtl/m.v") {
  const source = digest(text);
  const at = (line, column = 1) => ({ source, line, column });
  const instances = Object.entries(arms).map(([path, [yes, no]]) => ({
    path: path.split("."),
    line: { counts: [yes + no, yes, no, 0] },
    branch: { counts: [yes, no] },
    toggle: { counts: [yes, no, no, yes] },
  }));
  const module = {
    name: "m",
    lines: [at(4, 5), at(4, 12), at(5), at(7)],
    branches: [
      { ...at(4), decision: 0, arm: "if" },
      { ...at(5), decision: 0, arm: "else" },
    ],
    signals: [{ ...at(2), name: "r", range: [1, 0] }],
    instances,
  };
  return { sources: [{ id: source, file, text }], modules: [module] };
}
