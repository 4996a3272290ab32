// Groups of flagged units -> a function for each group, and the sweep that calls the dirty ones.
import { append } from "../netlist/spans.js";
import type { Group, Unit } from "../order/flags.js";
import type { Callee, FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { at, I32, type Node, reduce } from "../wasm/node.js";
import { type Program, takes } from "./program.js";
import type { Routine } from "./routine.js";

export interface Sweep {
  /** An i32 that is not 0 if any unit is dirty. */
  readonly pending: Node;
  /** Writes one pass over all the units, in order. */
  run(fn: FunctionBuilder): void;
}

export function defineSweep<Work>(
  program: Program,
  groups: readonly Group<Work>[],
  emit: (r: Routine, work: Work) => void,
): Sweep {
  const bySummary = new Map<number | undefined, Sweep[]>();
  for (const { word, units } of groups) {
    const code = program.routine(takes(), (r) => emitGroup(r, word.address, units, emit));
    append(bySummary, word.summary, whenDirty(word.address, code));
  }
  return inTurn(
    [...bySummary].map(([summary, members]) => {
      const sweep = inTurn(members);
      if (summary === undefined) return sweep;
      const code = program.helper(takes(), (fn) => {
        sweep.run(fn);
        fn.store(at(summary), sweep.pending);
      });
      return whenDirty(summary, code);
    }),
  );
}

function whenDirty(address: number, code: Callee): Sweep {
  const pending = i32.load(at(address));
  return { pending, run: (fn) => fn.if(pending, () => fn.call(code)) };
}

function inTurn(sweeps: readonly Sweep[]): Sweep {
  return {
    pending: reduce([i32.ZERO, ...sweeps.map(({ pending }) => pending)], i32.or),
    run: (fn) => sweeps.forEach((sweep) => sweep.run(fn)),
  };
}

function emitGroup<Work>(
  r: Routine,
  address: number,
  units: readonly Unit<Work>[],
  emit: (r: Routine, work: Work) => void,
): void {
  const { fn, marks } = r;
  const dirty = fn.temporary(I32, i32.load(at(address)));
  fn.store(at(address), i32.ZERO);
  marks.gathering = true;
  for (const { flag, work } of units) {
    marks.running = { flag, dirty, position: 0, hearsItself: true };
    fn.if(i32.and(dirty, i32.constant(flag.bit)), () =>
      r.touchingOnce(() => r.scoped(() => emit(r, work))),
    );
  }
}
