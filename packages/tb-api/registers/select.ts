// `only` and `skip`: which fields a built-in test or the coverage is about.
import { inspect } from "node:util";
import type { FieldLayout } from "./layout.js";
import { Register, RegisterField, type Site } from "./register.js";

/** Chooses among a model's fields. Each list holds parts of its `map`: fields, registers, arrays or blocks. */
export interface RegisterChoiceOptions {
  /** Only these. By default, all. */
  readonly only?: readonly object[];
  /** None of these. */
  readonly skip?: readonly object[];
}

/** A register, and the fields of it that were chosen. */
export interface Chosen {
  readonly site: Site;
  readonly fields: readonly FieldLayout[];
}

export function choose(
  sites: readonly Site[],
  { only, skip = [] }: RegisterChoiceOptions,
): Chosen[] {
  const all = new Set(sites.flatMap(({ layout }) => layout.fields));
  const fieldsIn = (part: unknown): FieldLayout[] => {
    if (part instanceof Register) return fieldsIn(part.fields);
    if (part instanceof RegisterField && all.has(part.layout)) return [part.layout];
    const isPlain = Array.isArray(part) || Object.getPrototypeOf(part ?? 0) === Object.prototype;
    if (isPlain) return Object.values(part as object).flatMap(fieldsIn);
    throw new TypeError(
      `only and skip take parts of this model's map, not ${inspect(part, { depth: -1 })}`,
    );
  };
  const [wanted, skipped] = [only ? new Set(fieldsIn(only)) : all, new Set(fieldsIn(skip))];
  return sites.flatMap((site) => {
    const fields = site.layout.fields.filter((field) => wanted.has(field) && !skipped.has(field));
    return fields.length > 0 ? { site, fields } : [];
  });
}
