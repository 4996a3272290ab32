// `KernelFunctions.countToggles`: compares the limbs that were stored to with their last values.
import { CHUNK_SHIFT } from "../../image/abi.js";
import { type CoveragePoints, EXACT_COUNTS, watchedSignals } from "../../image/coverage-points.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { LIMBS_IN_CHUNK, ToggleRecord, type ToggleTable } from "../../image/toggle-layout.js";
import type { Callee, FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, I64, type Node } from "../wasm/node.js";
import { type Program, takes } from "./program.js";

export function allocateToggles({ design, layout }: Program, points: CoveragePoints): ToggleTable {
  const used = new Set<number>();
  let last = -1;
  for (const signal of watchedSignals(points)) {
    const { span, limbs } = design.storage.placeOf(signal);
    const address = layout.addressOf(span);
    const end = (address + limbs * LIMB_BYTES - 1) >> CHUNK_SHIFT;
    for (let chunk = address >> CHUNK_SHIFT; chunk <= end; chunk++) used.add(chunk);
    last = Math.max(last, end);
  }
  const chunks = (last + 8) & ~7;
  return { address: layout.allocate(4 * chunks + ToggleRecord.size * used.size), chunks };
}

export function defineCountToggles(program: Program, table: ToggleTable | undefined): Callee {
  const { touched } = program.layout;
  return program.helper("countToggles", takes(I32), (fn) => {
    if (!table) return;
    const [keepNotes] = fn.args;
    const first = fn.variable(I32);
    const notes = fn.variable(I64);
    const countNotedChunks = (): void => {
      fn.if(i32.not(keepNotes), () => fn.store(at(touched, first), i64.ZERO));
      forEachBit(fn, notes, (bit) => {
        countChunk(fn, table, fn.pin(i32.add(first, i32.shr(bit, i32.constant(3)))));
      });
    };
    fn.while(
      () => i32.less(first, i32.constant(table.chunks)),
      () => {
        fn.set(notes, i64.load(at(touched, first)));
        fn.if(i64.nonZero(notes), countNotedChunks);
        fn.set(first, i32.add(first, i32.constant(8)));
      },
    );
  });
}

/** Empties the i64 local `bits`. `body` gets the position of each, and a mask with that bit alone. */
function forEachBit(
  fn: FunctionBuilder,
  bits: Node,
  body: (position: Node, mask: Node) => void,
): void {
  fn.while(
    () => i64.nonZero(bits),
    () => {
      body(fn.pin(i64.wrap(i64.trailingZeros(bits))), i64.and(bits, i64.sub(i64.ZERO, bits)));
      fn.set(bits, i64.and(bits, i64.sub(bits, i64.ONE)));
    },
  );
}

function countChunk(fn: FunctionBuilder, table: ToggleTable, chunk: Node): void {
  const entry = at(table.address, fn.pin(i32.shl(chunk, i32.constant(2))));
  const record = fn.pin(i32.load(entry));
  const start = fn.pin(i32.shl(chunk, i32.constant(CHUNK_SHIFT)));
  const changesIn = (limb: Node, element: Node, offset = 0): Node =>
    i64.and(
      i64.xor(i64.load(at(offset, limb)), i64.load(at(ToggleRecord.last + offset, element))),
      i64.load(at(ToggleRecord.watched + offset, element)),
    );
  const countOpenLimbs = (): void => {
    const openLimbs = at(ToggleRecord.openLimbs, record);
    forEachBit(fn, fn.temporary(I64, i64.load(openLimbs)), (place, mask) => {
      const offset = fn.pin(i32.shl(place, i32.constant(3)));
      const [limb, element] = [start, record].map((base) => fn.pin(i32.add(base, offset)));
      fn.if(i64.nonZero(changesIn(limb, element)), () =>
        countLimb(fn, fn.pin(i64.load(at(0, limb))), element, offset, () => {
          fn.store(openLimbs, i64.andNot(i64.load(openLimbs), mask));
          fn.if(i64.eqz(i64.load(openLimbs)), () => fn.store(entry, i32.ZERO));
        }),
      );
    });
  };
  // Bits that change often are soon closed, so as a rule one test of the whole chunk finds nothing.
  const all = Array.from({ length: LIMBS_IN_CHUNK }, (_, place) =>
    changesIn(start, record, place * LIMB_BYTES),
  );
  fn.if(record, () => fn.if(i64.nonZero(all.reduce((a, b) => i64.or(a, b))), countOpenLimbs));
}

/** `element` is the record's address plus `offset`. `close` writes what follows the last count. */
function countLimb(
  fn: FunctionBuilder,
  now: Node,
  element: Node,
  offset: Node,
  close: () => void,
): void {
  const field = (name: keyof typeof ToggleRecord): Address => at(ToggleRecord[name], element);
  const [last, open, changes] = [field("last"), field("open"), field("changes")];
  const before = fn.pin(i64.load(last));
  fn.store(last, now);
  fn.store(changes, i64.add(i64.load(changes), i64.ONE));
  const known = i64.andNot(i64.halves(-1, 0), i64.shr(now, 32));
  const levels = i64.or(i64.and(known, now), i64.shl(i64.andNot(known, now), 32));
  fn.store(field("seen"), i64.or(i64.load(field("seen")), levels));
  const unknown = i64.shr(i64.or(now, before), 32);
  const flipped = fn.pin(i64.andNot(i64.extend(i64.wrap(i64.xor(now, before))), unknown));
  const edges = i64.or(i64.and(flipped, now), i64.shl(i64.and(flipped, before), 32));
  forEachBit(fn, fn.temporary(I64, i64.and(edges, i64.load(open))), (bit, mask) => {
    const counts = i32.add(element, i32.mul(offset, i32.constant(7)));
    const cell = at(ToggleRecord.counts, fn.pin(i32.add(counts, bit)));
    const count = fn.pin(i32.add(i32.loadByte(cell), i32.ONE));
    fn.storeByte(cell, count);
    fn.if(i32.eq(count, i32.constant(EXACT_COUNTS)), () => {
      const left = fn.pin(i64.andNot(i64.load(open), mask));
      fn.store(open, left);
      fn.store(field("watched"), i64.or(left, i64.or(i64.shl(left, 32), i64.shr(left, 32))));
      fn.if(i64.eqz(left), close);
    });
  });
}
