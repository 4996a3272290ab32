// Resolves an island: combines the drivers of each node, and spreads the results through switches.
import type { IslandModel, NodeModel } from "../../image/islands.js";
import { type Bit, LIMB_BYTES, X } from "../../image/limbs.js";
import {
  combine,
  drive,
  gated,
  HIGH_Z,
  mayFloat,
  reduced,
  type StrengthSignal,
  STRONG,
  valueOf,
  type Wiring,
} from "../../image/strength.js";
import type { Machine } from "../interfaces/machine.js";
import { BitProbe, limbAddress } from "./bit.js";
import { type Source, startControl, startSource, ticksOf } from "./sources.js";

interface Node {
  readonly wiring: Wiring;
  readonly sources: readonly Source[];
  readonly output: BitProbe | undefined;
  readonly forcible: readonly BitProbe[];
  readonly strengthAddresses: readonly number[];
  readonly countAddresses: readonly number[];
  readonly charge: Charge | undefined;
  readonly links: Link[];
  signal: StrengthSignal;
  forced: boolean;
  /** Whether it has no sure driver, and so rests on charge. */
  floats: boolean;
}

/** A pass switch, seen from one of its ends. */
interface Link {
  readonly far: Node;
  readonly resistive: boolean;
  readonly isOn: () => Bit;
}

export class Island {
  private readonly nodes: readonly Node[];
  private readonly triregs: readonly Node[];
  /** The nodes whose signal has yet to go through their switches. */
  private readonly unspread: Node[] = [];

  constructor(
    model: IslandModel,
    private readonly machine: Machine,
  ) {
    this.nodes = model.nodes.map((node) => this.startNode(node));
    this.triregs = this.nodes.filter((node) => node.charge);
    for (const { ends, resistive, control } of model.switches) {
      const isOn = control ? startControl(control, machine) : () => 1;
      const [a, b] = ends.map((end) => this.nodes[end]);
      a.links.push({ far: b, resistive, isOn });
      b.links.push({ far: a, resistive, isOn });
    }
  }

  /** Starts from the drivers each time, so that no loop of switches can hold on to an old value. */
  readonly evaluate = (): void => {
    for (const node of this.nodes) this.driveNode(node);
    this.spread();
    if (this.triregs.length > 0) this.shareCharge();
    for (const node of this.nodes) this.publish(node);
  };

  private startNode(model: NodeModel): Node {
    const { machine, evaluate } = this;
    return {
      wiring: model.wiring,
      sources: model.sources.map((source) => startSource(source, machine, evaluate)),
      output: model.output && new BitProbe(machine, model.output),
      forcible: model.forcible.map((bit) => new BitProbe(machine, bit)),
      strengthAddresses: model.strengthOutputs.map((slice) => limbAddress(machine, slice)),
      countAddresses: model.countOutputs.map((slice) => limbAddress(machine, slice)),
      charge: model.charge && new Charge(model.charge, machine, evaluate),
      links: [],
      signal: HIGH_Z,
      forced: false,
      floats: false,
    };
  }

  private driveNode(node: Node): void {
    node.signal = HIGH_Z;
    node.forced = false;
    for (const source of node.sources) node.signal = combine(node.signal, source(), node.wiring);
    for (const bit of node.forcible) {
      if (!bit.isForced) continue;
      node.forced = true;
      node.signal = drive(bit.read(), STRONG, STRONG);
    }
    if (node.links.length > 0 && node.signal !== HIGH_Z) this.unspread.push(node);
  }

  private add(node: Node, signal: StrengthSignal): void {
    const combined = combine(node.signal, signal, node.wiring);
    if (combined === node.signal || node.forced) return;
    node.signal = combined;
    this.unspread.push(node);
  }

  private spread(): void {
    for (let node = this.unspread.pop(); node; node = this.unspread.pop()) {
      for (const link of node.links) this.add(link.far, through(link, node.signal));
    }
  }

  /** Any driver overrides any charge, so charge comes in only where the drivers have left a gap. */
  private shareCharge(): void {
    for (const node of this.triregs) node.floats = mayFloat(node.signal);
    for (const node of this.triregs)
      if (node.charge && node.floats) this.add(node, node.charge.signal);
    this.spread();
    for (const node of this.triregs) node.charge?.store(valueOf(node.signal), node.floats);
  }

  private publish(node: Node): void {
    node.output?.write(valueOf(node.signal));
    for (const address of node.strengthAddresses)
      this.machine.writeLimb(address, node.signal, 0, 0xff);
    for (const address of node.countAddresses) {
      const values = [
        ...node.sources.map((source) => source()),
        ...node.links.map((link) => through(link, link.far.signal)),
      ].map(valueOf);
      const counts = [0, 1, X].map((bit) => values.filter((value) => value === bit).length);
      [Number(node.forced), ...counts].forEach((count, limb) => {
        this.machine.writeLimb(address + limb * LIMB_BYTES, count, 0, -1);
      });
    }
  }
}

function through({ resistive, isOn }: Link, signal: StrengthSignal): StrengthSignal {
  return gated(reduced(signal, resistive), isOn());
}

/** The charge on a trireg: the value that it keeps while nothing drives it (4.6.3 and 7.14.2). */
class Charge {
  private stored: Bit = X;
  /** Identifies the decay that is under way. */
  private decay: object | undefined;

  constructor(
    private readonly model: NonNullable<NodeModel["charge"]>,
    private readonly machine: Machine,
    private readonly onDecay: () => void,
  ) {}

  get signal(): StrengthSignal {
    return drive(this.stored, this.model.level, this.model.level);
  }

  /** Takes the net's new value. */
  store(value: Bit, floats: boolean): void {
    this.stored = value;
    if (!floats || value === X) this.decay = undefined;
    else if (!this.decay && this.model.decay !== undefined) {
      const decay = (this.decay = {});
      this.machine.schedule(ticksOf(this.model.decay, this.machine), () => {
        if (this.decay !== decay) return;
        this.store(X, true);
        this.onDecay();
      });
    }
  }
}
