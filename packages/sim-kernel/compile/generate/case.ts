// case, casez and casex. Every arm is a block, to which a jump table or a chain of tests branches.
import { type Case, type Expression, vectorType } from "../../../verilog-parser/index.js";
import * as f64 from "../wasm/f64.js";
import * as i64 from "../wasm/i64.js";
import type { Node } from "../wasm/node.js";
import { matches } from "./bitwise.js";
import { isTrue } from "./conditions.js";
import { evaluateAll, limbsOf, valueOf } from "./expression.js";
import { hold, operate, typeOf } from "./in-memory.js";
import { tryJumpTable } from "./jump-tables.js";
import { inMemory, pinLimbs, type Value } from "./limbs.js";
import { asReal } from "./reals.js";
import type { Routine } from "./routine.js";
import type { ArmWriter } from "./statement.js";

export function emitCase(r: Routine, statement: Case, writeArm: ArmWriter): void {
  const { fn } = r;
  const { arms, otherwise } = statement;
  const labels = fn.openBlocks(arms.length + 2);
  const [unmatched, done] = labels.slice(-2);
  r.scoped(() => {
    const subject = hold(r, statement.subject);
    const remains = inMemory(subject)
      ? undefined
      : tryJumpTable(r, statement, subject, labels, unmatched);
    arms.forEach((arm, index) => {
      for (const label of arm.labels) {
        if (remains?.(label) ?? true)
          r.scoped(() => fn.branchIf(labelMatches(r, statement, subject, label), labels[index]));
      }
    });
    fn.branch(unmatched);
  });
  for (const { body } of arms) {
    fn.end();
    writeArm(body);
    fn.branch(done);
  }
  fn.end();
  if (otherwise) writeArm(otherwise);
  fn.end();
}

function labelMatches(
  r: Routine,
  { wildcard, subject }: Case,
  value: Value,
  label: Expression,
): Node {
  if (inMemory(value)) {
    const result = vectorType(1);
    const operation = {
      kind: "match",
      wildcard,
      result,
      operands: [typeOf(subject), typeOf(label)],
    } as const;
    return i64.nonZero(limbsOf(operate(r, operation, [value, valueOf(r, label)]), result)[0]);
  }
  if (subject.real) return f64.eq(asReal(value), asReal(evaluateAll(r, label)));
  // `case (1'b1)` is a chain of conditions.
  const isOne = subject.kind === "constant" && subject.width === 1 && subject.value.bit(0) === "1";
  if (isOne && wildcard === "none") return isTrue(r, label);
  return matches(wildcard, value, pinLimbs(r.fn, evaluateAll(r, label)));
}
