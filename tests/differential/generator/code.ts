// Verilog text as a tree, in which each node lists the simpler text that may stand in its place.
// Only changes that keep a program free of races are listed, so the reducer needs no Verilog.

export type Part = Code | string | number;

export interface Code {
  parts: readonly Part[];
  simpler: readonly Part[];
  /** What stands for it when SystemVerilog is written as plain Verilog. */
  readonly plain?: Part;
}

export function code(strings: TemplateStringsArray, ...values: Part[]): Code {
  const parts = strings.flatMap((text, index) => [text, values[index] ?? ""]);
  return { parts, simpler: [] };
}

export const replaceable = (part: Part, ...simpler: Part[]): Code => ({ parts: [part], simpler });

/** The two may share nodes, which the reducer then changes in both. */
export const either = (systemVerilog: Part, plain: Part): Code => ({
  parts: [systemVerilog],
  simpler: [],
  plain,
});

export const optional = (part: Part): Code => replaceable(part, "");

export function join(parts: readonly Part[], separator: string): Code {
  return { parts: parts.flatMap((part, n) => (n ? [separator, part] : [part])), simpler: [] };
}

/** Lines of which any may go. They nest in halves, so that the reducer can drop many at once. */
export function optionalLines(lines: readonly Part[]): Code {
  if (lines.length <= 1) return optional(lines[0] ?? "");
  const halves = [lines.slice(0, lines.length >> 1), lines.slice(lines.length >> 1)];
  return optional(join(halves.map(optionalLines), "\n"));
}

export function flatten(part: Part, asPlain = false): string {
  if (typeof part !== "object") return String(part);
  if (asPlain && part.plain !== undefined) return flatten(part.plain, true);
  return part.parts.map((each) => flatten(each, asPlain)).join("");
}

const OPENERS =
  /\b(begin|case[xz]?|module|function|task|generate|primitive|table|package|interface)\b/g;
const CLOSERS = /\bend(case|module|function|task|generate|primitive|table|package|interface)?\b/g;

/** The text, indented, without empty lines. */
export function render(part: Part, asPlain = false): string {
  let depth = 0;
  let text = "";
  for (const line of flatten(part, asPlain).split("\n")) {
    const trimmed = line.trim();
    if (!trimmed) continue;
    text += `${"  ".repeat(trimmed.startsWith("end") ? depth - 1 : depth)}${trimmed}\n`;
    depth += (line.match(OPENERS)?.length ?? 0) - (line.match(CLOSERS)?.length ?? 0);
  }
  return text;
}
