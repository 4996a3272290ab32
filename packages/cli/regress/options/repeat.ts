// The commands that repeat one run of a regression, and that run one planted fault.
import { flagWords, tsimCommand, withFlags, withoutFlags } from "../../common/arguments.js";
import type { Finding, Plan } from "../store/format.js";
import type { Run } from "../store/plan.js";
import { ALL_FLAGS, FAULT_FLAGS, OWN_FLAGS } from "./flags.js";

const NOT_REPEATED = [...Object.keys({ ...OWN_FLAGS, ...FAULT_FLAGS }), "--grep", "--test"];

/** It is the same for any results folder, shard and number of jobs. */
export function repeatWithWaves({ command }: Plan, { test, seed }: Run): string {
  const kept = withoutFlags(command, ALL_FLAGS, NOT_REPEATED);
  const choice = test.file === undefined ? [] : flagWords("--test", test.name);
  const swept = Object.entries(test.parameters ?? {}).flatMap((entry) => ["-P", entry.join("=")]);
  const waves = `${test.folder}-${seed}.vcd`;
  return tsimCommand(
    withFlags(kept, [...swept, ...choice, "--seed", String(seed), "--vcd", waves]),
  );
}

/** With the test in which it came furthest, or else with all. */
export function repeatWithFault(
  { command, tests, seeds }: Plan,
  id: string,
  found: Finding,
): string {
  const { test, seed = seeds.first } = found;
  const kept = withoutFlags(command, ALL_FLAGS, NOT_REPEATED);
  const choice = test === undefined || tests[0].file === undefined ? [] : flagWords("--test", test);
  return tsimCommand(
    withFlags(kept, [...flagWords("--fault", id), ...choice, "--seed", String(seed)]),
  );
}
