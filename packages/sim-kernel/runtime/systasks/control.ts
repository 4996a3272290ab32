// The tasks that end a simulation, and those that report on it.
import { ByteBuffer } from "../../../support/byte-buffer.js";
import { fromByteString } from "../../../support/decode.js";
import { formatLocation, VIOLATION, type WarningName } from "../../../verilog-parser/index.js";
import type { SystemCallHandler } from "../interfaces/machine.js";
import type { Report } from "../interfaces/simulation.js";
import { type Call, MAX_WARNINGS, type TaskTable } from "./call/call.js";
import { compileDisplay } from "./display/formatter.js";
import type { TaskState } from "./resources/state.js";

export const CONTROL_TASKS: TaskTable = {
  $finish: (call) => () => call.machine.finish("$finish", call.site.location),
  $stop: (call) => () => call.machine.finish("$stop", call.site.location),
  $finish_and_return: (call) => (frame) => {
    const [status] = call.args;
    if (!status.isKnown(frame)) call.fail("the exit status has X or Z bits");
    call.machine.finish("$finish_and_return", call.site.location, status.integer(frame));
  },
  [VIOLATION]: bindViolation,
  $info: (call, state) => reporter(call, state, "info", 0),
  $warning: (call, state) => reporter(call, state, "warning", 0),
  $error: (call, state) => reporter(call, state, "error", 0),
  $fatal(call, state) {
    // The first argument is the level of $finish's statistics, but people often leave it out.
    const report = reporter(
      call,
      state,
      "fatal",
      call.args[0]?.isString || call.args[0]?.info.dataType?.kind === "string" ? 0 : 1,
    );
    return (frame) => {
      report(frame);
      call.machine.finish("$fatal", call.site.location);
    };
  },
};

/**
 * Those with X or Z are counted apart, so that the ones before a reset do not use up all that a
 * statement may give. The count is by place, since an unrolled loop has several calls for one.
 */
function bindViolation(call: Call, { violations }: TaskState): SystemCallHandler {
  const { scope, location } = call.site;
  const [name, text] = call.args.slice(0, 2).map((each) => each.text(0));
  return (frame) => {
    const value = call.optional(2)?.logic(frame);
    const key = `${scope} ${formatLocation(location)} ${value?.isKnown}`;
    const count = (violations.get(key) ?? 0) + 1;
    if (count > MAX_WARNINGS) return;
    violations.set(key, count);
    const shown = value ? `${value.width}'b${value.toBinary()}` : "";
    const last = count === MAX_WARNINGS ? " (no more like this are shown)" : "";
    call.report({ severity: "warning", name: name as WarningName, message: text + shown + last });
  };
}

function reporter(
  call: Call,
  state: TaskState,
  severity: Report["severity"],
  firstArgument: number,
): SystemCallHandler {
  const write = compileDisplay(call, state, call.args.slice(firstArgument), "d");
  const message = new ByteBuffer();
  const name = severity === "warning" ? "user-warning" : undefined;
  return (frame) => {
    write(message, frame);
    const text = fromByteString(message.takeText());
    call.report({ severity, name, message: text }, call.machine.callChain());
  };
}
