import { expect } from "chai";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, tsim } from "../support/cli.js";
import { itInParallel } from "../support/parallel.js";

const withFixtures = (files = {}) => {
  const cwd = folderWith(files);
  cpSync(join(root, "tests/fixtures/coverage"), cwd, { recursive: true });
  return cwd;
};

describe("tsim cover", () => {
  itInParallel({
    async "signs the router off: its whole plan, with no waiver"() {
      const cwd = folderWith();
      const [design, tb, plan] = [
        "rtl/router/router.v",
        "examples/router/tb.ts",
        "examples/router/plan.json",
      ].map((file) => join(root, file));
      const files = { "aims at holes": "a.json", "every state": "b.json" };
      for (const [test, file] of Object.entries(files)) {
        const flags = ["--grep", test, "--code-coverage", "--coverage", file];
        const run = await tsim(cwd, [design, "--tb", tb, ...flags]);
        expect(run.status, run.output).to.equal(0);
      }
      const goals = ["functional", "checker", "line", "branch", "plan"].flatMap((kind) => [
        "--fail-under",
        `${kind}=100`,
      ]);
      const report = await tsim(cwd, [
        "cover",
        "report",
        "a.json",
        "b.json",
        "--plan",
        plan,
        ...goals,
      ]);
      expect(report).to.include({ status: 0, stderr: "" });
      expect(report.stdout).not.to.match(/Waived|no checker watched/);
    },

    async "records a Verilog bench that fails"() {
      const cwd = folderWith({ "t.v": "module t; initial begin $fatal; $display; end endmodule" });
      expect((await tsim(cwd, "t.v --code-coverage --coverage c.json")).status).to.equal(1);
      const { status, stderr } = await tsim(cwd, "cover report c.json --fail-under 51");
      expect(status).to.equal(1);
      expect(stderr).to.contain("1 run that failed").and.contain("line coverage is 50.0% (1/2)");
    },

    async "merges, ranks and exports"() {
      const cwd = withFixtures();
      expect((await tsim(cwd, "cover merge coverage-v1.json --out all.json")).status).to.equal(0);
      const { runs } = JSON.parse((await tsim(cwd, "cover rank all.json --json")).stdout);
      expect(runs.map(({ test, seed }) => `${test} ${seed}`)).to.deep.equal(["both modes 1"]);
      await tsim(cwd, "cover report all.json --html a/r.html --lcov r.info --ucis r.xml");
      const starts = ["a/r.html", "r.info", "r.xml"].map((file) =>
        readFileSync(join(cwd, file), "utf8").slice(0, 3),
      );
      expect(starts).to.deep.equal(["<!d", "TN:", "<?x"]);
    },

    async "refuses a damaged file with status 2, and writes nothing"() {
      const cwd = withFixtures({ "bad.json": '{"format":"tsim-cov' });
      const { status, stderr } = await tsim(cwd, "cover merge coverage-v1.json bad.json --out o");
      expect(status).to.equal(2);
      expect(stderr).to.contain("bad.json is damaged");
      expect(existsSync(join(cwd, "o"))).to.equal(false);
    },
  });
});
