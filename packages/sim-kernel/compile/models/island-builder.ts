// Describes one island as a model process.
import type {
  Delay,
  Expression,
  Gate,
  NetSlice,
  PassSwitch,
} from "../../../verilog-parser/index.js";
import type {
  Control,
  DelayModel,
  GateModel,
  NodeModel,
  SourceModel,
  SwitchModel,
} from "../../image/islands.js";
import { drive, PULL, SUPPLY } from "../../image/strength.js";
import { invert, readSlice, sliceOf } from "../netlist/build.js";
import type { DetachedDrivers } from "./detached-drivers.js";
import type { Draft, Origin } from "./draft.js";
import type { ModelProcess } from "./index.js";
import {
  constantValue,
  CONTROLLED_GATES,
  isAlwaysStrong,
  isControlled,
  isSupply,
  STRONG_DRIVE,
} from "./needs.js";
import type { DriverBit, NetGraph, NetNode } from "./net-graph.js";
import type { Observations } from "./observers.js";

/** What all the islands of a design are built with. */
export interface Workshop {
  readonly draft: Draft;
  readonly graph: NetGraph;
  readonly observations: Observations;
  readonly detached: DetachedDrivers;
}

/** The driver that a type of net has built in. */
const OWN_DRIVERS: Readonly<Record<string, number>> = {
  tri0: drive(0, PULL, PULL),
  tri1: drive(1, PULL, PULL),
  supply0: drive(0, SUPPLY, SUPPLY),
  supply1: drive(1, SUPPLY, SUPPLY),
};

const MEDIUM = 2;

/** The bit whose strength a MOS switch passes on, unless its value tells that. */
export function mosSource({ draft, graph }: Workshop, gate: Gate): NetSlice | undefined {
  if (CONTROLLED_GATES[gate.type]?.resistive === undefined) return undefined;
  const bit = sliceOf(draft.signals, gate.inputs[0]);
  if (!bit || draft.signals[bit.signal].kind !== "net") return undefined;
  // Behind any switch, supply strength comes to the same as strong.
  const node = graph.nodeOf(bit);
  return isAlwaysStrong(node) || isSupply(node) ? undefined : bit;
}

export class IslandBuilder {
  private readonly inputs: NetSlice[] = [];
  private readonly outputs: NetSlice[] = [];
  /** The index of each node. */
  readonly members = new Map<NetNode, number>();

  constructor(private readonly workshop: Workshop) {}

  /** The island that holds `first`. Supply nets end an island, or they would make all into one. */
  build(first: NetNode): ModelProcess {
    const { graph, draft } = this.workshop;
    const switches = new Set<PassSwitch>();
    const indexOf = (node: NetNode): number => {
      if (!this.members.has(node)) this.members.set(node, this.members.size);
      return this.members.get(node) as number;
    };
    indexOf(first);
    const switchModels: SwitchModel[] = [];
    for (const node of this.members.keys()) {
      for (const item of isSupply(node) ? [] : node.switches) {
        if (switches.has(item)) continue;
        switches.add(item);
        const [a, b] = item.terminals.map((terminal) => indexOf(graph.nodeOf(terminal)));
        switchModels.push({ ends: [a, b], resistive: item.resistive, control: this.control(item) });
      }
    }
    const nodes = [...this.members.keys()].map((node) =>
      isSupply(node) && node !== first ? this.rail(node) : this.node(node),
    );
    const { location } = draft.signals[first.bits[0].signal];
    const model = { kind: "island", nodes, switches: switchModels } as const;
    return { inputs: this.inputs, outputs: this.outputs, model, location };
  }

  private rail({ bits }: NetNode): NodeModel {
    const strength = { zero: SUPPLY, one: SUPPLY };
    const sources = [{ kind: "bit", bit: this.input(bits[0]), strength } as const];
    return { wiring: "wire", sources, forcible: [], strengthOutputs: [], countOutputs: [] };
  }

  private node(node: NetNode): NodeModel {
    const { type, bits } = node;
    const sources = node.drivers.map((driver) => this.source(driver));
    if (type in OWN_DRIVERS) sources.push({ kind: "constant", signal: OWN_DRIVERS[type] });
    const observed = this.workshop.observations.outputs.get(node);
    const strengthOutputs = [...(observed?.strengths.values() ?? [])];
    const countOutputs = [...(observed?.counts.values() ?? [])];
    const output = this.output(node);
    this.outputs.push(output, ...strengthOutputs, ...countOutputs);
    const showsForce = observed || node.switches.length > 0 || type === "trireg";
    return {
      wiring: type === "wand" || type === "wor" ? type : "wire",
      sources,
      output,
      forcible: showsForce ? bits.map((bit) => this.input(bit)) : [],
      strengthOutputs,
      countOutputs,
      charge: type === "trireg" ? this.charge(node) : undefined,
    };
  }

  /** A net's own delay applies to assignments, so a net that has one is driven through one. */
  private output({ bits }: NetNode): NetSlice {
    const { draft } = this.workshop;
    const delayed = bits.find(({ signal }) => draft.signals[signal].delays?.length);
    if (!delayed) return bits[0];
    const signal = draft.signals[delayed.signal];
    const undelayed = draft.addNet(signal, 1);
    draft.assign(signal, delayed, readSlice(draft.signals, undelayed, signal.location));
    return undelayed;
  }

  private charge({ bits }: NetNode): NodeModel["charge"] {
    const triregs = bits.map(({ signal }) => this.workshop.draft.signals[signal]);
    const trireg = triregs.find(({ type }) => type === "trireg") ?? triregs[0];
    const [rise, fall, decay] = (trireg.delays ?? []).map((delay) => this.delay(trireg, delay));
    const level = trireg.charge ?? MEDIUM;
    if (typeof rise !== "number" || typeof fall !== "number" || typeof decay !== "number") {
      return { level, decay };
    }
    // The change to X will itself be delayed, like any other of the net.
    return { level, decay: Math.max(decay - Math.min(rise, fall), 0) };
  }

  private source(driver: DriverBit): SourceModel {
    const { detached } = this.workshop;
    const { item } = driver;
    const strength = item.strength ?? STRONG_DRIVE;
    const value = constantValue(driver);
    if (value !== undefined) {
      detached.discard(driver);
      return { kind: "constant", signal: drive(value, strength.zero, strength.one) };
    }
    if (!isControlled(item))
      return { kind: "bit", bit: this.input(detached.divert(driver)), strength };
    detached.discard(driver);
    return this.gate(item);
  }

  private gate(gate: Gate): GateModel {
    const { on = [], resistive, inverts } = CONTROLLED_GATES[gate.type] ?? {};
    const [input, ...controls] = gate.inputs;
    const passed = mosSource(this.workshop, gate);
    // Inverting, once or twice, turns Z into X, as a three-state gate does and a switch does not.
    const value = resistive !== undefined ? input : inverts ? invert(input) : invert(invert(input));
    return {
      kind: "gate",
      data: passed
        ? {
            kind: "strengths",
            byte: this.input(this.workshop.observations.observe(passed, "strengths")),
          }
        : { kind: "bit", bit: this.tap(gate, value), strength: gate.strength ?? STRONG_DRIVE },
      resistive,
      controls: controls.map((control, index) => ({ bit: this.tap(gate, control), on: on[index] })),
      delays: gate.delays.map((delay) => this.delay(gate, delay)),
    };
  }

  /** A switch's delays, to turn on and to turn off, are those of its control (7.6). */
  private control(item: PassSwitch): Control | undefined {
    if (!item.control) return undefined;
    const { value, conductsOn } = item.control;
    if (item.delays.length === 0) return { bit: this.tap(item, value), on: conductsOn };
    const conducts = conductsOn === 1 ? invert(invert(value)) : invert(value);
    return { bit: this.input(this.workshop.draft.tap(item, conducts, item.delays)), on: 1 };
  }

  private delay(origin: Origin, delay: Delay): DelayModel {
    if (delay.kind === "fixed") return Number(delay.ticks);
    const value = this.tap(origin, delay.value);
    return { value, unit: Number(delay.unit), step: Number(delay.step) };
  }

  private tap(origin: Origin, value: Expression): NetSlice {
    return this.input(this.workshop.draft.tap(origin, value));
  }

  private input(slice: NetSlice): NetSlice {
    this.inputs.push(slice);
    return slice;
  }
}
