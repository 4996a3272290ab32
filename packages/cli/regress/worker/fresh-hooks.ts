// Module hooks that give each run its own instance of every module but tsim's. Node keeps one
// instance for each URL, so the URLs get the number of the run. Each file is compiled only once.
import type { LoadFnOutput, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import { andThen, isRequire } from "../../loader/add-hooks.js";

export interface HooksData {
  /** Counts the runs. */
  readonly generation: Int32Array;
  /** Takes the path of each file that is read. */
  readonly port: MessagePort;
}

const OWN_FOLDER = new URL(".", import.meta.url).href;
const MARK = /#tsim-run-\d+$/;

// Module hooks can keep state only in their module, which Node loads once.
let data: HooksData;
const loaded = new Map<string, LoadFnOutput>();

export function initialize(given: HooksData): void {
  data = given;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (isRequire(context)) return next(specifier, context);
  return andThen(next(specifier, context), (found) => {
    if (!found.url.startsWith("file:") || found.url.startsWith(OWN_FOLDER)) return found;
    const url = `${found.url.replace(MARK, "")}#tsim-run-${Atomics.load(data.generation, 0)}`;
    return { ...found, url };
  });
};

export const load: LoadHook = (marked, context, next) => {
  if (!MARK.test(marked)) return next(marked, context);
  const url = marked.replace(MARK, "");
  if (!loaded.has(url)) data.port.postMessage(fileURLToPath(url));
  return andThen(loaded.get(url) ?? next(url, context), (module) => {
    // Node hands a buffer over to the main thread, which leaves it empty here.
    if (module.source instanceof Uint8Array && module.format !== "wasm") {
      module = { ...module, source: new TextDecoder().decode(module.source) };
    }
    loaded.set(url, module);
    // The plain URL is the one that stacks show, and on Node 20 `import.meta.url` too.
    return { ...module, responseURL: url, shortCircuit: true };
  });
};
