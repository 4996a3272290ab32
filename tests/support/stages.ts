// Runs a bench as `--dump` and `--stats` would, for the tests of the compiler's passes.
import { Recorder } from "../../packages/sim-kernel/compile/inspect/recorder.js";
import { runBench } from "./bench.js";

/** The counts of all stages, by name. */
export function countsOf({ stages }) {
  return Object.fromEntries(stages.flatMap(({ counts }) => [...counts]));
}

/** What `runBench` gives, with the counts, and the text of one stage if asked. */
export async function inspect(source, { stage = undefined, ...options } = {}) {
  let dump;
  const recorder = new Recorder(stage ? [stage] : [], (text) => (dump = text));
  const run = await runBench(source, { ...options, compile: { ...options.compile, recorder } });
  return { ...run, counts: countsOf(recorder), dump };
}

/**
 * The lines of each section of a dump, by its title. They have no indent and no `top.`, and
 * `always in top at bench.v:3:7` is shortened to `always at 3`.
 */
export async function sectionsOf(stage, source, options = {}) {
  const { dump } = await inspect(source, { stage, ...options });
  const short = dump.replace(/ in top\b(?!\.)|\btop\./g, "").replace(/bench\.v:(\d+):\d+/g, "$1");
  const sections = short.split("\n\n").map((text) => text.split("\n").map((line) => line.trim()));
  return Object.fromEntries(sections.map(([title, ...lines]) => [title, lines]));
}
