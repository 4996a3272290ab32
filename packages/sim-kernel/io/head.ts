// Tells what kind of file is there, before it is overwritten.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { decodeSource } from "../../verilog-parser/index.js";

/** Enough to get past a licence at the top. */
const HEAD_BYTES = 8192;

/** Matches the start of a coverage file, which states its format before its content. */
export const COVERAGE_HEAD = /^\s*\{[^{[]*"format"\s*:\s*"tsim-coverage"/;

/** Empty unless it is an ordinary file. /dev/stdout is none, wherever the shell has sent it. */
export function headOf(file: string): string {
  try {
    if (/^\/dev\/(std|fd\/)/.test(file) || !statSync(file).isFile()) return "";
    const head = Buffer.alloc(HEAD_BYTES);
    const descriptor = openSync(file, "r");
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return decodeSource(head.subarray(0, length));
  } catch {
    return "";
  }
}
