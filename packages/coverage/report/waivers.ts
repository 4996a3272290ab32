// Excuses for code that is never hit, from a waiver file or from comments in the Verilog.
import { glob } from "../../support/names.js";
import { CODE_KINDS, type CodeKind, type Source } from "../data/format.js";
import {
  type Shape,
  checked,
  list,
  must,
  object,
  oneOf,
  optional,
  text,
} from "../../support/shape.js";
import { readVersioned } from "../data/versioned.js";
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
}

interface WaiverEntry {
  readonly reason: string;
  readonly kind?: CodeKind;
  readonly file?: string;
  readonly lines?: number | string;
  readonly module?: string;
  readonly instance?: string;
  readonly signal?: string;
  readonly arm?: string;
}

function lineRange(lines: number | string): number[] {
  const [first, last = first] = String(lines).split("-").map(Number);
  return [first, last];
}

const lines: Shape<number | string> = (value) => {
  const written = typeof value === "number" ? String(value) : text(value);
  const [first, last] = lineRange(written);
  must(/^\d+(-\d+)?$/.test(written) && first <= last, 'must be a line, or a range such as "40-44"');
  return written;
};

const entryShape = checked(
  object<WaiverEntry>({
    reason: checked(text, (reason) => must(reason.trim() !== "", "must not be empty")),
    kind: optional(oneOf(...CODE_KINDS)),
    file: optional(text),
    lines: optional(lines),
    module: optional(text),
    instance: optional(text),
    signal: optional(text),
    arm: optional(text),
  }),
  ({ file, lines, module, instance, signal, arm }) => {
    const narrowed = (file ?? module ?? instance ?? signal ?? arm) !== undefined;
    must(narrowed, "needs a file, module, instance, signal or arm");
    must(lines === undefined || file !== undefined, "has lines but no file");
  },
);

function waiverOf(entry: WaiverEntry, origin: string): Waiver {
  const [first, last] = entry.lines === undefined ? [0, Infinity] : lineRange(entry.lines);
  const isFile = glob(`*/${entry.file?.replaceAll("\\", "/") ?? "*"}`);
  const isModule = glob(entry.module);
  const isWithin = glob(`${entry.instance ?? "*"}.*`);
  const isSignal = glob(entry.signal);
  const isArm = glob(entry.arm);
  return {
    origin,
    reason: entry.reason,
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
  const shape = object<{ waivers: WaiverEntry[] }>({ waivers: list(entryShape) });
  const { waivers } = readVersioned(file, { what: "waiver file", version: 1, shape });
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
  /** The line that it speaks of: its own, or if that holds no code, the next that does. */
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
    const odd = kinds.find((kind) => !CODE_KINDS.includes(kind as CodeKind));
    if (odd) return refuse(directive, `"${odd}" is not line, branch or toggle`);
    waivers.push({
      origin: `${source.file}:${directive.line}`,
      reason,
      excuses: ({ kind, line }, site) =>
        site.source === source &&
        line >= first &&
        line <= last &&
        (kinds.length === 0 || kinds.includes(kind)),
    });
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
