// What the system tasks of one simulation share.
import type { BufferedOutput } from "../../io/buffered-output.js";
import type { Waves } from "../waves/waves.js";
import type { TimeFormat } from "./display/time.js";
import type { FileTable } from "./files/file-table.js";
import type { Queue } from "./queues.js";
import type { Distributions } from "./random/distributions.js";

export interface TaskState {
  readonly stdout: BufferedOutput;
  readonly files: FileTable;
  readonly waves: Waves;
  /** The streams of $random and $urandom when they are given no seed. */
  readonly random: Distributions;
  readonly urandom: Distributions;
  readonly queues: Map<number, Queue>;
  timeFormat: TimeFormat;
}
