// Statements that can suspend -> state machines. Whatever lies between two waits is ordinary code.
//
// A branch of a fork, a task that waits, and a block that can be disabled each run as a child
// activation, for which the parent waits. `disable` then only has to find and end activations.
import {
  type Assignment,
  type Block,
  type Body,
  type Case,
  type Expression,
  type If,
  type JumpLabel,
  type Loop,
  type ScopeId,
  scopeIn,
  type Statement,
  type SubroutineId,
  type TaskCall,
  type Wait,
} from "../../../verilog-parser/index.js";
import { Activation, BRANCH, Pool } from "../../image/abi.js";
import type { Thread } from "../lower/processes.js";
import { forEachChild, forEachPosition } from "../netlist/walk.js";
import * as i32 from "../wasm/i32.js";
import { at, type Node } from "../wasm/node.js";
import {
  copyOut,
  evaluateInputs,
  frameOf,
  framesOfCallee,
  passArguments,
  reportedCall,
} from "./calls.js";
import { emitCase } from "./case.js";
import { isTrue } from "./conditions.js";
import { disownDeferred, dropOnWaking, threadsDefer } from "./deferred.js";
import { valueOf } from "./expression.js";
import { formFamilies } from "./families.js";
import { defineBranch, detachBranches } from "./forks.js";
import { bytesOf, copyTo, detach } from "./in-memory.js";
import { emitLevelLogic } from "./level-logic.js";
import { ACTION, type Program } from "./program.js";
import { allocate, fieldOf, loadField, retire, spawn } from "./queues.js";
import { type Context, defineRoutine, type Routine } from "./routine.js";
import type { Shape } from "./shapes.js";
import { type State, StateMachine } from "./state-machine.js";
import { emitIf, emitStatement } from "./statement.js";
import { blockingSink, nonblockingSink } from "./stores.js";
import { pathOf } from "./sweeps.js";
import { writeTarget } from "./targets.js";
import { awaitChange, awaitControl, repeatStates, save } from "./waiting.js";

/** Defines a kind of activation, and returns the address of each member's pool. */
export function defineActivation(
  context: Context & { readonly frames?: readonly ScopeId[] },
  name: string,
  build: (machine: StateMachine) => void,
): number[] {
  const { family, frames = [] } = context;
  const { program } = family;
  const { layout } = program;
  const emit = (r: Routine): void => {
    const machine = new StateMachine(r);
    r.self = machine.self;
    r.variables = loadField(machine.self, "variables");
    r.frames = frames;
    if (threadsDefer(program)) machine.add(() => disownDeferred(r, machine.self));
    build(machine);
    machine.write();
    r.fn.call(retire(program), [machine.self]);
    for (const pool of pools) layout.initialize(pool + Pool.activationSize, machine.size);
  };
  const code = defineRoutine(context, name, ACTION, emit, ([self]) =>
    i32.load(at(Pool.row, loadField(self, "pool"))),
  );
  const pools = family.each((row) => {
    const pool = layout.allocate(Pool.size, 4);
    layout.initialize(pool + Pool.code, program.module.codeOf(code));
    if (row !== 0) layout.initialize(pool + Pool.row, row);
    return pool;
  });
  return pools;
}

/** Below this many instances, the threads of a body that is not a partition keep their fixed addresses. */
const MANY_INSTANCES = 16;

/** Returns the address of each thread's pool. */
export function defineThreads(program: Program): Map<Thread, number> {
  const { design, schedule } = program;
  const instances = new Map<Body, number>();
  for (const { body } of design.netlist.instances)
    instances.set(body, (instances.get(body) ?? 0) + 1);
  const describe = (shape: Shape, thread: Thread): boolean => {
    const { instance, scope } = thread.process;
    if (
      !instance ||
      (instances.get(instance.body)! < MANY_INSTANCES && schedule.partitions.of(scope) === 0)
    )
      return false;
    shape.process(thread);
    return true;
  };

  const pools = new Map<Thread, number>();
  const threads = design.processes.filter(
    (each): each is Thread => each.kind === "thread" && each.process.kind !== "final",
  );
  formFamilies(program, threads, describe, (family, members) => {
    const { kind, body, scope, instance, location } = members[0].process;
    const name = `${kind} ${pathOf(program, scope)}:${location.line}`;
    defineActivation({ family, instance }, name, (machine) =>
      addStatement(machine, kind === "always" ? { kind: "loop", body, location } : body),
    ).forEach((pool, member) => pools.set(members[member], pool));
  });
  return pools;
}

/** `a <= @(e) b` evaluates its operands now, and leaves the waiting to an activation of its own. */
export function updateOnEvent(r: Routine, statement: Assignment): void {
  const { fn, program } = r;
  const operands: Expression[] = [statement.value];
  forEachPosition(statement.target, (position) => operands.push(position));
  let end: number = Activation.size;
  const offsets = operands.map((operand) => (end += bytesOf(operand)) - bytesOf(operand));
  const pools = defineActivation(r, "update on event", (machine) => {
    machine.reserve(end - Activation.size);
    awaitIntraAssignment(machine, statement);
    machine.add(() => {
      const later = machine.r;
      operands.forEach((operand, index) =>
        later.bindings.set(operand, at(offsets[index], machine.self)),
      );
      writeTarget(later, statement.target, valueOf(later, statement.value), nonblockingSink(later));
    });
  });
  const [waiter] = fn.call(allocate(program), [r.oneOf(pools)]);
  fn.store(fieldOf(waiter, "variables"), r.variables ?? i32.ZERO);
  operands.forEach((operand, index) =>
    copyTo(r, at(offsets[index], waiter), valueOf(r, operand), operand),
  );
  fn.callIndirect(program.module.typeOf(ACTION), loadField(waiter, "code"), [waiter]);
}

export function addStatement(machine: StateMachine, statement: Statement): void {
  const { r } = machine;
  if (!r.program.design.suspension.suspends(statement))
    return machine.add(() => emitStatement(r, statement));
  switch (statement.kind) {
    case "block":
      return addBlock(machine, statement);
    case "timed": {
      awaitControl(machine, statement, statement.control);
      const logic =
        statement.control.kind === "delay"
          ? undefined
          : r.program.schedule.waits.of(statement, r.instance).logic;
      return logic
        ? machine.add(() => emitLevelLogic(r, logic))
        : addStatement(machine, statement.body);
    }
    case "wait":
      return addWait(machine, statement);
    case "assign": {
      const slot = save(machine, statement.value);
      awaitIntraAssignment(machine, statement);
      return machine.add(() =>
        writeTarget(r, statement.target, detach(r, slot, statement.value), blockingSink(r)),
      );
    }
    case "if":
    case "case":
      return addChoice(machine, statement);
    case "loop":
      return addLoop(machine, statement);
    case "repeat":
      return repeatStates(machine, statement.count, statement.location, () =>
        addStatement(machine, statement.body),
      );
    case "wait-fork":
      return machine.suspend(() => r.callHost("waitFork"));
    case "call":
      return addTaskCall(machine, statement);
    default:
      return machine.add(() => emitStatement(r, statement));
  }
}

function awaitIntraAssignment(machine: StateMachine, statement: Assignment): void {
  const { control, repeat, location } = statement;
  const once = (): void => control && awaitControl(machine, statement, control);
  if (repeat) repeatStates(machine, repeat, location, once);
  else once();
}

function spawnChild({ r, self }: StateMachine, pools: readonly number[]): Node {
  return r.fn.call(spawn(r.program), [r.oneOf(pools), self])[0];
}

function setScope(r: Routine, activation: Node, scope: ScopeId): void {
  r.fn.store(
    fieldOf(activation, "scope"),
    r.byInstance((instance) => scopeIn(instance, scope)),
  );
}

function addBlock(machine: StateMachine, block: Block): void {
  const { program } = machine.r;
  const { scope, frame } = block;
  const size = frame === undefined ? 0 : frameOf(machine.r, frame).size;
  if (size === 0 && (scope === undefined || !program.design.suspension.isInterruptible(scope)))
    return addBlockBody(machine, block);
  // A jump out of the child tells the parent which label it is for, and the parent goes on with it.
  const { r, jumps } = machine;
  const labels = Object.keys(jumps) as JumpLabel[];
  const taken = machine.reserve(labels.length > 0 ? 8 : 0);
  const { family, instance } = r;
  const frames = size > 0 ? [scopeIn(instance, frame!), ...r.frames] : r.frames;
  const pools = defineActivation(
    { family, instance, frames },
    pathOf(program, (scope ?? frame)!),
    (child) => {
      child.reserve(size);
      const end: State = { number: -1 };
      const leave = (number: number) => (): void => {
        child.r.fn.store(at(taken.offset, loadField(child.self, "parent")), i32.constant(number));
        child.jump(end);
      };
      child.jumps = Object.fromEntries(labels.map((label, at) => [label, leave(at + 1)]));
      addBlockBody(child, block);
      if (labels.length > 0) child.place(end);
    },
  );
  machine.suspend(() => {
    if (labels.length > 0) r.fn.store(taken, i32.ZERO);
    const child = spawnChild(machine, pools);
    if (scope !== undefined) return setScope(r, child, scope);
    r.fn.store(fieldOf(child, "outer"), r.variables!);
    r.fn.store(fieldOf(child, "variables"), i32.pointer(at(Activation.size, child)));
  });
  labels.forEach((label, at) =>
    machine.add(() => r.fn.if(i32.eq(i32.load(taken), i32.constant(at + 1)), jumps[label]!)),
  );
}

function addSequence(machine: StateMachine, { body, label }: Block): void {
  const { jumps } = machine;
  const end: State = { number: -1 };
  if (label) machine.jumps = { ...jumps, [label]: () => machine.jump(end) };
  for (const statement of body) addStatement(machine, statement);
  machine.jumps = jumps;
  if (label) machine.place(end);
}

function addBlockBody(machine: StateMachine, block: Block): void {
  const { parallel, body } = block;
  if (!parallel) return addSequence(machine, block);
  const { r, self } = machine;
  if (block.join === "none") return machine.add(() => detachBranches(r, block, i32.ZERO));
  if (block.join === "any") return machine.suspend(() => detachBranches(r, block, self));
  const pools = body.map((branch) => defineBranch(r, branch));
  // Each goes to the front of the queue, so the last branch starts first, as in Icarus.
  const start = (pool: number[]): void => {
    const child = spawnChild(machine, pool);
    if (r.program.design.suspension.hasDetached)
      r.fn.store(fieldOf(child, "scope"), i32.constant(BRANCH));
  };
  machine.suspend(() => pools.forEach((pool) => r.scoped(() => start(pool))));
}

function addWait(machine: StateMachine, statement: Wait): void {
  const { r } = machine;
  const passed: State = { number: -1 };
  machine.add(() => r.fn.if(isTrue(r, statement.condition), () => machine.jump(passed)));
  const again = machine.place();
  awaitChange(machine, statement);
  machine.add(() => r.fn.if(i32.not(isTrue(r, statement.condition)), () => machine.jump(again)));
  machine.add(() => dropOnWaking(r, machine.self));
  machine.place(passed);
  addStatement(machine, statement.body);
}

/** Arms that do not suspend stay in place; the others become states after the choice. */
function addChoice(machine: StateMachine, statement: If | Case): void {
  const { r } = machine;
  const entries = new Map<Statement, State>();
  forEachChild(
    statement,
    (arm) => r.program.design.suspension.suspends(arm) && entries.set(arm, { number: -1 }),
  );
  const done: State = { number: -1 };
  const writeArm = (arm: Statement): void => {
    const entry = entries.get(arm);
    if (entry) machine.jump(entry);
    else emitStatement(r, arm);
  };
  machine.add(() =>
    statement.kind === "if" ? emitIf(r, statement, writeArm) : emitCase(r, statement, writeArm),
  );
  for (const [arm, entry] of entries) {
    machine.add(() => machine.jump(done));
    machine.place(entry);
    addStatement(machine, arm);
  }
  machine.place(done);
}

function addLoop(machine: StateMachine, { start, condition, body, step, location }: Loop): void {
  const { r } = machine;
  const done: State = { number: -1 };
  if (start) addStatement(machine, start);
  const again = machine.place();
  if (condition)
    machine.add(() => r.fn.if(i32.not(isTrue(r, condition)), () => machine.jump(done)));
  addStatement(machine, body);
  if (step) addStatement(machine, step);
  machine.add(() => machine.jump(again, location));
  machine.place(done);
}

function addTaskCall(machine: StateMachine, call: TaskCall): void {
  const { r } = machine;
  const { fn } = r;
  const { scope } = r.subroutineOf(call.subroutine);
  const callee = machine.reserve(8);
  machine.suspend(() => {
    const args = evaluateInputs(r, call);
    const child = spawnChild(machine, taskPools(r, call.subroutine));
    const variables = fn.pin(i32.pointer(at(Activation.size, child)));
    fn.store(callee, variables);
    fn.store(fieldOf(child, "variables"), variables);
    setScope(r, child, scope);
    const reported = reportedCall(r, call.subroutine, call.location);
    if (reported !== undefined) fn.store(fieldOf(child, "call"), i32.constant(reported));
    passArguments(r, call.subroutine, variables, args);
  });
  // The child has been freed, but nothing has run since that could reuse it.
  machine.add(() => copyOut(r, call, i32.load(callee)));
}

function taskPools(r: Routine, task: SubroutineId): number[] {
  const { program } = r;
  const callee = r.subroutineOf(task);
  const { scope, body, location } = callee;
  return r.family.once("task", callee, () =>
    defineActivation(
      { family: r.family, instance: r.instance, frames: framesOfCallee(r, task) },
      pathOf(program, scopeIn(r.instance, scope)),
      (machine) => {
        machine.reserve(frameOf(machine.r, scope).size);
        machine.add(() => machine.r.spendBudget(location));
        addStatement(machine, body);
      },
    ),
  );
}
