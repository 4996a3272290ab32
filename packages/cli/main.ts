// The tsim command: picks the verb, runs it, and turns whatever it throws into an exit status.
import { faultOfCrash, Status } from "../sim-kernel/index.js";
import { OverwriteError } from "../support/outputs.js";
import { CompileError } from "../verilog-parser/index.js";
import { UsageError } from "./common/arguments.js";
import { paint, print, say } from "./common/terminal.js";
import { filesNamedIn, noteInputs } from "./common/watch-list.js";
import { chooseVerb } from "./verbs.js";

async function main(words: readonly string[]): Promise<number> {
  const own = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  if (own.includes("--version")) {
    print((await import("./help.js")).version());
    return Status.passed;
  }
  const { name, verb, rest } = chooseVerb(words);
  if (words.length === 0 || own.includes("--help") || own.includes("-h")) {
    const help = await (await import("./help.js")).helpFor(name);
    (words.length === 0 ? say : print)(help);
    return words.length === 0 ? Status.cannotStart : Status.passed;
  }
  return (await verb.load()).main(rest);
}

function explain(error: unknown): number {
  if (error instanceof CompileError) noteInputs(filesNamedIn(error));
  const isUsage = error instanceof UsageError || error instanceof OverwriteError;
  if (isUsage || error instanceof CompileError) {
    say(paint.notices(isUsage ? `error: ${error.message}` : error.message));
    return Status.cannotStart;
  }
  const fault = faultOfCrash(error);
  if (!fault.quiet) say(paint.notices(`error: ${fault.message}`));
  return fault.status;
}

/** A testbench may leave timers or processes behind, which must not keep the command alive. */
function end(status: number): void {
  const { exit } = process;
  if (status !== Status.passed) {
    // A testbench's exit handlers must not turn a failure into success.
    process.exit = () => exit.call(process, status);
    process.on("exit", () => (process.exitCode = status));
  }
  exit.call(process, status);
}

void main(process.argv.slice(2)).catch(explain).then(end);
