// Statements that can suspend -> state machines. Whatever lies between two waits is ordinary code.
//
// A branch of a fork, a task that waits, and a block that can be disabled each run as a child
// activation, for which the parent waits. `disable` then only has to find and end activations.
import type {
  Assignment,
  Block,
  Case,
  Expression,
  If,
  Loop,
  Process,
  Statement,
  SubroutineId,
  TaskCall,
  Wait,
} from "../../../verilog-parser/index.js";
import { Activation, Pool } from "../../image/abi.js";
import { forEachChild, forEachPosition } from "../netlist/walk.js";
import * as i32 from "../wasm/i32.js";
import { at, type Node } from "../wasm/node.js";
import { copyOut, evaluateInputs, passArguments, reportedCall } from "./calls.js";
import { emitCase } from "./case.js";
import { isTrue } from "./conditions.js";
import { valueOf } from "./expression.js";
import { bytesOf, copyTo, detach } from "./in-memory.js";
import { emitLevelLogic } from "./level-logic.js";
import { ACTION, type Program } from "./program.js";
import { allocate, fieldOf, loadField, retire, spawn } from "./queues.js";
import type { Routine } from "./routine.js";
import { type State, StateMachine } from "./state-machine.js";
import { emitIf, emitStatement } from "./statement.js";
import { blockingSink, nonblockingSink } from "./stores.js";
import { writeTarget } from "./targets.js";
import { awaitChange, awaitControl, repeatStates, save } from "./waiting.js";

/** Defines a kind of activation, and returns the address of its pool. */
function defineActivation(program: Program, build: (machine: StateMachine) => void): number {
  const { storage } = program.design;
  const pool = storage.allocate(Pool.size, 4);
  const code = program.routine(ACTION, (r) => {
    const machine = new StateMachine(r);
    r.self = machine.self;
    r.variables = loadField(machine.self, "variables");
    build(machine);
    machine.write();
    r.fn.call(retire(program), [machine.self]);
    storage.initialize(pool + Pool.activationSize, machine.size);
  });
  storage.initialize(pool + Pool.code, program.module.codeOf(code));
  return pool;
}

export function defineProcess(program: Program, { kind, body, location }: Process): number {
  return defineActivation(program, (machine) =>
    addStatement(machine, kind === "always" ? { kind: "loop", body, location } : body),
  );
}

/** `a <= @(e) b` evaluates its operands now, and leaves the waiting to an activation of its own. */
export function updateOnEvent(r: Routine, statement: Assignment): void {
  const { fn, program } = r;
  const operands: Expression[] = [statement.value];
  forEachPosition(statement.target, (position) => operands.push(position));
  let end: number = Activation.size;
  const offsets = operands.map((operand) => (end += bytesOf(operand)) - bytesOf(operand));
  const pool = defineActivation(program, (machine) => {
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
  const [waiter] = fn.call(allocate(program), [i32.constant(pool)]);
  fn.store(fieldOf(waiter, "variables"), r.variables ?? i32.ZERO);
  operands.forEach((operand, index) =>
    copyTo(r, at(offsets[index], waiter), valueOf(r, operand), operand),
  );
  fn.callIndirect(program.module.typeOf(ACTION), loadField(waiter, "code"), [waiter]);
}

function addStatement(machine: StateMachine, statement: Statement): void {
  const { r } = machine;
  if (!r.program.design.suspension.suspends(statement))
    return machine.add(() => emitStatement(r, statement));
  switch (statement.kind) {
    case "block":
      return addBlock(machine, statement);
    case "timed": {
      awaitControl(machine, statement, statement.control);
      const logic = r.program.schedule.waits.get(statement)?.logic;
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

function spawnChild({ r, self }: StateMachine, pool: number): Node {
  return r.fn.call(spawn(r.program), [i32.constant(pool), self])[0];
}

function addBlock(machine: StateMachine, block: Block): void {
  const { program, fn } = machine.r;
  const { scope } = block;
  if (scope === undefined || !program.design.suspension.isInterruptible(scope))
    return addBlockBody(machine, block);
  const pool = defineActivation(program, (child) => addBlockBody(child, block));
  machine.suspend(() => fn.store(fieldOf(spawnChild(machine, pool), "scope"), i32.constant(scope)));
}

function addBlockBody(machine: StateMachine, { parallel, body }: Block): void {
  if (!parallel) return body.forEach((statement) => addStatement(machine, statement));
  const pools = body.map((branch) =>
    defineActivation(machine.r.program, (child) => addStatement(child, branch)),
  );
  // Each goes to the front of the queue, so the last branch starts first, as in Icarus.
  machine.suspend(() => pools.forEach((pool) => machine.r.scoped(() => spawnChild(machine, pool))));
}

function addWait(machine: StateMachine, statement: Wait): void {
  const { r } = machine;
  const passed: State = { number: -1 };
  const again = machine.place();
  machine.add(() => r.fn.if(isTrue(r, statement.condition), () => machine.jump(passed)));
  awaitChange(machine, statement);
  machine.add(() => machine.jump(again));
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
  const { program, fn } = r;
  const { scope } = program.design.netlist.subroutines[call.subroutine];
  const callee = machine.reserve(8);
  machine.suspend(() => {
    const args = evaluateInputs(r, call);
    const child = spawnChild(machine, taskPool(program, call.subroutine));
    const variables = fn.pin(i32.pointer(at(Activation.size, child)));
    fn.store(callee, variables);
    fn.store(fieldOf(child, "variables"), variables);
    fn.store(fieldOf(child, "scope"), i32.constant(scope));
    const reported = reportedCall(program, call.subroutine, call.location);
    if (reported !== undefined) fn.store(fieldOf(child, "call"), i32.constant(reported));
    passArguments(r, call.subroutine, variables, args);
  });
  // The child has been freed, but nothing has run since that could reuse it.
  machine.add(() => copyOut(r, call, i32.load(callee)));
}

function taskPool(program: Program, task: SubroutineId): number {
  return program.once("task", task, () =>
    defineActivation(program, (machine) => {
      const { body, location } = program.design.netlist.subroutines[task];
      machine.reserve(program.design.storage.frames.get(task)?.size ?? 0);
      machine.add(() => machine.r.spendBudget(location));
      addStatement(machine, body);
    }),
  );
}
