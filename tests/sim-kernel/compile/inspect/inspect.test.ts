import { expect } from "chai";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Recorder } from "../../../../packages/sim-kernel/compile/inspect/recorder.js";
import { printWasm } from "../../../../packages/sim-kernel/compile/inspect/wasm-text.js";
import * as i32 from "../../../../packages/sim-kernel/compile/wasm/i32.js";
import { ModuleBuilder } from "../../../../packages/sim-kernel/compile/wasm/module-builder.js";
import { I32 } from "../../../../packages/sim-kernel/compile/wasm/node.js";
import { runBench } from "../../../support/bench.js";
import { folderWith, tsim } from "../../../support/cli.js";

const BENCH = `module top; reg [7:0] a = 3; real r; initial begin #1 r = a / 2.0; $display("%g", r); end endmodule`;
const TAKES_ONE = { params: [I32], results: [] };

describe("the text of a Wasm module", () => {
  it("has each function under its name, a statement a line", () => {
    const module = new ModuleBuilder({ poll: TAKES_ONE });
    const fn = module.declare(TAKES_ONE, "always top.u");
    fn.block((end) => {
      fn.branchIf(fn.args[0], end);
      fn.call(module.imports.poll, [i32.add(fn.args[0], i32.constant(-300))]);
    });
    expect(printWasm(module.assemble().bytes)).to.include(`
(func $always_top.u#1 (param i32)
  block $L1
    (br_if $L1 (local.get 0))
    (call $poll#0 (i32.add (local.get 0) (i32.const -300)))
  end $L1)`);
  });

  it("takes blocks nested thousands deep", () => {
    const module = new ModuleBuilder({});
    const fn = module.declare(TAKES_ONE);
    fn.openBlocks(5000).forEach(() => fn.end());
    expect(printWasm(module.assemble().bytes)).to.include("end $L5000").and.have.length.below(1e6);
  });

  it("is not the only reader of the names: V8 shows them in a stack trace", () => {
    const module = new ModuleBuilder({ poll: TAKES_ONE });
    const fn = module.declare(TAKES_ONE, "top.counter");
    fn.call(module.imports.poll, [fn.args[0]]);
    module.export("run", fn);
    let stack;
    const host = {
      poll: () => (stack = new Error().stack),
      memory: new WebAssembly.Memory({ initial: 1 }),
    };
    new WebAssembly.Instance(new WebAssembly.Module(module.assemble().bytes), { host }).exports.run(
      0,
    );
    expect(stack).to.include("top.counter");
  });
});

describe("a recorder", () => {
  it("gets every stage in order, and dumps only those asked for", async () => {
    const dumps = [];
    const recorder = new Recorder(["wasm"], (text) => dumps.push(text));
    await runBench(BENCH, { compile: { recorder } });
    const { stages } = recorder;
    expect(stages.map(({ stage }) => stage)).to.eql([
      "parse",
      "netlist",
      "lowered",
      "schedule",
      "layout",
      "wasm",
    ]);
    expect(stages[1].counts.get("signals")).to.equal(2);
    expect(dumps).to.have.length(1);
    expect(dumps[0])
      .to.match(/^\(func \$settle#\d+$/m)
      .and.include("f64.div")
      .and.include("(func $initial_top:1#")
      .and.not.include("(func $#");
  });
});

describe("--dump and --stats", () => {
  it("neither write nor read the cache, and let the design run", async () => {
    const folder = folderWith({ "top.v": BENCH });
    const env = { TSIM_CACHE_DIR: join(folder, "cache") };
    const dumped = await tsim(folder, "top.v --dump netlist", env);
    expect(dumped).to.include({ status: 0, stderr: "" });
    expect(dumped.stdout).to.match(/r = \$itor\(a\) \/ 2\.0;[^]*endmodule\n1\.5\n$/);
    expect(readdirSync(env.TSIM_CACHE_DIR).filter((name) => name.endsWith(".design"))).to.eql([]);
    await tsim(folder, "top.v", env);
    const counted = await tsim(folder, "top.v --stats", env);
    expect(counted.stdout).to.equal("1.5\n");
    expect(counted.stderr).to.match(/^netlist( +\d+){4}\n {2}module instances: 1$/m);
  });

  it("refuses a stage that there is not", async () => {
    const { status, stderr } = await tsim(folderWith({ "top.v": BENCH }), "top.v --dump netlsit");
    expect(status).to.equal(2);
    expect(stderr).to.include('no stage "netlsit"; it takes one of netlist');
  });
});
