import { expect } from "chai";
import fc from "fast-check";
import { rankRuns } from "../../packages/coverage/data/rank.js";
import { buildReport } from "../../packages/coverage/report/report.js";
import { checker, merged, runHitting, runOf } from "../support/coverage.js";

/** Few names and seeds, so that ties and repeated runs come up. */
const someRuns = (atLeast: number) =>
  fc.array(
    fc
      .record({
        values: fc.array(fc.nat(7), { maxLength: 5 }),
        test: fc.constantFrom("a", "b", "c"),
        seed: fc.nat(5),
        passed: fc.boolean(),
        passes: fc.nat(1),
      })
      .map(({ values, passes, ...run }) =>
        runHitting(values, { ...run, checkers: [checker("k", passes)] }, { atLeast }),
      ),
    { minLength: 2, maxLength: 30, size: "max" },
  );
const tight = { perTest: 2, total: 3 };

describe("merging coverage", () => {
  it("adds counts up, and remembers who hit what", () => {
    const data = merged([runHitting([1, 1, 2], { seed: 2 }), runHitting([1], { seed: 1 })]);
    const [row] = data.groups[0].instances[0].items;
    expect(data.runs.map(({ seed }) => seed)).to.deep.equal([1, 2]);
    expect(row.counts.slice(0, 3)).to.deep.equal([0, 3, 1]);
    expect(row.by.slice(0, 3)).to.deep.equal([[], [1, 2, 0, 1], [1, 1]]);
  });

  it("gives the same bytes in any order and any grouping", () => {
    const cases = someRuns(1).chain((runs) =>
      fc.tuple(
        fc.constant(runs),
        fc.shuffledSubarray(runs, { minLength: runs.length }),
        fc.integer({ min: 1, max: runs.length - 1 }),
      ),
    );
    const property = fc.property(cases, ([runs, shuffled, cut]) => {
      const halves = [shuffled.slice(0, cut), shuffled.slice(cut)].map((half) =>
        merged(half, tight),
      );
      expect(JSON.stringify(merged(halves, tight))).to.equal(JSON.stringify(merged(runs, tight)));
    });
    fc.assert(property, { seed: 1 });
  });

  it("keeps a bounded number of runs for a bucket, but every test", () => {
    const seeds = Array.from({ length: 300 }, (_, seed) => runHitting([0, 1], { seed }));
    const data = merged([...seeds, runHitting([0], { test: "weak" })]);
    const [pairs] = data.groups[0].instances[0].items[0].by;
    const tests = pairs.filter((_, at) => at % 2 === 0).map((run) => data.runs[run].test);
    expect(tests).to.deep.equal(["test", "test", "test", "test", "weak"]);
  });

  const base = (c, options = {}) => c.item("v", (v) => v, { low: c.range(0, 3) }, options);
  const group = (define, options?) => runOf((coverage) => coverage.add("g", define, options));
  const others = {
    'item "v" has other buckets': group((c) => c.item("v", (v) => v, { lo: c.range(0, 3) })),
    'item "v" has other values': group((c) => c.item("v", (v) => v, { low: c.range(0, 4) })),
    'item "v" ignores other values': group((c) => base(c, { ignore: [1] })),
    'item "v" has another at-least count': group(base, { atLeast: 2 }),
    'item "v transitions" is in only one': group((c) => c.transitions(base(c))),
    "only one is graded per instance": group(base, { perInstance: true }),
  };
  for (const [difference, other] of Object.entries(others)) {
    it(`refuses a group by name when ${difference}`, () => {
      for (const pair of [
        [group(base), other],
        [other, group(base)],
      ]) {
        expect(() => merged(pair)).to.throw(
          `cannot merge group "g": file0 and file1 define it differently (${difference}`,
        );
      }
    });
  }

  it("joins the extensions of different tests", () => {
    const extended = (name) =>
      runOf((coverage) =>
        coverage.add("g", base).extend((c) => c.transitions(c.get("v"), { name })),
      );
    const runs = [extended("z"), group(base), extended("m")];
    expect(merged(runs).groups[0].items.map(({ name }) => name)).to.deep.equal(["v", "m", "z"]);
    expect(merged(runs)).to.deep.equal(merged(runs.toReversed()));
  });
});

describe("ranking runs", () => {
  const seedsOf = (runs) => rankRuns(merged(runs)).map(({ run, adds }) => [run.seed, adds]);

  it("leaves out a run that the others make needless, though it hits most", () => {
    const hits = [[0, 1, 2, 3], [0, 1, 4], [2, 3, 5], [4]];
    const runs = hits.map((values, seed) => runHitting(values, { seed }));
    expect(seedsOf(runs)).to.deep.equal([
      [1, 3],
      [2, 3],
    ]);
  });

  it("takes a failed run only for what no other hit", () => {
    const runs = [runHitting([0, 1], { passed: false }), runHitting([0], { seed: 2 })];
    expect(seedsOf([...runs, runHitting([1], { seed: 3 })])).to.deep.equal([
      [2, 1],
      [3, 1],
    ]);
    expect(seedsOf(runs).map(([seed]) => seed)).to.include(1);
  });

  for (const atLeast of [1, 5]) {
    it(`reaches the same coverage, with an at-least count of ${atLeast}`, () => {
      const property = fc.property(someRuns(atLeast), (all) => {
        const runs = [...new Map(all.map((run) => [run.runs[0].id, run])).values()];
        const ids = rankRuns(merged(runs, tight)).map(({ run }) => run.id);
        const hit = (some) => Object.values(buildReport(merged(some)).totals).map(({ hit }) => hit);
        const picked = runs.filter((run) => ids.includes(run.runs[0].id));
        expect(hit(picked).filter(Boolean)).to.deep.equal(hit(runs).filter(Boolean));
      });
      fc.assert(property, { seed: 1 });
    });
  }
});
