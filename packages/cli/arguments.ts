// Reads a verb's flags from the command line, by its table.
import { nearest } from "../support/names.js";

/** The command cannot start as it was asked to. Its message is printed, and the status is 2. */
export class UsageError extends Error {}

export interface Flag {
  /** What its value is called in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
  /** It may be repeated, and gives a list. Otherwise the last one wins. */
  readonly many?: boolean;
  /** Converts the value; undefined refuses it. */
  readonly parse?: (text: string) => unknown;
  /** Completes "it takes ...", for a value that `parse` refuses. */
  readonly expects?: string;
}

/** By their spelling, such as `--seed`. */
export type Flags = Readonly<Record<string, Flag>>;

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
  const near = nearest(bare(name), long) ?? long.find((flag) => flag.startsWith(bare(name) || "-"));
  const hint = near ? `did you mean --${near}?` : "--help lists the options";
  return new UsageError(`unknown option ${name}; ${hint}`);
}
