// Loads Z3, which z3-solver ships as WebAssembly, and runs SMT-LIB scripts on it.
//
// `gen` is synchronous and the package's own API is not, so this instantiates the module by hand
// and calls its C interface. No thread or timer is started, so nothing keeps the process alive.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** The parts of Emscripten's module object that are used here. Pointers are numbers. */
interface Emscripten {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(pointer: number): void;
  _set_noop_error_handler(context: number): void;
  ccall(name: string, returns: "string", types: string[], args: number[]): string;
}

/** Runs SMT-LIB commands, and gives what they print. */
export type Session = (commands: string) => string;

/** Larger than any gap in a new heap, so a block of this size is placed at the heap's end. */
const PROBE_BYTES = 1 << 24;

let newSession: (() => Session) | undefined;

/**
 * Z3 with nothing declared. Starting a session ends the one before, and puts Z3's memory back as
 * it was after loading: its answers can then depend on nothing that was solved earlier.
 */
export const startSession = (): Session => (newSession ??= load())();

function load(): () => Session {
  const require = createRequire(import.meta.url);
  const binary = readFileSync(require.resolve("z3-solver/build/z3-built.wasm"));
  let exports!: Record<string, (...args: number[]) => number>;
  const hooks = {
    printErr(): void {},
    instantiateWasm(imports: never, receive: (...made: object[]) => object): object {
      const module = new WebAssembly.Module(binary);
      const instance = new WebAssembly.Instance(module, imports);
      exports = instance.exports as typeof exports;
      return receive(instance, module);
    },
  };
  require("z3-solver/build/z3-built.js")(hooks);
  const z3 = hooks as unknown as Emscripten;
  const context = exports.Z3_mk_context(exports.Z3_mk_config());
  z3._set_noop_error_handler(context);
  // Memory holds the stack, then static data, then the heap.
  const [start, end] = [exports.emscripten_stack_get_base(), z3._malloc(PROBE_BYTES)];
  z3._free(end);
  const snapshot = z3.HEAPU8.slice(start, end);
  return () => {
    exports._emscripten_stack_restore(start);
    z3.HEAPU8.set(snapshot, start);
    return (commands) => {
      const text = Buffer.from(`${commands}\0`);
      const pointer = z3._malloc(text.length);
      z3.HEAPU8.set(text, pointer);
      const types = ["number", "number"];
      const output = z3.ccall("Z3_eval_smtlib2_string", "string", types, [context, pointer]);
      if (output.includes("(error")) throw new Error(`a bug in tsim: Z3 says ${output}`);
      return output.trim();
    };
  };
}
