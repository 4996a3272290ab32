// Calls of functions, and of tasks that never wait. Arguments pass through the ports' own storage.
import {
  type FunctionCall,
  type ScopeId,
  scopeIn,
  type SignalId,
  signalIn,
  type SourceLocation,
  type SubroutineId,
  type TaskCall,
} from "../../../verilog-parser/index.js";
import { Activation } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { Trait } from "../lower/effects.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, beyond, type Node } from "../wasm/node.js";
import { lastingFrame } from "./forks.js";
import { detach, exposeHandles, forEachLimb, further, hold } from "./in-memory.js";
import { effectsOfCall, emitInline, isWorthInlining } from "./inline.js";
import { constantLimbs, unknownLimbs, type Value } from "./limbs.js";
import { ACTION } from "./program.js";
import { frameAt, outerFrameOf, referToWord } from "./references.js";
import { defineRoutine, type Routine } from "./routine.js";
import { emitStatement } from "./statement.js";
import { blockingSink } from "./stores.js";
import { pathOf } from "./sweeps.js";
import { stopIfFinished } from "./system-calls.js";
import { wholeSignal, writeTarget } from "./targets.js";

/** A value for an input port. */
export interface Argument {
  readonly port: SignalId;
  readonly value: Value;
}

export function callFunction(r: Routine, call: FunctionCall): Value {
  const { ports, result } = r.subroutineOf(call.subroutine);
  const args = call.args.map((arg, index) => ({ port: ports[index], value: hold(r, arg) }));
  const variables = invoke(r, call, args);
  return asCallee(r, call.subroutine, variables, () =>
    detach(r, referToWord(r, result as SignalId, []).address, call),
  );
}

export function callTask(r: Routine, call: TaskCall): void {
  const variables = invoke(r, call, evaluateInputs(r, call));
  if (effectsOfCall(r, call.subroutine).traits & Trait.systemTask) stopIfFinished(r);
  copyOut(r, call, variables);
}

export function evaluateInputs(r: Routine, { inputs }: TaskCall): Argument[] {
  return inputs.map(({ port, value }) => ({ port, value: hold(r, value) }));
}

/** Sets up the callee's variables, which lie at `variables` if they are automatic. */
export function passArguments(
  r: Routine,
  subroutine: SubroutineId,
  variables: Node,
  args: readonly Argument[],
): void {
  const { scope, references = [], isNested } = r.subroutineOf(subroutine);
  if (isNested) {
    const outer = framesOfCallee(r, subroutine).length - 1;
    r.fn.store(outerFrameOf(variables), frameAt(r, r.frames.length - outer));
  }
  asCallee(r, subroutine, variables, () => {
    const passed = new Set([...references, ...args.map(({ port }) => signalIn(r.instance, port))]);
    for (const signal of frameOf(r, scope).variables) {
      if (!passed.has(signal) || r.program.schedule.listeners.inHome(signal).length > 0)
        initialize(r, signal, variables);
    }
    for (const { port, value } of args)
      writeTarget(r, wholeSignal(r, port), value, blockingSink(r));
  });
}

export function copyOut(r: Routine, { subroutine, outputs }: TaskCall, variables: Node): void {
  const values = asCallee(r, subroutine, variables, () =>
    outputs.map(({ value }) => hold(r, value)),
  );
  outputs.forEach(({ target }, index) => writeTarget(r, target, values[index], blockingSink(r)));
}

/** The call's number in the chain that $error shows, or undefined if no report can come of it. */
export function reportedCall(
  r: Routine,
  subroutine: SubroutineId,
  location: SourceLocation,
): number | undefined {
  if ((effectsOfCall(r, subroutine).traits & Trait.reports) === 0) return undefined;
  const { name } = r.program.design.netlist.scopes[r.subroutineOf(subroutine).scope];
  return r.program.taskCalls.push({ name, location }) - 1;
}

/** Returns the address of the callee's automatic variables, which last until the statement ends. */
function invoke(
  r: Routine,
  { subroutine, location }: FunctionCall | TaskCall,
  args: readonly Argument[],
): Node {
  const variables = newFrame(r, subroutine);
  passArguments(r, subroutine, variables, args);
  const call = reportedCall(r, subroutine, location);
  if (call !== undefined) r.callHost("enterCall", call);
  if (isWorthInlining(r, subroutine))
    asCallee(r, subroutine, variables, () => emitInline(r, subroutine));
  else {
    if (effectsOfCall(r, subroutine).traits & Trait.collects) exposeHandles(r);
    r.call(functionOf(r, subroutine), [variables]);
    r.marks.calledOut ||= effectsOfCall(r, subroutine).writesInCalls.length > 0;
  }
  if (call !== undefined) r.callHost("leaveCall");
  return variables;
}

function newFrame(r: Routine, subroutine: SubroutineId): Node {
  const { scope, isNested } = r.subroutineOf(subroutine);
  const { size } = frameOf(r, scope);
  if (r.effects.ofSubroutine(subroutine).traits & Trait.forks) return lastingFrame(r, size);
  if (isNested)
    return r.fn.pin(i32.pointer(beyond(r.scratch(Activation.size + size), Activation.size)));
  return size > 0 ? r.fn.pin(i32.pointer(r.scratch(size))) : i32.ZERO;
}

/** The frames that the code of a subroutine can reach. A nested one reaches those of its first caller. */
export function framesOfCallee(r: Routine, subroutine: SubroutineId): ScopeId[] {
  const callee = r.subroutineOf(subroutine);
  const own = scopeIn(r.instance, callee.scope);
  return callee.isNested ? r.program.once("frames", callee, () => [own, ...r.frames]) : [own];
}

function asCallee<T>(r: Routine, subroutine: SubroutineId, variables: Node, body: () => T): T {
  return inFrames(r, variables, framesOfCallee(r, subroutine), body);
}

export function inFrames<T>(
  r: Routine,
  variables: Node,
  frames: readonly ScopeId[],
  body: () => T,
): T {
  const own = [r.variables, r.frames] as const;
  [r.variables, r.frames] = [variables, frames];
  const result = body();
  [r.variables, r.frames] = own;
  return result;
}

/** The automatic variables of a scope, in the design's own ids. */
export function frameOf(r: Routine, scope: ScopeId): { variables: SignalId[]; size: number } {
  return (
    r.program.design.storage.frames.get(scopeIn(r.instance, scope)) ?? { variables: [], size: 0 }
  );
}

function initialize(r: Routine, signal: SignalId, variables: Node): void {
  const { signals } = r.program.design.storage;
  const { frameOffset = 0, width, limbs, words } = r.program.design.storage.placeOf(signal);
  const start = at(frameOffset, variables);
  const { real, type, initial } = signals[signal];
  const word =
    real || type === "event" ? [i64.ZERO] : initial ? constantLimbs(initial) : unknownLimbs(width);
  word.forEach((limb, index) => r.fn.store(beyond(start, index * LIMB_BYTES), limb));
  if (words === 1) return;
  const second = beyond(start, limbs * LIMB_BYTES);
  forEachLimb(r, (words - 1) * limbs, (distance) =>
    r.fn.store(further(second, distance), i64.load(further(start, distance))),
  );
}

function functionOf(caller: Routine, subroutine: SubroutineId): Callee {
  const callee = caller.subroutineOf(subroutine);
  const { scope, body, location } = callee;
  const frames = framesOfCallee(caller, subroutine);
  return caller.family.once("subroutine", callee, () =>
    defineRoutine(caller, pathOf(caller.program, scopeIn(caller.instance, scope)), ACTION, (r) => {
      r.variables = r.fn.args[0];
      r.frames = frames;
      r.location = location;
      r.exits.set(scope, r.exit);
      // Recursion needs no loop to take for ever.
      if (r.effects.ofSubroutine(subroutine).calls.size > 0) r.spendBudget(location);
      emitStatement(r, body);
    }),
  );
}
