// The code of a `count` statement, and what it means for a clocked block that can sleep.
import { EXACT_COUNTS } from "../../image/coverage-points.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at } from "../wasm/node.js";
import type { Program } from "./program.js";
import type { Routine } from "./routine.js";

/** Set by every count that must still be exact. */
function lowCountCell(program: Program): Address {
  return at(program.once("coverage", "low count", () => program.layout.allocate(4)));
}

export function emitCount({ fn, program }: Routine, counter: Address): void {
  const count = fn.pin(i64.add(i64.load(counter), i64.ONE));
  fn.store(counter, count);
  fn.if(i64.less(count, i64.constant(EXACT_COUNTS)), () =>
    fn.store(lowCountCell(program), i32.ONE),
  );
}

/** Has the running unit run at the next edge too, if the path that `body` takes has a low count. */
export function awakeWhileCounting({ fn, marks, program }: Routine, body: () => void): void {
  const cell = lowCountCell(program);
  fn.store(cell, i32.ZERO);
  body();
  marks.set([marks.running!.flag], fn.pin(i32.load(cell)));
}
