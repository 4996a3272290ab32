// The simulation's linear memory, and how a design image fills it at the start. See image/limbs.ts
// for how values lie in it.
import { Logic } from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import { type DesignImage, Fill } from "../../image/image.js";
import { LIMB_BYTES } from "../../image/limbs.js";

const PAGE_BYTES = 65536;

/** The vector whose limbs start at `words[first]`. */
export function readVector(words: Int32Array, first: number, width: number): Logic {
  return new Logic(width, readPlane(words, first, width), readPlane(words, first + 1, width));
}

/** Halving keeps a huge vector from taking quadratic time. */
function readPlane(words: Int32Array, first: number, width: number): bigint {
  if (width <= 32) return BigInt(words[first] >>> 0);
  const half = ((width + 31) >>> 6) * 32;
  const high = readPlane(words, first + half / 16, width - half);
  const low = readPlane(words, first, half);
  return high === 0n ? low : (high << BigInt(half)) | low;
}

/** Typed views of the memory. Growth replaces them, so do not keep one across simulated code. */
export class Memory {
  readonly wasm: WebAssembly.Memory;
  bytes!: Uint8Array;
  words!: Int32Array;
  reals!: Float64Array;

  constructor(size: number) {
    this.wasm = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
    this.refreshViews();
  }

  /** Makes the memory at least `size` bytes long. */
  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.wasm.grow(Math.ceil((size - this.bytes.length) / PAGE_BYTES));
    this.refreshViews();
  }

  read(address: number, width: number): Logic {
    return readVector(this.words, address >>> 2, width);
  }

  /** Stores the bits and wakes nothing: for frames, not for signals. */
  write(address: number, bits: Logic): void {
    this.writePlane(address >>> 2, bits.width, bits.value);
    this.writePlane((address >>> 2) + 1, bits.width, bits.unknown);
  }

  private writePlane(first: number, width: number, plane: bigint): void {
    if (width <= 32) {
      this.words[first] = Number(plane);
      return;
    }
    const half = ((width + 31) >>> 6) * 32;
    this.writePlane(first, half, BigInt.asUintN(half, plane));
    this.writePlane(first + half / 16, width - half, plane >> BigInt(half));
  }

  private refreshViews(): void {
    this.bytes = new Uint8Array(this.wasm.buffer);
    this.words = new Int32Array(this.wasm.buffer);
    this.reals = new Float64Array(this.wasm.buffer);
  }
}

/** Generated code may read one limb past a value, and the heap needs a start. */
const HEADROOM = 4096;

export function stackTop({ map }: DesignImage): number {
  return map.end + map.stackSize + LIMB_BYTES;
}

export function initialMemory(image: DesignImage): Memory {
  const { fills, cells, tables, map } = image;
  const memory = new Memory(stackTop(image) + HEADROOM);
  const { words } = memory;
  for (const { address, bytes } of tables) memory.bytes.set(bytes, address);
  for (let i = 0; i < fills.length; i += 4)
    fill(words, fills[i] >> 2, fills[i + 1], fills[i + 2], fills[i + 3]);
  for (let i = 0; i < cells.length; i += 2) words[cells[i] >> 2] = cells[i + 1];
  words[Cell.stack >> 2] = stackTop(image);
  words[Cell.stackLimit >> 2] = map.end;
  return memory;
}

function fill(words: Int32Array, first: number, width: number, count: number, how: number): void {
  let end = first;
  for (let rest = width; rest > 0; rest -= 32, end += 2) {
    if (how === Fill.first) continue;
    const mask = rest >= 32 ? -1 : -1 >>> (32 - rest);
    words[end] = how === Fill.x ? mask : 0;
    words[end + 1] = mask;
  }
  const total = (end - first) * count;
  for (let done = end - first; done < total; done *= 2)
    words.copyWithin(first + done, first, first + Math.min(done, total - done));
}
