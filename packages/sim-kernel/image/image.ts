// A compiled design as plain data: all that is needed to start a simulation, and all that is cached.
import type {
  BinaryOperator,
  HeapImage,
  SourceLocation,
  UnaryOperator,
  ValueType,
  Wildcard,
} from "../../verilog-parser/index.js";
import type { CoveragePoints } from "./coverage-points.js";
import type { PlantedFaults } from "./faults.js";
import type { CallSite, DesignInfo } from "./info.js";
import type { IslandModel } from "./islands.js";
import type { PathModel, TimingCheckModel } from "./specify.js";
import type { ToggleTable } from "./toggle-layout.js";

export interface DesignImage {
  readonly info: DesignInfo;
  readonly code: Uint8Array;
  /** Triples of feature, start and end in `code`. */
  readonly optionalRanges: Int32Array;
  readonly map: MemoryMap;
  /** Rows of address, width, word count and `Fill`. */
  readonly fills: Int32Array;
  /** Pairs of address and 32-bit value, stored after the fills. */
  readonly cells: Int32Array;
  readonly tables: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  /** Pairs of code and argument: what is due at time 0. */
  readonly boot: Int32Array;
  /** The code of each `final` procedure. */
  readonly finals: readonly number[];
  /** The code that frees an activation which was disabled while it was queued. */
  readonly reapCode: number;
  /** The code that lets an activation go on after a delay. */
  readonly resumeCode: number;
  /** The code that copies the values which assertions sample. It must run before time moves. */
  readonly sampleCode?: number;
  readonly wakes: WakeTable;
  readonly callSites: readonly CallSite[];
  readonly taskCalls: readonly { readonly name: string; readonly location: SourceLocation }[];
  readonly operations: readonly Operation[];
  readonly overrides: readonly OverrideSite[];
  readonly models: readonly Model[];
  /** The loops and calls that `poll` and `stackOverflow` name. */
  readonly locations: readonly SourceLocation[];
  /** The constant strings and containers. Absent if the design has no such type. */
  readonly heap?: HeapImage;
  /** The counters start at `address`. */
  readonly mutation?: PlantedFaults & { readonly address: number };
  readonly coverage?: {
    readonly points: CoveragePoints;
    /** The counters start at `address`, the toggles' table and records follow, and then `end`. */
    readonly address: number;
    readonly counters: number;
    readonly toggles: ToggleTable;
    readonly end: number;
  };
}

/** A part of the design that is modelled in TypeScript, and not compiled to Wasm. */
export type Model = IslandModel | PathModel | TimingCheckModel;

export interface MemoryMap {
  /** Signals lie below this address, large arrays from `arrays` on. */
  readonly signalsEnd: number;
  readonly arrays: number;
  /** A byte for each limb, set while it is forced or procedurally assigned. */
  readonly overridden: number;
  /** A byte for each chunk, set when it is stored to. */
  readonly touched: number;
  /** Static data ends here; the stack and then the heap follow. */
  readonly end: number;
  readonly stackSize: number;
}

/** `first` repeats the first word, which is among the tables. */
export const Fill = { x: 0, z: 1, first: 2 } as const;

/** What a write from outside the generated code must do besides storing. */
export interface WakeTable {
  /** Rows of `Home`, by ascending address. */
  readonly homes: Int32Array;
  /** Rows of `Wake`. */
  readonly rows: Int32Array;
}

/**
 * The storage of one signal. Its rows of `Wake` run from `firstRow` to the next home's. `shadow` is
 * the distance in bytes to the copy that takes its non-blocking assignments, or 0 if it has none.
 */
export const Home = { address: 0, firstRow: 1, shadow: 2, clocking: 3, size: 4 } as const;

/**
 * A flag is `bits` of the words at `target` and `summary`. A mirror, in which the store must be
 * repeated, lies `target` bytes further on. For the other kinds, `bits` is an edge.
 */
export const Wake = {
  kind: 0,
  firstLimb: 1,
  firstMask: 2,
  lastLimb: 3,
  lastMask: 4,
  target: 5,
  bits: 6,
  summary: 7,
  size: 8,
} as const;

export const WakeKind = { flag: 0, exactFlag: 1, domain: 2, threads: 3, mirror: 4 } as const;
export const EdgeCode = { change: 0, posedge: 1, negedge: 2 } as const;

/** What `operate` computes. */
export type Operation = { readonly result: ValueType; readonly operands: readonly ValueType[] } & (
  | { readonly kind: "unary"; readonly operator: UnaryOperator }
  | { readonly kind: "binary"; readonly operator: BinaryOperator }
  | { readonly kind: "conditional" | "convert" }
  | { readonly kind: "resize"; readonly extend: "zero" | "sign" }
  /** The second operand is the offset, as a 64-bit integer and not as limbs. */
  | { readonly kind: "select" }
  /** Puts `count` copies of the operand into the result, from `offset` on, `stride` bits apart. */
  | {
      readonly kind: "insert";
      readonly offset: number;
      readonly stride: number;
      readonly count: number;
    }
  | { readonly kind: "match"; readonly wildcard: Wildcard }
);

/** A force, release, assign or deassign statement. */
export interface OverrideSite {
  readonly level: "force" | "assign";
  /** The width of its value; 0 for a release or deassign. */
  readonly width: number;
  /** A cell that is 1 while the statement holds any bit. */
  readonly active: number;
  readonly parts: readonly OverridePart[];
}

export interface OverridePart {
  /** The word, and the bits of it. */
  readonly address: number;
  readonly offset: number;
  readonly width: number;
  /** Where they start in the value. */
  readonly from: number;
  readonly net: boolean;
}
