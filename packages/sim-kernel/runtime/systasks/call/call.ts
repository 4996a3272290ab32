// One call of a system task or function in the source, as the code that implements it sees it.
import { fromByteString } from "../../../../support/decode.js";
import type {
  DynamicLibrary,
  ObjectHeap,
  WarningName,
  Word,
} from "../../../../verilog-parser/index.js";
import type { CallSite, SiteArgument, ValueArgument } from "../../../image/info.js";
import { scopePath, signalPath } from "../../../image/names.js";
import type { Machine, SystemCallHandler } from "../../interfaces/machine.js";
import type { Report } from "../../interfaces/simulation.js";
import { UNKNOWN_DESCRIPTOR } from "../resources/file-table.js";
import type { TaskState } from "../resources/state.js";
import { Argument } from "./argument.js";

/** Does once what can be done once for a call, and returns what runs each time. */
export type Binder = (call: Call, state: TaskState) => SystemCallHandler;

/** Binders by the name of their task or function. */
export type TaskTable = Readonly<Record<string, Binder>>;

/** The design's strings and containers. See dynamic.ts. */
export interface DynamicValues {
  readonly library: DynamicLibrary;
  readonly heap: ObjectHeap;
  argument(info: ValueArgument, call: Call): Argument;
  reader(argument: Argument): (frame: number) => Word;
  writer(argument: Argument): (frame: number, word: Word) => void;
  operation: Binder;
  /** A handler that first frees what is no longer used, if that is due. */
  collecting(handler: SystemCallHandler): SystemCallHandler;
}

/** A call in a loop would otherwise bury the design's own output. */
export const MAX_WARNINGS = 10;

export class Call {
  readonly args: readonly Argument[];
  /** Where a function's value goes. */
  readonly result: Argument;
  private readonly warnings = new Map<WarningName, Set<string>>();

  constructor(
    readonly site: CallSite,
    readonly machine: Machine,
    private readonly deliver: (report: Report) => void,
    /** Present if an argument has a data type. */
    readonly dynamic?: DynamicValues,
  ) {
    this.args = site.args.map((argument) => this.toArgument(argument));
    const type = site.result ?? { width: 0, signed: false, real: false };
    this.result = this.toArgument({
      ...type,
      kind: "value",
      offset: 0,
      dataType: site.dynamic?.result,
    });
  }

  /** The hierarchical name of the calling scope. */
  get scopePath(): string {
    return scopePath(this.machine.design, this.site.scope);
  }

  /** The calling module's time unit, as a power of ten of a second. */
  get timeUnit(): number {
    return this.machine.design.scopes[this.site.scope].timeUnit;
  }

  /** The handler of a function whose value `compute` gives. */
  returning(compute: (frame: number) => number): SystemCallHandler {
    const { result } = this;
    return (frame) => result.setNumber(frame, compute(frame));
  }

  /** An argument that may be missing or left empty. */
  optional(index: number): Argument | undefined {
    return this.site.args[index]?.kind === "value" ? this.args[index] : undefined;
  }

  /** Reads an argument as a file descriptor, or a multichannel one. */
  descriptor(index: number, frame: number): number {
    const argument = this.args[index];
    return argument.isKnown(frame) ? argument.integer(frame) : UNKNOWN_DESCRIPTOR;
  }

  /** Reads an argument as the name of a file. Gives nothing, and a warning, if it cannot be one. */
  fileName(index: number, frame: number): string | undefined {
    const argument = this.args[index];
    const name = argument.real || !argument.isKnown(frame) ? "" : argument.text(frame);
    if (name !== "" && !name.includes("\0")) return fromByteString(name);
    this.warn("bad-argument", "the file name is empty, or is not a string");
    return undefined;
  }

  /** Warns of a fault in this call, once for each message. */
  warn(name: WarningName, message: string): void {
    const given = this.warnings.get(name) ?? new Set();
    if (given.has(message) || given.size >= MAX_WARNINGS) return;
    this.warnings.set(name, given.add(message));
    this.report({ severity: "warning", name, message: this.named(message) });
  }

  /** Reports a fault in this call that fails the run. */
  fail(message: string): void {
    this.report({ severity: "error", message: this.named(message) });
  }

  report(what: Pick<Report, "severity" | "name" | "message">, calls: Report["calls"] = []): void {
    const { location } = this.site;
    const time = this.machine.now;
    this.deliver({ ...what, time, scope: this.scopePath, location, calls });
  }

  /** The user has not written the name of an operation on a container. */
  private named(message: string): string {
    const { name } = this.site;
    return name.startsWith("$.") ? message : `${name}: ${message}`;
  }

  /** Where a value is wanted, an empty argument is a space, and a scope or an array is its name. */
  private toArgument(argument: SiteArgument): Argument {
    const { memory, design } = this.machine;
    switch (argument.kind) {
      case "value":
        return this.dynamic?.argument(argument, this) ?? new Argument(memory, argument);
      case "empty":
        return Argument.ofText(memory, " ");
      case "scope":
        return Argument.ofText(memory, scopePath(design, argument.scope));
      case "signal":
        return Argument.ofText(memory, signalPath(design, argument.signal));
    }
  }
}
