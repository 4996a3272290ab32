// Turns layers of constraint callbacks into the named rules that are in force.
import type { ConstraintInfo } from "./errors.js";
import { Expression, constraintNode, traceOf } from "./expression.js";
import { type Field, type Fields, isPacked, isScalar } from "./fields.js";
import { type Node, printNode } from "./nodes.js";
import { referTo } from "./references.js";
import { checkTruthiness } from "./truthiness.js";

/** An item of any struct. */
export type Item = Record<string, unknown>;

/** The items in which the field `key` has this value. */
export interface Subtype {
  readonly key: string;
  readonly value: string | boolean;
}

/** A field in its place in a struct. */
export interface Member {
  readonly name: string;
  readonly field: Field;
  readonly subtype?: Subtype;
}

export interface Definition {
  /** In packing order. Two subtypes may each have a member of the same name. */
  readonly members: readonly Member[];
  readonly layers: readonly Layer[];
  readonly beforeHooks: readonly ((random: never) => unknown)[];
  readonly afterHooks: readonly ((item: never, random: never) => void)[];
  /** The struct that this one was made from, by `keep`, `when` or a hook. */
  readonly parent?: AnyStruct;
}

/** A struct, whatever its fields. */
export interface AnyStruct {
  readonly kind: "struct";
  readonly name: string;
  /** Its fields by name, those of subtypes included. */
  readonly fields: Fields;
  /** @internal */
  readonly definition: Definition;
  /** @internal */
  readonly reference: unknown;
  /** @internal */
  readonly info: StructInfo;
}

export type Constrain = (p: never) => unknown;

/** Where constraints come from. A soft constraint from a later origin wins. */
export const ORIGINS = ["struct", "extension", "inline"] as const;

/** The constraints of one callback. */
export interface Layer {
  readonly origin: (typeof ORIGINS)[number];
  readonly rules: readonly Rule[];
  /** The names that it switches off. */
  readonly off: readonly string[];
  readonly callback?: Constrain;
}

export interface Rule {
  readonly name: string | undefined;
  readonly node: Node;
  readonly origin: Layer["origin"];
  /** Set if it holds only in a subtype. */
  readonly subtype: Subtype | undefined;
  readonly locate: () => string | undefined;
}

function entriesOf(result: unknown): [string | undefined, unknown][] {
  if (Array.isArray(result)) return result.map((constraint) => [undefined, constraint]);
  if (result === undefined) {
    throw new TypeError("a constraint callback returned nothing: write (p) => ({ name: ... })");
  }
  if (result instanceof Promise) throw new TypeError("a constraint callback cannot be async");
  const named = typeof result === "object" && result !== null && !(result instanceof Expression);
  return named ? Object.entries(result) : [[undefined, result]];
}

/** Moves the names in a constraint's `off`s to `names`, and gives what else there is. */
function withoutOffs(node: Node, names: string[]): Node | undefined {
  if (node.op === "off") return void names.push(node.name);
  if (node.op !== "and" || !node.args.some((arg) => arg.op === "off")) return node;
  return { op: "and", args: node.args.flatMap((arg) => withoutOffs(arg, names) ?? []) };
}

/** Runs a constraint callback on a struct. */
export function layerOf(
  struct: AnyStruct,
  constrain: Constrain,
  origin: Layer["origin"],
  subtype?: Subtype,
): Layer {
  const rules: Rule[] = [];
  const off: string[] = [];
  // Stack traces are slow, so lines are found only on demand, by running the callback again.
  let traced: [string | undefined, unknown][] | undefined;
  const lineOf = (index: number): string | undefined => {
    try {
      traced ??= entriesOf(constrain(referTo(struct, [], {}) as never));
    } catch {
      // It may have used up a value the first time. That must not hide the error being explained.
      traced = [];
    }
    return traceOf(traced[index]?.[1])?.line;
  };
  entriesOf(constrain(struct.reference as never)).forEach(([name, constraint], index) => {
    const node = withoutOffs(constraintNode(constraint), off);
    if (node) rules.push({ name, node, origin, subtype, locate: () => lineOf(index) });
  });
  return { origin, rules, off, callback: constrain };
}

/** The rules left once later layers have replaced or switched off those of earlier ones. */
export function rulesInForce(layers: readonly Layer[]): Rule[] {
  let rules: Rule[] = [];
  for (const layer of layers) {
    const replaces = (old: Rule): boolean =>
      layer.rules.some((rule) => rule.name === old.name && (!rule.subtype || sameCase(rule, old)));
    rules = rules.filter(
      (old) => old.name === undefined || !(layer.off.includes(old.name) || replaces(old)),
    );
    rules.push(...layer.rules);
  }
  return rules;
}

const sameCase = ({ subtype: a }: Rule, { subtype: b }: Rule): boolean =>
  a?.key === b?.key && a?.value === b?.value;

/** Every name that `off` could take for a struct, given each struct's layers. */
function namesIn(field: Field, layersOf: (struct: AnyStruct) => readonly Layer[]): string[] {
  if (field.kind === "list") return namesIn(field.element, layersOf);
  if (field.kind !== "struct") return [];
  const own = layersOf(field).flatMap((layer) => layer.rules.flatMap((rule) => rule.name ?? []));
  const nested = Object.entries(field.fields).flatMap(([prefix, part]) =>
    namesIn(part, layersOf).map((name) => `${prefix}.${name}`),
  );
  return [...new Set([...own, ...nested])];
}

/** Throws if the layer misuses an operator, or switches off a constraint that does not exist. */
export function checkLayer(
  layer: Layer,
  struct: AnyStruct,
  layersOf: (struct: AnyStruct) => readonly Layer[],
): void {
  if (layer.callback) checkTruthiness(layer.callback);
  for (const name of layer.off) {
    const names = namesIn(struct, layersOf);
    if (names.includes(name)) continue;
    throw new Error(
      `off("${name}"): ${struct.name} has no such constraint. It has: ${names.join(", ") || "none"}`,
    );
  }
}

/** The names among `off` that reach into a field, as its struct knows them. */
export const offsWithin = (off: readonly string[], field: string): string[] =>
  off.filter((name) => name.startsWith(`${field}.`)).map((name) => name.slice(field.length + 1));

/** `scope` is the path of the nested struct that the rule belongs to. */
export const nameOfRule = (rule: Rule, scope: string): string =>
  `${scope}${scope && "."}${rule.name ?? `(${rule.origin})`}`;

/** A rule for people. */
export function describeRule(rule: Rule, scope = ""): ConstraintInfo {
  const { subtype } = rule;
  const condition = subtype ? `when ${subtype.key} is ${String(subtype.value)}: ` : "";
  return {
    name: nameOfRule(rule, scope),
    text: condition + printNode(rule.node),
    location: rule.locate(),
  };
}

/** The fewest bits that a field packs into. */
export function leastWidth(field: Field): number {
  if (!isPacked(field) || field.kind === "attachment") return 0;
  if (isScalar(field)) return field.width;
  if (field.kind !== "struct") return field.minLength * leastWidth(field.element);
  return field.info.leastWidth;
}

export const mentions = (node: Node, name: string): boolean =>
  node.op === "field" ? node.name === name : node.args.some((arg) => mentions(arg, name));

/** What checking and unpacking need to know of a struct, worked out once. */
export class StructInfo {
  /** The fewest bits of each member. */
  readonly widths: readonly number[];
  /** The fewest bits of the whole. */
  readonly leastWidth: number;
  /** The knobs on which subtypes hang, with their values. */
  readonly hiddenSelectors = new Map<string, readonly unknown[]>();
  readonly rules: readonly Rule[];
  private readonly rulesByField = new Map<string, Rule[]>();

  constructor({ definition: { members, layers }, fields }: AnyStruct) {
    this.rules = rulesInForce(layers);
    this.widths = members.map(({ field }) => leastWidth(field));
    this.leastWidth = this.widths.reduce(
      (sum, width, i) => sum + (members[i].subtype ? 0 : width),
      0,
    );
    for (const { subtype } of [...members, ...this.rules]) {
      const field = subtype && fields[subtype.key];
      if (!field || isPacked(field)) continue;
      this.hiddenSelectors.set(subtype.key, field.kind === "enum" ? field.values : [false, true]);
    }
  }

  /** The rules that mention the field at this path. */
  rulesOn(name: string): readonly Rule[] {
    let rules = this.rulesByField.get(name);
    if (!rules) {
      rules = this.rules.filter((rule) => mentions(rule.node, name));
      this.rulesByField.set(name, rules);
    }
    return rules;
  }
}
