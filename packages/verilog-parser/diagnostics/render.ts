// Turns diagnostics into text: the place, the message, the source line with a caret, and notes.
import { readFileSync, statSync } from "node:fs";
import { decodeSource, fromByteString } from "../../support/decode.js";
import type { Diagnostic, DiagnosticNote } from "./diagnostic.js";
import { formatLocation, type SourceLocation } from "./location.js";
import { WARNING_NAMES, withName } from "./warnings.js";
import { printable } from "../../support/text.js";

/** A longer source line is cut down to the part around the caret. */
const MAX_EXCERPT = 160;
/** A longer chain of macros and includes loses its middle. */
const MAX_CHAIN = 8;

/** The lines of each file read so far. */
type LineCache = Map<string, readonly string[]>;

/** Diagnostics as tsim prints them, with no final newline. Source lines are read from the files. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  return formatEach(diagnostics).join("\n");
}

/** @internal The same, with a text for each. */
export function formatEach(diagnostics: readonly Diagnostic[]): string[] {
  const cache: LineCache = new Map();
  return diagnostics.map((diagnostic) => diagnosticLines(diagnostic, cache).join("\n"));
}

/** @internal The source line and a caret under the place; empty if the file cannot be read. */
export function formatExcerpt(location: SourceLocation): string {
  return excerptLines(location, new Map()).join("\n");
}

function diagnosticLines(diagnostic: Diagnostic, cache: LineCache): string[] {
  const { code, severity, instance, location, notes = [] } = diagnostic;
  const message = withName(diagnostic.message, WARNING_NAMES.includes(code) ? code : undefined);
  return [
    ...remarkLines(severity, { message, location }, cache),
    ...(instance === undefined ? [] : [`  in instance ${instance}`]),
    ...[...chainNotes(location), ...notes].flatMap((note) => remarkLines("note", note, cache)),
  ];
}

function remarkLines(label: string, remark: DiagnosticNote, cache: LineCache): string[] {
  const { message, location } = remark;
  const line = `${label}: ${printable(message)}`;
  return location
    ? [`${formatLocation(location)}: ${line}`, ...excerptLines(location, cache)]
    : [line];
}

function chainNotes(location: SourceLocation | undefined): DiagnosticNote[] {
  const notes: DiagnosticNote[] = [];
  for (let link = location?.via; link; link = link.location.via) {
    const message =
      link.kind === "macro"
        ? `in macro \`${link.name}, used here`
        : `in ${link.name}, included here`;
    notes.push({ message, location: link.location });
  }
  const excess = notes.length - MAX_CHAIN;
  if (excess > 1) notes.splice(MAX_CHAIN / 2, excess, { message: `${excess} more levels` });
  return notes;
}

function excerptLines({ file, line, column }: SourceLocation, cache: LineCache): string[] {
  const lines = cache.get(file) ?? readLines(file);
  cache.set(file, lines);
  const text = lines[line - 1];
  if (text === undefined) return [];
  const start = text.length > MAX_EXCERPT ? Math.max(0, column - MAX_EXCERPT / 2) : 0;
  const lead = start > 0 ? "..." : "";
  const tail = start + MAX_EXCERPT < text.length ? "..." : "";
  const shown = lead + fromByteString(text.slice(start, start + MAX_EXCERPT)) + tail;
  // Tabs are kept, so that the caret lines up at any tab width.
  const indent = (lead + fromByteString(text.slice(start, column - 1))).replace(/[^\t]/gu, " ");
  const gutter = String(line).padStart(5);
  return [`${gutter} | ${printable(shown)}`, `${" ".repeat(gutter.length)} | ${indent}^`];
}

function readLines(file: string): readonly string[] {
  try {
    // A pipe has been read already, and reading it again could wait for ever.
    return statSync(file).isFile() ? decodeSource(readFileSync(file)).split("\n") : [];
  } catch {
    return [];
  }
}
