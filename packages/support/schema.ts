// Checks a stored JSON file against a Valibot schema, and says where and why it does not fit.
// Only the verbs that read such files import this, so a simulation never loads the library.
import * as v from "valibot";
import { invalidFile, readVersioned, type VersionedFormat } from "./versioned.js";

export type Schema<T> = v.GenericSchema<unknown, T>;

const COUNT = "must be a whole number, not negative";

export const number = v.pipe(v.number(), v.finite("must be a number"));
export const count = v.pipe(v.number(COUNT), v.integer(COUNT), v.minValue(0, COUNT));

/** Refuses other keys: a misspelt one must not quietly widen a waiver or empty a plan. */
export function object<Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ expected, input }) =>
    expected === "never"
      ? `has an unknown key "${input}" (known: ${Object.keys(entries).join(", ")})`
      : "must be an object",
  );
}

/** For a rule whose complaint depends on the value. It gives none if all is well. */
export function rule<T>(complaintOf: (value: T) => string | undefined): v.RawCheckAction<T> {
  return v.rawCheck(({ dataset, addIssue }) => {
    const message = dataset.typed && complaintOf(dataset.value);
    if (message) addIssue({ message });
  });
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  boolean: "true or false",
  Array: "a list",
  Object: "an object",
};

/** For an issue that the schema has no words of its own for. */
function wrongType({ expected }: v.BaseIssue<unknown>): string {
  const choices = String(expected).replace(/[()]/g, "").replaceAll(" | ", " or ");
  return `must be ${TYPE_NAMES[choices] ?? choices}`;
}

/** Such as `groups[2].name is missing`. */
function describe({ path, expected, input, message }: v.BaseIssue<unknown>): string {
  const keys = path?.map(({ key }) => key) ?? [];
  // An unknown key is the fault of the object that has it.
  if (expected === "never") keys.pop();
  const place = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return `${place.slice(1) || "it"} ${input === undefined ? "is missing" : message}`;
}

/** Gives the content as it is stored, so a schema must not transform. Throws a `StoredFileError`. */
export function readChecked<T>(file: string, format: VersionedFormat, schema: Schema<T>): T {
  const content = readVersioned(file, format);
  const { issues } = v.safeParse(schema, content, { abortEarly: true, message: wrongType });
  if (issues) throw invalidFile(file, format.what, describe(issues[0]));
  return content as T;
}
