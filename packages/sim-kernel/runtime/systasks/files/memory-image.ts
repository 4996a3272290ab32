// Reads the text of a $readmemb or $readmemh file: words, addresses and comments (17.2.9).

const [X_DIGIT, Z_DIGIT, UNDERSCORE, BLANK, OTHER] = [16, 17, 18, 19, 20];

const PREFIXED = /^0x_*[\da-f][\da-f_]*$/i;

/** For each byte, its value as a hexadecimal digit, or one of the kinds above. */
function byteKinds(): Uint8Array {
  const kinds = new Uint8Array(256).fill(OTHER);
  const groups = [..."0123456789abcdefxz_", " \t\n\v\f\r"];
  groups.forEach((group, kind) => {
    for (const byte of Buffer.from(group + group.toUpperCase())) kinds[byte] = kind;
  });
  kinds["?".charCodeAt(0)] = Z_DIGIT;
  return kinds;
}

/** The text is not a memory image. */
export class ImageError extends Error {}

export class MemoryImage {
  /** After an "address" item, the address. */
  address = 0n;
  /** After a "word" item, its limbs, laid out as in memory. */
  readonly limbs: Int32Array;
  /** After a "word" item, whether it had ones above the memory's width. */
  overflowed = false;
  /** After a "word" item, whether its `0x` was read as two digits, and may have meant a prefix. */
  ambiguous = false;
  /** What `0x` means in a word that could have it either way. Worked out at the first such word. */
  private fullWords: "prefixed" | "digits" | "unclear" | undefined;
  private readonly kinds = byteKinds();
  private at = 0;

  /** `text` is a byte string. */
  constructor(
    private readonly text: string,
    private readonly bitsPerDigit: 1 | 4,
    private readonly width: number,
  ) {
    this.limbs = new Int32Array(2 * Math.ceil(width / 32));
  }

  /** The line that was read last. */
  get line(): number {
    return this.text.slice(0, this.at).split("\n").length;
  }

  /** Reads one item, or throws an `ImageError`. */
  next(): "word" | "address" | "end" {
    this.skipBlanks();
    if (this.at >= this.text.length) return "end";
    const isAddress = this.text[this.at] === "@";
    const start = isAddress ? ++this.at : this.at;
    while (this.kindAt(this.at) <= UNDERSCORE) this.at++;
    const endsWell = this.kindAt(this.at) === BLANK || "/@".includes(this.text[this.at]);
    if (this.at === start || !endsWell) throw this.notA(isAddress ? "address" : "word", start);
    if (isAddress) this.readAddress(start);
    else this.readWord(start);
    return isAddress ? "address" : "word";
  }

  private kindAt(at: number): number {
    return at < this.text.length ? this.kinds[this.text.charCodeAt(at)] : BLANK;
  }

  private skipBlanks(): void {
    const { text } = this;
    while (this.at < text.length) {
      if (this.kindAt(this.at) === BLANK) {
        this.at++;
      } else if (text.startsWith("//", this.at) || text.startsWith("# ", this.at)) {
        // SRecord writes comments of the second kind.
        this.at = text.indexOf("\n", this.at) + 1 || text.length;
      } else if (text.startsWith("/*", this.at)) {
        const end = text.indexOf("*/", this.at + 2);
        if (end < 0) throw new ImageError("this comment is never closed");
        this.at = end + 2;
      } else {
        return;
      }
    }
  }

  private readAddress(start: number): void {
    const digits = this.text.slice(start, this.at).replaceAll("_", "");
    if (!/^(0x)?[\da-f]+$/i.test(digits)) throw this.notA("address", start);
    this.address = BigInt(`0x${digits.replace(/^0x/i, "")}`);
  }

  /**
   * C and Python write `0x12`, and to the standard that is four digits, of which one is unknown.
   * Only a word with just as many digits as the memory has is likely to mean that.
   */
  private hasPrefix(start: number): boolean {
    const { text } = this;
    if (this.kindAt(start + 1) !== X_DIGIT || this.bitsPerDigit !== 4) return false;
    const word = text.slice(start, this.at);
    if (!PREFIXED.test(word)) return false;
    if (!this.isFull(word)) return true;
    this.fullWords ??= this.judgeFullWords();
    this.ambiguous = this.fullWords === "unclear";
    return this.fullWords === "prefixed";
  }

  private isFull(word: string): boolean {
    return word.replaceAll("_", "").length === Math.ceil(this.width / 4);
  }

  private judgeFullWords(): "prefixed" | "digits" | "unclear" {
    const words = this.text.replace(/(\/\/|# ).*|\/\*[^]*?\*\/|@\w+/g, " ").match(/\S+/g) ?? [];
    const prefixed = words.filter((word) => PREFIXED.test(word));
    if (prefixed.some((word) => !this.isFull(word))) return "prefixed";
    // This is how $writememh starts a file.
    if (this.text.startsWith("// 0x00000000\n")) return "digits";
    return prefixed.length === words.length ? "prefixed" : "unclear";
  }

  private readWord(start: number): void {
    this.ambiguous = false;
    const first = this.hasPrefix(start) ? start + 2 : start;
    const { limbs, bitsPerDigit, width } = this;
    const full = (1 << bitsPerDigit) - 1;
    for (let index = 0; index < limbs.length; index++) limbs[index] = 0;
    this.overflowed = false;
    for (let at = this.at - 1, bit = 0; at >= first; at--) {
      const kind = this.kindAt(at);
      if (kind === UNDERSCORE) continue;
      const known = kind < X_DIGIT;
      if (known && kind > full) throw this.notA("word", start);
      if (known && kind >>> Math.min(Math.max(width - bit, 0), 4) !== 0) this.overflowed = true;
      if (bit < width) {
        const limb = 2 * (bit >>> 5);
        limbs[limb] |= (known ? kind : kind === X_DIGIT ? full : 0) << bit;
        if (!known) limbs[limb + 1] |= full << bit;
      }
      bit += bitsPerDigit;
    }
  }

  private notA(item: "word" | "address", start: number): ImageError {
    const found = /^[^ \t\n]*/.exec(this.text.slice(start, start + 40))?.[0];
    const base = item === "word" && this.bitsPerDigit === 1 ? "binary" : "hexadecimal";
    return new ImageError(`${JSON.stringify(found)} is not a ${base} ${item}`);
  }
}
