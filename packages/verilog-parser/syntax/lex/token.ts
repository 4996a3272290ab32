// A token of Verilog.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { MappedText } from "../../source/mapped-text.js";

export const END_OF_FILE = "end_of_file";

export class Token<Type extends string = string> {
  constructor(
    /** A keyword or an operator is its own type. The others are those of `%type` in the grammar. */
    readonly type: Type,
    /** An escaped name has lost its backslash. */
    readonly text: string,
    readonly source: MappedText,
    readonly offset: number,
  ) {}

  /** Worked out on demand, since most tokens never become a node. */
  get location(): SourceLocation {
    return this.source.locate(this.offset);
  }

  /** The source text that starts with this token, up to `length` characters. */
  ahead(length: number): string {
    return this.source.text.slice(this.offset, this.offset + length);
  }
}
