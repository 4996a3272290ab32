// The coverage group of an AXI port. It has no buckets for what the port's signals cannot express.
import type { CoverBuilder } from "../../public.js";
import { isError } from "../manager.js";
import { AXI_CHANNELS, type AxiBurst, BURST_TYPES, roomAt } from "./burst.js";
import type { Tracked } from "./half.js";
import type { AxiPortMonitor } from "./monitor.js";

const ORDERS = ["address", "both", "data"];
const BOTH = [false, true];

export function defineAxiCoverage(c: CoverBuilder<AxiBurst>, monitor: AxiPortMonitor): void {
  const { writes, reads, lanes } = monitor;
  const halves = [writes, reads].filter((half) => half !== undefined);
  const { request: pins, response, ids } = halves[0].signals;
  /** A burst is sampled as it ends, so the monitor still knows how it went. */
  const history = ({ kind }: AxiBurst): Tracked => (kind === "read" ? reads : writes)!.ended!;
  const kinds = halves.map((half) => half.kind);
  const kind = c.item("kind", (s) => s.kind, kinds);
  const byKind = (item: Parameters<typeof c.transitions>[0]): void => void c.cross(kind, item);
  if (response.resp) byKind(c.item("error", (s) => isError(s.response), BOTH));
  byKind(c.item("overlapped", (s) => history(s).overlapped, BOTH));
  if (pins.len) {
    const lengths = pins.len.width > 4 ? [c.range(17, 255), 256] : [];
    byKind(c.item("length", (s) => s.length, [1, c.range(2, 16), ...lengths]));
    if (lanes > 1) byKind(c.item("aligned", (s) => s.address % s.size === 0, BOTH));
  }
  if (pins.burst) byKind(c.item("burst", (s) => s.burst, BURST_TYPES));
  if (pins.size) {
    const sizes = Array.from({ length: Math.log2(lanes) + 1 }, (_, power) => 2 ** power);
    byKind(c.item("size", (s) => s.size, sizes));
  }
  if (ids > 1) byKind(c.item("out of order", (s) => history(s).overtook, BOTH));
  if (writes) {
    c.item("first taken", (s) => firstTaken(history(s)), ORDERS);
    if (writes.signals.w.strb && lanes > 1) c.item("partial strobes", hasPartialStrobes, BOTH);
  }
  for (const channel of AXI_CHANNELS) {
    const half = channel.endsWith("r") ? reads : writes;
    const stalled = (s: AxiBurst): boolean | undefined =>
      s.kind === half!.kind ? history(s).stalled.has(channel) : undefined;
    if (half) c.item(`${channel} stalled`, stalled, BOTH);
  }
}

function firstTaken({ dataCycle, cycle }: Tracked): string | undefined {
  return dataCycle === undefined ? undefined : ORDERS[Math.sign(cycle - dataCycle) + 1];
}

/** Whether the last beat of a write leaves out some of the lanes that it could use. */
function hasPartialStrobes({ kind, address, size, beats }: AxiBurst): boolean | undefined {
  if (kind === "read" || beats.length === 0) return undefined;
  const room = beats.length === 1 ? roomAt(address, size) : size;
  return beats.at(-1)!.enabled.filter(Boolean).length < room;
}
