// The bits that expressions read, and the signals that `@*` waits on.
import {
  type Compound,
  type Expression,
  forEachOffset,
  forEachOperand,
  selectedBitsOf,
  type SignalId,
  type Statement,
} from "../../../verilog-parser/index.js";
import type { Span } from "../netlist/spans.js";
import { type StatementVisitor, visitParts } from "../netlist/walk.js";
import type { SignalView } from "./storage.js";

/**
 * A constant select reads only its own bits. What called functions read is left out, and so are
 * temporaries. With `visitCompound`, the statements within the expression are left to that.
 */
export function forEachRead(
  storage: SignalView,
  expression: Expression,
  visit: (span: Span) => void,
  visitCompound?: (node: Compound) => void,
): void {
  let temporaries: Set<SignalId> | undefined;
  const walk = (node: Expression): void => {
    if (node.kind === "compound") {
      if (visitCompound) return visitCompound(node);
      for (const signal of node.temporaries) (temporaries ??= new Set()).add(signal);
    }
    const selected = selectedBitsOf(node);
    if (!selected) return forEachOperand(node, walk);
    const { read, bits } = selected;
    const span = storage.spanOf(read.signal, read.indices, bits);
    if (span && !temporaries?.has(read.signal)) visit(span);
    if (bits) forEachOffset(bits, walk);
    forEachOperand(read, walk);
  };
  walk(expression);
}

/** A select makes the block sensitive to the whole vector, and a computed index to the whole array (9.7.5). */
export function implicitSensitivity(
  storage: SignalView,
  body: Statement,
  named: readonly SignalId[],
): Span[] {
  const spans: Span[] = [];
  const foldedAway = new Set(named);
  const counted = new Set(named);
  const expression = (node: Expression): void => {
    const span =
      node.kind === "read" && counted.has(node.signal) && storage.spanOf(node.signal, node.indices);
    if (span) spans.push(span);
    if (node.kind === "read") foldedAway.delete(node.signal);
    forEachOperand(node, expression);
  };
  const visitor: StatementVisitor = {
    expression,
    target: () => {},
    statement(statement) {
      if (statement.kind === "override" && statement.value) expression(statement.value);
      // Unrolling makes indices constant, which must not narrow what the block waits for.
      visitParts((statement.kind === "block" && statement.unrolledFrom?.()) || statement, visitor);
    },
  };
  visitor.statement(body);
  for (const signal of foldedAway) spans.push(storage.spanOfSignal(signal));
  return spans;
}
