// Compiled by ../random/types.test.ts, and never run: an instance may have signals named as a signal's properties.
import type { Scope, Signal } from "../../../packages/tb-api/index.js";

export function asScope({ core }: Scope): Signal[] {
  core.range.value = core.label.value + core.isSigned.value;
  return [core.field, core.bit, core.slice[0].q, core.sampledLabel];
}

export function asSignal({ core }: Scope): [Signal, number, boolean, bigint, string] {
  return [core.slice(3, 0).bit(1), core.range.left, core.isSigned, core.sampledBig, core.label];
}
