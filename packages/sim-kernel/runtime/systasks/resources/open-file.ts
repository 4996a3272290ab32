// A file that the design has opened, with the buffering and the position of a C stream.
import { fstatSync, openSync } from "node:fs";
import { closeWritten, readSome, writeAll } from "../../../../support/blocking.js";
import { BufferedOutput, type ByteBuffer } from "../../../../support/byte-buffer.js";
import { ENCODING_SAMPLE } from "../../../../support/decode.js";
import { type ByteSource, EOF, TextInput } from "./text-input.js";

export class OpenFile implements ByteSource {
  readonly readable: boolean;
  readonly writable: boolean;
  /** Whether a read has met the end of the file. */
  atEnd = false;
  private readonly appends: boolean;
  private readonly output = new BufferedOutput((bytes) => this.deliver(bytes));
  private input: Buffer | undefined;
  private inputStart = 0;
  private inputEnd = 0;
  private readonly pushedBack: number[] = [];
  /** Where the next transfer to or from the system goes; null for a pipe or a terminal. */
  private position: number | null = null;
  /** How many bytes a pipe has given, and the first of them. */
  private received = 0;
  private head: Buffer | undefined;
  private text: TextInput | undefined;

  /** `mode` is r, w or a, with or without a `+`. */
  constructor(
    private readonly descriptor: number,
    private readonly name: string,
    mode: string,
  ) {
    this.readable = mode !== "w" && mode !== "a";
    this.writable = mode !== "r";
    this.appends = mode.startsWith("a");
  }

  /** Throws the system's error if the file cannot be opened. */
  static open(path: string, mode: string): OpenFile {
    const file = new OpenFile(openSync(path, mode), path, mode);
    const status = fstatSync(file.descriptor);
    if (status.isFile()) file.position = mode === "a" ? status.size : 0;
    if (!status.isDirectory()) return file;
    file.close();
    throw Object.assign(new Error(`${path} is a directory`), { code: "EISDIR" });
  }

  read(): number {
    if (this.pushedBack.length > 0) return this.pushedBack.pop() as number;
    this.input ??= Buffer.allocUnsafe(1 << 16);
    if (this.inputStart === this.inputEnd) {
      this.flush();
      this.inputStart = 0;
      this.inputEnd = readSome(this.descriptor, this.input, this.position);
      if (this.position !== null) this.position += this.inputEnd;
      else
        this.head ??= Buffer.from(this.input.subarray(0, Math.min(this.inputEnd, ENCODING_SAMPLE)));
      this.received += this.inputEnd;
      this.atEnd = this.inputEnd === 0;
      if (this.atEnd) return EOF;
    }
    return this.input[this.inputStart++];
  }

  unread(byte: number): void {
    const { input, inputStart, pushedBack } = this;
    if (pushedBack.length === 0 && inputStart > 0 && input?.[inputStart - 1] === byte)
      this.inputStart--;
    else pushedBack.push(byte);
    this.atEnd = false;
  }

  /** How many bytes come before the next one to be read. */
  get offset(): number {
    return this.position === null ? this.received - this.readAhead : this.tell();
  }

  /** Whether it has been read as text before. */
  get isText(): boolean {
    return this.text !== undefined;
  }

  /** The file as $fgets and $fscanf read it. */
  asText(): TextInput {
    return (this.text ??= new TextInput(this, this.readHead()));
  }

  write(text: ByteBuffer): void {
    if (this.readAhead > 0) this.seek(0, 1);
    this.output.append(text);
    this.output.commit();
  }

  /** The offset of the next byte, or `EOF` if the file has no positions. */
  tell(): number {
    if (this.appends) this.flush();
    return this.position === null ? EOF : this.position - this.readAhead + this.output.length;
  }

  /** Moves to `offset` from the start (0), the present position (1) or the end (2), if it can. */
  seek(offset: number, origin: number): boolean {
    if (this.position === null) return false;
    this.flush();
    const target = [0, this.tell(), fstatSync(this.descriptor).size][origin] + offset;
    if (!(target >= 0)) return false;
    this.position = target;
    this.inputStart = this.inputEnd = this.pushedBack.length = 0;
    this.atEnd = false;
    return true;
  }

  flush(): void {
    this.output.flush();
  }

  close(): void {
    try {
      this.flush();
    } finally {
      closeWritten(this.descriptor, this.name);
    }
  }

  /** How many bytes have come from the system that the design has yet to read. */
  private get readAhead(): number {
    return this.inputEnd - this.inputStart + this.pushedBack.length;
  }

  private readHead(): Buffer {
    if (this.position === null) {
      const byte = this.head ? EOF : this.read();
      if (byte !== EOF) this.unread(byte);
      return this.head ?? Buffer.alloc(0);
    }
    this.flush();
    const head = Buffer.alloc(ENCODING_SAMPLE);
    return head.subarray(0, readSome(this.descriptor, head, 0));
  }

  private deliver(bytes: Uint8Array): void {
    writeAll(this.descriptor, this.name, bytes, this.appends ? null : this.position);
    if (this.position === null) return;
    this.position = this.appends ? fstatSync(this.descriptor).size : this.position + bytes.length;
  }
}
