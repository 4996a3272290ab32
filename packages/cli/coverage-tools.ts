// What the verbs that report on coverage share.
import { printable } from "../coverage/tools.js";
import type { WarningName, WarningPolicy } from "../verilog-parser/index.js";
import { warn } from "./terminal.js";

/** Gives the warnings, and returns those that the policy makes errors. */
export function warnAll<Warning extends { name: WarningName; message: string }>(
  policy: WarningPolicy,
  warnings: readonly Warning[],
): Warning[] {
  return warnings.filter(({ name, message }) => warn(policy, name, printable(message)));
}
