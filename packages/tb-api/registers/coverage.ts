// The coverage group of a model: the values that each field was written with, and read as.
import type { CoverBuilder } from "../public.js";
import type { Access } from "./front-door.js";
import { extract, type FieldLayout, insert, maskOf, ones } from "./layout.js";
import type { Mirror } from "./mirror.js";
import type { Chosen } from "./select.js";

/** A field of up to this many bits has a bucket for each value. */
const MOST_LISTED_BITS = 3;

export function addItems(c: CoverBuilder<Access>, chosen: readonly Chosen[]): void {
  for (const { site, fields } of chosen) {
    for (const field of fields) {
      const add = (kind: Access["kind"], buckets: ReturnType<typeof bucketsOf>): void => {
        const valueOf = (access: Access): bigint | undefined =>
          access.mirror.layout === site.layout &&
          access.kind === kind &&
          access.enabled & field.mask
            ? extract(field, access.data)
            : undefined;
        c.item(`${field.name} ${kind}`, valueOf, buckets);
      };
      if (field.write) add("write", bucketsOf(c, field));
      // A constant can be read as nothing else.
      const isConstant = field.access === "RO" && !field.volatile;
      const { reset } = field;
      const constant = reset === undefined ? c.range(0, ones(field.width)) : extract(field, reset);
      if (field.readable) add("read", isConstant ? { constant } : bucketsOf(c, field));
    }
  }
}

type Bucket = number | bigint | ReturnType<CoverBuilder<Access>["range"]>;

function bucketsOf(
  c: CoverBuilder<Access>,
  { values, width }: FieldLayout,
): Record<string, Bucket> | Bucket[] {
  if (values) return values;
  const max = ones(width);
  if (width <= MOST_LISTED_BITS) return c.auto(0, Number(max));
  return {
    zero: 0,
    low: c.range(1, max >> 1n),
    high: c.range((max >> 1n) + 1n, max - 1n),
    ones: max,
  };
}

/**
 * A field may be wider than the bus, or be written a byte at a time. Gives a function that takes
 * each access, and passes on the fields that it completes.
 */
export function wholeFields(sample: (access: Access) => void): (access: Access) => void {
  const pieces = { read: new Map<Mirror, Access>(), write: new Map<Mirror, Access>() };
  return (access) => {
    const { kind, mirror } = access;
    const before = pieces[kind].get(mirror);
    const data = insert(before?.data ?? 0n, access.enabled, access.data);
    const enabled = (before?.enabled ?? 0n) | access.enabled;
    const whole = maskOf(mirror.layout.fields.filter(({ mask }) => !(mask & ~enabled)));
    pieces[kind].set(mirror, { ...access, data, enabled: enabled & ~whole });
    if (whole) sample({ ...access, data, enabled: whole });
  };
}
