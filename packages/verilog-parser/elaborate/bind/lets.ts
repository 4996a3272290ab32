// Expands a `let` where it is used (IEEE 1800-2017 11.12). Its arguments, like the expressions of a
// modport, are names that stand for an expression in another scope.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type * as Syntax from "../../syntax/tree.js";
import { Scope } from "../scope/scope.js";
import type { ExpressionSymbol, LetSymbol } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { resolve } from "./names.js";
import type { Operand } from "./operand.js";

export function namesLet(callee: Syntax.Call["callee"], scope: Scope): callee is Syntax.Reference {
  if (callee.kind !== "reference" || !scope.isSystemVerilog) return false;
  const [{ name, location }] = callee.path;
  const isSimple = callee.path.length === 1 && !callee.package;
  return (isSimple ? scope.lookUp(name, location) : resolve(callee, scope).symbol)?.kind === "let";
}

export function expandLet(
  symbol: LetSymbol,
  args: readonly Syntax.Argument[],
  location: SourceLocation,
  user: Scope,
): Operand {
  const { name, formals, value } = symbol.declaration;
  for (let outer: Scope | undefined = user; outer; outer = outer.parent)
    if (outer.declared === symbol) user.fail(errors.circularDefinition(name), location, symbol);

  // It runs as a part of its user, but sees the names around its declaration.
  const scope = new Scope(user.design, "block", symbol, user, symbol.scope.definition);
  scope.enclosing = symbol.scope;
  const given = matchArguments(symbol.declaration, args, location, user);
  for (const formal of formals) {
    const actual = given.get(formal);
    const argument: ExpressionSymbol = {
      kind: "expression",
      name: formal.name,
      location: formal.location,
      value: actual ?? formal.value!,
      scope: actual ? user : scope,
    };
    scope.declare(formal.dataType ? castTo(formal.dataType, argument, scope) : argument);
  }
  return bind(value, scope);
}

/** What a use of a `let`, a sequence or a property gives for each formal. The others have defaults. */
export function matchArguments<Value>(
  declaration: Syntax.LetDeclaration | Syntax.TemporalDeclaration,
  args: readonly (Syntax.Node & { readonly name?: string; readonly value?: Value })[],
  location: SourceLocation,
  user: Scope,
): Map<Syntax.Name, Value | undefined> {
  const { kind, name } = declaration;
  const formals: readonly Syntax.TemporalFormal[] = declaration.formals;
  const fail = (why: string, at: SourceLocation): never =>
    user.fail(unitErrors.letArgument(kind, name, why), at, declaration);
  const given = new Map<Syntax.Name, Value | undefined>();
  args.forEach((argument, at) => {
    const formal =
      argument.name === undefined
        ? (formals[at] ?? fail("is given too many arguments", argument.location))
        : (formals.find((each) => each.name === argument.name) ??
          fail(`has no argument '${argument.name}'`, argument.location));
    if (given.has(formal)) fail(`is given '${formal.name}' twice`, argument.location);
    given.set(formal, argument.value);
  });
  const missing = formals.find((formal) => !given.get(formal) && !formal.value);
  return missing ? fail(`needs a value for '${missing.name}'`, location) : given;
}

/** The type is found in the let's scope, where the argument gets a name that no source can spell. */
export function castTo(
  type: Syntax.DataType,
  argument: ExpressionSymbol,
  scope: Scope,
): ExpressionSymbol {
  const { name, location } = scope.declare({ ...argument, name: ` ${argument.name}` });
  const operand: Syntax.Reference = {
    kind: "reference",
    path: [{ name, selects: [], location }],
    location,
  };
  const value: Syntax.Cast = {
    kind: "cast",
    to: { kind: "type", type, location },
    operand,
    location,
  };
  return { ...argument, value, scope };
}
