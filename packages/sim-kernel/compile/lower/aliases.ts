// Wiring -> wiring: nets that are only other names for a value share its storage, and need no copying.
import { append } from "../../../support/maps.js";
import {
  isTwoState,
  type NetSlice,
  type NetType,
  type Signal,
  type SignalId,
  signalIn,
} from "../../../verilog-parser/index.js";
import { dominantType, sliceOf, wordCount } from "../netlist/build.js";
import type { Driver, Wiring } from "./drivers.js";

/** A signal, or one word of an array. */
export type Word = Pick<NetSlice, "signal" | "word">;

/** Which word each alias lives in. The words of an array that is an alias follow its first. */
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
    let root: Word = { signal: word.signal, word: 0 };
    for (let parent = this.parents.get(root.signal); parent; parent = this.parents.get(root.signal))
      root = { signal: parent.signal, word: parent.word + root.word };
    if (root.signal === word.signal) return word;
    this.parents.set(word.signal, root);
    return word.word === 0 ? root : { signal: root.signal, word: root.word + word.word };
  }

  resolve(slice: NetSlice): NetSlice {
    const root = this.rootOf(slice);
    return root === slice
      ? slice
      : { signal: root.signal, word: root.word, offset: slice.offset, width: slice.width };
  }

  /** Makes a ref port another name for the words from `outer` on. */
  refer(port: SignalId, { signal, word }: Word): void {
    this.parents.set(port, { signal, word });
  }

  /**
   * Makes all of `net` an alias or a mirror of all of `other`, and tells whether it could. Each
   * stands for so many `words` from its own on.
   */
  join(net: NetSlice, other: NetSlice, mayBeForced = false, words = 1): boolean {
    const [from, to] = [this.rootOf(net), this.rootOf(other)];
    const [alias, root] = [this.signals[from.signal], this.signals[to.signal]];
    if (net.width !== alias.width || other.width !== root.width || alias.real !== root.real)
      return false;
    if (from.signal === to.signal && from.word === to.word) return true;
    if (
      alias.kind !== "net" ||
      (words === 1 ? alias.dimensions.length > 0 : wordCount(alias) !== words)
    )
      return false;
    if (root.kind === "variable" && wordCount(root) !== words) return false;
    // A force could put X in a variable that has two states.
    if (mayBeForced && root.kind === "net" && isTwoState(root) !== isTwoState(alias)) return false;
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
    if (signals[inner.signal].kind === "variable") return void aliases.refer(inner.signal, outer);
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

/** Which nets may be forced. */
export interface Forcing {
  byDesign(net: SignalId): boolean;
  byAnyone(net: SignalId): boolean;
}

/** A driver that does no more than copy one word to another. */
interface Copy {
  readonly driver: Driver;
  readonly net: NetSlice;
  readonly original: NetSlice;
}

/**
 * Drops the drivers that only copy a whole signal to a whole net, once each bit has one driver.
 * Forcing an alias forces the original. That is right only for a port between two nets. A net that
 * may be forced stays apart if it has an assignment, or a port with a variable or an expression on its
 * other side, which is an assignment too (12.3.9.2). But a testbench forces a driven variable as the
 * net that it would be in Verilog, since keeping them all apart would slow every port.
 */
export function collapseCopies(
  { signals, drivers }: Wiring,
  aliases: Aliases,
  forcing: Forcing,
  mustStay: (source: SignalId, net: SignalId) => boolean,
): Driver[] {
  const canJoin = ({ driver: { port, scope }, net, original }: Copy, words: number): boolean => {
    const [from, to] = [signals[original.signal], signals[net.signal]];
    // An input that the netlist drives from a net, and does not join to it, has an expression on it.
    const isComputed = from.kind === "net" && scope !== undefined && to.direction === "input";
    const isVariable = (from.variableType ?? to.variableType) !== undefined;
    if (isVariable && forcing.byDesign(net.signal)) return false;
    if ((!port || (isComputed && !isVariable)) && forcing.byAnyone(net.signal)) return false;
    // A net that drives itself keeps its driver, and so is X and not Z.
    const source = aliases.rootOf(original).signal;
    if (source === net.signal || mustStay(source, net.signal)) return false;
    return aliases.join(net, original, forcing.byAnyone(net.signal), words);
  };
  const joined = new Set<Driver>();
  const ofArrays = new Map<SignalId, Copy[]>();
  for (const driver of drivers) {
    const copy = copyOf(driver, signals);
    if (!copy) continue;
    if (signals[copy.net.signal].dimensions.length > 0) append(ofArrays, copy.net.signal, copy);
    else if (canJoin(copy, 1)) joined.add(driver);
  }
  for (const copies of ofArrays.values()) {
    const [first] = copies.sort((a, b) => a.net.word - b.net.word);
    const isInStep = ({ driver, net, original }: Copy, word: number): boolean =>
      driver.port === first.driver.port &&
      net.word === word &&
      net.width === first.net.width &&
      original.width === first.original.width &&
      original.signal === first.original.signal &&
      original.word === first.original.word + word;
    if (copies.every(isInStep) && canJoin(first, copies.length))
      for (const { driver } of copies) joined.add(driver);
  }
  return drivers.filter((driver) => !joined.has(driver));
}

function copyOf(driver: Driver, signals: readonly Signal[]): Copy | undefined {
  const { target, source, delays, instance } = driver;
  const [net] = target;
  if (source.kind !== "read" || delays.length > 0 || target.length > 1 || net.signal === undefined)
    return undefined;
  const named = sliceOf(signals, source);
  return named && { driver, net, original: { ...named, signal: signalIn(instance, named.signal) } };
}
