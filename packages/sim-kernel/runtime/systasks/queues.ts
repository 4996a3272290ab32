// The stochastic analysis tasks: queues of jobs, with statistics (17.6).
import type { Binder, Call, TaskTable } from "./call/call.js";
import { scaleByTen } from "./display/time.js";
import { Queue } from "./resources/queue.js";

/** The status codes of table 17-16. */
const STATUS = { ok: 0, full: 1, undefinedId: 2, empty: 3, badType: 4, badLength: 5, duplicate: 6 };
const [FIFO, LIFO] = [1, 2];

// Setting a variable to NaN makes it X, which is what a result with no value is.
export const QUEUE_TASKS: TaskTable = {
  $q_initialize:
    ({ args }, { queues }) =>
    (frame) => {
      const [id, type, length] = args.map((argument) => argument.integer(frame));
      let status = STATUS.ok;
      if (!args[0].isKnown(frame)) status = STATUS.undefinedId;
      else if (!args[1].isKnown(frame) || (type !== FIFO && type !== LIFO)) status = STATUS.badType;
      else if (!args[2].isKnown(frame) || length <= 0) status = STATUS.badLength;
      else if (queues.has(id)) status = STATUS.duplicate;
      else queues.set(id, new Queue(type === LIFO, length));
      args[3].setNumber(frame, status);
    },
  $q_add: onQueue((queue, { args, machine }, frame) => {
    if (!queue) return STATUS.undefinedId;
    if (queue.isFull) return STATUS.full;
    const [id, information] = [args[1], args[2]].map((argument) =>
      argument.isKnown(frame) ? argument.integer(frame) : NaN,
    );
    queue.add({ id, information, arrival: machine.nowAsNumber });
    return STATUS.ok;
  }),
  $q_remove: onQueue((queue, { args, machine }, frame) => {
    const job = queue?.remove(machine.nowAsNumber);
    args[1].setNumber(frame, job?.id ?? NaN);
    args[2].setNumber(frame, job?.information ?? NaN);
    return job ? STATUS.ok : queue ? STATUS.empty : STATUS.undefinedId;
  }),
  $q_full: onQueue((queue, { result }, frame) => {
    result.setNumber(frame, queue ? Number(queue.isFull) : NaN);
    return queue ? STATUS.ok : STATUS.undefinedId;
  }),
  $q_exam: onQueue((queue, { args, machine, timeUnit }, frame) => {
    const toUnits = (ticks: number): number =>
      Math.round(scaleByTen(Math.floor(ticks), machine.design.precision - timeUnit));
    const value = queue?.statistic(args[1].integer(frame), machine.nowAsNumber, toUnits);
    args[2].setNumber(frame, value ?? NaN);
    return queue ? STATUS.ok : STATUS.undefinedId;
  }),
};

/** A task whose first argument names a queue, and whose last takes the status. */
function onQueue(act: (queue: Queue | undefined, call: Call, frame: number) => number): Binder {
  return (call, { queues }) =>
    (frame) => {
      const [id] = call.args;
      const queue = id.isKnown(frame) ? queues.get(id.integer(frame)) : undefined;
      call.args[call.args.length - 1].setNumber(frame, act(queue, call, frame));
    };
}
