// Shows results as they come: a bar on a terminal, and a line for each run elsewhere.
import { plural, printable } from "../../../support/text.js";
import { causeOf } from "../../common/causes.js";
import { ERASE_LINE, isInteractive, paint, say } from "../../common/terminal.js";
import type { Finding, RunResult } from "../store/format.js";
import { nameOf } from "../store/plan.js";

const REDRAW_MILLISECONDS = 200;
const BAR_WIDTH = 30;

export class RegressionProgress {
  private readonly timer: NodeJS.Timeout | undefined;
  private readonly started = Date.now();
  private readonly causes = new Set<string>();
  private done: number;
  private failed: number;

  /** `earlier` are the results that a resumed regression begins with. */
  constructor(
    private readonly total: number,
    private readonly earlier: readonly RunResult[] = [],
    private readonly badWord = "failed",
  ) {
    this.done = earlier.length;
    this.failed = earlier.filter(isBad).length;
    if (!isInteractive()) return;
    this.timer = setInterval(() => this.draw(), REDRAW_MILLISECONDS).unref();
    this.draw();
  }

  add(result: RunResult): void {
    const { seconds, failure, finding, warnings = [] } = result;
    this.done++;
    if (isBad(result)) this.failed++;
    if (finding) return this.addFault(result.test, finding);
    const name = printable(nameOf(result));
    const line = failure
      ? `${paint.red("FAIL")} ${name}: ${printable(failure.message)}`
      : `${paint.green("PASS")} ${name} ${paint.dim(`(${seconds.toFixed(2)} s)`)}`;
    const count = warnings.reduce((sum, warning) => sum + warning.count, 0);
    const warned = count > 0 && !failure ? paint.yellow(`, ${plural(count, "warning")}`) : "";
    if (!this.timer) return say(`[${this.done}/${this.total}] ${line}${warned}`);
    // Only the first failure of each cause is shown: that is enough to start debugging.
    if (!failure || this.causes.has(causeOf(failure))) return;
    this.causes.add(causeOf(failure));
    this.say(line);
  }

  private addFault(id: string, { verdict, test }: Finding): void {
    if (this.timer) return;
    const what =
      verdict === "caught"
        ? `${paint.green("caught")} ${printable(`${id} in "${test}"`)}`
        : `${paint.red(verdict)} ${printable(id)}`;
    say(`[${this.done}/${this.total}] ${what}`);
  }

  /** Writes a line above the bar. */
  say(text: string): void {
    say(this.timer ? ERASE_LINE + text : text);
  }

  close(): void {
    clearInterval(this.timer);
    say(this.timer ? ERASE_LINE : "");
  }

  private draw(): void {
    const { done, total, failed } = this;
    const elapsed = (Date.now() - this.started) / 1000;
    const fresh = done - this.earlier.length;
    const left = fresh > 0 ? `, about ${clock((elapsed / fresh) * (total - done))} left` : "";
    const figures = ` ${done}/${total}, ${failed} ${this.badWord}, ${clock(elapsed)}${left}`;
    // A line that wraps cannot be erased.
    const room = (process.stderr.columns || 80) - 1;
    const width = Math.max(0, Math.min(BAR_WIDTH, room - figures.length));
    const filled = Math.floor((width * done) / Math.max(total, 1));
    const bar = (failed > 0 ? paint.red : paint.green)("█".repeat(filled));
    say(ERASE_LINE + bar + paint.dim("░".repeat(width - filled)) + figures.slice(0, room), "");
  }
}

/** For a planted fault, it is a failure that is wanted. */
function isBad({ failure, finding }: RunResult): boolean {
  return finding ? finding.verdict !== "caught" : failure !== undefined;
}

/** `1:05`, or `2:01:05`. */
function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  const text = parts.map((part) => String(part).padStart(2, "0")).join(":");
  return text.replace(/^(00:)?0?/, "");
}
