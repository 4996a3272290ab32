/** A growing buffer with WebAssembly's integer encodings. */
export class ByteWriter {
  private buffer = new Uint8Array(64);
  length = 0;

  byte(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Unsigned LEB128. */
  unsigned(value: number): void {
    let rest = value >>> 0;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    this.byte(rest);
  }

  /** Signed LEB128 of the 64-bit integer with these halves. */
  signed(low: number, high: number): void {
    for (;;) {
      const bits = low & 0x7f;
      low = (low >>> 7) | (high << 25);
      high >>= 7;
      const sign = bits & 0x40 ? -1 : 0;
      if (low === sign && high === sign) return this.byte(bits);
      this.byte(bits | 0x80);
    }
  }

  /** A count, then the bytes. */
  vector(bytes: Uint8Array | readonly number[]): void {
    this.unsigned(bytes.length);
    for (const byte of bytes) this.byte(byte);
  }

  name(text: string): void {
    this.vector(Buffer.from(text));
  }

  view(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private reserve(more: number): void {
    if (this.length + more <= this.buffer.length) return;
    const larger = new Uint8Array(Math.max(this.buffer.length * 4, this.length + more));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}
