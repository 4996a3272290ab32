// A module's list of ports, seen from inside (IEEE 1364-2005 12.3.1 to 12.3.5).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { NetTarget } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import { widthOf } from "../../types/data-type.js";
import { clip } from "../bind/nets.js";
import { bindTarget } from "../bind/targets.js";
import { isInterfacePort } from "../hierarchy/interfaces.js";
import type { Scope } from "../scope/scope.js";

export interface Port {
  /** For messages. */
  readonly declared: Syntax.Name;
  readonly direction: "input" | "output" | "inout";
  readonly width: number;
  readonly value: Syntax.Expression;
  readonly bits: NetTarget;
  /** Whether it is made of nets alone. */
  readonly isNet: boolean;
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
    return port && port.direction !== "ref"
      ? port.direction
      : scope.fail(errors.portWithoutDirection(name), location);
  });
  const { target, type } = bindTarget(value, "any", scope);
  const isNet = target.every((part) => scope.design.signals[part.signal].kind === "net");
  const direction = others.every((other) => other === first) ? first : "inout";
  if (direction === "inout" && !isNet) scope.fail(errors.badPortExpression(), value.location);
  const bits = target.flatMap((part) => clip(part, scope));
  return { declared, direction, width: widthOf(type), value, bits, isNet, scope };
}
