// The timing controls of a thread: delays, events, and repeats of either.
import type {
  Delay,
  EventTerm,
  Expression,
  SourceLocation,
  Statement,
  TimingControl,
} from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import type { ListedWait } from "../order/waits.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, type Node } from "../wasm/node.js";
import { isTrue } from "./conditions.js";
import { dropOnWaking } from "./deferred.js";
import { limbsOf, valueOf } from "./expression.js";
import { bytesOf, copyTo, hold } from "./in-memory.js";
import { differ, field } from "./limbs.js";
import { callLater } from "./near-events.js";
import { appendTo, fieldOf, pushOn, resume } from "./queues.js";
import type { State, StateMachine } from "./state-machine.js";
import { countOf, ticksOf } from "./timing.js";
import { isEdge } from "./wake.js";

/** `statement` is the one that has the control. */
export function awaitControl(
  machine: StateMachine,
  statement: Statement,
  control: TimingControl,
): void {
  if (control.kind === "delay") return awaitDelay(machine, control.delay);
  const { computed } = waitOf(machine, statement);
  if (computed) awaitComputed(machine, statement, computed);
  else awaitChange(machine, statement);
  machine.add(() => dropOnWaking(machine.r, machine.self));
}

/** Waits on the statement's wait list. */
export function awaitChange(machine: StateMachine, statement: Statement): void {
  const { r, self } = machine;
  const { layout, schedule } = r.program;
  machine.suspend(() => {
    const list = r.fn.pin(
      r.byInstance((instance) => layout.cellOf(schedule.waits.of(statement, instance).list)),
    );
    r.fn.store(fieldOf(self, "waitList"), list);
    pushOn(r.fn, at(0, list), self);
  });
}

/** Evaluates an expression now, into the activation. */
export function save(machine: StateMachine, expression: Expression): Address {
  const slot = machine.reserve(bytesOf(expression));
  machine.add(() => copyTo(machine.r, slot, valueOf(machine.r, expression), expression));
  return slot;
}

export function repeatStates(
  machine: StateMachine,
  count: Expression,
  location: SourceLocation,
  body: () => void,
): void {
  const { fn } = machine.r;
  const left = machine.reserve(8);
  const done: State = { number: -1 };
  machine.add(() => fn.store(left, countOf(machine.r, count)));
  const again = machine.place();
  machine.add(() => {
    fn.if(i32.not(i64.lessSigned(i64.ZERO, i64.load(left))), () => machine.jump(done));
    fn.store(left, i64.sub(i64.load(left), i64.ONE));
  });
  body();
  machine.add(() => machine.jump(again, location));
  machine.place(done);
}

function waitOf(machine: StateMachine, statement: Statement): ListedWait {
  return machine.r.program.schedule.waits.of(statement, machine.r.instance);
}

function awaitDelay(machine: StateMachine, delay: Delay): void {
  const { r, self } = machine;
  machine.suspend(() => {
    const ticks = ticksOf(r, delay);
    r.fn.if(
      i64.eqz(ticks),
      () => appendTo(r.fn, Cell.inactive, self),
      () => callLater(r, resume(r.program), self, ticks),
    );
  });
}

/** Wakes for every change of an operand, and waits again unless a term has had its edge. */
function awaitComputed(
  machine: StateMachine,
  statement: Statement,
  terms: readonly EventTerm[],
): void {
  const { r } = machine;
  const slots = terms.map(({ value }) => save(machine, value));
  const again = machine.place();
  awaitChange(machine, statement);
  machine.add(() => {
    const happened = r.fn.temporary(I32, i32.ZERO);
    terms.forEach(({ edge, value, iff }, index) => {
      const now = hold(r, value);
      const [before, after] = [limbsOf(slots[index], value), limbsOf(now, value)];
      const hit =
        edge === "change"
          ? differ(before, after)
          : isEdge(edge, field(before[0], 0, 1), field(after[0], 0, 1));
      const note = (counts: Node): void => r.fn.set(happened, i32.or(happened, counts));
      if (iff) r.fn.if(hit, () => note(isTrue(r, iff)));
      else note(hit);
      copyTo(r, slots[index], now, value);
    });
    r.fn.if(i32.not(happened), () => machine.jump(again));
  });
}
