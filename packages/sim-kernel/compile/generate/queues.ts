// Small shared functions that move activations and updates between the regions' queues.
import { Activation, Cell, DEAD, NO_SCOPE, Pool, Update, UpdateQueue } from "../../image/abi.js";
import type { Callee, FunctionBuilder, Signature } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, I64, type Node, select } from "../wasm/node.js";
import { ACTION, type Program, takes } from "./program.js";

type Helper = (program: Program) => Callee;

function helper(
  name: string,
  signature: Signature,
  body: (fn: FunctionBuilder, program: Program) => void,
): Helper {
  return (program) =>
    program.once("helper", body, () => program.helper(name, signature, (fn) => body(fn, program)));
}

export function fieldOf(activation: Node, name: keyof typeof Activation): Address {
  return at(Activation[name], activation);
}

export function loadField(activation: Node, name: keyof typeof Activation): Node {
  return i32.load(fieldOf(activation, name));
}

/** A queue is a head and then a tail. The tail of an empty queue points at the head. */
export function tailOf(queue: number): Address {
  return at(queue + 4);
}

export function appendTo(fn: FunctionBuilder, queue: number, activation: Node): void {
  fn.store(fieldOf(activation, "next"), i32.ZERO);
  fn.store(fieldOf(i32.load(tailOf(queue)), "next"), activation);
  fn.store(tailOf(queue), activation);
}

export function pushOn(fn: FunctionBuilder, list: Address, activation: Node): void {
  fn.store(fieldOf(activation, "next"), i32.load(list));
  fn.store(list, activation);
}

/** The thread that waited last runs first, as in Icarus. */
export const wakeThreads = helper("wakeThreads", ACTION, (fn) => {
  const [list] = fn.args;
  const thread = fn.temporary(I32, i32.load(at(0, list)));
  fn.store(at(0, list), i32.ZERO);
  fn.store(fieldOf(i32.load(tailOf(Cell.ready)), "next"), thread);
  fn.while(
    () => thread,
    () => {
      fn.store(fieldOf(thread, "waitList"), i32.ZERO);
      fn.store(tailOf(Cell.ready), thread);
      fn.set(thread, loadField(thread, "next"));
    },
  );
});

/** Queues a static activation, unless its state says that it is queued already. */
function enqueueOnce(queue: number): Helper {
  return helper("enqueue", ACTION, (fn) => {
    const [activation] = fn.args;
    fn.if(i32.not(loadField(activation, "state")), () => {
      fn.store(fieldOf(activation, "state"), i32.ONE);
      appendTo(fn, queue, activation);
    });
  });
}

export const wakeDomain = enqueueOnce(Cell.domains);
export const wakePrimitive = enqueueOnce(Cell.primitives);

/** From now on the domain hears its edges. */
export const startDomain = helper("startDomain", ACTION, (fn) =>
  fn.store(fieldOf(fn.args[0], "state"), i32.ZERO),
);

/** Takes a fresh activation, with no parent, from a pool. */
export const allocate = helper("allocate", { params: [I32], results: [I32] }, (fn, program) => {
  const [pool] = fn.args;
  fn.if(i32.not(i32.load(at(0, pool))), () => fn.call(program.module.imports.fillPool, [pool]));
  const activation = fn.pin(i32.load(at(0, pool)));
  fn.store(at(0, pool), loadField(activation, "next"));
  fn.store(fieldOf(activation, "code"), i32.load(at(Pool.code, pool)));
  fn.store(fieldOf(activation, "pool"), pool);
  for (const name of ["state", "parent", "children", "waitList", "outer"] as const)
    fn.store(fieldOf(activation, name), i32.ZERO);
  fn.store(fieldOf(activation, "scope"), i32.constant(NO_SCOPE));
  fn.store(fieldOf(activation, "call"), i32.constant(-1));
  fn.store(fieldOf(activation, "users"), i32.ONE);
  fn.return([activation]);
});

/** Makes a child of the second argument, which runs next. */
export const spawn = helper("spawn", { params: [I32, I32], results: [I32] }, (fn, program) => {
  const [pool, parent] = fn.args;
  const [child] = fn.call(allocate(program), [pool]);
  fn.store(fieldOf(child, "parent"), parent);
  fn.store(fieldOf(child, "variables"), loadField(parent, "variables"));
  fn.store(fieldOf(parent, "next"), select(loadField(parent, "children"), i32.ZERO, child));
  fn.store(fieldOf(parent, "children"), i32.add(loadField(parent, "children"), i32.ONE));
  pushOn(fn, at(Cell.running), child);
  fn.return([child]);
});

export const startProcess = helper("startProcess", ACTION, (fn, program) =>
  pushOn(fn, at(Cell.running), fn.call(allocate(program), fn.args)[0]),
);

/** A delay has passed. */
export const resume = helper("resume", ACTION, (fn) => pushOn(fn, at(Cell.running), fn.args[0]));

export const retire = helper("retire", ACTION, (fn) => {
  const [activation] = fn.args;
  const parent = fn.pin(loadField(activation, "parent"));
  fn.store(fieldOf(activation, "scope"), i32.constant(DEAD));
  const users = fn.pin(i32.sub(loadField(activation, "users"), i32.ONE));
  fn.store(fieldOf(activation, "users"), users);
  fn.if(i32.not(users), () => pushOn(fn, at(0, loadField(activation, "pool")), activation));
  fn.if(parent, () => {
    fn.store(fieldOf(parent, "children"), i32.sub(loadField(parent, "children"), i32.ONE));
    fn.if(i32.not(loadField(parent, "children")), () => pushOn(fn, at(Cell.running), parent));
  });
});

/** Makes a function of the fields of an `Update` that adds an update to a queue. */
export function updateEnqueuer(queue: number): Helper {
  return helper("enqueueUpdate", takes(I32, I32, I64, I32, I32), (fn, program) => {
    const [code, address, value, mask, row] = fn.args;
    const end = at(queue + UpdateQueue.end);
    fn.if(i32.eq(i32.load(end), i32.load(at(queue + UpdateQueue.limit))), () =>
      fn.call(program.module.imports.growUpdates, [i32.constant(queue)]),
    );
    const update = fn.pin(i32.load(end));
    fn.store(at(Update.code, update), code);
    fn.store(at(Update.address, update), address);
    fn.store(at(Update.value, update), value);
    fn.store(at(Update.mask, update), mask);
    fn.store(at(Update.row, update), row);
    fn.store(end, i32.add(update, i32.constant(Update.size)));
  });
}

export const enqueueUpdate = updateEnqueuer(Cell.updates);

/** An i32. */
export function hasUpdates(queue: number): Node {
  return i32.ne(i32.load(at(queue + UpdateQueue.start)), i32.load(at(queue + UpdateQueue.end)));
}

/** Empties a queue, giving `take` the fields of each update in turn. */
export function drainUpdates(
  fn: FunctionBuilder,
  queue: number,
  take: (fields: Node[]) => void,
): void {
  const [start, end] = [at(queue + UpdateQueue.start), at(queue + UpdateQueue.end)];
  const update = fn.temporary(I32, i32.load(start));
  fn.while(
    () => i32.less(update, i32.load(end)),
    () => {
      take([
        i32.load(at(Update.code, update)),
        i32.load(at(Update.address, update)),
        i64.load(at(Update.value, update)),
        i32.load(at(Update.mask, update)),
        i32.load(at(Update.row, update)),
      ]);
      fn.set(update, i32.add(update, i32.constant(Update.size)));
    },
  );
  fn.store(end, i32.load(start));
}
