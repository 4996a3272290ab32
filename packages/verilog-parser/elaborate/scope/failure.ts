// How elaboration gives up on one construct and goes on with the next.
import type { DiagnosticDetails, Problem } from "../../diagnostics/diagnostic.js";
import type { SourceLocation } from "../../diagnostics/location.js";

/** An error on its way to the nearest `Scope.attempt`, which reports it. */
export class Failure {
  constructor(
    readonly problem: Problem,
    readonly location: SourceLocation,
    readonly details?: DiagnosticDetails,
  ) {}
}

/**
 * Something worked out when it is first needed, since Verilog lets a name be used above its
 * declaration. A failure is kept too, so that every use leads back to the one error.
 */
export class Memo<T> {
  value: T | undefined;
  started = false;
  private failure: Failure | undefined;

  /** Calls `circular` if `compute` needs its own result. */
  get(compute: () => T, circular: () => never): T {
    if (this.value !== undefined) return this.value;
    if (this.failure) throw this.failure;
    if (this.started) circular();
    this.started = true;
    try {
      return (this.value = compute());
    } catch (error) {
      if (error instanceof Failure) this.failure = error;
      throw error;
    }
  }
}
