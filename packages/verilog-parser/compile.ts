// Compile options -> netlist: the whole front end, stage by stage.
import { Diagnostics } from "./diagnostics/collector.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { elaborate } from "./elaborate/elaborate.js";
import type { Netlist } from "./netlist/design.js";
import type { SourceOptions } from "./options/options.js";
import { resolveOptions } from "./options/resolve.js";
import { readDesign } from "./read-design.js";
import { type Input, InputReader } from "./source/inputs.js";
import { parseTimescale } from "./source/timescale.js";
import type { Timescale } from "./syntax/tree.js";

export interface BuiltNetlist {
  readonly netlist: Netlist;
  readonly warnings: readonly Diagnostic[];
  /** The -W flags of the options and their manifests, which hold for every run too. */
  readonly warningFlags: readonly string[];
  /** All that the result depends on, besides the options and the working directory. */
  readonly inputs: readonly Input[];
}

export interface NetlistOptions extends SourceOptions {
  /** For modules under no `timescale, unless `timescale` is given, as powers of ten of a second. By default, 1s/1s. */
  readonly defaultTimescale?: Timescale;
  /** Called between parsing and elaboration, for `--stats`. */
  readonly onParsed?: () => void;
}

export function compileNetlist(given: NetlistOptions): BuiltNetlist {
  const diagnostics = new Diagnostics();
  const reader = new InputReader();
  const built = diagnostics.collecting(() => {
    const options = resolveOptions(given, reader, diagnostics);
    const chosen = parseTimescale(options.timescale ?? "");
    const defaultTimescale = chosen ?? given.defaultTimescale ?? { unit: 0, precision: 0 };
    const { descriptions, parameters } = readDesign(options, reader, diagnostics, defaultTimescale);
    given.onParsed?.();
    const { top, specify, timingChecks, delays, zeroInit } = options;
    const timescales = { defaultTimescale, timescaleChosen: chosen !== undefined };
    const settings = { top, parameters, specify, timingChecks, delays, zeroInit, ...timescales };
    const netlist = elaborate(descriptions, settings, diagnostics);
    return { netlist, warningFlags: options.warnings };
  });
  return { ...built, warnings: diagnostics.all, inputs: reader.inputs };
}
