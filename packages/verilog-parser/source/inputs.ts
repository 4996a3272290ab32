// Everything a compilation learns from outside goes through here and is recorded, so that a cache
// can tell later whether the result still holds.
import { readdirSync, readFileSync, statSync, type Stats } from "node:fs";
import { basename, dirname, isAbsolute } from "node:path";
import { readFailure } from "../../support/files.js";
import { sha256 } from "../../support/hash.js";
import { sourceErrors } from "../diagnostics/catalogue/source.js";
import { fail } from "../diagnostics/compile-error.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { decodeSource } from "../../support/decode.js";
import { MAX_TEXT_SIZE } from "./limits.js";
import { tidyPath } from "../../support/paths.js";

export type Input =
  | { readonly kind: "file"; readonly path: string; readonly hash: string }
  /** A path that was looked for, and whose appearance would change the result. */
  | { readonly kind: "missing"; readonly path: string }
  /** A path with `..` in it, which leads elsewhere if a link on its way changes. */
  | { readonly kind: "detour"; readonly path: string; readonly tidy: string }
  /** A path with a `*` in its last part, and the names that matched it. */
  | { readonly kind: "pattern"; readonly path: string; readonly names: readonly string[] }
  | { readonly kind: "variable"; readonly name: string; readonly value: string };

/** Whether compiling again would read exactly the same. */
export function inputsUnchanged(inputs: readonly Input[]): boolean {
  return inputs.every((input) => {
    if (input.kind === "variable") return process.env[input.name] === input.value;
    if (input.kind === "missing") return !statOf(input.path);
    if (input.kind === "detour") return tidyPath(input.path) === input.tidy;
    if (input.kind === "pattern") return matches(input.path).join("/") === input.names.join("/");
    try {
      // Reading a pipe here would use it up.
      return statSync(input.path).isFile() && sha256(readFileSync(input.path)) === input.hash;
    } catch {
      return false;
    }
  });
}

export class InputReader {
  private readonly seen = new Map<string, Input>();
  private readonly texts = new Map<string, string>();

  get inputs(): readonly Input[] {
    return [...this.seen.values()];
  }

  /** The paths of the files read. */
  get files(): readonly string[] {
    return [...this.texts.keys()];
  }

  /** A file's text as a byte string. `cause` is the place that names the file. */
  read(path: string, cause?: SourceLocation): string {
    const known = this.texts.get(path);
    if (known !== undefined) return known;
    const content = readContent(path, cause);
    const text = decodeSource(content);
    this.seen.set(path, { kind: "file", path, hash: sha256(content) });
    this.texts.set(path, text);
    return text;
  }

  /** `name` as seen from `directory`. Backslashes, as written on Windows, separate its parts too. */
  pathFrom(directory: string, name: string): string {
    const portable = name.replaceAll("\\", "/");
    const path = isAbsolute(portable) ? portable : `${directory || "."}/${portable}`;
    const tidy = tidyPath(path);
    if (path.includes("..")) this.seen.set(`\0/${path}`, { kind: "detour", path, tidy });
    return tidy;
  }

  /** The first of the paths that names a file. */
  find(paths: readonly string[]): string | undefined {
    return paths.find((path) => this.exists(path) && !statOf(path)?.isDirectory());
  }

  /** Whether there is a file or a directory at the path. */
  exists(path: string): boolean {
    if (statOf(path)) return true;
    this.seen.set(path, { kind: "missing", path });
    return false;
  }

  /** The names that match the last part of a path, in which `*` stands for any text. */
  matching(path: string): string[] {
    const names = matches(path);
    this.seen.set(`\0*${path}`, { kind: "pattern", path, names });
    return names;
  }

  /** An environment variable. */
  variable(name: string): string | undefined {
    const value = Object.hasOwn(process.env, name) ? process.env[name] : undefined;
    if (value !== undefined) this.seen.set(`\0${name}`, { kind: "variable", name, value });
    return value;
  }
}

/** What is at a path; undefined if nothing can be reached there. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** As in a shell, they are in order, and hidden files are left out. */
function matches(path: string): string[] {
  const source = basename(path).replace(/\W/g, (sign) => (sign === "*" ? ".*" : `\\${sign}`));
  const pattern = new RegExp(`^(?!\\.)${source}$`);
  try {
    return readdirSync(dirname(path))
      .filter((name) => pattern.test(name))
      .sort();
  } catch {
    return [];
  }
}

function readContent(path: string, cause: SourceLocation | undefined): Buffer {
  let reason = `it is larger than ${MAX_TEXT_SIZE >> 20} MB`;
  try {
    if (statSync(path).size <= MAX_TEXT_SIZE) return readFileSync(path);
  } catch (error) {
    reason = readFailure(error);
  }
  return fail(sourceErrors.unreadableFile(path, reason), cause);
}
