import { expect } from "chai";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, folderWith, start, tsim } from "../../support/cli.js";
import { needTool } from "../../support/tools.js";
import { ADDER, read, runsThat, summaryIn, testbench } from "./support.js";

const ODD_NAME = `-it's <"odd"> & $HOME`;

const TESTBENCH = testbench(`
import { uses } from "./state.js";

test("adds", async (sim) => {
  const group = sim.cover("operands", (c) => c.item("seed", (s) => s, [1, 2, 3, 4, 5]));
  const a = sim.random.int(0, 15);
  sim.dut.a.value = a;
  sim.dut.b.value = 1;
  await sim.wait("1ns");
  console.log("sum", sim.dut.sum.value, "use", ++uses.count, sim.plusargs, sim.argv);
  group.sample(sim.seed);
  expect(sim.dut.sum.value).to.equal(a + 1);
});

test("adds wrongly", async (sim) => {
  sim.cover("operands", (c) => c.item("seed", (s) => s, [1, 2, 3, 4, 5])).sample(5);
  await sim.wait(\`\${10 - sim.seed}ns\`);
  if (sim.seed % 2 === 0) expect(sim.seed).to.equal(100 + sim.random.int(0, 99));
  if (sim.seed % 2 === 1) throw new Error(\`lost item \${sim.seed}\`);
});

test(${JSON.stringify(ODD_NAME)}, (sim) => {
  expect(globalThis.litter).to.equal(undefined);
  expect([process.env.LITTER, process.getActiveResourcesInfo().includes("Timeout")]).to.eql([undefined, false]);
  if (sim.seed === 1) globalThis.litter = 1;
  if (sim.seed === 2) setTimeout(() => {}, 100_000);
  if (sim.seed === 3) process.env.LITTER = "1";
  if (sim.seed === 4) throw new Error("<odd> \\x1b[2J");
});

test("later", () => {}, { skip: true });
`);

describe("tsim regress", () => {
  const cwd = folderWith({
    "my adder.v": ADDER,
    "tb.ts": TESTBENCH,
    "state.ts": "export const uses = { count: 0 };",
  });
  const regress = (flags: string) =>
    tsim(cwd, [
      ...["regress", "my adder.v", "--tb", "tb.ts", "--seeds", "4", "--code-coverage", "+fast"],
      ...flags.split(" "),
      ...["--", "--jobs", "x y"],
    ]);
  const filesOfRuns = (folder: string) =>
    readdirSync(join(cwd, folder, "runs"), { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(log|coverage\.json)$/.test(name))
      .sort()
      .map((name) => [name, read(cwd, folder, "runs", name)]);
  const expectSameAsSerial = (folder: string) => {
    expect(summaryIn(cwd, folder)).to.deep.equal(summary);
    expect(read(cwd, folder, "coverage.json")).to.equal(read(cwd, "tsim-results/coverage.json"));
    expect(filesOfRuns(folder)).to.deep.equal(filesOfRuns("tsim-results"));
  };
  let serial, summary, shards;

  before(async () => {
    [serial, ...shards] = await Promise.all(
      ["--jobs 1 --junit copy.xml", "--shard 1/2 --jobs 1", "--shard 2/2 --jobs 3"].map(regress),
    );
    summary = summaryIn(cwd, "tsim-results");
  });

  it("runs every test on every seed, with a plain line for each", () => {
    expect(serial.status, serial.output).to.equal(1);
    expect(serial.stdout).to.equal("");
    expect(serial.stderr.match(/^\[\d+\/12\] (PASS|FAIL) /gm)).to.have.length(12);
    expect(serial.stderr).to.include("7 passed, 5 failed, 1 skipped, 1 warning (seeds 1 to 4)");
    expect(serial.stderr).to.not.include("\x1b");
    expect(summary).to.include({ format: "tsim-regression-summary", version: 1, status: 1 });
    expect(summary.counts).to.deep.equal({ passed: 7, failed: 5, missing: 0, skipped: 1 });
    expect(readdirSync(join(cwd, "tsim-results")).sort().join(" ")).to.equal(
      "coverage.json junit.xml regression.json runs summary.json",
    );
  });

  it("shows no run what an earlier one left in a module, a global, a timer or the environment", () => {
    expect(runsThat("passed", summary)).to.include.members(
      [1, 2, 3].map((n) => `${ODD_NAME}/${n}`),
    );
    for (const seed of [1, 2, 3, 4]) {
      expect(read(cwd, `tsim-results/runs/adds/${seed}.log`)).to.match(
        new RegExp(`^sum \\d+ use 1 .*fast.*'--jobs', 'x y' ]\nPASS adds, seed ${seed}\n$`),
      );
    }
  });

  it("groups failures by cause, each told by the run that fails soonest", () => {
    const causes = summary.causes.map(({ count, test, seed, place }) => [count, test, seed, place]);
    expect(causes).to.deep.equal([
      [2, "adds wrongly", 3, "tb.ts:21"],
      [2, "adds wrongly", 4, "tb.ts:20"],
      [1, ODD_NAME, 4, "tb.ts:30"],
    ]);
    expect(serial.stderr).to.include('test "adds wrongly", seeds 2, 4');
  });

  it("gives for each cause a command that repeats it, with waves", async () => {
    for (const { repeat, report } of summary.causes.slice(1)) {
      expect(serial.stderr).to.include(`to repeat: ${repeat}`);
      const script = `npx() { shift; "$NODE" "$CLI" "$@"; }; ${repeat}`;
      const env = { NODE: process.execPath, CLI: cli };
      const again = await start(cwd, "sh", ["-c", script], env).ended;
      expect(again.status).to.equal(1);
      expect(again.stderr).to.include(report.split("\n")[0]).and.include("0 passed, 1 failed");
      expect(read(cwd, /--vcd (\S+)/.exec(repeat)[1])).to.include("$enddefinitions");
    }
  });

  it("merges the coverage of the runs that passed", () => {
    expect(summary.coverage.functional).to.deep.equal({ hit: 4, total: 5 });
    expect(summary.coverage.toggle.total).to.be.above(0);
    expect(serial.stderr).to.include("coverage: functional 80.0%");
  });

  it("writes JUnit XML with a case for each run", () => {
    const xml = read(cwd, "tsim-results/junit.xml");
    expect(xml).to.include('tests="13" failures="5" errors="0" skipped="1"');
    expect(xml).to.include('name="-it\'s &lt;&quot;odd&quot;&gt; &amp; $HOME, seed 4"');
    expect(xml).to.include('message="lost item 3"').and.include("to repeat: npx tsim");
    expect(read(cwd, "copy.xml")).to.equal(xml);
  });

  it("gives the same results with other jobs, in shards that are then merged", async () => {
    const parts = [1, 2].map((index) => summaryIn(cwd, `tsim-results-${index}`));
    expect(shards.map(({ status }) => status)).to.deep.equal([1, 1]);
    expect(parts.map(({ runs }) => runs.length)).to.deep.equal([6, 6]);
    const merged = await tsim(cwd, "regress merge tsim-results-2 tsim-results-1 --out whole");
    expect(merged.status).to.equal(1);
    expectSameAsSerial("whole");
  });

  it("counts the runs of an absent shard as missing, and can then run them", async () => {
    const merged = await tsim(cwd, "regress merge tsim-results-1 --out half");
    expect(merged.stderr).to.include("no folder was given for shard 2 of 2");
    expect(summaryIn(cwd, "half").counts.missing).to.equal(6);
    const resumed = await tsim(cwd, "regress --resume --out half --isolate --jobs 2");
    expect(resumed.stderr).to.include("6 done before, 6 to run");
    expectSameAsSerial("half");
  });

  it("refuses to merge shards of different sources", async () => {
    cpSync(join(cwd, "tsim-results-2"), join(cwd, "other"), { recursive: true });
    const plan = JSON.parse(read(cwd, "other/regression.json"));
    plan.sources[0].digest = "0";
    writeFileSync(join(cwd, "other/regression.json"), JSON.stringify(plan));
    const { status, stderr } = await tsim(cwd, "regress merge tsim-results-1 other --out mixed");
    expect(status).to.equal(2);
    expect(stderr).to.include("my adder.v differs");
    expect(existsSync(join(cwd, "mixed"))).to.equal(false);
  });

  it("runs a Verilog bench on many seeds, under a progress bar on a terminal", async function () {
    needTool(this, "script", "bsdutils");
    const cwd = folderWith({ "b.v": 'module b; initial $display("%0d", $urandom); endmodule' });
    const command = '"$NODE" "$CLI" regress b.v --seeds 3 --seed 7';
    const env = { NODE: process.execPath, CLI: cli, TERM: "xterm" };
    const shown = await start(cwd, "script", ["-qec", command, "typescript"], env).ended;
    expect(shown.status, shown.output).to.equal(0);
    expect(shown.stdout)
      .to.match(/░ 0\/3, 0 failed, 0:0/)
      .and.not.include("PASS");
    const logs = [7, 8, 9].map((seed) => read(cwd, `tsim-results/runs/b/${seed}.log`));
    expect(new Set(logs.map((log) => parseInt(log))).size).to.equal(3);
    expect(logs[1]).to.equal(`${(await tsim(cwd, "b.v --seed 8")).stdout}PASS b, seed 8\n`);
  });

  it("refuses what makes no sense, and leaves the user's files alone", async () => {
    const cwd = folderWith({ "a.v": ADDER, "runs/notes": "mine", "tb.ts": "process.exit(0);" });
    const refusals = {
      "a.v --seeds 0": "--seeds takes a whole number",
      "a.v --shard 3/2": "--shard takes a part",
      "a.v --shard 1/2 --seed random": "shards must agree",
      "a.v --max-tasks 2": "--max-tasks needs --slurm",
      "a.v --slurm --slurm-option array=1-2": "--slurm-option cannot be array=1-2",
      "a.v --out .": "holds other files",
      "a.v --tb tb.ts": "the testbench does not load",
      "--resume --out none": "no regression to resume in none",
      "--resume --out nothing -Werror": "no regression to resume in nothing",
      "merge runs": "runs is not a results folder",
    };
    const refuse = async ([words, message]) => {
      const { status, stderr } = await tsim(cwd, `regress ${words}`);
      expect([status, stderr.includes(message)], stderr).to.deep.equal([2, true]);
    };
    await Promise.all(Object.entries(refusals).map(refuse));
    const unwritable = await tsim(cwd, "regress a.v --out /proc/tsim/results");
    expect([unwritable.status, /cannot write/.test(unwritable.stderr)]).to.deep.equal([70, true]);
    expect(readdirSync(cwd).sort()).to.deep.equal(["a.v", "runs", "tb.ts"]);
    expect(read(cwd, "runs/notes")).to.equal("mine");
  });
});
