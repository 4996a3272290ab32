import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

/** Each package may import those before it, and only through their index. */
const layers = ["verilog-parser", "sim-kernel", "tb-api", "cli"];

const layering = layers.map((name, level) => ({
  files: [`packages/${name}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: layers
          .filter((other) => other !== name)
          .map((other) =>
            layers.indexOf(other) < level
              ? { regex: `\\./${other}/(?!index\\.js$)`, message: `Go through ${other}/index.js.` }
              : { regex: `\\./${other}/`, message: `${name} lies below ${other}.` },
          ),
      },
    ],
  },
}));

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
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  ...layering,
  {
    files: ["tests/**", "examples/**"],
    languageOptions: { globals: globals.mocha },
    rules: { "@typescript-eslint/no-unused-expressions": "off" },
  },
);
