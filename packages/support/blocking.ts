// Reads and writes that return only when they are done, even on a pipe in non-blocking mode.
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { OutputError } from "./files.js";

/** Writes all the bytes, or throws an `OutputError` that calls the file `name`. */
export function writeAll(
  descriptor: number,
  name: string,
  bytes: Uint8Array,
  position: number | null = null,
): void {
  try {
    for (let done = 0; done < bytes.length;) {
      const at = position === null ? null : position + done;
      done += whenReady(() => writeSync(descriptor, bytes, done, bytes.length - done, at));
    }
  } catch (error) {
    throw new OutputError(name, error);
  }
}

/** Makes or empties a file, or throws an `OutputError`. */
export function createFile(path: string): number {
  try {
    return openSync(path, "w");
  } catch (error) {
    throw new OutputError(path, error);
  }
}

/** A network file system may report a full disk only when the file is closed. */
export function closeWritten(descriptor: number, name: string): void {
  try {
    closeSync(descriptor);
  } catch (error) {
    throw new OutputError(name, error);
  }
}

/** Reads at least one byte, or none at the end of the file. */
export function readSome(descriptor: number, into: Uint8Array, position: number | null): number {
  return whenReady(() => readSync(descriptor, into, 0, into.length, position));
}

function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      // Node has no blocking poll, so sleep for a millisecond.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
