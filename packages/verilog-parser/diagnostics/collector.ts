// Gathers the diagnostics of one compilation, so that several can be shown at a time.
import { CompileError } from "./compile-error.js";
import { catalogue, type Diagnostic, type DiagnosticDetails, type Problem } from "./diagnostic.js";
import { formatLocation, type SourceLocation } from "./location.js";
import { WarningPolicy } from "./warnings.js";

const generalErrors = catalogue("error", {
  tooManyErrors: (limit: number) => `stopping after ${limit} errors`,
});

const generalWarnings = catalogue("warning", {
  tooManyWarnings: (limit: number) => `only the first ${limit} warnings are shown`,
});

const MAX_ERRORS = 20;
const MAX_WARNINGS = 100;

export class Diagnostics {
  /** Set once the options and manifests have been read. */
  policy = new WarningPolicy();
  private readonly found: Diagnostic[] = [];
  private readonly seen = new Set<string>();
  private errors = 0;
  private warnings = 0;
  /** Whether a stage has failed. A warning that counts as an error lets the later stages run. */
  private broken = false;

  /** In the order found. */
  get all(): readonly Diagnostic[] {
    return this.found;
  }

  get hasErrors(): boolean {
    return this.broken;
  }

  /**
   * Records a problem, once however many instances of a module have it.
   * Throws a CompileError when there are too many errors for more to be of use.
   */
  report(problem: Problem, location?: SourceLocation, details?: DiagnosticDetails): void {
    const severity = problem.severity === "error" ? "error" : this.policy.severityOf(problem.code);
    if (!severity) return;
    const key = `${location ? formatLocation(location) : ""} ${problem.message}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    const diagnostic = { ...problem, severity, location, ...details };
    if (severity === "error") {
      this.broken ||= problem.severity === "error";
      if (++this.errors > MAX_ERRORS) this.fatal(generalErrors.tooManyErrors(MAX_ERRORS));
      this.found.push(diagnostic);
    } else if (++this.warnings <= MAX_WARNINGS) {
      this.found.push(diagnostic);
    } else if (this.warnings === MAX_WARNINGS + 1 && this.policy.severityOf("too-many-warnings")) {
      this.found.push(generalWarnings.tooManyWarnings(MAX_WARNINGS));
    }
  }

  /** Records an error after which nothing can go on, and throws all that was found. */
  fatal(problem: Problem, location?: SourceLocation, details?: DiagnosticDetails): never {
    throw new CompileError([...this.found, { ...problem, location, ...details }]);
  }

  /**
   * Does the work, and throws if it found an error. When it stops at a `fail`, what was found
   * before is kept: a warning about a missing directory may explain a missing file.
   */
  collecting<Result>(work: () => Result): Result {
    let result: Result;
    try {
      result = work();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      throw new CompileError([...new Set([...this.found, ...error.diagnostics])]);
    }
    if (this.errors > 0) throw new CompileError(this.found);
    return result;
  }

  /** Ends a stage: throws a CompileError if it found an error. */
  throwIfErrors(): void {
    if (this.broken) throw new CompileError(this.found);
  }
}
