// One function being generated from Verilog, and what its statements need to know of it.
import {
  CompileError,
  type Expression,
  type ScopeId,
  type SourceLocation,
} from "../../../verilog-parser/index.js";
import { Cell, CHUNK_SHIFT, Feature, type HostFunctions, NO_PLACE } from "../../image/abi.js";
import type { FunctionBuilder, Label } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { type Address, at, I32, type Node } from "../wasm/node.js";
import type { Value } from "./limbs.js";
import { Marks } from "./marks.js";
import type { Program } from "./program.js";

export class Routine {
  readonly program: Program;
  readonly fn: FunctionBuilder;
  readonly marks: Marks;
  /** Expressions whose value is at hand, and must not be computed again. */
  readonly bindings = new Map<Expression, Value>();
  /** Where a disable of each enclosing block leads. */
  readonly exits = new Map<ScopeId, Label>();
  /** Where to go to stop running this process or subroutine. */
  exit: Label = 0;
  /** The address of the automatic variables in scope. */
  variables: Node | undefined;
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
  private frame: Node | undefined;
  private scratchUsed = 0;
  private scratchSize = 0;
  private touched: Set<number> | undefined;

  constructor(program: Program, fn: FunctionBuilder) {
    this.program = program;
    this.fn = fn;
    this.marks = new Marks(fn);
  }

  /** Writes the whole function. */
  write(body: (routine: Routine) => void): void {
    this.stoppable(() => body(this));
    this.marks.flush();
    if (this.frame) this.reserveScratch(this.frame);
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
    this.fn.if(i32.not(i32.load(budget)), () => this.callHost("poll", this.placeOf(location)));
  }

  /** Notes a store to a signal, for those who track changes. */
  touch(address: Address): void {
    if (this.touched && !address.base) {
      // Tiles lie differently across chunks, and must still get the same code.
      const shift = this.program.schedule.tiles.any ? 0 : CHUNK_SHIFT;
      return void this.touched.add((address.offset >> shift) << shift);
    }
    const chunk = i32.shr(i32.pointer(address), i32.constant(CHUNK_SHIFT));
    this.fn.optional(Feature.tracking, () =>
      this.fn.storeByte(at(this.program.design.storage.touched, chunk), i32.ONE),
    );
  }

  /** Notes the stores of `body` together after it, whether or not they happen. */
  touchingOnce(body: () => void): void {
    const addresses = new Set<number>();
    this.touched = addresses;
    body();
    this.touched = undefined;
    // What lies between two addresses that are at most a chunk apart shares a chunk with one of them.
    const sorted = [...addresses].sort((a, b) => a - b);
    let noted = -Infinity;
    for (const [index, address] of sorted.entries()) {
      if ((sorted[index + 1] ?? Infinity) - noted <= 1 << CHUNK_SHIFT) continue;
      this.touch(at(address));
      noted = address;
    }
  }

  private placeOf(location: SourceLocation | undefined): number {
    return location ? this.program.placeOf(location) : NO_PLACE;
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
        this.callHost("stackOverflow", this.placeOf(location)),
      );
    });
  }
}
