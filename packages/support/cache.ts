// Compiled designs, testbenches and tsim's own bytecode on disk. A missing, stale, damaged or
// unwritable cache costs only time.
//
// A design has one file for each build of tsim, working directory and set of options. It lists the
// inputs that were read, by content, and whoever reads it checks that they are unchanged.
import { join } from "node:path";
import { makeFolder } from "./files.js";
import { sha256 } from "./hash.js";

/** A hash of tsim's own sources, put in by the build. Without it nothing is cached. */
declare const BUILD_ID: string | undefined;

const CHECKSUM_LENGTH = 64;
const ENTRY_NAME = /^[0-9a-f]{64}\.(design|v8)/;
/** Past either limit, the entries that were written longest ago are removed. */
const MOST_ENTRIES = 256;
const MOST_BYTES = 1 << 30;
/** Nothing is removed from a folder that holds a file of this name. */
export const KEEP_ALL = "keep-all";

// An `import` of these would load all that they can export, on every start.
const builtin = process.getBuiltinModule;
const fs = builtin("node:fs");

export class CacheEntry<Content> {
  private constructor(
    private readonly folder: string,
    private readonly file: string,
  ) {}

  /** `request` is all that the result depends on, apart from its inputs. */
  static for<Content>(request: object): CacheEntry<Content> | undefined {
    return CacheEntry.named("design", () => [process.cwd(), request]);
  }

  /**
   * For V8's bytecode of a script. V8 accepts bytecode from another build of Node and then crashes,
   * and of the script it compares only the length. So the entry belongs to these two very files.
   */
  static forBytecode<Content>(script: URL): CacheEntry<Content> | undefined {
    const { execPath, execArgv, versions, arch, env } = process;
    const identify = (file: string | URL): unknown[] => {
      const { size, mtimeMs, ctimeMs } = fs.statSync(file);
      return [file, size, mtimeMs, ctimeMs];
    };
    return CacheEntry.named("v8", () => [
      [execPath, script].map(identify),
      [versions, arch, execArgv, env.NODE_OPTIONS],
    ]);
  }

  private static named<Content>(
    extension: string,
    identity: () => unknown,
  ): CacheEntry<Content> | undefined {
    if (typeof BUILD_ID === "undefined") return undefined;
    return unlessItFails(() => {
      const folder = cacheFolder();
      const key = sha256(JSON.stringify([BUILD_ID, process.version, identity()]));
      return new CacheEntry(folder, join(folder, `${key}.${extension}`));
    });
  }

  /** Makes the folder. Ask first if the content takes time to make. */
  isWritable(): boolean {
    const probe = (): true => {
      makeFolder(this.folder, 0o700);
      fs.accessSync(this.folder, fs.constants.W_OK);
      return true;
    };
    return unlessItFails(probe) ?? false;
  }

  read(): Content | undefined {
    return unlessItFails(() => {
      const content = fs.readFileSync(this.file);
      const payload = content.subarray(CHECKSUM_LENGTH);
      if (content.toString("latin1", 0, CHECKSUM_LENGTH) !== sha256(payload)) return undefined;
      return builtin("node:v8").deserialize(payload) as Content;
    });
  }

  write(content: Content): void {
    if (!this.isWritable()) return;
    const temporary = `${this.file}.${process.pid}`;
    unlessItFails(() => {
      const payload = builtin("node:v8").serialize(content);
      const isNew = !fs.existsSync(this.file);
      try {
        fs.writeFileSync(temporary, Buffer.concat([Buffer.from(sha256(payload)), payload]));
        fs.renameSync(temporary, this.file);
      } catch {
        fs.unlinkSync(temporary);
      }
      if (isNew) prune(this.folder, payload.length);
    });
  }
}

function cacheFolder(): string {
  const { TSIM_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  if (TSIM_CACHE_DIR) return TSIM_CACHE_DIR;
  const base = XDG_CACHE_HOME || LOCALAPPDATA;
  return join(base || join(HOME || builtin("node:os").homedir(), ".cache"), "tsim");
}

/** Goes down to half the limits, so that most writes only have to count the entries. */
function prune(folder: string, justWritten: number): void {
  if (fs.existsSync(join(folder, KEEP_ALL))) return;
  const names = fs.readdirSync(folder).filter((name) => ENTRY_NAME.test(name));
  if (names.length <= MOST_ENTRIES && justWritten * MOST_ENTRIES <= MOST_BYTES) return;
  const newestFirst = names
    .map((name) => ({ file: join(folder, name), stats: fs.statSync(join(folder, name)) }))
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let bytes = 0;
  newestFirst.forEach(({ file, stats }, index) => {
    bytes += stats.size;
    if (index > 0 && (index >= MOST_ENTRIES / 2 || bytes > MOST_BYTES / 2)) fs.unlinkSync(file);
  });
}

function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
