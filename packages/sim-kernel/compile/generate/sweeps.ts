// Groups of flagged units -> a function for each group, and the sweep that calls the dirty ones.
import { append } from "../../../support/maps.js";
import type { ScopeId } from "../../../verilog-parser/index.js";
import { scopePath } from "../../image/names.js";
import type { Costed, Group, Summary } from "../order/flags.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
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

  const { layout } = program;
  return lists.map((groups) => {
    const bySummary = new Map<Summary | undefined, Step[]>();
    for (const group of groups)
      append(bySummary, group.word.summary, {
        address: layout.cellOf(group.word),
        call: calls.get(group)!,
      });
    const summarised = [...bySummary].flatMap(([summary, steps]): Step[] => {
      if (summary === undefined) return steps;
      const address = layout.cellOf(summary);
      const code = program.helper(`sweep ${kind.name}`, takes(), (fn) => {
        const sweep = inTurn(steps);
        sweep.run(fn);
        fn.store(at(address), sweep.pending);
      });
      return [{ address, call: (fn) => fn.call(code) }];
    });
    return inTurn(summarised);
  });
}

export function pathOf({ design }: Program, scope: ScopeId): string {
  return scopePath(design.netlist, scope);
}

/** A call to make if a word of flags, or a summary, is not 0. */
interface Step {
  readonly address: number;
  call(fn: FunctionBuilder): void;
}

/** A longer sweep first tests so many words together, two in each load. */
const WORDS_AT_ONCE = 8;

/** The words of the steps follow each other in memory. */
function inTurn(steps: readonly Step[]): Sweep {
  const isLong = steps.length > WORDS_AT_ONCE;
  const run = (fn: FunctionBuilder): void => {
    for (let first = 0; first < steps.length; first += WORDS_AT_ONCE) {
      const some = steps.slice(first, first + WORDS_AT_ONCE);
      fn.if(isLong ? anyFlag(some, true) : i32.ONE, () => {
        for (const { address, call } of some) fn.if(i32.load(at(address)), () => call(fn));
      });
    }
  };
  return { pending: anyFlag(steps, isLong), run };
}

/** An i32 that is not 0 if one of the steps' words is not. */
function anyFlag(steps: readonly Step[], inPairs: boolean): Node {
  const paired = inPairs ? steps.length & ~1 : 0;
  const pairs = steps
    .slice(0, paired)
    .flatMap(({ address }, index) => (index % 2 === 0 ? i64.load(at(address)) : []));
  const singles = steps.slice(paired).map(({ address }) => i32.load(at(address)));
  return reduce([i64.nonZero(reduce([i64.ZERO, ...pairs], i64.or)), ...singles], i32.or);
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
