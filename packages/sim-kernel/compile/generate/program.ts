// The module being generated, and the tables by which it refers to things on the host's side.
import type { SourceLocation } from "../../../verilog-parser/index.js";
import { HOST_ARITY, type HostFunctions } from "../../image/abi.js";
import { type DesignImage, Fill, type Operation, type OverrideSite } from "../../image/image.js";
import type { CallSite } from "../../image/info.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Layout } from "../layout/layout.js";
import type { LoweredDesign } from "../lower/index.js";
import type { Schedule } from "../order/index.js";
import type { Callee, FunctionBuilder, Signature } from "../wasm/function-builder.js";
import { ModuleBuilder } from "../wasm/module-builder.js";
import { I32, I64, type WasmType } from "../wasm/node.js";
import { Family } from "./families.js";
import { defineRoutine, type Routine } from "./routine.js";
import { Identities } from "./shapes.js";

export function takes(...params: WasmType[]): Signature {
  return { params, results: [] };
}

/** The two types of table entry: something that is due, and the update of a limb. See `Update`. */
export const ACTION = takes(I32);
export const UPDATE = takes(I32, I64, I32, I32);

export class Program {
  readonly design: LoweredDesign;
  readonly schedule: Schedule;
  readonly layout: Layout;
  readonly optimize: boolean;
  readonly module: ModuleBuilder<keyof HostFunctions>;
  readonly callSites: CallSite[] = [];
  readonly taskCalls: DesignImage["taskCalls"][number][] = [];
  readonly operations: Operation[] = [];
  readonly overrides: OverrideSite[] = [];
  readonly locations: SourceLocation[] = [];
  readonly tables: DesignImage["tables"][number][] = [];
  readonly fills: number[] = [];
  /** The address of the code-coverage counters. */
  readonly counters: number;
  /** The scratch space of all functions together. */
  scratchBytes = 0;
  /** The code that is not shared. */
  readonly flat: Family = new Family(this);
  readonly identities = new Identities();
  /** How often each optimisation of this stage was applied. */
  readonly counts = {
    families: 0,
    shared: 0,
    shortPaths: 0,
    jumpTables: 0,
    lookupTables: 0,
    inlined: 0,
    unrolled: 0,
    splitConditions: 0,
    branchless: 0,
    nearEvents: 0,
    nearUpdates: 0,
  };

  private readonly unwritten: (() => void)[] = [];

  constructor(
    design: LoweredDesign,
    schedule: Schedule,
    layout: Layout,
    optimize: boolean,
    counters: number,
  ) {
    this.design = design;
    this.schedule = schedule;
    this.layout = layout;
    this.optimize = optimize;
    this.counters = layout.allocate(8 * counters);
    const imports = Object.entries(HOST_ARITY).map(([name, arity]) => [
      name,
      takes(...new Array<WasmType>(arity).fill(I32)),
    ]);
    this.module = new ModuleBuilder(Object.fromEntries(imports));
  }

  /** Makes a thing of this kind once for each key. */
  once<T>(kind: string, key: unknown, make: () => T): T {
    return this.flat.once(kind, key, make);
  }

  /** Declares a function now and writes it later, so that functions can call each other. */
  helper(name: string, signature: Signature, body: (fn: FunctionBuilder) => void): Callee {
    const fn = this.module.declare(signature, name);
    this.unwritten.push(() => body(fn));
    return fn;
  }

  /** The same for a function that holds Verilog, and is not shared. */
  routine(name: string, signature: Signature, body: (routine: Routine) => void): Callee {
    return defineRoutine({ family: this.flat }, name, signature, body);
  }

  writeAll(): void {
    for (let write = this.unwritten.pop(); write; write = this.unwritten.pop()) write();
  }

  /** Static memory for a vector that starts as X. */
  allocateUnknown(width: number): number {
    const address = this.layout.allocate(((width + 31) >>> 5) * LIMB_BYTES);
    this.fills.push(address, width, 1, Fill.x);
    return address;
  }

  addTable(bytes: Uint8Array): number {
    const address = this.layout.allocate(bytes.length);
    this.tables.push({ address, bytes });
    return address;
  }

  numberOfLocation(location: SourceLocation): number {
    return this.once("location", location, () => this.locations.push(location) - 1);
  }
}
