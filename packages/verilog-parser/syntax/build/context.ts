// The parser as the grammar's postprocessors see it.
import type { Diagnostics } from "../../diagnostics/collector.js";

export interface ParseContext {
  readonly diagnostics: Diagnostics;
  /** The value that rejects a rule if the next token has this type; otherwise undefined. */
  unlessNext(type: string): object | undefined;
}
