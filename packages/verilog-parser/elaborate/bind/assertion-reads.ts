// Finds the signals that an assertion's expression reads, and names them for its report.
import type { Signal } from "../../netlist/design.js";
import type { Expression, Read, Select } from "../../netlist/expression.js";
import { type DataType, isStruct, widthOf, wordTypeOf } from "../../types/data-type.js";
import { holdsHandles } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";

/** A signal or a word, or fixed bits of a struct or of a wide vector. */
export type Reading = Read | (Select & { readonly operand: Read });

/** Up to this width, one copy of a whole vector serves all selects of it. */
const WHOLE_VECTOR = 64;

/** The fields of nodes that hold no node. */
export const OPAQUE = new Set(["location", "values", "sharers"]);

export function isReading(node: Expression, scope: Scope): node is Reading {
  if (node.kind !== "select") return node.kind === "read";
  const { operand, offset } = node;
  if (operand.kind !== "read" || offset.value) return false;
  return (
    operand.width > WHOLE_VECTOR ||
    isStruct(wordTypeOf(scope.design.signals[operand.signal].dataType))
  );
}

export function readOf(reading: Reading): Read {
  return reading.kind === "read" ? reading : reading.operand;
}

/** The bits of a string or a container are a handle, which would tell a reader nothing. */
export function canBeShown(reading: Reading, scope: Scope): boolean {
  const { hidden, isAutomatic, dataType } = scope.design.signals[readOf(reading).signal];
  return (!hidden || isAutomatic === true) && !holdsHandles(dataType);
}

/** Copies some code from the top down. What `replace` gives for a node is not looked into. */
export function replaceNodes<Tree>(
  tree: Tree,
  replace: (node: Expression) => Expression | undefined,
): Tree {
  if (typeof tree !== "object" || tree === null || tree instanceof Logic) return tree;
  if (Array.isArray(tree)) return tree.map((item) => replaceNodes(item, replace)) as Tree;
  const replaced = "kind" in tree && "width" in tree && replace(tree as unknown as Expression);
  if (replaced) return replaced as Tree;
  const copy = { ...tree };
  for (const key in copy) if (!OPAQUE.has(key)) copy[key] = replaceNodes(copy[key], replace);
  return copy;
}

/** Equal for two pieces of code that compute the same. */
export function keyOfCode(code: unknown): string {
  return JSON.stringify(code, (key, value) =>
    key === "location" || key === "sharers"
      ? undefined
      : typeof value === "bigint"
        ? String(value)
        : value,
  );
}

/** As the source would have it, with `?` for an index that is computed. */
export function nameOfReading(reading: Reading, scope: Scope): string {
  const { signal: id, indices } = readOf(reading);
  const signal = scope.design.signals[id];
  const owner = scope.design.scopes[signal.scope];
  const words = indices.map(({ value, bias }, at) => {
    const { left, right } = signal.dimensions[at];
    return `[${value ? "?" : Math.min(left, right) + bias}]`;
  });
  const word =
    (owner.module === scope.module ? "" : `${owner.declared.name}.`) + signal.name + words.join("");
  if (reading.kind === "read") return word;
  return (
    word + nameOfBits(wordTypeOf(signal.dataType), reading.offset.bias, reading.width, signal.range)
  );
}

function nameOfBits(
  type: DataType,
  offset: number,
  width: number,
  range?: Signal["range"],
): string {
  if (width === widthOf(type)) return "";
  const member = (isStruct(type) ? type.members : []).find(
    (each) => each.offset <= offset && offset + width <= each.offset + widthOf(each.type),
  );
  if (member) return `.${member.name}${nameOfBits(member.type, offset - member.offset, width)}`;
  const { left, right } = range ?? { left: 1, right: 0 };
  const indexOf = (bit: number): number => (left < right ? right - bit : right + bit);
  return `[${width > 1 ? `${indexOf(offset + width - 1)}:` : ""}${indexOf(offset)}]`;
}
