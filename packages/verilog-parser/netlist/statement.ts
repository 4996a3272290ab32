// Procedural statements of the netlist.
import type { SourceLocation } from "../diagnostics/location.js";
import type { Wildcard } from "../values/operators.js";
import type { ScopeId, SignalId, SubroutineId } from "./design.js";
import type { Expression, SystemCall, Target } from "./expression.js";

/**
 * A delay in ticks of the design's precision. A computed one is `round(value * unit / step) * step`
 * ticks: X or Z counts as 0, and a negative value as a 64-bit unsigned one (IEEE 1364-2005 9.7.1).
 */
export type Delay =
  | { readonly kind: "fixed"; readonly ticks: bigint }
  | {
      readonly kind: "computed";
      readonly value: Expression;
      /** Ticks in the module's time unit. */
      readonly unit: bigint;
      /** Ticks in the module's precision. */
      readonly step: bigint;
    };

export interface EventTerm {
  readonly edge: "posedge" | "negedge" | "change";
  /** A named event appears as a read of its signal. */
  readonly value: Expression;
  readonly iff?: Expression;
}

export type EventControl =
  | { readonly kind: "events"; readonly terms: readonly EventTerm[] }
  /**
   * `@*`: whatever the controlled statement reads. `signals` are all that its text reads, among
   * them those that constant folding has since dropped from it, but not the counters of its loops.
   */
  | { readonly kind: "implicit"; readonly signals: readonly SignalId[] };

export type TimingControl = { readonly kind: "delay"; readonly delay: Delay } | EventControl;

interface Node {
  readonly location: SourceLocation;
}

/** begin-end, or fork-join. An empty one is the null statement. */
export interface Block extends Node {
  readonly kind: "block";
  readonly parallel: boolean;
  /** Present if the block is named. */
  readonly scope?: ScopeId;
  readonly body: readonly Statement[];
  /** Gives the loop of which this block holds the passes. Elaboration never makes these. */
  readonly unrolledFrom?: () => Loop;
  /** The jumps of this name within it lead to its end, unless a block further in has the same. */
  readonly label?: JumpLabel;
  /** For a fork that does not wait for all its branches. */
  readonly join?: "any" | "none";
  /** Each run of the block has its own copy of the variables that are `automaticIn` this scope. */
  readonly frame?: ScopeId;
  /** Made by tsim, so code coverage does not look into it. */
  readonly hidden?: boolean;
  readonly deferred?: Deferral;
}

/**
 * Makes a block a report that ignores glitches (IEEE 1800-2017 12.4.2.1, 16.4.1). It runs once the time
 * step has settled, unless the process or the driver that reached it is woken again first. It must not
 * wait, be left by a jump, or use an automatic variable.
 */
export interface Deferral {
  /** Hidden variables outside any frame, in which it finds what they held when it was reached. */
  readonly signals: readonly SignalId[];
  /** It waits until no other is left, since those may change signals. */
  readonly isFinal?: boolean;
}

/** The system task that warns of a `unique` or a `priority`. It takes the warning's name, its text and a value. */
export const VIOLATION = "$violation of a qualifier";

export type JumpLabel = "break" | "continue" | "return";

/** Goes to the end of the innermost block with that label. It never leaves a branch of a fork. */
export interface Jump extends Node {
  readonly kind: "jump";
  readonly label: JumpLabel;
}

/** A non-blocking one to a named event is `->>`, and its value means nothing. */
export interface Assignment extends Node {
  readonly kind: "assign";
  readonly blocking: boolean;
  readonly target: Target;
  readonly value: Expression;
  /**
   * For a non-blocking assignment to an element of a container. The target is the container, and the
   * value stands for a change, which is made to what the target holds when the update falls due.
   */
  readonly patches?: true;
  /** An intra-assignment control. */
  readonly control?: TimingControl;
  /** The count of `repeat (n) @(...)`. Never real. */
  readonly repeat?: Expression;
}

/** A whole if / else-if chain, so that a long one is not a deep tree. */
export interface If extends Node {
  readonly kind: "if";
  readonly arms: readonly IfArm[];
  readonly otherwise?: Statement;
}

export interface IfArm extends Node {
  readonly condition: Expression;
  readonly body: Statement;
}

/** The subject and all labels have one type. */
export interface Case extends Node {
  readonly kind: "case";
  readonly wildcard: Wildcard;
  readonly subject: Expression;
  readonly arms: readonly CaseArm[];
  readonly otherwise?: Statement;
}

export interface CaseArm extends Node {
  readonly labels: readonly Expression[];
  readonly body: Statement;
}

/** while, for (with `start` and `step`) and forever (with no condition). */
export interface Loop extends Node {
  readonly kind: "loop";
  readonly start?: Statement;
  readonly condition?: Expression;
  readonly step?: Statement;
  readonly body: Statement;
}

export interface Repeat extends Node {
  readonly kind: "repeat";
  /** Never real. */
  readonly count: Expression;
  readonly body: Statement;
}

export interface Timed extends Node {
  readonly kind: "timed";
  readonly control: TimingControl;
  readonly body: Statement;
}

export interface Wait extends Node {
  readonly kind: "wait";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface EventTrigger extends Node {
  readonly kind: "trigger";
  /** A named event, or one of an array of them. */
  readonly target: Target;
}

/** `wait fork` or `disable fork`. */
export interface ForkControl extends Node {
  readonly kind: "wait-fork" | "disable-fork";
}

export interface Disable extends Node {
  readonly kind: "disable";
  /** A named block, a task, or the enclosing function. A block that never runs may be gone. */
  readonly scope: ScopeId;
}

/** Also of a function, where it is void, has outputs, or its result is dropped. */
export interface TaskCall extends Node {
  readonly kind: "call";
  readonly subroutine: SubroutineId;
  /** The values of the input and inout ports, each of its port's type. */
  readonly inputs: readonly { readonly port: SignalId; readonly value: Expression }[];
  /**
   * Copies out of the output and inout ports. `value` is a read of the port, resized or converted
   * for the target: it sees the callee's variables, and the target the caller's.
   */
  readonly outputs: readonly { readonly target: Target; readonly value: Expression }[];
}

export interface SystemTaskCall extends Node, SystemCall {
  readonly kind: "system";
}

/** force and release, or procedural assign and deassign. All positions in the target are constant. */
export interface Override extends Node {
  readonly kind: "override";
  readonly level: "force" | "assign";
  readonly target: Target;
  /** Absent for release and deassign. */
  readonly value?: Expression;
}

/** Adds one to a code-coverage counter. Elaboration never makes these. */
export interface Count extends Node {
  readonly kind: "count";
  readonly counter: number;
}

export type Statement =
  | Block
  | Assignment
  | If
  | Case
  | Loop
  | Repeat
  | Timed
  | Wait
  | EventTrigger
  | Disable
  | Jump
  | ForkControl
  | TaskCall
  | SystemTaskCall
  | Override
  | Count;
