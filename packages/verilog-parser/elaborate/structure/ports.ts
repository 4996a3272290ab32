// A module's list of ports, seen from inside (IEEE 1364-2005 12.3.1 to 12.3.5).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SignalId } from "../../netlist/design.js";
import type { NetTarget } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import { widthOf } from "../../types/data-type.js";
import { bitsOfTarget } from "../bind/nets.js";
import { wordsOf } from "../bind/selection.js";
import { bindDestination, type Destination, targetPart } from "../bind/targets.js";
import { isInterfacePort } from "../hierarchy/interfaces.js";
import type { Scope } from "../scope/scope.js";

export interface Port {
  /** For messages. */
  readonly declared: Syntax.Name;
  readonly direction: Syntax.PortDeclaration["direction"];
  readonly width: number;
  readonly value: Syntax.Expression;
  /** What that names in the module. */
  readonly destination: Destination;
  readonly bits: NetTarget;
  /** Whether it is made of nets alone. */
  readonly isNet: boolean;
  /** The default of an input. */
  readonly fallback: Syntax.Expression | undefined;
  readonly scope: Scope;
}

/** In the order of the header. One that is empty, is an interface or has an error is undefined. */
export function bindPorts(scope: Scope): (Port | undefined)[] {
  const listed = new Set<string>();
  const ports = scope.definition.ports.map(({ name, value, location }, at) => {
    if (isInterfacePort(name, scope)) return undefined;
    const declared = { name: name ?? `#${at + 1}`, location };
    return value && scope.attempt(() => bindPort(declared, value, listed, scope));
  });
  for (const symbol of scope.symbols.values()) {
    if (symbol.kind === "signal" && symbol.port && !listed.has(symbol.name)) {
      scope.report(warnings.notInPortList(symbol.name), symbol.location);
      const { signals } = scope.design;
      const id = symbol.memo.value;
      if (id !== undefined) signals[id] = { ...signals[id], direction: undefined };
    }
  }
  return ports;
}

function bindPort(
  declared: Syntax.Name,
  value: Syntax.Expression,
  listed: Set<string>,
  scope: Scope,
): Port {
  const names = (value.kind === "concat" ? value.parts : [value]).map((part) =>
    part.kind === "reference" && part.path.length === 1
      ? part.path[0]
      : scope.fail(errors.badPortExpression(), part.location),
  );
  for (const { name } of names) listed.add(name);
  const [first, ...others] = names.map(({ name, location }) => {
    const symbol = scope.symbols.get(name);
    const port = symbol?.kind === "signal" ? symbol.port : undefined;
    return port ?? scope.fail(errors.portWithoutDirection(name), location);
  });
  const destination = bindDestination(value, "any", scope);
  const { selections, type } = destination;
  const direction = others.every((other) => other.direction === first.direction)
    ? first.direction
    : "inout";
  // The words of a ref port are never joined one by one, and may be very many.
  const words = direction === "ref" ? [] : selections.flatMap(wordsOf);
  const bits = bitsOfTarget(words.map(targetPart), scope);
  const isNet = selections.every(
    ({ source }) => scope.design.signals[source as SignalId].kind === "net",
  );
  if (direction === "inout" && !isNet) scope.fail(errors.badPortExpression(), value.location);
  const fallback =
    direction === "input" && scope.parent
      ? first.declarators.find(({ name }) => name === declared.name)?.value
      : undefined;
  const width = widthOf(type);
  return { declared, direction, width, value, destination, bits, isNet, fallback, scope };
}
