import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";
import { layout } from "./scripts/layout-rule.js";

const entries = ["index.js"];
const LAYOUT = {
  root: fileURLToPath(new URL("packages", import.meta.url)),
  packages: {
    support: { imports: [] },
    "verilog-parser": { imports: ["support"], entries },
    "sim-kernel": { imports: ["support", "verilog-parser"], entries },
    coverage: { imports: ["support"], entries: ["index.js", "tools.js"] },
    "tb-api": { imports: ["support", "verilog-parser", "sim-kernel", "coverage"], entries },
    cli: { imports: ["support", "verilog-parser", "sim-kernel", "coverage", "tb-api"] },
  },
  apart: [["sim-kernel/compile", "sim-kernel/runtime"]],
};

export default tseslint.config(
  { ignores: ["dist/", "**/*.generated.ts", "tests/fixtures/mistakes/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }] },
  },
  {
    files: ["packages/**/*.ts"],
    plugins: { tsim: { rules: { layout } } },
    rules: {
      "tsim/layout": ["error", LAYOUT],
      // A module that exports `then` is a promise that never settles, to whoever awaits its import.
      "no-restricted-exports": ["error", { restrictedNamedExports: ["then"] }],
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["tests/**", "examples/**"],
    languageOptions: { globals: globals.mocha },
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
);
