// A VCD file on disk, whose header can still take declarations after values have been written.
import { closeSync, fstatSync, openSync } from "node:fs";
import { closeWritten, createFile, readSome, writeAll } from "../../../support/blocking.js";
import { BufferedOutput, NEWLINE, SPACE } from "../../../support/byte-buffer.js";
import { OutputError } from "../../../support/files.js";
import { realPath } from "../../../support/paths.js";

const CHUNK_BYTES = 1 << 20;
const SMALLEST_GAP = 4096;

export class VcdFile {
  readonly out = new BufferedOutput((bytes) => this.append(bytes));
  readonly absolutePath: string;
  private readonly descriptor: number;
  /** False for a pipe or a device, in which nothing can be changed later. */
  private readonly isRegular: boolean;
  private written = 0;
  /** The blank part of the header that later declarations go in. */
  private gapStart = 0;
  private gapEnd = 0;
  private lastGrowth = SMALLEST_GAP / 2;

  constructor(private readonly path: string) {
    this.descriptor = createFile(path);
    this.absolutePath = realPath(path);
    this.isRegular = fstatSync(this.descriptor).isFile();
  }

  /** In bytes, with what is still in the buffer. */
  get size(): number {
    return this.written + this.out.length;
  }

  /** Marks the present end of the file as the place for later declarations. */
  markEndOfDeclarations(): void {
    this.gapStart = this.gapEnd = this.size;
  }

  /** Adds a declaration to the header, and returns whether the file allows that. */
  insertDeclaration(text: string): boolean {
    if (!this.isRegular) return false;
    this.out.flush();
    if (text.length >= this.gapEnd - this.gapStart) this.widenGap(text.length);
    writeAll(this.descriptor, this.path, Buffer.from(text, "latin1"), this.gapStart);
    this.gapStart += text.length;
    return true;
  }

  close(): void {
    try {
      this.out.flush();
    } finally {
      closeWritten(this.descriptor, this.path);
    }
  }

  private append(bytes: Uint8Array): void {
    writeAll(this.descriptor, this.path, bytes, this.isRegular ? this.written : null);
    this.written += bytes.length;
  }

  /** Moves all that follows the gap. Doubling the distance each time keeps such moves rare. */
  private widenGap(needed: number): void {
    const growth = (this.lastGrowth = 2 * Math.max(this.lastGrowth, needed));
    const blank = Buffer.alloc(growth, SPACE).fill(NEWLINE, growth - 1);
    const { written } = this;
    // Growing the file first means that a full disk damages nothing.
    this.append(blank);
    const reader = this.openReader();
    try {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, written));
      for (let end = written; end > this.gapEnd; end -= buffer.length) {
        const start = Math.max(end - buffer.length, this.gapEnd);
        const chunk = buffer.subarray(0, end - start);
        readSome(reader, chunk, start);
        writeAll(this.descriptor, this.path, chunk, start + growth);
      }
    } finally {
      closeSync(reader);
    }
    writeAll(this.descriptor, this.path, blank, this.gapEnd);
    this.gapEnd += growth;
  }

  private openReader(): number {
    try {
      return openSync(this.absolutePath, "r");
    } catch (error) {
      throw new OutputError(this.path, error);
    }
  }
}
