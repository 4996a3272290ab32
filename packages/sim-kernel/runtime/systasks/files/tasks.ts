// Opening, closing and positioning files, and reading them by the byte or line (17.2).
import { ByteBuffer } from "../../../../support/byte-buffer.js";
import type { SystemCallHandler } from "../../interfaces/machine.js";
import { ArrayView, hasAddress, positionIn } from "../call/array-view.js";
import type { Call, TaskTable } from "../call/call.js";
import type { OpenFile } from "../resources/open-file.js";
import type { TaskState } from "../resources/state.js";
import { EOF } from "../resources/text-input.js";

export const FILE_TASKS: TaskTable = {
  $fopen: (call, state) =>
    call.returning((frame) => open(call, state, frame, call.optional(1)?.text(frame))),
  // From a PLI library that is older than $fopen's modes. Vendors' models still call them.
  $fopenr: (call, state) => call.returning((frame) => open(call, state, frame, "r")),
  $fopenw: (call, state) => call.returning((frame) => open(call, state, frame, "w")),
  $fopena: (call, state) => call.returning((frame) => open(call, state, frame, "a")),
  $fclose:
    (call, { files }) =>
    (frame) => {
      const descriptor = call.descriptor(0, frame);
      if (!files.close(descriptor))
        call.warn("bad-descriptor", `${files.describe(descriptor)} is not open`);
      call.machine.cancelWritesTo(descriptor);
    },
  $fflush:
    (call, { files }) =>
    (frame) => {
      if (!call.optional(0)) return files.flushAll();
      const descriptor = call.descriptor(0, frame);
      if (!files.flush(descriptor))
        call.warn("bad-descriptor", `${files.describe(descriptor)} is not open`);
    },
  $ferror: (call, { files }) =>
    call.returning((frame) => {
      // It takes no multichannel descriptor, but it does take the 0 of a failed $fopen.
      const code = call.descriptor(0, frame) > 0 ? "EBADF" : files.lastError;
      const [number, message] = code ? describeError(code) : [0, ""];
      call.args[1].setText(frame, message);
      return number;
    }),
  $feof: (call, state) => onFile(call, state, 0, (file) => Number(file.atEnd)),
  $ftell: (call, state) => onFile(call, state, 0, (file) => file.tell()),
  $rewind: (call, state) => onFile(call, state, 0, (file) => seek(state, file, 0, 0)),
  $fseek: (call, state) =>
    onFile(call, state, 0, (file, frame) =>
      seek(state, file, call.args[1].integer(frame), call.args[2].integer(frame)),
    ),
  $fputc: (call, { files }) => {
    const text = new ByteBuffer(1);
    return call.returning((frame) => {
      text.length = 0;
      text.byte(call.args[0].byte(frame, 0));
      return files.write(call.descriptor(1, frame), text) ? 0 : EOF;
    });
  },
  $fgetc: (call, state) => reading(call, state, 0, EOF, (file) => file.read()),
  $ungetc: (call, state) =>
    reading(call, state, 1, EOF, (file, frame) => {
      const character = call.args[0].integer(frame);
      if (character === EOF) return EOF;
      file.unread(character & 0xff);
      return 0;
    }),
  $fgets: bindGetLine,
  $fread: (call, state) =>
    call.site.args[0].kind === "signal" ? bindReadArray(call, state) : bindReadVector(call, state),
};

function open(call: Call, { files }: TaskState, frame: number, mode?: string): number {
  const path = call.fileName(0, frame);
  files.lastError = "EINVAL";
  if (mode !== undefined && !/^[rwa](\+?[bt]?|[bt]\+)$/.test(mode)) {
    call.warn(
      "bad-argument",
      `"${mode}" is not a mode: use "r", "w" or "a", with "+" or "b" if needed`,
    );
    return 0;
  }
  if (path === undefined) return 0;
  const plain = mode?.replace(/[bt]/, "");
  return files.open(call.machine.options.relocate?.(path, plain ?? "w") ?? path, plain);
}

function describeError(code: string): [number: number, message: string] {
  // Importing these modules would cost every start some milliseconds.
  const { errno } = process.getBuiltinModule("node:os").constants;
  const errors = process.getBuiltinModule("node:util").getSystemErrorMap();
  const message = [...errors.values()].find(([name]) => name === code)?.[1] ?? code;
  return [errno[code as keyof typeof errno] ?? 1, message[0].toUpperCase() + message.slice(1)];
}

function seek({ files }: TaskState, file: OpenFile, offset: number, origin: number): number {
  if (file.seek(offset, origin)) return 0;
  files.lastError = "EINVAL";
  return EOF;
}

type FileAction = (file: OpenFile, frame: number) => number;

/** A function of the file in argument `index`, which returns `failure` if that is not open. */
function onFile(
  call: Call,
  { files }: TaskState,
  index: number,
  act: FileAction,
  failure = EOF,
): SystemCallHandler {
  return call.returning((frame) => {
    const descriptor = call.descriptor(index, frame);
    const file = files.find(descriptor);
    if (file) return act(file, frame);
    call.warn("bad-descriptor", `${files.describe(descriptor)} is not that of an open file`);
    return failure;
  });
}

/** The same for a file that must be open for reading. */
export function reading(
  call: Call,
  state: TaskState,
  index: number,
  failure: number,
  act: FileAction,
): SystemCallHandler {
  const checked: FileAction = (file, frame) => {
    if (file.readable) return act(file, frame);
    state.files.lastError = "EBADF";
    call.warn("bad-descriptor", "the file is not open for reading");
    return failure;
  };
  return onFile(call, state, index, checked, failure);
}

function bindGetLine(call: Call, state: TaskState): SystemCallHandler {
  const [target] = call.args;
  const line = new ByteBuffer();
  return reading(call, state, 1, 0, (file, frame) => {
    const { lineEnd } = file.asText();
    const text = file.asText().begin();
    for (let byte = 0; byte !== lineEnd && line.length < target.capacity;) {
      byte = text.read();
      if (byte === EOF) break;
      line.byte(byte);
    }
    const { length } = line;
    if (length > 0) target.setText(frame, line.takeText());
    return length;
  });
}

/**
 * Reads a word over the limbs at `words[first]`, most significant byte first, and returns the number
 * of bytes read. If the file ends, the bytes after that keep their value.
 */
function readWord(file: OpenFile, words: Int32Array, first: number, width: number): number {
  const size = (width + 7) >>> 3;
  for (let index = size - 1; index >= 0; index--) {
    const byte = file.read();
    if (byte === EOF) return size - 1 - index;
    const at = first + 2 * (index >>> 2);
    const shift = 8 * (index & 3);
    words[at] = (words[at] & ~(0xff << shift)) | (byte << shift);
    words[at + 1] &= ~(0xff << shift);
  }
  return size;
}

function bindReadVector(call: Call, state: TaskState): SystemCallHandler {
  const [target] = call.args;
  return reading(call, state, 1, 0, (file, frame) => {
    const count = readWord(file, target.words, target.firstWord(frame), target.width);
    // Going through `Logic` cuts off the bits of the first byte that lie above the width.
    if (count > 0) target.setLogic(frame, target.logic(frame));
    return count;
  });
}

function bindReadArray(call: Call, state: TaskState): SystemCallHandler {
  const array = ArrayView.of(call, 0);
  if (!array) return call.returning(() => 0);
  const limbs = new Int32Array(2 * array.limbs);
  return reading(call, state, 1, 0, (file, frame) => {
    const start = call.optional(2)?.integer(frame) ?? array.lowest;
    if (!hasAddress(array, start)) {
      call.warn("bad-argument", `the start address ${start} is outside ${array.name}`);
      return 0;
    }
    const first = positionIn(array, BigInt(start));
    const room = positionIn(array, BigInt(array.highest + 1)) - first;
    const count = call.optional(3)?.integer(frame) ?? room;
    if (count > room)
      call.warn("bad-argument", `only ${room} of ${count} words fit in ${array.name}`);
    let total = 0;
    for (let position = first; position < first + Math.min(count, room); position++) {
      const at = array.byteAddress(position) >>> 2;
      limbs.set(call.machine.memory.words.subarray(at, at + limbs.length));
      const size = readWord(file, limbs, 0, array.info.width);
      if (size === 0) break;
      array.store(position, limbs);
      total += size;
    }
    return total;
  });
}
