// The one reader of text as people save it, for every text file that tsim reads.
//
// Verilog's characters are bytes: a string literal prints the bytes that the file holds, whatever
// their encoding. So text is kept as a "byte string", with one character for each byte.
import { isUtf8 } from "node:buffer";

/** How many bytes `encodingOf` looks at. */
export const ENCODING_SAMPLE = 512;

/** What Windows-1252 has at 0x80 to 0x9f. Elsewhere it is Latin-1, and some Nodes take it for that. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export interface Encoding {
  /** The bytes in a code unit: 2 in UTF-16, 4 in UTF-32, and 1 in UTF-8 and the code pages. */
  readonly unit: 1 | 2 | 4;
  readonly bigEndian: boolean;
  /** The bytes in the byte-order mark, if the file starts with one. */
  readonly mark: number;
}

/** Goes by the byte-order mark, or else by the zeros that betray UTF-16 and UTF-32. */
export function encodingOf(head: Buffer): Encoding {
  const sample = head.subarray(0, ENCODING_SAMPLE);
  const mayBeWide = sample.includes(0) || sample[0] >= 0xfe;
  for (const unit of mayBeWide ? ([4, 2] as const) : []) {
    for (const bigEndian of [false, true]) {
      const codes = codeUnits(sample, { unit, bigEndian, mark: 0 });
      if (codes[0] === 0xfeff) return { unit, bigEndian, mark: unit };
      const narrow = codes.filter((code) => code > 0 && code < 0x100).length;
      if (narrow > codes.length / 2) return { unit, bigEndian, mark: 0 };
    }
  }
  const mark = sample.toString("latin1", 0, 3) === "\xef\xbb\xbf" ? 3 : 0;
  return { unit: 1, bigEndian: false, mark };
}

/** Whole code units as ordinary text, for UTF-16 and UTF-32. */
export function decodeWide(bytes: Buffer, encoding: Encoding): string {
  if (encoding.unit === 4) {
    const codes = codeUnits(bytes, encoding);
    return codes.map((code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code)).join("");
  }
  const whole = bytes.subarray(0, bytes.length & ~1);
  return (encoding.bigEndian ? Buffer.from(whole).swap16() : whole).toString("utf16le");
}

/** A file's content as a byte string, with "\n" line ends. UTF-16 and UTF-32 become UTF-8. */
export function decodeSource(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  const encoding = encodingOf(bytes);
  const text =
    encoding.unit === 1 ? bytes.toString("latin1") : toByteString(decodeWide(bytes, encoding));
  if (!["\xef", "\r", "\x1a"].some((byte) => text.includes(byte))) return text;
  return (
    text
      // Files joined by `cat` have byte-order marks at the start of later lines too.
      .replace(/^(?:\xef\xbb\xbf)+/gm, "")
      .replace(/\r{0,2}\n|\r/g, "\n")
      // eslint-disable-next-line no-control-regex -- DOS editors end a file with Ctrl-Z.
      .replace(/\x1a\n?$/, "")
  );
}

/** A file's content as ordinary text, for what is not Verilog: JSON and TypeScript. */
export function decodeText(content: Uint8Array): string {
  return fromByteLines(decodeSource(content));
}

/** No file says which code page it is in. If `decodeText` has to guess, this says where. */
export function describeGuess(file: string, content: Uint8Array): string | undefined {
  if (isUtf8(content)) return undefined;
  const lines = decodeSource(content).split("\n");
  const line = lines.findIndex((text) => !isUtf8(Buffer.from(text, "latin1"))) + 1;
  if (line === 0) return undefined;
  return `${file}:${line}: this is not UTF-8, and is read as Windows-1252; save the file as UTF-8`;
}

/** Ordinary text as the byte string of its UTF-8 form. */
export function toByteString(text: string): string {
  return Buffer.from(text, "utf8").toString("latin1");
}

/** A byte string as ordinary text: as UTF-8 if it is that, and otherwise as Windows-1252. */
export function fromByteString(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return text.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** The same line by line, so that a comment in a code page does not spoil a path in UTF-8. */
export function fromByteLines(text: string): string {
  const bytes = Buffer.from(text, "latin1");
  return isUtf8(bytes) ? bytes.toString("utf8") : text.split("\n").map(fromByteString).join("\n");
}

function codeUnits(bytes: Buffer, { unit, bigEndian }: Encoding): number[] {
  return Array.from({ length: Math.floor(bytes.length / unit) }, (_, at) =>
    bigEndian ? bytes.readUIntBE(at * unit, unit) : bytes.readUIntLE(at * unit, unit),
  );
}
