// How a run tells the `--watch` process above it which files it read.
import { appendFileSync } from "node:fs";
import type { CompileError } from "../../verilog-parser/index.js";

/** Names the file that collects their paths, each followed by a NUL. */
export const INPUT_LIST = "TSIM_WATCH_LIST";

export function noteInputs(files: readonly string[]): void {
  const list = process.env[INPUT_LIST];
  if (list) appendFileSync(list, files.map((file) => `${file}\0`).join(""));
}

/** A compilation that fails has no list of its files, so those that its errors name are watched. */
export function filesNamedIn({ diagnostics }: CompileError): string[] {
  const files: string[] = [];
  for (const { location } of diagnostics.flatMap((one) => [one, ...(one.notes ?? [])])) {
    for (let at = location; at; at = at.via?.location) files.push(at.file);
  }
  return files;
}
