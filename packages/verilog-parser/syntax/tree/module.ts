// Modules and their items as written (IEEE 1800-2017 A.1, A.3 and A.4).
import type { DriveStrength, GateType } from "../../netlist/structure.js";
import type { Timescale } from "../../source/timescale.js";
import type { AssertionDeclaration, AssertionItem } from "./assertion.js";
import type { Dimension } from "./data-type.js";
import type {
  BlockDeclaration,
  FunctionDeclaration,
  GenvarDeclaration,
  Lifetime,
  NetDeclaration,
  NetKeyword,
  PackageImport,
  ParameterDeclaration,
  PortDeclaration,
  TaskDeclaration,
  TypeParameterDeclaration,
} from "./declaration.js";
import type {
  Argument,
  Assignment,
  Expression,
  Name,
  Node,
  Reference,
  SystemCall,
} from "./expression.js";
import type { SpecifyBlock } from "./specify.js";
import type { Branch, CaseItem, Statement } from "./statement.js";
import type { Primitive } from "./udp.js";

/** The compiler directives in force where a module or a primitive begins. */
export interface Directives {
  /** Whether the text is SystemVerilog, and not Verilog-2005. */
  readonly systemVerilog: boolean;
  /** Also what `timeunit` and `timeprecision` say. */
  readonly timescale?: Timescale;
  readonly defaultNettype: NetKeyword | "none";
  readonly unconnectedDrive?: "pull0" | "pull1";
  /** Inside `celldefine. */
  readonly cell: boolean;
}

/** Located at its name. */
export interface Definition extends Name {
  readonly directives: Directives;
  /** From a -v file or a -y directory, and so never a top-level module by default. */
  readonly library: boolean;
}

/** One place in a module's port list: `a`, `a[3:0]`, `{a, b}`, `.p(a)`, `.p()` or nothing. */
export interface Port extends Node {
  /** What a named connection calls it: the `p` of `.p(a)`, or a plain `a`. */
  readonly name?: string;
  readonly value?: Expression;
}

/** Also an interface or a package. A file's items outside any of these are a package named `$unit`. */
export interface Module extends Definition {
  readonly kind: "module";
  readonly keyword: "module" | "interface" | "package";
  readonly lifetime?: Lifetime;
  /** Those of the header. */
  readonly imports: readonly PackageImport[];
  /** Those of the `#(...)` header. If there are any, the parameters among the items are local. */
  readonly parameters: readonly (ParameterDeclaration | TypeParameterDeclaration)[];
  /** Filled in for both styles of header. */
  readonly ports: readonly Port[];
  /** The declarations of an ANSI-style header; empty for the other style. */
  readonly portDeclarations: readonly PortDeclaration[];
  /** `generate` and `endgenerate` leave no trace. */
  readonly items: readonly ModuleItem[];
  /** The values in the attributes that stand before those items. */
  readonly attributeValues: readonly Expression[];
}

export interface ContinuousAssign extends Node {
  readonly kind: "assign";
  readonly strength?: DriveStrength;
  readonly delays: readonly Expression[];
  readonly assignments: readonly Assignment[];
}

/** `alias a = b = c;` */
export interface Alias extends Node {
  readonly kind: "alias";
  readonly nets: readonly Expression[];
}

export interface Defparam extends Node {
  readonly kind: "defparam";
  readonly assignments: readonly (Assignment & { readonly target: Reference })[];
}

export interface Process extends Node {
  readonly kind: "initial" | "final" | "always" | "always_comb" | "always_latch" | "always_ff";
  readonly body: Statement;
}

export interface Instance extends Node {
  /** Only a gate or a primitive may go without. */
  readonly name?: string;
  readonly dimensions: readonly Dimension[];
  /** Empty for `()`. All have names, or none has. */
  readonly connections: readonly Argument[];
}

/** Of a module, an interface or a user-defined primitive: the syntax does not tell them apart. */
export interface Instantiation extends Node {
  readonly kind: "instantiation";
  readonly definition: string;
  readonly strength?: DriveStrength;
  /** A module's parameter values, or a primitive's delays. */
  readonly parameters: readonly Argument[];
  readonly instances: readonly Instance[];
}

export type GateKeyword =
  | GateType
  | "tran"
  | "rtran"
  | "tranif0"
  | "tranif1"
  | "rtranif0"
  | "rtranif1"
  | "pullup"
  | "pulldown";

/** Elaboration checks the terminals, and how many delays and which strengths the type allows. */
export interface GateInstantiation extends Node {
  readonly kind: "gate";
  readonly type: GateKeyword;
  /** The single strength of a pullup or pulldown is given for both values. */
  readonly strength?: DriveStrength;
  readonly delays: readonly Expression[];
  readonly instances: readonly Instance[];
}

/** The body of a generate construct. As an item of its own, it is a Verilog-2001 bare block. */
export interface GenerateBlock extends Node {
  readonly kind: "generate-block";
  readonly name?: Name;
  /** Written with `begin` and `end`. If not, it has one item, or none for a lone `;`. */
  readonly bracketed: boolean;
  readonly items: readonly ModuleItem[];
}

/** A whole `if ... else if ... else` chain. */
export interface GenerateIf extends Node {
  readonly kind: "generate-if";
  readonly branches: readonly Branch<GenerateBlock>[];
  readonly otherwise?: GenerateBlock;
}

export interface GenerateCase extends Node {
  readonly kind: "generate-case";
  readonly selector: Expression;
  readonly items: readonly CaseItem<GenerateBlock>[];
}

/** `i++` and `i += 2` appear as `i = i + 1` and `i = i + (2)`. */
export interface GenvarAssignment extends Name {
  readonly value: Expression;
}

export interface GenerateFor extends Node {
  readonly kind: "generate-for";
  /** As in `for (genvar i = 0; ...)`. */
  readonly declaresGenvar?: boolean;
  readonly initial: GenvarAssignment;
  readonly condition: Expression;
  readonly step: GenvarAssignment;
  readonly body: GenerateBlock;
}

/** One name of a modport: `input a`, `output .p(a[3:0])`, or `import f` with or without a prototype. */
export interface ModportItem extends Name {
  readonly direction: PortDeclaration["direction"] | "import" | "export";
  readonly value?: Expression;
}

export interface Modport extends Name {
  readonly items: readonly ModportItem[];
}

export interface ModportDeclaration extends Node {
  readonly kind: "modport";
  readonly modports: readonly Modport[];
}

/** `bind target instantiation`, or `bind target : instances instantiation`. */
export interface Bind extends Node {
  readonly kind: "bind";
  readonly target: Reference;
  readonly instances: readonly Reference[];
  readonly instantiation: Instantiation;
}

/** `$error(...)` and its kin as an item, which elaboration runs. */
export interface ElaborationTask extends SystemCall {
  readonly kind: "elaboration-task";
}

/** Generate constructs never hold ports, `specparam` or specify blocks. */
export type ModuleItem =
  | BlockDeclaration
  | AssertionItem
  | AssertionDeclaration
  | ModportDeclaration
  | Bind
  | ElaborationTask
  | Module
  | PortDeclaration
  | NetDeclaration
  | GenvarDeclaration
  | TaskDeclaration
  | FunctionDeclaration
  | ContinuousAssign
  | Alias
  | Defparam
  | Process
  | Instantiation
  | GateInstantiation
  | GenerateBlock
  | GenerateIf
  | GenerateCase
  | GenerateFor
  | SpecifyBlock;

/** What a source file is made of. */
export type Description = Module | Primitive;
