// tsim regress: runs every test on many seeds, on this machine or on a cluster.
import { runCommand } from "../regress/command.js";
import { REGRESS_FLAGS } from "../regress/options/flags.js";

export const FLAGS = REGRESS_FLAGS;

export function main(words: readonly string[]): Promise<number> {
  return runCommand("regress", words);
}
