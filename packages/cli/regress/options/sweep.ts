// --sweep: from the flag's text to the combinations of parameters that it stands for.
import type { Overrides } from "../../../coverage/index.js";
import { UsageError } from "../../common/arguments.js";

const MOST_COMBINATIONS = 10_000;

/** One parameter, and the Verilog text of each value that it is to take. */
export interface Sweep {
  readonly name: string;
  readonly values: readonly string[];
}

/** Reads `WIDTH=8,16`. A comma in a string or in brackets is part of a value. */
export function parseSweep(text: string): Sweep | undefined {
  const [, name, list] = /^([a-zA-Z_][\w$.]*)=([^]+)$/.exec(text) ?? [];
  if (name === undefined) return undefined;
  const parts = [""];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:\\.|[^"\\])*"|[^]/g)) {
    depth += Number("([{".includes(token)) - Number(")]}".includes(token));
    if (token === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  const values = parts.map((part) => part.trim());
  return values.includes("") ? undefined : { name, values };
}

/**
 * The last parameter varies fastest. One that is named twice takes the values of both lists. With
 * no sweep there is one combination, which is undefined.
 */
export function combinationsOf(sweeps: readonly Sweep[] = []): (Overrides | undefined)[] {
  const valuesOf = new Map<string, Set<string>>();
  for (const { name, values } of sweeps) {
    valuesOf.set(name, new Set([...(valuesOf.get(name) ?? []), ...values]));
  }
  const count = [...valuesOf.values()].reduce((product, { size }) => product * size, 1);
  if (count > MOST_COMBINATIONS) {
    throw new UsageError(`--sweep gives ${count} combinations: ${MOST_COMBINATIONS} at most`);
  }
  let combinations: (Overrides | undefined)[] = [undefined];
  for (const [name, values] of valuesOf) {
    combinations = combinations.flatMap((before) =>
      [...values].map((value) => ({ ...before, [name]: value })),
    );
  }
  return combinations;
}
