// Reads one file of a testbench for the mistakes that leave no trace as it runs, such as `if (ready)`.
import type { WarningName } from "../../../verilog-parser/index.js";
import { Checks } from "./checks.js";
import { Kinds } from "./kinds.js";
import { ancestors, descendants, isFunction, nameOf, type Node, Tree } from "./tree.js";
import { ValueRules } from "./values.js";

export interface Lines {
  readonly first: number;
  readonly last: number;
}

interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Finding extends Place {
  readonly name: WarningName;
  readonly message: string;
  /** The test that it stands in. Without one, it is in code that all tests share. */
  readonly test?: Lines;
  /** It is a mistake only if this function, or `Class.method`, of another file is async. */
  readonly ifAsync?: string;
}

/** A call of `test` or `design.run`. */
export interface TestCall extends Lines {
  /** Its first assertion, if assertions that tsim counts are its only checks. */
  readonly assertion?: Place;
  /** Whether nothing looks at what its function returns. */
  readonly resultUnused: boolean;
}

export interface Await {
  readonly line: number;
  /** `value` awaits a variable or a member. `endless` is in a loop with no set end. */
  readonly kind: "value" | "endless" | "before a check";
}

/** Plain data, which is cached. */
export interface Scan {
  readonly imports: readonly string[];
  readonly findings: readonly Finding[];
  readonly tests: readonly TestCall[];
  readonly awaits: readonly Await[];
  /** Its top-level functions, and each `Class.method`, with whether it is async. */
  readonly functions: readonly (readonly [string, boolean])[];
}

export type Report = (name: WarningName, at: Node, message: string, ifAsync?: string) => void;

/** Throws if the text does not parse. */
export function scan(text: string): Scan {
  const tree = new Tree(text);
  const kinds = new Kinds(tree);
  const findings: Finding[] = [];
  const report: Report = (name, at, message, ifAsync) => {
    const test = testAround(at, kinds);
    findings.push({ name, message, ...placeOf(at), test: test && linesOf(test), ifAsync });
  };
  const checks = new Checks(tree, kinds, report);
  const values = new ValueRules(tree, kinds, checks, report);
  const nodes = descendants(tree.root);
  for (const node of nodes) {
    checks.visit(node);
    values.visit(node);
  }
  return {
    imports: tree.root.children.flatMap(({ source, importKind }) =>
      source && importKind !== "type" ? String(source.value) : [],
    ),
    findings,
    tests: nodes.filter((node) => kinds.runsTest(node)).map((call) => describeTest(call, checks)),
    awaits: nodes
      .filter(({ type }) => type === "AwaitExpression")
      .flatMap((wait) => describeAwait(wait, checks)),
    functions: nodes.filter(isFunction).flatMap(describeFunction),
  };
}

function describeTest(call: Node, checks: Checks): TestCall {
  const isRun = nameOf(call) === "run";
  const body = call.arguments[isRun ? 0 : 1];
  const code = body ? checks.reach(body) : [];
  const assertions = code.filter((node) => checks.isAssertion(node));
  const allCounted =
    assertions.every((node) => checks.isCounted(node)) &&
    !code.some((node) => checks.failsUnseen(node));
  const user = call.parent.type === "AwaitExpression" ? call.parent.parent : call.parent;
  const returnedBy = user.type === "ReturnStatement" ? ancestors(user).find(isFunction) : user;
  return {
    ...linesOf(call),
    assertion: allCounted && assertions.length > 0 ? placeOf(assertions[0]) : undefined,
    resultUnused:
      !isRun ||
      user.type === "ExpressionStatement" ||
      (isFunction(returnedBy) && /^(it|test)$/.test(nameOf(returnedBy!.parent))),
  };
}

function describeAwait(wait: Node, checks: Checks): Await[] {
  const around = ancestors(wait);
  const loops = around.slice(0, around.findIndex(isFunction));
  const isEndless = ({ type, test }: Node): boolean =>
    /WhileStatement$/.test(type) || (type === "ForStatement" && !test);
  const kinds = [
    /^(Identifier|MemberExpression)$/.test(wait.argument.type) && "value",
    loops.some(isEndless) ? "endless" : checks.leadsToCheck(wait) && "before a check",
  ] as const;
  return kinds.flatMap((kind) => (kind ? { line: placeOf(wait).line, kind } : []));
}

function describeFunction(fn: Node): (readonly [string, boolean])[] {
  if (ancestors(fn).some(isFunction)) return [];
  const { parent } = fn;
  const isMember = parent.parent?.type === "ClassBody";
  const name = isMember
    ? `${nameOf(parent.parent.parent.id)}.${nameOf(parent)}`
    : nameOf(fn.id ?? parent.id);
  return name ? [[name, fn.async]] : [];
}

/** The call that declares the test, which may be the user's own wrapper: `check("name", body)`. */
function testAround(node: Node, kinds: Kinds): Node | undefined {
  const calls = ancestors(node).filter((outer) => outer.type === "CallExpression");
  const isWrapper = (call: Node): boolean =>
    call.callee.type === "Identifier" &&
    !/^(describe|context|suite|before|after)/.test(nameOf(call)) &&
    kinds.of(call.arguments[0]) === "string" &&
    call.arguments.some(isFunction) &&
    ancestors(call).every((outer) => !isFunction(outer) || outer.parent.callee);
  return (
    calls.find(({ callee }) => /^(it|test)$/.test(nameOf(callee.object ?? callee))) ??
    calls.findLast(isWrapper) ??
    calls.findLast((call) => kinds.runsTest(call) && call.arguments.some(isFunction))
  );
}

function placeOf({ loc: { start } }: Node): Place {
  return { line: start.line, column: start.column + 1 };
}

function linesOf({ loc }: Node): Lines {
  return { first: loc.start.line, last: loc.end.line };
}
