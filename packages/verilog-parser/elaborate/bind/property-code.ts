// A bound property -> the statement that checks it at each tick: an automaton if it has one, and else
// a loop that serves the runtime's threads.
import { AssertionCall, Open, Request, Step, type Threads } from "../../netlist/assertion.js";
import type { Property } from "../../netlist/attempts.js";
import { type Decision, firstDecision, type State } from "../../netlist/automaton.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, concatenate, select } from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import type { CaseArm, Statement } from "../../netlist/statement.js";
import { fixedPosition, vectorType } from "../../netlist/types.js";
import type { CodeBuilder } from "./code-builder.js";
import type { Operation, PropertyBinder } from "./properties.js";

/** What to do when an attempt of that age ends. */
export type Outcome = (verdict: "pass" | "vacuous" | "fail", age: number) => Statement;

export interface PropertyCode {
  readonly body: Statement;
  /** Not 0 while an attempt is open. Absent if none outlasts its first tick. */
  readonly open?: SignalId;
}

/** An attempt starts at each tick, or only when `starts` holds. */
export function automatonCode(
  states: readonly State[],
  operations: readonly Operation[],
  outcome: Outcome,
  starts: Expression | undefined,
  code: CodeBuilder,
): PropertyCode {
  const { location } = code;
  // The first state needs no bit.
  const width = states.length - 1;
  const open = width > 0 ? code.variable(code.bits(width)) : undefined;
  const statementOf = (decision: Decision, age: number): Statement => {
    switch (decision.kind) {
      case "test":
        return code.if(
          operations[decision.operation] as Expression,
          statementOf(decision.yes, age),
          statementOf(decision.no, age),
        );
      case "run":
        return code.block(
          (operations[decision.operation] as (age: number) => Statement)(age),
          statementOf(decision.next, age),
        );
      case "open":
        return code.assignBits(open!, decision.state - 1, code.number(1, 1));
      default:
        return outcome(decision.kind, age);
    }
  };
  const first = statementOf(states[0].decision, 0);
  const start = starts ? code.if(starts, first) : first;
  if (open === undefined) return { body: start };
  if (width === 1) {
    const second = code.block(
      code.assign(open, code.number(0, 1)),
      statementOf(states[1].decision, 1),
    );
    return { body: code.block(code.if(code.read(open), second), start), open };
  }

  // The states that only let a tick pass move on together, by a shift.
  const before = code.variable(code.bits(width));
  const type = vectorType(width);
  let waiting = 0n;
  const others: Statement[] = [];
  for (let state = width; state > 0; state--) {
    const { decision, age } = states[state];
    if (decision.kind === "open" && decision.state === state + 1)
      waiting |= 1n << BigInt(state - 1);
    else
      others.push(
        code.if(
          select(code.read(before), fixedPosition(state - 1), 1, location),
          statementOf(decision, age),
        ),
      );
  }
  const kept = binary("&", code.read(before), code.number(waiting, width), type, location);
  const shifted = waiting
    ? binary("<<", kept, code.number(1), type, location)
    : code.number(0, width);
  const moves = code.block(
    code.assign(before, code.read(open)),
    code.assign(open, shifted),
    ...others,
  );
  return { body: code.block(code.if(code.read(open), moves), start), open };
}

/**
 * Unless it `startsAlways`, attempts only come from `AssertionCall.queue`. The runtime knows when each
 * began, so their age is given as 1.
 */
export function threadsCode(
  property: Property,
  { operations, locals, hasEffects, countsMatches }: PropertyBinder,
  outcome: Outcome,
  counter: SignalId,
  startsAlways: boolean,
  code: CodeBuilder,
): Required<PropertyCode> & { threads: Threads; atEnd: Statement } {
  const { location } = code;
  const [open, answer, request] = [2, 1, 32].map((width) => code.variable(code.bits(width)));
  const arm = (number: number, body: Statement): CaseArm => ({
    labels: [code.number(number)],
    body,
    location,
  });
  const arms = (["pass", "vacuous", "fail"] as const).map((verdict) =>
    arm(Request[verdict], outcome(verdict, 1)),
  );
  const booleans: Expression[] = [];
  const bits = operations.map((operation, number) => {
    const isBoolean = typeof operation !== "function";
    if (
      isBoolean &&
      !someNode(operation, (node) => node.kind === "read" && locals.includes(node.signal))
    )
      return booleans.push(code.isTrue(operation)) - 1;
    arms.push(
      arm(
        Request.operation + number,
        isBoolean ? code.assign(answer, code.isTrue(operation)) : operation(1),
      ),
    );
    return -1;
  });
  const all = code.variable(code.bits(booleans.length || 1));
  const serve = (why: keyof typeof Step, cases: readonly CaseArm[]): Statement => {
    const args = [
      counter,
      open,
      code.number(Step[why]),
      code.read(all),
      code.read(answer),
      ...locals,
    ];
    const ask = code.assign(request, code.function(AssertionCall.step, vectorType(32), ...args));
    const act: Statement = {
      kind: "case",
      wildcard: "none",
      subject: code.read(request),
      arms: cases,
      location,
    };
    return code.block(ask, {
      kind: "loop",
      condition: code.read(request),
      body: code.block(act, ask),
      location,
    });
  };
  const tick = code.block(
    booleans.length > 0 && code.assign(all, concatenate(booleans.reverse(), 1, location)),
    serve(startsAlways ? "start" : "tick", arms),
  );

  // With nothing open, an attempt that ends at once needs no call.
  const first = startsAlways ? firstDecision(property) : undefined;
  const quickly = (decision: Decision | undefined): Statement => {
    if (decision?.kind === "vacuous" || decision?.kind === "pass") return outcome(decision.kind, 0);
    if (decision?.kind !== "test" || bits[decision.operation] < 0)
      return code.assign(open, code.number(Open.starting, 2));
    return code.if(
      operations[decision.operation] as Expression,
      quickly(decision.yes),
      quickly(decision.no),
    );
  };
  const whenIdle = startsAlways && code.if(code.read(open), code.block(), quickly(first));
  return {
    body: code.block(whenIdle, code.if(code.read(open), tick)),
    open,
    atEnd: code.if(code.read(open), serve("end", [arm(Request.fail, outcome("fail", 1))])),
    threads: { property, bits, hasEffects: hasEffects || countsMatches },
  };
}
