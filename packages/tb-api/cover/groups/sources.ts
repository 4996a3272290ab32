// Values and automatic buckets straight from a signal or a struct's field.
import type { Field } from "../../random/index.js";
import type { Signal } from "../../sim/signals/signal.js";
import type { Sampled } from "./options.js";
import { type Pattern, split } from "./values.js";

/** As SystemVerilog's `auto_bin_max`. */
export const AUTO_BUCKETS = 64;

/** Gives a `Logic` only when a number will not do. */
export function signalReader(signal: Signal, sampled: boolean): () => Sampled {
  const { probe } = signal;
  if (sampled) probe.startSampling();
  if (probe.info.real) return () => (sampled ? signal.sampled : signal.value);
  return () => {
    const value = sampled ? probe.readSampledNumber() : probe.readNumber();
    return value >= 0 ? value : sampled ? signal.sampledLogic : signal.logic;
  };
}

export function signalBuckets(signal: Signal): Pattern[] {
  if (signal.probe.info.real) throw new TypeError(`${signal.path} is a real: give it buckets`);
  return split(0, (1n << BigInt(signal.width)) - 1n, AUTO_BUCKETS);
}

/** Its declared values: a constraint may be lifted by a test, so none is taken into account. */
export function fieldBuckets(field: Field, name: string): readonly Pattern[] {
  if (field.kind === "bool") return [false, true];
  if (field.kind === "enum") return field.values;
  if (field.kind === "int") return field.values ?? split(field.min, field.max, AUTO_BUCKETS);
  throw new TypeError(`${name} is a ${field.kind}, which has no automatic buckets: use c.item()`);
}
