// Where toggles are counted. A table has an entry for each chunk of the signals: the address of the
// chunk's record, or 0 if it has nothing left to count. The records follow the table.
import { CHUNK_SHIFT } from "./abi.js";
import { LIMB_BYTES } from "./limbs.js";

export const LIMBS_IN_CHUNK = (1 << CHUNK_SHIFT) / LIMB_BYTES;

/** Offsets in a chunk's record. All but `openLimbs` are arrays with an element for each limb. */
export const ToggleRecord = {
  /** A bit for each limb that has any `open` bits. */
  openLimbs: 0,
  /** The limb when a watched bit last changed. */
  last: 8,
  /** The bits whose rises are still counted, and in the upper half those whose falls are. */
  open: 8 + 8 * LIMBS_IN_CHUNK,
  /** In both halves, the bits that are open either way. Changes of the others go unseen. */
  watched: 8 + 16 * LIMBS_IN_CHUNK,
  /** In how many time steps a watched bit changed, to or from X and Z too. */
  changes: 8 + 24 * LIMBS_IN_CHUNK,
  /** The bits that have been 1, and in the upper half those that have been 0. */
  seen: 8 + 32 * LIMBS_IN_CHUNK,
  /** 64 bytes a limb: a count for each bit of `open`. */
  counts: 8 + 40 * LIMBS_IN_CHUNK,
  size: 8 + 104 * LIMBS_IN_CHUNK,
} as const;

export interface ToggleTable {
  readonly address: number;
  /** Its entries: a multiple of 8. */
  readonly chunks: number;
}
