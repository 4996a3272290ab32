/** A place in a source file. Lines and columns count from 1. */
export interface SourceLocation {
  /** The path as the user would write it. */
  readonly file: string;
  /** The first line is 1. */
  readonly line: number;
  /** The first column is 1. */
  readonly column: number;
  /** The macro use or `include that brought this text in. */
  readonly via?: Expansion;
  /** @internal In SystemVerilog, its place in a preprocessed file. It is not enumerable, or stored. */
  readonly place?: { readonly text: object; readonly offset: number };
}

/** One link in the chain of macro uses and includes behind a location. */
export interface Expansion {
  readonly kind: "macro" | "include";
  readonly name: string;
  readonly location: SourceLocation;
}

/** @internal `file:line:column`, as editors and terminals link it. */
export function formatLocation({ file, line, column }: SourceLocation): string {
  return `${file}:${line}:${column}`;
}

/** @internal Text that came from a macro belongs to the line that uses the macro. */
export function outsideMacros(location: SourceLocation): SourceLocation {
  while (location.via?.kind === "macro") location = location.via.location;
  return location;
}
