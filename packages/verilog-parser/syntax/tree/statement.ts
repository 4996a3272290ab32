// Procedural statements as written (IEEE 1800-2017 A.6).
import type { Assertion } from "./assertion.js";
import type { BlockDeclaration, VariableDeclaration } from "./declaration.js";
import type {
  Assignment,
  AssignmentExpression,
  Call,
  Cast,
  Expression,
  Name,
  Node,
  Reference,
  SystemCall,
  Unsupported,
} from "./expression.js";

export interface DelayControl extends Node {
  readonly kind: "delay";
  readonly value: Expression;
}

export interface EventTerm extends Node {
  readonly edge?: "posedge" | "negedge" | "edge";
  readonly value: Expression;
  readonly iff?: Expression;
}

export interface EventControl extends Node {
  readonly kind: "event";
  /** "*" for `@*`. */
  readonly terms: readonly EventTerm[] | "*";
}

/** `repeat (n) @(...)`, which occurs only inside an assignment. */
export interface RepeatControl extends Node {
  readonly kind: "repeat";
  readonly count: Expression;
  readonly event: EventControl;
}

/** A lone `;`. */
export interface NullStatement extends Node {
  readonly kind: "null";
}

export interface ProceduralAssignment extends Assignment {
  readonly kind: "blocking" | "nonblocking";
  readonly control?: DelayControl | EventControl | RepeatControl;
}

export interface ProceduralContinuousAssignment extends Assignment {
  readonly kind: "assign" | "force";
}

export interface ProceduralRelease extends Node {
  readonly kind: "deassign" | "release";
  readonly target: Expression;
}

/** `a += b;`, `a++;` or `void'(f(x));` */
export interface ExpressionStatement extends Node {
  readonly kind: "expression";
  readonly value: AssignmentExpression | Cast;
}

/** A label before any other statement puts it in a block of that name. */
export interface Block extends Node {
  readonly kind: "begin" | "fork";
  readonly name?: Name;
  /** For `join_any` and `join_none`. */
  readonly join?: "any" | "none";
  readonly declarations: readonly BlockDeclaration[];
  readonly statements: readonly Statement[];
}

export type Qualifier = "unique" | "unique0" | "priority";

/** Located at its `if`. */
export interface Branch<Body> extends Node {
  readonly condition: Expression;
  readonly body: Body;
}

/** A whole `if ... else if ... else` chain. */
export interface If extends Node {
  readonly kind: "if";
  readonly qualifier?: Qualifier;
  readonly branches: readonly Branch<Statement>[];
  readonly otherwise?: Statement;
}

export interface CaseItem<Body> extends Node {
  /** Empty for `default`, of which there is at most one. */
  readonly labels: readonly Expression[];
  readonly body: Body;
}

export interface Case extends Node {
  readonly kind: "case";
  readonly qualifier?: Qualifier;
  readonly type: "case" | "casez" | "casex" | "inside";
  readonly selector: Expression;
  readonly items: readonly CaseItem<Statement>[];
}

export interface Forever extends Node {
  readonly kind: "forever";
  readonly body: Statement;
}

export interface Repeat extends Node {
  readonly kind: "repeat";
  readonly count: Expression;
  readonly body: Statement;
}

export interface While extends Node {
  readonly kind: "while" | "do-while";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface For extends Node {
  readonly kind: "for";
  /** As in `for (int i = 0; ...)`. A loop with these has no `initial`. */
  readonly declarations: readonly VariableDeclaration[];
  readonly initial: readonly Assignment[];
  readonly condition?: Expression;
  /** Blocking assignments, expression statements and calls. */
  readonly steps: readonly Statement[];
  readonly body: Statement;
}

export interface Foreach extends Node {
  readonly kind: "foreach";
  readonly array: Reference;
  /** Undefined for a dimension that is skipped. */
  readonly variables: readonly (Name | undefined)[];
  readonly body: Statement;
}

export interface Jump extends Node {
  readonly kind: "break" | "continue" | "return";
  readonly value?: Expression;
}

export interface ForkControl extends Node {
  readonly kind: "wait-fork" | "disable-fork";
}

export interface Timed extends Node {
  readonly kind: "timed";
  readonly control: DelayControl | EventControl;
  readonly body: Statement;
}

export interface Wait extends Node {
  readonly kind: "wait";
  readonly condition: Expression;
  readonly body: Statement;
}

export interface Disable extends Node {
  readonly kind: "disable";
  readonly target: Reference;
}

/** `-> event;` or `->> #1 event;` */
export interface Trigger extends Node {
  readonly kind: "trigger";
  readonly nonblocking?: boolean;
  readonly control?: DelayControl | EventControl | RepeatControl;
  readonly target: Reference;
}

export interface TaskEnable extends Call {
  readonly kind: "enable";
}

export interface SystemTaskEnable extends SystemCall {
  readonly kind: "system";
}

export type Statement =
  | NullStatement
  | Assertion
  | ExpressionStatement
  | Foreach
  | Jump
  | ForkControl
  | Unsupported
  | ProceduralAssignment
  | ProceduralContinuousAssignment
  | ProceduralRelease
  | Block
  | If
  | Case
  | Forever
  | Repeat
  | While
  | For
  | Timed
  | Wait
  | Disable
  | Trigger
  | TaskEnable
  | SystemTaskEnable;
