// Bundles the packages into dist/. Few large files load much faster than many small ones.
import { rmSync } from "node:fs";
import { build } from "esbuild";
import { LIBRARIES, PROGRAMS } from "./entries.js";
import { fingerprint } from "./fingerprint.js";
import "./grammar.js";
import { buildQuickStart } from "./quick-start.js";
import "./report-page.js";

rmSync("dist", { recursive: true, force: true });
const options = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  external: ["@sveltejs/acorn-typescript", "acorn", "esbuild", "chai"],
  define: { BUILD_ID: JSON.stringify(fingerprint()) },
  logLevel: "warning",
};
await build({
  ...options,
  entryPoints: { ...PROGRAMS, ...LIBRARIES },
  outdir: "dist",
  splitting: true,
  format: "esm",
});
await buildQuickStart(build, options);
