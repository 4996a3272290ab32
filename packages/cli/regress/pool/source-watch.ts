// Notices that a source is no longer what the regression began with.
import { readFileSync, statSync } from "node:fs";
import { sep } from "node:path";
import { sha256 } from "../../../support/hash.js";
import { UsageError } from "../../common/arguments.js";
import type { Source } from "../store/format.js";

/** Results from before and after cannot be counted together, so the regression stops. */
export class SourceChanged extends UsageError {
  constructor(file: string) {
    super(`${file} changed during the regression; restore it before you resume, or start again`);
  }
}

export function sourceOf(file: string): Source {
  const digest = digestOf(file);
  if (digest !== undefined) return { file: file.replaceAll(sep, "/"), digest };
  throw new UsageError(`${file} must be a regular file, since a regression reads it many times`);
}

export class SourceWatch {
  /** A file is hashed again only if its stamp (inode, size and time of change) differs. */
  private readonly known = new Map<string, { digest: string; stamp?: string }>();
  /** By file. There may be one for each seed, so they are compared only when a run loads them. */
  private readonly loadedDigests = new Map<string, string>();

  constructor(sources: readonly Source[]) {
    for (const { file, digest } of sources) this.known.set(file, { digest });
  }

  /** Throws `SourceChanged`, also if a file that was `read` is none of the sources. */
  check(read: readonly string[] = []): void {
    for (const [file, entry] of this.known) {
      const stamp = stampOf(file);
      if (stamp === entry.stamp) continue;
      if (digestOf(file) !== entry.digest) throw new SourceChanged(file);
      entry.stamp = stamp;
    }
    const unknown = read.find((file) => !this.known.has(file));
    if (unknown !== undefined) throw new SourceChanged(unknown);
  }

  /**
   * Records a $readmem file, and returns whether it is a source. One that is `fresh` is the
   * run's own output, unless an earlier run loaded it as a source. Throws `SourceChanged`.
   */
  noteLoad({ file, digest }: Source, fresh = false): boolean {
    const before = this.loadedDigests.get(file);
    if (before === undefined && fresh) return false;
    if (before !== undefined && before !== digest) throw new SourceChanged(file);
    this.loadedDigests.set(file, digest);
    return true;
  }

  /** Watches a file from now on, if it did not before. */
  add(file: string): Source {
    if (!this.known.has(file)) this.known.set(file, { digest: digestOf(file) ?? "" });
    return { file, digest: this.known.get(file)!.digest };
  }
}

function stampOf(file: string): string {
  try {
    const { ino, size, ctimeMs } = statSync(file);
    return `${ino} ${size} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}

export function digestOf(file: string): string | undefined {
  try {
    return statSync(file).isFile() ? sha256(readFileSync(file)) : undefined;
  } catch {
    return undefined;
  }
}
