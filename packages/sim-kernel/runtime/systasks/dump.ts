// The value change dump tasks (18.1).
import { DUMP_WORD } from "../../image/info.js";
import type { Selection } from "../waves/selection.js";
import type { VcdWriter } from "../waves/vcd-writer.js";
import type { Binder, Call, TaskTable } from "./call/call.js";

export const DUMP_TASKS: TaskTable = {
  $dumpfile:
    (call, { waves }) =>
    (frame) => {
      const path = call.optional(0) && call.fileName(0, frame);
      if (waves.designDump)
        call.warn("dump-ignored", "ignored, because $dumpvars has already opened a file");
      else if (path !== undefined) waves.designPath = path;
    },
  $dumpvars: selecting(selectItems),
  [DUMP_WORD]: selecting(selectWord),
  $dumplimit:
    (call, { waves }) =>
    (frame) => {
      waves.designSettings.limit = call.args[0].number(frame);
    },
  $dumpoff: switching(false),
  $dumpon: switching(true),
  $dumpall: onDump((dump) => dump.requestCheckpoint()),
  $dumpflush: onDump((dump) => dump.requestFlush()),
};

function switching(enabled: boolean): Binder {
  return (_call, { waves }) =>
    () => {
      waves.designSettings.enabled = enabled;
    };
}

function onDump(act: (dump: VcdWriter) => void): Binder {
  return (_call, { waves }) =>
    () => {
      if (waves.designDump) act(waves.designDump);
    };
}

function selecting(select: (call: Call, selection: Selection, frame: number) => void): Binder {
  return (call, { waves }) =>
    (frame) => {
      const dump = waves.openDesignDump();
      if (dump?.hasStarted)
        call.warn("dump-ignored", "ignored, because dumping began at an earlier time");
      else if (dump) select(call, dump.selection, frame);
    };
}

function selectWord(call: Call, selection: Selection, frame: number): void {
  const [array] = call.site.args;
  if (array.kind !== "signal") return;
  const { name, dimensions } = call.machine.design.signals[array.signal];
  let word = 0;
  for (const [index, { left, right }] of dimensions.entries()) {
    const argument = call.args[1 + index];
    const [position, size] = [argument.number(frame), Math.abs(left - right) + 1];
    if (!argument.isKnown(frame) || position < 0 || position >= size) {
      return call.warn("bad-argument", `the index is unknown, or lies outside ${name}`);
    }
    word = word * size + position;
  }
  selection.addWord(array.signal, word);
}

function selectItems(call: Call, selection: Selection, frame: number): void {
  const levels = call.optional(0)?.integer(frame) ?? 0;
  // The number of levels is often left out before a list of scopes.
  const items = call.site.args.slice(call.optional(0) ? 1 : 0);
  if (items.every((item) => item.kind === "empty")) selection.addDesign(levels, false);
  for (const item of items) {
    if (item.kind === "scope") selection.addScope(item.scope, levels, false);
    else if (item.kind === "signal") selection.addSignal(item.signal);
    else if (item.kind === "value" && item.source) {
      selection.addWord(item.source.signal, item.source.word);
    } else if (item.kind === "value") {
      call.warn("bad-argument", "an argument is not a scope, a signal or a word of a memory");
    }
  }
}
