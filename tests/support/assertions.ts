// Runs a few lines of SystemVerilog, for the tests of assertions.
import { formatNotice, noticeOfReport, Timebase } from "../../packages/sim-kernel/index.js";
import { runBench } from "./bench.js";

/** Text with no module in it becomes the body of `top`. The line numbers stay. */
export function systemVerilog(source) {
  const whole = /\bendmodule\b/.test(source) ? source : `module top; ${source} endmodule`;
  return `\`begin_keywords "1800-2017" ${whole}\n\`end_keywords`;
}

/** What `runBench` gives, with each report as the command prints it, and the counts by path. */
export async function runAssertions(source, compile = {}) {
  let assertions;
  const atEnd = (simulation) => (assertions = simulation.assertions);
  const run = await runBench(systemVerilog(source), { compile, atEnd });
  const tallies = Object.fromEntries(assertions.map((each) => [each.path, each.tally()]));
  const textOf = (report) => formatNotice(noticeOfReport(report, new Timebase(-9)));
  return { ...run, tallies, texts: run.reports.map(textOf) };
}
