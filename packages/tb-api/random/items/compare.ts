// Items for people: one as a line of text, and how two differ.
import { inspect } from "node:util";
import { type Field, isPacked } from "../language/fields.js";
import type { AnyStruct, Item } from "../language/rules.js";
import { inSubtype, membersIn } from "./check.js";

const MOST_ELEMENTS = 64;
const MOST_DIFFERENCES = 20;

/** Small numbers read best in decimal; addresses and data in hexadecimal. */
function formatInt(value: number | bigint, width: number): string {
  if (width < 8 || value < 0) return String(value);
  return `0x${value.toString(16).padStart(Math.ceil(width / 4), "0")}`;
}

export function formatItem(field: Field, value: unknown): string {
  if (field.kind === "int" && (typeof value === "number" || typeof value === "bigint")) {
    return field.signed || field.knob ? String(value) : formatInt(value, field.width);
  }
  if (field.kind === "enum" && typeof value === "string") return value;
  if (field.kind === "list" && Array.isArray(value)) {
    const shown = value.slice(0, MOST_ELEMENTS).map((each) => formatItem(field.element, each));
    if (value.length > shown.length) shown.push(`... ${value.length - shown.length} more`);
    return `[${shown.join(", ")}]`;
  }
  if (field.kind === "struct" && typeof value === "object" && value !== null) {
    const item = value as Item;
    const parts = membersIn(field, item).map(
      (m) => `${m.name}: ${formatItem(m.field, item[m.name])}`,
    );
    return `${field.name} { ${parts.join(", ")} }`;
  }
  return inspect(value, { breakLength: Infinity });
}

function collect(field: Field, a: unknown, b: unknown, path: string, lines: string[]): void {
  if (a === b) return;
  if (field.kind === "struct" && a && b)
    return collectMembers(field, a as Item, b as Item, path, lines);
  if (field.kind === "list" && Array.isArray(a) && Array.isArray(b)) {
    if (a.length !== b.length) lines.push(`${path}.length: expected ${a.length}, got ${b.length}`);
    for (let i = 0; i < Math.min(a.length, b.length); i++) {
      if (a[i] !== b[i]) collect(field.element, a[i], b[i], `${path}[${i}]`, lines);
    }
    return;
  }
  const [expected, got] = [formatItem(field, a), formatItem(field, b)];
  // The texts are alike for 5 and 5n, which pack alike too.
  if (expected !== got) lines.push(`${path || "item"}: expected ${expected}, got ${got}`);
}

function collectMembers(struct: AnyStruct, a: Item, b: Item, path: string, lines: string[]): void {
  const compared = new Set<string>();
  for (const { name, field, subtype } of struct.definition.members) {
    const present = inSubtype(a, subtype) || inSubtype(b, subtype);
    if (!present || !isPacked(field) || compared.has(name)) continue;
    compared.add(name);
    collect(field, a[name], b[name], path ? `${path}.${name}` : name, lines);
  }
}

export function diffItems(
  struct: AnyStruct,
  expected: unknown,
  actual: unknown,
): string | undefined {
  const lines: string[] = [];
  collect(struct, expected, actual, "", lines);
  const hidden = lines.splice(MOST_DIFFERENCES).length;
  if (hidden > 0) lines.push(`... and ${hidden} more`);
  return lines.length > 0 ? lines.join("\n") : undefined;
}
