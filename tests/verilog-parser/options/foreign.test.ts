import { expect } from "chai";
import { writeFileSync } from "node:fs";
import { simulate } from "../../../packages/sim-kernel/public.js";
import { Diagnostics } from "../../../packages/verilog-parser/diagnostics/collector.js";
import { parseCompileArguments } from "../../../packages/verilog-parser/index.js";
import { resolveOptions } from "../../../packages/verilog-parser/options/resolve.js";
import { InputReader, inputsUnchanged } from "../../../packages/verilog-parser/source/inputs.js";
import { folderWith } from "../../support/cli.js";
import { compileErrorOf, inFolder } from "../../support/syntax.js";

const FILES = { "a.v": "", "lib/cells.v": "", "more.f": "a.v", "x.vhd": "", "x.vlt": "" };
const read = (manifest) =>
  inFolder({ ...FILES, "m.f": manifest }, () => parseCompileArguments(["-f", "m.f"]));
const run = (source, manifest, options = {}) =>
  simulate({
    manifests: [`${folderWith({ "t.v": source, "m.f": `t.v ${manifest}` })}/m.f`],
    cache: false,
    ...options,
  });

describe("another simulator's manifest", () => {
  for (const [own, ...foreign] of [
    ["--top t", "-top t", "-TOP work.t:v", "--top-module t", "-s t", "-top=t"],
    ["-I lib", "-incdir lib", "-INCDIR lib"],
    ["-DA=1", "-define A=1", "-DEFINE A", "+ncdefine+A"],
    ["-y lib", "+libdir+lib"],
    ["-v lib/cells.v", "-l lib/cells.v"],
    ["+libext+.v+.vl", "-libext .v,.vl", "-Y .v -Y .vl"],
    ["-f more.f", "-file more.f", "-c more.f"],
    ["-P t.N=3", "+parameter+t.N=3", "-pvalue+t.N=3", "-Gt.N=3", "-g/t/N=3", "-defparam t.N=3"],
    ["-P N=3", "-gN=3", "-GN=3"],
    ["-P N='h1F", "-GN=0x1F", "-GN=\\'h1F", `-pvalue+N="'h1F"`],
    ['-DS="a b"', '+define+S="\\"a b\\""', `+define+S='"a b"'`, '+define+S=\\"a\\ b\\"'],
    ["lib/cells.v a.v", "lib/*.v ./*.v", "lib/cells.v// old\n-- b.v\n-----\na.v"],
    ["--timescale 1ns/1ps", "+timescale+1ns/1ps", '-timescale="1ns/1ps"', "-timescale '1ns/1ps'"],
    ["--delays max", "+maxdelays", "-MAXDELAYS", "-Tmax", "-T max"],
    ["--specify", "-gspecify"],
    ["", "--specify +nospecify"],
  ]) {
    it(`has ${foreign.join(", ")} obeyed`, () => {
      for (const words of foreign) {
        expect(read(words), words).to.deep.include({ options: read(own).options, warnings: [] });
      }
    });
  }

  it("has the harmless skipped, each with its value and a note", () => {
    const harmless = [
      "+v2k",
      "-Wall",
      "lib",
      "-l run.log",
      "-access +rwc",
      "-debug_access+all",
      "--trace",
      "-j 4",
      "-g2005",
      "x.vlt",
      "-GUI",
      "-WORK lib",
      "-coverage all",
      "-coverage",
      "-assert svaext",
      "-Werror-WIDTH",
      "-xmlibdirpath build",
      '-CFLAGS "-O2 -g"',
      "-j",
    ];
    const { options, warnings, plusargs } = read(`${harmless.join("\n")}\na.v`);
    expect([options, plusargs]).to.eql([read("a.v").options, ["+v2k"]]);
    expect(warnings.map(({ code, location }) => `${code} ${location.line}`)).to.eql(
      harmless.map((_, at) => `ignored-option ${at + 1}`),
    );
  });

  for (const [words, code] of [
    ["+delay_mode_zero", "unsupported-option"],
    ["-override_timescale=1ns/1ps", "unsupported-option"],
    ["-frobnicate", "unknown-option"],
    ["x.vhd", "unsupported-option"],
    ["+integer-width+16", "unsupported-option"],
    ["-DELAY_MODE zero", "unsupported-option"],
    ["lib/*.sv", "unreadable-file"],
    ["+timescale+1ps/1ns", "bad-option-value"],
    ["-top", "missing-option-value"],
  ]) {
    it(`has ${words} refused at its line`, () => {
      const [found] = compileErrorOf(() => read(`a.v\n${words}`)).diagnostics;
      expect([found.code, found.location.line]).to.eql([code, 2]);
    });
  }

  it("can have what is refused turned down, with its value", () => {
    const flags = "-Wno-unknown-option -Wno-unsupported-option";
    const { options } = read(`-frobnicate x.vhd -override_timescale 1ns/1ps a.v ${flags}`);
    expect(options.files).to.eql(["a.v"]);
  });

  it("is read anew when another file matches a pattern", () => {
    inFolder({ ...FILES, "m.f": "lib/*.v" }, () => {
      const reader = new InputReader();
      resolveOptions({ manifests: ["m.f"] }, reader, new Diagnostics());
      writeFileSync("lib/notes.txt", "");
      expect(inputsUnchanged(reader.inputs)).to.equal(true);
      writeFileSync("lib/more.v", "");
      expect(inputsUnchanged(reader.inputs)).to.equal(false);
    });
  });

  it("leaves every plusarg to the design", () => {
    const words = ["+maxdelays", "+delay_mode_zero", "+ntb_random_seed=4", "+verbose", "+top=3"];
    const own = [...words, "+timescale+fast", "+parameter+file"];
    expect(parseCompileArguments(own).plusargs).to.eql(own);
    expect(read(`${words.join(" ")} -Wno-unsupported-option`).plusargs).to.eql(words);
  });

  it("can turn timing checks off, and keep path delays", async () => {
    const source = `module c(input a, output y); assign y = a;
        specify (a => y) = 3; $width(posedge a, 9); endspecify endmodule
      module t; reg a = 0; c u(a, y); initial begin #9 a = 1; @y $write("%0d", $time); a = 0; end endmodule`;
    const names = ({ output, notices }) => [output, ...notices.map(({ name }) => name)];
    expect(names(await run(source, "--specify"))).to.eql(["12", "timing-violation"]);
    expect(names(await run(source, "--specify +notimingchecks"))).to.eql(["12"]);
  });
});

describe("--timescale", () => {
  it("serves the modules that have none, and quiets their warning", async () => {
    const source =
      "module a; initial #1.26 $write($realtime); endmodule\n`timescale 1us/1ns\nmodule b; initial #2; endmodule";
    const { output, time, warnings } = await run(source, "-timescale=1s/1s", {
      timescale: "10ns / 1ns",
    });
    expect([Number(output), time, warnings]).to.eql([1.3, "2000 ns", []]);
  });
});
