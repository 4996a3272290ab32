import { expect } from "chai";
import { parseCompileArguments } from "../../../packages/verilog-parser/index.js";
import { compileErrorOf, errorIn, type Files, inFolder, parse } from "../../support/syntax.js";

const read = (line: string, files: Files = {}) =>
  inFolder(files, () => parseCompileArguments(line.split(" ")));

describe("compile arguments", () => {
  it("come joined or apart", () => {
    const { options, plusargs } = read(
      "a.v -DA -D B=2 +define+C+D=x=y -Ii -I j +incdir+k+l -y lib -v c.v +libext+.v+.vl -PN=3 --top t --top=u --specify --delays max -Werror +seed=1 b.v",
    );
    expect(plusargs).to.eql(["+seed=1"]);
    expect(options).to.eql({
      files: ["a.v", "b.v"],
      top: ["t", "u"],
      defines: { A: "1", B: "2", C: "1", D: "x=y" },
      includeDirs: ["i", "j", "k", "l"],
      libraryDirs: ["lib"],
      libraryFiles: ["c.v"],
      libraryExtensions: [".v", ".vl"],
      parameters: { N: "3" },
      specify: true,
      delays: "max",
      warnings: ["-Werror"],
    });
  });

  for (const [line, files, code] of [
    ["-verbose", {}, "unknown-option"],
    ["-I", {}, "missing-option-value"],
    ["-P N", {}, "bad-option-value"],
    ["-D 1x", {}, "bad-option-value"],
    ["--delays fast", {}, "bad-option-value"],
    ["-f none.f", {}, "unreadable-file"],
    ["-f a.f", { "a.f": "none.v" }, "unreadable-file"],
    ["-f a.f", { "a.f": "-f b.f", "b.f": "-F ./a.f" }, "recursive-manifest"],
    ["-f a.f", { "a.f": "$TSIM_TEST_UNSET/a.v" }, "unset-variable"],
    ["-f a.f", { "a.f": '"a b.v' }, "unclosed-in-manifest"],
    ["-f a.f", { "a.f": "/* a" }, "unclosed-in-manifest"],
  ] as const) {
    it(`report ${code}: ${line} ${JSON.stringify(files)}`, () => {
      expect(compileErrorOf(() => read(line, files)).diagnostics[0].code).to.equal(code);
    });
  }

  it("are checked when they come from a program", () => {
    expect(errorIn("", { files: "top.v" as never }).code).to.equal("bad-option-value");
    expect(errorIn("", { files: [] }).code).to.equal("no-source-files");
    expect(errorIn("", { parameters: { N: "1 +" } }).code).to.equal("bad-parameter-value");
  });
});

describe("manifests", () => {
  before(() => (process.env.TSIM_TEST_DIR = "my ip"));
  after(() => delete process.env.TSIM_TEST_DIR);

  it("nest, with comments, quotes and environment variables", () => {
    const { options, plusargs } = read("first.v -F p/a.f last.v", {
      "p/a.f": `// c\n# c\n/* c\n c */ a.v // c\n-F sub/b.f +fast \\\n+define+M="a + b"\n$TSIM_TEST_DIR//c.v`,
      "p/sub/b.f": `+incdir+. "../\${TSIM_TEST_DIR}/c.v"\n..\\a.v\n../my ip/c.v\n../$(TSIM_TEST_DIR)/c.v`,
      "p/a.v": "",
      "p/my ip/c.v": "",
    });
    const c = "p/my ip/c.v";
    expect(options.files).to.eql(["first.v", "p/a.v", c, "p/a.v", c, c, c, "last.v"]);
    expect([options.includeDirs, options.defines, plusargs]).to.eql([
      ["p/sub"],
      { M: '"a + b"' },
      ["+fast"],
    ]);
  });

  it("read with -f, look beside themselves and then in the working directory", () => {
    const files = { "p/a.f": "a.v b.v\nc.v", "p/a.v": "", "b.v": "", "c.v": "", "p/c.v": "" };
    const { options, warnings } = read("-f p/a.f", files);
    expect(options.files).to.eql(["p/a.v", "b.v", "p/c.v"]);
    expect(warnings.map(({ code, location }) => [code, location.line])).to.eql([
      ["ambiguous-path", 2],
    ]);
    expect(compileErrorOf(() => read("-F p/a.f", files)).message).to.match(
      /^p\/a.f:1:5: .* p\/b.v/,
    );
  });

  it("yield to the options given beside them", () => {
    const files = {
      "a.f": "a.v -DN=a top.v",
      "a.v": "module `N; endmodule",
      "top.v": "module t; endmodule",
    };
    const { descriptions, warnings } = parse(files, { manifests: ["a.f"], defines: { N: "b" } });
    expect(descriptions.map(({ name }) => name)).to.eql(["b", "t"]);
    expect(warnings.map(({ code }) => code)).to.eql(["repeated-file"]);
  });
});

describe("libraries", () => {
  it("give only the modules that are missing, and those that these need", () => {
    const files = {
      "top.v":
        "module top; own o(); if (1) begin a u(); end gone g(); endmodule module own; endmodule",
      "cells.v": "module own; endmodule module b; c u(); endmodule module unused; endmodule",
      "lib/a.vl": "module a; b u(); endmodule",
      "lib/b.v": "not read",
      "lib/c.v": "module c; endmodule",
    };
    const options = {
      libraryFiles: ["cells.v"],
      libraryDirs: ["lib"],
      libraryExtensions: [".v", ".vl"],
    };
    const found = parse(files, options).descriptions.map(
      ({ name, library }) => `${name} ${library}`,
    );
    expect(found).to.eql(["top false", "own false", "a true", "b true", "c true"]);
  });
});
