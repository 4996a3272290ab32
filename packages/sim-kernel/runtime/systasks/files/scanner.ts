// Takes the fields of $fscanf and $sscanf off their input, one at a time.
import { SPACE } from "../../../../support/byte-buffer.js";
import { type ByteSource, EOF } from "../resources/text-input.js";

/** The bytes that a regular expression for one character accepts. */
function byteSet(pattern: RegExp): (byte: number) => boolean {
  return (byte) => byte !== EOF && pattern.test(String.fromCharCode(byte));
}

/** The value of a hexadecimal digit; 16 for any other byte. */
function digitValue(byte: number): number {
  const letter = byte | 0x20;
  return isDigit(byte) ? byte - 0x30 : letter >= 0x61 && letter <= 0x66 ? letter - 0x57 : 16;
}

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;
const isSign = byteSet(/[-+]/);
const isUnknownDigit = byteSet(/[xz?]/i);
const isPoint = byteSet(/\./);
const isExponent = byteSet(/e/i);
const UNDERSCORE = 0x5f;

const MINUS = 0x2d;
const PLUS = 0x2b;

/** Below this, one more digit still gives a safe integer. */
const SMALL = 2 ** 49;

export class Scanner {
  /** How many more bytes the present field may take. */
  private room = Infinity;

  constructor(private readonly source: ByteSource) {}

  get atEnd(): boolean {
    return this.peek() === EOF;
  }

  skipSpace(): void {
    let byte = this.source.read();
    while (isSpace(byte)) byte = this.source.read();
    if (byte !== EOF) this.source.unread(byte);
  }

  /** Takes the next byte if it is this one. */
  match(byte: number): boolean {
    return this.peek() === byte && this.source.read() === byte;
  }

  /** Up to `count` bytes, whatever they are. */
  bytes(count: number): string {
    this.room = count;
    return this.take(() => true);
  }

  word(width: number): string {
    this.startField(width);
    return this.take((byte) => !isSpace(byte));
  }

  /** An integer: its value if that is small and known, or else its text, which is empty if there is none. */
  integer(radix: number, width: number): number | string {
    this.startField(width);
    const first = this.peek();
    const sign = radix === 10 && (first === MINUS || first === PLUS) ? this.take(isSign, 1) : "";
    let value = 0;
    let count = 0;
    let next = this.source.read();
    for (; count < this.room && value < SMALL && digitValue(next) < radix; count++) {
      value = value * radix + digitValue(next);
      next = this.source.read();
    }
    if (next !== EOF) this.source.unread(next);
    this.room -= count;
    // Most numbers end here, at a space or at the end of the input.
    if (count > 0 && (next <= SPACE || this.room === 0)) return sign === "-" ? 0 - value : value;

    if (count === 0 && radix === 10) return sign === "" ? this.take(isUnknownDigit, 1) : "";
    if (count === 0 && next === UNDERSCORE) return "";
    const rest = this.take(
      (byte) =>
        digitValue(byte) < radix || byte === UNDERSCORE || (radix !== 10 && isUnknownDigit(byte)),
    );
    return sign + (count > 0 ? value.toString(radix) : "") + rest;
  }

  /** As much as looks like a real. It may turn out not to be one. */
  real(width: number): string {
    this.startField(width);
    const digits = (): string => this.take(isDigit);
    const mantissa = this.take(isSign, 1) + digits() + this.take(isPoint, 1) + digits();
    const exponent = /\d/.test(mantissa) ? this.take(isExponent, 1) : "";
    return mantissa + (exponent && exponent + this.take(isSign, 1) + digits());
  }

  private startField(width: number): void {
    this.skipSpace();
    this.room = width;
  }

  private take(accepts: (byte: number) => boolean, most = Infinity): string {
    let text = "";
    for (; this.room > 0 && text.length < most; this.room--) {
      const byte = this.source.read();
      if (byte === EOF) break;
      if (!accepts(byte)) {
        this.source.unread(byte);
        break;
      }
      text += String.fromCharCode(byte);
    }
    return text;
  }

  private peek(): number {
    const byte = this.source.read();
    if (byte !== EOF) this.source.unread(byte);
    return byte;
  }
}
