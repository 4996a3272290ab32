// Delays -> a short sorted list in Wasm, so that clocks and benches run on without the host.
//
// A call each way between Wasm and JavaScript costs about as much as a clock edge of a small
// design. What does not fit in the list goes to the time wheel. See scheduler/agenda.ts.
import { Cell, NearEvent } from "../../image/abi.js";
import type { Callee, FunctionBuilder, Label } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, I32, I64, type Node } from "../wasm/node.js";
import { ACTION, type Program, takes } from "./program.js";
import type { Routine } from "./routine.js";
import { halvesOf, NOW } from "./timing.js";

const END = i32.load(at(Cell.nearEnd));
const SIZE = i32.constant(NearEvent.size);

/** Calls `action(argument)` after `ticks`, which is pinned and not 0. */
export function callLater(r: Routine, action: Callee, argument: Node, ticks: Node): void {
  const { program } = r;
  const code = i32.constant(program.module.codeOf(action));
  if (!program.optimize) return r.callHost("schedule", code, argument, ...halvesOf(ticks));
  program.counts.nearEvents++;
  r.fn.call(insertion(program), [code, argument, ticks]);
}

/** Runs the soonest near event if it is due now, and then goes to `after`. */
export function runNearEvent(program: Program, fn: FunctionBuilder, after: Label): void {
  withSoonest(fn, (event) =>
    fn.if(i64.eq(timeOf(event), NOW), () => {
      fn.store(at(Cell.nearEnd), event);
      fn.callIndirect(program.module.typeOf(ACTION), i32.load(at(NearEvent.code, event)), [
        i32.load(at(NearEvent.argument, event)),
      ]);
      fn.branch(after);
    }),
  );
}

/** Moves the time to that of the soonest near event if the host allows it, and goes to `after`. */
export function moveToNearEvent(fn: FunctionBuilder, after: Label, endStep: () => void): void {
  withSoonest(fn, (event) =>
    fn.if(i64.less(timeOf(event), i64.load(at(Cell.horizon))), () => {
      endStep();
      fn.store(at(Cell.now), timeOf(event));
      fn.branch(after);
    }),
  );
}

function timeOf(event: Node): Node {
  return i64.load(at(NearEvent.time, event));
}

function withSoonest(fn: FunctionBuilder, body: (event: Node) => void): void {
  fn.if(i32.ne(END, i32.constant(Cell.near)), () => body(fn.pin(i32.sub(END, SIZE))));
}

function insertion(program: Program): Callee {
  return program.once("helper", "near", () =>
    program.helper("add near event", takes(I32, I32, I64), (fn) => {
      const [code, argument, ticks] = fn.args;
      const time = fn.pin(i64.add(NOW, ticks));
      const place = fn.temporary(I32, END);
      fn.if(i32.or(i32.eq(place, i32.constant(Cell.nearLimit)), i64.less(time, NOW)), () => {
        fn.call(program.module.imports.schedule, [code, argument, ...halvesOf(ticks)]);
        fn.return();
      });
      fn.store(at(Cell.nearEnd), i32.add(place, SIZE));
      fn.block((found) =>
        fn.while(
          () => i32.ne(place, i32.constant(Cell.near)),
          () => {
            const below = fn.pin(i32.sub(place, SIZE));
            fn.branchIf(i64.less(time, timeOf(below)), found);
            for (const offset of [0, 8]) fn.store(at(offset, place), i64.load(at(offset, below)));
            fn.set(place, below);
          },
        ),
      );
      fn.store(at(NearEvent.time, place), time);
      fn.store(at(NearEvent.code, place), code);
      fn.store(at(NearEvent.argument, place), argument);
    }),
  );
}
