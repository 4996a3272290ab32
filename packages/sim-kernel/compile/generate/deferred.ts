// Deferred blocks -> functions that the host runs once a time step has settled. See `Deferral`.
//
// The host files each under its owner, and drops it if that runs again. A thread is known by its
// activation. A block or a driver has none, so it leaves a number of its own in `Cell.deferrer`.
import type { Block, Deferral } from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import { type Effects, Trait } from "../lower/effects.js";
import * as i32 from "../wasm/i32.js";
import { at, type Node } from "../wasm/node.js";
import { bytesOf } from "./in-memory.js";
import { ACTION, type Program } from "./program.js";
import { referToWord } from "./references.js";
import { defineRoutine, type Routine } from "./routine.js";
import { emitStatement } from "./statement.js";

/** An i32 that is not 0 while any block is waiting to run. */
export const ANY_DEFERRED = i32.load(at(Cell.deferred));

export function defer(r: Routine, block: Block, { signals, isFinal }: Deferral): void {
  const body = { ...block, deferred: undefined };
  const code = defineRoutine(
    r,
    "deferred",
    ACTION,
    (later) => emitStatement(later, body),
    ([row]) => row,
  );
  r.callHost("defer", r.program.module.codeOf(code), r.row, Number(isFinal ?? false));
  for (const signal of signals) {
    const { address } = referToWord(r, signal, []);
    r.callHost("keep", i32.pointer(address), bytesOf(r.storage.signals[signal]));
  }
}

/** Writes one run of a block or a driver. */
export function asDeferrer(
  r: Routine,
  { traits }: Pick<Effects, "traits">,
  body: () => void,
): void {
  if ((traits & Trait.defers) === 0) return body();
  const { fn, family, program } = r;
  // An address is a number that nothing else has.
  const owner = fn.pin(r.oneOf(family.each(() => program.layout.allocate(1, 1))));
  fn.if(ANY_DEFERRED, () => r.callHost("dropDeferred", owner));
  fn.store(at(Cell.deferrer), owner);
  r.stoppable(body);
  fn.store(at(Cell.deferrer), i32.ZERO);
}

export function threadsDefer(program: Program): boolean {
  return program.once("helper", threadsDefer, () =>
    program.design.processes.some(
      ({ kind, effects }) => kind === "thread" && effects.traits & Trait.defers,
    ),
  );
}

/** For a thread that has come through an event control or a `wait`. */
export function dropOnWaking(r: Routine, self: Node): void {
  if (threadsDefer(r.program)) r.fn.if(ANY_DEFERRED, () => r.callHost("dropDeferred", self));
}

/** For an activation that starts. Its last user may have left blocks, which are not this one's to drop. */
export function disownDeferred(r: Routine, self: Node): void {
  r.fn.if(ANY_DEFERRED, () => r.callHost("disownDeferred", self));
}
