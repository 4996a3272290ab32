// Messages with the simulated time and a path, and the rules that say which are printed.
import { glob } from "../../support/names.js";
import { userFrames } from "../../support/stack.js";
import type { Runtime } from "../sim/run/runtime.js";

const LEVELS = ["off", "info", "debug", "trace"];
const [INFO, DEBUG, TRACE] = [1, 2, 3];

/** A function is called only if the message is printed. */
type Message = string | (() => string);

/** What `sim.log` and each component's `log` are. */
export class Logger {
  readonly #runtime: Runtime;
  readonly #path: string;
  readonly #level: number;
  /** Whether a rule set the level. */
  readonly #asked: boolean;

  /** @internal */
  constructor(verbosity: Verbosity, path: string) {
    this.#runtime = verbosity.runtime;
    this.#path = path;
    const level = verbosity.levelOf(path);
    this.#level = level ?? INFO;
    this.#asked = level !== undefined;
  }

  /** Reports a warning, at any verbosity. The test goes on; to fail it, throw. */
  warn(message: string): void {
    this.#runtime.warn({
      name: "user-warning",
      message,
      origin: this.#path,
      location: userFrames(new Error())[0],
    });
  }

  /** Printed by default. */
  info(message: Message): void {
    if (this.#level >= INFO) this.#print(message);
  }

  /** @internal A checker's totals, which a passing test prints only if `--log` asks for them. */
  counts(message: string): void {
    if (this.#asked || this.#runtime.failed) this.info(message);
  }

  /** Printed with `--log debug`. */
  debug(message: Message): void {
    if (this.#level >= DEBUG) this.#print(message);
  }

  /** Printed with `--log trace`. */
  trace(message: Message): void {
    if (this.#level >= TRACE) this.#print(message);
  }

  #print(message: Message): void {
    const text = typeof message === "function" ? message() : message;
    this.#runtime.print(`[${this.#runtime.formatTime()}] ${this.#path}: ${text}`);
  }
}

interface LogRule {
  readonly path: string;
  /** Whether a component is at that path, or below it. */
  readonly matches: (path: string) => boolean;
  readonly level: number;
}

/** Reads `LEVEL` or `PATH=LEVEL`. Throws if it is neither. */
function parseLogRule(text: string): LogRule {
  const split = text.lastIndexOf("=");
  const path = split < 0 ? "*" : text.slice(0, split);
  const level = LEVELS.indexOf(text.slice(split + 1));
  const [isAt, isBelow] = [glob(path), glob(`${path}.*`)];
  if (level >= 0) return { path, matches: (other) => isAt(other) || isBelow(other), level };
  throw new RangeError(`"${text}" is not LEVEL or PATH=LEVEL; the levels are ${LEVELS.join(", ")}`);
}

/** @internal */
export class Verbosity {
  private readonly rules: LogRule[];
  private readonly unused: Set<LogRule>;

  constructor(readonly runtime: Runtime) {
    this.rules = [runtime.options.log ?? []].flat().map(parseLogRule);
    this.unused = new Set(this.rules.filter((rule) => rule.path !== "*"));
  }

  /** The last rule that matches wins. */
  levelOf(path: string): number | undefined {
    const matching = this.rules.filter((rule) => rule.matches(path));
    for (const rule of matching) this.unused.delete(rule);
    return matching.at(-1)?.level;
  }

  warnOfUnusedRules(): void {
    for (const { path } of this.unused) {
      this.runtime.warn({
        name: "unused-log-rule",
        message: `the log rule for "${path}" matches no component`,
      });
    }
  }
}
