// Design image -> the memory of a fresh simulation.
import { Cell } from "../image/abi.js";
import { type DesignImage, Fill } from "../image/image.js";
import { LIMB_BYTES } from "../image/limbs.js";
import { Memory } from "./memory.js";

/** Generated code may read one limb past a value, and the heap needs a start. */
const HEADROOM = 4096;

export function stackTop({ map }: DesignImage): number {
  return map.end + map.stackSize + LIMB_BYTES;
}

export function initialMemory(image: DesignImage): Memory {
  const { fills, cells, tables, map } = image;
  const memory = new Memory(stackTop(image) + HEADROOM);
  const { words } = memory;
  for (let i = 0; i < fills.length; i += 4)
    fill(words, fills[i] >> 2, fills[i + 1], fills[i + 2], fills[i + 3] === Fill.x);
  for (let i = 0; i < cells.length; i += 2) words[cells[i] >> 2] = cells[i + 1];
  for (const { address, bytes } of tables) memory.bytes.set(bytes, address);
  words[Cell.stack >> 2] = stackTop(image);
  words[Cell.stackLimit >> 2] = map.end;
  return memory;
}

function fill(words: Int32Array, first: number, width: number, count: number, x: boolean): void {
  let end = first;
  for (let rest = width; rest > 0; rest -= 32) {
    const mask = rest >= 32 ? -1 : -1 >>> (32 - rest);
    words[end++] = x ? mask : 0;
    words[end++] = mask;
  }
  const total = (end - first) * count;
  for (let done = end - first; done < total; done *= 2)
    words.copyWithin(first + done, first, first + Math.min(done, total - done));
}
