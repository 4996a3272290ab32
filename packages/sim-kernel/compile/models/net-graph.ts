// The design's nets bit by bit, with their drivers and switches. Only what is asked for is built.
import { append } from "../../../support/maps.js";
import type {
  ContinuousAssignment,
  Gate,
  Netlist,
  NetSlice,
  NetTarget,
  NetType,
  PassSwitch,
  SignalId,
  UdpInstance,
} from "../../../verilog-parser/index.js";
import { bitsOf } from "../../image/limbs.js";
import { dominantType } from "../netlist/build.js";

export type DrivingItem = ContinuousAssignment | Gate | UdpInstance;

/** One bit of what an item drives, counted from the least significant. */
export interface DriverBit {
  readonly item: DrivingItem;
  readonly bit: number;
}

/** One bit of a net, under all the names that ports give it. */
export interface NetNode {
  /** Outermost first. */
  readonly bits: readonly NetSlice[];
  readonly type: NetType;
  readonly drivers: readonly DriverBit[];
  readonly switches: readonly PassSwitch[];
}

/** Something that touches a slice. What it means for one bit depends on the bit's place in it. */
type Attachment =
  | { readonly kind: "driver"; readonly item: DrivingItem; readonly firstBit: number }
  | { readonly kind: "port"; readonly far: NetSlice }
  | { readonly kind: "switch"; readonly item: PassSwitch };

export function targetOf(item: DrivingItem): NetTarget {
  return "target" in item ? item.target : [item.output];
}

export class NetGraph {
  /** The attachments of the signals that have not yet been taken apart into bits. */
  private readonly bySignal = new Map<SignalId, [NetSlice, Attachment][]>();
  private readonly byBit = new Map<string, [place: number, Attachment][]>();
  private readonly nodes = new Map<string, NetNode>();

  constructor(private readonly netlist: Netlist) {
    const attach = (slice: NetSlice, attachment: Attachment): void =>
      append(this.bySignal, slice.signal, [slice, attachment]);
    for (const item of [...netlist.assignments, ...netlist.gates, ...netlist.udps]) {
      let firstBit = 0;
      for (const part of targetOf(item).toReversed()) {
        if (part.signal !== undefined) attach(part, { kind: "driver", item, firstBit });
        firstBit += part.width;
      }
    }
    for (const { inner, outer } of netlist.connections) {
      attach(inner, { kind: "port", far: outer });
      attach(outer, { kind: "port", far: inner });
    }
    for (const item of netlist.switches) {
      for (const terminal of item.terminals) attach(terminal, { kind: "switch", item });
    }
  }

  /** The node of a one-bit slice of a net. */
  nodeOf(first: NetSlice): NetNode {
    const known = this.nodes.get(keyOf(first));
    if (known) return known;
    const found = new Map([[keyOf(first), first]]);
    const drivers: DriverBit[] = [];
    const switches: PassSwitch[] = [];
    // A map's iterator also visits what is added meanwhile.
    for (const bit of found.values()) {
      for (const [place, attachment] of this.attachmentsOf(bit)) {
        if (attachment.kind === "switch") switches.push(attachment.item);
        else if (attachment.kind === "driver") {
          drivers.push({ item: attachment.item, bit: attachment.firstBit + place });
        } else {
          const far = { ...attachment.far, offset: attachment.far.offset + place, width: 1 };
          found.set(keyOf(far), far);
        }
      }
    }
    const { signals } = this.netlist;
    const bits = [...found.values()].sort(
      (a, b) => signals[a.signal].scope - signals[b.signal].scope,
    );
    const type = bits.map(({ signal }) => signals[signal].type as NetType).reduce(dominantType);
    const node = { bits, type, drivers, switches };
    for (const key of found.keys()) this.nodes.set(key, node);
    return node;
  }

  private attachmentsOf(bit: NetSlice): readonly [place: number, Attachment][] {
    for (const [slice, attachment] of this.bySignal.get(bit.signal) ?? []) {
      bitsOf(slice).forEach((each, place) => append(this.byBit, keyOf(each), [place, attachment]));
    }
    this.bySignal.delete(bit.signal);
    return this.byBit.get(keyOf(bit)) ?? [];
  }
}

function keyOf({ signal, word, offset }: NetSlice): string {
  return `${signal} ${word} ${offset}`;
}
