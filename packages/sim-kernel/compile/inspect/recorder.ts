// What `--dump` and `--stats` see of a compilation. The compiler calls `recorder?.`, so a
// compilation without one does none of this work, and does not load it.
import { type Netlist, printNetlist } from "../../../verilog-parser/index.js";
import type { Generated } from "../generate/index.js";
import type { LoweredDesign } from "../lower/index.js";
import { countLowered, printLowered } from "./lowered.js";
import {
  countSchedule,
  type LaidOutDesign,
  printLayout,
  printSchedule,
  type ScheduledDesign,
} from "./schedule.js";
import { printWasm } from "./wasm-text.js";

/** What each stage gives, in the order in which they run. */
interface Products {
  parse: undefined;
  netlist: Netlist;
  lowered: LoweredDesign;
  schedule: ScheduledDesign;
  layout: LaidOutDesign;
  wasm: Generated;
}

type StageName = keyof Products;

interface Stage<Product> {
  /** Its text for `--dump`. */
  readonly print?: (product: Product) => string;
  /** Its counts for `--stats`. */
  readonly counts?: (product: Product) => Record<string, number>;
}

/** To let a stage be dumped, or to count something in it, add to its row. */
const STAGES: { readonly [Name in StageName]: Stage<Products[Name]> } = {
  parse: {},
  netlist: {
    print: printNetlist,
    counts: (netlist) => ({
      "module instances": netlist.scopes.filter(({ kind }) => kind === "module").length,
      "instances that share a body": netlist.instances.length,
      "shared bodies": new Set(netlist.instances.map(({ body }) => body)).size,
      signals: netlist.signals.length,
      processes: netlist.processes.length,
      "continuous assignments": netlist.assignments.length,
      primitives: netlist.gates.length + netlist.udps.length + netlist.switches.length,
    }),
  },
  lowered: { print: printLowered, counts: countLowered },
  schedule: { print: printSchedule, counts: countSchedule },
  layout: { print: printLayout },
  wasm: {
    print: ({ image }) => printWasm(image.code),
    counts: ({ image, counts }) => ({
      "bytes of code": image.code.length,
      "bytes of static memory": image.map.end,
      "shared functions": counts.families,
      "uses of shared functions": counts.shared,
      "short paths": counts.shortPaths,
      "split conditions": counts.splitConditions,
      "choices without a branch": counts.branchless,
      "jump tables": counts.jumpTables,
      "lookup tables": counts.lookupTables,
      "unrolled loops": counts.unrolled,
      "inlined calls": counts.inlined,
      "near events": counts.nearEvents,
      "near updates": counts.nearUpdates,
    }),
  },
};

/** The stages that `--dump` takes. */
export function printableStages(): string[] {
  return Object.entries(STAGES).flatMap(([name, { print }]) => (print ? [name] : []));
}

interface StageRecord {
  readonly stage: StageName;
  readonly wallMilliseconds: number;
  readonly cpuMilliseconds: number;
  /** At its end, garbage included. */
  readonly heapBytes: number;
  /** The most that the process has held so far. */
  readonly peakBytes: number;
  readonly counts: ReadonlyMap<string, number>;
}

export class Recorder {
  readonly stages: StageRecord[] = [];
  private started = clocks();

  /** `onDump` gets the text of each stage in `dumps` at once, in case a later stage fails. */
  constructor(
    private readonly dumps: readonly string[] = [],
    private readonly onDump: (text: string) => void = () => {},
  ) {}

  /** Ends a stage and starts the next. The time that printing takes belongs to neither. */
  endStage<Name extends StageName>(stage: Name, product: Products[Name]): void {
    const { wall, cpu } = clocks();
    const { print, counts } = STAGES[stage];
    this.stages.push({
      stage,
      wallMilliseconds: wall - this.started.wall,
      cpuMilliseconds: cpu - this.started.cpu,
      heapBytes: process.memoryUsage().heapUsed,
      peakBytes: process.resourceUsage().maxRSS * 1024,
      counts: new Map(Object.entries(counts?.(product) ?? {})),
    });
    if (print && this.dumps.includes(stage)) this.onDump(print(product));
    this.started = clocks();
  }

  /** What `--stats` prints: a row for each stage, with its counts below it. */
  formatStats(): string {
    const row = (name: string, cells: readonly (string | number)[]): string =>
      name.padEnd(10) + cells.map((cell) => String(cell).padStart(10)).join("");
    const rows = this.stages.flatMap((each) => {
      const { stage, wallMilliseconds, cpuMilliseconds, heapBytes, peakBytes, counts } = each;
      const figures = [wallMilliseconds, cpuMilliseconds, heapBytes / 2 ** 20, peakBytes / 2 ** 20];
      return [
        row(stage, figures.map(Math.round)),
        ...[...counts].map(([name, count]) => `  ${name}: ${count}`),
      ];
    });
    return [row("stage", ["wall ms", "CPU ms", "heap MB", "peak MB"]), ...rows].join("\n");
  }
}

function clocks(): { wall: number; cpu: number } {
  const { user, system } = process.cpuUsage();
  return { wall: process.uptime() * 1000, cpu: (user + system) / 1000 };
}
