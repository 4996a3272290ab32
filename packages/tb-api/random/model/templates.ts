// Inline constraints are built anew for every draw, mostly in the same shape with other values.
// A template is that shape, with a variable for each constant, so one plan serves them all.
import { Variable } from "../core/term.js";
import type { CallNode, Node, OverNode } from "../language/nodes.js";
import type { Layer, Rule } from "../language/rules.js";

interface Template {
  /** What planning sees. Its functions forward to those of `latest`. */
  readonly node: Node;
  latest: Node;
  readonly args: readonly Template[];
  readonly parameter: Variable | undefined;
}

/** A list method's callback was run for some length, and gave `body`. */
export interface Unrolling {
  readonly over: Template;
  readonly length: number;
  readonly from: number | undefined;
  readonly body: Template;
}

const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, i) => item === b[i]);

function sameShape(a: Node, b: Node): boolean {
  if (a.op !== b.op || a.args.length !== b.args.length) return false;
  if (a.op === "field") return a.name === (b as typeof a).name;
  if (a.op === "over") return a.method === (b as typeof a).method;
  if (a.op === "call") return sameItems(a.passing, (b as typeof a).passing);
  return a.op !== "weighted" || sameItems(a.weights, (b as typeof a).weights);
}

/** Takes over the node's values and functions, if it has the template's shape. */
function load(template: Template, node: Node): boolean {
  if (!sameShape(template.node, node)) return false;
  template.latest = node;
  if (node.op === "constant") template.parameter!.value = node.value;
  return template.args.every((arg, i) => load(arg, node.args[i]));
}

/** Runs the callbacks again for this draw. False if one gives another shape than before. */
export const reload = (unrollings: readonly Unrolling[]): boolean =>
  unrollings.every(({ over, length, from, body }) =>
    load(body, (over.latest as OverNode).expand(length, from)),
  );

export class InlineTemplate {
  readonly parameters = new WeakMap<Node, Variable>();
  /** The layer that planning sees. */
  readonly layer: Layer;
  private latest: Layer;
  private readonly templates: readonly Template[];
  private unrollings: Unrolling[] = [];

  constructor(inline: Layer) {
    this.latest = inline;
    this.templates = inline.rules.map((rule) => this.templateOf(rule.node));
    const rules = inline.rules.map((rule, i) => ({ ...rule, node: this.templates[i].node }));
    this.layer = { ...inline, rules };
  }

  load(inline: Layer): boolean {
    const { rules, off } = this.layer;
    this.latest = inline;
    return (
      rules.length === inline.rules.length &&
      sameItems(off, inline.off) &&
      inline.rules.every(
        (rule, i) => rule.name === rules[i].name && load(this.templates[i], rule.node),
      )
    );
  }

  /** The rule as it was written for this draw. */
  original(rule: Rule): Rule {
    return this.latest.rules[this.layer.rules.indexOf(rule)] ?? rule;
  }

  /** The callbacks that have run since this was last asked. */
  takeUnrollings(): Unrolling[] {
    return this.unrollings.splice(0);
  }

  private templateOf(latest: Node): Template {
    const args = latest.args.map((arg) => this.templateOf(arg));
    const node = { ...latest, args: args.map((arg) => arg.node) } as Node;
    const parameter = latest.op === "constant" ? new Variable("constant") : undefined;
    const template: Template = { node, latest, args, parameter };
    if (parameter && latest.op === "constant") {
      parameter.value = latest.value;
      this.parameters.set(node, parameter);
    }
    if (latest.op === "call") {
      const fn = (...values: unknown[]): unknown => (template.latest as CallNode).fn(...values);
      Object.assign(node, { fn: Object.defineProperty(fn, "name", { value: latest.fn.name }) });
    }
    if (latest.op === "over") Object.assign(node, { expand: this.unroll.bind(this, template) });
    return template;
  }

  private unroll(over: Template, length: number, from?: number): Node {
    const body = this.templateOf((over.latest as OverNode).expand(length, from));
    this.unrollings.push({ over, length, from, body });
    return body.node;
  }
}
