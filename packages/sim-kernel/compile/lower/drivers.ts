// Netlist -> drivers: continuous assignments, gates, UDPs and net delays all become one kind of thing.
import {
  type BodyInstance,
  type Connection,
  type Delays,
  type Expression,
  type Gate,
  type GateType,
  Logic,
  type Netlist,
  type NetSlice,
  type NetTarget,
  type ScopeId,
  type Signal,
  type SourceLocation,
  type UdpDefinition,
  vectorType,
} from "../../../verilog-parser/index.js";
import { addHiddenNet, bitwise, constant, invert, readSlice, wordCount } from "../netlist/build.js";
import { forEachDelayValue } from "../netlist/walk.js";
import { reduce } from "../wasm/node.js";

export interface UdpCall {
  readonly kind: "udp";
  readonly definition: UdpDefinition;
  readonly inputs: readonly Expression[];
}

export interface Driver {
  readonly target: NetTarget;
  readonly source: Expression | UdpCall;
  readonly delays: Delays;
  /** Whether it stands for a port, and so joins its two sides more tightly than `assign` does. */
  readonly port: boolean;
  /** Absent if it was added by lowering. */
  readonly scope?: ScopeId;
  /** Present if its source and its delays belong to a shared body. */
  readonly instance?: BodyInstance;
  readonly location: SourceLocation;
}

/** The nets of a design while they are being lowered. Passes append hidden nets to `signals`. */
export interface Wiring {
  readonly signals: Signal[];
  readonly drivers: readonly Driver[];
  readonly connections: readonly Connection[];
}

export function collectDrivers(netlist: Netlist): Wiring {
  const drivers: Driver[] = [];
  const add = (
    target: NetTarget,
    source: Driver["source"],
    item: Pick<Driver, "delays" | "scope" | "instance" | "location">,
    port = false,
  ): void => {
    const { scope, instance, location } = item;
    drivers.push({
      target,
      source,
      delays: effective(item.delays),
      port,
      scope,
      instance,
      location,
    });
  };
  for (const item of netlist.assignments)
    add(item.target, item.value, item, item.origin === "port");
  for (const gate of netlist.gates) add([gate.output], gateValue(gate), gate);
  for (const udp of netlist.udps)
    add([udp.output], { kind: "udp", definition: udp.definition, inputs: udp.inputs }, udp);
  return separateNetDelays({
    signals: [...netlist.signals],
    drivers,
    connections: netlist.connections,
  });
}

/** The expressions whose changes it follows. */
export function inputsOf({ source }: Driver): readonly Expression[] {
  return source.kind === "udp" ? source.inputs : [source];
}

/** Those, and the delays that it computes. */
export function expressionsOf(driver: Driver): Expression[] {
  const expressions = [...inputsOf(driver)];
  forEachDelayValue(driver.delays, (value) => expressions.push(value));
  return expressions;
}

export function plainDriver(
  target: NetSlice,
  source: Expression,
  location: SourceLocation,
  port = false,
): Driver {
  return {
    target: [target],
    source,
    delays: [],
    port,
    scope: undefined,
    instance: undefined,
    location,
  };
}

const NO_DELAYS: Delays = [];

function effective(delays: Delays): Delays {
  return delays.every((delay) => delay.kind === "fixed" && delay.ticks === 0n) ? NO_DELAYS : delays;
}

type GateFunction = (inputs: readonly Expression[]) => Expression;

/** Even with one input, a gate turns Z into X. */
const buffer = (input: Expression): Expression =>
  bitwise("&", input, constant(new Logic(1, 1n), input.location));

function combining(operator: "&" | "|" | "^"): GateFunction {
  return (inputs) =>
    inputs.length === 1 ? buffer(inputs[0]) : reduce(inputs, (a, b) => bitwise(operator, a, b));
}

function inverted(gate: GateFunction): GateFunction {
  return (inputs) => invert(gate(inputs));
}

function enabled(pass: (data: Expression) => Expression, on: 0 | 1): GateFunction {
  return ([data, condition]) => {
    const { location } = data;
    const arms = [constant(Logic.z(1), location), pass(data)];
    return {
      kind: "conditional",
      condition,
      whenTrue: arms[on],
      whenFalse: arms[1 - on],
      ...vectorType(1),
      location,
    };
  };
}

/** MOS switches pass strengths on, so they are model processes and never get here. */
const GATES: Readonly<Partial<Record<GateType, GateFunction>>> = {
  and: combining("&"),
  nand: inverted(combining("&")),
  or: combining("|"),
  nor: inverted(combining("|")),
  xor: combining("^"),
  xnor: inverted(combining("^")),
  buf: ([input]) => buffer(input),
  not: ([input]) => invert(input),
  bufif0: enabled(buffer, 0),
  bufif1: enabled(buffer, 1),
  notif0: enabled(invert, 0),
  notif1: enabled(invert, 1),
};

function gateValue(gate: Gate): Expression {
  const compute = GATES[gate.type];
  if (!compute) throw new Error(`a ${gate.type} switch was left to the code generator`);
  return compute(gate.inputs);
}

/** A net with a delay becomes two: one that its drivers drive, and a delayed copy (6.1.3). */
function separateNetDelays(wiring: Wiring): Wiring {
  const { signals } = wiring;
  const undelayed = new Map<number, number>();
  const copies: Driver[] = [];
  signals.forEach((signal, id) => {
    const delays = effective(signal.delays ?? []);
    if (delays.length === 0) return;
    const { width, location } = signal;
    const first = addHiddenNet(signals, id, width).signal;
    signals[first] = { ...signals[first], type: signal.type, dimensions: signal.dimensions };
    signals[id] = { ...signal, type: "wire" };
    undelayed.set(id, first);
    for (let word = 0; word < wordCount(signal); word++) {
      const source = readSlice(signals, { signal: first, word, offset: 0, width }, location);
      copies.push({
        target: [{ signal: id, word, offset: 0, width }],
        source,
        delays,
        port: false,
        location,
      });
    }
  });
  if (copies.length === 0) return wiring;
  const redirect = (slice: NetSlice): NetSlice => ({
    ...slice,
    signal: undelayed.get(slice.signal) ?? slice.signal,
  });
  const drivers = wiring.drivers.map((driver) => ({
    ...driver,
    target: driver.target.map((part) => (part.signal === undefined ? part : redirect(part))),
  }));
  const connections = wiring.connections.map((connection) => {
    if (connection.direction === "inout") return connection;
    const side = connection.direction === "input" ? "inner" : "outer";
    return { ...connection, [side]: redirect(connection[side]) };
  });
  return { signals, drivers: [...drivers, ...copies], connections };
}
