// How buckets are numbered and named, given their definitions.
import type { ItemDefinition, ToggleSignal } from "./format.js";

/** The bucket names along each dimension of an item: one dimension, unless it is a cross. */
export function axesOf(
  item: ItemDefinition,
  siblings: readonly ItemDefinition[],
): (readonly string[])[] {
  if (item.kind !== "cross") return [item.buckets];
  return item.of.map((name) => {
    const axis = siblings.find((sibling) => sibling.name === name);
    return axis && axis.kind !== "cross" ? axis.buckets : [];
  });
}

export function cellCount(axes: readonly { readonly length: number }[]): number {
  return axes.reduce((product, axis) => product * axis.length, 1);
}

/** The entry of each axis that a cell stands for. */
export function cellOf<T>(axes: readonly (readonly T[])[], cell: number): T[] {
  const entries = new Array<T>(axes.length);
  for (let axis = axes.length - 1; axis >= 0; axis--) {
    entries[axis] = axes[axis][cell % axes[axis].length];
    cell = Math.floor(cell / axes[axis].length);
  }
  return entries;
}

export function bucketName(axes: readonly (readonly unknown[])[], cell: number): string {
  return cellOf(axes, cell).join(", ");
}

/** The cells that are no buckets. */
export function excludedCells(item: ItemDefinition): number[] {
  return item.kind === "cross" ? item.ignore.concat(item.illegal) : [];
}

export function widthOf({ range }: ToggleSignal): number {
  return range.length === 0 ? 1 : Math.abs(range[0] - range[1]) + 1;
}

/** Such as `data[7]`, for the bit `offset` places above the least significant. */
export function bitName({ name, range }: ToggleSignal, offset: number): string {
  if (range.length === 0) return name;
  const [left, right] = range;
  return `${name}[${left >= right ? right + offset : right - offset}]`;
}
