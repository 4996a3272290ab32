// $system (IEEE 1800-2017 20.18.1).
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";
import { ByteBuffer } from "../../../support/byte-buffer.js";
import { fromByteString } from "../../../support/decode.js";
import type { TaskTable } from "./call/call.js";

const STANDARD_OUTPUT = 1;

export const SHELL_FUNCTION: TaskTable = {
  $system: (call, { files }) =>
    call.returning((frame) => {
      const command = call.optional(0)?.text(frame);
      // As in C, no command asks whether there is a shell.
      if (command === undefined) return 1;
      if (command === "") return 0;
      // The command may read what the design has written.
      files.flushAll();
      let result;
      try {
        // Zero bytes are the padding of the vectors that the command was put together from.
        result = run(fromByteString(command.replaceAll("\0", "")));
      } catch (error) {
        call.fail(`cannot run the command: ${(error as Error).message}`);
        return -1;
      }
      const printed = new ByteBuffer();
      printed.text(result.output);
      files.write(STANDARD_OUTPUT, printed);
      return result.status;
    }),
};

/** The output goes through a file: a pipe would stay open until every background job had ended. */
function run(command: string): { status: number; output: string } {
  const folder = mkdtempSync(join(tmpdir(), "tsim-system-"));
  try {
    const path = join(folder, "output");
    const file = openSync(path, "a");
    const { status, signal, error } = spawnSync(command, {
      shell: true,
      stdio: ["ignore", file, "inherit"],
    });
    closeSync(file);
    if (error) throw error;
    return {
      status: status ?? 128 + constants.signals[signal!],
      output: readFileSync(path, "latin1"),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
