// tests/fixtures/regression-v1 and -v2 must always open: never write them again.
import { expect } from "chai";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, tsim } from "../../support/cli.js";
import { read, runsThat, summaryIn } from "./support.js";

const FIXTURE = join(root, "tests/fixtures/regression-v1");

function copyOfFixture() {
  const cwd = folderWith();
  cpSync(FIXTURE, join(cwd, "kept"), { recursive: true });
  return cwd;
}

describe("a results folder of version 1", () => {
  it("opens, and gives the summary that it was kept with", async () => {
    const cwd = copyOfFixture();
    const { status, stderr } = await tsim(cwd, "regress merge kept");
    expect(status, stderr).to.equal(1);
    expect(stderr).to.include("3 passed, 2 failed, 1 with no result, 1 skipped");
    expect(read(cwd, "tsim-results/summary.json")).to.equal(read(FIXTURE, "summary.json"));
  });

  it("takes no pass from another run, other sources or a damaged file", async () => {
    const cwd = copyOfFixture();
    const file = (name) => join(cwd, "kept/runs/adds", name);
    cpSync(file("1.result.json"), join(cwd, "kept/runs/fails/3.result.json"));
    const result = JSON.parse(read(file("1.result.json")));
    writeFileSync(file("1.result.json"), JSON.stringify({ ...result, fingerprint: "0" }));
    rmSync(file("2.coverage.json"));
    writeFileSync(file("3.coverage.json"), "{");
    await tsim(cwd, "regress merge kept --out kept");
    const summary = summaryIn(cwd, "kept");
    expect(runsThat("missing", summary)).to.deep.equal(["adds/1", "adds/2", "fails/3"]);
    expect(summary.problems.join()).to.include("3.coverage.json is damaged");
  });

  it("is refused by name if it is of a newer version", async () => {
    const cwd = copyOfFixture();
    const plan = JSON.parse(read(cwd, "kept/regression.json"));
    writeFileSync(join(cwd, "kept/regression.json"), JSON.stringify({ ...plan, version: 3 }));
    const { status, stderr } = await tsim(cwd, "regress merge kept");
    expect(status).to.equal(2);
    expect(stderr).to.include("of version 3").and.include("install a newer tsim");
  });
});

describe("a results folder of version 2", () => {
  it("opens, and gives the summary that it was kept with", async () => {
    const [cwd, fixture] = [folderWith(), join(root, "tests/fixtures/regression-v2")];
    const { stderr } = await tsim(cwd, ["regress", "merge", fixture]);
    expect(stderr).to.include("DEPTH=4, WIDTH=16  0 passed, 1 failed");
    expect(read(cwd, "tsim-results/summary.json")).to.equal(read(fixture, "summary.json"));
  });
});
