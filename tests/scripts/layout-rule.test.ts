import { join } from "node:path";
import { expect } from "chai";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { layout } from "../../scripts/layout-rule.js";
import { folderWith } from "../support/cli.js";

/** What the rule says of the first file. */
function lint(files: Record<string, string>) {
  const root = folderWith(files);
  const [[name, text]] = Object.entries(files);
  const packages = { low: { imports: [], entries: ["index.js"] }, high: { imports: ["low"] } };
  const config = {
    files: ["**/*.ts"],
    languageOptions: { parser: tseslint.parser },
    plugins: { tsim: { rules: { layout } } },
    rules: { "tsim/layout": ["error", { root, packages, apart: [["low/left", "low/right"]] }] },
  };
  return new Linter({ cwd: root })
    .verify(text, config, join(root, name))
    .map(({ line, message }) => `${line}: ${message}`);
}

describe("the linter's layout rule", () => {
  it("lets a package import only those below it, by their entries", () => {
    expect(lint({ "high/a.ts": 'import "../low/index.js";' })).to.eql([]);
    expect(lint({ "high/a.ts": '\nimport "../low/b.js";' })).to.eql([
      "2: Go through low/index.js.",
    ]);
    expect(lint({ "low/a.ts": 'import "../high/b.js";' })).to.eql(["1: low may not import high."]);
  });

  it("keeps two folders apart, in both directions", () => {
    expect(lint({ "low/left/deep/a.ts": 'import "../../right/b.js";' })).to.eql([
      "1: low/left and low/right never import each other.",
    ]);
    expect(lint({ "low/right/b.ts": 'import "../left/a.js";' })).to.have.length(1);
  });

  it("finds a cycle of sibling folders, through any kind of import and different files", () => {
    const files = {
      "low/x/a/one.ts": 'import type { B } from "../b/one.js";',
      "low/x/b/two.ts": 'export * from "../c/deep/one.js";',
    };
    expect(lint(files)).to.eql([]);
    for (const back of ['await import("../a/two.js");', 'type A = import("../a/two.js").A;']) {
      expect(lint({ ...files, "low/x/c/two.ts": back })).to.eql([
        "1: This import closes a cycle between the folders of low/x: " +
          "low/x/b/two.ts imports from low/x/c/, low/x/c/two.ts imports from low/x/a/.",
      ]);
    }
  });

  it("finds a cycle between a folder's own files and a sub-folder", () => {
    const [problem] = lint({
      "low/a.ts": 'import "./sub/b.js";',
      "low/sub/b.ts": 'import "../c.js";',
    });
    expect(problem).to.contain("low/sub/b.ts imports from low/.");
  });

  it("allows mutual recursion inside one folder", () => {
    expect(lint({ "low/a.ts": 'import "./b.js";', "low/b.ts": 'import "./a.js";' })).to.eql([]);
  });
});
