// The design's open files, by file descriptor and by multichannel descriptor (17.2.1).
//
// A descriptor with its top bit set is the number of one file. Any other has a bit for each channel.
import type { BufferedOutput, ByteBuffer } from "../../../../support/byte-buffer.js";
import { OpenFile } from "./open-file.js";

const FILE_FLAG = 1 << 31;
const [STDIN, STDOUT, STDERR] = [FILE_FLAG, FILE_FLAG + 1, FILE_FLAG + 2];
const STDOUT_CHANNEL = 1;
/** Stands for a descriptor with X or Z bits. No file ever gets it. */
export const UNKNOWN_DESCRIPTOR = -1;

export class FileTable {
  /** The system's code, such as ENOENT, if the last operation failed: what $ferror tells. */
  lastError: string | undefined;
  /** By file descriptor, or by the one bit of a channel. */
  private readonly files = new Map<number, OpenFile>();
  private readonly standard = new Map([
    [STDIN, new OpenFile(0, "standard input", "r")],
    [STDERR, new OpenFile(2, "standard error", "w")],
  ]);

  constructor(private readonly stdout: BufferedOutput) {}

  describe(descriptor: number): string {
    if (descriptor === UNKNOWN_DESCRIPTOR) return "an unknown descriptor";
    return `descriptor 32'h${(descriptor >>> 0).toString(16).padStart(8, "0")}`;
  }

  /** Returns the new descriptor, or 0. Without a `mode`, it opens a channel for writing. */
  open(path: string, mode: string | undefined): number {
    let descriptor = mode === undefined ? STDOUT_CHANNEL << 1 : STDERR + 1;
    while (this.files.has(descriptor)) descriptor += mode === undefined ? descriptor : 1;
    this.lastError = descriptor === 2 ** 31 ? "EMFILE" : undefined;
    try {
      if (!this.lastError) this.files.set(descriptor, OpenFile.open(path, mode ?? "w"));
    } catch (error) {
      this.lastError = (error as NodeJS.ErrnoException).code ?? "EIO";
    }
    return this.lastError ? 0 : descriptor;
  }

  /** The file of a file descriptor. A multichannel descriptor has none. */
  find(descriptor: number): OpenFile | undefined {
    // Whoever is asked for input must see the prompt first.
    if (descriptor === STDIN) this.stdout.flush();
    const file = descriptor < 0 ? this.lookUp(descriptor) : undefined;
    this.lastError = file ? undefined : "EBADF";
    return file;
  }

  /** This and the next three return whether every file that the descriptor names was open for it. */
  write(descriptor: number, text: ByteBuffer): boolean {
    return this.each(descriptor, (file, single) => {
      if (!file) {
        this.stdout.append(text);
        this.stdout.commit();
        return true;
      }
      if (!file.writable) return false;
      file.write(text);
      if (single === STDERR) this.flushAll([file]);
      return true;
    });
  }

  canWrite(descriptor: number): boolean {
    return this.each(descriptor, (file) => file?.writable ?? true);
  }

  flush(descriptor: number): boolean {
    return this.each(descriptor, (file) => {
      (file ?? this.stdout).flush();
      return true;
    });
  }

  /** The standard streams stay open. */
  close(descriptor: number): boolean {
    return this.each(descriptor, (file, single) => {
      if (this.files.delete(single)) file?.close();
      return true;
    });
  }

  flushAll(files: Iterable<OpenFile> = this.files.values()): void {
    this.stdout.flush();
    for (const file of files) file.flush();
  }

  /** Closes every file, even if one fails. */
  closeAll(): void {
    const failures: unknown[] = [];
    for (const descriptor of this.files.keys()) {
      try {
        this.close(descriptor);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length > 0) throw failures[0];
  }

  private lookUp(single: number): OpenFile | undefined {
    return this.files.get(single) ?? this.standard.get(single);
  }

  /** Calls `act` for each open file that the descriptor names, with no file for standard output. */
  private each(
    descriptor: number,
    act: (file: OpenFile | undefined, single: number) => boolean,
  ): boolean {
    let succeeded = descriptor !== 0;
    for (let rest = descriptor; rest !== 0;) {
      const single = rest < 0 ? rest : rest & -rest;
      rest ^= single;
      const file = this.lookUp(single);
      const isOpen = file !== undefined || single === STDOUT || single === STDOUT_CHANNEL;
      if (!isOpen || !act(file, single)) succeeded = false;
    }
    this.lastError = succeeded ? undefined : "EBADF";
    return succeeded;
  }
}
