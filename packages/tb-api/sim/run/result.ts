// How a test went, as plain data that can cross to another process.
import {
  type CompiledDesign,
  type Failure,
  formatNotice,
  type Notice,
} from "../../../sim-kernel/index.js";

/** @internal */
export interface TestResult {
  readonly name: string;
  readonly seed: number;
  /** The exit status that it calls for; 0 if it passed. */
  status: number;
  /** The first is the one that ended the test. */
  readonly failures: Failure[];
  readonly warnings: readonly Notice[];
  /** The simulated time at its end, such as `65 ns`. */
  readonly time: string;
  /** Wall-clock time. */
  readonly seconds: number;
  /** After a failure: the last cycles, as lines of text. */
  waveform?: readonly string[];
}

/** @internal All that the report of a failure needs. */
export type Verdict = Pick<TestResult, "name" | "seed" | "status" | "failures" | "waveform">;

/** @internal Why a test failed, as tsim prints it. */
export function formatFailures(result: {
  failures: readonly Failure[];
  waveform?: readonly string[];
}): string {
  const waveform = result.waveform ? ["", ...result.waveform] : [];
  return [...result.failures.map(formatNotice), ...waveform].join("\n");
}

/** The option of `compile` that gives these parameters, if there are any. */
function describeDesign(parameters: CompiledDesign["parameters"]): string {
  const literal = (text: string, plain: RegExp): string =>
    plain.test(text) ? text : JSON.stringify(text);
  const entries = Object.entries(parameters).map(
    ([name, value]) => `${literal(name, /^\w+$/)}: ${literal(value, /^(0|-?[1-9]\d{0,8})$/)}`,
  );
  return entries.length > 0 ? `, compiled with { parameters: { ${entries.join(", ")} } }` : "";
}

/** What `design.run` rejects with. Its `cause` is what the testbench threw, if it threw. */
export class TestFailure extends Error {
  override readonly name = "TestFailure";
  /** The status with which the command would have exited. */
  readonly status: number;

  /** @internal */
  constructor(result: Verdict, cause: unknown, parameters: CompiledDesign["parameters"]) {
    const again = `to repeat it, run with { name: ${JSON.stringify(result.name)}, seed: ${result.seed} }`;
    super(`${formatFailures(result)}\n${again}${describeDesign(parameters)}`, { cause });
    this.status = result.status;
    // Our own frames say nothing.
    this.stack = `${this.name}: ${this.message}`;
  }
}
