// $readmemb, $readmemh, $writememb and $writememh: memories to and from text files (17.2.9).
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { closeWritten, createFile, writeAll } from "../../../../support/blocking.js";
import { BufferedOutput, NEWLINE } from "../../../../support/byte-buffer.js";
import { decodeSource, fromByteString } from "../../../../support/decode.js";
import { tidyPath } from "../../../../support/paths.js";
import { ArrayView, hasAddress, positionIn, type WordArray } from "../call/array-view.js";
import type { Binder, Call, TaskTable } from "../call/call.js";
import { writeDigits } from "../display/integers.js";
import { ImageError, MemoryImage } from "./memory-image.js";
import { ValueArray } from "./value-array.js";

export const MEMORY_FILE_TASKS: TaskTable = {
  $readmemb: transferring(load, 1),
  $readmemh: transferring(load, 4),
  $writememb: transferring(save, 1),
  $writememh: transferring(save, 4),
};

interface Transfer {
  readonly call: Call;
  readonly path: string;
  readonly bitsPerDigit: 1 | 4;
  readonly array: WordArray;
  /** The first and the last address, in either order. */
  readonly start: bigint;
  readonly finish: bigint;
}

function transferring(run: (transfer: Transfer) => void, bitsPerDigit: 1 | 4): Binder {
  return (call) => {
    const isValue = call.site.args[1].kind === "value";
    const view = isValue ? undefined : ArrayView.of(call, 1);
    return (frame) => {
      const array: WordArray | undefined = isValue
        ? new ValueArray(call.dynamic!, call.args[1], frame)
        : view;
      if (!array) return;
      const path = call.fileName(0, frame);
      if (path === undefined) return call.fail(`nothing was done with ${array.name}`);
      const [start, finish] = [array.lowest, array.highest].map((standard, index) => {
        const given = call.optional(2 + index);
        if (!given) return BigInt(standard);
        return given.isKnown(frame)
          ? given.logic(frame).toBigInt(given.signed || given.real)
          : undefined;
      });
      if (start === undefined || finish === undefined)
        return call.fail(`address X is outside ${array.name}`);
      const isEmpty = array.highest < array.lowest && !call.optional(2);
      const outside = (isEmpty ? [] : [start, finish]).find(
        (address) => !hasAddress(array, address),
      );
      if (outside === undefined) run({ call, path, bitsPerDigit, array, start, finish });
      else call.fail(`address ${outside} is outside ${array.name}`);
      array.finish?.();
    };
  };
}

/** The row-major positions of a transfer's words at an address and beyond: from `first`, by `step`, up to but not `end`. */
function walk(
  { array, start, finish }: Transfer,
  from = start,
): { first: number; end: number; step: number } {
  if (array.addresses) array.origin = from;
  return start <= finish || array.highest < array.lowest
    ? { first: positionIn(array, from), end: positionIn(array, finish + 1n), step: 1 }
    : { first: positionIn(array, from + 1n) - 1, end: positionIn(array, finish) - 1, step: -1 };
}

function isAmong({ start, finish }: Transfer, address: bigint): boolean {
  return start <= finish
    ? address >= start && address <= finish
    : address >= finish && address <= start;
}

function load(transfer: Transfer): void {
  const { call, path, array } = transfer;
  const { onMemoryFile, relocate } = call.machine.options;
  const file = relocate?.(path, "r") ?? path;
  let text: string;
  try {
    const content = readFileSync(file);
    if (file === path) onMemoryFile?.(path, content);
    text = decodeSource(content);
  } catch (error) {
    onMemoryFile?.(path, "unreadable");
    const { code, message } = error as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? `there is no file ${resolve(tidyPath(path))}` : message;
    return call.warn("readmem-missing-file", `cannot load ${array.name} from ${path}: ${reason}`);
  }
  const image = new MemoryImage(text, transfer.bitsPerDigit, array.width);
  try {
    storeImage(transfer, image);
  } catch (error) {
    if (!(error instanceof ImageError)) throw error;
    call.fail(`${path}:${image.line}: ${fromByteString(error.message)}`);
  }
}

function storeImage(transfer: Transfer, image: MemoryImage): void {
  const { call, path, array, start, finish } = transfer;
  const whole = walk(transfer);
  const { first, step } = whole;
  const range = `addresses ${start} to ${finish} of ${array.name}`;
  let { first: position, end } = whole;
  let addressed = false;
  let overflowed = false;
  let ambiguous = false;
  for (let item = image.next(); item !== "end"; item = image.next()) {
    if (item === "address") {
      const { address } = image;
      if (array.highest < array.lowest || !isAmong(transfer, address)) {
        throw new ImageError(`@${address.toString(16)} is outside ${range}`);
      }
      ({ first: position, end } = walk(transfer, address));
      addressed = true;
      continue;
    }
    if (position === end)
      return call.warn(
        "readmem-too-many-words",
        `${path}:${image.line}: more words than ${range} hold`,
      );
    if (image.overflowed && !overflowed) {
      call.warn(
        "readmem-word-too-wide",
        `${path}:${image.line}: a value is wider than ${array.width} bits, and is cut`,
      );
      overflowed = true;
    }
    if (image.ambiguous && !ambiguous) {
      const advice = "if it is a prefix, give it to every word or to none";
      call.warn(
        "readmem-ambiguous-word",
        `${path}:${image.line}: 0x is read as a zero and an unknown digit; ${advice}`,
      );
      ambiguous = true;
    }
    array.store(position, image.limbs);
    position += step;
  }
  if (!addressed && !array.addresses && position !== end) {
    call.warn(
      "readmem-too-few-words",
      `${path} has ${Math.abs(position - first)} words, too few for ${range}`,
    );
  }
}

function save(transfer: Transfer): void {
  const { call, path, array, bitsPerDigit } = transfer;
  const { first, end, step } = walk(transfer);
  const descriptor = createFile(call.machine.options.relocate?.(path, "w") ?? path);
  call.machine.options.onMemoryFile?.(path, "saved");
  const out = new BufferedOutput((bytes) => writeAll(descriptor, path, bytes));
  try {
    const saveWord = (position: number): void => {
      writeDigits(out, array.limbsAt(position), 0, array.width, bitsPerDigit);
      out.byte(NEWLINE);
      out.commit();
    };
    for (const address of array.addresses ?? []) {
      if (!isAmong(transfer, address)) continue;
      array.origin = address;
      out.text(`@${address.toString(16)}\n`);
      for (let word = 0; word < array.stride; word++) saveWord(word);
    }
    for (
      let position = first, count = 0;
      !array.addresses && position !== end;
      position += step, count++
    ) {
      if (count % 16 === 0) out.text(`// 0x${count.toString(16).padStart(8, "0")}\n`);
      saveWord(position);
    }
    out.flush();
  } finally {
    closeWritten(descriptor, path);
  }
}
