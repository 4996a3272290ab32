// Watches the assertion libraries during a test: for a check that failed and was caught, and for
// an assertion that holds whatever the design does.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { userFrames } from "../../../support/stack.js";
import { Logic, type WarningName } from "../../../verilog-parser/index.js";
import { isFailedCheck } from "../errors.js";
import type { TestSource } from "../lint/source.js";
import { Memory } from "../signals/memory.js";
import { Parameter } from "../signals/parameter.js";
import { Signal } from "../signals/signal.js";
import { Trigger } from "../tasks/trigger.js";
import { faultOfError } from "./describe.js";
import { activeRun, intercept, type Method } from "./process-guard.js";
import type { Runtime } from "./runtime.js";

/** A stack costs more than a clock cycle, so a mistake in a loop is looked up only so often. */
const MOST_STACKS = 100;
/** The functions of chai, Node and vitest that are there to catch a failed check. */
const EXPECTS_FAILURE =
  /\bat (?:async )?(?:\S+\.)?(?:assertThrows|getActual|waitForActual|include|checkCallback|toThrow\w*) .*(?:node_modules|node:)/;
const COMPARABLE = ["number", "bigint", "boolean", "string"];

/** Node's `assert()` and `ok()` are left alone: they quote the line of their direct caller. */
const NODE_COMPARISONS = ["equal", "strictEqual", "deepEqual", "deepStrictEqual"];

interface Chai {
  readonly Assertion?: { readonly prototype: object };
}

/** @internal The objects through which assertions go. */
export interface Libraries {
  readonly chai: readonly object[];
  readonly node: readonly object[];
}

/** Chai's record of `expect(object).not`. */
interface Flags {
  readonly object?: unknown;
  readonly negate?: boolean;
}

type Mistake = readonly [name: WarningName, message: string];

/** @internal */
export class Assertions {
  /** How many have passed. */
  count = 0;
  /** The checks that have failed, each with the whole stack at the failure. */
  private readonly failed = new Map<unknown, Error>();
  private stacksLeft = MOST_STACKS;

  constructor(private readonly runtime: Runtime) {}

  /** Takes effect until the returned function is called. */
  watch({ chai, node }: Libraries): () => void {
    const undo = chai.map((prototype) =>
      intercept(prototype, "assert", (inner, args, assertion) => {
        const result = inner(...args);
        if (activeRun() === this.runtime) this.onPassed(Object(assertion).__flags ?? {}, args);
        return result;
      }),
    );
    for (const assert of node) {
      for (const name of NODE_COMPARISONS) {
        const claim = `expected to ${name.startsWith("deep") ? "deeply " : ""}equal it`;
        const opposite = `not${name[0].toUpperCase()}${name.slice(1)}`;
        for (const negate of [false, true]) {
          const around = (inner: Method, args: unknown[]): void => {
            inner(...args);
            if (activeRun() !== this.runtime) return;
            this.onPassed({ object: args[0], negate }, [true, claim, "", args[1]]);
          };
          undo.push(intercept(assert, negate ? opposite : name, around));
        }
      }
    }
    // Every copy of chai calls this from the constructor of its error.
    undo.push(
      intercept(Error, "captureStackTrace", (inner, [error, below], _, self) => {
        inner(error, below ?? self);
        if (isFailedCheck(error)) noteFailedCheck(error);
      }),
      watchNodeAssert(),
    );
    return () => undo.forEach((restore) => restore());
  }

  /** Notes a failed check, which must come to fail the test. */
  onFailed(error: unknown): void {
    if (this.failed.size === MOST_STACKS || this.failed.has(error)) return;
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 40;
    this.failed.set(error, new Error());
    Error.stackTraceLimit = limit;
  }

  /** The testbench has looked at this failure, and decides for itself. */
  excuse(error: unknown): void {
    this.failed.delete(error);
  }

  /** For a test that has passed: whatever check failed in it was caught. */
  warnOfCaught(): void {
    for (const [error, madeAt] of this.failed) {
      const [location] = userFrames(madeAt);
      if (!location || EXPECTS_FAILURE.test(madeAt.stack ?? "")) continue;
      this.runtime.warnOnce({
        name: "caught-check",
        message: `this check failed, but its error was caught: ${faultOfError(error).message.split("\n")[0]}`,
        location,
        details: ["throw it again from the catch; to expect a failure, use expect(fn).to.throw()"],
      });
    }
  }

  /** An assertion about a caught error shows that it was expected, unless any error would do. */
  private excuseExamined(subjects: unknown[], claim: string): void {
    if (/exist|truthy|instance of Error|be an error/.test(claim)) return;
    for (const error of this.failed.keys()) {
      const forms = [error, (error as Error).message, String(error)];
      if (subjects.some((subject) => forms.includes(subject))) this.excuse(error);
    }
  }

  private onPassed(flags: Flags, [condition, template, , expected, shown]: unknown[]): void {
    this.count++;
    const { object, negate } = flags;
    if (this.failed.size > 0) this.excuseExamined([object, shown], String(template));
    const isPlain = typeof object === "number" && !negate && typeof expected !== "object";
    if (isPlain || this.stacksLeft === 0) return;
    // `assert(x)` has no object.
    const mistake = judge(object ?? condition, expected, flags, String(template));
    if (!mistake) return;
    this.stacksLeft--;
    const [name, message] = mistake;
    this.runtime.warnOnce({ name, message, location: userFrames(new Error())[0] });
  }
}

/** `claim` is chai's message for the assertion, such as `expected #{this} to equal #{exp}`. */
function judge(actual: unknown, expected: unknown, flags: Flags, claim: string): Mistake | void {
  if (/ (property|instance of|be an? |promise)/.test(claim)) return;
  const handle = [actual, expected].find(isHandle);
  if (handle && (handle === actual || flags.negate)) {
    const read = handle instanceof Memory ? ".at(index).value" : ".value";
    const message = `this assertion is about ${handle.path} itself, not its value: read its ${read}`;
    return ["signal-as-value", message];
  }
  if (actual instanceof Promise || actual instanceof Trigger) {
    return ["missing-await", "this assertion is about a promise, not its result: await it first"];
  }
  if (typeof actual === "function" && (/truthy/.test(claim) || typeof expected === "number")) {
    return ["constant-condition", "this assertion is about a function, not its result: call it"];
  }
  if (actual instanceof Logic && /truthy|^undefined$/.test(claim)) {
    return ["logic-as-value", "a Logic is an object, so it is true whatever its bits are"];
  }
  if (!flags.negate || !/ to ((\w+ly )?equal |be #\{exp)/.test(claim)) return;
  if (actual instanceof Logic !== expected instanceof Logic && actual != null && expected != null) {
    return ["logic-as-value", "a Logic equals no number or string: compare .value or .toString()"];
  }
  if (actual instanceof Logic && expected instanceof Logic && !/ly equal/.test(claim)) {
    return ["logic-as-value", "two Logic objects are never the same one: use deep.equal"];
  }
  const types = [typeof actual, typeof expected];
  if (types[0] !== types[1] && types.every((type) => COMPARABLE.includes(type))) {
    return ["constant-condition", `a ${types[0]} never equals a ${types[1]}, so this cannot fail`];
  }
}

function isHandle(value: unknown): value is Signal | Memory | Parameter {
  return value instanceof Signal || value instanceof Memory || value instanceof Parameter;
}

function noteFailedCheck(error: unknown): void {
  activeRun()?.assertions.onFailed(error);
}

/** The constructor of Node's AssertionError assigns this, and nothing else does. */
const NODE_MARK = "generatedMessage";
let nodeWatchers = 0;

/** From a setter on all errors, so that `node:assert` need not be loaded. */
function watchNodeAssert(): () => void {
  nodeWatchers++;
  Object.defineProperty(Error.prototype, NODE_MARK, {
    configurable: true,
    set(value) {
      const plain = { value, writable: true, enumerable: true, configurable: true };
      Object.defineProperty(this, NODE_MARK, plain);
      noteFailedCheck(this);
    },
  });
  return () => void (--nodeWatchers === 0 && Reflect.deleteProperty(Error.prototype, NODE_MARK));
}

/** @internal Loads none that the testbench has not loaded. */
export async function findLibraries(source: TestSource): Promise<Libraries> {
  const vitest = (globalThis as { __vitest_index__?: { chai?: Chai } }).__vitest_index__?.chai;
  const own = source.imports(/^chai($|\/)/) ? await loadChai(source.location?.file) : [];
  const chai = [...own, vitest].flatMap((copy) => copy?.Assertion?.prototype ?? []);
  const assert = source.imports(/^(node:)?assert($|\/)/) && process.getBuiltinModule("node:assert");
  return { chai: [...new Set(chai)], node: assert ? [assert, assert.strict] : [] };
}

/** The user's own copy, in each form in which it may have been loaded, or else ours. */
async function loadChai(importer = "."): Promise<(Chai | undefined)[]> {
  try {
    const require = createRequire(resolve(importer));
    const file = require.resolve("chai");
    const module = await import(pathToFileURL(file).href);
    return [module, module.default, require.cache[file]?.exports];
  } catch {
    return [await import("chai")];
  }
}
