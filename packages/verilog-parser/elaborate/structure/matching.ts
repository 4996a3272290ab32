// Matches an instance's connections, in order or by name, with the ports of its definition.
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";

/** What is connected to each port, by the port's position. Only `.name()` gives undefined. */
export function matchConnections(
  { connections }: Syntax.Instance,
  module: Syntax.Description,
  parent: Scope,
): Map<number, Syntax.Expression | undefined> {
  const { ports } = module;
  if (connections[0]?.name === undefined) {
    if (connections.length > ports.length) {
      const problem = errors.tooManyConnections(module.name, ports.length, connections.length);
      parent.report(problem, connections[ports.length].location, module);
    }
    return new Map(connections.flatMap(({ value }, at) => (value ? [[at, value]] : [])));
  }
  const positions = new Map<string, number>();
  ports.forEach(({ name }, at) => {
    if (name !== undefined && !positions.has(name)) positions.set(name, at);
  });
  const values = new Map<number, Syntax.Expression | undefined>();
  for (const { name = "", value, location } of connections) {
    if (name === "*") continue;
    const at = positions.get(name);
    if (at === undefined) {
      const hint = didYouMean(name, positions.keys());
      parent.report(errors.unknownPort(module.name, name, hint), location, module);
    } else if (values.has(at)) {
      parent.report(errors.portConnectedTwice(name), location);
    } else {
      values.set(at, value);
    }
  }
  const wildcard = connections.find(({ name }) => name === "*");
  if (!wildcard) return values;
  const { location } = wildcard;
  for (const [name, at] of positions) {
    if (values.has(at)) continue;
    // A default goes before what is declared further down.
    if (parent.lookUpAbove(name, location) || (!hasDefault(module, name) && parent.lookUp(name)))
      values.set(at, { kind: "reference", path: [{ name, location, selects: [] }], location });
    else if (!hasDefault(module, name))
      parent.report(driverErrors.nothingForWildcard(name), location, module);
  }
  return values;
}

function hasDefault(module: Syntax.Description, port: string): boolean {
  return (
    module.kind === "module" &&
    module.portDeclarations.some(
      ({ direction, declarators }) =>
        direction === "input" && declarators.some(({ name, value }) => name === port && value),
    )
  );
}
