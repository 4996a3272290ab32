import { expect } from "chai";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { combinationsOf, parseSweep } from "../../../packages/cli/regress/options/sweep.js";
import { folderWith, tsim } from "../../support/cli.js";
import { itInParallel } from "../../support/parallel.js";
import { read, summaryIn, testbench } from "./support.js";

const FILES = {
  "top.v": `module top #(parameter WIDTH = 1, DEPTH = 1) (output [WIDTH-1:0] q);
    assign q = DEPTH;
    if (DEPTH == 9) begin : bad missing m (); end
    if (DEPTH == 4 && WIDTH == 3) begin : odd leaf l (undeclared); end
  endmodule`,
  "leaf.v": "module leaf (input i); endmodule",
  "tb.ts": testbench(`
    import { readdirSync, statSync } from "node:fs";
    test("holds", (sim) => {
      const depth = sim.dut.DEPTH.value;
      const cache = process.env.TSIM_CACHE_DIR;
      const stamps = readdirSync(cache).map((name) => statSync(cache + "/" + name).ino);
      console.log("cache", stamps.sort().join());
      sim.cover("g", (c) => c.item("n", (n) => n, c.auto(0, depth))).sample(sim.seed);
      expect(sim.dut.q.value).to.equal(depth);
    });
    test("later", () => {}, { skip: true });`),
};
const SWEEP =
  "regress top.v leaf.v --top top --tb tb.ts --sweep WIDTH=2,3 --sweep DEPTH=2,4 --seeds 2 --jobs 2";

describe("--sweep", () => {
  it("splits values at commas outside strings and brackets", () => {
    expect(parseSweep(`top.A={2'd1,2'd2}, "a,\\"b",f(1,2)`)).to.deep.equal({
      name: "top.A",
      values: ["{2'd1,2'd2}", `"a,\\"b"`, "f(1,2)"],
    });
    for (const text of ["A", "A=", "A=1,", "A=1,,2", "=1"])
      expect(parseSweep(text)).to.be.undefined;
  });

  it("gives each combination once, and refuses too many", () => {
    const of = (...texts) => combinationsOf(texts.map(parseSweep));
    expect(of("A=1,2", "B=x", "A=2,3")).to.deep.equal([..."123"].map((A) => ({ A, B: "x" })));
    expect(() => of(...[..."ABCDEFG"].map((name) => `${name}=1,2,3,4`))).to.throw("16384 comb");
  });

  itInParallel({
    "runs every combination from one compilation each, and names it everywhere": async () => {
      const cwd = folderWith(FILES);
      const { status, stderr } = await tsim(cwd, SWEEP);
      expect(status, stderr).to.equal(1);
      expect(stderr).to.include("1 test in 4 combinations on seeds 1 to 2: 8 to run");
      expect(stderr).to.include("DEPTH=4, WIDTH=2  0 passed, 2 failed");
      expect(stderr).to.include("6 passed, 2 failed, 1 skipped, 1 warning");
      expect(stderr).to.match(/warning: [^]*\n {2}with DEPTH=4, WIDTH=3\n/);
      const { version, causes, runs, coverage } = summaryIn(cwd, "tsim-results");
      expect(version).to.equal(2);
      expect(coverage.functional).to.deep.equal({ hit: 4, total: 8 });
      expect(causes[0].parameters).to.deep.equal({ WIDTH: "2", DEPTH: "4" });
      expect(causes[0].repeat).to.include("tb.ts -P WIDTH=2 -P DEPTH=4 --test holds --seed 1");
      expect(read(cwd, "tsim-results/junit.xml")).to.include("holds (DEPTH=4, WIDTH=3), seed 2");
      // A worker that compiled anything would have added a file to the cache, or replaced one.
      const caches = runs.map(({ log }) => /^cache .*/m.exec(read(cwd, "tsim-results", log))[0]);
      expect(new Set(caches).size).to.equal(1);

      const more = await tsim(cwd, "regress --resume --sweep DEPTH=3 --jobs 1");
      expect(more.stderr).to.include("6 combinations on seeds 1 to 2: 8 done before, 4 to run");
    },

    "shares a Verilog bench's combinations among shards, and refuses to merge another sweep":
      async () => {
        const cwd = folderWith({
          "b.v": `module b; parameter N = 0; initial if (N < 0) $fatal(1, "no"); endmodule`,
        });
        await tsim(cwd, "regress b.v --sweep N=1,-1 --shard 1/2 --jobs 1");
        await tsim(cwd, "regress b.v --sweep N=1,-1 --shard 2/2 --jobs 1");
        const { stderr } = await tsim(cwd, "regress merge tsim-results-1 tsim-results-2");
        expect(stderr).to.include("N=1   1 passed").and.include("N=-1  0 passed, 1 failed");
        expect(readdirSync(join(cwd, "tsim-results/runs"))).to.have.lengthOf(2);
        const plan = join(cwd, "tsim-results-2/regression.json");
        writeFileSync(plan, read(plan).replace('"N": "-1"', '"N": "2"'));
        const other = await tsim(cwd, "regress merge tsim-results-1 tsim-results-2");
        expect(other.stderr).to.include("the sweeps differ");
      },

    "names the combination that does not compile": async () => {
      const { status, stderr } = await tsim(
        folderWith(FILES),
        "regress top.v --sweep DEPTH=1,2,9 --jobs 2",
      );
      expect(status).to.equal(2);
      expect(stderr).to.include("with DEPTH=9:\n").and.include("missing");
    },
  });
});
