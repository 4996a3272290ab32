// Compile options as a user gave them -> checked and complete, with their manifests expanded.
import { basename, dirname, join } from "node:path";
import { realPath } from "../../support/paths.js";
import { sourceErrors, sourceWarnings } from "../diagnostics/catalogue/source.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import type { InputReader } from "../source/inputs.js";
import { parseTimescale } from "../source/timescale.js";
import { ArgumentParser, TIMESCALE } from "./arguments.js";
import { findForeignOption } from "./foreign.js";
import type { SourceOptions } from "./options.js";

export interface ResolvedOptions extends Required<Omit<SourceOptions, "manifests" | "timescale">> {
  readonly top: readonly string[];
  readonly timescale?: string;
}

type Shape = readonly [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";
const isList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const LIST: Shape = ["an array of strings", isList];
const BOOLEAN: Shape = ["true or false", (value) => typeof value === "boolean"];
const SETTINGS: Shape = [
  "an object whose values are strings or numbers",
  (value) =>
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    Object.values(value).every((setting) => isText(setting) || Number.isFinite(setting)),
];

/** Testbenches run without being type-checked, so the shapes are checked here. */
const SHAPES: Readonly<Record<keyof SourceOptions, Shape>> = {
  files: LIST,
  manifests: LIST,
  sv: BOOLEAN,
  top: ["a name or an array of names", (value) => isText(value) || isList(value)],
  defines: SETTINGS,
  includeDirs: LIST,
  libraryDirs: LIST,
  libraryFiles: LIST,
  libraryExtensions: LIST,
  parameters: SETTINGS,
  specify: BOOLEAN,
  zeroInit: BOOLEAN,
  delays: ['"min", "typ" or "max"', (value) => ["min", "typ", "max"].includes(value as string)],
  timescale: [
    `a string of ${TIMESCALE}`,
    (value) => isText(value) && parseTimescale(value as string) !== undefined,
  ],
  timingChecks: BOOLEAN,
  warnings: LIST,
};

export function resolveOptions(
  given: SourceOptions,
  reader: InputReader,
  diagnostics: Diagnostics,
): ResolvedOptions {
  checkShapes(given);
  const parser = new ArgumentParser(reader, diagnostics);
  parser.read([
    ...(given.manifests ?? []).flatMap((path) => ["-f", path]),
    ...(given.warnings ?? []).flatMap((flag) => ["-W", flag.replace(/^-W/, "")]),
  ]);
  for (const plusarg of parser.plusargs) {
    if (!findForeignOption(plusarg)) diagnostics.report(sourceWarnings.ignoredPlusarg(plusarg));
  }
  const options = merge(parser.options, given);
  if (options.files.length + options.top.length === 0) fail(sourceErrors.noSourceFiles());
  for (const directory of [...options.includeDirs, ...options.libraryDirs]) {
    if (!reader.exists(directory)) diagnostics.report(sourceWarnings.missingDirectory(directory));
  }
  return { ...options, files: withoutRepeats(options.files, diagnostics) };
}

function checkShapes(options: SourceOptions): void {
  for (const [name, [expected, holds]] of Object.entries(SHAPES)) {
    const value = options[name as keyof SourceOptions];
    if (value === undefined || holds(value)) continue;
    fail(
      sourceErrors.badOptionValue(
        name,
        expected,
        process.getBuiltinModule("node:util").inspect(value),
      ),
    );
  }
}

function merge(listed: ArgumentParser["options"], given: SourceOptions): ResolvedOptions {
  const top = [given.top ?? []].flat();
  const extensions = [...(given.libraryExtensions ?? []), ...listed.libraryExtensions];
  return {
    files: [...listed.files, ...(given.files ?? [])],
    sv: given.sv ?? listed.sv ?? false,
    top: top.length > 0 ? top : listed.top,
    defines: { ...listed.defines, ...given.defines },
    includeDirs: [...(given.includeDirs ?? []), ...listed.includeDirs],
    libraryDirs: [...(given.libraryDirs ?? []), ...listed.libraryDirs],
    libraryFiles: [...(given.libraryFiles ?? []), ...listed.libraryFiles],
    libraryExtensions: extensions.length > 0 ? extensions : [".v", ".sv"],
    parameters: { ...listed.parameters, ...given.parameters },
    specify: given.specify ?? listed.specify,
    delays: given.delays ?? listed.delays ?? "typ",
    zeroInit: given.zeroInit ?? listed.zeroInit ?? false,
    timescale: given.timescale ?? listed.timescale,
    timingChecks: given.timingChecks ?? listed.timingChecks ?? true,
    warnings: listed.warnings,
  };
}

/** Nested manifests often list a shared file twice, which would define its modules twice. */
function withoutRepeats(files: readonly string[], diagnostics: Diagnostics): string[] {
  const seen = new Set<string>();
  return files.filter((file) => {
    // Two links to one file stay apart, since each has its own neighbours to include.
    const place = join(realPath(dirname(file)), basename(file));
    const isNew = !seen.has(place);
    if (!isNew) diagnostics.report(sourceWarnings.repeatedFile(file));
    seen.add(place);
    return isNew;
  });
}
