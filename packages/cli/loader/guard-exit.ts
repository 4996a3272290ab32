// Keeps a testbench from ending the process as if all were well.
import { faultOfError } from "../../tb-api/index.js";
import { formatExcerpt, formatLocation } from "../../verilog-parser/index.js";
import { paint, say } from "../common/terminal.js";

/** If the process ends during `work`, says so and makes sure that it ends with a failure. */
export async function guardExit<T>(
  status: number,
  doing: string,
  work: () => Promise<T>,
): Promise<T> {
  const onExit = (code: number): void => {
    if (code !== 0) return;
    say(
      paint.notices(
        `error: the process ended while ${doing}: process.exit(0), or an await that never ends`,
      ),
    );
    process.exitCode = status;
  };
  const onStray = (error: unknown): never => {
    say(paint.notices(`error: while ${doing}: ${describeError(error)}`));
    process.exit(status);
  };
  process.on("exit", onExit).on("uncaughtException", onStray);
  try {
    return await work();
  } finally {
    process.off("exit", onExit).off("uncaughtException", onStray);
  }
}

/** The message, and the user's line if the stack has one. */
export function describeError(error: unknown): string {
  const { message, location } = faultOfError(error);
  return location
    ? `${message}\n  at ${formatLocation(location)}\n${formatExcerpt(location)}`
    : message;
}
