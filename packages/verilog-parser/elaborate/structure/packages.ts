// Elaborates what the design has come to use of its packages, once all the modules are done.
import type { Process } from "../../netlist/design.js";
import type * as Syntax from "../../syntax/tree.js";
import { subroutineOf } from "../bind/subroutines.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import { stepsOf } from "./items.js";

/**
 * Gives the initializers of the packages' variables, those of a package after those of the packages
 * that it uses. Each step may bring in more packages and functions, which `sizeNewScopes` sizes.
 */
export function elaboratePackages(design: Design, sizeNewScopes: () => void): Process[] {
  const { packageParts, routines, processes } = design;
  const initializers = new Map<Scope, Process[]>();
  let next = 0;
  for (;;) {
    sizeNewScopes();
    if (next < routines.length) {
      const routine = routines[next++];
      if (routine.scope.module.kind === "package")
        routine.scope.attempt(() => subroutineOf(routine));
      continue;
    }
    const part = packageParts.at(initializers.size);
    if (!part) break;
    const before = processes.length;
    part.items = part.items.filter((item) => hasSignals(item, part));
    for (const step of stepsOf(part)) if (typeof step === "function") step();
    initializers.set(part, processes.splice(before));
  }

  const inOrder = (part: Scope): Process[] => {
    const own = initializers.get(part);
    initializers.delete(part);
    return own ? [...[...(part.uses ?? [])].flatMap(inOrder), ...own] : [];
  };
  return packageParts.flatMap(inOrder);
}

/** A variable of a type that tsim does not support is left out. */
function hasSignals(item: Syntax.ModuleItem, { symbols }: Scope): boolean {
  if (item.kind !== "variable" && item.kind !== "net") return false;
  return item.declarators.some(({ name }) => {
    const symbol = symbols.get(name);
    return symbol?.kind === "signal" && symbol.memo.value !== undefined;
  });
}
