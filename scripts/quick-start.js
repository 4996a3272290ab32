// Builds the launcher (packages/cli/launch.ts), and the copy of the command as one script that it
// runs when it can.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

/**
 * The modules of packages/cli that the copy leaves out, and the words of a command line that lead
 * to each. They need the testbench library, which must be the very one that `tsim/tb-api` gives.
 */
const LEFT_OUT = {
  "run/testbench": ["--tb"],
  "run/watch": ["--watch"],
  "run/coverage": ["--coverage", "--code-coverage"],
  "verbs/regress": ["regress"],
  "verbs/mutate": ["mutate"],
  "verbs/cover": ["cover"],
  "verbs/init": ["init"],
  "verbs/types": ["types"],
};

/** Fails the build if the table names a module that has moved. */
const leaveOut = {
  name: "leave-out",
  setup({ onResolve, onEnd }) {
    const files = Object.keys(LEFT_OUT).map((name) => resolve(`packages/cli/${name}.js`));
    const unseen = new Set(files);
    onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir, kind }) => {
      const file = resolve(resolveDir, path);
      if (kind !== "dynamic-import" || !files.includes(file)) return undefined;
      unseen.delete(file);
      return { external: true };
    });
    onEnd(() => ({
      errors: [...unseen].map((file) => ({ text: `LEFT_OUT has ${file}, which nothing loads` })),
    }));
  },
};

export async function buildQuickStart(build, options) {
  await build({
    ...options,
    entryPoints: ["packages/cli/main.ts"],
    outfile: "dist/quick.js",
    format: "cjs",
    plugins: [leaveOut],
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "dynamic-import": false },
    define: { ...options.define, "import.meta.url": "ownUrl" },
    banner: { js: "(function (require, ownUrl) {" },
    footer: { js: "})" },
  });
  // The launcher reads it as Latin-1, which is several times as quick. esbuild escapes only strings.
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(
    "dist/quick.js",
    readFileSync("dist/quick.js", "utf8").replace(/[\u0080-\uffff]/g, escape),
  );
  await build({
    ...options,
    entryPoints: ["packages/cli/launch.ts"],
    outfile: "dist/cli.js",
    format: "esm",
    external: ["./main.js"],
    define: { ...options.define, LEFT_OUT_WORDS: JSON.stringify(Object.values(LEFT_OUT).flat()) },
  });
  chmodSync("dist/cli.js", 0o755);
}
