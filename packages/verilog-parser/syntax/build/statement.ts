// Builds statements for the grammar, and the parts that generate constructs share with them.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { Token } from "../lex/token.js";
import type { Expression, Node } from "../tree/expression.js";
import type {
  Block,
  Branch,
  CaseItem,
  ProceduralAssignment,
  Statement,
} from "../tree/statement.js";
import { items, type List } from "./list.js";

type CaseLabels = Omit<CaseItem<never>, "body">;
type BlockHead = Pick<Block, "name" | "declarations">;

interface Chain<Kind, Body> extends Node {
  readonly kind: Kind;
  readonly branches: readonly Branch<Body>[];
  readonly otherwise?: Body;
}

export function assignment(
  kind: ProceduralAssignment["kind"],
  target: Expression,
  control: ProceduralAssignment["control"],
  value: Expression,
): ProceduralAssignment {
  return { kind, target, control, value, location: target.location };
}

export function block([{ type, location }, head, statements]: [
  Token<"begin" | "fork">,
  BlockHead | undefined,
  List<Statement>,
]): Block {
  const declarations = head?.declarations ?? [];
  return { kind: type, name: head?.name, declarations, statements: items(statements), location };
}

export function branch<Body>([keyword, condition, body]: [Token, Expression, Body]): Branch<Body> {
  return { condition, body, location: keyword.location };
}

export function chain<Kind extends "if" | "generate-if", Body>(
  kind: Kind,
  list: List<Branch<Body>>,
  otherwise?: Body,
): Chain<Kind, Body> {
  const branches = items(list);
  return { kind, branches, otherwise, location: branches[0].location };
}

export function caseLabels(list: List<Expression>): CaseLabels {
  const labels = items(list);
  return { labels, location: labels[0].location };
}

export function caseItem<Body>([{ labels, location }, body]: [CaseLabels, Body]): CaseItem<Body> {
  return { labels, body, location };
}

export function caseItems<Body>(list: List<CaseItem<Body>>): CaseItem<Body>[] {
  const all = items(list);
  const [first, second] = all.filter((item) => item.labels.length === 0);
  if (second) {
    const notes = [{ message: "the first is here", location: first.location }];
    fail(syntaxErrors.secondDefault(), second.location, { notes });
  }
  return all;
}
