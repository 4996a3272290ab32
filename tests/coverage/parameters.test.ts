import { expect } from "chai";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as tools from "../../packages/coverage/tools.js";
import { compile } from "../../packages/tb-api/index.js";
import { folderWith, root } from "../support/cli.js";
import { merged, runHitting } from "../support/coverage.js";

const run = (parameters, size, values = [0]) => runHitting(values, { parameters }, { size });
const grades = (data) =>
  tools.buildReport(data).groups.map(({ name, score }) => `${name} ${score.hit}/${score.total}`);
const sweep = ["8", "16"].flatMap((W, at) =>
  ["2", "10"].map((D) => run({ W, D }, Number(D), [at])),
);

describe("coverage of runs with parameters", () => {
  it("adds up a group that is alike under all of them", () => {
    const data = merged([run({ W: "8" }, 4, [0]), run({ W: "9" }, 4, [1]), run({}, 4, [2])]);
    expect(grades(data)).to.deep.equal(["g 3/4"]);
    expect(tools.rankRuns(data)).to.have.lengthOf(3);
  });

  it("names each variant by the parameters that set it apart", () => {
    expect(grades(merged(sweep))).to.deep.equal(["g (D=2) 2/2", "g (D=10) 2/10"]);
    const mixed = merged([run({ D: "4" }, 4), run({ D: "5" }, 4, [1]), run({}, 2)]);
    expect(grades(mixed)).to.deep.equal(["g (D=default) 1/2", "g (D=4 or D=5) 2/4"]);
  });

  it("still refuses two definitions under the same parameters", () => {
    expect(() => merged([run({ A: "1", B: "2" }, 2), run({ B: "2", A: "1" }, 3)])).to.throw(
      'cannot merge group "g" (A=1, B=2): file0 and file1 define it differently',
    );
  });

  it("merges to the same file in any order and grouping", () => {
    const all = [...sweep, run({}, 3)];
    const orders = fc.shuffledSubarray(all, { minLength: all.length });
    const property = fc.property(orders, fc.integer({ min: 1, max: 4 }), (runs, cut) => {
      const halves = [merged(runs.slice(0, cut)), merged(runs.slice(cut))];
      expect(JSON.stringify(merged(halves))).to.equal(JSON.stringify(merged(all)));
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("lets a plan name all variants or one, and a rank name the runs", () => {
    const data = merged(sweep);
    const total = (pattern) =>
      tools.buildReport(data, { plan: { title: "t", cover: [pattern] } }).totals.plan.total;
    expect([total("g/v"), total("g (D=2)/v")]).to.deep.equal([12, 2]);
    expect(tools.rankingText(tools.rankRuns(data), 4)).to.include("test (D=10, W=16)");
  });

  it("always opens as version 2 wrote it", () => {
    const data = tools.readCoverage(join(root, "tests/fixtures/coverage/coverage-v2.json"));
    expect(grades(data)).to.deep.equal(["fifo (DEPTH=2) 3/3", "fifo (DEPTH=3) 4/4"]);
  });

  it("comes from mocha too, where a failure says what to compile with", async () => {
    const folder = folderWith({ "m.v": "module m #(parameter N = 1); endmodule" });
    const coverage = join(folder, "c.json");
    const outcomes = [];
    for (const parameters of [{}, { N: 2 }, { "m.N": "4'd3" }]) {
      const design = await compile({ files: [join(folder, "m.v")], parameters, cache: false });
      const failure = await design
        .run(
          (sim) => {
            sim.cover<number>("g", (c) => c.item("n", (n) => n, c.auto(0, sim.dut.N.value)));
            throw new Error("wrong");
          },
          { coverage },
        )
        .catch(({ message }) => message.split("seed: 1 }")[1]);
      outcomes.push([JSON.parse(readFileSync(coverage, "utf8")).version, failure]);
    }
    expect(outcomes).to.deep.equal([
      [1, ""],
      [2, ", compiled with { parameters: { N: 2 } }"],
      [2, `, compiled with { parameters: { "m.N": "4'd3" } }`],
    ]);
    expect(grades(tools.readCoverage(coverage))).to.have.lengthOf(3);
  });
});
