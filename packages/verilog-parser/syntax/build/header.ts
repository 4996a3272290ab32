// Builds the lists in which an entry takes what it leaves out from the entry before it: the ports
// and parameters of a header, modports, and the variables of a `for` loop.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { Declarator } from "../tree/data-type.js";
import type {
  Formal,
  ParameterDeclaration,
  PortDeclaration,
  TypeParameterDeclaration,
  VariableDeclaration,
} from "../tree/declaration.js";
import type { Name } from "../tree/expression.js";
import type { Modport, ModportItem } from "../tree/module.js";
import { NO_TYPE } from "./declaration.js";
import { items, type List } from "./list.js";

type Parameter = ParameterDeclaration | TypeParameterDeclaration;

/** IEEE 1800-2017 23.2.2.3 and 13.3. `direction` is that of a first port that has none. */
export function ports(
  list: List<PortDeclaration | Declarator>,
  direction: PortDeclaration["direction"],
): PortDeclaration[] {
  let before: Pick<PortDeclaration, "direction" | "isConst"> = { direction };
  const bare = { kind: "port", direction, hasNoDirection: true, dataType: NO_TYPE } as const;
  const headOf = ({ location }: Name): PortDeclaration => ({ ...bare, declarators: [], location });
  return group(list, headOf).map(([head, more]) => {
    if (!head.hasNoDirection) before = head;
    const { direction, isConst } = before;
    return { ...head, direction, isConst, declarators: [...head.declarators, ...more] };
  });
}

export function refuseExplicitPort({ location }: Name): never {
  return fail(syntaxErrors.explicitPort(), location);
}

export function parameters(list: List<Parameter | Declarator>): Parameter[] {
  let keyword: Parameter["keyword"] = "parameter";
  const bare = { kind: "parameter", keyword, dataType: NO_TYPE } as const;
  const headOf = ({ location }: Name): Parameter => ({ ...bare, assignments: [], location });
  return group(list, headOf).map(([head, more]) => {
    keyword = head.keyword ?? keyword;
    const assignments = [...head.assignments, ...more];
    const unset = keyword === "localparam" && assignments.find(({ value }) => !value);
    if (unset) fail(syntaxErrors.parameterWithoutValue(unset.name), unset.location);
    return { ...head, keyword, assignments } as Parameter;
  });
}

export function verilogParameters(list: List<Parameter | Declarator>): Parameter[] {
  const all = parameters(list);
  const local = all.find(({ keyword }) => keyword === "localparam");
  if (!local) return all;
  const what = "'localparam' in a module's header";
  return fail(syntaxErrors.systemVerilog(what, "declare it in the module's body"), local.location);
}

export function loopVariables(list: List<VariableDeclaration | Declarator>): VariableDeclaration[] {
  return group(list).map(([head, more]) => {
    if (head.dataType.kind === "implicit")
      fail(syntaxErrors.loopVariableWithoutType(), head.location);
    return { ...head, declarators: [...head.declarators, ...more] };
  });
}

/** A type holds for the names after it too, until another type or `untyped` (16.8.1). */
export function formals(list: List<Formal>): Formal[] {
  let dataType: Formal["dataType"];
  return items(list).map((formal) => {
    if ("dataType" in formal) dataType = formal.dataType;
    return { ...formal, dataType };
  });
}

/** A clocking block is left out: it is refused where it is used. */
export function modport(
  name: Name,
  list: List<Name & { direction?: ModportItem["direction"] | "clocking" }>,
): Modport {
  const entries = items(list);
  let direction = entries[0].direction!;
  const listed = entries.flatMap((entry) => {
    direction = entry.direction ?? direction;
    return direction === "clocking" ? [] : { ...entry, direction };
  });
  return { ...name, items: listed };
}

/** Pairs each declaration with the bare names that follow it. `headOf` is for a bare first name. */
function group<Head extends { kind: string }>(
  list: List<Head | Declarator>,
  headOf?: (name: Name) => Head,
): [Head, Declarator[]][] {
  const groups: [Head, Declarator[]][] = [];
  for (const entry of items(list)) {
    if ("kind" in entry) groups.push([entry, []]);
    else if (groups.length > 0) groups[groups.length - 1][1].push(entry);
    else groups.push([headOf!(entry), [entry]]);
  }
  return groups;
}
