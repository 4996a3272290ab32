// Makes the scopes of tasks, functions, blocks and loops, and enters the names that they declare.
import type * as Syntax from "../../syntax/tree.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { Routine } from "../scope/symbols.js";
import { declareData, declareItem } from "./declarations.js";

export function declareRoutine(declaration: Routine["declaration"], parent: Scope): void {
  const scope = namedScope(declaration.kind, declaration, parent);
  const { routines } = scope.design;
  const routine: Routine = {
    id: routines.length,
    declaration,
    scope,
    automatic: (declaration.lifetime ?? parent.definition.lifetime) === "automatic",
    ports: [],
    memo: new Memo(),
    refusals: [],
    callers: new Set(),
  };
  routines.push(routine);
  scope.routine = routine;
  scope.frame = scope;
  if (declaration.kind === "function" && !isVoid(declaration.dataType))
    routine.result = declareData(declaration, declaration, [], scope);
  for (const each of declaration.declarations) declareItem(each, scope);
  declareBlocks(declaration.body, scope);
}

function isVoid(type: Syntax.DataType): boolean {
  return type.kind === "keyword" && type.keyword === "void";
}

/** Makes a scope for each block and loop in the statement that has a name or declares something. */
export function declareBlocks(statement: Syntax.Statement, outer: Scope): void {
  const scope = scopeFor(statement, outer);
  if (scope) (outer.blocks ??= new Map()).set(statement, scope);
  for (const each of childrenOf(statement)) declareBlocks(each, scope ?? outer);
}

function childrenOf(statement: Syntax.Statement): readonly Syntax.Statement[] {
  switch (statement.kind) {
    case "begin":
    case "fork":
      return statement.statements;
    case "if": {
      const bodies = statement.branches.map(({ body }) => body);
      return statement.otherwise ? [...bodies, statement.otherwise] : bodies;
    }
    case "case":
      return statement.items.map(({ body }) => body);
    case "immediate-assertion":
    case "concurrent-assertion":
      return [statement.pass, statement.fail].filter((action) => action !== undefined);
    default:
      return "body" in statement ? [statement.body] : [];
  }
}

function scopeFor(statement: Syntax.Statement, outer: Scope): Scope | undefined {
  const declarations = declarationsOf(statement);
  const name = statement.kind === "begin" || statement.kind === "fork" ? statement.name : undefined;
  const ownsFrame =
    isDetached(statement) ||
    (declarations.length > 0 && outer.isSystemVerilog && leavesThreads(statement));
  if (!name && declarations.length === 0 && !ownsFrame) return undefined;
  const kind = statement.kind === "fork" ? "fork" : "block";
  const scope = name ? namedScope(kind, name, outer) : unnamedScope(kind, statement, outer);
  if (ownsFrame) scope.frame = scope;
  scope.isDetached ||= statement.kind === "fork" && statement.join === "none";
  scope.isTransparent = !name && declarations.length === 0;
  for (const each of declarations) declareItem(each, scope);
  return scope;
}

function isDetached(statement: Syntax.Statement): boolean {
  return statement.kind === "fork" && statement.join !== undefined;
}

/** Whether threads may still run, and use its variables, when it is entered again. */
function leavesThreads(statement: Syntax.Statement): boolean {
  return isDetached(statement) || childrenOf(statement).some(leavesThreads);
}

/** The variables of a loop are automatic wherever it stands (IEEE 1800-2017 12.7.1, 12.7.3). */
function declarationsOf(statement: Syntax.Statement): readonly Syntax.BlockDeclaration[] {
  const { location } = statement;
  switch (statement.kind) {
    case "begin":
    case "fork":
      return statement.declarations;
    case "for":
      return statement.declarations.map((each) => ({ ...each, lifetime: "automatic" }));
    case "foreach": {
      const dataType: Syntax.DataType = { kind: "keyword", keyword: "int", packed: [], location };
      const declarators = statement.variables.flatMap((name) =>
        name ? { ...name, dimensions: [] } : [],
      );
      return [{ kind: "variable", dataType, lifetime: "automatic", declarators, location }];
    }
    default:
      return [];
  }
}

function namedScope(kind: Scope["kind"], { name, location }: Syntax.Name, parent: Scope): Scope {
  const scope = parent.nested(kind, { name, location }).register();
  let owner = parent;
  while (owner.isTransparent) owner = owner.parent!;
  owner.declare({ kind: "scope", name, location, scope });
  return scope;
}

/** Waves need a name for it, if it has static variables. */
function unnamedScope(kind: Scope["kind"], { location }: Syntax.Node, parent: Scope): Scope {
  const name = `unnamedblk${(parent.blocks?.size ?? 0) + 1}`;
  const scope = parent.nested(kind, { name, location }).register();
  scope.isUnnamed = true;
  return scope;
}
