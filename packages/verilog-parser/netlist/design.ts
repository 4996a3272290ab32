// The netlist: a whole elaborated design, flat, as plain data. Ids are indices into its arrays.
import type { SourceLocation } from "../diagnostics/location.js";
import type { HeapImage } from "../dynamic/heap.js";
import type { DataType, Range } from "../types/data-type.js";
import type { Logic } from "../values/logic.js";
import type { AssertionInfo } from "./assertion.js";
import type { BodyInstance } from "./bodies.js";
import type { Constant, ValueType } from "./expression.js";
import type { Statement } from "./statement.js";
import type {
  Connection,
  ContinuousAssignment,
  Delays,
  Gate,
  ModulePath,
  PassSwitch,
  TimingCheck,
  UdpInstance,
} from "./structure.js";

export type ScopeId = number;
export type SignalId = number;
export type SubroutineId = number;

export interface Netlist {
  /** One tick is 10 ** precision seconds: the finest precision of any module. */
  readonly precision: number;
  /** Whether any code reads the `triggered` of a named event. */
  readonly readsTriggered?: boolean;
  /** Parents come before their children. */
  readonly scopes: readonly Scope[];
  readonly signals: readonly Signal[];
  readonly subroutines: readonly Subroutine[];
  /** The instances of modules that share their body with others. */
  readonly instances: readonly BodyInstance[];
  /** In the order in which they start at time 0. */
  readonly processes: readonly Process[];
  readonly assignments: readonly ContinuousAssignment[];
  readonly connections: readonly Connection[];
  readonly gates: readonly Gate[];
  readonly switches: readonly PassSwitch[];
  readonly udps: readonly UdpInstance[];
  /** Empty unless specify blocks were asked for. */
  readonly paths: readonly ModulePath[];
  readonly timingChecks: readonly TimingCheck[];
  /** The strings and containers among its constants. Absent if it has no such type. */
  readonly heap?: HeapImage;
}

export interface Scope {
  /** An instance of an interface counts as a module. `$unit` is a package. */
  readonly kind: "module" | "package" | "generate" | "block" | "fork" | "task" | "function";
  /** One step of a path, such as `core` or `tile[2]`. An escaped name has no backslash or space. */
  readonly name: string;
  /** A block or a loop that has declarations and no name. `%m` leaves out the name that it is given. */
  readonly isUnnamed?: boolean;
  /** Absent for a top-level module and a package. */
  readonly parent?: ScopeId;
  /** The name of the module, interface or package that it is an instance of. */
  readonly module?: string;
  readonly isInterface?: boolean;
  readonly isSystemVerilog?: boolean;
  readonly interfacePorts?: readonly InterfacePort[];
  /** The enclosing module's time unit and precision, as powers of ten of a second. */
  readonly timeUnit: number;
  readonly timePrecision: number;
  readonly parameters: readonly Parameter[];
  readonly location: SourceLocation;
}

/** Another name for some instances of an interface. Those of a top-level module are its children. */
export interface InterfacePort {
  readonly name: string;
  /** Empty unless it is an array. */
  readonly dimensions: readonly Range[];
  /** From left to right, the last dimension running fastest. */
  readonly scopes: readonly ScopeId[];
  /** The inputs of its modport. */
  readonly inputs: readonly string[];
  readonly modport?: string;
}

export function isTopModule({ kind, parent }: Pick<Scope, "kind" | "parent">): boolean {
  return kind === "module" && parent === undefined;
}

export interface Parameter {
  readonly name: string;
  readonly value: Constant;
  readonly local: boolean;
}

export type NetType =
  "wire" | "wand" | "wor" | "tri0" | "tri1" | "trireg" | "supply0" | "supply1" | "uwire";

export type VariableType = "reg" | "integer" | "time" | "real" | "event";

/** Its width, sign, `range` and `dimensions` are those of `dataType`, flattened by `makeSignal`. */
export interface Signal extends ValueType {
  readonly name: string;
  readonly scope: ScopeId;
  readonly kind: "net" | "variable";
  /** As declared. Absent only from the hidden signals that the kernel adds. */
  readonly dataType?: DataType;
  /** tri, triand, trior and realtime go by their synonyms. An event is one bit wide. */
  readonly type: NetType | VariableType;
  /** Absent for a scalar, a real and an event. */
  readonly range?: Range;
  /** Empty unless it is an array of words. An array port of a task or a function is one word. */
  readonly dimensions: readonly Range[];
  /** What each word of a variable starts as. Absent where that is all X, or a real's 0.0. */
  readonly initial?: Logic;
  /** For a port of a module. A ref port counts as an inout. */
  readonly direction?: "input" | "output" | "inout";
  /** Present if the kernel has made a net of this variable, because all its bits have a driver. */
  readonly variableType?: VariableType;
  /** It lasts only as long as its block or its call. */
  readonly isAutomatic?: boolean;
  /**
   * The task, function or block of which each run has its own copy of this variable, in a frame. An
   * automatic variable of a process needs none, unless a fork leaves threads behind that may use it.
   */
  readonly automaticIn?: ScopeId;
  /** A net's own delays; the third of a trireg is its charge decay time. */
  readonly delays?: Delays;
  /** A trireg's charge strength level. */
  readonly charge?: number;
  /** Made by tsim and not by the user: left out of waves and look-ups. */
  readonly hidden?: boolean;
  /** A hidden one that is kept only for reports, so that nothing in the design depends on it. */
  readonly isRecord?: boolean;
  /** Present on the hidden signal that counts an assertion's verdicts. */
  readonly assertion?: AssertionInfo;
  readonly location: SourceLocation;
}

/** A signal of the front end's making. */
export interface TypedSignal extends Signal {
  readonly dataType: DataType;
}

export interface Subroutine {
  readonly kind: "task" | "function";
  readonly scope: ScopeId;
  readonly automatic: boolean;
  /** In declaration order. */
  readonly ports: readonly SignalId[];
  /** A function's result variable, unless it is void. */
  readonly result?: SignalId;
  readonly instance?: BodyInstance;
  /**
   * In a copy that is made for some calls: the `ref` ports, in place of which its body names what those
   * calls pass. It has the scope, and so the variables, of the original.
   */
  readonly references?: readonly SignalId[];
  /** Whether such a copy names automatic variables of its one caller. */
  readonly isNested?: boolean;
  /** Whether code outside it names one of its variables. */
  readonly isAccessed?: boolean;
  readonly body: Statement;
  readonly location: SourceLocation;
}

export interface Process {
  /**
   * An initializer is the assignment in `reg a = 1;`. In SystemVerilog that is a setup, which runs
   * before all else and wakes nothing. A combinational process is an `always_comb` or an
   * `always_latch`: its body never waits, and runs at time 0 and whenever what it reads changes.
   *
   * The last two serve assertions. An observer is an `always` that waits once, for bits of signals,
   * and runs in the observed region: when all the non-blocking updates are done. A sampler never
   * waits, and runs whenever time is about to move.
   */
  readonly kind:
    | "initial"
    | "always"
    | "initializer"
    | "setup"
    | "combinational"
    | "final"
    | "observer"
    | "sampler";
  readonly keyword?: "always_comb" | "always_latch" | "always_ff";
  readonly scope: ScopeId;
  readonly instance?: BodyInstance;
  readonly body: Statement;
  readonly location: SourceLocation;
}
