// Runs a timing check: feeds its events to its rule, and reports violations (clause 15).
import { X, Z } from "../../image/limbs.js";
import { scopePath, timeUnitName } from "../../image/names.js";
import type { CheckCondition, CheckEvent, TimingCheckModel } from "../../image/specify.js";
import type { Machine } from "../interfaces/machine.js";
import { BitProbe, watchTransitions } from "./bit.js";
import { RULES } from "./check-rules.js";

export function startTimingCheck(model: TimingCheckModel, machine: Machine): () => void {
  const notifier = model.notifier && new BitProbe(machine, model.notifier);
  const rule = RULES[model.name]({
    limits: model.limits,
    flags: model.flags,
    now: () => machine.nowAsNumber,
    mayStamp: watchCondition(machine, model.stampCondition),
    mayCheck: watchCondition(machine, model.checkCondition),
    after: (ticks, action) => machine.schedule(ticks, action),
    violate(what, interval, limit) {
      report(model, machine, what, interval, limit);
      // Table 15-13: a notifier toggles, X becomes 0, and Z stays.
      const value = notifier?.read();
      if (value !== Z) notifier?.write(value === 0 ? 1 : 0);
    },
  });
  const closes = model.closing && watchEvent(machine, model.closing);
  const dataCame = watchEvent(machine, model.data);
  const referenceCame = watchEvent(machine, model.reference);
  return () => {
    if (closes?.()) rule.closing?.();
    if (dataCame()) rule.data();
    if (referenceCame()) rule.reference();
  };
}

/** What happens at time 0 sets initial values, and is no event. */
function watchEvent(machine: Machine, { terminal, edges, condition }: CheckEvent): () => boolean {
  const occurred = watchTransitions(machine, terminal, edges);
  const holds = watchCondition(machine, condition);
  return () => occurred() && machine.nowAsNumber > 0 && holds();
}

function watchCondition(machine: Machine, condition: CheckCondition | undefined): () => boolean {
  if (!condition) return () => true;
  const probe = new BitProbe(machine, condition.bit);
  return () => probe.read() === 1 || (condition.holdsIfUnknown && probe.read() === X);
}

function report(
  model: TimingCheckModel,
  machine: Machine,
  what: string,
  interval: number,
  limit: number,
): void {
  const { design } = machine;
  const [, zeros, unit] = /^1(0*)(.*)$/.exec(timeUnitName(design.precision)) as RegExpExecArray;
  const time = (ticks: number): string => `${ticks}${ticks === 0 ? "" : zeros} ${unit}`;
  const [reference, data] = [model.reference, model.data].map(
    ({ terminal }) => design.signals[terminal.signal].name,
  );
  const subject = reference === data ? `of ${reference}` : `between ${data} and ${reference}`;
  const detail =
    what === "change"
      ? `${data} changed while ${reference} requires it to be stable`
      : `the ${what} time ${subject} is ${time(interval)}, and the limit is ${time(limit)}`;
  machine.report({
    severity: "warning",
    name: "timing-violation",
    message: `${model.name} violation: ${detail}`,
    time: machine.now,
    scope: scopePath(design, model.scope),
    location: model.location,
    calls: [],
  });
}
