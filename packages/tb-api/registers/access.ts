// The access kinds of a field: what a write and a read do to each of its bits.

/**
 * `W1C` is "writing 1 clears", and so on: `S` sets, `T` toggles, and `WC` and `WS` act on any
 * write. `RC` and `RS` cannot be written, and a read clears or sets them.
 */
export type FieldAccess =
  "RW" | "RO" | "WO" | "W1C" | "W1S" | "W1T" | "W0C" | "W0S" | "WC" | "WS" | "RC" | "RS";

export type ReadOnlyAccess = "RO" | "RC" | "RS";

/** As a bigint of any width. */
export const ONES = -1n;

export interface AccessRule {
  /** The bits after a write. Absent if writes have no effect. */
  readonly write?: (old: bigint, data: bigint) => bigint;
  /** The data that leaves the field as it is. Absent if that is its own value, or there is none. */
  readonly idle?: bigint;
  /** The bits after a read. Absent if reads have no effect. */
  readonly afterRead?: bigint;
  /** The value from which its effect shows, if accesses can only move its bits one way. */
  readonly armed?: bigint;
}

export const ACCESS_RULES: Readonly<Record<FieldAccess, AccessRule>> = {
  RW: { write: (_, data) => data },
  RO: {},
  WO: { write: (_, data) => data },
  W1C: { write: (old, data) => old & ~data, idle: 0n, armed: ONES },
  W1S: { write: (old, data) => old | data, idle: 0n, armed: 0n },
  W1T: { write: (old, data) => old ^ data, idle: 0n },
  W0C: { write: (old, data) => old & data, idle: ONES, armed: ONES },
  W0S: { write: (old, data) => old | ~data, idle: ONES, armed: 0n },
  WC: { write: () => 0n, idle: 0n, armed: ONES },
  WS: { write: () => ONES, idle: 0n, armed: 0n },
  RC: { afterRead: 0n, armed: ONES },
  RS: { afterRead: ONES, armed: 0n },
};
