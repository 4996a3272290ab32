// Builds SystemVerilog's data types for the grammar.
import type { Token } from "../lex/token.js";
import type {
  DataType,
  Dimension,
  ImplicitType,
  MemberDeclaration,
  NamedType,
  Size,
} from "../tree/data-type.js";
import type { Lifetime, VariableDeclaration } from "../tree/declaration.js";
import type { Node, Range, Reference, TypeExpression } from "../tree/expression.js";
import { items, type List } from "./list.js";
import { unsupported } from "./unsupported.js";

export function implicit(sign: Token | undefined, packed: List<Dimension>): ImplicitType {
  return { kind: "implicit", signed: isSigned(sign), packed: items(packed) };
}

function isSigned(sign: Token | undefined): boolean | undefined {
  return sign && sign.type === "signed";
}

/** The selects at the end of the name are its packed dimensions. Undefined if they cannot be. */
export function named(reference: Reference): NamedType | undefined {
  const { path, location } = reference;
  const last = path[path.length - 1];
  const packed: Dimension[] = [];
  for (const select of last.selects) {
    if (select.kind === "indexed") return undefined;
    packed.push(
      select.kind === "range"
        ? { ...select, location: select.left.location }
        : { kind: "size", size: select.index, location: select.index.location },
    );
  }
  const name =
    packed.length > 0 ? { ...reference, path: path.with(-1, { ...last, selects: [] }) } : reference;
  return { kind: "named", name, packed, location };
}

export function genericInterface(keyword: Token, modport: Token | undefined): NamedType {
  const steps = modport ? [keyword, modport] : [keyword];
  const path = steps.map(({ text, location }) => ({ name: text, selects: [], location }));
  const { location } = keyword;
  return { kind: "named", name: { kind: "reference", path, location }, packed: [], location };
}

export function asExpression(type: DataType & Node): TypeExpression {
  return { kind: "type", type, location: type.location };
}

/** `$` is an expression, so `[$]` and `[$:bound]` are parsed as a size and a range. */
export function queueOr(dimension: Range | Size): Dimension {
  const [first, bound] =
    dimension.kind === "size" ? [dimension.size] : [dimension.left, dimension.right];
  if (first.kind !== "unbounded") return dimension;
  return { kind: "queue", bound, location: dimension.location };
}

export function struct([{ keyword, isSoft, isTagged }, packing, , members, , packed]: [
  { keyword: Token<"struct" | "union">; isSoft?: boolean; isTagged?: boolean },
  { sign: Token | undefined } | undefined,
  Token,
  List<MemberDeclaration>,
  Token,
  List<Dimension>,
]): DataType {
  if (isTagged) return unsupported("tagged", keyword);
  return {
    kind: keyword.type,
    isPacked: packing !== undefined,
    isSoft,
    signed: isSigned(packing?.sign),
    members: items(members),
    packed: items(packed),
    location: keyword.location,
  };
}

/** Undefined if a qualifier is repeated, or the type is left out without `var`. */
export function qualifiedVariable(
  list: List<Token>,
  dataType: DataType,
): Omit<VariableDeclaration, "declarators"> | undefined {
  const qualifiers = items(list);
  const words = qualifiers.map(({ type }) => type);
  const lifetime = words.find((word): word is Lifetime => word !== "const" && word !== "var");
  const [isConst, isVar] = [words.includes("const"), words.includes("var")];
  if (words.length > [lifetime, isConst, isVar].filter(Boolean).length) return undefined;
  if (dataType.kind === "implicit" && !isVar) return undefined;
  return { kind: "variable", dataType, isConst, lifetime, location: qualifiers[0].location };
}
