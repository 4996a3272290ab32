// Builds declarations for the grammar, and checks the rules that are clearer here than there.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { DriveStrength } from "../../netlist/structure.js";
import type { Token } from "../lex/token.js";
import type {
  DataType,
  Declarator,
  Dimension,
  ImplicitType,
  KeywordType,
  TypeKeyword,
} from "../tree/data-type.js";
import type {
  NetDeclaration,
  NetKeyword,
  ParameterDeclaration,
  PortDeclaration,
  VariableDeclaration,
} from "../tree/declaration.js";
import type { Expression, Range } from "../tree/expression.js";
import { items, type List } from "./list.js";

/** In the order of their levels (7.9). */
const STRENGTHS = ["highz", "small", "medium", "weak", "large", "pull", "strong", "supply"];
const MAX_DELAYS = 3;

export function strengthLevel({ type }: Token): number {
  return STRENGTHS.indexOf(type.replace(/[01]$/, ""));
}

export function driveStrength(zero: Token, one: Token): DriveStrength {
  const strength = { zero: strengthLevel(zero), one: strengthLevel(one) };
  if (strength.zero + strength.one === 0) fail(syntaxErrors.noDriveStrength(), zero.location);
  return strength;
}

export function delays(list: List<Expression>): Expression[] {
  const values = items(list);
  if (values.length > MAX_DELAYS) fail(syntaxErrors.tooManyDelays(), values[MAX_DELAYS].location);
  return values;
}

export function declarator(
  { text, location }: Token,
  dimensions: List<Dimension>,
  value?: Expression,
): Declarator {
  return { name: text, dimensions: items(dimensions), value, location };
}

export const NO_TYPE: ImplicitType = { kind: "implicit", packed: [] };

export function implicitType(sign: Token | undefined, range: Range | undefined): ImplicitType {
  if (!sign && !range) return NO_TYPE;
  return { kind: "implicit", signed: sign && true, packed: range ? [range] : [] };
}

export function keywordType(
  { type, location }: Token<TypeKeyword>,
  { signed, packed } = NO_TYPE,
): KeywordType {
  return { kind: "keyword", keyword: type, signed, packed, location };
}

export function net([{ type, location }, strengths, , dataType, delays = [], list]: [
  Token<NetKeyword>,
  Pick<NetDeclaration, "strength" | "charge"> | undefined,
  Token | undefined,
  DataType,
  Expression[] | undefined,
  List<Declarator>,
]): NetDeclaration {
  const { strength, charge } = strengths ?? {};
  const declarators = items(list);
  if (charge !== undefined && type !== "trireg") fail(syntaxErrors.chargeWithoutTrireg(), location);
  const undriven = strength && declarators.find(({ value }) => !value);
  if (undriven) fail(syntaxErrors.strengthWithoutValue(undriven.name), undriven.location);
  return { kind: "net", netType: type, dataType, strength, charge, delays, declarators, location };
}

export function variable(
  keyword: Token<TypeKeyword>,
  list: List<Declarator>,
  vector?: ImplicitType,
): VariableDeclaration {
  const { type, location } = keyword;
  const declarators = items(list);
  const valued = type === "event" && declarators.find(({ value }) => value);
  if (valued) fail(syntaxErrors.eventWithValue(valued.name), valued.location);
  return { kind: "variable", dataType: keywordType(keyword, vector), declarators, location };
}

/** For the variables and ports of blocks, tasks and functions. */
export function withoutValues<Declaration extends VariableDeclaration | PortDeclaration>(
  declaration: Declaration,
): Declaration {
  const valued = declaration.declarators.find(({ value }) => value);
  if (!valued) return declaration;
  const what = "a value in a declaration inside a block, task or function";
  return fail(syntaxErrors.systemVerilog(what, "assign it in a statement"), valued.location);
}

export function parameterHead([{ type, location }, dataType]: [
  Token<ParameterDeclaration["keyword"]>,
  DataType,
]): Omit<ParameterDeclaration, "assignments"> {
  return { kind: "parameter", keyword: type, dataType, location };
}

/** For the parameters outside a header. */
export function withValues(list: List<Declarator>): Declarator[] {
  const assignments = items(list);
  const unset = assignments.find(({ value }) => !value);
  if (unset) fail(syntaxErrors.parameterWithoutValue(unset.name), unset.location);
  return assignments;
}
