// A testbench that is wrong never passes quietly: under the command, in a regression, in each runner.
import { expect } from "chai";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, start, tsim } from "../support/cli.js";
import { itInParallel } from "../support/parallel.js";

const fixtures = join(root, "tests/fixtures/mistakes");
const TOP = readFileSync(join(fixtures, "top.v"), "utf8");
const IMPORTS = 'import { expect } from "chai";\nimport { compile, test } from "tsim/tb-api";\n';
const withTests = (tests) => folderWith({ "top.v": TOP, "tb.ts": IMPORTS + tests });

/** Each test's name and verdict, with all that was printed about it. */
function verdicts(output) {
  const parts = output.split(/^(?=PASS |FAIL )/m).filter((part) => /^FAIL /.test(part));
  return parts.map((part) => ({ name: /^FAIL (.*) \(.* simulated/.exec(part)[1], text: part }));
}

describe("a testbench under the command", () => {
  itInParallel({
    "fails under -Werror for each kind of mistake, by name and line": async () => {
      const { status, stderr } = await tsim(fixtures, "top.v --tb wrong.ts -Werror");
      const declared = readFileSync(join(fixtures, "wrong.ts"), "utf8").match(/^test\(/gm).length;
      expect([status, stderr.split("\n").at(-2)]).to.eql([
        1,
        `0 passed, ${declared} failed (seed 1)`,
      ]);
      for (const { name, text } of verdicts(stderr)) {
        expect(text).to.match(
          new RegExp(`wrong.ts:\\d+:\\d+: error: .* \\[${name.split(":")[0]}\\]`),
        );
      }
    },

    "draws no warning for right code that looks like a mistake": async () => {
      const { status, stderr } = await tsim(fixtures, "top.v --tb right.ts -Werror");
      expect(status, stderr).to.equal(0);
    },

    "fails the test whose check failed in a race or a timer, and no other": async () => {
      const { status, stderr } = await tsim(fixtures, "top.v --tb lost.ts");
      expect(stderr).to.match(/^PASS innocent/m);
      expect(status).to.equal(1);
      expect(verdicts(stderr)).to.have.length(8);
      for (const { name, text } of verdicts(stderr)) expect(text).to.include(`error: ${name}`);
    },

    "passes with its warnings counted, and reads a file again when it changes": async () => {
      const folder = withTests('test("a", () => false); test("b", () => false);');
      const { status, stderr } = await tsim(folder, "top.v --tb tb.ts --junit out.xml");
      expect([status, stderr.split("\n").at(-2)]).to.eql([
        0,
        "2 passed, 0 failed, 2 warnings (seed 1)",
      ]);
      expect(readFileSync(join(folder, "out.xml"), "utf8")).to.match(
        /<system-err>.*ignored-failure/,
      );
      writeFileSync(join(folder, "tb.ts"), `${IMPORTS}test("a", (sim) => !sim.dut.n || 0);`);
      expect((await tsim(folder, "top.v --tb tb.ts")).stderr).to.include("[signal-as-value]");
    },

    "fails the test that left real I/O behind, and not the one that is running": async () => {
      const folder = withTests(`import { stat } from "node:fs/promises";
        let begin, end;
        const begun = new Promise((resolve) => (begin = resolve));
        test("guilty", () => {
          begun.then(() => stat(".")).then(() => { setImmediate(end); expect(1).to.equal(2); });
        });
        test("innocent", (sim) => sim.io(new Promise((resolve) => { end = resolve; begin(); })));`);
      const { status, stderr } = await tsim(folder, "top.v --tb tb.ts");
      expect(stderr).to.match(/FAIL guilty[^]*expected 1 to equal 2[^]*PASS innocent/);
      expect(stderr).to.match(/^1 passed, 1 failed/m);
      expect(status).to.equal(1);
    },

    "counts and reports the compiler's warnings, with no testbench too": async () => {
      const folder = folderWith({
        "top.v":
          'module top; assign w = 1; initial begin $display("hi"); $warning("<a>"); end endmodule',
      });
      const read = (file) => readFileSync(join(folder, file), "utf8");
      const inSuite =
        /<system-err>top.v:1:\d+: .*\[implicit-net\][^<]*<\/system-err>\s*<\/testsuite>/;
      const alone = await tsim(folder, "top.v --junit out.xml");
      expect([alone.stdout, alone.stderr.split("\n").at(-2)]).to.eql(["hi\n", "2 warnings"]);
      expect(read("out.xml")).to.match(inSuite);
      for (const words of ["top.v --seeds 2 --jobs 1", "merge tsim-results"]) {
        const { output } = await tsim(folder, `regress ${words}`);
        expect(output).to.include("2 passed, 0 failed, 3 warnings");
        expect(read("tsim-results/junit.xml")).to.match(inSuite);
        const { compileWarnings } = JSON.parse(read("tsim-results/summary.json"));
        expect(compileWarnings.map((text) => /\[(.*)\]/.exec(text)[1])).to.eql(["implicit-net"]);
      }
    },

    "is clean under -Werror as init writes it": async () => {
      const folder = folderWith({ "top.v": TOP });
      await tsim(folder, "init top.v");
      const { status, stderr } = await tsim(folder, "top.v --tb tb.ts -Werror");
      expect(status, stderr).to.equal(0);
    },

    "ends with status 3 if it spins before its first await": async () => {
      const folder = withTests('test("spins", () => { for (;;); });');
      const { status, stderr } = await tsim(folder, "top.v --tb tb.ts --stall-limit 0.1");
      expect(stderr).to.match(/tb.ts:3:\d+: error: zero-delay loop/);
      expect(status).to.equal(3);
    },

    "has its warnings grouped by cause in a regression": async () => {
      const folder = withTests(`test("clean", () => {});
        test("warns", (sim) => { for (const n of [1, 2]) sim.log.warn(\`<lane> \${n + sim.seed}\`); });
        test("silly", (sim) => void expect(sim.dut.mem.at(sim.seed) ?? 0).to.be.ok);`);
      const { status, output } = await tsim(folder, "regress top.v --tb tb.ts --seeds 2 --jobs 1");
      expect(output).to.match(/Warning 1 of 2: 2 runs\n.*\[user-warning\][^]*"warns", seeds 1, 2/);
      expect(output).to.include("6 passed, 0 failed, 6 warnings (seeds 1 to 2)");
      const read = (file) => readFileSync(join(folder, "tsim-results", file), "utf8");
      const { warnings, runs } = JSON.parse(read("summary.json"));
      expect(warnings.map(({ name, place, count, runs }) => [name, place, count, runs])).to.eql([
        ["user-warning", "tb.ts:4", 4, 2],
        ["signal-as-value", "tb.ts:5", 2, 2],
      ]);
      expect(runs.filter((run) => run.warnings?.includes(1))).to.have.length(2);
      expect(read("junit.xml")).to.match(/<system-err>.*&lt;lane&gt; 2[^]*and 1 more like it/);
      expect(status).to.equal(0);
    },
  });
});

describe("a suite in a test runner", () => {
  const modules = join(root, "node_modules");
  const mocha = (loader) => [
    join(modules, "mocha/bin/mocha.js"),
    "--timeout=0",
    `--import=${loader}`,
  ];
  const RUNNERS = {
    vitest: {
      words: [join(modules, "vitest/vitest.mjs"), "run"],
      it: 'import { it } from "vitest";',
    },
    "node:test": {
      words: ["--import=tsim/register", "--test"],
      it: 'import { it } from "node:test";',
    },
  };
  function runSuite(words, suite, verilog = TOP) {
    const folder = folderWith({
      "package.json": '{ "type": "module" }',
      "top.v": verilog,
      "a.test.ts": `${IMPORTS}const design = await compile({ files: ["top.v"] });\n${suite}`,
    });
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(root, join(folder, "node_modules/tsim"));
    for (const name of ["chai", "tsx", "vitest"]) {
      symlinkSync(join(modules, name), join(folder, "node_modules", name));
    }
    return start(folder, process.execPath, [...words, "a.test.ts"]).ended;
  }
  const TYPO = "module top; wire w = ; endmodule";
  const cases = {};

  for (const [runner, { words, it }] of Object.entries(RUNNERS)) {
    cases[`fails in ${runner} for a run that it does not await, and not in the next`] =
      async () => {
        const { status, output } = await runSuite(
          words,
          `${it}
        const pause = (sim, time) => sim.io(new Promise((done) => setTimeout(done, time)));
        it("forgets", () => void design.run(async (sim) => { await pause(sim, 50); expect(1).to.equal(2); }));
        it("innocent", () => design.run(async (sim) => { await pause(sim, 300); expect(1).to.equal(1); }));
        it("warns", () => design.run((sim) => void expect([sim.dut.n].pop()).to.not.equal(0)));`,
        );
        expect(output).to.match(/a.test.ts:6:\d+: error: expected 1 to equal 2/);
        expect(output).to.match(/a.test.ts:8:\d+: warning: .*\[signal-as-value\]/);
        expect(output).to.not.match(/(FAIL|not ok|✖).*innocent/);
        expect(status).to.equal(1);
      };
  }
  for (const loader of ["tsim/register", "tsx"]) {
    cases[`shows a mistake in the Verilog in mocha with ${loader}`] = async () => {
      const { status, output } = await runSuite(mocha(loader), 'it("a", () => {});', TYPO);
      expect(output).to.match(/top.v:1:\d+: error: /);
      expect(output).to.not.match(/ERR_REQUIRE|Cannot find module/);
      expect(status).to.equal(1);
    };
  }
  cases["fails in mocha for a late timer, and not in the test that is running"] = async () => {
    const { status, output } = await runSuite(
      mocha("tsim/register"),
      `let fired;
      it("guilty", () => design.run(() => {
        const timer = setInterval(() => { clearInterval(timer); fired(); expect(1).to.equal(2); }, 300);
      }, { name: "guilty" }));
      it("innocent", () => design.run((sim) => sim.io(new Promise((done) => (fired = done)))));`,
    );
    expect(output).to.match(/2 passing[^]*expected 1 to equal 2[^]*guilty, after it had ended/);
    expect(status).to.equal(1);
  };
  itInParallel(cases);
});
