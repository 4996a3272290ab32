// Node's module hooks for testbenches. add-hooks.ts says how Node runs them.
//
// A .ts file is always an ES module, whatever the nearest package.json says. `tsim` is always the
// copy that is running, and chai is ours unless the user has installed it.
import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { createRequire, type LoadFnOutput, type LoadHook, type ResolveHook } from "node:module";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import type { MessagePort } from "node:worker_threads";
import type * as Esbuild from "esbuild";
import { decodeText, encodingOf } from "../../support/decode.js";
import { noteInputs } from "../common/watch-list.js";
import {
  andThen,
  HOOKS_ARE_SYNCHRONOUS,
  isRequire,
  type MaybePromise,
  orElse,
} from "./add-hooks.js";

const TYPESCRIPT = /\.m?ts$/i;

/** A TypeScript file, and what it compiled to. */
export interface Script {
  readonly file: string;
  readonly url: string;
  readonly text: string;
  readonly code: string;
}

/** By their file. */
export type Scripts = Map<string, Script>;

export interface HooksData {
  /** From earlier runs. */
  readonly scripts: Scripts;
  /** Takes each `Script` that had to be compiled. */
  readonly port: MessagePort;
}

// Module hooks can keep state only in their module, which Node loads once.
let data: HooksData;

export function initialize(given: HooksData): void {
  data = given;
}

export const resolve: ResolveHook = (specifier, context, next) => {
  if (isRequire(context)) return next(specifier, context);
  const fromTsim = { ...context, parentURL: import.meta.url };
  if (/^tsim($|\/)/.test(specifier)) return next(specifier, fromTsim);
  // `next` may change the context that it is given.
  const importer = { ...context };
  const tryEach = ([spelling, ...rest]: string[], error: unknown): ReturnType<ResolveHook> => {
    if (spelling === undefined) throw error;
    return orElse(
      () => next(spelling, importer),
      () => tryEach(rest, error),
    );
  };
  return orElse(
    () => next(specifier, context),
    (error) =>
      /^chai($|\/)/.test(specifier)
        ? next(specifier, fromTsim)
        : tryEach(otherSpellings(specifier), error),
  );
};

export const load: LoadHook = (url, context, next) => {
  if (!url.startsWith("file:")) return next(url, context);
  const file = fileURLToPath(url);
  if (!file.includes("node_modules")) noteInputs([file]);
  if (file.endsWith(".json") && !isRequire(context)) {
    return andThen(next(url, { ...context, importAttributes: { type: "json" } }), decoded);
  }
  if (/\.m?js$/.test(file)) return andThen(next(url, context), decoded);
  if (!TYPESCRIPT.test(file)) return next(url, context);
  return andThen(codeOf(file, url), (source) => ({ format: "module", source, shortCircuit: true }));
};

/** Node takes every module for UTF-8. */
function decoded(loaded: LoadFnOutput): LoadFnOutput {
  const { source } = loaded;
  if (!Buffer.isBuffer(source) || (isUtf8(source) && encodingOf(source).unit === 1)) return loaded;
  return { ...loaded, source: decodeText(source) };
}

function codeOf(file: string, url: string): MaybePromise<string> {
  const text = decodeText(readFileSync(file));
  const known = data.scripts.get(file);
  if (known?.text === text && known.url === url) return known.code;
  return andThen(toJavaScript(text, file, url), ({ code }) => {
    data.port.postMessage({ file, url, text, code } satisfies Script);
    return code;
  });
}

/** TypeScript lets `./env.js` and `./env` stand for `./env.ts`. */
function otherSpellings(specifier: string): string[] {
  if (!/^(\.|\/|file:)/.test(specifier)) return [];
  if (/\.m?js$/.test(specifier)) return [specifier.replace(/js$/, "ts")];
  return [".ts", ".js", "/index.ts", "/index.js"].map((ending) => specifier + ending);
}

function toJavaScript(text: string, file: string, url: string): MaybePromise<{ code: string }> {
  const esbuild = createRequire(import.meta.url)("esbuild") as typeof Esbuild;
  const options = {
    loader: "ts",
    format: "esm",
    target: `node${process.versions.node}`,
    sourcefile: url,
    sourcemap: "inline",
  } as const;
  return orElse(
    () => (HOOKS_ARE_SYNCHRONOUS ? esbuild.transformSync : esbuild.transform)(text, options),
    (error) => {
      const [first] = (error as Partial<Esbuild.TransformFailure>).errors ?? [];
      if (!first?.location) throw error;
      const { line, column, lineText } = first.location;
      const place = `${relative(".", file)}:${line}:${column + 1}`;
      const caret = `${lineText.slice(0, column).replace(/[^\t]/g, " ")}^`;
      throw new SyntaxError(`${place}: ${first.text}\n    ${lineText}\n    ${caret}`);
    },
  );
}
