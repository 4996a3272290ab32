// Netlist -> netlist and model processes for the module paths and timing checks of specify blocks.
import type {
  Expression,
  Netlist,
  TimingCheck,
  TimingCheckEvent,
} from "../../../verilog-parser/index.js";
import type { CheckCondition, CheckEvent, TimingCheckModel } from "../../image/specify.js";
import { Draft } from "./draft.js";
import type { Extraction, ModelProcess } from "./index.js";
import { insertPathDelays } from "./insert-paths.js";

export function extractSpecify(source: Netlist): Extraction {
  if (source.paths.length + source.timingChecks.length === 0)
    return { netlist: source, models: [] };
  const draft = new Draft(source);
  const rewired = insertPathDelays(source, draft);
  for (const check of source.timingChecks) draft.models.push(checkProcess(check, draft));
  const assignments = [...rewired.assignments, ...draft.assignments];
  const netlist = { ...rewired, signals: draft.signals, assignments, paths: [], timingChecks: [] };
  return { netlist, models: draft.models };
}

function checkProcess(check: TimingCheck, draft: Draft): ModelProcess {
  const { name, scope, location, notifier } = check;
  const inputs = [check.reference.terminal, ...(check.data ? [check.data.terminal] : [])];
  const condition = (value: Expression | undefined): CheckCondition | undefined => {
    if (!value) return undefined;
    const bit = draft.tap(check, value);
    inputs.push(bit);
    return {
      bit,
      holdsIfUnknown: value.kind === "binary" && ["==", "!="].includes(value.operator),
    };
  };
  const event = (written: TimingCheckEvent): CheckEvent => ({
    ...written,
    condition: condition(written.condition),
  });

  const reference = event(check.reference);
  const opposite = { ...reference, edges: reference.edges?.map(([from, to]) => to + from) };
  const model: TimingCheckModel = {
    kind: "timing check",
    name,
    reference,
    data: check.data ? event(check.data) : name === "$width" ? opposite : reference,
    closing: name === "$nochange" ? { ...opposite, condition: undefined } : undefined,
    limits: check.limits.map(Number),
    flags: check.flags ?? [],
    stampCondition: condition(check.stampCondition),
    checkCondition: condition(check.checkCondition),
    notifier:
      notifier === undefined ? undefined : { signal: notifier, word: 0, offset: 0, width: 1 },
    scope,
    location,
  };
  return { inputs, outputs: [], model, location };
}
