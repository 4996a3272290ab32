// A growable run of bytes, in which output is put together without making strings.

export const SPACE = 0x20;
export const NEWLINE = 0x0a;
export const ZERO = 0x30;

/** Text up to this long is copied by a loop, which is quicker than a call into Node. */
const SHORT = 24;
const SHORT_COPY = 64;

export class ByteBuffer {
  /** Growth replaces `bytes` and `view`, so take them after `reserve`. */
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity = 256) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
    this.view = new DataView(this.bytes.buffer);
  }

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafeSlow(2 * (this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  /** Appends a byte string: one byte for each character. */
  text(text: string): void {
    this.reserve(text.length);
    const { bytes, length } = this;
    if (text.length > SHORT) bytes.write(text, length, "latin1");
    else for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += text.length;
  }

  append(other: ByteBuffer): void {
    this.reserve(other.length);
    const { bytes, length } = this;
    if (other.length > SHORT_COPY) other.bytes.copy(bytes, length, 0, other.length);
    else for (let at = 0; at < other.length; at++) bytes[length + at] = other.bytes[at];
    this.length += other.length;
  }

  /** Appends the digits of a safe integer that is not negative. */
  decimal(value: number): void {
    if (value < 1e9) return this.digits(value, digitCount(value));
    const low = value % 1e9;
    this.decimal((value - low) / 1e9);
    this.digits(low, 9);
  }

  /** Pads what was appended since `start` to `width` bytes, at its front. */
  padStart(start: number, width: number, fill: number): void {
    const missing = start + width - this.length;
    if (missing <= 0) return;
    this.reserve(missing);
    const { bytes } = this;
    for (let at = this.length - 1; at >= start; at--) bytes[at + missing] = bytes[at];
    for (let at = start; at < start + missing; at++) bytes[at] = fill;
    this.length += missing;
  }

  /** Pads what was appended since `start` to `width` bytes, at its end. */
  padEnd(start: number, width: number, fill: number): void {
    while (this.length < start + width) this.byte(fill);
  }

  /** Empties the buffer, and returns what it held as a byte string. */
  takeText(): string {
    const text = this.bytes.toString("latin1", 0, this.length);
    this.length = 0;
    return text;
  }

  /** Empties the buffer, and returns what it held. The bytes are valid until the next append. */
  take(): Buffer {
    const content = this.bytes.subarray(0, this.length);
    this.length = 0;
    return content;
  }

  private digits(value: number, count: number): void {
    this.reserve(count);
    const { bytes, length } = this;
    let rest = value | 0;
    for (let at = length + count - 1; at >= length; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = ZERO + rest - tens * 10;
      rest = tens;
    }
    this.length += count;
  }
}

function digitCount(value: number): number {
  let count = 1;
  for (let limit = 10; value >= limit; limit *= 10) count++;
  return count;
}

/** A byte buffer that hands its content on when it has grown large, or when told to. */
export class BufferedOutput extends ByteBuffer {
  constructor(
    private readonly deliver: (bytes: Uint8Array) => void,
    private readonly threshold = 1 << 16,
  ) {
    super();
  }

  /** Call after each whole record, so that a killed run never leaves half of one. */
  commit(): void {
    if (this.length >= this.threshold) this.flush();
  }

  flush(): void {
    if (this.length > 0) this.deliver(this.take());
  }
}
