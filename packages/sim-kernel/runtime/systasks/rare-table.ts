// Finds the system tasks and functions that are loaded only for a design that calls one of them.
import type { Binder } from "./call/call.js";
import { COUNT_DRIVERS } from "./count-drivers.js";
import { MEMORY_FILE_TASKS } from "./files/memory-files.js";
import { SCAN_FUNCTIONS } from "./files/scan.js";
import { FILE_TASKS } from "./files/tasks.js";
import { MATH_FUNCTIONS } from "./math.js";
import { findPlaTask } from "./pla.js";
import { QUEUE_TASKS } from "./queues.js";
import { SHELL_FUNCTION } from "./shell.js";

const TABLES = [
  FILE_TASKS,
  SCAN_FUNCTIONS,
  MEMORY_FILE_TASKS,
  MATH_FUNCTIONS,
  QUEUE_TASKS,
  COUNT_DRIVERS,
  SHELL_FUNCTION,
];

export function findRareBinder(name: string): Binder | undefined {
  return TABLES.find((table) => name in table)?.[name] ?? findPlaTask(name);
}
