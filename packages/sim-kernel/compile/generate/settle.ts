// The inner loop of IEEE 1364-2005 11.4: the active, inactive and NBA regions, until all are empty.
import { Cell } from "../../image/abi.js";
import type { Callee, FunctionBuilder, Label } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { at, I32, type Node } from "../wasm/node.js";
import { moveToNearEvent, runNearEvent } from "./near-events.js";
import { releaseNearUpdates } from "./near-updates.js";
import { ACTION, type Program, takes, UPDATE } from "./program.js";
import { drainUpdates, fieldOf, hasUpdates, loadField, tailOf } from "./queues.js";
import type { Sweep } from "./sweeps.js";

const cell = (address: number): Node => i32.load(at(address));

/**
 * The active region goes in rounds. Each first lets continuous logic settle, then runs the clock
 * domains and then the threads that were woken before it began.
 */
export function defineSettle(
  program: Program,
  dataflow: Sweep,
  commits: Sweep,
  beforeTimeMoves: readonly Callee[],
): Callee {
  const action = program.module.typeOf(ACTION);
  return program.routine("settle", takes(), (r) => {
    const { fn } = r;
    const due = fn.temporary(I32, cell(Cell.due));
    const hasObservers = program.schedule.domains.some(({ domain }) => domain.role === "observer");
    fn.block((done) =>
      fn.loop((again) => {
        releaseNearUpdates(program, fn);
        runActivations(fn, action);
        fn.if(i32.less(due, cell(Cell.dueEnd)), () => {
          fn.callIndirect(action, i32.load(at(0, due)), [i32.load(at(4, due))]);
          fn.set(due, i32.add(due, i32.constant(8)));
          fn.branch(again);
        });
        runNearEvent(program, fn, again);

        fn.while(
          () => dataflow.pending,
          () => {
            dataflow.run(fn);
            r.spendBudget();
          },
        );
        r.spendBudget();
        fn.if(i32.or(cell(Cell.domains), cell(Cell.ready)), () => {
          activate(fn, Cell.ready);
          activate(fn, Cell.domains);
          fn.branch(again);
        });
        const runQueue = (queue: number): void =>
          fn.if(cell(queue), () => {
            activate(fn, queue);
            fn.branch(again);
          });
        runQueue(Cell.primitives);
        if (hasObservers) observeAfterFinish(fn, action, again);
        // $finish ends the simulation (17.4.1). What is active with it might as well have come first.
        fn.branchIf(cell(Cell.finished), done);
        runQueue(Cell.inactive);
        fn.if(i32.or(commits.pending, hasUpdates(Cell.updates)), () => {
          commits.run(fn);
          drainUpdates(fn, Cell.updates, ([code, ...args]) =>
            fn.callIndirect(program.module.typeOf(UPDATE), code, args),
          );
          fn.branch(again);
        });
        fn.branchIf(cell(Cell.running), again);
        if (hasObservers) runQueue(Cell.observed);
        moveToNearEvent(fn, again, () =>
          beforeTimeMoves.forEach((each) => fn.call(each, [i32.ZERO])),
        );
      }),
    );
    fn.store(at(Cell.dueEnd), cell(Cell.due));
  });
}

/** The values for this tick were sampled before $finish, so assertions still judge it, and run their actions whole. */
function observeAfterFinish(fn: FunctionBuilder, action: number, again: Label): void {
  fn.if(cell(Cell.finished), () =>
    fn.if(cell(Cell.observed), () => {
      fn.store(at(Cell.finished), i32.ZERO);
      activate(fn, Cell.observed);
      runActivations(fn, action);
      fn.store(at(Cell.finished), i32.ONE);
      fn.branch(again);
    }),
  );
}

function runActivations(fn: FunctionBuilder, action: number): void {
  fn.while(
    () => cell(Cell.running),
    () => {
      const activation = fn.pin(cell(Cell.running));
      fn.store(at(Cell.running), loadField(activation, "next"));
      fn.store(at(Cell.current), activation);
      fn.callIndirect(action, loadField(activation, "code"), [activation]);
    },
  );
  fn.store(at(Cell.current), i32.ZERO);
}

/** Moves a whole queue to the front of the running list. */
function activate(fn: FunctionBuilder, queue: number): void {
  fn.store(fieldOf(i32.load(tailOf(queue)), "next"), cell(Cell.running));
  fn.store(at(Cell.running), cell(queue));
  fn.store(at(queue), i32.ZERO);
  fn.store(tailOf(queue), i32.constant(queue));
}
