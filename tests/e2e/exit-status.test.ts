// Every exit status, from the real command.
import { expect } from "chai";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { itInParallel } from "../support/parallel.js";
import { cli, folderWith, start, startTsim, tsim } from "../support/cli.js";

const COUNTER = `module counter (input clk, output reg [7:0] count = 0, output never);
  always @(posedge clk) if (count < 200) count <= count + 1;
  assign never = count == 201;
endmodule`;
const ENDLESS = `module top; reg clk = 0; always #5 clk = ~clk; initial $display("started"); endmodule`;
const CHATTY = `module top; always #1 $display("line %0t", $time); endmodule`;

const testbench = (body, outside = "") => `import { expect } from "chai";
import { test } from "tsim/tb-api";
test("the test", async (sim) => {
  const { clk, count, never } = sim.dut;
  sim.clock(clk, "10ns");
  ${body}
});
${outside}`;

function expectRun(result, status, patterns) {
  for (const pattern of patterns) expect(result.stderr).to.match(pattern);
  expect(result.stderr).not.to.match(/^\s+at .*(dist|node:)/m, "a stack trace");
  expect(result.status, result.output).to.equal(status);
}

const verilog =
  (status, items, patterns, flags = "") =>
  async () => {
    const folder = folderWith({ "top.v": `module top;\n${items}\nendmodule` });
    expectRun(await tsim(folder, `top.v ${flags}`), status, patterns);
  };

const tested =
  (status, source, patterns, flags = "") =>
  async () => {
    const folder = folderWith({ "counter.v": COUNTER, "tb.ts": source });
    expectRun(await tsim(folder, `counter.v --tb tb.ts ${flags}`), status, patterns);
  };

const usage = (words, pattern) => async () =>
  expectRun(await tsim(folderWith({ "counter.v": COUNTER }), words), 2, [pattern]);

function inShell(files, script) {
  const words = [
    "-o",
    "pipefail",
    "-c",
    `tsim() { "$0" "$cli" "$@"; }; ${script}`,
    process.execPath,
  ];
  return start(folderWith(files), "bash", words, { cli }).ended;
}

const onFullDisk = (files, script) => async () =>
  expectRun(await inShell(files, script), 70, [/cannot write .*ENOSPC/]);

const interrupted = (files, words, signal, status) => async () => {
  const folder = folderWith(files);
  const run = startTsim(folder, `${words} --vcd out.vcd --junit out.xml`);
  await run.sees(/started/);
  run.child.kill(signal);
  expectRun(await run.ended, status, [/interrupted/]);
  const waves = readFileSync(join(folder, "out.vcd"), "latin1");
  expect(waves.slice(0, 2000)).to.include("$enddefinitions");
  expect(waves.slice(-100)).to.match(/\n(#\d+|[01]\S+|b\S+ \S+)\n$/);
  expect(readFileSync(join(folder, "out.xml"), "utf8")).to.include('failures="1"');
};

const underTest = (body) => ({ "counter.v": COUNTER, "tb.ts": testbench(body) });
const talker = underTest("for (;;) console.log(await clk.posedge());");

describe("exit status 0", () =>
  itInParallel({
    async "leaves standard output to the design"() {
      const folder = folderWith({
        "top.v": 'module top; initial begin $display("hi"); $warning("hm"); $finish; end endmodule',
      });
      const result = await tsim(folder, "top.v");
      expectRun(result, 0, [/top.v:1:\d+: warning: hm/]);
      expect(result.stdout).to.equal("hi\n");
    },
    "$stop with --stop-ok": verilog(0, "initial $stop;", [/^$/], "--stop-ok"),
    "a test that passes, whatever it leaves running": tested(
      0,
      testbench(
        "setInterval(() => {}, 1000); await clk.posedge(3); expect(count.value).to.equal(3);",
      ),
      [/^PASS the test \(25 ns simulated/m, /^1 passed, 0 failed, 1 warning \(seed 1\)/m],
    ),
  }));

describe("exit status 1", () =>
  itInParallel({
    "$error, with its time, instance, line and calls": verilog(
      1,
      'task inner; $error("bad %0d", 7); endtask\ntask outer; inner; endtask\ninitial begin #3 outer; $finish; end',
      [
        /^top.v:2:\d+: error: bad 7\n +2 \| task inner/,
        /at 3 s in top/,
        /inner, called at top.v:3:\d+\n.*outer, called at top.v:4/,
      ],
    ),
    $fatal: verilog(1, 'initial $fatal(0, "over");', [/fatal: over/]),
    $stop: verilog(1, "initial $stop;", [/top.v:2.*--stop-ok/]),
    "$finish_and_return(0) after $error": verilog(
      1,
      "initial begin $error; $finish_and_return(0); end",
      [],
    ),
    "$finish_and_return(256)": verilog(1, "initial $finish_and_return(256);", []),
    "a failed expectation, with how to repeat it": tested(
      1,
      testbench(
        "await clk.posedge(2);\n  expect(count.value).to.equal(9);",
        'test("next", (sim) => sim.exit(0));',
      ),
      [
        /tb.ts:7:\d+: error: expected 2 to equal 9\n +7 \| +expect/,
        /at 15 ns in the test/,
        /to repeat: npx tsim counter.v --tb tb.ts --test 'the test' --seed 5/,
        /1 passed, 1 failed/,
      ],
      "--seed 5",
    ),
    "an unhandled rejection": tested(1, testbench('Promise.reject(new Error("lost"));'), [
      /tb.ts:6.*lost/,
    ]),
    "a failure that an exit handler would hide": tested(
      1,
      testbench(
        "expect.fail();",
        'process.on("exit", () => (process.exitCode = 0)).on("exit", () => process.exit(0));',
      ),
      [/FAIL/],
    ),
    "process.exit(0)": tested(1, testbench("await clk.posedge(); process.exit(0);"), [
      /FAIL/,
      /process.exit\(0\)/,
    ]),
  }));

describe("exit status 2", () =>
  itInParallel({
    "no arguments": usage("", /Usage: tsim/),
    "a missing source": usage("missing.v", /missing.v/),
    "a misspelt flag": usage("counter.v --vdc x", /did you mean --vcd\?/),
    "a bad value": usage("counter.v --timeout 10", /--timeout takes a time with its unit/),
    "a missing testbench": usage(
      "counter.v --tb missing.ts",
      /cannot find the testbench missing.ts/,
    ),
    "a Verilog error": verilog(2, "wire w = ;", [/top.v:2:10: error/]),
    "a syntax error in the testbench": tested(2, "const x = ;", [/tb.ts:1:11: Unexpected ";"/]),
    "a testbench that throws": tested(2, '\nthrow new Error("early");', [/early\n +at tb.ts:2/]),
    "a testbench that exits": tested(2, testbench("", "process.exit(0);"), [
      /while tb.ts was loading/,
    ]),
    "a testbench that never finishes loading": tested(
      2,
      testbench("", "await new Promise(() => {});"),
      [/loading/],
    ),
    "a testbench with no test": tested(2, "export {};", [/tb.ts has no test/]),
    "no test chosen": tested(2, testbench(""), [/the tests are:\n +the test/], "--grep other"),
  }));

describe("exit status 3", () =>
  itInParallel({
    "a loop that never awaits, after which the next test runs": tested(
      3,
      testbench(
        "await clk.posedge();\n  for (let i = 0; i >= 0; i ^= 1);",
        'test("next", (sim) => sim.wait("1ns"));',
      ),
      [/tb.ts:7:\d+: error: zero-delay loop/, /1 passed, 1 failed/],
      "--stall-limit 0.1",
    ),
    "a loop that only solves constraints, which it says": tested(
      3,
      testbench(
        "for (;;) sim.random.gen(Pair, (p) => p.a.mul(p.b).bits(31, 0).eq(1234567));",
        `import { struct, uint } from "tsim/tb-api";
         const Pair = struct("Pair", { a: uint(32), b: uint(32) });`,
      ),
      [/tb.ts:6:\d+: error: zero-delay loop.*gen\(\) has spent ([2-9]|\d\d) s/],
      "--stall-limit 0.1",
    ),
    "a timeout": verilog(3, "reg c = 0; always #1 c = ~c;", [/timeout/], "--timeout 100s"),
    "a zero-delay loop": verilog(
      3,
      "reg r = 0;\ninitial while (1) r = ~r;",
      [/top.v:3/],
      "--stall-limit 0.2",
    ),
    "a test that never settles": tested(3, testbench("await new Promise(() => {});"), [
      /stuck/,
      /not a trigger/,
    ]),
    "a test that waits while only a clock runs": tested(3, testbench("await never.posedge();"), [
      /waits for a posedge of counter.never, since 0 ns \(tb.ts:6:/,
    ]),
  }));

describe("exit status 70", () => {
  it("a closed pipe, quietly", async () => {
    const alone = inShell({ "top.v": CHATTY }, "tsim top.v | head -1");
    expectRun(await inShell(talker, "tsim counter.v --tb tb.ts | head -1"), 70, [/^$/]);
    expectRun(await alone, 70, [/^$/]);
  });

  it("a folder that cannot be made, though for the cache that costs only time", async function () {
    if (!existsSync("/proc/self")) this.skip();
    const folder = folderWith({ "top.v": "module top; endmodule" });
    const runs = ["--junit", "--coverage"].map((flag) =>
      tsim(folder, `top.v ${flag} /proc/none/file`, { TSIM_CACHE_DIR: "/proc/cache" }),
    );
    for (const run of runs) expectRun(await run, 70, [/^error: cannot write \/proc\/none/m]);
  });

  (existsSync("/dev/full") ? describe : describe.skip)("a full disk", () =>
    itInParallel({
      "under the design's output": onFullDisk({ "top.v": CHATTY }, "tsim top.v >/dev/full"),
      "under the waves": onFullDisk({ "top.v": ENDLESS }, "tsim top.v --vcd /dev/full"),
      "under the testbench's output": onFullDisk(talker, "tsim counter.v --tb tb.ts >/dev/full"),
      "under the report": onFullDisk(
        { "top.v": "module top; endmodule" },
        "tsim top.v --junit /dev/full",
      ),
    }),
  );
});

describe("exit statuses 130 and 143", () =>
  itInParallel({
    SIGINT: interrupted({ "top.v": ENDLESS }, "top.v", "SIGINT", 130),
    "SIGTERM under a test": interrupted(
      underTest('await clk.posedge(); console.log("started"); for (;;) await clk.posedge();'),
      "counter.v --tb tb.ts",
      "SIGTERM",
      143,
    ),
  }));

describe("an exit status of the user's own", () =>
  itInParallel({
    "$finish_and_return(n)": verilog(9, "initial $finish_and_return(9);", []),
    "sim.exit(n)": tested(42, testbench("sim.exit(42);"), [/sim.exit\(42\)/]),
  }));
