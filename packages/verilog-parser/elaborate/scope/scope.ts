// A scope of the design while it is elaborated: its names, its children, and its errors.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type { DiagnosticDetails, DiagnosticNote, Problem } from "../../diagnostics/diagnostic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Scope as NetlistScope, ScopeId } from "../../netlist/design.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Design } from "./design.js";
import { Failure } from "./failure.js";
import type { Imports } from "./imports.js";
import { LIMITS } from "./limits.js";
import type {
  Definition,
  EnumDeclaration,
  ModuleInstance,
  NameSymbol,
  Routine,
} from "./symbols.js";

/** A longer instance path loses its middle in a diagnostic. */
const MAX_PATH_STEPS = 16;
const CHECKS_PER_MEASUREMENT = 256;
/** The part of the heap's limit in which nothing can be kept for long. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

export class Scope {
  /** Until `register`, that of the parent. */
  id: ScopeId;
  readonly depth: number;
  /** The instance of a module that it is, or lies in. */
  readonly module: Scope;
  /** For a module: whether code outside it names one of its tasks, functions or named blocks. */
  isEntered = false;
  /** The next scope out in the text. An instance has one only if its module is nested in another. */
  enclosing: Scope | undefined;
  symbols = new Map<string, NameSymbol>();
  imports: Imports | undefined;
  /** Of a package: each declares a task or a function that nothing has named yet. */
  deferred: Map<string, () => void> | undefined;
  /** Of a package: the others that it names. */
  uses: Set<Scope> | undefined;
  /** The modules and interfaces that are declared in it. */
  definitions: Map<string, Syntax.Module> | undefined;
  /** What each of its modports lists. */
  modports: Map<string, Map<string, Syntax.ModportItem>> | undefined;
  /** Of an instance: where it comes from, and its place from the left in an array. */
  origin: { readonly instance: ModuleInstance; readonly position: number } | undefined;
  /** Its `default clocking` and `default disable iff`, by their kinds. */
  defaults: Map<string, Syntax.ModuleItem> | undefined;
  /** Of a module, while its items are elaborated: what its assertions need. See bind/monitors.ts. */
  monitors: { finish(): void } | undefined;
  /** Those that its declarations hold. */
  enums: Map<Syntax.EnumType, EnumDeclaration> | undefined;
  /** The task or function that it is, or lies in. */
  routine: Routine | undefined;
  /** The innermost task, function or block of which each run has its own automatic variables. */
  frame: Scope | undefined;
  /** For a block or a loop that has no name of its own. */
  isUnnamed = false;
  /** For an unnamed fork that declares nothing: the names of the blocks in it are seen around it. */
  isTransparent = false;
  /** Whether it is, or lies in, a `fork` with `join_none`, which may wait even in a function. */
  isDetached: boolean;
  /** The scopes of the blocks and loops that lie directly in it. */
  blocks: Map<Syntax.Statement, Scope> | undefined;
  /** Of a module or a generate block. */
  items: readonly Syntax.ModuleItem[] = [];
  readonly generateBlocks: Scope[] = [];
  readonly instances: ModuleInstance[] = [];
  /** Each makes the scopes of a generate construct or an array, once parameters are settled. */
  readonly expansions: (() => void)[] = [];

  constructor(
    readonly design: Design,
    readonly kind: NetlistScope["kind"],
    readonly declared: Syntax.Name,
    readonly parent: Scope | undefined,
    /** The module whose text it is. */
    readonly definition: Syntax.Module,
  ) {
    this.id = parent?.id ?? 0;
    this.depth = parent ? parent.depth + 1 : 0;
    this.routine = parent?.routine;
    this.enclosing = kind === "module" ? undefined : parent;
    this.frame = parent?.frame;
    this.isDetached = parent?.isDetached ?? false;
    this.module = kind === "module" || !parent ? this : parent.module;
  }

  /** Makes it a part of the design. A scope that only serves to evaluate something is not. */
  register(): this {
    const { scopes, diagnostics } = this.design;
    const { location } = this.declared;
    if (this.depth > LIMITS.hierarchyDepth) {
      diagnostics.fatal(errors.hierarchyTooDeep(LIMITS.hierarchyDepth), location, this.details());
    }
    if (scopes.length >= LIMITS.scopes) {
      diagnostics.fatal(errors.tooManyScopes(LIMITS.scopes), location, this.details());
    }
    this.checkMemory();
    this.id = scopes.push(this) - 1;
    this.design.precision = Math.min(this.design.precision, this.timescale.precision);
    if (this.definition.directives.timescale) this.design.hasTimescale = true;
    return this;
  }

  /** Node ends with a crash when its heap is full, so a design that fills it is refused before. */
  checkMemory(): void {
    const { design } = this;
    if (++design.memoryChecks % CHECKS_PER_MEASUREMENT !== 0) return;
    const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
    const room = heap.heap_size_limit - YOUNG_GENERATION_BYTES;
    if (heap.used_heap_size < LIMITS.heapShare * room) return;
    const problem = errors.outOfMemory(Math.round(room / 2 ** 20));
    design.diagnostics.fatal(problem, this.declared.location, this.details());
  }

  /** A scope within the same module, not yet registered. */
  nested(kind: NetlistScope["kind"], declared: Syntax.Name): Scope {
    return new Scope(this.design, kind, declared, this, this.definition);
  }

  /** The same scope, for a later stretch of its text, which may be under other directives. */
  continuedIn(definition: Syntax.Module): Scope {
    const { id, symbols, imports, deferred } = this;
    const part = new Scope(this.design, this.kind, this.declared, this.parent, definition);
    return Object.assign(part, { id, symbols, imports, deferred });
  }

  /** Whether it is an instance of an interface, or lies in one. */
  get isInterface(): boolean {
    return this.definition.keyword === "interface";
  }

  get timescale(): Syntax.Timescale {
    return this.definition.directives.timescale ?? this.design.options.defaultTimescale;
  }

  get isSystemVerilog(): boolean {
    return this.definition.directives.systemVerilog;
  }

  /** What it declares itself under a name. */
  own(name: string): NameSymbol | undefined {
    const declare = this.deferred?.get(name);
    if (declare) {
      this.deferred!.delete(name);
      declare();
    }
    return this.symbols.get(name);
  }

  names(): string[] {
    return [...this.symbols.keys(), ...(this.deferred?.keys() ?? [])];
  }

  /** The scope in which the search for a simple name goes on. The last is `$unit`. */
  get outer(): Scope | undefined {
    const { unit } = this.design;
    return (
      this.enclosing ?? (this.isSystemVerilog && this.symbols !== unit?.symbols ? unit : undefined)
    );
  }

  /**
   * What a simple name means here (IEEE 1364-2005 12.7, IEEE 1800-2017 26.3). In SystemVerilog, what
   * is declared or imported after the use `at` counts only if the name has no other meaning. A search
   * for a scope, as for the start of a path, passes over other symbols and finds later ones too.
   */
  lookUp(name: string, at?: SourceLocation, kind?: "scope"): NameSymbol | undefined {
    const found = this.lookUpAbove(name, at, kind);
    return found ?? (at?.place && this.lookUpAbove(name, undefined, kind));
  }

  /** As `lookUp`, but what comes after `at` never counts. */
  lookUpAbove(name: string, at?: SourceLocation, kind?: "scope"): NameSymbol | undefined {
    for (let scope: Scope | undefined = this as Scope; scope; scope = scope.outer) {
      let own = scope.own(name);
      if (kind && own?.kind !== kind) own = undefined;
      if (own && !(at?.place && !kind && this.isTooEarlyFor(own, at))) return own;
      const found = scope.imports?.find(name, at, this);
      const imported = found?.from.own(name);
      if (!imported || (kind && imported.kind !== kind)) continue;
      const later = own ?? scope.imports!.named.get(name)?.item;
      const isOther = own || scope.imports!.named.get(name)?.from !== found!.from;
      if (later && isOther && this.isBefore(at, later.location))
        this.fail(unitErrors.importedAndDeclared(name, found!.item.package.name), at!, later);
      return imported;
    }
    return undefined;
  }

  private isTooEarlyFor(symbol: NameSymbol, at: SourceLocation): boolean {
    // Tasks and functions may be called anywhere.
    if (symbol.kind === "scope" && /^(task|function)$/.test(symbol.scope?.kind ?? "")) return false;
    // A header may list a port above its declaration.
    const port = symbol.kind === "signal" && symbol.scope.kind === "module" && symbol.port;
    const isListed = port && this.definition.portDeclarations.length === 0;
    if (isListed && this.isBefore(at, port.location)) return false;
    // As in `localparam W = W;`
    const isOwnValue =
      (symbol.kind === "parameter" || symbol.kind === "type") &&
      symbol.scope === this &&
      symbol.memo.started &&
      symbol.memo.value === undefined;
    return isOwnValue || this.isBefore(at, symbol.location);
  }

  /** Whether a use here precedes something in the text. What `bind` adds counts as written last. */
  isBefore(use: SourceLocation | undefined, other: SourceLocation): boolean {
    const [at, start, end] = [use?.place, this.definition.location.place, other.place];
    if (!at || !end || at.text !== end.text) return false;
    return at.offset < end.offset && at.offset >= (start?.offset ?? 0);
  }

  /** The module, interface or primitive that a name means here. */
  definitionOf(name: string): Definition | undefined {
    const nested = this.definitions?.get(name);
    if (nested) return { definition: nested, enclosing: this };
    if (this.enclosing) return this.enclosing.definitionOf(name);
    const definition = this.design.definitions.get(name);
    return definition && { definition };
  }

  /** Adds a name, unless it is taken. */
  declare<T extends NameSymbol>(symbol: T): T {
    const earlier = this.own(symbol.name) ?? this.imports?.named.get(symbol.name)?.item;
    if (earlier) this.report(errors.duplicateName(symbol.name), symbol.location, earlier);
    else this.symbols.set(symbol.name, symbol);
    return symbol;
  }

  /** Binds something that is evaluated later on, when there may be no frame for its temporaries. */
  outsideFrames<T>(work: () => T): T {
    const { frame } = this;
    this.frame = undefined;
    try {
      return work();
    } finally {
      this.frame = frame;
    }
  }

  /** Records an error or a warning, with a note on where `subject` is declared, or another note. */
  report(
    problem: Problem,
    location: SourceLocation,
    subject?: Syntax.Name,
    note?: DiagnosticNote,
  ): void {
    const details = this.details(subject);
    this.design.diagnostics.report(
      problem,
      location,
      note ? { ...details, notes: [note] } : details,
    );
  }

  /** Gives up on the construct at hand. */
  fail(problem: Problem, location: SourceLocation, subject?: Syntax.Name): never {
    throw new Failure(problem, location, this.details(subject));
  }

  /** Gives up on a construct that tsim reads but does not run. */
  refuse(
    { what, instead }: Pick<Syntax.Unsupported, "what" | "instead">,
    location: SourceLocation,
  ): never {
    return this.fail(errors.unsupported(what, instead), location);
  }

  /** Does some work; if it fails, reports why and gives undefined. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.reportFailure(error);
      return undefined;
    }
  }

  /** What is not supported in a SystemVerilog task or function only matters if that is called. */
  reportFailure(failure: Failure): void {
    const { problem, location, details } = failure;
    if (this.routine && this.isSystemVerilog && problem.code.startsWith("unsupported"))
      this.routine.refusals.push(failure);
    else this.design.diagnostics.report(problem, location, details);
  }

  private details(subject?: Syntax.Name): DiagnosticDetails {
    const steps = this.path();
    if (steps.length > MAX_PATH_STEPS) {
      steps.splice(MAX_PATH_STEPS / 2, steps.length - MAX_PATH_STEPS, "(...)");
    }
    const instance = steps.join(".");
    if (!subject) return { instance };
    const message = `'${subject.name}' is declared here`;
    return { instance, notes: [{ message, location: subject.location }] };
  }

  path(): string[] {
    const steps = this.parent?.path() ?? [];
    if (!this.isUnnamed) steps.push(this.declared.name);
    return steps;
  }
}
