// Finds the implementation of a common system task or function by its name. See also rare-table.ts.
import type { Binder } from "./call.js";
import { CONTROL_TASKS } from "./control.js";
import { DISPLAY_TASKS } from "./display/tasks.js";
import { DUMP_TASKS } from "./dump.js";
import { PLUSARG_FUNCTIONS } from "./plusargs.js";
import { RANDOM_FUNCTIONS } from "./random/tasks.js";

const TABLES = [DISPLAY_TASKS, CONTROL_TASKS, RANDOM_FUNCTIONS, DUMP_TASKS, PLUSARG_FUNCTIONS];

export function findCommonBinder(name: string): Binder | undefined {
  return TABLES.find((table) => name in table)?.[name];
}
