// Shows testbench events in the waves, as text beside the signals.
import type { Runtime } from "../sim/run/runtime.js";
import { formatItem } from "./difference.js";
import type { Event } from "./sync.js";

/** @internal Each text starts with a count, so that two equal items in a row can be told apart. */
export function showInWaves<T>(
  runtime: Runtime,
  event: Event<T>,
  format?: (item: T) => string,
): void {
  const write = runtime.kernel.annotate(["testbench", ...event.name.split(".")]);
  let count = 0;
  event.connect((item) => {
    const text = format?.(item) ?? (item === undefined ? "" : formatItem(item));
    write(text === "" ? `#${++count}` : `#${++count}: ${text}`);
  });
}
