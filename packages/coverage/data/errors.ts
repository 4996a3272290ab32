/** A coverage, plan or waiver file cannot be used, or two coverage files cannot be merged. */
export class CoverageError extends Error {
  override readonly name = "CoverageError";
}
