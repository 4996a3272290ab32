// Checks that parsed JSON has the expected shape, and says where it does not.

/** Returns the value as its type, or throws a `ShapeError`. */
export type Shape<T> = (value: unknown) => T;

export class ShapeError extends Error {
  /** Such as `.groups[2].name`. */
  path = "";
}

export function must(condition: boolean, complaint: string): void {
  if (!condition) throw new ShapeError(complaint);
}

function leaf<T>(expected: string, test: (value: unknown) => boolean): Shape<T> {
  return (value) => {
    if (test(value)) return value as T;
    throw new ShapeError(value === undefined ? "is missing" : `must be ${expected}`);
  };
}

function located(error: unknown, step: string): unknown {
  if (error instanceof ShapeError) error.path = step + error.path;
  return error;
}

export const text = leaf<string>("a string", (value) => typeof value === "string");
export const flag = leaf<boolean>("true or false", (value) => typeof value === "boolean");
export const number = leaf<number>("a number", Number.isFinite);
export const integer = leaf<number>("a whole number", Number.isInteger);
export const count = leaf<number>(
  "a whole number, not negative",
  (value) => Number.isInteger(value) && (value as number) >= 0,
);
const anyList = leaf<unknown[]>("a list", Array.isArray);
export const anyObject = leaf<Record<string, unknown>>(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);

export function oneOf<const T>(...choices: readonly T[]): Shape<T> {
  const expected = choices.map((choice) => JSON.stringify(choice)).join(" or ");
  return leaf(expected, (value) => choices.includes(value as T));
}

export function optional<T>(shape: Shape<T>): Shape<T | undefined> {
  return (value) => (value === undefined ? undefined : shape(value));
}

export function list<T>(shape: Shape<T>): Shape<T[]> {
  return (value) => {
    const entries = anyList(value);
    let index = 0;
    try {
      for (; index < entries.length; index++) shape(entries[index]);
    } catch (error) {
      throw located(error, `[${index}]`);
    }
    return entries as T[];
  };
}

export type Fields<T> = { readonly [K in keyof T]-?: Shape<T[K]> };

/** Refuses other keys: a misspelt one must not quietly widen a waiver or empty a plan. */
export function object<T>(fields: Fields<T>): Shape<T> {
  const shapes = Object.entries<Shape<unknown>>(fields);
  return (value) => {
    const entries = anyObject(value);
    for (const key in entries) {
      if (Object.hasOwn(fields, key)) continue;
      const known = Object.keys(fields).join(", ");
      throw new ShapeError(`has an unknown key "${key}" (known: ${known})`);
    }
    for (const [key, shape] of shapes) {
      try {
        shape(entries[key]);
      } catch (error) {
        throw located(error, `.${key}`);
      }
    }
    return value as T;
  };
}

/** Adds a rule, which calls `must`, to a shape. */
export function checked<T>(shape: Shape<T>, rule: (value: T) => void): Shape<T> {
  return (value) => {
    const typed = shape(value);
    rule(typed);
    return typed;
  };
}
