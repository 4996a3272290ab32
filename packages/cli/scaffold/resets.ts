// Finds out from a design's clocked blocks which inputs reset it, and at which level.
import type { Expression, If, Netlist, SignalId, Statement } from "../../verilog-parser/index.js";

export interface Reset {
  readonly activeLow: boolean;
  /** Whether a block waits for its edge, which proves it a reset whatever its name. */
  readonly asynchronous: boolean;
}

/** A signal of one bit that makes an expression true by being high, or if `inverted`, low. */
interface Level {
  readonly signal: SignalId;
  readonly inverted: boolean;
}

/** By the name of the top-level input. An edge outranks a test, and otherwise the first use wins. */
export function findResets(netlist: Netlist): Map<string, Reset> {
  const resets = new Map<string, Reset>();
  const inputsBehind = tracer(netlist);
  const note = (levels: readonly Level[], asynchronous: boolean): void => {
    for (const { signal, inverted } of levels.flatMap(inputsBehind)) {
      const { name } = netlist.signals[signal];
      const known = resets.get(name);
      if (known && (known.asynchronous || !asynchronous)) continue;
      resets.set(name, { activeLow: inverted, asynchronous });
    }
  };
  for (const { body } of netlist.processes) {
    if (body.kind !== "timed" || body.control.kind !== "events") continue;
    const edges = body.control.terms.filter(({ edge }) => edge !== "change");
    for (const { arms, otherwise } of edges.length > 0 ? ifsIn(body.body) : []) {
      // Of `posedge clk or negedge rst`, the reset is the one that the block tests.
      const tested = arms.flatMap(({ condition }) => levelsOf(condition, false));
      const waited = edges.flatMap(({ edge, value }) => levelsOf(value, edge === "negedge"));
      const both = waited.filter(({ signal }) => tested.some((level) => level.signal === signal));
      if (edges.length > 1) note(both, true);
      // A synchronous reset has no edge: it is active in the branch that assigns constants.
      const [{ condition, body: then }] = arms;
      if (assignsConstants(then)) note(levelsOf(condition, false), false);
      else if (arms.length === 1 && otherwise && assignsConstants(otherwise)) {
        note(levelsOf(condition, true), false);
      }
    }
  }
  return resets;
}

/** Follows a level back through ports, assignments and inverters, to the top-level inputs. */
function tracer({
  signals,
  scopes,
  connections,
  assignments,
  gates,
}: Netlist): (level: Level) => Level[] {
  const sources = new Map<SignalId | undefined, Level[]>();
  for (const { direction, inner, outer } of connections) {
    const [to, from] = direction === "output" ? [outer, inner] : [inner, outer];
    sources.set(to.signal, [{ signal: from.signal, inverted: false }]);
  }
  for (const { target, value } of assignments) {
    if (target.length === 1) sources.set(target[0].signal, levelsOf(value, false));
  }
  for (const { type, output, inputs } of gates) {
    if (type === "not" || type === "buf")
      sources.set(output.signal, levelsOf(inputs[0], type === "not"));
  }
  return (start) => {
    // A map's iterator also visits what is added on the way, and a loop of nets adds nothing new.
    const reached = new Map([[start.signal, start.inverted]]);
    for (const [signal, inverted] of reached) {
      for (const source of signals[signal].width === 1 ? (sources.get(signal) ?? []) : []) {
        if (!reached.has(source.signal)) reached.set(source.signal, source.inverted !== inverted);
      }
    }
    const isInput = (id: SignalId): boolean =>
      signals[id].direction === "input" && scopes[signals[id].scope].parent === undefined;
    return [...reached].flatMap(([signal, inverted]) =>
      isInput(signal) ? { signal, inverted } : [],
    );
  };
}

function levelsOf(expression: Expression, inverted: boolean): Level[] {
  if (expression.kind === "read")
    return expression.width === 1 ? [{ signal: expression.signal, inverted }] : [];
  if (expression.kind === "resize") return levelsOf(expression.operand, inverted);
  if (expression.kind === "unary") {
    return ["!", "~"].includes(expression.operator) ? levelsOf(expression.operand, !inverted) : [];
  }
  if (expression.kind !== "binary") return [];
  const { operator, left, right } = expression;
  if (["&", "|", "&&", "||"].includes(operator)) {
    return [...levelsOf(left, inverted), ...levelsOf(right, inverted)];
  }
  const [constant, other] = left.kind === "constant" ? [left, right] : [right, left];
  if (constant.kind !== "constant" || !/^[=!]==?$/.test(operator)) return [];
  const whenLow = (constant.value.value === 0n) === operator.startsWith("=");
  return levelsOf(other, inverted !== whenLow);
}

/** Those that no other condition encloses. */
function ifsIn(statement: Statement): If[] {
  if (statement.kind === "block") return statement.body.flatMap(ifsIn);
  return statement.kind === "if" ? [statement] : [];
}

function assignsConstants(statement: Statement): boolean {
  if (statement.kind === "loop") return assignsConstants(statement.body);
  if (statement.kind !== "block")
    return statement.kind === "assign" && statement.value.kind === "constant";
  return statement.body.length > 0 && statement.body.every(assignsConstants);
}
