// Netlist -> netlist: a `for` loop with constant bounds becomes a copy of its body for each pass.
// Selects and array words that went by the loop's variable then have fixed addresses.
//
// The schedule is always made from the unrolled form, so that it does not depend on optimisation.
// `--no-optimize` only has the code generated from the loop as it was written.
import {
  type Bits,
  constant,
  evaluate,
  type Expression,
  folded,
  isCall,
  isHigh,
  type Logic,
  type Loop,
  type Netlist,
  type Position,
  select,
  type SignalId,
  someNode,
  type Statement,
  type SubroutineId,
  visitOperands,
  VIOLATION,
  withSign,
} from "../../../verilog-parser/index.js";
import { changeCode, rewrite } from "../netlist/rewrite.js";
import { codeOf, forEachStatement, type StatementVisitor, visitParts } from "../netlist/walk.js";
import { isPureFunction } from "./effects.js";

/** Limits on the nodes of one unrolled loop, with the inner loops that its passes unroll, and in the whole design. */
const MOST_NODES = 3000;
const MOST_NODES_NESTED = 60000;
const MOST_NODES_IN_ALL = 300000;

/** What a loop's body does, with the functions that it calls. */
interface Summary {
  nodes: number;
  readonly written: Set<SignalId>;
  /** Whether it neither waits nor has anything that is known by its place, like a $monitor. */
  plain: boolean;
}

export function unrollLoops(netlist: Netlist): Netlist {
  const overridden = new Set<SignalId>();
  const withLoops = new Set<Statement>();
  for (const body of codeOf(netlist)) {
    forEachStatement(body, (statement) => {
      if (statement.kind === "loop" && statement.start) withLoops.add(body);
      if (statement.kind === "override")
        for (const part of statement.target) overridden.add(part.signal);
    });
  }
  const unroller = new Unroller(netlist, overridden);
  return changeCode(netlist, ({ kind, body }) =>
    withLoops.has(body) && kind !== "initial" ? unroller.simplify(body) : body,
  );
}

class Unroller {
  private nodesLeft = MOST_NODES_IN_ALL;

  constructor(
    private readonly netlist: Netlist,
    private readonly overridden: ReadonlySet<SignalId>,
  ) {}

  /** Unrolls loops and folds constants, after putting `value` in place of `variable`. */
  simplify<Tree>(tree: Tree, variable?: SignalId, value?: Logic): Tree {
    return rewrite(tree, (node) => {
      if (node.kind === "loop") return this.unroll(node);
      if (value && node.kind === "read" && node.signal === variable)
        return constant(value, node, node.location);
      return value && fold(node);
    });
  }

  /** The variable is still assigned before each pass, for whoever else looks at it. */
  private unroll(loop: Loop): Statement | undefined {
    const { start, condition, step, body, location } = loop;
    const variable = this.variableOf(start);
    if (variable === undefined || !condition || this.variableOf(step) !== variable)
      return undefined;
    if (start?.kind !== "assign" || step?.kind !== "assign") return undefined;
    const { nodes, written, plain } = this.summarize(body);
    if (!plain || written.has(variable)) return undefined;
    const dependsOnMore = (node: Expression): boolean =>
      node.kind === "read"
        ? node.signal !== variable
        : isCall(node) || node.kind === "per-instance";
    if (start.value.kind !== "constant") return undefined;
    if ([condition, step.value].some((each) => someNode(each, dependsOnMore))) return undefined;

    const values = [start.value.value];
    const now = { valueOf: (): Logic => values[values.length - 1] };
    while (isHigh(evaluate(condition, now))) {
      if (values.length * nodes > Math.min(MOST_NODES, this.nodesLeft)) return undefined;
      values.push(evaluate(step.value, now));
    }
    const before = this.nodesLeft;
    this.nodesLeft -= values.length * nodes;
    const passes: Statement[] = [];
    for (const [pass, value] of values.entries()) {
      passes.push({ ...start, value: constant(value, start.value, start.value.location) });
      if (pass < values.length - 1) passes.push(this.simplify(body, variable, value));
      if (before - this.nodesLeft > MOST_NODES_NESTED) return void (this.nodesLeft = before);
    }
    return { kind: "block", parallel: false, body: passes, unrolledFrom: () => loop, location };
  }

  /** The variable that the statement assigns as a whole, at once. */
  private variableOf(statement: Statement | undefined): SignalId | undefined {
    if (statement?.kind !== "assign" || !statement.blocking || statement.control) return undefined;
    const [{ signal, indices, offset, width, within }, another] = statement.target;
    const whole =
      !offset.value && offset.bias === 0 && width === this.netlist.signals[signal].width;
    return whole && !within && !another && indices.length === 0 && !this.overridden.has(signal)
      ? signal
      : undefined;
  }

  private summarize(body: Statement): Summary {
    const summary: Summary = { nodes: 2, written: new Set(), plain: true };
    const calls = new Set<SubroutineId>();
    const { subroutines } = this.netlist;
    const expression = (node: Expression): void => {
      summary.nodes++;
      if (node.kind === "call") calls.add(node.subroutine);
      if (node.kind === "system" && !isPureFunction(node.name)) summary.plain = false;
      visitOperands(node, visitor);
    };
    const visitor: StatementVisitor = {
      expression,
      target: (parts) => parts.forEach(({ signal }) => summary.written.add(signal)),
      statement(node) {
        summary.nodes++;
        const isFunction = node.kind === "call" && subroutines[node.subroutine].kind === "function";
        if (isFunction) calls.add(node.subroutine);
        summary.plain &&= isFunction || isPlain(node);
        visitParts(node, visitor);
      },
    };
    visitor.statement(body);
    const { nodes } = summary;
    // The loop also visits the functions that it adds.
    for (const id of calls) {
      const { ports, body: called } = subroutines[id];
      for (const port of ports) summary.written.add(port);
      visitor.statement(called);
    }
    return { ...summary, nodes };
  }
}

function isPlain(statement: Statement): boolean {
  if (statement.kind === "block") return !statement.parallel;
  if (statement.kind === "system") return statement.name === VIOLATION;
  if (statement.kind === "assign") {
    return !statement.control || (!statement.blocking && statement.control.kind === "delay");
  }
  return ["if", "case", "loop", "repeat", "disable", "jump", "count"].includes(statement.kind);
}

/** A node whose parts may have become constant. */
function fold(node: Expression | Statement): Expression | Statement | undefined {
  switch (node.kind) {
    case "assign":
      return {
        ...node,
        target: node.target.map((part) => ({
          ...part,
          ...foldBits(part),
          indices: part.indices.map(foldPosition),
        })),
      };
    case "read":
      return node.indices.length > 0 ? { ...node, indices: node.indices.map(foldPosition) } : node;
    case "select":
      return withSign(
        select(node.operand, foldPosition(node.offset), node.width, node.location),
        node.signed,
      );
    case "conditional":
    case "resize":
    case "concat":
    case "unary":
    case "binary":
    case "convert":
      return folded(node);
    default:
      return undefined;
  }
}

/** Bits that now are known to lie inside what they are selected from no longer need it. */
function foldBits(bits: Bits): Bits {
  const { width } = bits;
  const [offset, within] = [foldPosition(bits.offset), bits.within && foldBits(bits.within)];
  if (!within || offset.value || offset.bias < 0 || offset.bias + width > within.width)
    return { offset, width, within };
  const combined = { ...within.offset, bias: within.offset.bias + offset.bias };
  return { offset: combined, width, within: within.within };
}

export function foldPosition(position: Position): Position {
  const { value, scale, bias } = position;
  if (value?.kind !== "constant" || !value.value.isKnown) return position;
  const index = Number(value.value.toBigInt(value.signed));
  return Math.abs(index) < 2 ** 31 ? { scale: 1, bias: scale * index + bias } : position;
}
