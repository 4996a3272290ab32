// The errors that generation and unpacking throw.

/** A constraint, as errors and `Struct.constraints` show it. */
export interface ConstraintInfo {
  /** Its name, after the path of the nested struct that it belongs to, if any. */
  readonly name: string;
  /** The constraint as an expression. */
  readonly text: string;
  /** `file:line`, where known. */
  readonly location: string | undefined;
}

export function listConstraints(constraints: readonly ConstraintInfo[]): string {
  const line = ({ name, text, location }: ConstraintInfo): string =>
    `\n  ${name}: ${text}${location === undefined ? "" : `  (${location})`}`;
  return constraints.map(line).join("");
}

/** The hard constraints are proved to have no solution. */
export class ContradictionError extends Error {
  override readonly name = "ContradictionError";

  /** @internal */
  constructor(
    struct: string,
    conflict: readonly ConstraintInfo[],
    types: readonly string[],
    minimal: boolean,
  ) {
    const caveat = minimal ? "" : " (the solver could not tell whether each one is needed)";
    const claim =
      conflict.length > 1
        ? "These constraints cannot hold together"
        : "This constraint cannot hold";
    super(
      `${struct} has no solution. ${claim}${caveat}:${listConstraints(conflict)}` +
        (types.length > 0 ? `\nwhere ${types.join("; ")}` : ""),
    );
    this.conflict = conflict;
  }

  /** Constraints that cannot hold together, and that can once any one of them is dropped. */
  readonly conflict: readonly ConstraintInfo[];
}

/** The solver reached its limit of work. There may or may not be a solution. */
export class GaveUpError extends Error {
  override readonly name = "GaveUpError";

  /** @internal */
  constructor(struct: string, hard: readonly ConstraintInfo[]) {
    super(
      `Gave up generating ${struct}; it may still have a solution. Narrow the fields, or write ` +
        `one field as a function of the others. The solver was working on:${listConstraints(hard)}`,
    );
  }
}

/** The data does not make exactly one item. */
export class UnpackError extends Error {
  override readonly name = "UnpackError";
  /** The path of the field at which it went wrong; for leftover data, the last field. */
  readonly field: string;
  /** The offset in the data, in bits. */
  readonly bitOffset: number;

  /** @internal */
  constructor(message: string, field: string, bitOffset: number) {
    super(message);
    this.field = field;
    this.bitOffset = bitOffset;
  }
}
