// An open file as $fgets and $fscanf read it: past its byte-order mark, and UTF-16 or UTF-32 as UTF-8.
//
// It decodes one character at a time from the file's own position. So $fgetc, $fread, $ftell and
// $fseek, which count the bytes that the file really has, can be mixed with it.
import { NEWLINE } from "../../../../support/byte-buffer.js";
import { decodeWide, type Encoding, encodingOf } from "../../../../support/decode.js";

export const EOF = -1;
const RETURN = 0x0d;

/** Something that $fscanf or $sscanf reads. */
export interface ByteSource {
  /** The next byte, or `EOF`. */
  read(): number;
  /** Makes `byte` the next one to be read. */
  unread(byte: number): void;
}

interface RawInput extends ByteSource {
  /** How many bytes come before the next one. */
  readonly offset: number;
}

export class TextInput implements ByteSource {
  /** The byte at which $fgets stops: a line feed, or a carriage return in a text that has only those. */
  readonly lineEnd: number;
  private readonly encoding: Encoding;
  /** The last wide character: as the file has it, as UTF-8, and how much of that has been read. */
  private raw: number[] = [];
  private utf8 = Buffer.alloc(0);
  private taken = 0;
  /** The file's offset after that character. */
  private end = 0;

  /** `head` is how the file starts. */
  constructor(
    private readonly file: RawInput,
    head: Buffer,
  ) {
    const encoding = encodingOf(head);
    // Samples of 16 or 32 bits can pass for wide characters, but seldom for words and lines.
    const text = encoding.unit > 1 ? decodeWide(head, encoding) : head.toString();
    const isBinary = /(?![\t-\r])\p{Cc}./su.test(text) || /^[^\t-~]{8,}$/.test(text);
    this.encoding =
      isBinary && encoding.unit > 1 ? { unit: 1, bigEndian: false, mark: 0 } : encoding;
    this.lineEnd = !isBinary && /^[^\n]*\r[^\r\n][^\n]*$/.test(text) ? RETURN : NEWLINE;
  }

  /** What to read text from, for one call. */
  begin(): ByteSource {
    const { file } = this;
    const { unit, mark } = this.encoding;
    if (unit === 1 && mark === 0) return file;
    // $fgetc may have taken a part of the mark, or of a character.
    while (file.offset < mark || file.offset % unit !== 0) if (file.read() === EOF) break;
    if (file.offset !== this.end) this.taken = this.utf8.length;
    return unit === 1 ? file : this;
  }

  read(): number {
    if (this.taken < this.utf8.length) return this.utf8[this.taken++];
    this.raw = [];
    let character = this.nextUnit();
    if (/^[\ud800-\udbff]$/.test(character)) character += this.nextUnit();
    this.utf8 = Buffer.from(character);
    this.taken = 0;
    this.end = this.file.offset;
    return character === "" ? EOF : this.utf8[this.taken++];
  }

  /** Only the byte that was read last can be put back. */
  unread(): void {
    if (--this.taken > 0) return;
    for (const byte of this.raw.toReversed()) this.file.unread(byte);
    this.taken = this.utf8.length;
  }

  /** Empty at the end of the file. */
  private nextUnit(): string {
    const { unit } = this.encoding;
    for (let count = 0; count < unit; count++) {
      const byte = this.file.read();
      if (byte === EOF) return "";
      this.raw.push(byte);
    }
    return decodeWide(Buffer.from(this.raw.slice(-unit)), this.encoding);
  }
}
