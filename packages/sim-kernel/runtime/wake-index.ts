// Finds the rows of the wake table that may concern one limb, for a signal with very many listeners.
import { Wake } from "../image/image.js";

/** A listener to more limbs than this is not filed under each. */
const MOST_LIMBS = 16;

export class WakeIndex {
  private readonly byLimb = new Map<number, number[]>();
  private readonly wide: number[] = [];

  /** Indexes the rows that start at `start` and end before `end`. */
  constructor(rows: Int32Array, start: number, end: number) {
    for (let row = start; row < end; row += Wake.size) {
      const [first, last] = [rows[row + Wake.firstLimb], rows[row + Wake.lastLimb]];
      if (last - first >= MOST_LIMBS) {
        this.wide.push(row);
        for (const listed of this.byLimb.values()) listed.push(row);
        continue;
      }
      for (let limb = first; limb <= last; limb++) {
        const listed = this.byLimb.get(limb) ?? [...this.wide];
        listed.push(row);
        this.byLimb.set(limb, listed);
      }
    }
  }

  /** In the table's order. */
  rowsOf(limb: number): readonly number[] {
    return this.byLimb.get(limb) ?? this.wide;
  }
}
