// `test`: how a testbench file tells the command what to run.
import { isTime } from "../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../support/names.js";
import type { Sim } from "../env/sim.js";
import { refuseGenerator } from "../sim/errors.js";
import type { RunOptions } from "../sim/run/options.js";
import type { Scope } from "../sim/signals/hierarchy.js";

/** What one test can choose for itself. */
export interface TestOptions extends Pick<RunOptions, "timeout"> {
  /** Lists the test as skipped, and does not run it. */
  readonly skip?: boolean;
}

/** @internal */
export interface TestCase extends TestOptions {
  readonly name: string;
  readonly body: (sim: Sim) => unknown;
  readonly declaredAt: Error;
}

/** Holds the list only while the command loads testbenches. */
const COLLECTOR = Symbol.for("tsim.tests");
const holder = globalThis as { [COLLECTOR]?: TestCase[] };

/** Declares a test for `tsim --tb`. Each test gets a fresh simulation. */
export function test<Dut = Scope>(
  name: string,
  body: (sim: Sim<Dut>) => unknown,
  options: TestOptions = {},
): void {
  const tests = holder[COLLECTOR];
  if (!tests) {
    throw new Error(
      "test() belongs at the top level of a file that is run by `tsim --tb`; " +
        "in mocha, use compile() and design.run()",
    );
  }
  if (typeof name !== "string" || name === "" || typeof body !== "function") {
    throw new TypeError('write test("name", async (sim) => { ... })');
  }
  refuseGenerator("a test", body);
  refuseUnknownOptions("test()", options, ["timeout", "skip"]);
  if (options.timeout !== undefined && !isTime(options.timeout)) {
    throw new TypeError(`a timeout is a time with its unit, such as "10ms"`);
  }
  // The name decides the random stream, and is how a failure is run again.
  if (tests.some((other) => other.name === name)) throw new Error(`two tests are named "${name}"`);
  tests.push({ ...options, name, body: body as TestCase["body"], declaredAt: new Error() });
}

/** @internal The tests that are declared while `load` runs. */
export async function collectTests(
  load: (soFar: readonly TestCase[]) => Promise<unknown>,
): Promise<TestCase[]> {
  const tests: TestCase[] = (holder[COLLECTOR] = []);
  try {
    await load(tests);
    return tests;
  } finally {
    delete holder[COLLECTOR];
  }
}
