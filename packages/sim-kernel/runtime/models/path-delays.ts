// Delays the changes of a module's output by the paths that end there (14.3).
import type { NetSlice } from "../../../verilog-parser/index.js";
import { type Bit, bitsOf, X } from "../../image/limbs.js";
import type { Path, PathModel } from "../../image/specify.js";
import type { Machine } from "../interfaces/machine.js";
import { BitProbe, EDGES, watchTransitions } from "./bit.js";
import { Inertial } from "./inertial.js";

/** A path as it reaches one bit of the output. */
interface Route {
  readonly start: Start;
  /** Names the source, so that `ifnone` can find the paths that it stands in for. */
  readonly sourceKey: string;
  readonly condition: BitProbe | "ifnone" | undefined;
  /** By `4 * from + to`. */
  readonly delays: readonly number[];
}

/** The transitions that start a path, and when the last one came. */
interface Start {
  readonly occurred: () => boolean;
  time: number;
}

export function startPaths(model: PathModel, machine: Machine): () => void {
  const starts: Start[] = [];
  const routes = bitsOf(model.undelayed).map((): Route[] => []);
  for (const path of model.paths) {
    const pathStarts = sourcesOf(path).map((source) => {
      const occurred = watchTransitions(machine, source, path.edge && EDGES[path.edge]);
      return { occurred, time: 0 };
    });
    for (const start of pathStarts) starts.push(start);
    const sourceKey = `${path.source.signal} ${path.source.offset}`;
    const condition =
      typeof path.condition === "object" ? new BitProbe(machine, path.condition) : path.condition;
    const delays = delayTable(path.delays);
    for (let bit = 0; bit < path.width; bit++) {
      const start = pathStarts[bit] ?? pathStarts[0];
      routes[path.offset + bit].push({ start, sourceKey, condition, delays });
    }
  }

  const outputs = bitsOf(model.delayed);
  const followers = bitsOf(model.undelayed).map((bit, index) => {
    const input = new BitProbe(machine, bit);
    const output = new BitProbe(machine, outputs[index]);
    const delayed: Inertial = new Inertial(machine, X, () => output.write(delayed.value));
    const delay = (from: Bit, to: Bit): number =>
      arrival(routes[index], 4 * from + to) - machine.nowAsNumber;
    return () => {
      const before = delayed.value;
      delayed.follow(input.read(), delay);
      if (delayed.value !== before) output.write(delayed.value);
    };
  });

  return () => {
    for (const start of starts) if (start.occurred()) start.time = machine.nowAsNumber;
    for (const follow of followers) follow();
  };
}

/** One source for all the bits of the destination, or one for each. */
function sourcesOf({ source, full, edge, width }: Path): NetSlice[] {
  // The edge of a vector is that of its least significant bit (14.2.3).
  if (edge) return [{ ...source, width: 1 }];
  return full || source.width !== width ? [source] : bitsOf(source);
}

/**
 * When a transition reaches the output: by the quickest of the enabled paths whose source changed
 * last (14.3.3). Counting from that change makes the larger of the path's delay and the delays
 * inside the module apply (14.4).
 */
function arrival(routes: readonly Route[], transition: number): number {
  let latest = -1;
  let delay = 0;
  for (const route of routes) {
    const { time } = route.start;
    if (time < latest || !isEnabled(route, routes)) continue;
    delay = time > latest ? route.delays[transition] : Math.min(delay, route.delays[transition]);
    latest = time;
  }
  return latest + delay;
}

/** A condition that is X or Z counts as true (14.2.4.1). */
function isEnabled({ condition, sourceKey }: Route, routes: readonly Route[]): boolean {
  if (condition !== "ifnone") return condition?.read() !== 0;
  return !routes.some(
    (other) =>
      other.sourceKey === sourceKey &&
      other.condition instanceof BitProbe &&
      isEnabled(other, routes),
  );
}

/** The delay of every transition, from those that were written (tables 14-2 and 14-3). */
function delayTable(written: readonly number[]): number[] {
  const { min, max } = Math;
  const [t01, t10 = t01] = written;
  const off = written.length === 3 ? written[2] : undefined;
  const [t0z = off ?? t01, tz1 = t01, t1z = off ?? t10, tz0 = t10] =
    written.length >= 6 ? written.slice(2) : [];
  const [
    t0x = min(t01, t0z),
    tx1 = max(t01, tz1),
    t1x = min(t10, t1z),
    tx0 = max(t10, tz0),
    txz = max(t1z, t0z),
    tzx = min(tz1, tz0),
  ] = written.slice(6);
  return [
    [0, t01, t0z, t0x],
    [t10, 0, t1z, t1x],
    [tz0, tz1, 0, tzx],
    [tx0, tx1, txz, 0],
  ].flat();
}
