// Values and automatic buckets straight from a signal or a struct's field.
import type { Field } from "../../random/index.js";
import { labelled, typeOf } from "../../sim/signals/data-types.js";
import type { Signal } from "../../sim/signals/signal.js";
import type { Buckets, ItemOptions, Sampled } from "./options.js";
import { type Pattern, split } from "./values.js";

/** As SystemVerilog's `auto_bin_max`. */
export const AUTO_BUCKETS = 64;

/** Gives a `Logic` only when a number will not do. */
export function signalReader(signal: Signal, sampled: boolean): () => Sampled {
  const { kernelProbe: probe } = signal;
  if (sampled) probe.startSampling();
  if (signal.signalInfo.real) return () => (sampled ? signal.sampled : signal.value);
  return () => {
    const value = sampled ? probe.readSampledNumber() : probe.readNumber();
    return value >= 0 ? value : sampled ? signal.sampledLogic : signal.logic;
  };
}

/** An enum has a bucket for each label. */
export function signalBuckets(signal: Signal): Buckets<Sampled> {
  const type = typeOf(signal);
  if (type?.kind === "enum")
    return Object.fromEntries(
      type.members.filter(({ unknown }) => unknown === 0n).map(({ name, value }) => [name, value]),
    );
  if (signal.signalInfo.real) throw new TypeError(`${signal.path} is a real: give it buckets`);
  return split(0, (1n << BigInt(signal.width)) - 1n, AUTO_BUCKETS);
}

/** Its declared values: a constraint may be lifted by a test, so none is taken into account. */
export function fieldBuckets(field: Field, name: string): readonly Pattern[] {
  if (field.kind === "bool") return [false, true];
  if (field.kind === "enum") return field.values;
  if (field.kind === "int") return field.values ?? split(field.min, field.max, AUTO_BUCKETS);
  throw new TypeError(`${name} is a ${field.kind}, which has no automatic buckets: use c.item()`);
}

/** Puts the value of each of an enum's labels in its place. A label in a list keeps its name. */
export function withoutLabels<S>(
  signal: Signal,
  buckets: Buckets<Sampled>,
  options: ItemOptions<S, Sampled>,
): [Buckets<Sampled>, ItemOptions<S, Sampled>] {
  if (typeOf(signal)?.kind !== "enum") return [buckets, options];
  const valueOf = (pattern: Pattern): Pattern =>
    typeof pattern === "string" ? labelled(signal, pattern).toBigInt() : pattern;
  const valuesOf = <T>(patterns: T): T =>
    Array.isArray(patterns) ? (patterns.map(valueOf) as T) : patterns;
  const isList = Array.isArray(buckets);
  const named = isList
    ? buckets.map((each) => [String(each), each] as const)
    : Object.entries(buckets);
  const hasLabels = !isList || buckets.some((each) => typeof each === "string");
  return [
    hasLabels
      ? Object.fromEntries(named.map(([name, held]) => [name, valuesOf([held].flat())]))
      : buckets,
    { ...options, ignore: valuesOf(options.ignore), illegal: valuesOf(options.illegal) },
  ];
}
