// Finds a testbench's checks, and the places where it notices a failure and does not fail.
import type { Kinds } from "./kinds.js";
import type { Report } from "./scan.js";
import {
  ancestors,
  chainOf,
  descendants,
  isFunction,
  nameOf,
  type Node,
  resultsOf,
  type Tree,
} from "./tree.js";

const NODE_ASSERT = /^(node:)?assert(\/strict)?$/;
/** Modules whose functions fail no test, or do so in a way that is seen as it runs. */
const KNOWN_MODULES = /^(node:|chai$|vitest$|assert($|\/))/;
/** Members that can fail a test without a comparison that tsim counts. */
const ENDS_TESTS = /^(exit|exitCode|timeout|finished|warn|should|throws?|doesNotThrow|ifError)$/;
const FAILURE_WORDS = /\bfail(ed|ure|s)?\b|mismatch|wrong/i;
const ERROR_WORDS = /\b(error|expected|bad)\b/i;
/** A message about the stimulus, as in "sending wrong parity". */
const STIMULUS_WORDS = /\b(send|inject|forc|driv|corrupt|test|expect)ing\b|as expected/i;
const VERDICT_NAMES =
  /^(n|num_?)?(err(or)?s?|fail(s|ed|ures?)?|mismatch(es)?|ok|passed)(_?count)?$/i;

export class Checks {
  private readonly reached = new Map<Node, Node[]>();

  constructor(
    private readonly tree: Tree,
    private readonly kinds: Kinds,
    private readonly report: Report,
  ) {}

  visit(node: Node): void {
    if (node.type === "TryStatement" && node.handler) this.caught(node.block, node.handler.body);
    if (node.type === "VariableDeclarator") this.tally(node.id);
    if (node.type === "Property" && nameOf(node) === "diff") this.diff(node.value as Node);
    if (node.id?.type === "Identifier") this.unused(node);
    if (node.type === "MethodDefinition") this.method(node);
    if (node.type === "ReturnStatement") this.leaves(node);
    if (node.type !== "CallExpression") return;
    const [handler] = node.arguments;
    if (this.prints(node)) this.printed(node);
    if (nameOf(node) === "exit" && this.kinds.of(node.callee.object) === "sim")
      this.leaves(node.parent);
    if (this.kinds.runsTest(node)) this.endsEitherWay(node.arguments.find(isFunction));
    if (nameOf(node) === "catch" && node.callee.object && handler)
      this.caught(node.callee.object, handler);
  }

  /** A call such as `expect(x)`, `assert(x)` or `assert.equal(x, y)`. */
  isAssertion(node: Node): boolean {
    if (node.type !== "CallExpression") return false;
    const chain = chainOf(node.callee);
    if (chain.some((step) => step.type === "CallExpression")) return false;
    const module = this.tree.moduleOf(chain[0]);
    if (module !== undefined && NODE_ASSERT.test(module)) return true;
    const isLibrary = module === "chai" || module === "vitest" || !this.tree.bindingOf(chain[0]);
    return isLibrary && chain.some((step) => /^(expect|assert)$/.test(nameOf(step)));
  }

  /** Whether tsim sees it each time that it runs. */
  isCounted(assertion: Node): boolean {
    const module = this.tree.moduleOf(chainOf(assertion)[0]) ?? "";
    if (NODE_ASSERT.test(module)) return /equal/i.test(nameOf(assertion));
    return module === "chai" && nameOf(assertion) !== "fail";
  }

  /** The node's code, and that of all that it names in this file. */
  reach(node: Node): Node[] {
    if (this.reached.has(node)) return this.reached.get(node)!;
    const parts = new Set([node]);
    const found: Node[] = [];
    for (const part of parts) {
      for (const inner of descendants(part)) {
        found.push(inner);
        const declaration = this.tree.bindingOf(inner)?.id.parent;
        const code = /^(Variable|Function|Class)Declarat/.test(declaration?.type ?? "")
          ? declaration
          : this.kinds.functionOf(inner);
        if (code && (code.start < part.start || code.end > part.end)) parts.add(code);
      }
    }
    this.reached.set(node, found);
    return found;
  }

  /** Whether running it may fail a test on purpose. */
  mayFail(node: Node): boolean {
    return this.reach(node).some((inner) => this.isAssertion(inner) || this.failsUnseen(inner));
  }

  /** Whether it holds an assertion that compares something. */
  asserts(node: Node): boolean {
    return descendants(node).some((part) => this.isAssertion(part) && nameOf(part) !== "fail");
  }

  /** A way to fail that is no assertion, or code that this file does not show. */
  failsUnseen(node: Node): boolean {
    if (node.type === "ThrowStatement") return true;
    if (node.type === "MemberExpression")
      return ENDS_TESTS.test(nameOf(node)) && node.object.name !== "console";
    if (node.type !== "Identifier" || node.parent.typeName === node) return false;
    const module = this.tree.moduleOf(node);
    if (module !== undefined) return !KNOWN_MODULES.test(module) && !this.kinds.isFromTsim(node);
    return (
      node.parent.callee === node && this.tree.bindingOf(node) !== undefined && !this.kinds.of(node)
    );
  }

  /** `console.log(...)`, `sim.log.info(...)` and the like. */
  prints(node: Node): boolean {
    const method = node.callee ?? node;
    if (method.object?.name === "console") return nameOf(method) !== "assert";
    return nameOf(method.object) === "log" && nameOf(method) !== "warn";
  }

  /** Whether a check must follow this `await`, in its function. */
  leadsToCheck(wait: Node): boolean {
    let inner = wait;
    for (const outer of ancestors(wait)) {
      if (isFunction(outer)) break;
      const later = outer.children.filter(
        (next) => outer.type === "BlockStatement" && next.start >= inner.start,
      );
      for (const statement of later) {
        const parts = descendants(statement, isFunction);
        if (parts.some(({ type }) => /^(Return|Break|Continue)Statement$/.test(type))) return false;
        if (
          statement.type === "IfStatement" &&
          statement !== inner &&
          parts.some(({ type }) => type === "ThrowStatement")
        )
          return true;
        const isCheck = (part: Node): boolean => this.isAssertion(part) && nameOf(part) !== "fail";
        if (statement.type === "ExpressionStatement" && parts.some(isCheck)) return true;
      }
      inner = outer;
    }
    return false;
  }

  private onlyPrints(node: Node): boolean {
    if (isFunction(node)) return this.onlyPrints(node.body);
    const isList = node.type === "BlockStatement" || node.type === "ExpressionStatement";
    return isList ? node.children.every((part) => this.onlyPrints(part)) : this.prints(node);
  }

  /** A failed assertion that is caught is seen as it runs. This is for a plain `throw`. */
  private caught(code: Node, handler: Node): void {
    if (!this.onlyPrints(handler)) return;
    // An empty catch round a helper may well be meant: "if this times out, go on".
    const prints = descendants(handler).some((part) => this.prints(part));
    const parts = prints ? this.reach(code) : descendants(code, isFunction);
    if (!parts.some(({ type }) => type === "ThrowStatement")) return;
    this.report(
      "caught-check",
      handler,
      "this catch swallows the testbench's own throw, so the test passes",
    );
  }

  /** `if (wrong) console.log("FAIL")`, as in a Verilog bench. */
  private printed(call: Node): void {
    const texts = descendants(call).filter(({ type }) => /^(Literal|TemplateElement)$/.test(type));
    for (const text of texts) {
      const words = this.tree.text.slice(text.start, text.end);
      if (STIMULUS_WORDS.test(words)) continue;
      const around = ancestors(text);
      const choice = around.find((outer) => outer.consequent !== undefined || isFunction(outer));
      if (!choice?.test || choice.type === "SwitchCase") continue;
      const differs = descendants(choice.test).some(({ operator }) => /^!==?$/.test(operator));
      const isLoud = ERROR_WORDS.test(words) || nameOf(call) === "error";
      if (!FAILURE_WORDS.test(words) && !(differs && isLoud)) continue;
      const branch = around[around.indexOf(choice) - 1];
      if (choice.type === "IfStatement" && !this.onlyPrints(branch)) continue;
      // The message may only explain a check that follows it, or a verdict that is returned.
      const block = ancestors(choice).find(({ type }) => type === "BlockStatement");
      const names = new Set(descendants(choice.test).map((part) => this.tree.bindingOf(part)));
      const isAboutSame = (part: Node): boolean =>
        this.tree.bindingOf(part) !== undefined && names.has(this.tree.bindingOf(part));
      const judges = (next: Node): boolean =>
        next.start > choice.start &&
        (next.type === "ReturnStatement" || this.mayFail(next)) &&
        descendants(next).some(isAboutSame);
      if (block?.children.some(judges)) continue;
      return this.report(
        "ignored-failure",
        call,
        "printing a failure does not fail the test: throw, or use expect()",
      );
    }
  }

  /** A statement after which its block does not go on. */
  private leaves(statement: Node): void {
    if (statement.parent.type !== "BlockStatement") return;
    const check = statement.parent.children
      .filter((next) => next.start > statement.start)
      .flatMap((next) => descendants(next, isFunction))
      .find((part) => this.isAssertion(part) && nameOf(part) !== "fail");
    if (!check) return;
    const message = `this check never runs, because of the ${this.tree.textOf(statement).replace(/;$/, "")} before it`;
    this.report("check-not-reached", check, message);
  }

  /** A test that ends with `await first(done.posedge(), sim.wait("1ms"))`. */
  private endsEitherWay(test: Node | undefined): void {
    const race = test?.body.children.at(-1)?.expression?.argument;
    if (!race?.callee) return;
    const isFirst = nameOf(race) === "first" && this.kinds.isFromTsim(race.callee);
    const isRace = nameOf(race) === "race" && race.callee.object?.name === "Promise";
    const members = isFirst ? race.arguments : (isRace && race.arguments[0]?.elements) || [];
    const isLimit = (member: Node): boolean =>
      nameOf(member) === "wait" && this.kinds.of(member) === "trigger";
    if (members.length < 2 || !members.some(isLimit)) return;
    const message = "the test passes even if the time runs out: use the trigger's .timeout()";
    this.report("ignored-failure", race, message);
  }

  /** A count of errors that is only ever printed. */
  private tally(id: Node): void {
    if (!VERDICT_NAMES.test(id.name ?? "") || /^Export/.test(id.parent.parent.parent.type)) return;
    const uses = this.tree.bindingOf(id)?.uses ?? [];
    const isWrite = ({ parent }: Node, use: Node): boolean =>
      parent.type === "UpdateExpression" ||
      (parent.type === "AssignmentExpression" && parent.left === use) ||
      (parent.object === use && nameOf(parent) === "push");
    const writes = uses.filter((use) => isWrite(use, use));
    const isPrinted = (use: Node): boolean =>
      ancestors(use).some((outer) => outer.callee && this.prints(outer));
    if (writes.length === 0 || !uses.every((use) => writes.includes(use) || isPrinted(use))) return;
    this.report(
      "ignored-failure",
      writes[0],
      `${id.name} is never checked, so it cannot fail the test`,
    );
  }

  /**
   * A phase of UVM with no counterpart (Component refuses the others), and a check that replaces
   * the scoreboard's own.
   */
  private method(method: Node): void {
    const base = method.parent.parent.superClass;
    if (!base || !this.kinds.isFromTsim(base)) return;
    const name = nameOf(method);
    const isUsed = (node: Node): boolean => node.object !== undefined && nameOf(node) === name;
    if (
      /(?<!^(build|connect|run|check|report))_phase$|^(main|extract|final|reset)Phase$|^(Run|Check)$/.test(
        name,
      )
    ) {
      if (descendants(this.tree.root).some(isUsed)) return;
      const message = `nothing calls ${name}: the phases are build, connect, run, check and report`;
      this.report("no-effect", method, message);
    } else if (
      name === "check" &&
      base.name === "Scoreboard" &&
      !descendants(method).some(isUsed)
    ) {
      this.report(
        "ignored-failure",
        method,
        "without super.check(), items that never came go unnoticed",
      );
    }
  }

  /**
   * A checker that its test never starts, or a test that is never declared. A spare helper is fine.
   */
  private unused(declaration: Node): void {
    const { id } = declaration;
    const code = declaration.type === "VariableDeclarator" ? declaration.init : declaration;
    const isComponent = code?.superClass && this.kinds.isFromTsim(code.superClass);
    if (!isComponent && (!isFunction(code) || declaration.type === "FunctionExpression")) return;
    const around = ancestors(declaration);
    if (
      this.tree.bindingOf(id)?.uses.length !== 0 ||
      around.slice(0, 2).some(({ type }) => /^Export/.test(type))
    )
      return;
    if (!isComponent && !around.some(isFunction) && !/^test/.test(id.name)) return;
    if (!this.asserts(code) && !descendants(code).some(({ type }) => type === "ThrowStatement"))
      return;
    this.report("check-not-reached", id, `nothing uses ${id.name}, so its checks never run`);
  }

  private diff(value: Node): void {
    const fn = this.kinds.functionOf(value);
    if (fn?.params.length !== 2 || this.mayFail(fn)) return;
    const isNothing = (result: Node): boolean => result.name === "undefined" || this.prints(result);
    if (!resultsOf(fn).every(isNothing)) return;
    this.report(
      "ignored-failure",
      value,
      "this diff returns nothing, so all items match: return text that says what differs",
    );
  }
}
