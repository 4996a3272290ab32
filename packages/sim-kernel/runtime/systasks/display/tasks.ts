// $display and its family, to standard output, files and variables; and the timescale tasks.
// The scheduler decides when a $strobe or a $monitor prints. Here they are the same as $display.
import { ByteBuffer, NEWLINE } from "../../../../support/byte-buffer.js";
import type { ScopeId } from "../../../../verilog-parser/index.js";
import { MAX_FIELD_WIDTH, type Writer } from "../../../image/format.js";
import { enclosingModule, scopePath, signalPath, timeUnitName } from "../../../image/names.js";
import type { Binder, Call, TaskTable } from "../call/call.js";
import { defaultTimeFormat, type TaskState } from "../resources/state.js";
import { compileDisplay, compileFormat, forEachText, type Radix } from "./formatter.js";

export const DISPLAY_TASKS: TaskTable = {
  ...inEachRadix(["$display", "$strobe", "$monitor"], (radix) => toOutput(radix, true)),
  ...inEachRadix(["$write"], (radix) => toOutput(radix, false)),
  ...inEachRadix(["$fdisplay", "$fstrobe", "$fmonitor"], (radix) => toFiles(radix, true)),
  ...inEachRadix(["$fwrite"], (radix) => toFiles(radix, false)),
  ...inEachRadix(
    ["$swrite"],
    (radix) => (call, state) =>
      toVariable(call, compileDisplay(call, state, call.args.slice(1), radix)),
  ),
  $sformat: (call, state) => toVariable(call, variableFormatWriter(call, state, 1)),
  $sformatf: toString,
  $psprintf: toString,
  $timeformat: bindTimeFormat,
  $printtimescale: bindPrintTimescale,
};

function inEachRadix(names: readonly string[], binder: (radix: Radix) => Binder): TaskTable {
  const table: Record<string, Binder> = {};
  for (const radix of ["d", "b", "o", "h"] as const) {
    for (const name of names) table[radix === "d" ? name : name + radix] = binder(radix);
  }
  return table;
}

function toOutput(radix: Radix, endsLine: boolean): Binder {
  return (call, state) => {
    const write = compileDisplay(call, state, call.args, radix);
    const { stdout } = state;
    return (frame) => {
      write(stdout, frame);
      if (endsLine) stdout.byte(NEWLINE);
      stdout.commit();
    };
  };
}

function toFiles(radix: Radix, endsLine: boolean): Binder {
  return (call, state) => {
    const write = compileDisplay(call, state, call.args.slice(1), radix);
    const text = new ByteBuffer();
    // Closing a file cancels the strobes and monitors that write to it (17.2.1).
    const mayBeClosed = /strobe|monitor/.test(call.site.name);
    return (frame) => {
      text.length = 0;
      write(text, frame);
      if (endsLine) text.byte(NEWLINE);
      const descriptor = call.descriptor(0, frame);
      if (!state.files.write(descriptor, text) && !mayBeClosed) {
        call.warn("bad-descriptor", `${state.files.describe(descriptor)} is not open for writing`);
      }
    };
  };
}

function toString(call: Call, state: TaskState): (frame: number) => void {
  return toVariable(call, variableFormatWriter(call, state, 0), call.result);
}

function toVariable(call: Call, write: Writer, variable = call.args[0]): (frame: number) => void {
  const text = new ByteBuffer();
  return (frame) => {
    write(text, frame);
    // %u and %z make zero bytes, which a string cannot hold.
    variable.setText(frame, text.takeText().replaceAll("\0", ""));
  };
}

/** The format is the argument `at`. */
function variableFormatWriter(call: Call, state: TaskState, at: number): Writer {
  const [format, ...args] = call.args.slice(at);
  return forEachText(format, (text) => compileFormat(call, state, text, args));
}

function bindTimeFormat(call: Call, state: TaskState): (frame: number) => void {
  return (frame) => {
    const standard = defaultTimeFormat(call.machine.design);
    const unit = call.optional(0)?.integer(frame) ?? standard.unit;
    const precision = call.optional(1)?.integer(frame) ?? standard.precision;
    const suffix = call.optional(2)?.text(frame) ?? standard.suffix;
    const width = call.optional(3)?.integer(frame) ?? standard.width;
    if (unit < -15 || unit > 2) {
      call.fail(`the unit is ${unit}, but must be from -15 (1 fs) to 2 (100 s)`);
    } else if (precision < 0 || Math.max(precision, width) > MAX_FIELD_WIDTH) {
      call.fail(`the precision and the width must be from 0 to ${MAX_FIELD_WIDTH}`);
    } else {
      state.timeFormat = { unit, precision, suffix, width };
    }
  };
}

function bindPrintTimescale(call: Call, { stdout }: TaskState): () => void {
  const { design } = call.machine;
  const line = (scope: ScopeId, path = scopePath(design, scope)): string => {
    const { timeUnit, timePrecision } = design.scopes[scope];
    return `Time scale of (${path}) is ${timeUnitName(timeUnit)} / ${timeUnitName(timePrecision)}\n`;
  };
  const lines = call.site.args.map((item) => {
    if (item.kind === "scope") return line(item.scope);
    const signal = item.kind === "signal" ? item : item.kind === "value" ? item.source : undefined;
    if (!signal) return "";
    return line(design.signals[signal.signal].scope, signalPath(design, signal.signal));
  });
  const text = lines.join("") || line(enclosingModule(design, call.site.scope));
  return () => {
    stdout.text(text);
    stdout.commit();
  };
}
