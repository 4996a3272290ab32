import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fixture, runBench, runOnIcarus } from "../../../support/bench.js";
import { root } from "../../../support/cli.js";
import { needTool } from "../../../support/tools.js";
import { readChanges } from "../../../support/vcd.js";

const dumping = (source, top) =>
  `${source}\nmodule dumper; initial begin $dumpfile("waves.vcd"); $dumpvars(0, ${top}); end endmodule`;
const ROUTER = [
  ...["router", "input_port", "output_fifo"].map((name) => `rtl/router/${name}.v`),
  "tests/fixtures/router/bench.v",
];

const BENCHES = {
  "signals of every kind": fixture("waves.v"),
  "switches and strengths": dumping(fixture("strengths.v"), "strengths"),
  "the router": dumping(
    ROUTER.map((path) => readFileSync(join(root, path), "utf8").replace(/^`include.*/gm, "")).join(
      "",
    ),
    "bench",
  ),
};

describe("a VCD file", () => {
  for (const [name, source] of Object.entries(BENCHES)) {
    it(`of ${name} has the same changes as Icarus's`, async function () {
      needTool(this, "iverilog");
      const ours = await readChanges((await runBench(source)).read("waves.vcd"));
      const theirs = await readChanges(runOnIcarus(source).read("waves.vcd"));
      expect(Object.values(theirs).flat()).to.have.length.above(300);
      expect(ours).to.deep.equal(theirs);
    });
  }

  it("comes back from GTKWave's vcd2fst and fst2vcd with the same changes", async function () {
    needTool(this, "vcd2fst", "gtkwave");
    const { folder: cwd, read } = await runBench(fixture("waves.v"));
    execFileSync("vcd2fst", ["waves.vcd", "waves.fst"], { cwd });
    const converted = execFileSync("fst2vcd", ["waves.fst"], { cwd, encoding: "latin1" });
    expect(await readChanges(converted)).to.deep.equal(await readChanges(read("waves.vcd")));
  });
});

const TREE = `
  module leaf; reg l = 0; endmodule
  module branch; reg b = 0; leaf u (); endmodule
  module top;
    reg [3:0] n = 0;
    reg [1:0] m[5:4];
    branch u ();
    initial begin m[4] = 1; repeat (5) #10 n = n + 1; m[5] = 2; end
    initial begin CALLS end
  endmodule`;

async function dump(calls, options = {}) {
  const run = await runBench(TREE.split("CALLS").join(calls), options);
  const text = run.read(options.vcd ?? "dump.vcd");
  const changes = await readChanges(text);
  return { ...run, text, changes, names: Object.keys(changes) };
}

describe("the dump tasks", () => {
  it("choose scopes to a depth, signals, memories and their words", async () => {
    const namesOf = async (calls) => (await dump(calls)).names.join(" ");
    expect(await namesOf("$dumpvars;")).to.equal("top.n top.u.b top.u.u.l");
    expect(await namesOf("$dumpvars(2, top);")).to.equal("top.n top.u.b");
    expect(await namesOf("$dumpvars(1, u); $dumpvars(0, u.u.l);")).to.equal("top.u.b top.u.u.l");
    expect(await namesOf("$dumpvars(0, m);")).to.equal("top.m[4][1:0] top.m[5][1:0]");
    expect(await namesOf("$dumpvars(0, m[5]);")).to.equal("top.m[5][1:0]");
  });

  it("take the words of a memory from a loop", async () => {
    const { names } = await dump(
      "begin : b integer i; for (i = 5; i < 7; i = i + 1) $dumpvars(0, m[i]); end",
    );
    expect(names).to.deep.equal(["top.m[5][1:0]"]);
  });

  it("start late, and pause", async () => {
    const { changes } = await dump("#15 $dumpvars; #10 $dumpoff; #20 $dumpon;");
    expect(changes["top.n"]).to.deep.equal(["15:0001", "20:0010", "25:xxxx", "45:0100", "50:0101"]);
  });

  it("stop at the limit, and say so in the file", async () => {
    const { changes, text } = await dump("$dumpvars; #15 $dumplimit(10);");
    expect(changes["top.n"]).to.deep.equal(["0:0000", "10:0001"]);
    expect(text).to.match(/\$comment The dump limit .* \$end\n$/);
  });

  it("warn of a $dumpvars that comes too late", async () => {
    const { messages, names } = await dump("$dumpvars(1, u); #1 $dumpvars;");
    expect(names).to.deep.equal(["top.u.b"]);
    expect(messages[0]).to.match(/^warning: \$dumpvars: ignored/);
  });

  it("write reals and events, and leave out a pulse of no width", async () => {
    const { read } = await runBench(`
      real r; event e; reg glitch = 0;
      initial begin $dumpvars; #1 r = 0.1; #1 -> e; #1 glitch = 1; #0 glitch = 0; #1 -> e; end`);
    const body = read("dump.vcd").split("$end\n").at(-1);
    expect(body).to.equal('#1\nr0.1 !\n#2\n1"\n#4\n1"\n');
  });
});

describe("the vcd option", () => {
  it("takes every signal, whatever the design's own dump does", async () => {
    const { changes, names, read } = await dump("$dumpvars(1, u); $dumpoff;", { vcd: "all.vcd" });
    expect(names).to.deep.equal(["top.n", "top.u.b", "top.u.u.l"]);
    expect(changes["top.n"]).to.have.length(6);
    expect(await readChanges(read("dump.vcd"))).to.deep.equal({ "top.u.b": ["0:x"] });
  });

  it("takes text variables that are declared after values were written", async () => {
    const atEnd = (simulation) => {
      for (let n = 0; n < 200; n++) simulation.annotate(["notes", `n${n}`])(`a b ${n}`);
    };
    const { changes, text } = await dump("", { vcd: "all.vcd", atEnd });
    const [header, values] = text.split("$enddefinitions");
    const [, code] = /\$var string 1 (\S+) n199 /.exec(header);
    expect(values).to.include(`\nsa\\040b\\040199 ${code}\n`);
    expect(changes).to.deep.equal((await dump("", { vcd: "all.vcd" })).changes);
  });

  it("takes memories on request", async () => {
    const { changes } = await dump("", { vcd: "all.vcd", vcdMemories: true });
    expect(changes["top.m[5][1:0]"]).to.deep.equal(["0:xx", "50:10"]);
  });
});
