// Reads and writes whole files, with errors that name the file and the cause.
import { dirname } from "node:path";
import { decodeSource } from "./decode.js";
import { realPath } from "./paths.js";

// An `import` of node:fs would load all that it can export, on every start.
const fs = process.getBuiltinModule("node:fs");

/** A file, or standard output, could not be written. */
export class OutputError extends Error {
  override readonly name = "OutputError";
  /** The system's code, such as ENOSPC, or EPIPE when the reader has gone. */
  readonly code: string | undefined;

  constructor(what: string, cause: unknown) {
    super(`cannot write ${what}: ${cause instanceof Error ? cause.message : String(cause)}`, {
      cause,
    });
    this.code = (cause as NodeJS.ErrnoException | undefined)?.code;
  }
}

/** Whatever goes wrong in `work` is a failure to write the file. */
export function writing<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new OutputError(file, error);
  }
}

/**
 * Makes the folder and its parents, unless they exist. Throws an `OutputError` if it cannot.
 * Node's own `recursive` option never returns where no folder can be made, as in /proc.
 */
export function makeFolder(path: string, mode?: number): void {
  if (fs.existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path), mode);
  try {
    fs.mkdirSync(path, mode);
  } catch (error) {
    // Processes that start together make the same parents.
    if (!fs.existsSync(path)) throw new OutputError(path, error);
  }
}

/** Makes the folder if need be. With `keep`, leaves an existing file alone and returns false. */
export function writeOutput(
  file: string,
  text: string | Uint8Array,
  { keep = false } = {},
): boolean {
  makeFolder(dirname(file));
  try {
    fs.writeFileSync(file, text, { flag: keep ? "wx" : "w" });
    return true;
  } catch (error) {
    if (keep && (error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw new OutputError(file, error);
  }
}

/** A reader sees the old file or the new one, and never a part of either. */
export function writeAtomically(file: string, text: string): void {
  const existing = fs.statSync(file, { throwIfNoEntry: false });
  // Renaming onto a device or a pipe would replace it.
  if (existing && !existing.isFile()) return fs.writeFileSync(file, text);
  const target = realPath(file);
  const draft = `${target}.${crypto.randomUUID()}.tmp`;
  makeFolder(dirname(target));
  try {
    fs.writeFileSync(draft, text, { flush: true });
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Enough to get past a licence at the top. */
const HEAD_BYTES = 8192;

/**
 * The start of a file, which tells what kind it is before it is overwritten. Empty unless it is an
 * ordinary file: /dev/stdout is none, wherever the shell has sent it.
 */
export function headOf(file: string): string {
  try {
    if (/^\/dev\/(std|fd\/)/.test(file) || !fs.statSync(file).isFile()) return "";
    const head = Buffer.alloc(HEAD_BYTES);
    const descriptor = fs.openSync(file, "r");
    const length = fs.readSync(descriptor, head);
    fs.closeSync(descriptor);
    return decodeSource(head.subarray(0, length));
  } catch {
    return "";
  }
}

/** Matches the start of a coverage file, which states its format before its content. */
export const COVERAGE_HEAD = /^\s*\{[^{[]*"format"\s*:\s*"tsim-coverage"/;

const READ_FAILURES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
};

/** Why a file could not be read, in a few words. */
export function readFailure(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return READ_FAILURES[code] ?? message;
}
