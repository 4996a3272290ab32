// Wiring -> wiring: nets that are only other names for a value share its storage, and need no copying.
import {
  type NetSlice,
  type NetType,
  type Signal,
  type SignalId,
  signalIn,
} from "../../../verilog-parser/index.js";
import { dominantType, sliceOf } from "../netlist/build.js";
import type { Driver, Wiring } from "./drivers.js";

/** A signal, or one word of an array. */
export type Word = Pick<NetSlice, "signal" | "word">;

/** Which word each aliased net lives in. Only plain nets become aliases. */
export class Aliases {
  private readonly signals: Signal[];
  private readonly parents = new Map<SignalId, Word>();
  /**
   * From nets that may be forced to the variable on the other side of their port. Such a mirror has
   * storage of its own, into which every store to the variable is repeated.
   */
  readonly mirrors = new Map<SignalId, SignalId>();

  constructor(signals: Signal[]) {
    this.signals = signals;
  }

  rootOf(word: Word): Word {
    let root = word;
    for (let parent = this.parents.get(root.signal); parent; parent = this.parents.get(root.signal))
      root = parent;
    if (root !== word) this.parents.set(word.signal, root);
    return root;
  }

  resolve(slice: NetSlice): NetSlice {
    const root = this.rootOf(slice);
    return root === slice
      ? slice
      : { signal: root.signal, word: root.word, offset: slice.offset, width: slice.width };
  }

  /** Makes all of `net` an alias or a mirror of all of `other`, and tells whether it could. */
  join(net: NetSlice, other: NetSlice, mayBeForced = false): boolean {
    const [from, to] = [this.rootOf(net), this.rootOf(other)];
    const [alias, root] = [this.signals[from.signal], this.signals[to.signal]];
    if (net.width !== alias.width || other.width !== root.width || alias.real !== root.real)
      return false;
    if (from.signal === to.signal && from.word === to.word) return true;
    if (alias.kind !== "net" || alias.dimensions.length > 0) return false;
    if (mayBeForced && root.kind === "variable") this.mirrors.set(from.signal, to.signal);
    else this.parents.set(from.signal, { signal: to.signal, word: to.word });
    return true;
  }
}

/** Collapses the ports that join two whole nets. Targets and the remaining ports then name roots. */
export function collapsePorts(wiring: Wiring, aliases: Aliases): Wiring {
  const { signals } = wiring;
  const rootId = (slice: NetSlice): SignalId => aliases.rootOf(slice).signal;
  const remaining = wiring.connections.filter(({ inner, outer }) => {
    const [outerNet, innerNet] = [signals[rootId(outer)], signals[rootId(inner)]];
    const type = dominantType(outerNet.type as NetType, innerNet.type as NetType);
    // The words of an array have one type, which a port must not change for all of them.
    if ([outerNet, innerNet].some((net) => net.dimensions.length > 0 && net.type !== type))
      return true;
    if (!aliases.join(inner, outer) && !aliases.join(outer, inner)) return true;
    const root = rootId(outer);
    if (signals[root].type !== type) signals[root] = { ...signals[root], type };
    return false;
  });
  return {
    signals,
    drivers: wiring.drivers.map((driver) => {
      const target = driver.target.map((part) =>
        part.signal === undefined ? part : aliases.resolve(part),
      );
      return target.every((part, at) => part === driver.target[at])
        ? driver
        : { ...driver, target };
    }),
    connections: remaining.map((port) => ({
      ...port,
      inner: aliases.resolve(port.inner),
      outer: aliases.resolve(port.outer),
    })),
  };
}

/**
 * Drops the drivers that only copy a whole signal to a whole net, once each bit has one driver.
 * Forcing an alias forces the original. That is right only for a port between two nets. If
 * `mayBeForced`, the net of an assignment stays apart, and so does that of a port with a variable or
 * an expression on its other side, which is an assignment too (12.3.9.2).
 */
export function collapseCopies(
  wiring: Wiring,
  aliases: Aliases,
  mayBeForced: (net: SignalId) => boolean,
): Driver[] {
  const { signals } = wiring;
  return wiring.drivers.filter(({ target, source, delays, port, scope, instance }) => {
    const [net] = target;
    if (
      source.kind !== "read" ||
      delays.length > 0 ||
      target.length > 1 ||
      net.signal === undefined
    )
      return true;
    const named = sliceOf(signals, source);
    const original = named && { ...named, signal: signalIn(instance, named.signal) };
    if (!original) return true;
    const { kind, dimensions } = signals[original.signal];
    // An input that the netlist drives from a net, and does not join to it, has an expression on it.
    const isComputed =
      kind === "net" && scope !== undefined && signals[net.signal].direction === "input";
    if ((!port || isComputed) && mayBeForced(net.signal)) return true;
    if (kind === "variable" && dimensions.length > 0) return true;
    // A net that drives itself keeps its driver, and so is X and not Z.
    if (aliases.rootOf(original).signal === net.signal) return true;
    return !aliases.join(net, original, mayBeForced(net.signal));
  });
}
