// Paths as the operating system reads them.
//
// Node's `join`, `resolve`, `relative` and `realpathSync` all drop `link/..` from the text. To the
// system it means the parent of the link's target, which is another folder.
import { basename, dirname, isAbsolute, join, normalize, relative, resolve, sep } from "node:path";

const { lstatSync, readlinkSync, realpathSync } = process.getBuiltinModule("node:fs");

/** As in Linux, a longer chain of links is taken for a loop. */
const MOST_LINKS = 40;

/** The same file, by a path with no `..` after a name. Node's path functions are safe on that. */
export function tidyPath(path: string): string {
  // Windows does drop `link/..` from the text.
  if (sep !== "/" || !path.includes("..")) return normalize(path).replaceAll(sep, "/");
  let tidy = isAbsolute(path) ? "/" : ".";
  for (const part of path.split("/")) {
    if (part === ".." && isLink(tidy)) {
      tidy = isAbsolute(path) ? realPath(tidy) : relative(".", realPath(tidy));
    }
    tidy = join(tidy, part);
  }
  return tidy;
}

/** The absolute path with every link followed: where a file is, or where writing would put it. */
export function realPath(path: string, links = 0): string {
  try {
    return realpathSync.native(path);
  } catch {
    if (dirname(path) === path) return resolve(path);
    const folder = realPath(dirname(path), links);
    if (links >= MOST_LINKS || !isLink(path)) return join(folder, basename(path));
    const target = readlinkSync(path.replace(/\/+$/, ""));
    return realPath(isAbsolute(target) ? target : `${folder}/${target}`, links + 1);
  }
}

/** A path as a file of tsim's stores it: from the working directory, and alike on every system. */
export function storedPath(path: string): string {
  return relative(".", tidyPath(path)).replaceAll(sep, "/");
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
