// Takes drivers off the nets that islands resolve, so that each can be read on its own.
import type {
  ContinuousAssignment,
  Netlist,
  NetSlice,
  NetTarget,
} from "../../../verilog-parser/index.js";
import { bitsOf } from "../../image/limbs.js";
import type { Draft } from "./draft.js";
import { type DriverBit, type DrivingItem, targetOf } from "./net-graph.js";

type TargetPart = NetTarget[number];

export class DetachedDrivers {
  /** For each item, where those of its bits go that no longer go to their net. */
  private readonly moved = new Map<DrivingItem, Map<number, TargetPart>>();
  private readonly hiddenNets = new Map<DrivingItem, NetSlice>();

  constructor(private readonly draft: Draft) {}

  /** Makes the driver drive a hidden bit instead, and returns that. */
  divert(driver: DriverBit): NetSlice {
    const { item, bit } = driver;
    const width = (): number => targetOf(item).reduce((sum, part) => sum + part.width, 0);
    const net = this.hiddenNets.get(item) ?? this.draft.addNet(item, width());
    this.hiddenNets.set(item, net);
    const hidden = { ...net, offset: bit, width: 1 };
    this.move(driver, hidden);
    return hidden;
  }

  /** Makes the driver drive nothing. */
  discard(driver: DriverBit): void {
    this.move(driver, { width: 1 });
  }

  apply(netlist: Netlist): Pick<Netlist, "assignments" | "gates" | "udps"> {
    const primitive = <Item extends DrivingItem>(item: Item): Item[] => {
      const output = this.moved.get(item)?.get(0);
      return !output ? [item] : output.signal === undefined ? [] : [{ ...item, output }];
    };
    return {
      assignments: netlist.assignments.flatMap((item) => this.assignment(item)),
      gates: netlist.gates.flatMap(primitive),
      udps: netlist.udps.flatMap(primitive),
    };
  }

  private move({ item, bit }: DriverBit, to: TargetPart): void {
    this.moved.set(item, (this.moved.get(item) ?? new Map()).set(bit, to));
  }

  private assignment(item: ContinuousAssignment): ContinuousAssignment[] {
    const moved = this.moved.get(item);
    if (!moved) return [item];
    const bits = item.target
      .toReversed()
      .flatMap((part): TargetPart[] =>
        part.signal === undefined ? Array(part.width).fill({ width: 1 }) : bitsOf(part),
      )
      .map((original, bit) => moved.get(bit) ?? original);
    if (bits.every(({ signal }) => signal === undefined)) return [];
    return [{ ...item, target: joinRuns(bits).reverse() }];
  }
}

/** Joins neighbouring bits, given least significant first, into slices. */
function joinRuns(bits: readonly TargetPart[]): TargetPart[] {
  const runs: TargetPart[] = [];
  for (const bit of bits) {
    const run = runs.at(-1);
    if (run && follows(bit, run)) runs[runs.length - 1] = { ...run, width: run.width + 1 };
    else runs.push(bit);
  }
  return runs;
}

function follows(bit: TargetPart, run: TargetPart): boolean {
  if (bit.signal === undefined || run.signal === undefined) return bit.signal === run.signal;
  return (
    bit.signal === run.signal && bit.word === run.word && bit.offset === run.offset + run.width
  );
}
