// Non-blocking assignments to the elements of containers. See `Assignment.patches`.
import type { Assignment, Expression, SystemFunctionCall } from "../../../verilog-parser/index.js";
import * as i64 from "../wasm/i64.js";
import type { Node } from "../wasm/node.js";
import { evaluateAll } from "./expression.js";
import { updateLater } from "./near-updates.js";
import { enqueueUpdate } from "./queues.js";
import type { Routine } from "./routine.js";
import { queued, type Sink, storeLimb } from "./stores.js";
import { defineUpdate, passedLimb } from "./wake.js";

/** The container's handle is one whole limb. `ticks` is pinned. */
export function patchSink(r: Routine, statement: Assignment, ticks: Node | undefined): Sink {
  const patch = statement.value as SystemFunctionCall;
  const whole: Expression = { ...patch };
  const args = [patch, whole].map((value) => ({ kind: "value", value }) as const);
  const apply: SystemFunctionCall = { ...patch, name: "$.patch", args, dynamic: {} };
  return (write) => {
    const { instance } = r;
    const code = defineUpdate(r, "patch", (later) =>
      later.within(instance, () => {
        const [pointer, change] = later.fn.args;
        const limb = passedLimb(later, write, pointer);
        later.bindings.set(patch, [change]).set(whole, [i64.load(limb.address)]);
        const [value] = evaluateAll(later, apply);
        storeLimb(later, { ...write, ...limb, value, mask: i64.halves(-1, 0) });
      }),
    );
    const now = (): void => void r.fn.call(enqueueUpdate(r.program), queued(r, code, write));
    if (!ticks) return now();
    r.fn.if(i64.eqz(ticks), now, () => updateLater(r, ticks, queued(r, code, write)));
  };
}
