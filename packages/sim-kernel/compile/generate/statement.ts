// Statements that run to their end without waiting. threads.ts handles those that suspend.
import {
  type Assignment,
  type Block,
  type Disable,
  type EventTrigger,
  type If,
  type Loop,
  type Repeat,
  scopeIn,
  type Statement,
} from "../../../verilog-parser/index.js";
import { DEAD } from "../../image/abi.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, I64 } from "../wasm/node.js";
import { callTask } from "./calls.js";
import { emitCase } from "./case.js";
import { isTrue } from "./conditions.js";
import { emitCount } from "./count.js";
import { defer } from "./deferred.js";
import { detachBranches, inFrameOf } from "./forks.js";
import { hold } from "./in-memory.js";
import { tryLookupTable } from "./lookup-tables.js";
import { emitOverride } from "./overrides.js";
import { patchSink } from "./patches.js";
import { loadField } from "./queues.js";
import { referToWord } from "./references.js";
import type { Routine } from "./routine.js";
import { blockingSink, delayedSink, nonblockingSink, triggered } from "./stores.js";
import { callSystemTask } from "./system-calls.js";
import { writeTarget } from "./targets.js";
import { updateOnEvent } from "./threads.js";
import { countOf, ticksOf } from "./timing.js";

/** Writes the code for one arm of an `if` or a `case`. */
export type ArmWriter = (body: Statement) => void;

export function emitStatement(r: Routine, statement: Statement): void {
  r.source = statement.location;
  r.scoped(() => {
    switch (statement.kind) {
      case "block":
        if (statement.deferred) return defer(r, statement, statement.deferred);
        if (statement.join) return detachBranches(r, statement, i32.ZERO);
        if (statement.frame === undefined) return emitBlock(r, statement);
        return inFrameOf(r, statement.frame, () => emitBlock(r, statement));
      case "disable-fork":
        return r.callHost("disableFork");
      case "assign":
        return emitAssignment(r, statement);
      case "if":
        return emitIf(r, statement, (body) => emitStatement(r, body));
      case "case":
        if (tryLookupTable(r, statement)) return;
        return emitCase(r, statement, (body) => emitStatement(r, body));
      case "loop":
        return emitLoop(r, statement);
      case "repeat":
        return emitRepeat(r, statement);
      case "trigger":
        return emitTrigger(r, statement);
      case "disable":
        return emitDisable(r, statement);
      case "jump":
        return r.jumps[statement.label]!();
      case "call":
        return callTask(r, statement);
      case "system":
        return callSystemTask(r, statement);
      case "override":
        return emitOverride(r, statement);
      case "count":
        return emitCount(r, at(r.program.counters + 8 * statement.counter));
      case "timed":
      case "wait":
      case "wait-fork":
        throw new Error(`a ${statement.kind} statement is outside any thread`);
    }
  });
}

export function emitIf(r: Routine, { arms, otherwise }: If, writeArm: ArmWriter): void {
  const { fn } = r;
  if (arms.length === 1) {
    return fn.if(
      isTrue(r, arms[0].condition),
      () => writeArm(arms[0].body),
      otherwise && ((): void => writeArm(otherwise)),
    );
  }
  fn.block((done) => {
    for (const { condition, body } of arms) {
      r.scoped(() =>
        fn.if(isTrue(r, condition), () => {
          writeArm(body);
          fn.branch(done);
        }),
      );
    }
    if (otherwise) writeArm(otherwise);
  });
}

function emitBlock(r: Routine, { scope, label, body, unrolledFrom }: Block): void {
  if (unrolledFrom && !r.program.optimize) return emitLoop(r, unrolledFrom());
  if (unrolledFrom) r.program.counts.unrolled++;
  const emitBody = (): void => body.forEach((child) => emitStatement(r, child));
  if (scope === undefined && !label) return emitBody();
  const { jumps } = r;
  r.fn.block((end) => {
    if (scope !== undefined) r.exits.set(scope, end);
    if (label) r.jumps = { ...jumps, [label]: () => r.fn.branch(end) };
    emitBody();
    if (scope !== undefined) r.exits.delete(scope);
  });
  r.jumps = jumps;
}

function emitAssignment(r: Routine, statement: Assignment): void {
  const { target, blocking, control } = statement;
  if (control && control.kind !== "delay") return updateOnEvent(r, statement);
  const value = hold(r, statement.value);
  const sink = blocking
    ? blockingSink(r)
    : statement.patches
      ? patchSink(r, statement, control && ticksOf(r, control.delay))
      : control
        ? delayedSink(r, ticksOf(r, control.delay))
        : nonblockingSink(r);
  writeTarget(r, target, value, sink);
}

function emitLoop(r: Routine, { start, condition, body, step, location }: Loop): void {
  if (start) emitStatement(r, start);
  r.fn.while(
    () => (condition ? isTrue(r, condition) : i32.ONE),
    () => {
      emitStatement(r, body);
      if (step) emitStatement(r, step);
      r.spendBudget(location);
    },
  );
}

function emitRepeat(r: Routine, { count, body, location }: Repeat): void {
  const left = r.fn.temporary(I64, countOf(r, count));
  r.fn.while(
    () => i64.lessSigned(i64.ZERO, left),
    () => {
      r.fn.set(left, i64.sub(left, i64.ONE));
      emitStatement(r, body);
      r.spendBudget(location);
    },
  );
}

function emitTrigger(r: Routine, { target }: EventTrigger): void {
  const { address, valid } = referToWord(r, target[0].signal, target[0].indices);
  r.fn.if(valid, () => writeTarget(r, target, [triggered(r, address)], blockingSink(r)));
}

function emitDisable(r: Routine, { scope }: Disable): void {
  const exit = r.exits.get(scope);
  if (exit !== undefined) return r.fn.branch(exit);
  // A block that never waits cannot be active while something outside it runs.
  if (!r.program.design.suspension.isInterruptible(scope)) return;
  r.callHost(
    "disable",
    r.byInstance((instance) => scopeIn(instance, scope)),
  );
  if (r.self) r.fn.branchIf(i32.eq(loadField(r.self, "scope"), i32.constant(DEAD)), r.exit);
}
