// Puts transactions, and the differences between two of them, into words.
import { inspect, type InspectOptionsStylized, isDeepStrictEqual } from "node:util";
import { Logic } from "../../verilog-parser/index.js";

const MAX_LISTED = 10;
/** How deep to look for parts that cannot be compared, since an item may refer to itself. */
const MAX_DEPTH = 4;

const ONE_LINE = { depth: 4, breakLength: Infinity, compact: true, maxArrayLength: 16 };

/** On one line. */
export function formatItem(item: unknown): string {
  return inspect(item, ONE_LINE);
}

/**
 * Like `formatItem`, but each integer from 10 up is also in hex, as waves show it: `171 (0xab)`.
 */
export function formatData(item: unknown): string {
  const stylize = (text: string, style: string): string => {
    const digits = ["number", "bigint"].includes(style) && /^(\d\d+)n?$/.exec(text)?.[1];
    return digits ? `${text} (0x${BigInt(digits).toString(16)})` : text;
  };
  return inspect(item, { ...ONE_LINE, stylize } as InspectOptionsStylized);
}

/** A line for each field that differs; undefined if the two are deeply equal. */
export function diffFields(expected: unknown, actual: unknown): string | undefined {
  if (hidesItsFields(expected)) {
    return `${expected.constructor.name} has no public field to compare: give the scoreboard a diff`;
  }
  const opaque = findOpaque(expected, actual, MAX_DEPTH);
  if (opaque !== undefined) return `item${opaque}`;
  const lines = differences(expected, actual, "");
  const more = lines.splice(MAX_LISTED).length;
  if (more > 0) lines.push(`and ${more} more`);
  return lines.length > 0 ? lines.join("\n") : undefined;
}

function differences(expected: unknown, actual: unknown, path: string): string[] {
  if (expected === actual || isDeepStrictEqual(expected, actual)) return [];
  const field = (name: string): string => (path ? `${path}.${name}` : name);
  if (isList(expected) && isList(actual)) {
    const shared = Array.from(expected).slice(0, actual.length);
    return [
      ...differences(expected.length, actual.length, field("length")),
      ...shared.flatMap((item, index) => differences(item, actual[index], `${path}[${index}]`)),
    ];
  }
  if (isRecord(expected) && isRecord(actual)) {
    const names = Object.keys({ ...expected, ...actual });
    return names.flatMap((name) => differences(expected[name], actual[name], field(name)));
  }
  return [`${path && `${path}: `}expected ${formatData(expected)}, got ${formatData(actual)}`];
}

/** The path to a part that would be deeply equal to any other of its class, and why. */
function findOpaque(expected: unknown, actual: unknown, depth: number): string | undefined {
  if (typeof expected !== "object" || expected === actual || depth < 0) return undefined;
  if (expected instanceof Promise) return " is a promise: await it first";
  if (hidesItsFields(expected))
    return " has no public field to compare: give the scoreboard a diff";
  if (!Array.isArray(expected) && !isRecord(expected)) return undefined;
  for (const [name, part] of Object.entries(expected)) {
    const found = findOpaque(part, Object(actual)[name], depth - 1);
    if (found !== undefined) return (Array.isArray(expected) ? `[${name}]` : `.${name}`) + found;
  }
  return undefined;
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Not a Map, a Date or the like, whose contents are not in its fields, nor a value like Logic. */
function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]" && !(value instanceof Logic);
}

/** Any two instances of a class that has only `#private` fields are deeply equal. */
function hidesItsFields(item: unknown): item is object {
  if (!isRecord(item) || Object.keys(item).length > 0) return false;
  return ![Object.prototype, null].includes(Object.getPrototypeOf(item));
}
