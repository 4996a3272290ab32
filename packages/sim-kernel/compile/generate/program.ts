// The module being generated, and the tables by which it refers to things on the host's side.
import type { SourceLocation } from "../../../verilog-parser/index.js";
import { HOST_ARITY, type HostFunctions } from "../../image/abi.js";
import { type DesignImage, Fill, type Operation, type OverrideSite } from "../../image/image.js";
import type { CallSite } from "../../image/info.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { LoweredDesign } from "../lower/index.js";
import type { Schedule } from "../order/index.js";
import type { Callee, FunctionBuilder, Signature } from "../wasm/function-builder.js";
import { ModuleBuilder } from "../wasm/module-builder.js";
import { I32, I64, type WasmType } from "../wasm/node.js";
import { Routine } from "./routine.js";

export function takes(...params: WasmType[]): Signature {
  return { params, results: [] };
}

/** The two types of table entry: something that is due, and the update of a limb. */
export const ACTION = takes(I32);
export const UPDATE = takes(I32, I64, I32);

export class Program {
  readonly design: LoweredDesign;
  readonly schedule: Schedule;
  readonly optimize: boolean;
  readonly module: ModuleBuilder<keyof HostFunctions>;
  readonly callSites: CallSite[] = [];
  readonly taskCalls: DesignImage["taskCalls"][number][] = [];
  readonly operations: Operation[] = [];
  readonly overrides: OverrideSite[] = [];
  readonly places: SourceLocation[] = [];
  readonly tables: DesignImage["tables"][number][] = [];
  readonly fills: number[] = [];
  /** The address of the code-coverage counters. */
  readonly counters: number;
  /** The scratch space of all functions together. */
  scratchBytes = 0;
  private readonly memos = new Map<string, Map<unknown, unknown>>();
  private readonly unwritten: (() => void)[] = [];

  constructor(design: LoweredDesign, schedule: Schedule, optimize: boolean, counters: number) {
    this.design = design;
    this.schedule = schedule;
    this.optimize = optimize;
    this.counters = design.storage.allocate(8 * counters);
    const imports = Object.entries(HOST_ARITY).map(([name, arity]) => [
      name,
      takes(...new Array<WasmType>(arity).fill(I32)),
    ]);
    this.module = new ModuleBuilder(Object.fromEntries(imports));
  }

  /** Makes a thing of this kind once for each key. */
  once<T>(kind: string, key: unknown, make: () => T): T {
    const memo = this.memos.get(kind) ?? new Map<unknown, unknown>();
    this.memos.set(kind, memo);
    if (!memo.has(key)) memo.set(key, make());
    return memo.get(key) as T;
  }

  /** Declares a function now and writes it later, so that functions can call each other. */
  helper(signature: Signature, body: (fn: FunctionBuilder) => void): Callee {
    const fn = this.module.declare(signature);
    this.unwritten.push(() => body(fn));
    return fn;
  }

  /** The same for a function that holds Verilog. */
  routine(signature: Signature, body: (routine: Routine) => void): Callee {
    return this.helper(signature, (fn) => new Routine(this, fn).write(body));
  }

  writeAll(): void {
    for (let write = this.unwritten.pop(); write; write = this.unwritten.pop()) write();
  }

  /** Static memory for a vector that starts as X. */
  allocateUnknown(width: number): number {
    const address = this.design.storage.allocate(((width + 31) >>> 5) * LIMB_BYTES);
    this.fills.push(address, width, 1, Fill.x);
    return address;
  }

  addTable(bytes: Uint8Array): number {
    const address = this.design.storage.allocate(bytes.length);
    this.tables.push({ address, bytes });
    return address;
  }

  placeOf(location: SourceLocation): number {
    return this.once("place", location, () => this.places.push(location) - 1);
  }
}
