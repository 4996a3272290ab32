// Under `--zero-init` a variable is 0 from the start, so a first `a = 0` is no change and would leave
// `always @* y = ~a;` asleep, with the wrong `y`. Such a block gets one more thing to wait for, which
// changes once at time 0: it wakes as if its inputs had gone from X to 0.
import { blockingAssignment, constant, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { BIT, isTwoState } from "../../netlist/types.js";
import { Logic } from "../../values/logic.js";
import { temporary } from "../bind/temporaries.js";
import type { Scope } from "../scope/scope.js";

/** Takes and gives the body of an `always`. */
export function wakingAtStart(body: Statement, scope: Scope): Statement {
  if (body.kind === "block" && body.body.length === 1)
    return { ...body, body: [wakingAtStart(body.body[0], scope)] };
  if (body.kind !== "timed" || body.control.kind === "delay") return body;
  const { control, location } = body;
  const { signals, processes } = scope.design;
  if (control.kind === "events") {
    const wouldBeX = control.terms.some(
      ({ value }) =>
        !value.real &&
        (value.kind !== "read" ||
          (signals[value.signal].type !== "event" && !isTwoState(signals[value.signal]))),
    );
    if (!wouldBeX || control.terms.some(({ edge, iff }) => edge !== "change" || iff)) return body;
  }
  const { signal: start, target, value } = temporary(BIT, scope, location);
  processes.push({
    kind: "initial",
    scope: scope.id,
    body: {
      ...sequence(
        [blockingAssignment(target, constant(new Logic(1, 0n), BIT, location))],
        location,
      ),
      hidden: true,
    },
    location,
  });
  return {
    ...body,
    control:
      control.kind === "implicit"
        ? { ...control, signals: [...control.signals, start] }
        : { ...control, terms: [...control.terms, { edge: "change", value }] },
  };
}
