// What the system tasks of one simulation share.
import type { BufferedOutput } from "../../../../support/byte-buffer.js";
import type { DesignInfo } from "../../../image/info.js";
import type { Waves } from "../../waves/waves.js";
import type { Distributions } from "./distributions.js";
import type { FileTable } from "./file-table.js";
import type { Queue } from "./queue.js";

export interface TaskState {
  readonly stdout: BufferedOutput;
  readonly files: FileTable;
  readonly waves: Waves;
  /** The streams of $random and $urandom when they are given no seed. */
  readonly random: Distributions;
  readonly urandom: Distributions;
  readonly queues: Map<number, Queue>;
  /** How many warnings each `unique` or `priority` has given. */
  readonly violations: Map<string, number>;
  timeFormat: TimeFormat;
}

/** What $timeformat sets (17.3.2). */
export interface TimeFormat {
  /** A power of ten of a second. */
  readonly unit: number;
  /** Digits after the point. */
  readonly precision: number;
  readonly suffix: string;
  readonly width: number;
}

export function defaultTimeFormat(design: DesignInfo): TimeFormat {
  return { unit: design.precision, precision: 0, suffix: "", width: 20 };
}
