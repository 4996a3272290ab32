// Reads a verb's flags from the command line, by its table, and writes command lines: those that
// tsim starts itself, and those that it shows for the user to run.
import type { Flag, Flags } from "../../support/flags.js";
import { nearest } from "../../support/names.js";
import { shellQuote } from "../../support/text.js";

/** The command cannot start as it was asked to. Its message is printed, and the status is 2. */
export class UsageError extends Error {}

/** The words that may come first. verbs.ts says what each does. */
export const VERB_NAMES = [
  "run",
  "check",
  "preprocess",
  "regress",
  "mutate",
  "cover",
  "init",
  "types",
] as const;
export type VerbName = (typeof VERB_NAMES)[number];

type One<F> = F extends { parse(text: string): infer T }
  ? NonNullable<T>
  : F extends { value: string }
    ? string
    : true;

export type FlagValues<Table extends Flags> = {
  readonly [Name in keyof Table]?: Table[Name] extends { many: true }
    ? One<Table[Name]>[]
    : One<Table[Name]>;
};

export interface Arguments<Table extends Flags> {
  readonly flags: FlagValues<Table>;
  /** Every other word before `--`, in order. */
  readonly rest: string[];
  /** The words after `--`. */
  readonly argv: string[];
}

/** The flags in `passOn` are somebody else's: they stay in `rest`, with their values. */
export function parseArguments<Table extends Flags>(
  words: readonly string[],
  table: Table,
  passOn: Flags = {},
): Arguments<Table> {
  const flags: Record<string, unknown> = {};
  const rest: string[] = [];
  const queue = [...words];
  for (let word = queue.shift(); word !== undefined && word !== "--"; word = queue.shift()) {
    const [name, attached] = word.startsWith("--") ? word.split(/=(.*)/s) : [word];
    if (!word.startsWith("-")) {
      rest.push(word);
    } else if (Object.hasOwn(table, name)) {
      const flag = table[name];
      const value = takeValue(name, flag, attached, queue);
      flags[name] = flag.many ? [...((flags[name] as unknown[]) ?? []), value] : value;
    } else if (Object.hasOwn(passOn, name)) {
      const value = takeValue(name, passOn[name], attached, queue);
      rest.push(...(value === true ? [name] : [name, String(value)]));
    } else if (passOn[word.slice(0, 2)]?.value && !table[`-${word}`]) {
      rest.push(word);
    } else {
      throw unknownFlag(name, [...Object.keys(table), ...Object.keys(passOn)]);
    }
  }
  return { flags: flags as FlagValues<Table>, rest, argv: queue };
}

function takeValue(
  name: string,
  flag: Flag,
  attached: string | undefined,
  queue: string[],
): unknown {
  if (!flag.value) {
    if (attached === undefined) return true;
    throw new UsageError(`${name} takes no value`);
  }
  const text = attached ?? (queue[0]?.startsWith("--") ? undefined : queue.shift());
  if (!text) throw new UsageError(`${name} needs a value: ${name} ${flag.value}`);
  const value = flag.parse ? flag.parse(text) : text;
  if (value !== undefined) return value;
  throw new UsageError(`${name} takes ${flag.expects ?? flag.value}, not "${text}"`);
}

function unknownFlag(name: string, known: readonly string[]): UsageError {
  const bare = (flag: string): string => flag.replace(/^-+/, "");
  const long = [...known, "--help", "--version"].filter((flag) => flag.startsWith("--")).map(bare);
  const begun = long.filter((flag) => flag.startsWith(bare(name) || "-"));
  const near = (begun.length === 1 ? begun[0] : nearest(bare(name), long)) ?? begun.at(0);
  const hint = near ? `did you mean --${near}?` : "--help lists the options";
  return new UsageError(`unknown option ${name}; ${hint}`);
}

/** The words without these flags and their values. */
export function withoutFlags(
  words: readonly string[],
  table: Flags,
  names: readonly string[],
): string[] {
  const kept: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === "--") return [...kept, ...words.slice(at)];
    const length = Object.hasOwn(table, word) && table[word].value ? 2 : 1;
    if (!names.includes(word.split("=")[0])) kept.push(...words.slice(at, at + length));
    at += length - 1;
  }
  return kept;
}

/** The words with these added, ahead of any that are for the testbench. */
export function withFlags(words: readonly string[], added: readonly string[]): string[] {
  return words.toSpliced(words.includes("--") ? words.indexOf("--") : words.length, 0, ...added);
}

/** A flag and its value, as words that are read back as such. */
export function flagWords(flag: string, value: string): string[] {
  return value.startsWith("-") ? [`${flag}=${value}`] : [flag, value];
}

/** What a user would type to run tsim with these words. */
export function tsimCommand(words: readonly string[]): string {
  return ["npx", "tsim", ...words].map(shellQuote).join(" ");
}
