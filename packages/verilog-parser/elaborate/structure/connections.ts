// Connects the ports of module instances (IEEE 1800-2017 23.3.2, 23.3.3). Nets on both sides of a port
// become one. Any other connection is a continuous assignment.
import { driverErrors, driverWarnings } from "../../diagnostics/catalogue/drivers.js";
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import { totalWidth, withSign } from "../../netlist/nodes.js";
import type { NetTarget } from "../../netlist/structure.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type DataType,
  dimensionsOf,
  isPacked,
  sizeOf,
  type UnpackedArrayType,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { areEquivalent, typeName } from "../../types/relations.js";
import { bind } from "../bind/bind.js";
import { constantInteger, toConstant } from "../bind/constant.js";
import { isUnpacked, withoutUnknowns } from "../bind/conversions.js";
import { asType } from "../bind/data-types.js";
import { bitsOfTarget, drive, netBitsOf, sliceOf, variableIn } from "../bind/nets.js";
import { type Operand, selfDetermined } from "../bind/operand.js";
import { elementsOf } from "../bind/patterns.js";
import { withKnownSelects } from "../bind/references.js";
import { elementOf, type Selection } from "../bind/selection.js";
import { bindDestination, type Destination, targetOf, targetPart } from "../bind/targets.js";
import { bindSides, type Sides, transfersOf } from "../bind/transfers.js";
import type { Scope } from "../scope/scope.js";
import type { ModuleInstance } from "../scope/symbols.js";
import { pull } from "./gates.js";
import { matchConnections } from "./matching.js";
import { bindPorts, type Port } from "./ports.js";
import { type Fan, shareTarget, shareValue } from "./terminals.js";

/** One connection, to the same port of each instance of an array, or of just the one. */
interface Link extends Fan {
  /** From the rightmost instance to the leftmost. */
  readonly ports: readonly Port[];
  readonly syntax: Syntax.Expression;
  readonly isArray: boolean;
  /** Made by `.name` or `.*`. */
  readonly isImplicit: boolean;
}

export function connectInstance(
  { syntax, scopes, ascending }: ModuleInstance,
  parent: Scope,
): void {
  if (scopes.length === 0) return;
  const portsOfEach = (ascending ? scopes.toReversed() : scopes).map(bindPorts);
  const values = matchConnections(syntax, scopes[0].definition, parent);
  const isArray = syntax.dimensions.length > 0;
  const written = new Set(syntax.connections.map(({ value, implicit }) => !implicit && value));
  portsOfEach[0].forEach((_, at) => {
    const ports = portsOfEach.map((each) => each[at]);
    const value = values.get(at);
    if (!ports.every((port) => port !== undefined)) return;
    parent.attempt(() => {
      if (value)
        return connect({
          ports,
          syntax: value,
          isArray,
          isImplicit: !written.has(value),
          count: ports.length,
          width: ports[0].width,
          location: value.location,
          scope: parent,
        });
      for (const port of ports) {
        if (port.direction === "ref") failRef(port, syntax.location, parent);
        if (port.fallback && !values.has(at)) driveDefault(port, port.fallback, parent);
        else leaveUnconnected(port);
      }
    });
  });
}

export function leaveUnconnected(port: Port | undefined): void {
  const pulled = port?.scope.definition.directives.unconnectedDrive;
  if (!pulled || port.direction !== "input" || !port.isNet) return;
  pull(port.bits, pulled === "pull1", port.scope, port.declared.location);
}

/** A default is evaluated in the module that declares it (23.2.2.4). */
function driveDefault(port: Port, syntax: Syntax.Expression, parent: Scope): void {
  const { destination, scope } = port;
  const { location } = syntax;
  const operand = bind(syntax, scope, destination.type);
  for (const { target, value } of transfersOf({ destination, operand, location }, scope))
    drive(bitsOfTarget(target, scope), toConstant(value, scope), "port", parent, location);
}

function connect(link: Link): void {
  const { ports, width, location, scope } = link;
  const [{ direction, declared }] = ports;
  if (ports.some((port) => port.width !== width)) {
    scope.fail(errors.unevenArray(declared.name), location, declared);
  }
  if (direction === "input") connectInputs(link);
  else if (direction === "ref") for (const port of ports) connectRef(port, link);
  else connectOutputs({ ...link, syntax: withoutSizeCast(link) });
}

/** The standard cannot drive `2'(x)`. Designs for Verilator and Vivado write it to fit `x` to a port of 2 bits. */
function withoutSizeCast({ syntax, width, scope }: Link): Syntax.Expression {
  if (syntax.kind !== "cast" || typeof syntax.to === "string" || asType(syntax.to, scope))
    return syntax;
  return constantInteger(syntax.to, scope) === width ? syntax.operand : syntax;
}

function connectInputs(link: Link): void {
  const { ports, syntax, count, location, scope } = link;
  const { type } = ports[0].destination;
  const operand = bind(syntax, scope, type);
  const isWiring = syntax.kind === "reference" || syntax.kind === "concat";
  const isVector = isPacked(type) && !operand.real && !isUnpacked(operand.dataType);
  if (count > 1 && isVector && !operand.isFill) {
    const value = withKnownSelects(selfDetermined(operand));
    const bits = isWiring && ports[0].isNet ? netBitsOf(value, scope) : undefined;
    if (bits) return shareTarget(bits, link).forEach((outer, at) => join(ports[at], outer, link));
    return shareValue(withoutUnknowns(value, type, scope), link).forEach((each, at) =>
      drive(ports[at].bits, each, "port", scope, location),
    );
  }
  const isSized = isWiring || (syntax.kind === "number" && syntax.sized);
  if (isVector && isSized) checkWidthOf(ports[0], operand.width, link);
  const shares = divided(operand, link, {
    typeOf: (each: Operand) => each.dataType,
    elementsOf: (each) => elementsOf(each, location, scope),
  });
  ports.forEach((port, at) => {
    const sides = { destination: port.destination, operand: shares[at], location };
    transfer(port, sides, isWiring || syntax.kind === "pattern", link);
  });
}

function connectOutputs(link: Link): void {
  const { ports, syntax, count, location, scope } = link;
  const [first] = ports;
  if (syntax.kind === "pattern" || syntax.kind === "stream") {
    for (const port of ports) {
      const assignment = { target: syntax, value: port.value, location };
      for (const sides of bindSides(assignment, "driver", scope, port.scope))
        transfer(port, sides, true, link);
    }
    return;
  }
  const destination = bindDestination(syntax, "driver", scope);
  const isVector = isPacked(first.destination.type) && isPacked(destination.type);
  if (isVector && (count > 1 || first.direction === "inout"))
    return connectVectors(destination, link);
  if (isVector) checkWidthOf(first, widthOf(destination.type), link);
  const shares = divided(destination, link, {
    typeOf: ({ type }) => type,
    elementsOf: ({ selections: [array], type }) =>
      Array.from({ length: sizeOf((type as UnpackedArrayType).range) }, (_, at) => {
        const element = elementOf(array, at);
        return { selections: [element], type: element.type };
      }),
  });
  ports.forEach((port, at) => {
    const operand = bind(port.value, port.scope);
    const isWiring = widthOf(shares[at].type) === port.width;
    transfer(port, { destination: shares[at], operand, location }, isWiring, link);
  });
}

/** An array of outputs shares a vector or divides it. As in Icarus, an inout of another width joins the low bits. */
function connectVectors({ selections, type }: Destination, link: Link): void {
  const { ports, count, location, scope } = link;
  const whole = bitsOfTarget(targetOf(selections, location, scope), scope);
  const isNet = isJoinable(ports[0], whole, link);
  const shares = count === 1 ? [whole] : shareTarget(whole, link);
  ports.forEach((port, at) => {
    if (count === 1) checkWidthOf(port, totalWidth(whole), link);
    if (isNet && port.isNet) return join(port, shares[at], link);
    const value = selfDetermined(bind(port.value, port.scope));
    drive(
      shares[at],
      withoutUnknowns(withSign(value, false), type, scope),
      "port",
      scope,
      location,
    );
  });
}

/** Whether the bits are all those of nets, as an inout needs. */
function isJoinable({ direction }: Port, outer: NetTarget, { scope, location }: Fan): boolean {
  const variable = variableIn(outer, scope);
  if (variable && direction === "inout")
    scope.fail(driverErrors.needsNet(variable.name, "an inout port"), location, variable);
  return !variable;
}

/** What each port gets: all of it, or one element of an unpacked array with as many (23.3.3.5). */
function divided<Side>(
  whole: Side,
  { ports, count, isArray, location, scope }: Link,
  side: { typeOf(side: Side): DataType | undefined; elementsOf(side: Side): Side[] },
): Side[] {
  const { type } = ports[0].destination;
  const depthOf = (type: DataType | undefined): number => (type ? dimensionsOf(type).length : 0);
  let shares = [whole];
  while (depthOf(side.typeOf(shares[0])) > depthOf(type) && isArray)
    shares = shares.flatMap(side.elementsOf);
  if (shares[0] === whole) return ports.map(() => whole);
  if (shares.length !== count) {
    const given = typeName(side.typeOf(whole)!);
    scope.fail(driverErrors.arrayConnection(given, count, typeName(type)), location);
  }
  return shares.reverse();
}

/** Makes the assignment that the port stands for, word by word. `isWiring` lets nets become one. */
function transfer(port: Port, sides: Sides, isWiring: boolean, link: Link): void {
  const { scope, location } = link;
  for (const { target, value: given } of transfersOf(sides, scope)) {
    const [sink, value] = [bitsOfTarget(target, scope), withKnownSelects(given)];
    const source = isJoinable(port, sink, link) && isWiring && netBitsOf(value, scope);
    if (!source) drive(sink, withSign(value, false), "port", scope, location);
    else if (port.direction === "input") join({ bits: sink, direction: "input" }, source, link);
    else join({ bits: source, direction: port.direction }, sink, link);
  }
}

function checkWidthOf({ declared, width }: Port, given: number, link: Link): void {
  if (given === width) return;
  const problem = link.isImplicit ? driverWarnings.implicitPortWidth : warnings.portWidth;
  link.scope.report(problem(declared.name, width, given), link.location, declared);
}

/** The port's variable becomes another name for a variable, or for some words of an array. */
function connectRef(port: Port, { syntax, location, scope }: Link): void {
  const { signals, connections } = scope.design;
  if (syntax.kind !== "reference") failRef(port, location, scope);
  const [outer] = bindDestination(syntax, "any", scope).selections;
  const [inner] = port.destination.selections;
  if (signals[outer.source as SignalId].kind === "net" || !areEquivalent(outer.type, inner.type))
    failRef(port, location, scope);
  const directionsOf = ({ type }: Selection): string =>
    dimensionsOf(type)
      .map(({ left, right }) => left < right)
      .join();
  if (outer.parts.length > 0 || outer.slice || directionsOf(outer) !== directionsOf(inner))
    scope.refuse(
      { what: "a ref port connected to a member, a select or a reversed array" },
      location,
    );
  const [near, far] = [inner, outer].map((selection) => {
    const first = Array.from({ length: selection.dimensionsLeft }, () => fixedPosition(0));
    const part = targetPart({ ...selection, type: wordTypeOf(selection.type) });
    const [word] = bitsOfTarget([{ ...part, indices: [...part.indices, ...first] }], scope);
    return word.signal === undefined ? failRef(port, location, scope) : word;
  });
  // Ref ports that name each other stand for no variable.
  let end: SignalId | undefined = far.signal;
  while (end !== undefined && signals[end].direction === "inout") {
    if (end === near.signal) failRef(port, location, scope);
    end = connections.findLast((each) => each.inner.signal === end)?.outer.signal;
  }
  connections.push({ direction: "inout", inner: near, outer: far, scope: scope.id, location });
}

function failRef({ declared, destination }: Port, location: SourceLocation, scope: Scope): never {
  const problem = driverErrors.refConnection(declared.name, typeName(destination.type));
  return scope.fail(problem, location, declared);
}

/** Makes the port's bits and the outer ones one net, from the least significant upwards. */
export function join(
  { bits, direction }: Pick<Port, "bits" | "direction">,
  outerBits: NetTarget,
  { scope, location }: { scope: Scope; location: SourceLocation },
): void {
  if (direction === "ref") throw new Error("a ref port joins no nets");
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
