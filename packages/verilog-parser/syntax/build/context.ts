// The parser as the grammar's postprocessors see it.
import type { Diagnostics } from "../../diagnostics/collector.js";

export interface ParseContext {
  readonly diagnostics: Diagnostics;
  readonly systemVerilog: boolean;
  /** What a postprocessor gives to say that its rule does not match after all. */
  readonly reject: object;
  /** The value that rejects a rule if the next token has this type; otherwise undefined. */
  unlessNext(type: string): object | undefined;
}
