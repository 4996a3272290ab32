// What the text of a testbench says about one test. The parser is loaded only for a file that the
// cache has not seen.
import { dirname, resolve } from "node:path";
import { CacheEntry } from "../../../support/cache.js";
import { isUsers, userFrames, userPath } from "../../../support/stack.js";
import type { SourceLocation, WarningName } from "../../../verilog-parser/index.js";
import type { Await, Lines, Scan, TestCall } from "./scan.js";

const fs = process.getBuiltinModule("node:fs");

/** A larger file is data that some tool wrote. */
const MOST_BYTES = 300_000;
const SCRIPT = /\.[cm]?[jt]s$/;

/** By file. A scan is absent if the file does not parse. */
type Scans = Map<string, { readonly text: string; readonly scan?: Scan }>;

/** Holds only what follows from each file's text, so all runs can share it. */
const remembered: Scans = new Map();

/** @internal */
export class TestSource {
  private constructor(
    /** Where the test was declared or the run started, and the callers of that. */
    private readonly frames: readonly SourceLocation[],
    private readonly scans: ReadonlyMap<string, Scan>,
  ) {}

  /** Reads the files in the stack, and those that they import by a relative path. */
  static async read(declaredAt: Error | undefined, cache: boolean): Promise<TestSource> {
    const frames = userFrames(declaredAt);
    const files = new Set(frames.map(({ file }) => resolve(file)));
    const scans = new Map<string, Scan>();
    const entry = cache ? CacheEntry.for<Scans>({ kind: "scans" }) : undefined;
    if (remembered.size === 0) entry?.read()?.forEach((known, file) => remembered.set(file, known));
    let changed = false;
    for (const file of files) {
      const text = readScript(file);
      if (text === undefined) continue;
      if (remembered.get(file)?.text !== text) {
        remembered.set(file, { text, scan: await tryScan(text) });
        changed = true;
      }
      const { scan } = remembered.get(file)!;
      if (!scan) continue;
      scans.set(userPath(file), scan);
      for (const specifier of scan.imports) files.add(findImport(specifier, file) ?? file);
    }
    if (changed) entry?.write(new Map([...remembered].filter(([file]) => fs.existsSync(file))));
    return new TestSource(frames, scans);
  }

  /** Where the test was declared. */
  get location(): SourceLocation | undefined {
    return this.frames[0];
  }

  /** The call that declared the test. */
  get call(): TestCall | undefined {
    const { location } = this;
    return (
      location && this.scans.get(location.file)?.tests.findLast((call) => holds(call, location))
    );
  }

  /** Whether one of these places lies in the text of that call. */
  holdsAny(places: readonly SourceLocation[]): boolean {
    const { call, location } = this;
    return places.some((at) => call && at.file === location?.file && holds(call, at));
  }

  /** Whether it may use the package. */
  imports(pattern: RegExp): boolean {
    const all = [...this.scans.values()];
    return (
      all.length === 0 || all.some(({ imports }) => imports.some((name) => pattern.test(name)))
    );
  }

  /** The mistakes in the test's own text, and in the code that all tests share. */
  mistakes(): { name: WarningName; message: string; location: SourceLocation; shared: boolean }[] {
    const functions = [...this.scans.values()].flatMap((scan) => scan.functions);
    const isAsync = (wanted: string): boolean => {
      const named = functions.filter(([name]) => name === wanted);
      return named.length > 0 && named.every(([, async]) => async);
    };
    return [...this.scans].flatMap(([file, { findings }]) =>
      findings
        .filter(
          ({ test }) => !test || this.frames.some((at) => at.file === file && holds(test, at)),
        )
        .filter(({ ifAsync }) => !ifAsync || isAsync(ifAsync))
        .map(({ name, message, line, column, test }) => ({
          name,
          message,
          location: { file, line, column },
          shared: !test,
        })),
    );
  }

  /** Whether there is an `await` of this kind: at that place, or else anywhere. */
  hasAwait(kind: Await["kind"], at?: SourceLocation): boolean {
    const scans = at ? [this.scans.get(at.file)] : [...this.scans.values()];
    return scans.some((scan) =>
      scan?.awaits.some((wait) => wait.kind === kind && (!at || wait.line === at.line)),
    );
  }
}

function holds({ first, last }: Lines, { line }: SourceLocation): boolean {
  return first <= line && line <= last;
}

/** Whether the file runs is for its loader to say. One that our parser refuses goes unchecked. */
async function tryScan(text: string): Promise<Scan | undefined> {
  const { scan } = await import("./scan.js");
  try {
    return scan(text);
  } catch {
    return undefined;
  }
}

function readScript(file: string): string | undefined {
  try {
    return fs.statSync(file).size <= MOST_BYTES ? fs.readFileSync(file, "utf8") : undefined;
  } catch {
    return undefined;
  }
}

/** With the spellings that TypeScript allows. */
function findImport(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith(".")) return undefined;
  const path = resolve(dirname(importer), specifier);
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  return [path, path.replace(/js$/, "ts"), ...endings.map((ending) => path + ending)].find(
    (file) => SCRIPT.test(file) && isUsers(file) && fs.existsSync(file),
  );
}
