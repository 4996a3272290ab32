// Which items can stand where (IEEE 1800-2017 A.1). The grammar takes any item anywhere.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import { fail } from "../diagnostics/compile-error.js";
import type { Module, ModuleItem } from "./tree/module.js";

type Place = Module["keyword"] | "file";

const PLACES: Readonly<Record<Place, string>> = {
  module: "in a module",
  interface: "in an interface",
  package: "in a package",
  file: "outside a module",
};

const HARDWARE: readonly Place[] = ["module", "interface"];

/** An item that is not listed can stand anywhere. */
const RULES: readonly (readonly [kinds: string, what: string, places: readonly Place[]])[] = [
  ["initial final always always_comb always_latch always_ff", "a procedure", HARDWARE],
  ["generate-block generate-if generate-case generate-for", "a generate construct", HARDWARE],
  ["assertion", "an assertion", HARDWARE],
  [
    "clocking default-clocking global-clocking default-disable",
    "a clock or a default for assertions",
    HARDWARE,
  ],
  ["genvar", "a genvar", HARDWARE],
  ["assign", "a continuous assignment", HARDWARE],
  ["alias", "'alias'", HARDWARE],
  ["port", "a port declaration", HARDWARE],
  ["instantiation", "an instance", HARDWARE],
  ["module", "a module or an interface", HARDWARE],
  ["elaboration-task", "a system task", HARDWARE],
  ["defparam", "'defparam'", HARDWARE],
  ["gate", "a gate", ["module"]],
  ["specify", "a specify block", ["module"]],
  ["modport", "a modport", ["interface"]],
  ["bind", "'bind'", [...HARDWARE, "file"]],
  ["export", "'export'", ["package", "file"]],
];
const RULE_OF = new Map(RULES.flatMap((rule) => rule[0].split(" ").map((kind) => [kind, rule])));

/** Gives the item, if it can stand in the place. */
export function placed(item: ModuleItem, place: Place): ModuleItem {
  const rule = RULE_OF.get(item.kind);
  if (!rule || rule[2].includes(place)) return item;
  return fail(syntaxErrors.misplacedItem(rule[1], PLACES[place]), item.location);
}
