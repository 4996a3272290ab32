import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { expect } from "chai";
import { realPath, storedPath } from "../../../packages/support/paths.js";
import { compileNetlist } from "../../../packages/verilog-parser/compile.js";
import { inputsUnchanged } from "../../../packages/verilog-parser/index.js";
import { inFolder } from "../../support/syntax.js";

const FILES = {
  "ip/rtl/t.v": '`include "../x.vh"',
  "ip/rtl/m.f": "../x.vh",
  "ip/x.vh": "module right; endmodule",
  "x.vh": "module wrong; endmodule",
  "ip/lib/leaf.v": "module leaf; right u(); endmodule module right; endmodule",
  "lib/leaf.v": "module leaf; wrong u(); endmodule module wrong; endmodule",
};
const linked = (work) => inFolder(FILES, () => (symlinkSync("ip/rtl", "rtl"), work()));
const modules = (options) => compileNetlist(options).netlist.scopes.map(({ module }) => module);

describe("`..` after a link to a folder", () => {
  for (const [where, options, expected] of [
    ["an include", { files: ["rtl/t.v"] }, ["right"]],
    ["a manifest", { manifests: ["rtl/m.f"] }, ["right"]],
    ["-y", { top: "leaf", libraryDirs: ["rtl/../lib"] }, ["leaf", "right"]],
    ["a list of files", { files: ["x.vh", "rtl/../x.vh", "ip/x.vh"] }, ["wrong", "right"]],
  ]) {
    it(`leads where the system goes, in ${where}`, () => {
      expect(linked(() => modules(options))).to.have.members(expected);
    });
  }

  it("is followed in a stored path, and to a file that is yet to be written", () => {
    linked(() => {
      symlinkSync("rtl/../new", "dangling");
      expect(storedPath("./rtl/../x.vh")).to.equal("ip/x.vh");
      expect(storedPath("rtl/t.v")).to.equal("rtl/t.v");
      expect(realPath("dangling")).to.equal(`${realPath("ip")}/new`);
    });
  });

  it("outdates a cached design when the link changes", () => {
    linked(() => {
      const { inputs } = compileNetlist({ top: "leaf", libraryDirs: ["rtl/../lib"] });
      expect(inputsUnchanged(inputs)).to.equal(true);
      rmSync("rtl");
      mkdirSync("rtl");
      expect(inputsUnchanged(inputs)).to.equal(false);
    });
  });
});
