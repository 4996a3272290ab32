// Groups of flagged units -> a function for each group, and the sweep that calls the dirty ones.
import type { ScopeId } from "../../../verilog-parser/index.js";
import { scopePath } from "../../image/names.js";
import { append } from "../netlist/spans.js";
import type { Costed, Group, Summary } from "../order/flags.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { at, I32, type Node, reduce } from "../wasm/node.js";
import { defineShared } from "./families.js";
import { type Program, takes } from "./program.js";
import type { Routine } from "./routine.js";
import type { Shape } from "./shapes.js";

export interface Sweep {
  /** An i32 that is not 0 if any unit is dirty. */
  readonly pending: Node;
  /** Writes one pass over all the units, in order. */
  run(fn: FunctionBuilder): void;
}

/** How to generate one kind of unit. */
export interface UnitKind<Work> {
  readonly name: string;
  /** A scope of the unit, to name its function by. */
  scopeOf(program: Program, work: Work): ScopeId;
  /** Adds to the shape all that `emit` depends on. Returns false if the unit cannot be shared. */
  describe(shape: Shape, work: Work): boolean;
  emit(r: Routine, work: Work): void;
}

/** Makes a sweep of each list. Groups of different lists may share their code. */
export function defineSweeps<Work extends Costed>(
  program: Program,
  lists: readonly (readonly Group<Work>[])[],
  kind: UnitKind<Work>,
): Sweep[] {
  const calls = defineShared(
    program,
    lists.flat(),
    ({ units }) => `${kind.name} ${pathOf(program, kind.scopeOf(program, units[0].work))}`,
    (shape, { units }) =>
      Boolean(units[0].work.partition) &&
      units.every(({ flag, work }) => (shape.unit(flag), kind.describe(shape, work))),
    (r, group) => emitGroup(r, group, kind),
  );
  const whenDirty = (cell: object, call: (fn: FunctionBuilder) => void): Sweep => {
    const pending = i32.load(at(program.layout.cellOf(cell)));
    return { pending, run: (fn) => fn.if(pending, () => call(fn)) };
  };
  return lists.map((groups) => {
    const bySummary = new Map<Summary | undefined, Sweep[]>();
    for (const group of groups)
      append(bySummary, group.word.summary, whenDirty(group.word, calls.get(group)!));
    return inTurn(
      [...bySummary].map(([summary, members]) => {
        const sweep = inTurn(members);
        if (summary === undefined) return sweep;
        const code = program.helper(`sweep ${kind.name}`, takes(), (fn) => {
          sweep.run(fn);
          fn.store(at(program.layout.cellOf(summary)), sweep.pending);
        });
        return whenDirty(summary, (fn) => fn.call(code));
      }),
    );
  });
}

export function pathOf({ design }: Program, scope: ScopeId): string {
  return scopePath(design.netlist, scope);
}

function inTurn(sweeps: readonly Sweep[]): Sweep {
  return {
    pending: reduce([i32.ZERO, ...sweeps.map(({ pending }) => pending)], i32.or),
    run: (fn) => sweeps.forEach((sweep) => sweep.run(fn)),
  };
}

function emitGroup<Work>(r: Routine, { word, units }: Group<Work>, kind: UnitKind<Work>): void {
  const { fn, marks } = r;
  const dirty = fn.temporary(I32, i32.load(r.cellOf(word)));
  fn.store(r.cellOf(word), i32.ZERO);
  marks.gathering = true;
  for (const { flag, work } of units) {
    marks.running = { flag, dirty, position: 0, hearsItself: true };
    fn.if(i32.and(dirty, i32.constant(flag.bit)), () =>
      r.touchingOnce(() => r.scoped(() => kind.emit(r, work))),
    );
  }
}
