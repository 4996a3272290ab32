// An attribute means nothing to a simulation, but its value must be constant (IEEE 1364-2005 3.8).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { plainNamesIn } from "../hierarchy/implicit-nets.js";
import type { Scope } from "../scope/scope.js";

/** A word that is not declared is let pass: synthesis tools take `(* keep = true *)`. */
export function checkAttributes(scope: Scope): void {
  for (const { name, location } of plainNamesIn(scope.definition.attributeValues)) {
    const symbol = scope.symbols.get(name);
    if (symbol?.kind === "signal") scope.report(errors.notConstant(name), location, symbol);
  }
}
