import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { deliver } from "../../../packages/verilog-parser/preprocess/deliver.js";
import { stripComments } from "../../../packages/verilog-parser/preprocess/strip-comments.js";
import { root } from "../../support/cli.js";
import { type Files, inFolder, parse, shapeOf } from "../../support/syntax.js";

const delivered = (files: Files, options = {}) =>
  inFolder(files, () => deliver({ files: ["top.v"], ...options }));

describe("stripping comments", () => {
  for (const [what, source, result] of [
    ["takes whole lines with it", "// a\n  /* b\n c */\nwire w; // d\n", "wire w;\n"],
    ["keeps tokens apart", "wire/**/w;", "wire w;"],
    ["leaves strings", '"// a /* b */ \\" //" // c\n', '"// a /* b */ \\" //"\n'],
    ["leaves escaped names", "wire \\a//b/*c ; // d\n", "wire \\a//b/*c ;\n"],
    [
      "keeps a macro's lines",
      "`define A 1 // a \\\n + /* b\n */ 2 // c\nx",
      "`define A 1 \\\n +   2\nx",
    ],
    ["keeps the line that ends a macro", "`define A 1 \\\n// a\nx", "`define A 1 \\\n\nx"],
    [
      "drops prose that starts like a directive",
      "// Synthesis is slow here\n// Synopsys confidential\n",
      "",
    ],
  ]) {
    it(what, () => expect(stripComments(source)).to.equal(result));
  }

  for (const comment of [
    "// synthesis translate_off",
    "//synopsys full_case parallel_case",
    '/* synthesis ramstyle = "M9K" */',
    "/* synthesis keep */",
    "/* verilator lint_off WIDTH */",
    "// pragma coverage off",
  ]) {
    it(`keeps ${comment}`, () =>
      expect(stripComments(`a ${comment}\n`)).to.equal(`a ${comment}\n`));
  }
});

describe("delivering sources", () => {
  const source = readFileSync(join(root, "tests/fixtures/syntax/behavior.v"));
  const files = {
    "top.v": '`include "b.v" // c\nmodule m; wire w = `D; endmodule',
    "b.v": source,
    "h.txt": "Licensed\n\n*/ to you",
  };

  for (const keepMacros of [false, true]) {
    for (const stripComments of [false, true]) {
      it(`gives the same design with ${JSON.stringify({ keepMacros, stripComments })}`, () => {
        const defines = { D: 7 };
        const { output } = delivered(files, {
          keepMacros,
          stripComments,
          defines,
          header: "h.txt",
        });
        expect(shapeOf(parse({ "top.v": output }).descriptions)).to.eql(
          shapeOf(parse(files, { defines }).descriptions),
        );
        const text = output.toString();
        expect(text.startsWith("// Licensed\n//\n// */ to you\n")).to.equal(true);
        expect([text.includes("`MAX"), text.includes("Every kind")]).to.eql([
          keepMacros,
          !stripComments,
        ]);
      });
    }
  }

  it("leaves a header that is a comment already", () => {
    const { output } = delivered({ "top.v": "x\n", h: "/* a\n b */" }, { header: "h" });
    expect(output.toString()).to.equal("/* a\n b */\nx\n");
  });

  it("states the default time scale wherever it holds", () => {
    const { output } = delivered({ "top.v": "a\n`resetall\nb\n" }, { timescale: "1ns/1ps" });
    expect(output.toString()).to.equal("`timescale 1ns/1ps\na\n`resetall\n`timescale 1ns/1ps\nb\n");
  });

  it("keeps a tool's comment inside a macro", () => {
    const { output } = delivered({ "top.v": "`define K /* synthesis keep */\nwire w `K;" });
    expect(output.toString()).to.contain("wire w /* synthesis keep */;");
  });

  it("warns of an include that it cannot inline", () => {
    const source = '`ifdef A\n`include "gone.vh"\n`endif\n';
    const { output, warnings } = delivered({ "top.v": source }, { keepMacros: true });
    expect([output.toString(), warnings[0].code]).to.eql([source, "include-kept"]);
  });
});
