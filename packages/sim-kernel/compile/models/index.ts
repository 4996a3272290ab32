// Netlist -> netlist and model processes: the parts of a design that run in TypeScript, not in Wasm.
import type { Netlist, NetSlice, SourceLocation } from "../../../verilog-parser/index.js";
import type { Model } from "../../image/image.js";
import { extractSpecify } from "./specify.js";
import { extractStrengths } from "./strengths.js";

/** Runs once at time 0, and then whenever a bit of an input changes, is forced or is released. */
export interface ModelProcess {
  readonly inputs: readonly NetSlice[];
  /** It is the only driver of these bits. */
  readonly outputs: readonly NetSlice[];
  readonly model: Model;
  readonly location: SourceLocation;
}

export interface Extraction {
  readonly netlist: Netlist;
  readonly models: readonly ModelProcess[];
}

/** What is left has no specify block, switch or trireg, and no strength that matters. */
export function extractModelProcesses(source: Netlist): Extraction {
  // Path delays come first: what they put out is one more driver for the strengths to resolve.
  const timed = extractSpecify(source);
  const { netlist, models } = extractStrengths(timed.netlist);
  return { netlist, models: [...timed.models, ...models] };
}
