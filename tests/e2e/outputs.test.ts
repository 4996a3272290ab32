// What becomes of files that are already there, under the names that a command is to write.
import { expect } from "chai";
import { existsSync, linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { outputsOf } from "../../packages/cli/common/outputs.js";
import { checkOutputs } from "../../packages/support/outputs.js";
import { simulate } from "../../packages/sim-kernel/public.js";
import { compile } from "../../packages/tb-api/public.js";
import { folderWith, tsim } from "../support/cli.js";
import { itInParallel } from "../support/parallel.js";
import { inFolder } from "../support/syntax.js";

const GOOD = 'module good; initial $display("ran"); endmodule\n';
const FILES = { "good.v": GOOD, "other.v": GOOD, "bad.v": "module bad; wire endmodule\n" };
const REPORTS = "--junit j.xml --coverage=c.json --code-coverage";

describe("an earlier report", () => {
  for (const [why, command] of [
    ["a Verilog error", "bad.v"],
    ["an unknown flag", "good.v --seeed 3"],
    ["a regression that cannot start", "regress bad.v"],
  ]) {
    it(`does not outlive ${why}`, async () => {
      const folder = folderWith(FILES);
      const present = () => ["j.xml", "c.json"].filter((file) => existsSync(join(folder, file)));
      await tsim(folder, `good.v ${REPORTS}`);
      expect(present()).to.have.length(2);
      expect((await tsim(folder, `${command} ${REPORTS}`)).status).to.equal(2);
      expect(present()).to.deep.equal([]);
    });
  }

  it("is emptied if a link leads to it", async () => {
    const folder = folderWith(FILES);
    await tsim(folder, "good.v --junit j.xml");
    symlinkSync("j.xml", join(folder, "link.xml"));
    await tsim(folder, "bad.v --junit link.xml");
    expect(readFileSync(join(folder, "link.xml"), "utf8")).to.equal("");
  });

  it("leaves a results folder, whose runs stay", async () => {
    const folder = folderWith(FILES);
    const present = () =>
      ["junit.xml", "summary.json"].filter((file) => existsSync(join(folder, "out", file)));
    await tsim(folder, "regress good.v --out out");
    expect((await tsim(folder, "regress bad.v --out out")).status).to.equal(2);
    expect(present()).to.deep.equal([]);
    expect((await tsim(folder, "regress --resume --out out")).stderr).to.include("nothing to run");
    expect(present()).to.have.length(2);
  });
});

describe("a file of another kind", () => {
  for (const command of ["--vcd", "--junit", "regress --junit", "cover report --html"]) {
    it(`is not overwritten by tsim ${command}`, async () => {
      const folder = folderWith(FILES);
      const input = command.startsWith("cover") ? "c.json" : "good.v";
      if (input === "c.json") await tsim(folder, `good.v ${REPORTS}`);
      const { status, stderr } = await tsim(folder, `${command} other.v ${input}`);
      expect(status).to.equal(2);
      expect(stderr).to.include("other.v exists and is not");
      expect(readFileSync(join(folder, "other.v"), "utf8")).to.equal(GOOD);
    });
  }

  it("is told by its content, so that any name serves twice", async () => {
    const folder = folderWith(FILES);
    for (let round = 0; round < 2; round++) {
      expect((await tsim(folder, "good.v --vcd waves --junit results")).status).to.equal(0);
    }
  });

  it("is not what --vcd pretends to write", async () => {
    const { status, stderr } = await tsim(folderWith(FILES), "good.v --vcd waves.fst");
    expect(status).to.equal(2);
    expect(stderr).to.include("writes only VCD");
  });
});

describe("the rule for outputs", () => {
  const THERE = {
    ...FILES,
    "package.json": '{ "name": "tsim-coverage" }',
    "pom.xml": '<?xml version="1.0"?>\n<project/>',
    "theirs.xml": '<?xml version="1.0"?>\n<!-- by mocha -->\n<testsuite/>',
    "theirs.dump": "$date\n today\n$end",
    "empty.vh": "",
    "a/b/keep": "",
  };
  const verdict = (flags) =>
    inFolder(THERE, () => {
      symlinkSync("good.v", "link.vcd");
      symlinkSync("new", "dangling");
      symlinkSync("a/b", "b");
      linkSync("empty.vh", "hard");
      try {
        checkOutputs(outputsOf(flags), ["empty.vh"]);
        return "allowed";
      } catch (error) {
        return error.message;
      }
    });

  for (const [flags, expected] of [
    [{ "--coverage": "package.json" }, "is not a coverage file"],
    [{ "--junit": "pom.xml" }, "is not a JUnit file"],
    [{ "--ucis": "theirs.xml" }, "is not a UCIS file"],
    [{ "--vcd": "link.vcd" }, "is not a VCD file"],
    [{ "--vcd": "hard" }, "one of the inputs"],
    [{ "--vcd": "new", "--junit": "./new" }, "would both write"],
    [{ "--vcd": "new", "--junit": "dangling" }, "would both write"],
    [{ "--html": "a/new", "--lcov": "b/../new" }, "would both write"],
    [{ "--html": "new", "--lcov": "b/../new" }, "allowed"],
    [{ "--junit": "theirs.xml", "--vcd": "theirs.dump" }, "allowed"],
    [{ "--junit": "/dev/null", "--vcd": "/dev/null" }, "allowed"],
  ]) {
    it(`says "${expected}" of ${Object.entries(flags).flat().join(" ")}`, () => {
      expect(verdict(flags)).to.contain(expected);
    });
  }

  const refuses = (command, reason) => async () => {
    const files = {
      ...THERE,
      "inc.v": '`include "empty.vh"\nmodule t; endmodule',
      "tb.ts": 'import { test } from "tsim/tb-api"; test("a", () => {}); test("b", () => {});',
    };
    const folder = folderWith(files);
    const { status, stderr } = await tsim(folder, command);
    expect([status, stderr.includes(reason)], stderr).to.eql([2, true]);
    for (const [name, text] of Object.entries(files)) {
      expect(readFileSync(join(folder, name), "utf8"), name).to.equal(text);
    }
  };
  itInParallel(
    Object.fromEntries(
      [
        ["inc.v --vcd empty.vh", "one of the inputs"],
        ["good.v --tb tb.ts --vcd w.vcd --junit w.b.vcd", "would both write"],
        ["regress good.v --out r --junit r/summary.json", "would both write"],
        ["cover merge c.json --out package.json", "is not a coverage file"],
        ["preprocess good.v --out package.json", "is not Verilog"],
        ["preprocess good.v -v other.v --out other.v", "one of the inputs"],
        ["init good.v --tb good.types.ts", "would both write"],
      ].map(([command, reason]) => [`stops tsim ${command}`, refuses(command, reason)]),
    ),
  );
});

describe("the vcd option of a program", () => {
  it("costs no source and no file of another kind, and replaces waves", async () => {
    const folder = folderWith({ ...FILES, "package.json": "{}", "empty.v": "" });
    const at = (name) => join(folder, name);
    const files = [at("good.v"), at("empty.v")];
    const design = await compile({ files });
    const inTest = (options) => design.run(() => {}, { output() {}, ...options });
    const outcome = (running) => running.then(() => "ran", String);
    for (const run of [(options) => simulate({ files, ...options }), inTest]) {
      expect(await outcome(run({ vcd: at("empty.v") }))).to.include("one of the inputs");
      expect(await outcome(run({ vcd: at("package.json") }))).to.include("is not a VCD file");
      expect(await outcome(run({ vcd: at("waves") }))).to.equal("ran");
    }
    expect(await outcome(inTest({ vcd: at("o"), coverage: at("o") }))).to.include("both write");
    expect(readFileSync(at("package.json"), "utf8")).to.equal("{}");
  });
});

describe("tsim cover merge", () => {
  it("adds to one of its inputs, and leaves it whole if another cannot be read", async () => {
    const folder = folderWith(FILES);
    const runs = () => JSON.parse(readFileSync(join(folder, "1.json"), "utf8")).runs.length;
    await Promise.all(
      [1, 2].map((n) => tsim(folder, `good.v --code-coverage --seed ${n} --coverage ${n}.json`)),
    );
    expect((await tsim(folder, "cover merge 1.json bad.v --out 1.json")).status).to.equal(2);
    expect(runs()).to.equal(1);
    await tsim(folder, "cover merge 1.json 2.json --out 1.json");
    expect(runs()).to.equal(2);
  });
});
