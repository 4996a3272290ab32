// Gives one use of a named sequence or property its arguments and its local variables (IEEE 1800-2017
// 16.8, 16.10). As with a `let`, a formal is a name that stands for something in another scope.
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SignalId } from "../../netlist/design.js";
import type { Statement } from "../../netlist/statement.js";
import { isExpression } from "../../syntax/build/assertion.js";
import type * as Syntax from "../../syntax/tree.js";
import { isPacked } from "../../types/data-type.js";
import { holdsHandles } from "../../types/relations.js";
import { Memo } from "../scope/failure.js";
import { Scope } from "../scope/scope.js";
import type { SignalSymbol, TemporalSymbol } from "../scope/symbols.js";
import { bindPlainAssignment } from "./assignments.js";
import { actualOf, type Placed } from "./clocks.js";
import type { CodeBuilder } from "./code-builder.js";
import { bindType } from "./data-types.js";
import { castTo, matchArguments } from "./lets.js";
import { monitorsOf } from "./monitors.js";
import { resolve } from "./names.js";

export interface Expansion {
  readonly declaration: Syntax.TemporalDeclaration;
  /** In which its body is bound. */
  readonly scope: Scope;
  /** The assignments to its local variables before it starts, and from them at each of its matches. */
  readonly atStart: Statement[];
  readonly atEnd: Statement[];
}

/** The sequence or property that something is a use of, if it is. */
export function declarationOf(syntax: Syntax.Temporal, scope: Scope): TemporalSymbol | undefined {
  const name =
    syntax.kind === "call" || syntax.kind === "temporal-instance" ? syntax.callee : syntax;
  if (name.kind !== "reference") return undefined;
  const [head] = name.path;
  const isSimple = name.path.length === 1 && !name.package;
  const { symbol, selectors } = isSimple
    ? { symbol: scope.lookUp(head.name, head.location), selectors: head.selects }
    : resolve(name, scope);
  if (symbol?.kind === "temporal" && selectors.length === 0) return symbol;
  if (syntax.kind === "temporal-instance")
    scope.fail(assertionErrors.notTemporal(name.path.at(-1)!.name), name.location);
  return undefined;
}

export function isLocal(
  target: Syntax.Expression,
  outer: Scope,
  locals: readonly SignalId[],
): boolean {
  if (target.kind !== "reference") return false;
  const { syntax, scope } = actualOf(referenceTo(target.path[0]), outer);
  const symbol =
    syntax.kind === "reference" ? scope.lookUp(syntax.path[0].name, syntax.location) : undefined;
  return symbol?.kind === "signal" && locals.includes(symbol.memo.value!);
}

/** Its local variables are added to `locals`. */
export function expandInstance(
  symbol: TemporalSymbol,
  use: Syntax.Temporal,
  user: Scope,
  code: CodeBuilder,
  locals: SignalId[],
): Expansion {
  const { declaration } = symbol;
  const { location } = use;
  for (let outer: Scope | undefined = user; outer; outer = outer.parent) {
    if (outer.declared !== symbol) continue;
    if (declaration.kind === "property")
      user.refuse({ what: "a recursive property", instead: "use 'always' or 'until'" }, location);
    user.fail(errors.circularDefinition(symbol.name), location, symbol);
  }
  const scope = new Scope(user.design, "block", symbol, user, symbol.scope.definition);
  scope.enclosing = symbol.scope;
  const { sharing } = user.design;
  // Its names would be those of one instance, whichever instance it is reached from.
  if (sharing && symbol.scope.module !== user.module && symbol.scope.module.kind !== "package")
    sharing.isRefused = true;

  const expansion: Expansion = { declaration, scope, atStart: [], atEnd: [] };
  const assign = (target: Syntax.Expression, value: Syntax.Expression): Statement =>
    bindPlainAssignment({ target, value, location }, scope);
  const declareLocal = (
    local: Syntax.Name & { dimensions: readonly unknown[] },
    written: Syntax.DataType,
  ): void => {
    const dataType = bindType(written, scope);
    const isWord =
      isPacked(dataType) || dataType.kind === "real" || dataType.kind === "unpacked-struct";
    if (local.dimensions.length > 0 || !isWord || holdsHandles(dataType))
      scope.refuse(
        { what: "a local variable that is not packed, real or a struct of those" },
        local.location,
      );
    const memo = new Memo<SignalId>();
    locals.push((memo.value = code.variable(dataType)));
    monitorsOf(user, "a local variable", local.location).locals.add(memo.value);
    const { name, location } = local;
    scope.declare<SignalSymbol>({
      kind: "signal",
      name,
      location,
      scope,
      data: { dataType: written },
      dimensions: [],
      memo,
    });
  };

  const args: readonly Syntax.Actual[] =
    use.kind === "call" || use.kind === "temporal-instance" ? use.args : [];
  const given = matchArguments(declaration, args, location, user);
  for (const formal of declaration.formals) {
    const value = given.get(formal) ?? formal.value!;
    const actual: Placed = { syntax: value, scope: given.get(formal) ? user : scope };
    if (!formal.direction) {
      declareFormal(formal, actual, scope, locals);
      continue;
    }
    if (!formal.dataType || !isExpression(value))
      return scope.fail(assertionErrors.localFormal(formal.name), formal.location);
    const outside = scope.declare({
      kind: "expression",
      name: ` ${formal.name}`,
      location,
      value,
      scope: actual.scope,
    });
    declareLocal(formal, formal.dataType);
    if (formal.direction !== "output")
      expansion.atStart.push(assign(referenceTo(formal), referenceTo(outside)));
    if (formal.direction === "input") continue;
    if (declaration.kind === "property" || !isLocal(value, actual.scope, locals))
      user.fail(assertionErrors.notALocal(), value.location);
    expansion.atEnd.push(assign(referenceTo(outside), referenceTo(formal)));
  }
  for (const { dataType, declarators } of declaration.variables) {
    for (const declarator of declarators) {
      declareLocal(declarator, dataType);
      if (declarator.value)
        expansion.atStart.push(assign(referenceTo(declarator), declarator.value));
    }
  }
  return expansion;
}

function declareFormal(
  { name, location, dataType, dimensions }: Syntax.TemporalFormal,
  actual: Placed,
  scope: Scope,
  locals: readonly SignalId[],
): void {
  const { syntax: value, scope: where } = actualOf(actual.syntax, actual.scope);
  if (!isExpression(value))
    return void scope.declare({ kind: "temporal-argument", name, location, value, scope: where });
  // An interface or another scope is followed by the names in it.
  const isName =
    value.kind === "reference" &&
    value.path.length === 1 &&
    !value.package &&
    value.path[0].selects.length === 0;
  const named = isName ? where.lookUp(value.path[0].name, value.location) : undefined;
  if (named?.kind === "scope" || named?.kind === "temporal")
    return void scope.symbols.set(name, named);
  const argument = { kind: "expression", name, location, value, scope: where } as const;
  const isCast =
    dataType &&
    dimensions.length === 0 &&
    bindType(dataType, scope).kind !== "event" &&
    !isLocal(value, where, locals);
  scope.declare(isCast ? castTo(dataType, argument, scope) : argument);
}

function referenceTo({ name, location }: Syntax.Name): Syntax.Reference {
  return { kind: "reference", path: [{ name, selects: [], location }], location };
}
