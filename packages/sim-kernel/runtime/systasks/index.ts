// The system tasks and functions of one simulation, and the output and files that they own.
import { writeAll } from "../../../support/blocking.js";
import { BufferedOutput } from "../../../support/byte-buffer.js";
import { formatLocation, withName } from "../../../verilog-parser/index.js";
import type { CallSite } from "../../image/info.js";
import type { Machine, SystemCallHandler } from "../interfaces/machine.js";
import type { Report } from "../interfaces/simulation.js";
import { Waves } from "../waves/waves.js";
import { type Binder, Call, type DynamicValues } from "./call/call.js";
import { CONTROL_TASKS } from "./control.js";
import { DISPLAY_TASKS } from "./display/tasks.js";
import { DUMP_TASKS } from "./dump.js";
import { PLUSARG_FUNCTIONS } from "./plusargs.js";
import { RANDOM_FUNCTIONS, urandomStream } from "./random.js";
import { Distributions } from "./resources/distributions.js";
import { FileTable } from "./resources/file-table.js";
import { defaultTimeFormat, type TaskState } from "./resources/state.js";

export class SystemTasks {
  private readonly state: TaskState;
  private readonly calls = new Map<CallSite, Call>();

  /** Throws `OutputError` if the file of `options.vcd` cannot be made. */
  constructor(
    private readonly machine: Machine,
    private readonly findRareBinder: (name: string) => Binder | undefined,
    private readonly assertions?: {
      bind(call: Call): SystemCallHandler | undefined;
      explain(report: Report): Report;
    },
    private readonly dynamic?: DynamicValues,
  ) {
    const { output, seed } = machine.options;
    const stdout = new BufferedOutput(output ?? ((bytes) => writeAll(1, "standard output", bytes)));
    this.state = {
      stdout,
      files: new FileTable(stdout),
      waves: new Waves(machine),
      random: new Distributions(0),
      urandom: urandomStream(seed),
      queues: new Map(),
      violations: new Map(),
      timeFormat: defaultTimeFormat(machine.design),
    };
  }

  bind(site: CallSite): SystemCallHandler {
    const ofAssertion = this.assertions?.bind(this.callAt(site));
    if (ofAssertion) return ofAssertion;
    const { dynamic } = this;
    const binder = site.name.startsWith("$.")
      ? dynamic?.operation.bind(dynamic)
      : (findCommonBinder(site.name) ?? this.findRareBinder(site.name));
    if (!binder) throw new Error(`${site.name} passed elaboration, but has no implementation`);
    const handler = binder(this.callAt(site), this.state);
    const mayCollect =
      site.dynamic ||
      site.args.some(
        (each) => each.kind === "value" && each.dataType && each.writtenOffset !== undefined,
      );
    return dynamic && mayCollect ? dynamic.collecting(handler) : handler;
  }

  /** Whether a $strobe or a $monitor has somewhere to print later. If not, it warns now. */
  canPostpone(site: CallSite, descriptor: number): boolean {
    const { files } = this.state;
    if (!site.name.startsWith("$f") || files.canWrite(descriptor)) return true;
    this.callAt(site).warn(
      "bad-descriptor",
      `${files.describe(descriptor)} is not open for writing`,
    );
    return false;
  }

  /** Writes text to the design's output, in order with what the design prints. */
  print(text: string): void {
    this.state.stdout.text(Buffer.from(text).toString("latin1"));
    this.state.stdout.commit();
  }

  flush(): void {
    this.state.stdout.flush();
  }

  /** Adds a text variable to the waves, and returns the function that sets it. */
  annotate(path: readonly string[]): (text: string) => void {
    return this.state.waves.annotate(path);
  }

  /** Closes everything, even if one part fails. Safe to call twice. */
  close(): void {
    try {
      this.state.waves.close();
    } finally {
      try {
        this.state.files.closeAll();
      } finally {
        this.flush();
      }
    }
  }

  /** Hands a report on, as the -W flags would have it, after all that was printed before it. */
  deliver(given: Report): void {
    const { onReport, warningPolicy } = this.machine.options;
    const explained = this.assertions?.explain(given) ?? given;
    const report = warningPolicy ? warningPolicy.apply(explained) : explained;
    if (!report) return;
    this.flush();
    if (onReport) return onReport(report);
    const line = `${formatLocation(report.location)}: ${report.severity}: ${withName(report.message, report.name)}\n`;
    writeAll(2, "standard error", Buffer.from(line));
  }

  private callAt(site: CallSite): Call {
    const call =
      this.calls.get(site) ??
      new Call(site, this.machine, (report) => this.deliver(report), this.dynamic);
    this.calls.set(site, call);
    return call;
  }
}

const TABLES = [DISPLAY_TASKS, CONTROL_TASKS, RANDOM_FUNCTIONS, DUMP_TASKS, PLUSARG_FUNCTIONS];

/** The tasks and functions that are always loaded. The others are in rare-table.ts. */
export function findCommonBinder(name: string): Binder | undefined {
  return TABLES.find((table) => name in table)?.[name];
}
