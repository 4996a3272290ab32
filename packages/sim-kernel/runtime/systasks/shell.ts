// $system (IEEE 1800-2017 20.18.1).
import { spawnSync } from "node:child_process";
import { constants } from "node:os";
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
      const { stdout, status, signal, error } = spawnSync(fromByteString(command), {
        shell: true,
        stdio: ["ignore", "pipe", "inherit"],
        encoding: "latin1",
        maxBuffer: Infinity,
      });
      if (error) {
        call.fail(`cannot run the command: ${error.message}`);
        return -1;
      }
      const printed = new ByteBuffer();
      printed.text(stdout);
      files.write(STANDARD_OUTPUT, printed);
      return status ?? 128 + constants.signals[signal!];
    }),
};
