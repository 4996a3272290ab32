// The flags that name a report or a wave file.
import * as fs from "node:fs";
import { COVERAGE_HEAD, headOf, OutputError } from "../../support/files.js";
import type { Output } from "../../support/outputs.js";

/** The flags that are named after their kind. */
const KIND_FLAGS = ["junit", "coverage", "vcd", "html", "lcov", "ucis"] as const;

export function outputsOf(flags: {
  [K in (typeof KIND_FLAGS)[number] as `--${K}`]?: string;
}): Output[] {
  return KIND_FLAGS.flatMap((kind) => {
    const file = flags[`--${kind}`];
    return file === undefined ? [] : [{ flag: `--${kind}`, file, kind }];
  });
}

/**
 * Removes the reports that an earlier command left under the names that this one gives, so that
 * they cannot stand for a run that never starts or is killed. It takes the words, and not the
 * flags, since a mistake among them is one way of not starting.
 */
export function withdrawReports(words: readonly string[]): void {
  const ours = new Map([
    ["--junit", /^<\?xml.*\n<testsuites name="tsim"/],
    ["--coverage", COVERAGE_HEAD],
  ]);
  for (const [at, word] of words.entries()) {
    if (word === "--") return;
    const [flag, file = words[at + 1] ?? ""] = word.split(/=(.*)/s);
    if (!ours.get(flag)?.test(headOf(file))) continue;
    try {
      if (fs.lstatSync(file).isSymbolicLink()) fs.truncateSync(file);
      else fs.unlinkSync(file);
    } catch (error) {
      throw new OutputError(file, error);
    }
  }
}
