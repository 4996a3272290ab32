// --help and --version.
import manifest from "../../package.json" with { type: "json" };
import type { Flags } from "../support/flags.js";
import { COMPILE_FLAGS } from "../verilog-parser/index.js";
import type { VerbName } from "./common/arguments.js";
import { VERBS } from "./verbs.js";

const STATUSES = `Exit status:
  0 passed   1 a check failed   2 could not start   3 did not end
  70 a bug in tsim, or output could not be written   130, 143 interrupted`;

export function version(): string {
  return `tsim ${manifest.version}`;
}

export async function helpFor(name: VerbName): Promise<string> {
  const { usage, summary, compiles, load } = VERBS[name];
  const isDefault = name === "run";
  const verbs = Object.entries(VERBS).map(([verb, { summary }]) => [verb, summary] as const);
  return [
    `Usage: tsim ${isDefault ? "[run]" : name} ${usage}`,
    isDefault ? `${manifest.description}.` : `${summary[0].toUpperCase()}${summary.slice(1)}.`,
    section("Options", flagRows((await load()).FLAGS)),
    compiles ? section("Compile options", flagRows(COMPILE_FLAGS)) : "",
    isDefault ? section("Verbs (each takes --help)", verbs) : "",
    isDefault ? STATUSES : "",
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

type Row = readonly [string, string];

function flagRows(flags: Flags): Row[] {
  return Object.entries(flags).map(([name, { value = "", help }]) => [
    name.startsWith("+") ? name + value : `${name} ${value}`,
    help,
  ]);
}

function section(title: string, rows: readonly Row[]): string {
  const lines = rows.map(([term, text]) => `  ${term.padEnd(24)} ${text}`);
  return rows.length === 0 ? "" : [`${title}:`, ...lines].join("\n");
}
