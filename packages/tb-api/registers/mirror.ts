// What one register should hold, from the accesses that it has had. It knows of no bus.
import { ONES } from "./access.js";
import { extract, type FieldLayout, hex, insert, maskOf, type RegisterLayout } from "./layout.js";

export class Mirror {
  value = 0n;
  /** The bits of `value` that can be predicted. The others are 0 in it. */
  known = 0n;
  /** Volatile bits that are compared all the same, when they are next read. */
  trusted = 0n;
  readonly writable: bigint;
  readonly #volatile: bigint;
  readonly #readable: bigint;

  constructor(readonly layout: RegisterLayout) {
    this.writable = maskOf(layout.fields.filter((field) => field.write));
    this.#volatile = maskOf(layout.fields.filter((field) => field.volatile));
    this.#readable = maskOf(layout.fields.filter((field) => field.readable));
    this.reset();
  }

  reset(): void {
    const { fields, mask } = this.layout;
    this.value = fields.reduce((value, { reset = 0n }) => value | reset, 0n);
    this.known = mask & ~maskOf(fields.filter(({ reset }) => reset === undefined));
    this.trusted = 0n;
  }

  set(mask: bigint, bits: bigint): void {
    this.value = insert(this.value, mask & maskOf(this.layout.fields), bits);
    this.known |= mask;
  }

  /** `enabled` has the bits that took part, here and below. */
  onWrite(data: bigint, enabled: bigint): void {
    for (const { mask, write } of this.layout.fields) {
      if (!write) continue;
      // A bit becomes known if the write gives the same, whatever it was.
      this.known |= mask & enabled & ~(write(0n, data) ^ write(ONES, data));
      this.value = insert(this.value, mask & enabled, write(this.value, data)) & this.known;
    }
  }

  onRead(data: bigint, enabled: bigint): void {
    this.trusted &= ~enabled;
    for (const { mask, readable, afterRead = data } of this.layout.fields) {
      if (readable) this.set(mask & enabled, afterRead);
    }
  }

  /** The bits of a read that must equal `value`. */
  get compared(): bigint {
    return (this.#readable & this.known & (~this.#volatile | this.trusted)) | this.layout.zeros;
  }

  /**
   * A line for each field of which a read gave other bits than it should have. `unknown` has the
   * bytes with X or Z. Those may be in any bit, so a byte counts only if all of it is compared.
   */
  differences(data: bigint, enabled: bigint, unknown: bigint): string[] {
    const { fields, zeros, name } = this.layout;
    const wrong = (data ^ this.value) & this.compared & enabled;
    const describe = (field: FieldLayout): string => {
      const [actual, expected] = [this.value ^ wrong, this.value].map((all) =>
        hex(extract(field, all)),
      );
      return `${field.name} (${field.access}) reads ${actual}, and should be ${expected}`;
    };
    const lines = fields.filter(({ mask }) => mask & wrong).map(describe);
    if (wrong & zeros) {
      const advice = 'declare them, or give { reserved: "ignore" }';
      lines.push(`${name} reads ${hex(wrong & zeros)} in bits that are in no field: ${advice}`);
    }
    for (let lsb = 0n; unknown >> lsb; lsb += 8n) {
      if ((((unknown & this.compared) >> lsb) & 0xffn) !== 0xffn) continue;
      lines.push(`${name} reads X or Z in bits [${lsb + 7n}:${lsb}]`);
    }
    return lines;
  }
}
