// Runs a design that brings its own Verilog bench.
import {
  type CompiledDesign,
  formatNotice,
  type Notice,
  runAlone,
  Timebase,
} from "../../sim-kernel/index.js";
import { checkOutputs } from "../../support/outputs.js";
import { plural } from "../../support/text.js";
import type { CaseResult } from "../common/junit.js";
import { outputsOf } from "../common/outputs.js";
import { paint, say, takeWarnings, warnOrRefuse } from "../common/terminal.js";
import { noteInputs } from "../common/watch-list.js";
import { compileForRun } from "./compile.js";
import type { CoverageCollector } from "./coverage.js";
import { type RunLine, runOptionsOf } from "./flags.js";
import { onInterrupt } from "./interrupt.js";
import { Progress } from "./progress.js";
import { isTopModule } from "../../verilog-parser/index.js";

/** How many warnings are kept for the reports. All are printed, however many there are. */
const MOST_WARNINGS = 10_000;

export async function runStandalone(
  line: RunLine,
  coverage?: CoverageCollector,
): Promise<CaseResult> {
  const design = await compileForRun(line, false);
  noteInputs(design.files);
  checkOutputs(outputsOf(line.flags), design.files);
  warnIfUndriven(design);
  const compileWarnings = takeWarnings();
  const result = await simulateAlone(design, line, coverage);
  const { warnings = [], failures } = result;
  const count = compileWarnings.length + warnings.length;
  if (count > 0 && !failures.some((failure) => failure.quiet)) {
    const more = warnings.length === MOST_WARNINGS ? " or more" : "";
    say(paint.yellow(plural(count, "warning") + more));
  }
  return { ...result, compileWarnings };
}

/** With --tb forgotten, a design that only waits for its inputs would end at once, in silence. */
function warnIfUndriven({ info, warningPolicy }: CompiledDesign): void {
  const tops = info.scopes.flatMap((scope, id) => (isTopModule(scope) ? [id] : []));
  const hasInput = (top: number): boolean =>
    info.signals.some(({ scope, direction }) => scope === top && direction === "input");
  if (tops.length === 0 || !tops.every(hasInput)) return;
  const { name } = info.scopes[tops[0]];
  const message = `nothing drives the inputs of ${name}; give a testbench with --tb, or a Verilog bench`;
  warnOrRefuse(warningPolicy, "undriven-inputs", message);
}

/** What reports call the run of a design that has no test. */
export function standaloneName({ info }: CompiledDesign): string {
  return info.scopes.find(isTopModule)?.name ?? "design";
}

export async function simulateAlone(
  design: CompiledDesign,
  line: RunLine,
  coverage?: Pick<CoverageCollector, "addStandalone">,
  overrides?: Pick<
    Parameters<typeof runAlone>[1],
    "timeout" | "stallLimit" | "stopAtFailure" | "signal"
  >,
): Promise<CaseResult> {
  const options = { ...runOptionsOf(line), ...overrides };
  const { seed } = options;
  if (line.flags["--seed"]?.drawn) say(`seed ${seed}`);
  const started = Date.now();
  const progress = new Progress(new Timebase(design.info.precision));
  // A real AbortSignal would take a millisecond to load.
  const signal = { aborted: false, reason: "" };
  if (!overrides?.signal) onInterrupt((reason) => Object.assign(signal, { aborted: true, reason }));
  const warnings: Notice[] = [];
  const { status, failures, simulation } = await runAlone(design, {
    signal,
    ...options,
    output: progress.output,
    onNotice(notice) {
      if (notice.severity === "warning" && warnings.length < MOST_WARNINGS) warnings.push(notice);
      progress.say(paint.notices(formatNotice(notice)));
    },
    onProgress: (ticks) => progress.update(ticks),
  });
  progress.clear();
  const name = standaloneName(design);
  coverage?.addStandalone(design, simulation, { test: name, seed, passed: status === 0 });
  return {
    suite: "tsim",
    name,
    status,
    failures,
    warnings,
    seconds: (Date.now() - started) / 1000,
  };
}
