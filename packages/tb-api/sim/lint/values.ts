// The rules for expressions that cannot mean what they say: an object where its value was meant, a
// comparison with one answer, a wait for what is no trigger, and a statement that does nothing.
import type { Checks } from "./checks.js";
import { COMPARISON, type Kind, type Kinds, SIGNAL_MEMBERS } from "./kinds.js";
import type { Report } from "./scan.js";
import {
  ancestors,
  chainOf,
  isFunction,
  nameOf,
  type Node,
  ownCode,
  resultsOf,
  type Tree,
} from "./tree.js";

const EQUALITY = /^[=!]==?$/;
const TYPE_OF: Readonly<Record<string, string | undefined>> = {
  number: "number",
  bigint: "bigint",
  boolean: "boolean",
  string: "string",
  bit: "string",
  literal: "string",
};
/**
 * The last words of chai's assertions that need no call. Plugins add more, so only ours are judged.
 */
const UNFINISHED =
  /^(to|be|been|is|that|which|and|has|have|with|not|deep|equals?|eql?|above|below|least|most|within|[gl]te?|(greater|less)Than|oneOf|include|contain|match|closeTo|throw|lengthOf|members|to[A-Z]\w*)$/;
const PURE_METHODS = /^(equals|every|some|includes|isDeepStrictEqual)$/;

export class ValueRules {
  constructor(
    private readonly tree: Tree,
    private readonly kinds: Kinds,
    private readonly checks: Checks,
    private readonly report: Report,
  ) {}

  visit(node: Node): void {
    if (node.test && node.type !== "SwitchCase") this.condition(node.test);
    switch (node.type) {
      case "UnaryExpression":
        return node.operator === "!" ? this.condition(node.argument) : undefined;
      case "LogicalExpression":
        // `signal || fallback` may choose an object.
        if (node.operator === "??") return;
        if (node.operator === "||" && this.kinds.of(node) !== "signal") return;
        return this.condition(node.left);
      case "SwitchStatement":
        return void this.value(node.children[0], "matches no case");
      case "BinaryExpression":
        return this.binary(node);
      case "AssignmentExpression":
        return this.assignment(node);
      case "MemberExpression":
        return this.member(node);
      case "TemplateLiteral":
        return this.template(node);
      case "AwaitExpression":
        return this.awaited(node.argument);
      case "CallExpression":
        return this.call(node);
      case "ExpressionStatement":
        return this.statement(node.expression);
    }
  }

  /** Reports an object that stands where its value was meant. Returns whether it is one. */
  private value(node: Node, consequence: string): boolean {
    const say = (name: Parameters<Report>[0], what: string, advice: string): true => {
      this.report(
        name,
        node,
        `${this.tree.textOf(node)} is ${what}, so it ${consequence}: ${advice}`,
      );
      return true;
    };
    switch (this.kinds.of(node)) {
      case "signal":
        return say("signal-as-value", "a signal", "read its .value");
      case "logic":
        return say("logic-as-value", "a Logic", "read .value, or use .equals() or .toString()");
      case "method":
        return say("signal-as-value", "a method", "call it");
      case "trigger":
      case "promise":
        // Only a call is reported: a variable may hold a promise that is awaited elsewhere.
        return node.type === "CallExpression" && say("missing-await", "a promise", "await it");
      default:
        this.ifImportedAsync(node, `is a promise, so it ${consequence}: await it`);
        return false;
    }
  }

  private condition(node: Node): void {
    if (node.type === "LogicalExpression") {
      if (node.operator === "||") this.condition(node.left);
      if (node.operator !== "??") this.condition(node.right);
    } else if (
      node.type === "AssignmentExpression" &&
      this.kinds.of(node.left.object) === "signal"
    ) {
      this.report("constant-condition", node, "= writes the signal: compare with ===");
    } else if (this.kinds.of(node) === "bit" || this.kinds.of(node) === "literal") {
      this.report(
        "logic-as-value",
        node,
        `${this.tree.textOf(node)} is text, and even "0" is true`,
      );
    } else if (this.isOwnFunction(node)) {
      this.report("constant-condition", node, "a function is always true: call it");
    } else if (this.kinds.of(node) !== "method" || /edge$/.test(nameOf(node))) {
      this.value(node, "is always true");
    }
  }

  /**
   * Whether it surely is a function. A parameter or a member may be optional, so testing it is
   * fine.
   */
  private isOwnFunction(node: Node): boolean {
    const declaration = this.tree.bindingOf(node)?.id.parent;
    return (
      isFunction(node) ||
      Boolean(declaration?.id?.name === node.name && node.name && this.kinds.functionOf(node))
    );
  }

  private binary(node: Node): void {
    const { operator, left, right } = node;
    const isBare = (side: Node): boolean =>
      side.type === "BinaryExpression" &&
      COMPARISON.test(side.operator) &&
      (side.start === node.start || side.end === node.end);
    if (/^[&|^]$/.test(operator) && isBare(left) !== isBare(right)) {
      if (this.kinds.of(isBare(left) ? right : left) !== "number") return;
      this.report(
        "constant-condition",
        node,
        `the comparison is made before the ${operator}: add brackets`,
      );
    } else if (/^[<>]=?$/.test(operator) && isBare(left)) {
      this.report("constant-condition", node, "comparisons do not chain: join two with &&");
    } else if (/^[<>]=?$/.test(operator)) {
      for (const side of [left, right].filter((side) => this.isMisspelt(side))) {
        const message = `${this.tree.textOf(side)} is always undefined, so this is always false`;
        this.report("constant-condition", side, message);
      }
    } else if (EQUALITY.test(operator)) {
      this.equality(node, left, right, operator.length === 3);
    } else if (operator === "+") {
      const pair = [this.kinds.of(left), this.kinds.of(right)];
      if (pair.includes("logic") && pair.every((kind) => kind === "logic" || kind === "number")) {
        this.value(pair[0] === "logic" ? left : right, "is joined as text and not added");
      }
    }
  }

  /** A member that an object of this file lacks, and that nothing else in the file names. */
  private isMisspelt(node: Node): boolean {
    const owner = this.kinds.of(node.object);
    if (typeof owner !== "object" || owner.type !== "ObjectExpression" || node.computed)
      return false;
    const isWhole = owner.properties.length > 0 && owner.properties.every((one) => nameOf(one));
    return isWhole && this.tree.text.split(nameOf(node)).length === 2;
  }

  private equality(whole: Node, left: Node, right: Node, strict: boolean): void {
    for (const [one, other] of [
      [left, right],
      [right, left],
    ]) {
      const [kind, otherKind] = [this.kinds.of(one), this.kinds.of(other)];
      const otherType = typeOf(otherKind);
      if (strict) this.newObject(one);
      const isText = typeof other.value === "string";
      const isLiteral = isText && /^\d+'b[01xz]+$/.test(other.value as string);
      if (kind === "literal" && (otherType === "number" || (isText && !isLiteral))) {
        return this.report(
          "logic-as-value",
          one,
          `toString() gives text such as "4'b01xz", so this is never equal`,
        );
      }
      if (kind === "logic") {
        const mayBeText =
          !strict && (isLiteral || (!isText && (!otherKind || otherType === "string")));
        const isAbsent =
          other.name === "undefined" || (other.type === "Literal" && other.value === null);
        if (!mayBeText && !isAbsent) return void this.value(one, "is never equal");
      } else if (
        otherType ||
        (kind === "signal" && otherKind === kind && this.areFixedSignals(one, other))
      ) {
        if (this.value(one, "is never equal")) return;
      }
      const type = typeOf(kind);
      const isNoNumber = isText && type === "number" && Number.isNaN(Number(other.value));
      if ((strict || isNoNumber) && type && otherType && type !== otherType) {
        return this.report("constant-condition", whole, `a ${type} never equals a ${otherType}`);
      }
    }
    this.sameOnBothSides(whole, left, right);
  }

  /**
   * False for a parameter or a loop variable, which may rightly be compared with a signal by
   * identity.
   */
  private areFixedSignals(...signals: Node[]): boolean {
    return signals.every((signal) => {
      const declaration = this.tree.bindingOf(signal)?.id.parent;
      return !declaration || declaration.type === "Property" || Boolean(declaration.init);
    });
  }

  private sameOnBothSides(whole: Node, one: Node | undefined, other: Node | undefined): void {
    if (!one || !other || this.kinds.of(one.object) !== "signal") return;
    const [first, second] = [one, other].map(({ start, end }) => this.tree.text.slice(start, end));
    if (first === second)
      this.report("constant-condition", whole, `${first} is compared with itself`);
  }

  private assignment(node: Node): void {
    const { left, right } = node;
    const id = this.tree.bindingOf(left)?.id;
    if (id && this.kinds.declared(id) === "signal" && typeOf(this.kinds.of(right))) {
      const message = `this changes the variable and not the signal: assign to ${left.name}.value`;
      this.report("no-effect", node, message);
    } else if (this.kinds.of(left) === "method" && typeOf(this.kinds.of(right))) {
      this.report("no-effect", node, `${nameOf(left)} is a method: call it`);
    }
  }

  /** As in cocotb's `.value.integer` and `.value[3]`. */
  private member(node: Node): void {
    const { object } = node;
    const [name, kind] = [nameOf(node), this.kinds.of(object)];
    // An inner signal may itself be called `value`.
    if (this.kinds.of(object.object) !== "signal" || SIGNAL_MEMBERS.has(name)) return;
    const isIndex = node.computed && this.kinds.of(node.property) === "number";
    const isUnknown =
      kind === "number" && name !== "" && !(name in Number.prototype) && name !== "should";
    if (!isUnknown && !(isIndex && (kind === "number" || kind === "bigint" || kind === "logic")))
      return;
    const advice = isIndex ? "the signal has .bit(index)" : `${nameOf(object)} is a plain number`;
    this.report(
      "constant-condition",
      node,
      `${this.tree.textOf(node)} is always undefined: ${advice}`,
    );
  }

  /** A signal in a template gives its path, which is fine unless the text announces a value. */
  private template({ expressions, quasis, parent }: Node): void {
    const texts = quasis.map((quasi) => (quasi.value as { raw: string }).raw);
    if (expressions.some((part) => this.kinds.of(part.object) === "signal")) return;
    expressions.forEach((part, at) => {
      const isValue = /(=|\b(is|got|was)) ?$/.test(texts[at]) || texts.join("") === "";
      if (
        isValue &&
        parent.type !== "TaggedTemplateExpression" &&
        this.kinds.of(part) === "signal"
      ) {
        this.value(part, "gives its name here");
      }
    });
  }

  private awaited(node: Node): void {
    const text = this.tree.textOf(node);
    const kind = this.kinds.of(node);
    const isValue =
      typeOf(kind) && node.value !== 0 && (node.type !== "CallExpression" || kind === "logic");
    const advice =
      kind === "method"
        ? `call it, as in ${text}()`
        : kind === "signal"
          ? `await an edge, such as ${text}.posedge()`
          : kind === "channel"
            ? "await its next(), get() or acquire()"
            : node.type === "ArrayExpression"
              ? "give the list to Promise.all"
              : isFunction(node) || (node.type !== "CallExpression" && this.kinds.functionOf(node))
                ? "call the function"
                : /^(forEach|setTimeout)$/.test(node.callee ? nameOf(node) : "") &&
                    !this.tree.bindingOf(node.callee)
                  ? "await sim.wait() or an edge, in a for loop if there are several"
                  : isValue && node.type !== "Identifier"
                    ? 'await clk.posedge().until(condition) or sim.wait("10ns")'
                    : undefined;
    if (advice) this.report("not-a-trigger", node, `await does not wait for ${text}: ${advice}`);
  }

  private call(node: Node): void {
    const name = nameOf(node);
    const [first, second] = node.arguments;
    if (!first) {
      if (name === "toString" && this.kinds.of(node.callee.object) === "signal") {
        this.value(node.callee.object, "has no digits");
      }
    } else if (this.checks.isAssertion(node)) {
      this.assertion(node, name, first, second);
    } else if (/^(Boolean|parseInt)$/.test(name) && this.kinds.of(first) === "signal") {
      this.value(first, "gives no number");
    } else if (/^(all|race|any|allSettled)$/.test(name) && node.callee.object?.name === "Promise") {
      for (const element of first.elements ?? []) {
        if (element && !typeOf(this.kinds.of(element))) this.awaited(element);
      }
    } else if (/^(forEach|fork|connect|everyCycle)$/.test(name) && this.onlyReturnsBoolean(node)) {
      this.report(
        "no-effect",
        node.arguments.at(-1)!,
        `${name}() ignores the answer of this function: give it to expect()`,
      );
    } else if (/^(forEach|filter|every|some|find|findIndex)$/.test(name) && this.waits(first)) {
      const message = `${name}() does not wait for an async function: use a for loop, or sim.fork`;
      this.report("missing-await", node.callee.property ?? node, message);
    }
  }

  private assertion(node: Node, name: string, first: Node, second: Node | undefined): void {
    if (/^(assert|ok|isOk|isTrue)$/.test(name)) {
      this.condition(first);
      if (typeof first.value === "string" || first.type === "ArrayExpression") {
        this.report("constant-condition", first, `${this.tree.textOf(first)} is always true`);
      }
      this.message(name, second);
    } else if (name === "expect") {
      this.message(name, second);
      // Chai's assertions are also checked at run time, but tsim cannot hook every copy of chai.
      const words = ancestors(node).filter((outer) => chainOf(outer).includes(node));
      const isAboutObject = words.some((word) => /property|instance|^an?$/i.test(nameOf(word)));
      if (this.kinds.of(first) === "signal" && !isAboutObject)
        this.value(first, "is not what is checked here");
      const matcher = words.at(-1);
      const asksIfThere = /^(exist|null|undefined|toBeDefined)$/.test(nameOf(matcher));
      if (asksIfThere && first.operator && this.kinds.of(first) === "boolean") {
        this.report(
          "constant-condition",
          node,
          "false exists as much as true: use .to.equal(true)",
        );
      }
      const chain = words.map(nameOf).join(".");
      const expected = matcher?.arguments?.[0];
      if (!/\bnot\b/.test(chain)) this.sameOnBothSides(node, first, expected);
      else if (/\.(equals?|eq|toBe)$/.test(chain) && !/deep/.test(chain)) this.newObject(expected);
    } else if (/^not(Strict)?Equal$/.test(name)) {
      this.newObject(second);
    } else if (/equal/i.test(name)) {
      this.sameOnBothSides(node, first, second);
    }
  }

  private message(call: string, node: Node | undefined): void {
    if (this.kinds.of(node) !== "number" && this.kinds.of(node) !== "bigint") return;
    const message = `the second argument of ${call}() is a message, and is not compared`;
    this.report("constant-condition", node!, message);
  }

  /** For an operand of a comparison by identity. */
  private newObject(node: Node | undefined): void {
    if (node?.type !== "ArrayExpression" && node?.type !== "ObjectExpression") return;
    const message = `${this.tree.textOf(node)} is a new object, so it is never equal: use a deep comparison`;
    this.report("constant-condition", node, message);
  }

  private statement(node: Node): void {
    const text = this.tree.textOf(node);
    const inner = node.type === "AwaitExpression" ? node.argument : node;
    const [, start] = chainOf(inner);
    const fn = this.kinds.functionOf(inner.callee);
    if (start && nameOf(start) === "expect" && start.callee && this.checks.isAssertion(start)) {
      if (inner !== start && (inner.callee || !UNFINISHED.test(nameOf(inner)))) return;
      this.report(
        "no-effect",
        node,
        "this expect() checks nothing: end it with a call, such as .to.equal(1)",
      );
    } else if (fn && this.onlyAnswers(fn)) {
      this.report("no-effect", node, `the answer of ${text} is ignored: give it to expect()`);
    } else if (node.type === "BinaryExpression" && node.operator === "<=") {
      this.report("no-effect", node, "<= compares: to write a signal, assign to its .value with =");
    } else if (
      this.kinds.of(node) === "boolean" &&
      !node.callee &&
      node.type !== "LogicalExpression"
    ) {
      this.report(
        "no-effect",
        node,
        "the answer of this comparison is ignored: give it to expect()",
      );
    } else if (
      node.callee &&
      PURE_METHODS.test(nameOf(node)) &&
      !fn &&
      !this.checks.mayFail(node)
    ) {
      if (
        this.kinds.isFromTsim(node.callee) ||
        (nameOf(node) === "equals" && this.kinds.of(node) !== "boolean")
      )
        return;
      this.report(
        "no-effect",
        node,
        `the answer of ${nameOf(node)}() is ignored: give it to expect()`,
      );
    } else if (this.kinds.of(node) === "method" || this.kinds.functionOf(node)) {
      this.report("no-effect", node, `${text} is a function, and is not called`);
    } else if (node.type === "NewExpression") {
      if (nameOf(node).endsWith("Error"))
        this.report("ignored-failure", node, "this error is never thrown");
    } else if (node.callee && ancestors(node).some(isFunction)) {
      const advice = "is async, and is not awaited: await it, or give it to sim.fork";
      const owner = node.callee.object;
      const checksLater =
        nameOf(node) === "then" &&
        /^(trigger|promise)$/.test(String(this.kinds.of(owner))) &&
        node.arguments.some((one) => this.checks.asserts(one));
      if (
        this.waits(node.callee) ||
        checksLater ||
        (owner?.name === "Promise" && this.kinds.of(node))
      )
        this.report("missing-await", node, `${text} ${advice}`);
      else this.ifImportedAsync(node, advice);
    }
  }

  private onlyReturnsBoolean(call: Node): boolean {
    const fn = this.kinds.functionOf(call.arguments.find((one) => this.kinds.functionOf(one)));
    return call.parent.type === "ExpressionStatement" && fn !== undefined && this.onlyAnswers(fn);
  }

  private waits(callee: Node): boolean {
    const fn = this.kinds.functionOf(callee);
    return (
      fn !== undefined && fn.async && ownCode(fn).some(({ type }) => type === "AwaitExpression")
    );
  }

  /** Whether a function gives true or false, and neither fails by itself nor changes anything. */
  private onlyAnswers(fn: Node): boolean {
    const results = resultsOf(fn);
    const acts = (node: Node): boolean =>
      node.type === "AssignmentExpression" ||
      (node.type === "ExpressionStatement" &&
        node.expression.callee !== undefined &&
        !this.checks.prints(node.expression));
    return (
      results.length > 0 &&
      results.every((result) => this.kinds.of(result) === "boolean") &&
      !ownCode(fn).some(acts) &&
      !this.checks.mayFail(fn)
    );
  }

  /**
   * Reports a call of an imported function, on the condition that the function turns out to be
   * async.
   */
  private ifImportedAsync(call: Node, what: string): void {
    if (call.type !== "CallExpression") return;
    const owner = call.callee.object ? this.kinds.of(call.callee.object) : call.callee;
    if (typeof owner !== "object" || !this.tree.moduleOf(owner)?.startsWith(".")) return;
    const name = call.callee.object ? `${owner.name}.${nameOf(call)}` : owner.name;
    this.report("missing-await", call, `${this.tree.textOf(call)} ${what}`, name);
  }
}

function typeOf(kind: Kind): string | undefined {
  return typeof kind === "string" ? TYPE_OF[kind] : undefined;
}
