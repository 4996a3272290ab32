// Builds statements for the grammar, and the parts that generate constructs share with them.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { Token } from "../lex/token.js";
import type { BlockDeclaration, PortDeclaration, TaskDeclaration } from "../tree/declaration.js";
import type { Access, Cast, Expression, Name, Node, Reference } from "../tree/expression.js";
import type {
  Block,
  Branch,
  Case,
  CaseItem,
  EventTerm,
  ExpressionStatement,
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

/** The grammar wraps a declaration, to tell it from a statement. */
type BlockItem<Declaration = BlockDeclaration> = Statement | { readonly declaration: Declaration };

const JOINS: Readonly<Record<string, Block["join"]>> = { join_any: "any", join_none: "none" };

/** A SystemVerilog block, which can declare without having a name. */
export function mixedBlock([{ keyword, name }, list, closer, label]: [
  { keyword: Token<"begin" | "fork">; name: Name | undefined },
  List<BlockItem>,
  Token,
  Name | undefined,
]): Block {
  const { type, location } = keyword;
  return {
    kind: type,
    name: closed(name, label),
    join: JOINS[closer.type],
    ...sorted(list),
    location,
  };
}

export function subroutine(
  name: Name,
  ports: readonly PortDeclaration[] | undefined,
  list: List<BlockItem<BlockDeclaration | PortDeclaration>>,
  label: Name | undefined,
): Omit<TaskDeclaration, "kind"> {
  closed(name, label);
  const { declarations, statements } = sorted(list);
  const second = ports && declarations.find(({ kind }) => kind === "port");
  if (second) fail(syntaxErrors.portAfterHeader(name.name), second.location);
  const { location } = statements[0] ?? name;
  const body: Statement =
    statements.length === 1
      ? statements[0]
      : { kind: "begin", declarations: [], statements, location };
  return { ...name, declarations: [...(ports ?? []), ...declarations], body };
}

/** A stray `;` after a declaration, as macros leave, is no statement. */
function sorted<Declaration extends Node>(
  list: List<BlockItem<Declaration>>,
): { declarations: Declaration[]; statements: Statement[] } {
  const declarations: Declaration[] = [];
  const statements: Statement[] = [];
  for (const item of items(list)) {
    if ("declaration" in item) {
      if (statements.length > 0) fail(syntaxErrors.lateDeclaration(), item.declaration.location);
      declarations.push(item.declaration);
    } else if (item.kind !== "null" || statements.length > 0 || declarations.length === 0) {
      statements.push(item);
    }
  }
  return { declarations, statements };
}

/** Checks the label after a closing keyword against the name, and gives the name. */
export function closed(name: Name | undefined, label: Name | undefined): Name | undefined {
  if (!label || label.name === name?.name) return name;
  if (!name) fail(syntaxErrors.labelWithoutName(label.name), label.location);
  const notes = [{ message: "the name is given here", location: name.location }];
  return fail(syntaxErrors.wrongEndLabel(label.name, name.name), label.location, { notes });
}

/** A block has a label before it or a name after its keyword, but not both (9.3.5). */
export function onlyName(label: Name, name: Name | undefined): Name {
  return name ? fail(syntaxErrors.labelAndName(label.name), name.location) : label;
}

export function labelled(name: Name, statement: Statement): Block {
  const isAssertion =
    statement.kind === "immediate-assertion" || statement.kind === "concurrent-assertion";
  return {
    kind: "begin",
    name,
    declarations: [],
    statements: [isAssertion ? { ...statement, label: name.name } : statement],
    location: name.location,
  };
}

export function evaluation(value: ExpressionStatement["value"]): ExpressionStatement {
  return { kind: "expression", value, location: value.location };
}

/** `void'(f(x))`. A call may lack its parentheses. */
export function discarded(cast: Cast): ExpressionStatement {
  const { kind, location } = cast.operand;
  if (/^(?:call|system|reference|access|unsupported)$/.test(kind)) return evaluation(cast);
  return fail(syntaxErrors.voidWithoutCall(), location);
}

/** A call as a statement, with or without its parentheses. */
export function enable(call: Expression): Statement {
  if (call.kind === "unsupported") return call;
  if (call.kind === "call") return { ...call, kind: "enable" };
  return { kind: "enable", callee: call as Reference | Access, args: [], location: call.location };
}

export function caseInside(
  { type, location }: Token,
  selector: Expression,
  list: List<CaseItem<Statement>>,
): Case {
  if (type !== "case") fail(syntaxErrors.insideNeedsCase(type), location);
  return { kind: "case", type: "inside", selector, items: caseItems(list), location };
}

export function isPlainTerm(list: NonNullable<List<EventTerm>>): boolean {
  return !list.before && !list.last.edge && !list.last.iff;
}

export function joinTerms([list, , more]: [
  List<EventTerm>,
  Token,
  List<EventTerm>,
]): List<EventTerm> {
  return items(more).reduce((before, last) => ({ last, before }), list);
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
