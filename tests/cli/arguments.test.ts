import { spawnSync } from "node:child_process";
import { expect } from "chai";
import { parseArguments } from "../../packages/cli/common/arguments.js";
import { RUN_FLAGS } from "../../packages/cli/run/flags.js";
import { repeatCommand } from "../../packages/cli/run/reporter.js";
import { shellQuote } from "../../packages/support/text.js";
import { COMPILE_FLAGS } from "../../packages/verilog-parser/index.js";

const parse = (line: string) => parseArguments(line.split(" "), RUN_FLAGS, COMPILE_FLAGS);

describe("the command line", () => {
  it("is split into our flags, the compiler's words and the testbench's", () => {
    expect(parse("a.v --tb x.ts -DW=1 --top=t --tb=y.ts --stop-ok -I inc +v -- --tb z")).to.eql({
      flags: { "--tb": ["x.ts", "y.ts"], "--stop-ok": true },
      rest: ["a.v", "-DW=1", "--top", "t", "-I", "inc", "+v"],
      argv: ["--tb", "z"],
    });
  });

  for (const [line, message] of [
    ["--sede 1", "did you mean --seed?"],
    ["-vcd x", "did you mean --vcd?"],
    ["--specfy", "did you mean --specify?"],
    ["--stall 1", "did you mean --stall-limit?"],
    ["--frobnicate", "--help lists the options"],
    ["--vcd --tb x.ts", "--vcd needs a value"],
    ["--seed 1.5", 'takes a whole number or "random"'],
    ["--watch=1", "takes no value"],
  ]) {
    it(`refuses ${line}`, () => expect(() => parse(line)).to.throw(message));
  }

  it("can be given again for one test", () => {
    const words = "a.v --seed random --junit r.xml --grep=x --test y --tb tb.ts -- --seed 3".split(
      " ",
    );
    expect(repeatCommand(words, "it's", 77)).to.equal(
      String.raw`npx tsim a.v --tb tb.ts --test 'it'\''s' --seed 77 -- --seed 3`,
    );
  });

  it("quotes words so that a shell gives them back", () => {
    const word = "a b'c\"$HOME`d`;*\n";
    expect(spawnSync("sh", ["-c", `printf %s ${shellQuote(word)}`]).stdout.toString()).to.equal(
      word,
    );
  });
});
