// `q <= #1 d` -> a queue in Wasm for the updates of one later time. Much RTL delays every
// flip-flop alike. Updates for any other time go to the time wheel.
import { Cell } from "../../image/abi.js";
import type { Callee, FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, I32, I64, type Node } from "../wasm/node.js";
import { callLater } from "./near-events.js";
import { ACTION, type Program, takes } from "./program.js";
import { drainUpdates, enqueueUpdate, hasUpdates, updateEnqueuer } from "./queues.js";
import type { Routine } from "./routine.js";
import { halvesOf, NOW } from "./timing.js";

const TIME = at(Cell.laterTime);
const enqueueLater = updateEnqueuer(Cell.laterUpdates);

/** `update` has the fields of an `Update`. `ticks` is pinned, and not 0. */
export function updateLater(r: Routine, ticks: Node, update: readonly Node[]): void {
  const { fn, program } = r;
  if (!program.optimize) return updateOnWheel(r, ticks, update);
  program.counts.nearUpdates++;
  fn.call(postponer(program), [ticks, ...update]);
}

/** Comes first in a time step, so that the updates lie before those that the step makes itself. */
export function releaseNearUpdates(program: Program, fn: FunctionBuilder): void {
  fn.if(hasUpdates(Cell.laterUpdates), () =>
    fn.if(i64.eq(i64.load(TIME), NOW), () =>
      drainUpdates(fn, Cell.laterUpdates, (update) => fn.call(enqueueUpdate(program), update)),
    ),
  );
}

function updateOnWheel(
  r: Routine,
  ticks: Node,
  [code, address, value, mask, row]: readonly Node[],
): void {
  r.fn.store(at(Cell.limb), value);
  r.callHost("scheduleUpdate", code, address, mask, row, ...halvesOf(ticks));
}

function postponer(program: Program): Callee {
  return program.once("helper", "postpone", () =>
    program.routine("postpone update", takes(I64, I32, I32, I64, I32, I32), (r) => {
      const { fn } = r;
      const [ticks, ...update] = fn.args;
      const time = fn.pin(i64.add(NOW, ticks));
      const isFree = i32.and(i32.not(hasUpdates(Cell.laterUpdates)), i64.less(NOW, time));
      fn.if(isFree, () => {
        fn.store(TIME, time);
        // The event does nothing but make the time stop there.
        callLater(
          r,
          program.helper("stop here", ACTION, () => {}),
          i32.ZERO,
          ticks,
        );
      });
      fn.if(
        i32.and(i64.eq(i64.load(TIME), time), i64.less(NOW, time)),
        () => fn.call(enqueueLater(program), update),
        () => updateOnWheel(r, ticks, update),
      );
    }),
  );
}
