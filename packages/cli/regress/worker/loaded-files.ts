// Notes the files that the design loads with $readmem. Their names are known only as it runs.
import { fstatSync, statSync } from "node:fs";
import type { SimulationOptions } from "../../../sim-kernel/index.js";
import { sha256 } from "../../../support/hash.js";
import { storedPath } from "../../../support/paths.js";
import type { LoadedFile } from "./protocol.js";

/** The files that one run has loaded. */
export class LoadedFiles {
  /**
   * Standard output is the run's log, which was emptied just before the run. Its time comes from the
   * file server's clock, as the times of the loaded files do.
   */
  private readonly runStarted = fstatSync(1).ctimeMs;
  private readonly files = new Map<string, LoadedFile>();
  /** Files that the design also writes, such as a flash image. They are not sources. */
  private readonly saved = new Set<string>();

  readonly note: NonNullable<SimulationOptions["onMemoryFile"]> = (path, content) => {
    const file = storedPath(path);
    if (content === "saved") return void this.saved.add(file);
    if (this.files.has(file)) return;
    if (content === "unreadable")
      return void this.files.set(file, { file, digest: "", fresh: false });
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile()) return;
    const fresh = stats.ctimeMs >= this.runStarted;
    this.files.set(file, { file, digest: sha256(content), fresh });
  };

  list(): LoadedFile[] {
    return [...this.files.values()].filter(({ file }) => !this.saved.has(file));
  }
}
