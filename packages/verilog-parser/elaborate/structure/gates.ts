// Gates, switches, pulls and instances of user-defined primitives (IEEE 1364-2005 clauses 7 and 8).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { constant, read, totalWidth, unary } from "../../netlist/nodes.js";
import type { DriveStrength, GateType, NetSlice, NetTarget } from "../../netlist/structure.js";
import { BIT, isTwoState, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, sizeOf } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import { bindAssigned, bindInteger } from "../bind/bind.js";
import { bindNetTarget, drive } from "../bind/nets.js";
import { withKnownSelects } from "../bind/references.js";
import { hiddenSignal } from "../bind/signals.js";
import { bindDelays } from "../bind/timing.js";
import { instanceRange } from "../hierarchy/instances.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import { matchConnections } from "./matching.js";
import { shareTarget, shareValue } from "./terminals.js";

/** The fewest and the most terminals, the most delays, and whether it takes a strength. */
type Shape = readonly [fewest: number, most: number, delays: number, strength: boolean];

const LOGIC: Shape = [2, Infinity, 2, true];
const TRISTATE: Shape = [3, 3, 3, true];
const MOS: Shape = [3, 3, 3, false];
const CMOS: Shape = [4, 4, 3, false];
const TRAN: Shape = [2, 2, 0, false];
const TRANIF: Shape = [3, 3, 2, false];
const PULL: Shape = [1, Infinity, 0, true];

// prettier-ignore
const SHAPES: Readonly<Record<Syntax.GateKeyword, Shape>> = {
  and: LOGIC, nand: LOGIC, or: LOGIC, nor: LOGIC, xor: LOGIC, xnor: LOGIC, buf: LOGIC, not: LOGIC,
  bufif0: TRISTATE, bufif1: TRISTATE, notif0: TRISTATE, notif1: TRISTATE,
  nmos: MOS, pmos: MOS, rnmos: MOS, rpmos: MOS, cmos: CMOS, rcmos: CMOS,
  tran: TRAN, rtran: TRAN, tranif0: TRANIF, tranif1: TRANIF, rtranif0: TRANIF, rtranif1: TRANIF,
  pullup: PULL, pulldown: PULL,
};

const PULL_STRENGTH: DriveStrength = { zero: 5, one: 5 };

/** The terminals of one gate, or of each gate of an array. */
class Terminals {
  readonly count: number;
  readonly written: readonly Syntax.Expression[];

  constructor(
    private readonly instance: Syntax.Instance,
    type: string,
    [fewest, most]: Shape,
    private readonly scope: Scope,
  ) {
    const {
      connections,
      dimensions: [range],
      location,
    } = instance;
    if (connections.length < fewest || connections.length > most) {
      scope.fail(errors.terminalCount(type, fewest, most, connections.length), location);
    }
    this.written = connections.map((each) => {
      if (each.name !== undefined) scope.fail(errors.namedTerminal(type), each.location);
      return each.value ?? scope.fail(errors.emptyTerminal(type), each.location);
    });
    this.count = range ? sizeOf(instanceRange(range, scope)) : 1;
  }

  /** For each gate; undefined where the select is out of range. */
  nets(syntax: Syntax.Expression, needingNets?: string): (NetSlice | undefined)[] {
    const { count, scope } = this;
    const fan = { count, width: 1, location: syntax.location, scope };
    return shareTarget(bindNetTarget(syntax, scope, needingNets), fan).map(([bit]) =>
      bit.signal === undefined ? undefined : this.asNet(bit, syntax.location),
    );
  }

  /** A variable takes no strength and may have two states, so a gate drives it through a net. */
  private asNet(bit: NetSlice, location: SourceLocation): NetSlice {
    const { scope } = this;
    const { signals } = scope.design;
    if (signals[bit.signal].kind === "net") return bit;
    const signal = hiddenSignal("net", BIT, scope, location);
    const value = read(signal, signals[signal], [], location);
    const taken = isTwoState(signals[bit.signal]) ? unary("known", value, BIT, location) : value;
    drive([bit], taken, "port", scope, location);
    return { signal, word: 0, offset: 0, width: 1 };
  }

  /** For each gate. A single gate takes the low bit of a vector, so that `1` will do for `1'b1`. */
  values(syntax: Syntax.Expression): Expression[] {
    const { count, scope } = this;
    if (!this.instance.dimensions[0]) return [bindAssigned(syntax, BUILT_IN.logic, scope)];
    const fan = { count, width: 1, location: syntax.location, scope };
    return shareValue(withKnownSelects(bindInteger(syntax, scope)), fan);
  }

  /** Calls `add` for each output of each gate. The first `outputs` terminals are outputs. */
  eachOutput(outputs: number, add: (output: NetSlice, inputs: Expression[]) => void): void {
    const inputs = this.written.slice(outputs).map((syntax) => this.values(syntax));
    for (const syntax of this.written.slice(0, outputs)) {
      this.nets(syntax).forEach((output, at) => {
        if (output)
          add(
            output,
            inputs.map((values) => values[at]),
          );
      });
    }
  }
}

export function elaborateGates(item: Syntax.GateInstantiation, scope: Scope): void {
  const { type, strength } = item;
  const shape = SHAPES[type];
  const [, , mostDelays, takesStrength] = shape;
  if (strength && !takesStrength) scope.fail(errors.strengthOnSwitch(type), item.location);
  const delays = bindDelays(item.delays, mostDelays, scope);
  for (const instance of item.instances) {
    const { location } = instance;
    const terminals = new Terminals(instance, type, shape, scope);
    const { written } = terminals;
    if (shape === PULL) {
      for (const net of written)
        pull(bindNetTarget(net, scope, `a ${type}`), type === "pullup", scope, location, strength);
    } else if (shape === TRAN || shape === TRANIF) {
      const [near, far] = written.slice(0, 2).map((each) => terminals.nets(each, `a ${type}`));
      const controls = shape === TRANIF ? terminals.values(written[2]) : undefined;
      const common = { resistive: type.startsWith("r"), delays, scope: scope.id, location };
      near.forEach((one, at) => {
        const other = far[at];
        const control =
          controls && ({ value: controls[at], conductsOn: type.endsWith("1") ? 1 : 0 } as const);
        if (one && other)
          scope.design.switches.push({ terminals: [one, other], control, ...common });
      });
    } else {
      const outputs = type === "buf" || type === "not" ? written.length - 1 : 1;
      terminals.eachOutput(outputs, (output, inputs) => {
        scope.design.gates.push({
          type: type as GateType,
          output,
          inputs,
          strength,
          delays,
          scope: scope.id,
          location,
        });
      });
    }
  }
}

export function elaborateUdps(
  item: Syntax.Instantiation,
  primitive: Syntax.Primitive,
  scope: Scope,
): void {
  const { name, ports } = primitive;
  const definition = scope.design.primitives.get(primitive)!;
  if (ports.length - 1 > LIMITS.udpInputs) {
    scope.fail(errors.udpTooWide(ports.length - 1, LIMITS.udpInputs), item.location, primitive);
  }
  const written = item.parameters.map((each) =>
    each.value && each.name === undefined
      ? each.value
      : scope.fail(errors.udpParameter(name), each.location),
  );
  const delays = bindDelays(written, 2, scope);
  const { strength } = item;
  for (const instance of item.instances) {
    const { location } = instance;
    const shape: Shape = [ports.length, ports.length, 2, true];
    new Terminals(inPortOrder(instance, primitive, scope), name, shape, scope).eachOutput(
      1,
      (output, inputs) => {
        scope.design.udps.push({
          definition,
          output,
          inputs,
          strength,
          delays,
          scope: scope.id,
          location,
        });
      },
    );
  }
}

/** Not in the standard, but libraries connect primitives by name, and leave their inputs open. */
function inPortOrder(
  instance: Syntax.Instance,
  primitive: Syntax.Primitive,
  scope: Scope,
): Syntax.Instance {
  const { location } = instance;
  const byName = instance.connections[0]?.name !== undefined;
  const named = byName ? matchConnections(instance, primitive, scope) : undefined;
  const values = named
    ? primitive.ports.map((_, at) => named.get(at))
    : instance.connections.map(({ value }) => value);
  const open: Syntax.Expression = {
    kind: "number",
    value: Logic.x(1),
    signed: false,
    sized: true,
    location,
  };
  const connections = values.map((value, at) => ({
    value: at === 0 ? value : (value ?? open),
    location: value?.location ?? location,
  }));
  return { ...instance, connections };
}

export function pull(
  target: NetTarget,
  up: boolean,
  scope: Scope,
  location: SourceLocation,
  strength = PULL_STRENGTH,
): void {
  const width = totalWidth(target);
  const level = constant(new Logic(width, up ? -1n : 0n), vectorType(width), location);
  drive(target, level, "pull", scope, location, strength);
}
