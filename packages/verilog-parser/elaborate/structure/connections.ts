// Connects the ports of module instances (IEEE 1364-2005 12.3.6 to 12.3.11).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { totalWidth } from "../../netlist/nodes.js";
import type { NetTarget } from "../../netlist/structure.js";
import { vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { bind, bindAssigned } from "../bind/bind.js";
import { bindNetTarget, drive, netBitsOf, sliceOf } from "../bind/nets.js";
import { assigned, selfDetermined } from "../bind/operand.js";
import { withKnownSelects } from "../bind/references.js";
import type { Scope } from "../scope/scope.js";
import type { ModuleInstance } from "../scope/symbols.js";
import { pull } from "./gates.js";
import { matchConnections } from "./matching.js";
import { bindPorts, type Port } from "./ports.js";
import { type Fan, shareTarget, shareValue } from "./terminals.js";

export function connectInstance(
  { syntax, scopes, ascending }: ModuleInstance,
  parent: Scope,
): void {
  if (scopes.length === 0) return;
  const portsOfEach = (ascending ? scopes.toReversed() : scopes).map(bindPorts);
  const values = matchConnections(syntax, scopes[0].definition, parent);
  portsOfEach[0].forEach((_, at) => {
    const ports = portsOfEach.map((each) => each[at]);
    const value = values.get(at);
    if (!ports.every((port) => port !== undefined)) return;
    if (value) parent.attempt(() => connect(ports, value, parent));
    else ports.forEach(leaveUnconnected);
  });
}

export function leaveUnconnected(port: Port | undefined): void {
  const pulled = port?.scope.definition.directives.unconnectedDrive;
  if (!pulled || port.direction !== "input") return;
  pull(port.bits, pulled === "pull1", port.scope, port.declared.location);
}

/** `ports` is the same port of each instance of an array, or just the one. */
function connect(ports: readonly Port[], syntax: Syntax.Expression, scope: Scope): void {
  const { location } = syntax;
  const [{ direction, width, declared }] = ports;
  if (ports.some((port) => port.width !== width)) {
    scope.fail(errors.unevenArray(declared.name), location, declared);
  }
  const fan: Fan = { count: ports.length, width, location, scope };
  if (direction === "input") return connectInputs(ports, syntax, fan);
  const target = bindNetTarget(syntax, scope);
  const targets = ports.length === 1 ? [target] : shareTarget(target, fan);
  ports.forEach((port, at) => connectOutput(port, targets[at], fan));
}

function connectInputs(ports: readonly Port[], syntax: Syntax.Expression, fan: Fan): void {
  const { count, width, location, scope } = fan;
  const operand = bind(syntax, scope);
  const isWiring = syntax.kind === "reference" || syntax.kind === "concat";
  let value: Expression;
  if (count === 1 || operand.real) {
    value = assigned(operand, vectorType(width));
    const isSized = isWiring || (syntax.kind === "number" && syntax.sized);
    if (isSized && !operand.real) warnOfMismatch(ports[0], operand.width, fan);
  } else {
    value = selfDetermined(operand);
  }
  value = withKnownSelects(value);
  const bits = isWiring ? netBitsOf(value, scope) : undefined;
  if (bits) {
    shareTarget(bits, fan).forEach((outer, at) => join(ports[at], outer, fan));
  } else {
    shareValue(value, fan).forEach((each, at) =>
      drive(ports[at].bits, each, "port", scope, location),
    );
  }
}

/** As in Icarus, an output of another width is assigned, and an inout joins the low bits. */
function connectOutput(port: Port, outer: NetTarget, fan: Fan): void {
  const width = totalWidth(outer);
  warnOfMismatch(port, width, fan);
  if (port.direction === "inout" || (port.isNet && width === port.width)) {
    return join(port, outer, fan);
  }
  const value = bindAssigned(port.value, port.scope.design.types.vector(width), port.scope);
  drive(outer, value, "port", fan.scope, fan.location);
}

function warnOfMismatch({ declared, width }: Port, given: number, { scope, location }: Fan): void {
  if (given === width) return;
  scope.report(warnings.portWidth(declared.name, width, given), location, declared);
}

/** Makes the port's bits and the outer ones one net, from the least significant upwards. */
export function join(
  { bits, direction }: Pick<Port, "bits" | "direction">,
  outerBits: NetTarget,
  { scope, location }: { scope: Scope; location: SourceLocation },
): void {
  let start = totalWidth(outerBits);
  for (const piece of outerBits) {
    start -= piece.width;
    if (piece.signal === undefined) continue;
    let offset = piece.offset;
    for (const inner of sliceOf(bits, start, piece.width).reverse()) {
      if (inner.signal !== undefined) {
        const outer = { signal: piece.signal, word: piece.word, offset, width: inner.width };
        scope.design.connections.push({ direction, inner, outer, scope: scope.id, location });
      }
      offset += inner.width;
    }
  }
}
