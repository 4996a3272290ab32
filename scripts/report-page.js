// Bundles the coverage report's script and style into a module of two strings.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const COVERAGE = "packages/coverage";

async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [`${COVERAGE}/page/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    logLevel: "warning",
  });
  return JSON.stringify(outputFiles[0].text);
}

const [script, style] = await Promise.all([bundle("main.ts"), bundle("style/main.css")]);
writeFileSync(
  `${COVERAGE}/report/page.generated.ts`,
  `export const SCRIPT: string = ${script};\nexport const STYLE: string = ${style};\n`,
);
