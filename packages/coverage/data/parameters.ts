// The parameters that a run's design was compiled with: how they are stored and written.
import { sortedEntries } from "../../support/collections.js";

/** The values that were given to top-level parameters, as Verilog text, by name. */
export type Overrides = Readonly<Record<string, string>>;

/** Such as `DEPTH=2, WIDTH=8`. It is the same in whatever order they were given. */
export function describeParameters(parameters: Overrides = {}): string {
  return sortedEntries(new Map(Object.entries(parameters)))
    .map(([name, value]) => `${name}=${value}`)
    .join(", ");
}

/** Such as `fills (DEPTH=2)`, or the name alone if no parameter was given. */
export function withParameters(name: string, parameters?: Overrides): string {
  const described = describeParameters(parameters);
  return described ? `${name} (${described})` : name;
}

/** The key of a stored run or group: sorted by name, and absent if there are none. */
export function storedParameters(parameters: Overrides = {}): { parameters?: Overrides } {
  const entries = sortedEntries(new Map(Object.entries(parameters)));
  return entries.length > 0 ? { parameters: Object.fromEntries(entries) } : {};
}
