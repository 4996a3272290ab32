// `tsim/register`: lets Node import TypeScript, as `tsim --tb` does and a mocha suite needs.
import { Module } from "node:module";
import { pathToFileURL } from "node:url";
import { installLoader } from "./install.js";

installLoader();
showImportErrorsInMocha();

/**
 * Mocha tries `require` on a file, and then `import`. If both fail on a .ts file, it shows the
 * first error, which says only that `require` is not up to the file. So our own `import`, which
 * ends just before mocha's, turns that error into the true one.
 */
function showImportErrorsInMocha(): void {
  const { require } = Module.prototype;
  Module.prototype.require = function (this: Module, file: string): unknown {
    if (!/\.[cm]?ts$/.test(file) || !/mocha.*esm-utils/.test(this.filename ?? "")) {
      return require.call(this, file);
    }
    // Where Node strips types itself, it warns of `import` in a CommonJS folder before it throws.
    const { emit } = process;
    process.emit = ((...args: unknown[]): boolean =>
      (args[0] === "warning" && /load (the|an) ES module/.test(String(args[1]))) ||
      Reflect.apply(emit, process, args)) as typeof emit;
    try {
      return require.call(this, file);
    } catch {
      const shown = new Error(`${file} does not load`);
      import(pathToFileURL(file).href).catch((error) => {
        const { name = "Error", message = String(error), stack } = Object(error) as Partial<Error>;
        // The frames of tsim's compiler say nothing about a mistake in the Verilog.
        const isOurs = name === "CompileError" || !stack;
        shown.stack = isOurs ? `${name}: ${message}` : stack;
        shown.message = message;
        Object.defineProperty(shown, "name", { value: name });
      });
      throw shown;
    } finally {
      process.emit = emit;
    }
  } as typeof require;
}
