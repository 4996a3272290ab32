// To JavaScript every expression is true, so `p.a.eq(1) && p.b.eq(2)` quietly drops its first half.
// Nothing at run time shows that, so look for it in the callback's syntax tree.
import type { AnyNode } from "acorn";
import { createRequire } from "node:module";

const INSTEAD: Readonly<Record<string, string>> = {
  "&&": ".and(), or an array",
  "||": ".or()",
  "?": ".ifElse()",
  "!": ".not()",
  "===": ".eq()",
  "!==": ".ne()",
};
const LIST_METHODS = ["each", "adjacent", "pairs"];

type Parents = ReadonlyMap<AnyNode, AnyNode | undefined>;

/** Each node of a function's text, with its parent. Empty if the text is no expression. */
function parse(text: string): Parents {
  const acorn: typeof import("acorn") = createRequire(import.meta.url)("acorn");
  const parents = new Map<AnyNode, AnyNode | undefined>();
  const visit = (node: AnyNode, parent?: AnyNode): void => {
    parents.set(node, parent);
    const label = node.type === "MemberExpression" && !node.computed && node.property;
    for (const child of Object.values(node).flat()) {
      if (child?.type && child !== label) visit(child, node);
    }
  };
  try {
    visit(acorn.parseExpressionAt(text, 0, { ecmaVersion: "latest", checkPrivateFields: false }));
  } catch {
    // A bound or native function has no text to check.
  }
  return parents;
}

/** Whether this is the parameter that stands for the item, or for an element of a list. */
function isStandIn(name: AnyNode, parents: Parents): boolean {
  const callback = parents.get(name)!;
  if (!("params" in callback) || callback.params[0] !== name) return false;
  const call = parents.get(callback);
  const method =
    call?.type === "CallExpression" && "property" in call.callee && call.callee.property;
  return !call || (!!method && "name" in method && LIST_METHODS.includes(method.name));
}

/** The whole of `a.b().c`, given its `a`. */
function chainFrom(node: AnyNode, parents: Parents): AnyNode {
  const parent = parents.get(node);
  const isLink =
    parent?.type === "MemberExpression"
      ? parent.object === node && !parent.computed && !parent.optional
      : parent?.type === "CallExpression" && parent.callee === node;
  return isLink ? chainFrom(parent!, parents) : node;
}

/** `undefined`, `null` or `void 0`. */
function isNullish(node: AnyNode): boolean {
  if (node.type === "Identifier") return node.name === "undefined";
  if (node.type === "Literal") return node.raw === "null";
  return node.type === "UnaryExpression" && node.operator === "void";
}

/** The JavaScript operator, if any, that tests or compares the node's value. */
function operatorOn(node: AnyNode, parents: Parents): string | undefined {
  const parent = parents.get(node);
  if (parent?.type === "ConditionalExpression") return parent.test === node ? "?" : undefined;
  if (!parent || !("operator" in parent) || !INSTEAD[parent.operator]) return undefined;
  if (!("right" in parent)) return parent.operator;
  if (parent.right !== node) {
    // Asking whether a field exists at all is plain JavaScript.
    return parent.type === "BinaryExpression" && isNullish(parent.right)
      ? undefined
      : parent.operator;
  }
  // On the right of `&&` or `||` it is the result. `wanted && p.a.eq(1) || true` means what it says.
  const outer = parent.type === "LogicalExpression" ? operatorOn(parent, parents) : undefined;
  return outer === "?" || outer === parent.operator ? outer : undefined;
}

/** Throws if the callback plainly uses an expression as a JavaScript condition. */
export function checkTruthiness(constrain: (p: never) => unknown): void {
  const text = String(constrain);
  // Most callbacks have none of the operators, and so need no parser.
  if (!Object.keys(INSTEAD).some((operator) => text.includes(operator))) return;
  const parents = parse(text);
  const names = [...parents.keys()].filter((node) => node.type === "Identifier");
  for (const { name } of names.filter((each) => isStandIn(each, parents))) {
    const uses = names.filter((each) => each.name === name && !isStandIn(each, parents));
    const chains = uses.map((use) => chainFrom(use, parents));
    // A use of the name on its own may declare it anew, for a plain value.
    if (chains.some((chain) => chain.type === "Identifier")) continue;
    for (const chain of chains) {
      const operator = operatorOn(chain, parents);
      if (!operator) continue;
      const effect = operator.includes("=") ? "cannot compare it" : "takes it as true";
      throw new TypeError(
        `${text.slice(chain.start, chain.end)} has no value yet, so JavaScript's ${operator} ` +
          `${effect}. In a constraint, write ${INSTEAD[operator]}`,
      );
    }
  }
}
