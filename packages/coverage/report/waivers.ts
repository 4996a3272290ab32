// Waivers of code that is never hit and of faults that survive, from a waiver file or from comments in the Verilog.
import * as v from "valibot";
import { glob } from "../../support/names.js";
import { object, readChecked, type Schema } from "../../support/schema.js";
import { CODE_KINDS, type CodeKind, type FaultData, type Source } from "../data/format.js";
import type { CodePoint } from "./model.js";

/** Where a point lies. */
export interface Site {
  readonly source: Source;
  readonly module: string;
  /** The instance's dotted path. */
  readonly instance: string;
}

export interface Waiver {
  /** Where it is written. */
  readonly origin: string;
  readonly reason: string;
  excuses(point: CodePoint, site: Site): boolean;
  /** Present if it is of the kind `mutation`. No other waiver excuses a fault. */
  excusesFault?(fault: FaultData, source: Source): boolean;
}

const KINDS = [...CODE_KINDS, "mutation"] as const;

interface WaiverEntry {
  readonly reason: string;
  readonly kind?: CodeKind | "mutation";
  readonly file?: string;
  readonly lines?: number | string;
  readonly module?: string;
  readonly instance?: string;
  readonly signal?: string;
  readonly arm?: string;
  readonly change?: string;
}

function lineRange(lines: number | string): number[] {
  const [first, last = first] = String(lines).split("-").map(Number);
  return [first, last];
}

function isLineRange(lines: unknown): boolean {
  if (typeof lines !== "number" && typeof lines !== "string") return false;
  const [first, last] = lineRange(lines);
  return /^\d+(-\d+)?$/.test(String(lines)) && first <= last;
}

const pattern = v.optional(v.string());
const entrySchema: Schema<WaiverEntry> = v.pipe(
  object({
    reason: v.pipe(v.string(), v.regex(/\S/, "must not be empty")),
    kind: v.optional(v.picklist(KINDS)),
    file: pattern,
    lines: v.optional(
      v.custom<number | string>(isLineRange, 'must be a line, or a range such as "40-44"'),
    ),
    module: pattern,
    instance: pattern,
    signal: pattern,
    arm: pattern,
    change: pattern,
  }),
  v.check(
    ({ kind, change }) => change === undefined || kind === "mutation",
    'has a change, so its kind must be "mutation"',
  ),
  v.check(
    ({ kind, instance, signal, arm }) =>
      kind !== "mutation" || (instance ?? signal ?? arm) === undefined,
    "is for mutation, which takes a file, lines, a module and a change",
  ),
  v.check(
    ({ file, module, instance, signal, arm }) =>
      (file ?? module ?? instance ?? signal ?? arm) !== undefined,
    "needs a file, module, instance, signal or arm",
  ),
  v.check(({ file, lines }) => lines === undefined || file !== undefined, "has lines but no file"),
);

function waiverOf(entry: WaiverEntry, origin: string): Waiver {
  const [first, last] = entry.lines === undefined ? [0, Infinity] : lineRange(entry.lines);
  const isFile = glob(`*/${entry.file?.replaceAll("\\", "/") ?? "*"}`);
  const isModule = glob(entry.module);
  const isWithin = glob(`${entry.instance ?? "*"}.*`);
  const isSignal = glob(entry.signal);
  const isArm = glob(entry.arm);
  const isChange = glob(entry.change);
  const excusesFault: Waiver["excusesFault"] = ({ line, module, change }, { file }) =>
    line >= first && line <= last && isFile(`/${file}`) && isModule(module) && isChange(change);
  return {
    origin,
    reason: entry.reason,
    ...(entry.kind === "mutation" && { excusesFault }),
    excuses: ({ kind, line, label, family }, site) =>
      kind === (entry.kind ?? kind) &&
      line >= first &&
      line <= last &&
      (entry.signal === undefined || (kind === "toggle" && [family, label].some(isSignal))) &&
      (entry.arm === undefined || (kind === "branch" && isArm(label))) &&
      isFile(`/${site.source.file}`) &&
      isModule(site.module) &&
      isWithin(`${site.instance}.`),
  };
}

export function readWaivers(file: string): Waiver[] {
  const schema = object({ waivers: v.array(entrySchema) });
  const { waivers } = readChecked(file, { what: "waiver file", version: 1 }, schema);
  return waivers.map((entry, index) => waiverOf(entry, `${file}, waiver ${index + 1}`));
}

/** Strings and escaped names are matched only so that a `//` in one is not taken for a comment. */
const COMMENTS = /"(?:\\.|[^"\\\n])*"|\\\S+|\/\/(.*)|\/\*([^]*?)\*\//g;
const DIRECTIVE = /^\s*tsim\s+waive(?:-(begin|end))?(?![\w-])([^:]*):?([^]*)$/;

interface Directive {
  readonly form: string | undefined;
  readonly kinds: readonly string[];
  readonly reason: string;
  readonly line: number;
  /** The line that it waives: its own, or if that holds no code, the next that does. */
  readonly target: number;
}

function directivesOf(text: string): Directive[] {
  if (!text.includes("waive")) return [];
  const blanked = text.replace(COMMENTS, (all) =>
    all.startsWith("/") ? all.replace(/[^\n]/g, " ") : all,
  );
  const code = blanked.split("\n");
  let [line, counted] = [1, 0];
  return [...text.matchAll(COMMENTS)].flatMap((comment) => {
    const match = DIRECTIVE.exec(comment[1] ?? comment[2] ?? "");
    if (!match) return [];
    for (; counted < comment.index; counted++) if (text[counted] === "\n") line++;
    let target = line;
    while (code[target - 1]?.trim() === "") target++;
    const kinds = match[2].split(/[\s,]+/).filter(Boolean);
    return { form: match[1], kinds, reason: match[3].trim().replace(/\s+/g, " "), line, target };
  });
}

/** A comment that is not well formed waives nothing, and `warn` is told. */
export function commentWaivers(source: Source, warn: (message: string) => void): Waiver[] {
  const waivers: Waiver[] = [];
  const open: Directive[] = [];
  const refuse = ({ line }: Directive, why: string): void =>
    warn(`${source.file}:${line}: this comment waives nothing: ${why}`);
  const add = (directive: Directive, first: number, last: number): void => {
    const { kinds, reason } = directive;
    if (!reason) return refuse(directive, 'it needs a reason, as in "// tsim waive: REASON"');
    const odd = kinds.find((kind) => !KINDS.includes(kind as CodeKind));
    if (odd) return refuse(directive, `"${odd}" is not line, branch, toggle or mutation`);
    const holds = ({ line }: { line: number }, within: Source): boolean =>
      within === source && line >= first && line <= last;
    const waiver: Waiver = {
      origin: `${source.file}:${directive.line}`,
      reason,
      excuses: (point, site) =>
        holds(point, site.source) && (kinds.length === 0 || kinds.includes(point.kind)),
    };
    if (kinds.length === 0 || kinds.some((kind) => kind !== "mutation")) waivers.push(waiver);
    if (kinds.includes("mutation")) waivers.push({ ...waiver, excusesFault: holds });
  };
  for (const directive of directivesOf(source.text)) {
    if (directive.form === undefined) add(directive, directive.target, directive.target);
    else if (directive.form === "begin") open.push(directive);
    else {
      const begin = open.pop();
      if (begin) add(begin, begin.line, directive.line);
      else refuse(directive, "no waive-begin comes before it");
    }
  }
  for (const begin of open) refuse(begin, "no waive-end follows it");
  return waivers;
}
