// AXI4 bursts: what one is, where its beats fall, and the rules for its address and control.
import type { Signal } from "../../public.js";
import type { BusTransaction } from "../bus.js";
import { alignDown, hex } from "../lanes.js";
import type { Rule, Rules } from "../rules.js";

/** In the order of their codes. */
export const BURST_TYPES = ["FIXED", "INCR", "WRAP"] as const;
export const AXI_RESPONSES = ["OKAY", "EXOKAY", "SLVERR", "DECERR"] as const;
export const AXI_CHANNELS = ["aw", "w", "b", "ar", "r"] as const;
export const WRAP_LENGTHS = [2, 4, 8, 16];
export const BOUNDARY = 4096;
export const MAX_FIXED_BEATS = 16;
const MAX_EXCLUSIVE_BYTES = 128;

export type AxiChannel = (typeof AXI_CHANNELS)[number];
export type AxiResponse = (typeof AXI_RESPONSES)[number];

/** What the address channel says of a burst. A signal that the bus lacks has AXI's default. */
export interface AxiRequest {
  /** Which way the data goes. */
  readonly kind: "read" | "write";
  /** Bursts with different ids may overtake each other. */
  readonly id: number;
  /** Where the first beat starts. */
  readonly address: number;
  /** The number of beats, which is one more than `len`. */
  readonly length: number;
  /** The bytes in a beat: 1, 2, 4 and so on, and not their logarithm. */
  readonly size: number;
  /** How the address moves from beat to beat. */
  readonly burst: (typeof BURST_TYPES)[number];
  /** Whether it is an exclusive access. */
  readonly lock: boolean;
  /** The value of `awcache` or `arcache`. */
  readonly cache: number;
  /** The value of `awprot` or `arprot`. */
  readonly prot: number;
  /** The value of `awqos` or `arqos`. */
  readonly qos: number;
  /** The value of `awregion` or `arregion`. */
  readonly region: number;
  /** The value of `awuser` or `aruser`: a `bigint` if it has over 53 bits. */
  readonly user: number | bigint;
}

/** A whole AXI4 burst that has had its response. */
export interface AxiBurst extends AxiRequest {
  /** Its beats, in the order in which they moved. */
  readonly beats: readonly BusTransaction[];
  /** For a read, the first error among its beats, or else the last beat's response. */
  readonly response: AxiResponse;
}

type Shape = Pick<AxiRequest, "address" | "length" | "size" | "burst">;

/** The address of a beat's first byte. It carries the bytes up to the next multiple of the size. */
export function beatAddress({ address, length, size, burst }: Shape, beat: number): number {
  if (beat === 0 || burst === "FIXED") return address;
  const next = alignDown(address, size) + beat * size;
  if (burst === "INCR") return next;
  return alignDown(address, length * size) + (next % (length * size));
}

/** How many bytes the beat at this address can carry. */
export function roomAt(address: number, size: number): number {
  return size - (address % size);
}

/** The addresses that a burst touches: from the first to before the second. */
export function extentOf({ address, length, size, burst }: Shape): [number, number] {
  if (burst === "FIXED") return [address, alignDown(address, size) + size];
  const start = burst === "WRAP" ? alignDown(address, length * size) : address;
  return [start, alignDown(start, size) + length * size];
}

export function shareBytes(one: Shape, other: Shape): boolean {
  const [[start, end], [from, to]] = [extentOf(one), extentOf(other)];
  return from < end && start < to;
}

interface RequestRule {
  readonly name: string;
  applies?(request: AxiRequest): boolean;
  holds(request: AxiRequest, lanes: number): boolean;
}

const REQUEST_RULES: readonly RequestRule[] = [
  { name: "a beat fits the bus", holds: ({ size }, lanes) => size <= lanes },
  {
    name: "a burst stays within 4 KB",
    applies: ({ burst }) => burst === "INCR",
    holds: (request) => extentOf(request)[1] <= alignDown(request.address, BOUNDARY) + BOUNDARY,
  },
  {
    name: "a fixed burst has at most 16 beats",
    applies: ({ burst }) => burst === "FIXED",
    holds: ({ length }) => length <= MAX_FIXED_BEATS,
  },
  {
    name: "a wrapping burst has 2, 4, 8 or 16 beats",
    applies: ({ burst }) => burst === "WRAP",
    holds: ({ length }) => WRAP_LENGTHS.includes(length),
  },
  {
    name: "a wrapping burst is aligned",
    applies: ({ burst }) => burst === "WRAP",
    holds: ({ address, size }) => address % size === 0,
  },
  {
    name: "only a modifiable burst allocates",
    holds: ({ cache }) => (cache & 0b0010) !== 0 || (cache & 0b1100) === 0,
  },
  {
    name: "an exclusive access is an aligned power of two",
    applies: ({ lock }) => lock,
    holds: ({ address, length, size }) =>
      (length === 1 || WRAP_LENGTHS.includes(length)) &&
      length * size <= MAX_EXCLUSIVE_BYTES &&
      address % (length * size) === 0,
  },
];

/** Adds the rules for a burst's address and control, and gives the function that judges them. */
export function addRequestRules(
  rules: Rules,
  lanes: number,
): (request: AxiRequest, signals: readonly (Signal | undefined)[]) => void {
  const added = REQUEST_RULES.map((rule): [RequestRule, Rule] => [rule, rules.add(rule.name)]);
  return (request, signals) => {
    for (const [{ applies, holds }, rule] of added) {
      if (applies?.(request) === false) continue;
      rule.judge(!holds(request, lanes) && `it is ${describeRequest(request)}`, signals);
    }
  };
}

export function describeRequest(request: AxiRequest): string {
  const { kind, id, address, length, size, burst, lock, cache } = request;
  const more = `${lock ? ", exclusive" : ""}${cache ? `, cache ${hex(cache)}` : ""}`;
  return `the ${burst} ${kind} of ${length} x ${size} bytes at ${hex(address)} (id ${id}${more})`;
}
