// Decides which net bits need strengths to get their value, and which do with four states.
import type {
  DriveStrength,
  Gate,
  GateType,
  Netlist,
  NetSlice,
  Signal,
  SignalId,
} from "../../../verilog-parser/index.js";
import { type Bit, bitsOf, X, Z } from "../../image/limbs.js";
import { PULL, STRONG, SUPPLY } from "../../image/strength.js";
import { wordCount } from "../netlist/build.js";
import { type DriverBit, type DrivingItem, type NetNode, targetOf } from "./net-graph.js";

export const STRONG_DRIVE: DriveStrength = { zero: STRONG, one: STRONG };

interface ControlledGate {
  /** The value of each control that turns it on. */
  readonly on: readonly (0 | 1)[];
  /** Present for a MOS switch, which passes on its data's strength. */
  readonly resistive?: boolean;
  readonly inverts?: boolean;
}

export const CONTROLLED_GATES: Readonly<Partial<Record<GateType, ControlledGate>>> = {
  bufif0: { on: [0] },
  bufif1: { on: [1] },
  notif0: { on: [0], inverts: true },
  notif1: { on: [1], inverts: true },
  nmos: { on: [1], resistive: false },
  pmos: { on: [0], resistive: false },
  cmos: { on: [1, 0], resistive: false },
  rnmos: { on: [1], resistive: true },
  rpmos: { on: [0], resistive: true },
  rcmos: { on: [1, 0], resistive: true },
};

export function isControlled(item: DrivingItem): item is Gate {
  return "type" in item && item.type in CONTROLLED_GATES;
}

function isMos(item: DrivingItem): boolean {
  return isControlled(item) && CONTROLLED_GATES[item.type]?.resistive !== undefined;
}

/** Whether it only ever drives a strong 0, 1 or X, or Z. */
export function isOrdinary(item: DrivingItem): boolean {
  const { zero, one } = item.strength ?? STRONG_DRIVE;
  return zero === STRONG && one === STRONG && !isControlled(item);
}

export function allBits(signal: Signal, id: SignalId): NetSlice[] {
  return Array.from({ length: wordCount(signal) }, (_, word) =>
    bitsOf({ signal: id, word, offset: 0, width: signal.width }),
  ).flat();
}

/** The bits that may need strengths. In most designs there are none. */
export function suspectBits({ assignments, gates, udps, switches, signals }: Netlist): NetSlice[] {
  const driven = [assignments, gates, udps].flatMap((items: readonly DrivingItem[]) =>
    items.filter((item) => !isOrdinary(item)).flatMap(targetOf),
  );
  return [
    ...driven.flatMap((part) => (part.signal === undefined ? [] : bitsOf(part))),
    ...switches.flatMap(({ terminals }) => terminals),
    ...signals.flatMap((signal, id) => (signal.type === "trireg" ? allBits(signal, id) : [])),
  ].filter(({ signal }) => !signals[signal].real);
}

export function isSupply({ type }: NetNode): boolean {
  return type === "supply0" || type === "supply1";
}

/** Whether its four-state value tells its strength: strong, unless it is Z. */
export function isAlwaysStrong(node: NetNode): boolean {
  return (
    ["wire", "uwire", "wand", "wor"].includes(node.type) &&
    node.switches.length === 0 &&
    node.drivers.every(({ item }) => isOrdinary(item))
  );
}

/** Whether resolving its drivers as four-state values could give the wrong value. */
export function needsStrengths(node: NetNode): boolean {
  const items = node.drivers.map(({ item }) => item);
  const levels = items.flatMap(({ strength = STRONG_DRIVE }) => [strength.zero, strength.one]);
  if (items.some(isMos)) return true;
  if (isSupply(node)) return levels.includes(SUPPLY);
  if (node.type === "trireg" || node.switches.length > 0 || levels.includes(0)) return true;
  const pulled = node.type === "tri0" || node.type === "tri1";
  if (items.length + Number(pulled) < 2) return false;
  // A three-state gate with an unknown control drives L or H, which another driver may settle.
  return (
    items.some(isControlled) ||
    levels.some((level) => level !== levels[0] || (pulled && level <= PULL))
  );
}

/** The value of a driver that never changes. */
export function constantValue({ item, bit }: DriverBit): Bit | undefined {
  if (!("value" in item) || item.value.kind !== "constant" || item.delays.length > 0)
    return undefined;
  return { "0": 0, "1": 1, z: Z, x: X }[item.value.value.bit(bit)];
}

/**
 * If the node is a wire with strong drivers and weaker constants of one value, as an I2C line is,
 * those constants and that value: it behaves as a tri0 or tri1, which needs no island.
 */
export function plainPulls(node: NetNode): { pulls: DriverBit[]; value: Bit } | undefined {
  if (node.type !== "wire" || node.switches.length > 0) return undefined;
  const pulls = node.drivers.filter(({ item }) => !isOrdinary(item));
  const value = constantValue(pulls[0]);
  if (value !== 0 && value !== 1) return undefined;
  const isPull = (driver: DriverBit): boolean => {
    const level = driver.item.strength?.[value === 1 ? "one" : "zero"] ?? STRONG;
    return constantValue(driver) === value && level > 0 && level < STRONG;
  };
  return pulls.every(isPull) ? { pulls, value } : undefined;
}
