// Walks over whole statements, on the front end's walk over one level of them.
import {
  type Netlist,
  type Statement,
  type StatementVisitor,
  visitParts,
} from "../../../verilog-parser/index.js";

export {
  forEachDelayValue,
  forEachPosition,
  type StatementVisitor,
  visitParts,
  type WriteKind,
} from "../../../verilog-parser/index.js";

function ignore(): void {}

export function forEachChild(statement: Statement, visit: (child: Statement) => void): void {
  visitParts(statement, { expression: ignore, target: ignore, statement: visit });
}

/** The statement and all within it, outermost first. */
export function forEachStatement(root: Statement, visit: (statement: Statement) => void): void {
  const visitor: StatementVisitor = {
    expression: ignore,
    target: ignore,
    statement(statement) {
      visit(statement);
      visitParts(statement, visitor);
    },
  };
  visitor.statement(root);
}

/** The code of the processes and subroutines. Code that several share is listed once. */
export function codeOf({ processes, subroutines }: Netlist): Set<Statement> {
  const code = new Set<Statement>();
  for (const { body } of processes) code.add(body);
  for (const { body } of subroutines) code.add(body);
  return code;
}
