// The `?:` operator. Under an unknown condition it evaluates both arms and merges them (5.1.13).
import {
  type Conditional,
  type Expression,
  isCall,
  someNode,
} from "../../../verilog-parser/index.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import {
  type Address,
  at,
  I32,
  I64,
  isConstant,
  narrowed,
  type Node,
  select,
} from "../wasm/node.js";
import { mergeLimb } from "./bitwise.js";
import { evaluateForTruth } from "./conditions.js";
import { evaluateAll, valueOf } from "./expression.js";
import { hold, inMemoryAt, operateOn } from "./in-memory.js";
import {
  hasUnknown,
  isHuge,
  limbMasks,
  type Limbs,
  limbVariables,
  pinLimbs,
  setLimbs,
  storedWidth,
  type Value,
} from "./limbs.js";
import { truthBit } from "./operators.js";
import { defineRoutine, type Routine } from "./routine.js";

/** Arms of up to this many nodes cost less to evaluate than a mispredicted branch. */
const CHEAP_NODES = 8;

/** Past this many links of a chain, a part of more than so many nodes gets a function of its own. */
const LONG_CHAIN = 4;
const LARGE_PART = 100;

export function evaluateConditional(r: Routine, expression: Conditional): Value {
  const { fn } = r;
  const { condition, whenTrue, whenFalse } = expression;
  const truth = truthOf(r, condition);
  if (isConstant(truth) && truth.high === 0) return valueOf(r, truth.low ? whenTrue : whenFalse);
  if (isHuge(expression)) return chooseAddress(r, expression, truth);

  const result = limbVariables(fn, storedWidth(expression));
  r.scoped(() => {
    if (!isBranchless(r, expression)) return evaluateChain(r, expression, truth, result);
    r.program.counts.branchless++;
    const [a, b] = [whenTrue, whenFalse].map((arm) => pinLimbs(fn, evaluateAll(r, arm)));
    setLimbs(
      fn,
      result,
      a.map((limb, i) => select(i64.wrap(truth), limb, b[i])),
    );
    fn.if(hasUnknown([truth]), () => setLimbs(fn, result, merge(r, expression, a, b)));
  });
  return result;
}

function isBranchless(r: Routine, { width, whenTrue, whenFalse }: Conditional): boolean {
  return r.program.optimize && width <= 64 && isCheap(whenTrue) && isCheap(whenFalse);
}

function merge({ fn }: Routine, { real }: Conditional, a: Limbs, b: Limbs): Limbs {
  return a.map((limb, i) =>
    real ? select(i64.eq(limb, b[i]), limb, i64.ZERO) : mergeLimb(fn, limb, b[i]),
  );
}

/**
 * `a ? x : b ? y : z` becomes tests in a row, which all use the same locals. Nested, each would need
 * its own, and V8's memory grows with the locals of a function times its branches.
 */
function evaluateChain(r: Routine, first: Conditional, firstTruth: Node, result: Limbs): void {
  const { fn } = r;
  /** Whether `result` holds arms whose conditions were unknown. */
  const merging = fn.temporary(I32, i32.ZERO);
  let links = 0;
  const evaluate = (part: Expression): Limbs =>
    links > LONG_CHAIN && isWorthOutlining(r, part) ? outline(r, part) : evaluateAll(r, part);
  const take = (arm: Expression, merges: Node): void =>
    r.scoped(() => {
      const value = pinLimbs(fn, evaluate(arm));
      fn.if(
        merges,
        () => setLimbs(fn, result, merge(r, first, result, value)),
        () => setLimbs(fn, result, value),
      );
    });
  fn.block((done) => {
    let link: Expression = first;
    while (link.kind === "conditional" && !r.bindings.has(link) && !isBranchless(r, link)) {
      const { condition, whenTrue } = link;
      const isFirst = links++ === 0;
      r.scoped(() => {
        const truth = isFirst ? firstTruth : truthOf(r, condition, evaluate);
        fn.if(i64.nonZero(truth), () => {
          take(whenTrue, isFirst ? i32.ZERO : merging);
          fn.branchIf(i64.eq(truth, i64.ONE), done);
          fn.set(merging, i32.ONE);
        });
      });
      link = link.whenFalse;
    }
    take(link, merging);
  });
}

function isWorthOutlining(r: Routine, part: Expression): boolean {
  let nodes = 0;
  const needsCaller = someNode(part, (node) => (nodes++, isCall(node) || r.bindings.has(node)));
  return !needsCaller && nodes > LARGE_PART;
}

/** V8 compiles each function apart, and only once it runs. */
function outline(r: Routine, part: Expression): Limbs {
  const masks = limbMasks(storedWidth(part));
  const { frames } = r;
  const code = defineRoutine(
    r,
    "part of a choice",
    { params: [I32], results: masks.map(() => I64) },
    (inner) => {
      inner.variables = inner.fn.args[0];
      inner.frames = frames;
      inner.results = pinLimbs(inner.fn, evaluateAll(inner, part));
    },
  );
  return r
    .call(code, [r.variables ?? i32.ZERO])
    .map((limb, i) => narrowed(limb, masks[i], masks[i]));
}

/** Frees the locals of the condition: V8's work on a long chain grows with locals times branches. */
function truthOf(r: Routine, condition: Expression, evaluate?: (part: Expression) => Limbs): Node {
  let truth = r.fn.temporary(I64);
  r.scoped(() => {
    const tested =
      evaluate && !isHuge(condition) ? evaluate(condition) : evaluateForTruth(r, condition);
    const bit = condition.width === 1 ? tested[0] : truthBit(r, tested);
    if (!isConstant(bit)) r.fn.set(truth, bit);
    truth = isConstant(bit) ? bit : narrowed(truth, bit.low, bit.high);
  });
  return truth;
}

function isCheap(arm: Expression): boolean {
  let nodes = 0;
  return !someNode(arm, (node) => {
    const slow = isCall(node) || node.width > 64;
    return (
      slow ||
      ++nodes > CHEAP_NODES ||
      (node.kind === "binary" && ["/", "%", "**"].includes(node.operator))
    );
  });
}

function chooseAddress(r: Routine, expression: Conditional, truth: Node): Address {
  const { fn } = r;
  const [a, b] = [fn.temporary(I32), fn.temporary(I32)];
  fn.if(i64.nonZero(truth), () =>
    fn.set(a, i32.pointer(inMemoryAt(r, hold(r, expression.whenTrue)))),
  );
  fn.if(i64.ne(truth, i64.ONE), () =>
    fn.set(b, i32.pointer(inMemoryAt(r, valueOf(r, expression.whenFalse)))),
  );
  fn.if(i64.eqz(truth), () => fn.set(a, b));
  fn.if(hasUnknown([truth]), () =>
    fn.set(a, i32.pointer(operateOn(r, expression, [[truth], at(0, a), at(0, b)]))),
  );
  return at(0, a);
}
