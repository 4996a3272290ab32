// Loads the testbenches anew for each run, so that no run sees what another left in a module.
import { createRequire } from "node:module";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { storedPath } from "../../../support/paths.js";
import { addHooks } from "../../loader/add-hooks.js";
import { installLoader } from "../../loader/install.js";
import { type LoadedTest, loadTests } from "../../loader/load-tests.js";
import * as hooks from "./fresh-hooks.js";

/**
 * The CommonJS files that are loaded, but for those that tsim itself loads late. Unlike ES modules,
 * our hooks cannot reload them.
 */
export function commonJsFiles(): string[] {
  const require = createRequire(import.meta.url);
  const own = ["esbuild", "acorn"].map((name) => require.resolve(name));
  return Object.keys(require.cache).filter((file) => !own.includes(file));
}

export class FreshLoader {
  private readonly generation = new Int32Array(new SharedArrayBuffer(4));
  private readonly channel = new MessageChannel();
  private readonly taken = new Set<string>();
  private installed = false;

  constructor(private readonly cache: boolean) {}

  install(): void {
    if (this.installed) return;
    this.installed = true;
    // Hooks that are registered later run first, and ours wrap those that compile TypeScript.
    installLoader({ cache: this.cache });
    const { port2: port } = this.channel;
    addHooks(hooks, "./regress-hooks.js", { generation: this.generation, port });
  }

  async load(testbenches: readonly string[]): Promise<LoadedTest[]> {
    this.install();
    Atomics.add(this.generation, 0, 1);
    return loadTests(testbenches);
  }

  /**
   * The user's files that have been read since the last call. Installed packages are not among
   * them.
   */
  takeFiles(): string[] {
    const paths = commonJsFiles();
    for (let next; (next = receiveMessageOnPort(this.channel.port1));) paths.push(next.message);
    const fresh = [...new Set(paths)].filter((path) => !this.taken.has(path));
    for (const path of fresh) this.taken.add(path);
    return fresh.map(storedPath).filter((file) => !/(^|\/)node_modules\//.test(file));
  }
}
