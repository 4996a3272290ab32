// What a running simulation knows of its design. Plain data, so that it can be cached on disk.
import type {
  DataType,
  DynamicCall,
  Scope,
  ScopeId,
  Signal,
  SignalId,
  SourceLocation,
  ValueType,
} from "../../verilog-parser/index.js";

export interface DesignInfo {
  /** One tick is 10 ** precision seconds. */
  readonly precision: number;
  /** Indexed as in the netlist. */
  readonly scopes: readonly ScopeInfo[];
  readonly signals: readonly SignalInfo[];
}

export interface ScopeInfo extends Omit<Scope, "parameters"> {
  readonly parameters: readonly ParameterInfo[];
}

/** A constant as its two planes, like `Logic`. A real has its IEEE 754 bits in `value`. */
export interface ConstantInfo extends ValueType {
  readonly value: bigint;
  readonly unknown: bigint;
  readonly isString: boolean;
}

export interface ParameterInfo extends ConstantInfo {
  readonly name: string;
  readonly local: boolean;
}

export interface SignalInfo extends Omit<Signal, "delays" | "charge"> {
  /**
   * The byte address of its first limb; the words of an array follow each other in row-major order.
   * Signals joined by ports may share one address. -1 for an automatic variable, which has none.
   * A named event holds a count of its triggers in its value half.
   */
  readonly address: number;
  /** Whether the design drives it continuously, so that a testbench can only force it. */
  readonly driven: boolean;
  /** For a variable of which only some bits have a continuous driver: those, with 32 to each limb. */
  readonly drivenBits?: readonly { readonly low: number; readonly high: number }[];
  /** The hidden net through which a testbench drives this one, beside the design's drivers. */
  readonly outsideDriver?: SignalId;
}

/**
 * One call of a system task or function in the source. Generated code evaluates the arguments into
 * a frame in memory, and passes its address. A function's result goes at offset 0.
 */
export interface CallSite {
  readonly name: string;
  readonly args: readonly SiteArgument[];
  /** Absent for a task. */
  readonly result?: ValueType;
  readonly dynamic?: DynamicCall;
  readonly scope: ScopeId;
  readonly location: SourceLocation;
}

/** The name of a call that dumps one word of an array. It takes the array, then the word's positions. */
export const DUMP_WORD = "$dumpvars of a word";

export type SiteArgument =
  | ValueArgument
  | { readonly kind: "signal"; readonly signal: SignalId }
  | { readonly kind: "scope"; readonly scope: ScopeId }
  | { readonly kind: "empty" };

export interface ValueArgument extends ValueType {
  readonly kind: "value";
  /** Where in the frame the value lies, unless it is a `constant`. */
  readonly offset: number;
  /** Present if its bits do not say enough, as for a string. */
  readonly dataType?: DataType;
  /** A constant is not put in the frame. */
  readonly constant?: ConstantInfo;
  /**
   * For an argument that the call may write: where in the frame to store a 32-bit 1 after putting
   * the new value at `offset`. Generated code then assigns it.
   */
  readonly writtenOffset?: number;
  /** If the argument is directly a call of a system function, such as $time, its name. */
  readonly systemFunction?: string;
  /** If the argument is a signal, or a constant select of one, where it starts. */
  readonly source?: { readonly signal: SignalId; readonly word: number; readonly offset: number };
}
