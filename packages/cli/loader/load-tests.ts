// Imports testbench files and collects the tests that they declare.
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Status } from "../../sim-kernel/index.js";
import { tidyPath } from "../../support/paths.js";
import { collectTests, type TestCase } from "../../tb-api/index.js";
import { UsageError } from "../common/arguments.js";
import { describeError, guardExit } from "./guard-exit.js";
import { installLoader } from "./install.js";

export interface LoadedTest extends TestCase {
  /** The testbench, as it was given. */
  readonly file: string;
}

/** Throws a `UsageError` if a file does not load or declares no test. */
export async function loadTests(
  files: readonly string[],
  { cache = true } = {},
): Promise<LoadedTest[]> {
  const loaded: LoadedTest[] = [];
  installLoader({ cache });
  await collectTests(async (declared) => {
    for (const file of new Set(files)) {
      await guardExit(Status.cannotStart, `${file} was loading`, () => load(file));
      const added = declared.slice(loaded.length);
      if (added.length === 0) {
        throw new UsageError(
          `${file} has no test; declare one with test("name", async (sim) => ...)`,
        );
      }
      loaded.push(...added.map((test) => ({ ...test, file })));
    }
  });
  return loaded;
}

async function load(file: string): Promise<void> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(`cannot find the testbench ${file}`);
  }
  try {
    await import(pathToFileURL(tidyPath(file)).href);
    // A rejection that the file left unhandled comes to light here.
    await new Promise(setImmediate);
  } catch (error) {
    const isSuite = /^(describe|it) is not defined/.test(String(Object(error).message));
    const hint = isSuite
      ? "\nthis looks like a mocha suite: npx mocha --import=tsim/register FILE"
      : "";
    throw new UsageError(`${file} does not load: ${describeError(error)}${hint}`);
  }
}
