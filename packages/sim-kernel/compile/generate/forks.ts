// The branches of forks. Those that `join_any` or `join_none` leaves running are threads of their own,
// which the host keeps track of, and which keep alive the frames of automatic variables around them.
import {
  type Block,
  type ScopeId,
  scopeIn,
  type Statement,
} from "../../../verilog-parser/index.js";
import { Activation, Cell } from "../../image/abi.js";
import * as i32 from "../wasm/i32.js";
import { at, type Node } from "../wasm/node.js";
import { frameOf, inFrames } from "./calls.js";
import { allocate, appendTo, fieldOf } from "./queues.js";
import { outerFrameOf } from "./references.js";
import type { Routine } from "./routine.js";
import { addStatement, defineActivation } from "./threads.js";

export function defineBranch(r: Routine, branch: Statement): number[] {
  return defineActivation(r, "branch of a fork", (machine) => {
    addStatement(machine, branch);
    if (r.program.design.suspension.hasDetached)
      machine.add(() => machine.r.callHost("endBranch", machine.self));
  });
}

/** Queues an activation that has no parent. It runs once the process at hand has come to wait. */
function startLater(r: Routine, pools: readonly number[]): Node {
  const [activation] = r.fn.call(allocate(r.program), [r.oneOf(pools)]);
  appendTo(r.fn, Cell.ready, activation);
  return activation;
}

/** They start in the order in which they are written. `waiter` goes on when the first has ended. */
export function detachBranches(r: Routine, { body }: Block, waiter: Node): void {
  for (const branch of body) {
    r.scoped(() => {
      const thread = startLater(r, defineBranch(r, branch));
      r.fn.store(fieldOf(thread, "variables"), r.variables ?? i32.ZERO);
      r.callHost("detach", thread, waiter);
    });
  }
}

/**
 * A frame for a function that forks. It is an activation with nothing to do, so it lasts until the
 * function has returned, and then for as long as threads use it.
 */
export function lastingFrame(r: Routine, size: number): Node {
  const pools = defineActivation(r, "frame", (machine) => machine.reserve(size));
  return r.fn.pin(i32.pointer(at(Activation.size, startLater(r, pools))));
}

/** Writes the code of a block that has a frame, and does not wait. */
export function inFrameOf(r: Routine, frame: ScopeId, body: () => void): void {
  const { size } = frameOf(r, frame);
  if (size === 0) return body();
  const variables = lastingFrame(r, size);
  r.fn.store(outerFrameOf(variables), r.variables ?? i32.ZERO);
  inFrames(r, variables, [scopeIn(r.instance, frame), ...r.frames], body);
}
