// The command that repeats one run of a regression.
import { flagWords, tsimCommand, withFlags, withoutFlags } from "../../common/arguments.js";
import type { Plan } from "../store/format.js";
import type { Run } from "../store/plan.js";
import { OWN_FLAGS, REGRESS_FLAGS } from "./flags.js";

const NOT_REPEATED = [...Object.keys(OWN_FLAGS), "--grep", "--test"];

/** It is the same for any results folder, shard and number of jobs. */
export function repeatWithWaves({ command }: Plan, { test, seed }: Run): string {
  const kept = withoutFlags(command, REGRESS_FLAGS, NOT_REPEATED);
  const choice = test.file === undefined ? [] : flagWords("--test", test.name);
  const swept = Object.entries(test.parameters ?? {}).flatMap((entry) => ["-P", entry.join("=")]);
  const waves = `${test.folder}-${seed}.vcd`;
  return tsimCommand(
    withFlags(kept, [...swept, ...choice, "--seed", String(seed), "--vcd", waves]),
  );
}
