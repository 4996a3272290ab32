// The one rule behind every output flag: never an input, never a file of another kind, and never
// two outputs to one path.
import * as fs from "node:fs";
import { extname } from "node:path";
import { COVERAGE_HEAD, headOf, OutputError } from "../../support/files.js";
import { realPath } from "../../support/paths.js";
import { UsageError } from "./arguments.js";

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
  /** Absent if whatever writes it leaves alone a file that exists. */
  readonly kind?: keyof typeof KINDS;
}

/** The flags that are named after their kind. */
const KIND_FLAGS = ["junit", "coverage", "vcd", "html", "lcov", "ucis"] as const;

/** A viewer goes by the ending, and would not open a VCD file that has one of these. */
const OTHER_WAVES = [".fst", ".fsdb", ".ghw", ".lxt", ".lxt2", ".vpd", ".vzt", ".wlf", ".gz"];

/** A testbench or a document may quote what a file of some kind starts with. */
const QUOTING = /^\.([cm]?[jt]s|py|md)$/;

export function outputsOf(flags: {
  [K in (typeof KIND_FLAGS)[number] as `--${K}`]?: string;
}): Output[] {
  return KIND_FLAGS.flatMap((kind) => {
    const file = flags[`--${kind}`];
    return file === undefined ? [] : [{ flag: `--${kind}`, file, kind }];
  });
}

/** Throws a `UsageError` if the rule forbids one: `tsim --vcd top.v bench.v` must not cost a source. */
export function checkOutputs(outputs: readonly Output[], inputs: readonly string[] = []): void {
  if (outputs.length === 0) return;
  const read = new Set(inputs.map(identityOf));
  const written = new Map<string, Output>();
  for (const output of outputs) {
    const { flag, file, kind } = output;
    const identity = identityOf(file);
    if (identity === undefined) continue;
    if (read.has(identity)) {
      throw new UsageError(`${flag} would overwrite ${file}, which is one of the inputs`);
    }
    const other = written.get(identity);
    if (other) throw new UsageError(`${other.flag} and ${flag} would both write ${file}`);
    written.set(identity, output);
    if (kind) checkKind(flag, file, KINDS[kind]);
  }
}

function checkKind(flag: string, file: string, kind: Kind): void {
  const given = extname(file).toLowerCase();
  if (kind === KINDS.vcd && OTHER_WAVES.includes(given)) {
    throw new UsageError(`--vcd writes only VCD, not ${given}; name a file that ends in .vcd`);
  }
  // What counts is the file that a link leads to.
  const ending = extname(realPath(file)).toLowerCase();
  const head = headOf(file);
  if (head === "" || kind.endings?.includes(ending)) return;
  if (kind.head.test(head) && !(kind === KINDS.verilog && QUOTING.test(ending))) return;
  throw new UsageError(
    `${file} exists and is not ${kind.name}, so it is not overwritten by ${flag}`,
  );
}

/** Equal for any two paths to one file, through links too. A device or a pipe, which may be shared, has none. */
function identityOf(file: string): string | undefined {
  if (/^\/dev\/(std|fd\/)/.test(file)) return undefined;
  try {
    const stats = fs.statSync(file, { bigint: true });
    return stats.isFile() || stats.isDirectory() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return realPath(file);
  }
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
