// Reads and writes a register's fields in the design's own signals, in no simulated time.
import { Logic, type Signal } from "../public.js";
import { extract, type FieldLayout, type RegisterLayout } from "./layout.js";

export class BackDoor {
  constructor(private readonly signalAt: (path: string, width?: number) => Signal) {}

  /** The field's bits, in place in the register. */
  peek(register: RegisterLayout, field: FieldLayout): bigint {
    const { signal, offset } = this.#find(register, field);
    const bits = signal.logic.slice(offset, field.width);
    if (bits.isKnown) return bits.toBigInt() << BigInt(field.lsb);
    throw new RangeError(
      `${field.name} is ${bits.toString()} in ${signal.path}, which is not a number`,
    );
  }

  /** Takes the field's bits from `data`, which is a whole register. */
  poke(register: RegisterLayout, field: FieldLayout, data: bigint): void {
    const { signal, offset } = this.#find(register, field);
    signal.value = signal.logic.replace(offset, new Logic(field.width, extract(field, data)));
  }

  /** Whether the field has a path to a variable: a net can only be read. */
  canPoke(register: RegisterLayout, field: FieldLayout): boolean {
    if (!field.path && !register.path) return false;
    const { signal } = this.#find(register, field);
    try {
      signal.value = signal.logic;
      return true;
    } catch {
      return false;
    }
  }

  #find(register: RegisterLayout, field: FieldLayout): { signal: Signal; offset: number } {
    const { name, path, lsb, width } = field;
    if (path) return { signal: this.signalAt(path, width), offset: 0 };
    if (!register.path) throw new Error(`${name} has no back door: give it or its register a path`);
    const signal = this.signalAt(register.path);
    if (lsb + width <= signal.width) return { signal, offset: lsb };
    throw new RangeError(
      `${name} lies beyond the ${signal.width} bits of ${signal.path}: give it a path of its own`,
    );
  }
}
