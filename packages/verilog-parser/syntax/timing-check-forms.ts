// What each argument of a timing check stands for (IEEE 1364-2005 A.7.5.1).
import type * as Syntax from "./tree.js";

export type Role =
  | "reference"
  | "data"
  | "limit"
  | "notifier"
  | "stamp"
  | "check"
  | "delayed reference"
  | "delayed data"
  | "flag";

/** The roles of the arguments that a check needs, and of those that it may have. */
type Form = readonly [required: readonly Role[], optional: readonly Role[]];

const ONE_LIMIT: readonly Role[] = ["reference", "data", "limit"];
const TWO_LIMITS: readonly Role[] = [...ONE_LIMIT, "limit"];
const WINDOW: Form = [
  TWO_LIMITS,
  ["notifier", "stamp", "check", "delayed reference", "delayed data"],
];

export const FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ["$setup", [["data", "reference", "limit"], ["notifier"]]],
  ["$hold", [ONE_LIMIT, ["notifier"]]],
  ["$recovery", [ONE_LIMIT, ["notifier"]]],
  ["$removal", [ONE_LIMIT, ["notifier"]]],
  ["$skew", [ONE_LIMIT, ["notifier"]]],
  ["$setuphold", WINDOW],
  ["$recrem", WINDOW],
  ["$timeskew", [ONE_LIMIT, ["notifier", "flag", "flag"]]],
  ["$fullskew", [TWO_LIMITS, ["notifier", "flag", "flag"]]],
  ["$period", [["reference", "limit"], ["notifier"]]],
  [
    "$width",
    [
      ["reference", "limit"],
      ["limit", "notifier"],
    ],
  ],
  ["$nochange", [TWO_LIMITS, ["notifier"]]],
]);

/** The arguments in a role, with undefined for those that are left out. */
export function inRole(check: Syntax.TimingCheck, role: Role): Syntax.TimingCheck["args"] {
  const roles = FORMS.get(check.name)?.flat() ?? [];
  return roles.flatMap((each, at) => (each === role ? [check.args[at]] : []));
}

export function delayedSignalsOf(check: Syntax.TimingCheck): (Syntax.Expression | undefined)[] {
  const delayed = [...inRole(check, "delayed reference"), ...inRole(check, "delayed data")];
  return delayed.map((argument) => argument?.value);
}
