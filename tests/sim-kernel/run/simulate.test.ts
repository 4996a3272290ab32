import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as entry from "../../../packages/sim-kernel/public.js";
import { folderWith, tsim } from "../../support/cli.js";

const { formatNotice, simulate } = entry;

const write = (items) =>
  join(folderWith({ "top.v": `\`timescale 1ns / 1ns\nmodule top;\n${items}\nendmodule` }), "top.v");
const run = (items, options = {}) => simulate({ files: [write(items)], ...options });
const rejection = (promise) =>
  promise.then(
    () => expect.fail("it resolved"),
    (error) => error,
  );
const ENDLESS = "reg clk = 0; always #5 clk = ~clk;";

describe("simulate", () => {
  it("is nearly all that the entry exports", () => {
    expect(Object.keys(entry)).to.have.members(["CompileError", "formatNotice", "simulate"]);
  });

  it("gives the output, the time and what was said", async () => {
    const items = 'parameter N = 1; initial begin #7 $display("né %0d", N); $warning("hm"); end';
    const result = await run(items, { parameters: { N: 3 } });
    expect(result).to.deep.include({ status: 0, failures: [], output: "né 3\n", time: "7 ns" });
    expect(result.notices.map(formatNotice).join()).to.match(/top.v:3:\d+: warning: hm/);
  });

  it("gives the status of the command, and why", async () => {
    const outcome = async (items, options?) => {
      const { status, failures } = await run(items, options);
      return [status, ...failures.map(({ message, time }) => `${message} at ${time}`)];
    };
    expect(await outcome('initial begin $error("a"); #1 $error("b"); end')).to.eql([
      1,
      "a at 0 ns",
      "b at 1 ns",
    ]);
    expect(await outcome("initial $finish_and_return(9);")).to.eql([
      9,
      "$finish_and_return(9) at 0 ns",
    ]);
    expect(await outcome("initial $stop;", { stopOk: true })).to.eql([0]);
    expect(await outcome(ENDLESS, { timeout: "20ns" })).to.eql([
      3,
      "timeout: still running after 20ns at 20 ns",
    ]);
    expect((await outcome(ENDLESS, { signal: AbortSignal.timeout(1) }))[0]).to.equal(130);
  });

  it("streams output and waves", async () => {
    const [texts, vcd] = [[], join(folderWith(), "out.vcd")];
    const result = await run('reg r = 1; initial $display("hi");', {
      vcd,
      output: (text) => texts.push(text),
    });
    expect([texts.join(""), result.output]).to.eql(["hi\n", ""]);
    expect(readFileSync(vcd, "utf8")).to.match(/\$var reg 1 \S+ r /);
  });

  it("fails if the output function throws", async () => {
    const { status, failures } = await run('initial $display("hi");', {
      output: () => expect.fail("full"),
    });
    expect([status, failures[0].message]).to.eql([70, "cannot write to the output function: full"]);
  });

  it("rejects if it cannot start", async () => {
    expect(await rejection(run("wire w = ;"))).to.have.property("name", "CompileError");
    expect((await rejection(run("", { timeout: "soon" }))).message).to.include("is not a time");
    expect((await rejection(run("", { plusargs: "+a" }))).message).to.include("a list of words");
  });

  it("takes plusargs with or without their +, and draws what the command draws", async () => {
    const file = write(`integer n;
      initial if ($value$plusargs("n=%d", n)) $display(n, $test$plusargs("+odd"), $test$plusargs("odd"), $urandom);`);
    const { stdout } = await tsim(folderWith(), [file, "+n=3", "++odd"]);
    expect(stdout).to.match(/^ +3 +1 +0 *\d+\n$/);
    for (const n of ["+n=3", "n=3"]) {
      expect((await simulate({ files: [file], plusargs: [n, "++odd"] })).output).to.equal(stdout);
    }
  });
});
