// Blocks, and the values with which their variables start (IEEE 1800-2017 6.21, 9.3).
import { statementErrors, statementWarnings } from "../../diagnostics/catalogue/statements.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import type { Constant } from "../../netlist/expression.js";
import { constant, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { DataType } from "../../types/data-type.js";
import { initialValueOf } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { bindPlainAssignment } from "./assignments.js";
import { withJumps } from "./loops.js";
import { arrayOperand, type Operand, typed } from "./operand.js";
import { signalSelection } from "./references.js";
import { startingValue } from "./signals.js";
import { bindStatement } from "./statements.js";
import { forbidInFunction, inFunction } from "./subroutines.js";
import { assignSides } from "./transfers.js";

type Declarations = readonly (Syntax.BlockDeclaration | Syntax.PortDeclaration)[];

export function bindBlock(syntax: Syntax.Block, outer: Scope): Statement {
  const { kind, join, declarations, statements, location } = syntax;
  if (join === "any") forbidInFunction("a fork with join_any", location, outer);
  return inScopeOf(syntax, outer, (scope) => {
    const id = syntax.name && scope.id;
    const entry = initializeAutomatics(declarations, scope);
    const bindAll = (): Statement[] => statements.map((each) => bindStatement(each, scope));
    const body = kind === "fork" ? inBranches(scope, bindAll) : bindAll();
    // Nothing in a function can wait, so running in turn is running side by side.
    const parallel = kind === "fork" && !inFunction(scope);
    if (!parallel) return { ...sequence([...entry, ...body], location), scope: id };
    const fork: Statement = { kind: "block", parallel, join, scope: id, body, location };
    return entry.length > 0 ? sequence([...entry, fork], location) : fork;
  });
}

function inBranches<T>(scope: Scope, work: () => T): T {
  const barred = Object.keys(scope.design.jumps).map((label) => [label, "out of a fork"]);
  return withJumps(Object.fromEntries(barred), scope, work);
}

/** Binds a block or a loop. In SystemVerilog, an `@*` does not wait for what that declares. */
export function inScopeOf(
  syntax: Syntax.Statement,
  outer: Scope,
  work: (scope: Scope) => Statement,
): Statement {
  const scope = outer.blocks?.get(syntax);
  const statement = work(scope ?? outer);
  const { implicitReads } = outer.design;
  if (scope?.isSystemVerilog && implicitReads) {
    for (const symbol of scope.symbols.values())
      if (symbol.kind === "signal") implicitReads.delete(symbol.memo.value!);
  }
  return scope && scope.frame === scope
    ? { ...sequence([statement], syntax.location), frame: scope.id }
    : statement;
}

/** The assignment in a declaration, as if it were written apart. */
export function declaredAssignment(
  { name, location }: Syntax.Name,
  value: Syntax.Expression,
): Syntax.Assignment {
  const path = [{ name, location, selects: [] }];
  return { target: { kind: "reference", path, location }, value, location };
}

interface Variable {
  readonly symbol: SignalSymbol;
  readonly declaration: Syntax.VariableDeclaration;
  readonly value?: Syntax.Expression;
}

function variablesOf(declarations: Declarations, scope: Scope): Variable[] {
  return declarations.flatMap((declaration) =>
    declaration.kind !== "variable"
      ? []
      : declaration.declarators.flatMap(({ name, value }) => {
          const symbol = scope.symbols.get(name);
          return symbol?.kind === "signal" ? { symbol, declaration, value } : [];
        }),
  );
}

/** What runs at each entry. The variables of a task or a function itself are fresh in each call. */
export function initializeAutomatics(declarations: Declarations, scope: Scope): Statement[] {
  return variablesOf(declarations, scope).flatMap(({ symbol, value }) => {
    if (!symbol.isAutomatic || (!value && scope === scope.routine?.scope)) return [];
    const initialize = (): Statement =>
      value ? bindPlainAssignment(declaredAssignment(symbol, value), scope) : reset(symbol);
    return scope.design.inDeadCode ? initialize() : (scope.attempt(initialize) ?? []);
  });
}

function reset(symbol: SignalSymbol): Statement {
  const { scope, location } = symbol;
  const whole = signalSelection(symbol);
  const destination = { selections: [whole], type: whole.type };
  const operand = initialOperand(whole.type, location, scope);
  return {
    ...sequence([assignSides([{ destination, operand, location }], true, scope)], location),
    hidden: true,
  };
}

function initialOperand(type: DataType, location: SourceLocation, scope: Scope): Operand {
  const shape = valueTypeOf(type);
  const whole = (): Constant =>
    constant(startingValue(initialValueOf(type), shape.width, scope)!, shape, location);
  if (type.kind !== "unpacked-array") return typed(whole(), type);
  return arrayOperand(type, () => initialOperand(type.element, location, scope), true, whole);
}

/** What runs once, for the static variables of a task or a function, and of all blocks in the scope. */
export function initializeStatics(scope: Scope, declarations: Declarations = []): Statement[] {
  const own = variablesOf(declarations, scope).flatMap(
    (variable) =>
      (variable.value &&
        !variable.symbol.isAutomatic &&
        scope.attempt(() => initializeStatic(variable))) ||
      [],
  );
  const inner = [...(scope.blocks ?? [])].flatMap(([syntax, block]) =>
    initializeStatics(block, "statements" in syntax ? syntax.declarations : []),
  );
  return [...own, ...inner];
}

function initializeStatic({ symbol, declaration, value }: Variable): Statement {
  const { name, scope, location } = symbol;
  const { design } = scope;
  const assignment = declaredAssignment(symbol, value!);
  const reads = new Set<SignalId>();
  const statement = design.gatheringReads(reads, () => bindPlainAssignment(assignment, scope));
  const source = [...reads].map((id) => design.signals[id]).find(({ isAutomatic }) => isAutomatic);
  if (source) scope.fail(statementErrors.staticFromAutomatic(name, source.name), location, source);
  if (!declaration.lifetime && (reads.size > 0 || scope.routine) && !declaration.isConst)
    scope.report(statementWarnings.implicitStatic(name), location);
  return statement;
}
