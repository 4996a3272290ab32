// The one rule behind every flag and option that names a file to write: never an input, never a file
// of another kind, and never two outputs to one path.
import { extname } from "node:path";
import { COVERAGE_HEAD, headOf } from "./files.js";
import { realPath } from "./paths.js";

const { statSync } = process.getBuiltinModule("node:fs");

/** The rule forbids an output. Nothing has been written. */
export class OverwriteError extends Error {
  override readonly name = "OverwriteError";
}

interface Kind {
  readonly name: string;
  /** Matches the start of such a file, whichever tool wrote it. */
  readonly head: RegExp;
  /** Endings that no other kind has, as `.json` and `.xml` do. Such a file may hold anything. */
  readonly endings?: readonly string[];
}

/** What an XML file may have before its root element. */
const PROLOGUE = String.raw`^\s*(?:<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*)*`;

const KINDS = {
  junit: { name: "a JUnit file", head: new RegExp(`${PROLOGUE}<testsuites?\\b`) },
  coverage: { name: "a coverage file", head: COVERAGE_HEAD },
  vcd: { name: "a VCD file", head: /^\s*\$(version|date|timescale|comment)\s/, endings: [".vcd"] },
  html: { name: "an HTML file", head: /^\s*<!doctype html/i, endings: [".html", ".htm"] },
  lcov: { name: "an LCOV file", head: /^(TN|SF):/, endings: [".lcov"] },
  ucis: { name: "a UCIS file", head: new RegExp(`${PROLOGUE}<(\\w+:)?UCIS\\b`, "i") },
  types: { name: "one written by tsim types", head: /^\/\/ Written by `tsim types`/ },
  verilog: {
    name: "Verilog",
    head: /^[ \t]*(`(timescale|define|ifn?def|default_nettype)\b|(macro)?module\s+[\w\\]|primitive\s)/m,
    endings: [".v", ".vh", ".vl", ".vp", ".sv", ".svh"],
  },
} as const satisfies Record<string, Kind>;

export interface Output {
  /** What a message calls it: its flag, as a rule. */
  readonly flag: string;
  readonly file: string;
  /** Absent for an output that is never written over an existing file. */
  readonly kind?: keyof typeof KINDS;
}

/** A viewer goes by the ending, and would not open a VCD file that has one of these. */
const OTHER_WAVES = [".fst", ".fsdb", ".ghw", ".lxt", ".lxt2", ".vpd", ".vzt", ".wlf", ".gz"];

/** Scripts and documents, which may quote Verilog without being Verilog. */
const QUOTING = /^\.([cm]?[jt]s|py|md)$/;

/** Throws an `OverwriteError` if the rule forbids one: `tsim --vcd top.v bench.v` must not cost a source. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly string[] = []): void {
  if (outputs.length === 0) return;
  const read = new Set(inputs.map(identityOf));
  const written = new Map<string, Output>();
  for (const output of outputs) {
    const { flag, file, kind } = output;
    const identity = identityOf(file);
    if (identity === undefined) continue;
    if (read.has(identity)) {
      throw new OverwriteError(`${flag} would overwrite ${file}, which is one of the inputs`);
    }
    const other = written.get(identity);
    if (other) throw new OverwriteError(`${other.flag} and ${flag} would both write ${file}`);
    written.set(identity, output);
    if (kind) checkKind(flag, file, KINDS[kind]);
  }
}

function checkKind(flag: string, file: string, kind: Kind): void {
  const given = extname(file).toLowerCase();
  if (flag === "--vcd" && OTHER_WAVES.includes(given)) {
    throw new OverwriteError(`--vcd writes only VCD, not ${given}; name a file that ends in .vcd`);
  }
  // What counts is the file that a link leads to.
  const ending = extname(realPath(file)).toLowerCase();
  const head = headOf(file);
  if (head === "" || kind.endings?.includes(ending)) return;
  if (kind.head.test(head) && !(kind === KINDS.verilog && QUOTING.test(ending))) return;
  throw new OverwriteError(
    `${file} exists and is not ${kind.name}, so it is not overwritten by ${flag}`,
  );
}

/** Equal for any two paths to one file, through links too. A device or a pipe, which may be shared, has none. */
function identityOf(file: string): string | undefined {
  if (/^\/dev\/(std|fd\/)/.test(file)) return undefined;
  try {
    const stats = statSync(file, { bigint: true });
    return stats.isFile() || stats.isDirectory() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return realPath(file);
  }
}
