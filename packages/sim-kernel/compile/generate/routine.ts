// One function being generated from Verilog, and what its statements need to know of it.
import { remember } from "../../../support/maps.js";
import {
  type BodyInstance,
  CompileError,
  type Expression,
  type JumpLabel,
  type ScopeId,
  type SourceLocation,
  type Subroutine,
  type SubroutineId,
  subroutineIn,
} from "../../../verilog-parser/index.js";
import { Cell, CHUNK_SHIFT, Feature, type HostFunctions, NO_PLACE } from "../../image/abi.js";
import type { EffectAnalysis } from "../lower/effects.js";
import type { SignalView } from "../lower/storage.js";
import type { Span } from "../netlist/spans.js";
import type { Flag } from "../order/flags.js";
import type { Callee, FunctionBuilder, Label, Signature } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { type Address, at, I32, type Node, type WasmType } from "../wasm/node.js";
import type { Family, Operand } from "./families.js";
import type { Value } from "./limbs.js";
import { Marks } from "./marks.js";
import type { Program } from "./program.js";

/** For whom code is generated: the members of a family, and the instance whose body the code is in. */
export interface Context {
  readonly family: Family;
  readonly instance?: BodyInstance;
}

/**
 * Declares a function that holds Verilog. A shared one takes its row as one more argument, unless
 * `rowOf` finds it elsewhere, as an entry of the table must.
 */
export function defineRoutine(
  { family, instance }: Context,
  name: string,
  { params, results }: Signature,
  body: (routine: Routine) => void,
  rowOf?: (args: readonly Node[]) => Node,
): Callee {
  const signature = {
    params: family.isShared && !rowOf ? [...params, I32 as WasmType] : params,
    results,
  };
  return family.program.helper(name, signature, (fn) => {
    const row = family.isShared ? (rowOf?.(fn.args) ?? fn.args[params.length]) : i32.ZERO;
    const routine = new Routine(family, fn, row);
    routine.within(instance, () => routine.write(body));
  });
}

export type Jumps = Readonly<Partial<Record<JumpLabel, () => void>>>;

export class Routine implements Context {
  readonly program: Program;
  readonly family: Family;
  /** Which member of the family it runs for. */
  readonly row: Node;
  /** The instance whose body is being generated, and what the ids in that code mean. */
  instance: BodyInstance | undefined;
  storage: SignalView;
  readonly fn: FunctionBuilder;
  readonly marks: Marks;
  /** Expressions whose value is at hand, and must not be computed again. */
  readonly bindings = new Map<Expression, Value>();
  /** Where a disable of each enclosing block leads. */
  readonly exits = new Map<ScopeId, Label>();
  /** For each label, writes a jump to the end of the innermost block that has it. */
  jumps: Jumps = {};
  /** Where to go to stop running this process or subroutine. */
  exit: Label = 0;
  /** The address of the automatic variables in scope. */
  variables: Node | undefined;
  /** The scopes of that frame and of those around it, innermost first, in the design's own ids. */
  frames: readonly ScopeId[] = [];
  /** The activation that this function runs for, if it is a thread's. */
  self: Node | undefined;
  /** The subroutine, to name it if the stack overflows. */
  location: SourceLocation | undefined;
  /** Whether the operators being generated lie on one side of a test for unknown bits. */
  withinShortPath = false;
  /** What the function returns, if anything. */
  results: readonly Node[] | undefined;
  /** The last statement or driver that was begun, to name it if the code grows too large. */
  source: SourceLocation | undefined;
  private readonly rowAtEntry: Node;
  private frame: Node | undefined;
  private scratchUsed = 0;
  private scratchSize = 0;
  /** By their base, the offsets of the stores that `touchingOnce` has seen. */
  private touched: Map<Node | undefined, Set<number>> | undefined;
  private readonly columns = new Map<number, Node>();

  constructor(family: Family, fn: FunctionBuilder, row: Node) {
    this.program = family.program;
    this.family = family;
    this.fn = fn;
    this.rowAtEntry = row;
    this.row = fn.pin(row);
    this.storage = this.program.design.storage;
    this.marks = new Marks(fn, this);
  }

  /** Generates code that belongs to an instance, or with none, code in the design's own ids. */
  within<T>(instance: BodyInstance | undefined, body: () => T): T {
    const [outer, view] = [this.instance, this.storage];
    [this.instance, this.storage] = [instance, this.program.design.storage.through(instance)];
    const result = body();
    [this.instance, this.storage] = [outer, view];
    return result;
  }

  /** What a call in the present code does. Its spans are not the design's. */
  get effects(): EffectAnalysis {
    return this.program.design.code.of(this.instance);
  }

  subroutineOf(id: SubroutineId): Subroutine {
    return this.program.design.netlist.subroutines[subroutineIn(this.instance, id)];
  }

  /** An address that may differ among the members of the family. */
  at({ least, column }: Operand): Address {
    if (column === undefined) return at(least);
    const isHot = this.family.hotColumns.includes(column);
    return at(
      least,
      remember(this.columns, column, () =>
        isHot ? this.fn.variable(I32) : i32.load(at(column, this.row)),
      ),
    );
  }

  /** The address of the limb in which the span starts. */
  addressOf(span: Span): Address {
    return this.at(this.family.addressOf(span));
  }

  cellOf(item: object): Address {
    return this.at(this.family.cellOf(item));
  }

  /** An i32 that is, for each member, its one of the values. */
  oneOf(values: readonly number[]): Node {
    return i32.pointer(this.at(this.family.operand(values)));
  }

  bitsOf(flags: readonly Flag[]): Node {
    const bits = new Array<number>(this.family.size).fill(0);
    for (const flag of flags)
      this.family.counterparts(flag).forEach(({ bit }, member) => (bits[member] |= bit));
    return this.oneOf(bits);
  }

  /** An i32 that depends on the instance. */
  byInstance(value: (instance: BodyInstance | undefined) => number): Node {
    return this.oneOf(this.family.counterparts(this.instance).map(value));
  }

  /** Calls what `defineRoutine` made for this family, or for code that is not shared. */
  call(callee: Callee, args: readonly Node[] = []): Node[] {
    return this.fn.call(callee, callee.params.length > args.length ? [...args, this.row] : args);
  }

  /** Writes the whole function. */
  write(body: (routine: Routine) => void): void {
    this.stoppable(() => body(this));
    this.marks.flush();
    if (this.frame) this.reserveScratch(this.frame);
    this.loadHotColumns();
    if (this.results) this.fn.return(this.results);
    if (this.fn.isTooLarge) {
      const message =
        "this process, function or assignment is too large to compile as one; split it into several";
      throw new CompileError([
        { code: "code-too-large", severity: "error", message, location: this.source },
      ]);
    }
  }

  /** Runs `body` as a process of its own, which `exit` leaves. */
  stoppable(body: () => void): void {
    const outer = this.exit;
    this.fn.block((end) => {
      this.exit = end;
      body();
    });
    this.exit = outer;
  }

  /** Frees the temporaries and scratch space of `body` afterwards. */
  scoped(body: () => void): void {
    const before = this.scratchUsed;
    this.fn.scoped(body);
    this.scratchUsed = before;
  }

  /** Space on the stack, until the enclosing `scoped` ends. */
  scratch(bytes: number): Address {
    this.frame ??= this.fn.variable(I32);
    const address = at(this.scratchUsed, this.frame);
    this.scratchUsed += Math.ceil(bytes / 8) * 8;
    this.scratchSize = Math.max(this.scratchSize, this.scratchUsed);
    return address;
  }

  callHost(name: keyof HostFunctions, ...args: (Node | number)[]): void {
    this.fn.call(
      this.program.module.imports[name],
      args.map((arg) => (typeof arg === "number" ? i32.constant(arg) : arg)),
    );
  }

  /** Counts one pass of a loop, so that the host can look in on one that goes on and on. */
  spendBudget(location?: SourceLocation): void {
    const budget = at(Cell.budget);
    this.fn.store(budget, i32.sub(i32.load(budget), i32.ONE));
    this.fn.if(i32.not(i32.load(budget)), () =>
      this.callHost("poll", this.numberOfLocation(location)),
    );
  }

  /** Notes a store to a signal, for those who track changes. */
  touch(address: Address, isFixed: boolean): void {
    if (this.touched && isFixed) {
      // With a base, it is not known where the chunks start.
      const shift = address.base ? 0 : CHUNK_SHIFT;
      return void remember(this.touched, address.base, () => new Set()).add(
        (address.offset >> shift) << shift,
      );
    }
    const chunk = i32.shr(i32.pointer(address), i32.constant(CHUNK_SHIFT));
    this.fn.optional(Feature.tracking, () =>
      this.fn.storeByte(at(this.program.layout.touched, chunk), i32.ONE),
    );
  }

  /** Notes the stores of `body` together after it, whether or not they happen. */
  touchingOnce(body: () => void): void {
    const stores = new Map<Node | undefined, Set<number>>();
    this.touched = stores;
    body();
    this.touched = undefined;
    for (const [base, offsets] of stores) {
      // What lies between two addresses that are at most a chunk apart shares a chunk with one of them.
      const sorted = [...offsets].sort((a, b) => a - b);
      let noted = -Infinity;
      for (const [index, offset] of sorted.entries()) {
        if ((sorted[index + 1] ?? Infinity) - noted <= 1 << CHUNK_SHIFT) continue;
        this.touch(at(offset, base), true);
        noted = offset;
      }
    }
  }

  private loadHotColumns(): void {
    const used = this.family.hotColumns.filter((column) => this.columns.has(column));
    if (used.length === 0) return;
    this.fn.prepend(() =>
      used.forEach((column) =>
        this.fn.set(this.columns.get(column) as Node, i32.load(at(column, this.rowAtEntry))),
      ),
    );
  }

  private numberOfLocation(location: SourceLocation | undefined): number {
    return location ? this.program.numberOfLocation(location) : NO_PLACE;
  }

  private reserveScratch(frame: Node): void {
    const { fn, program, location } = this;
    const size = i32.constant(this.scratchSize);
    program.scratchBytes += this.scratchSize;
    fn.store(at(Cell.stack), i32.add(frame, size));
    fn.prepend(() => {
      fn.set(frame, i32.sub(i32.load(at(Cell.stack)), size));
      fn.store(at(Cell.stack), frame);
      fn.if(i32.lessSigned(frame, i32.load(at(Cell.stackLimit))), () =>
        this.callHost("stackOverflow", this.numberOfLocation(location)),
      );
    });
  }
}
