// A testbench file as a syntax tree in which each node knows its parent, and each name its declaration.
import { tsPlugin } from "@sveltejs/acorn-typescript";
import { Parser } from "acorn";

type Child =
  | "alternate"
  | "argument"
  | "block"
  | "body"
  | "callee"
  | "consequent"
  | "expression"
  | "handler"
  | "id"
  | "imported"
  | "init"
  | "key"
  | "left"
  | "object"
  | "parameter"
  | "parent"
  | "property"
  | "right"
  | "source"
  | "superClass"
  | "test"
  | "typeAnnotation"
  | "typeName";
type List = "arguments" | "elements" | "expressions" | "params" | "properties" | "quasis";

/** A node of ESTree, or of its extension for TypeScript. Its `type` says which fields it has. */
export interface Node extends Record<Child, Node>, Record<List, Node[]> {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly loc: Record<"start" | "end", { line: number; column: number }>;
  readonly name: string;
  readonly operator: string;
  readonly kind: string;
  readonly value: unknown;
  readonly async: boolean;
  readonly computed: boolean;
  readonly optional: boolean;
  readonly importKind?: string;
  children: Node[];
}

export interface Binding {
  /** The name in its declaration. */
  readonly id: Node;
  readonly uses: Node[];
}

/** Nodes, such as `x as T`, that have the value of the expression inside them. */
const WRAPPERS = [
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
];
const SCOPES = /^(Program|BlockStatement|For(In|Of)?Statement|SwitchStatement|CatchClause)$/;
const DECLARES_ID = /^(VariableDeclarator|(Function|Class|TS\w+)Declaration)$/;

export class Tree {
  readonly root: Node;
  private readonly bindings = new Map<Node, Binding>();

  /** Throws if the text does not parse. */
  constructor(readonly text: string) {
    const options = { sourceType: "module", ecmaVersion: "latest", locations: true } as const;
    this.root = Parser.extend(tsPlugin()).parse(text, options) as unknown as Node;
    link(this.root);
    const names = descendants(this.root).filter((node) => node.type === "Identifier");
    const scopes = new Map<Node, Map<string, Binding>>();
    for (const id of names) {
      const scope = scopeDeclaredIn(id);
      if (!scope) continue;
      const declared = scopes.get(scope) ?? new Map<string, Binding>();
      scopes.set(scope, declared.set(id.name, { id, uses: [] }));
      this.bindings.set(id, declared.get(id.name)!);
    }
    for (const use of names) {
      if (this.bindings.has(use) || isLabel(use)) continue;
      const scope = ancestors(use).find((node) => scopes.get(node)?.has(use.name));
      const binding = scope && scopes.get(scope)!.get(use.name);
      if (!binding) continue;
      binding.uses.push(use);
      this.bindings.set(use, binding);
    }
  }

  /** Undefined for a global, and for what is no name. */
  bindingOf(node: Node): Binding | undefined {
    return this.bindings.get(node);
  }

  /** The module from which a name is imported. */
  moduleOf(node: Node): string | undefined {
    const declaration = this.bindingOf(node)?.id.parent.parent;
    return declaration?.type === "ImportDeclaration" ? String(declaration.source.value) : undefined;
  }

  /** On one line, and short enough for a message. */
  textOf({ start, end }: Node): string {
    const text = this.text.slice(start, end).replace(/\s+/g, " ");
    return text.length > 50 ? `${text.slice(0, 47)}...` : text;
  }
}

export function isFunction(node: Node | undefined): boolean {
  return /^(ArrowFunctionExpression|Function(Expression|Declaration))$/.test(node?.type ?? "");
}

/** Innermost first. */
export function ancestors(node: Node): Node[] {
  const found = [];
  for (let outer = node.parent; outer; outer = outer.parent) found.push(outer);
  return found;
}

/** The node and all within it, in the order of the text, but for what is inside a `closed` one. */
export function descendants(
  node: Node,
  closed?: (node: Node) => boolean,
  found: Node[] = [],
): Node[] {
  found.push(node);
  if (!closed?.(node)) for (const child of node.children) descendants(child, closed, found);
  return found;
}

/** A function's code, without that of the functions inside it. */
export function ownCode(fn: Node): Node[] {
  return descendants(fn.body, isFunction);
}

/** What a function can return. */
export function resultsOf(fn: Node): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  return ownCode(fn).flatMap((node) => (node.type === "ReturnStatement" && node.argument) || []);
}

/** The `b` of `b`, `a.b`, `a["b"]`, `a.b()` and `{ b: 1 }`, or else empty. */
export function nameOf(node: Node | undefined): string {
  if (!node) return "";
  if (node.type === "Identifier") return node.name;
  if (node.callee) return nameOf(node.callee);
  const key = node.property ?? node.key;
  if (key?.type === "Literal") return String(key.value);
  if (!key || node.computed) return "";
  return key.type === "PrivateIdentifier" ? `#${key.name}` : key.name;
}

/** The `a` of `a.b().c`, and each step out to the whole. */
export function chainOf(node: Node): Node[] {
  const inner = node.type === "CallExpression" ? node.callee : node.object;
  return inner ? [...chainOf(inner), node] : [node];
}

function link(node: Node): void {
  const fields = node as unknown as Record<string, unknown>;
  const children = new Set<Node>();
  const adopt = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(adopt);
    let child = value as Node | null;
    if (typeof child?.type !== "string") return value;
    while (WRAPPERS.includes(child.type)) child = child.expression;
    children.add(child);
    return child;
  };
  for (const key of Object.keys(node)) if (key !== "parent") fields[key] = adopt(fields[key]);
  node.children = [...children].sort((a, b) => a.start - b.start);
  for (const child of children) {
    child.parent = node;
    link(child);
  }
}

/** A property name, which stands for no variable, as the `b` of `a.b`. */
function isLabel(name: Node): boolean {
  const { property, key, value, computed } = name.parent;
  return !computed && (property === name || (key === name && value !== name));
}

/** If this identifier declares a name, the node that is the scope of that name. */
function scopeDeclaredIn(name: Node): Node | undefined {
  let whole = name;
  for (let { parent } = whole; ; whole = parent, { parent } = whole) {
    const isPart =
      /^(ObjectPattern|ArrayPattern|RestElement|TSParameterProperty)$/.test(parent.type) ||
      (parent.type === "AssignmentPattern" && parent.left === whole) ||
      (parent.parent?.type === "ObjectPattern" && parent.value === whole);
    if (!isPart) break;
  }
  const { parent } = whole;
  if (parent.params?.includes(whole) || parent.type === "CatchClause") return parent;
  if (parent.type === "FunctionExpression" && parent.id === whole) return parent;
  const isImport = /^Import\w*Specifier$/.test(parent.type) && parent.children.at(-1) === name;
  if (!isImport && !(DECLARES_ID.test(parent.type) && parent.id === whole)) return undefined;
  const isVar = parent.parent.kind === "var";
  return ancestors(parent).find((node) =>
    isVar ? isFunction(node) || !node.parent : SCOPES.test(node.type),
  );
}
