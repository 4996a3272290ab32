// The name of every warning that tsim gives, and the policy that the -W flags make of them.
import { nearest } from "../../support/names.js";

/** To add a warning, name it here and describe it in docs/warnings.md. */
const WARNINGS = [
  // Options and manifests
  "ambiguous-path",
  "ignored-option",
  "ignored-plusarg",
  "missing-directory",
  "repeated-file",
  "legacy-encoding",
  // Coverage reports and regressions
  "bad-waiver",
  "failed-run",
  "missing-shard",
  "repeated-run",
  "slurm",
  "unmapped-plan",
  "unused-waiver",
  // Compiling
  "delayed-signals-not-delayed",
  "elaboration-info",
  "elaboration-warning",

  "ignored-directive",
  "implicit-net",
  "implicit-static",
  "include-kept",
  "loop-prefix",
  "macro-redefined",
  "missing-timescale",
  "not-in-port-list",
  "nothing-to-wait-for",
  "number-truncated",
  "port-range",
  "port-width",
  "pulse-control-ignored",
  "result-ignored",
  "shared-register",
  "too-many-warnings",
  // The running design
  "assertion-handled",
  "bad-argument",
  "bad-descriptor",
  "bad-format",
  "bad-index",
  "bad-plusarg",
  "dump-ignored",
  "empty-queue",
  "missing-entry",
  "priority-violation",
  "queue-bound",
  "readmem-ambiguous-word",
  "readmem-too-few-words",
  "readmem-too-many-words",
  "readmem-word-too-wide",
  "short-read",
  "timing-violation",
  "undriven-inputs",
  "unique-violation",
  "user-warning",
  // The testbench library
  "caught-check",
  "check-never-fired",
  "check-not-reached",
  "check-still-open",
  "constant-condition",
  "ignored-failure",
  "logic-as-value",
  "lost-error",
  "missing-await",
  "no-effect",
  "not-a-trigger",
  "pending-timer",
  "real-io",
  "signal-as-value",
  "unknown-sample",
  "unused-log-rule",
  "unused-rule",
  // Generation
  "non-uniform",
  "soft-undecided",
] as const;

/** Errors unless they are turned down: other simulators go on after these, with a wrong design. */
const ERRORS_BY_DEFAULT = [
  "enum-assignment",
  "implicit-port-width",
  "mixed-drivers",
  "multiple-drivers",
  "readmem-missing-file",
  "shared-combinational",
  "string-assignment",
  "too-many-parameters",
  "unknown-option",
  "unknown-parameter",
  "unknown-top-parameter",
  "unsupported-option",
] as const;

export type WarningName = (typeof WARNINGS | typeof ERRORS_BY_DEFAULT)[number];

export const WARNING_NAMES: readonly string[] = [...WARNINGS, ...ERRORS_BY_DEFAULT];

/** A message as it is shown: with the name by which a -W flag knows it. */
export function withName(message: string, name: string | undefined): string {
  return name === undefined ? message : `${message} [${name}]`;
}

interface Setting {
  /** False after `no-`. */
  readonly on: boolean;
  /** Whether it says if warnings are errors, and not if one is shown. */
  readonly error: boolean;
  /** Absent in `-Werror` and `-Wno-error`. */
  readonly name?: string;
}

function parseSetting(flag: string): Setting {
  const [, no, error, name] = /^(?:-W)?(no-)?(error(?:=|$))?([^]*)$/.exec(flag)!;
  return { on: !no, error: Boolean(error), name: error === "error" ? undefined : name };
}

/** If a -W flag names no warning: that name, and the nearest that does exist. */
export function unknownWarningIn(flag: string): { name: string; near?: string } | undefined {
  const { name } = parseSetting(flag);
  if (name === undefined || WARNING_NAMES.includes(name)) return undefined;
  const part = name.length > 3 ? WARNING_NAMES.find((known) => known.includes(name)) : undefined;
  return { name, near: nearest(name, [...WARNING_NAMES, "error"]) ?? part };
}

/**
 * What becomes of each warning. As in GCC, a flag with a name outranks `-Werror` wherever it stands,
 * and of two flags that contradict each other the later wins.
 */
export class WarningPolicy {
  private readonly hidden = new Set<string>();
  private readonly isError = new Map<string, boolean>(
    ERRORS_BY_DEFAULT.map((name) => [name, true]),
  );
  private allAreErrors = false;

  /** Flags such as `-Wno-implicit-net`, with or without their `-W`. */
  constructor(flags: readonly string[] = []) {
    for (const { on, error, name } of flags.map(parseSetting)) {
      if (name === undefined) this.allAreErrors = on;
      else if (on) this.hidden.delete(name);
      else if (!error) this.hidden.add(name);
      if (name !== undefined && error) this.isError.set(name, on);
    }
  }

  /** Undefined if the warning is turned off. One that has no name obeys only `-Werror`. */
  severityOf(name = ""): "warning" | "error" | undefined {
    if (this.hidden.has(name)) return undefined;
    return (this.isError.get(name) ?? this.allAreErrors) ? "error" : "warning";
  }

  /**
   * A report or a notice with the severity that the policy gives it, or undefined if it is turned
   * off. What is no warning is left as it is.
   */
  apply<Item extends { readonly severity: string; readonly name?: string }>(
    item: Item,
  ): Item | undefined {
    if (item.severity !== "warning") return item;
    const severity = this.severityOf(item.name);
    return severity && { ...item, severity };
  }
}
