// A tree of operators -> one test for unknown bits, then two-state code. The four-state form goes
// in a function of its own, which trees of the same shape share and V8 compiles only if it runs.
// The test is made for each tree, so an X slows down nothing but the operators that it reaches.
import { type Expression, forEachOperand } from "../../../verilog-parser/index.js";
import type { Callee } from "../wasm/function-builder.js";
import { I64, narrowed, type WasmType } from "../wasm/node.js";
import { evaluateAll, evaluateEach } from "./expression.js";
import {
  hasUnknown,
  isHuge,
  limbMasks,
  type Limbs,
  limbVariables,
  pinLimbs,
  setLimbs,
} from "./limbs.js";
import { isInline } from "./operators.js";
import type { Routine } from "./routine.js";
import { detailOf } from "./shapes.js";

interface Tree {
  /** The operands that come from outside the tree, and their numbers. */
  readonly leaves: Map<Expression, number>;
  /** Operators, counted for each limb. */
  work: number;
}

/** Less work than this is as quick in four states as behind a test. */
const LEAST_WORK = 2;
const MOST_LEAF_LIMBS = 96;

export function tryShortPath(r: Routine, root: Expression): Limbs | undefined {
  if (!r.program.optimize || r.withinShortPath || !isOperator(root)) return undefined;
  const tree: Tree = { leaves: new Map(), work: 0 };
  const shape = describe(r, root, tree);
  const leaves = [...tree.leaves.keys()];
  const limbs = leaves.reduce((sum, { width }) => sum + limbMasks(width).length, 0);
  if (tree.work < LEAST_WORK || limbs > MOST_LEAF_LIMBS) return undefined;

  r.program.counts.shortPaths++;
  const { fn } = r;
  const result = limbVariables(fn, root.width);
  r.scoped(() => {
    const values = evaluateEach(r, leaves).map((value) => pinLimbs(fn, value));
    const known = values.map((value) => value.map((limb) => narrowed(limb, -1, 0)));
    fn.if(
      hasUnknown(values.flat()),
      () => setLimbs(fn, result, fn.call(fourStateForm(r, shape, root, leaves), values.flat())),
      () => setLimbs(fn, result, evaluateWith(r, root, leaves, known)),
    );
  });
  return result;
}

function isOperator(expression: Expression): boolean {
  if (expression.kind === "unary") return !expression.real && isInline(expression);
  if (expression.kind !== "binary" || expression.left.real || !isInline(expression)) return false;
  // These take X in their stride.
  return expression.operator !== "===" && expression.operator !== "!==";
}

/** Selects, extensions and concatenations belong to the tree only if they have operators below. */
function belongs(expression: Expression): boolean {
  switch (expression.kind) {
    case "select":
      return !expression.offset.value && !isHuge(expression.operand) && belongs(expression.operand);
    case "resize":
      return !isHuge(expression.operand) && belongs(expression.operand);
    case "concat":
      return expression.parts.some(belongs);
    default:
      return isOperator(expression);
  }
}

/** Fills in the tree, and returns a text that is equal for trees that compute alike. */
function describe(r: Routine, expression: Expression, tree: Tree): string {
  const type = `${expression.width}${expression.signed ? "s" : ""}`;
  if (expression.kind === "constant")
    return `${type}=${expression.value.value}/${expression.value.unknown}`;
  if (!belongs(expression) || r.bindings.has(expression)) {
    if (!tree.leaves.has(expression)) tree.leaves.set(expression, tree.leaves.size);
    return `${type}@${tree.leaves.get(expression)}`;
  }
  let text = `${type}(${detailOf(expression)}`;
  forEachOperand(expression, (operand) => (text += ` ${describe(r, operand, tree)}`));
  if (expression.kind === "unary") tree.work += limbMasks(expression.operand.width).length;
  if (expression.kind === "binary") tree.work += limbMasks(expression.left.width).length;
  return `${text})`;
}

function evaluateWith(
  r: Routine,
  root: Expression,
  leaves: readonly Expression[],
  values: readonly Limbs[],
): Limbs {
  const outer = leaves.map((leaf) => r.bindings.get(leaf));
  leaves.forEach((leaf, index) => r.bindings.set(leaf, values[index]));
  r.withinShortPath = true;
  const result = evaluateAll(r, root);
  r.withinShortPath = false;
  outer.forEach((value, index) =>
    value ? r.bindings.set(leaves[index], value) : r.bindings.delete(leaves[index]),
  );
  return result;
}

function fourStateForm(
  { program }: Routine,
  shape: string,
  root: Expression,
  leaves: readonly Expression[],
): Callee {
  return program.once("four-state form", shape, () => {
    const masks = leaves.map(({ width }) => limbMasks(width));
    const signature = {
      params: masks.flat().map((): WasmType => I64),
      results: limbMasks(root.width).map((): WasmType => I64),
    };
    return program.routine("four-state form", signature, (r) => {
      let next = 0;
      const values = masks.map((leaf) =>
        leaf.map((mask) => narrowed(r.fn.args[next++], mask, mask)),
      );
      r.results = pinLimbs(r.fn, evaluateWith(r, root, leaves, values));
    });
  });
}
