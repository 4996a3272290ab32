// Loading testbenches, and what the command writes about their tests.
import { expect } from "chai";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cli, folderWith, root, start, startTsim, tsim } from "../support/cli.js";
import { needTool } from "../support/tools.js";

const counter = readFileSync(join(root, "rtl/counter/counter.v"), "utf8");
const IMPORTS = 'import { expect } from "chai";\nimport { test } from "tsim/tb-api";\n';
const withTests = (tests, more = {}) =>
  folderWith({ "counter.v": counter, "tb.ts": IMPORTS + tests, ...more });
const RUN = "counter.v --tb tb.ts";

describe("the command with a testbench", () => {
  it("runs the counter example", async () => {
    const { status, stderr } = await tsim(
      root,
      "rtl/counter/counter.v --tb examples/counter/tb.ts -Werror",
    );
    expect([status, stderr.split("\n").at(-2)], stderr).to.eql([0, "2 passed, 0 failed (seed 1)"]);
  });

  it("has a twin in mocha", async () => {
    const mocha = ["node_modules/mocha/bin/mocha.js", "--no-config", "--import=tsim/register"];
    const { status, output } = await start(root, process.execPath, [
      ...mocha,
      "examples/mocha/counter.test.ts",
    ]).ended;
    expect(output).to.include("3 passing");
    expect(status).to.equal(0);
  });

  it("lets mocha exit, and fail, after runs that it lost sight of", async () => {
    const folder = withTests("", {
      "suite.ts": `import { compile } from "tsim/tb-api";
        const design = await compile({ files: ["counter.v"] });
        const runs = {
          slow: () => design.run(async (sim) => { for (;;) await sim.wait("1ns"); }),
          lost: () => new Promise((done) => void design.run(() => { setTimeout(done, 300); throw new Error("unheard"); })),
        };
        it("is " + process.env.KIND, runs[process.env.KIND]).timeout(process.env.KIND === "slow" ? 20 : 0);`,
    });
    const mocha = [
      `--import=${join(root, "dist/register.js")}`,
      join(root, "node_modules/mocha/bin/mocha.js"),
    ];
    const run = (KIND) => start(folder, process.execPath, [...mocha, "suite.ts"], { KIND }).ended;
    const [slow, lost] = await Promise.all([run("slow"), run("lost")]);
    expect(slow.output).to.match(/Timeout of 20ms[^]*still going when mocha finished/);
    expect(lost.output).to.match(/1 passing[^]*did not await it:\n.*unheard/);
    expect([slow.status, lost.status]).to.eql([2, 1]);
  });

  it("loads TypeScript however it is imported, in a CommonJS folder with no node_modules", async () => {
    const folder = withTests(
      `import { A } from "./lib/a.js"; import { b } from "./lib/b"; import { c } from "./lib";
       import data from "./data.json"; import { test as same } from "tsim";
       const late = await Promise.resolve(import.meta.url.endsWith("/tb.ts"));
       test("loads", (sim) => console.log(A.One, b, c, data.d, late, same === test, sim.argv, sim.plusargs.n));`,
      {
        "package.json": '{ "type": "commonjs" }',
        "lib/a.ts": "export enum A { One = 1 }",
        "lib/b.ts": "export const b: number = 2;",
        "lib/index.ts": "export const c = 3;",
        "data.json": '{ "d": 4 }',
      },
    );
    const { stdout, stderr } = await tsim(folder, `${RUN} +n=5 -- x`);
    expect(stdout, stderr).to.equal("1 2 3 4 true true [ 'x' ] 5\n");
  });

  it("gives a test the same stimulus when it runs alone", async () => {
    const folder = withTests(
      'for (const name of ["a", "b"]) test(name, (sim) => console.log(sim.random.int(0, 1e9)));',
    );
    const both = await tsim(folder, `${RUN} --seed random`);
    const alone = await tsim(folder, `${RUN} --grep b --seed ${/seed (\d+)/.exec(both.stderr)[1]}`);
    expect(alone.stdout).to.equal(`${both.stdout.split("\n")[1]}\n`);
  });

  it("keeps compiled testbenches in the cache, and sees every edit", async () => {
    const say = (word) => `${IMPORTS}test("t", () => console.log("${word}"));`;
    const folder = withTests("", { "tb.ts": say("one") });
    const run = (flags, env = {}) =>
      tsim(folder, `${RUN} ${flags}`, { TSIM_CACHE_DIR: "cache", ...env });
    const noCompiler = { ESBUILD_BINARY_PATH: process.execPath };
    await run("--no-cache");
    expect(readdirSync(folder)).not.to.include("cache");
    await run("");
    expect((await run("", noCompiler)).stdout).to.equal("one\n");
    writeFileSync(join(folder, "tb.ts"), say("two"));
    expect((await run("")).stdout).to.equal("two\n");
  });

  it("runs on a Node that has no process._tickCallback", async () => {
    const args = ["--import=data:text/javascript,delete process._tickCallback", cli];
    const example = ["rtl/counter/counter.v", "--tb", "examples/counter/tb.ts"];
    const { stderr } = await start(root, process.execPath, [...args, ...example]).ended;
    expect(stderr).to.include("2 passed, 0 failed");
  });

  it("writes JUnit XML, a VCD for each test, and a waveform under a failure", async () => {
    const folder = withTests(`
      test("<fine> & \\"dandy\\"", () => {});
      test("fails", async (sim) => {
        const { clk, rst, count } = sim.dut;
        sim.clock(clk, "10ns");
        rst.value = 1;
        await clk.posedge(2);
        rst.value = 0;
        await clk.posedge(3);
        throw new Error("a < b\\0");
      });
      test("later", () => {}, { skip: true });`);
    const { stderr } = await tsim(folder, `${RUN} --junit out/results.xml --vcd w.vcd`);
    const read = (file) => readFileSync(join(folder, file), "utf8");
    expect(read("out/results.xml"))
      .to.include('<testsuite name="tb.ts" tests="3" failures="1" errors="0" skipped="1"')
      .and.include('name="&lt;fine&gt; &amp; &quot;dandy&quot;"')
      .and.include('message="a &lt; b\ufffd"');
    expect(readdirSync(folder).filter((file) => file.endsWith(".vcd"))).to.have.length(3);
    expect(read("w.vcd")).to.equal(read("w.fails.vcd"));
    expect(stderr).to.match(
      /ns +5 +15 +25 +35 +45 +now\n +rst +‾+\\_+\n +count +\|xx +\|00 +\|01 +\|02 +\|03/,
    );
  });

  it("runs again when a manifest, an include or a testbench's import changes", async () => {
    const folder = withTests(
      'import { n } from "./n.js"; test("t", (sim) => console.log("saw", n, sim.dut.P.value));',
      {
        "top.v": '`include "p.vh"\nmodule top; parameter P = `P; endmodule',
        "p.vh": "`define P 1",
        "top.f": "top.v",
        "n.ts": "export const n = 1;",
      },
    );
    const run = startTsim(folder, "-f top.f --tb tb.ts --watch");
    const edit = (file, text, then) => (writeFileSync(join(folder, file), text), run.sees(then));
    try {
      await run.sees(/saw 1 1[^]*watching/);
      await edit("p.vh", "`define P +", /error[^]*watching/);
      await edit("p.vh", "`define P 2", /saw 1 2/);
      await edit("n.ts", "export const n = 3;", /saw 3 2/);
      await edit("top.f", "top.v -P P=4", /saw 3 4/);
    } finally {
      run.child.kill("SIGINT");
    }
    expect((await run.ended).status).to.equal(130);
  });

  it("stops a debugger at the line of the .ts file", async () => {
    const folder = withTests(`import { Session } from "node:inspector";
      import { findSourceMap } from "node:module";
      interface Erased {
        by: "the loader";
      }
      const session = new Session();
      session.connect();
      const scripts = new Map();
      session.on("Debugger.scriptParsed", ({ params }) => scripts.set(params.scriptId, params));
      session.on("Debugger.paused", ({ params }) => {
        const { scriptId, lineNumber, columnNumber } = params.callFrames[0].location;
        const { url, sourceMapURL } = scripts.get(scriptId);
        const at = findSourceMap(url).findEntry(lineNumber, columnNumber);
        console.log(sourceMapURL.slice(0, 5), at.originalSource === import.meta.url, at.originalLine + 1);
      });
      session.post("Debugger.enable");
      test("t", () => {
        debugger;
      });`);
    expect((await tsim(folder, RUN)).stdout).to.equal("data: true 20\n");
  });

  it("shows progress and colour on a terminal, and no colour under NO_COLOR", async function () {
    needTool(this, "script", "bsdutils");
    const folder = withTests(`test("long", async (sim) => {
      sim.clock(sim.dut.clk, "10ns");
      for (const end = Date.now() + Number(sim.argv[0]); Date.now() < end; ) await sim.dut.clk.posedge(100);
    });`);
    const onTerminal = (milliseconds, env) =>
      start(folder, "script", ["-qec", `node "$cli" ${RUN} -- ${milliseconds}`, "/dev/null"], {
        cli,
        TERM: "xterm",
        ...env,
      }).ended;
    const [long, plain] = await Promise.all([
      onTerminal(1400, { NO_COLOR: "" }),
      onTerminal(0, {}),
    ]);
    expect(long.output).to.match(/long: [\d.]+ [mun]?s simulated, [\d.]+ [mun]?s a second/);
    expect(long.output).to.include("\x1b[32mPASS");
    expect(plain.output).to.include("PASS").and.not.include("\x1b");
  });
});
