// A case with constant labels -> a jump table, or a binary search if the labels lie far apart.
// Both take only known subjects; one with an X or Z goes on to the plain chain of tests.
import type { Case, Constant, Expression } from "../../../verilog-parser/index.js";
import { type FunctionBuilder, type Label, LARGEST_TABLE } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import type { Node } from "../wasm/node.js";
import { hasUnknown, type Limbs } from "./limbs.js";
import type { Routine } from "./routine.js";

const LEAST_LABELS = 5;
/** Wildcards are spelt out while that makes no more values than this. */
const MOST_VALUES = 1024;

/** If it dispatched the known subjects, returns which labels an unknown one might still match. */
export function tryJumpTable(
  r: Routine,
  statement: Case,
  subject: Limbs,
  arms: readonly Label[],
  unmatched: Label,
): ((label: Expression) => boolean) | undefined {
  const armOf = r.program.optimize ? armsByValue(statement) : undefined;
  if (!armOf || armOf.size < LEAST_LABELS) return undefined;
  r.program.counts.jumpTables++;
  const targets = [...armOf]
    .map(([value, arm]): Jump => ({ value, label: arms[arm] }))
    .sort((a, b) => a.value - b.value);
  r.fn.if(i32.not(hasUnknown(subject)), () =>
    dispatch(r.fn, r.fn.pin(i64.wrap(subject[0])), targets, unmatched),
  );
  return (label) =>
    statement.wildcard === "z" || statement.wildcard === "xz" || !(label as Constant).value.isKnown;
}

/** For each known value that some label matches, the first arm that has such a label. */
export function armsByValue({ subject, arms, wildcard }: Case): Map<number, number> | undefined {
  if (subject.real || subject.width > 32) return undefined;
  const armOf = new Map<number, number>();
  let spelt = 0;
  for (const [arm, { labels }] of arms.entries()) {
    for (const label of labels) {
      if (label.kind !== "constant") return undefined;
      const [value, unknown] = [Number(label.value.value), Number(label.value.unknown)];
      const free = wildcard === "none" ? 0 : wildcard === "z" ? unknown & ~value : unknown;
      if ((unknown & ~free) !== 0) continue;
      for (let bits = free; ; bits = (bits - 1) & free) {
        const matched = ((value & ~free) | bits) >>> 0;
        if (!armOf.has(matched)) armOf.set(matched, arm);
        if (bits === 0) break;
        if (++spelt > MOST_VALUES) return undefined;
      }
    }
  }
  return armOf;
}

interface Jump {
  readonly value: number;
  readonly label: Label;
}

function dispatch(
  fn: FunctionBuilder,
  subject: Node,
  jumps: readonly Jump[],
  unmatched: Label,
): void {
  const lowest = jumps[0].value;
  const size = jumps[jumps.length - 1].value - lowest + 1;
  if (jumps.length < LEAST_LABELS) {
    for (const { value, label } of jumps) fn.branchIf(i32.eq(subject, i32.constant(value)), label);
    fn.branch(unmatched);
  } else if (size <= Math.min(16 * jumps.length + 64, LARGEST_TABLE)) {
    const table = new Array<Label>(size).fill(unmatched);
    for (const { value, label } of jumps) table[value - lowest] = label;
    fn.branchTable(i32.sub(subject, i32.constant(lowest)), table, unmatched);
  } else {
    const middle = jumps.length >> 1;
    fn.if(i32.less(subject, i32.constant(jumps[middle].value)), () =>
      dispatch(fn, subject, jumps.slice(0, middle), unmatched),
    );
    dispatch(fn, subject, jumps.slice(middle), unmatched);
  }
}
