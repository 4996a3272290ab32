// $assertcontrol, and the tasks that are short for it (IEEE 1800-2017 20.12).
import type { ScopeId } from "../../../verilog-parser/index.js";
import type { SystemCallHandler } from "../interfaces/machine.js";
import type { Call } from "../systasks/call/call.js";
import type { Assertion } from "./assertion.js";

type Action = (assertion: Assertion) => unknown;

const muting =
  (change: Partial<Assertion["muted"]>): Action =>
  (assertion) =>
    Object.assign(assertion.muted, change);

/** Table 20-5, from control type 1 on. */
const CONTROLS: readonly (readonly [task: string | undefined, action: Action])[] = [
  [undefined, (assertion) => (assertion.isLocked = true)],
  [undefined, (assertion) => (assertion.isLocked = false)],
  ["$asserton", (assertion) => assertion.turn("on")],
  ["$assertoff", (assertion) => assertion.turn("off")],
  ["$assertkill", (assertion) => assertion.turn("kill")],
  ["$assertpasson", muting({ pass: false, vacuous: false })],
  ["$assertpassoff", muting({ pass: true, vacuous: true })],
  ["$assertfailon", muting({ fail: false })],
  ["$assertfailoff", muting({ fail: true })],
  ["$assertnonvacuouson", muting({ pass: false })],
  ["$assertvacuousoff", muting({ vacuous: true })],
];
const UNLOCK = 2;

/** Tables 20-6 and 20-7. */
const TIMING_BITS = { concurrent: 1, immediate: 2, observed: 4, final: 8 } as const;
const VERB_BITS = { assert: 1, cover: 2, assume: 4 } as const;

export function bindControl(call: Call, all: readonly Assertion[]): SystemCallHandler | undefined {
  const { name, args } = call.site;
  const isGeneral = name === "$assertcontrol";
  const fixedType = 1 + CONTROLS.findIndex(([task]) => task === name);
  if (!isGeneral && !fixedType) return undefined;
  const { scopes, signals } = call.machine.design;
  const listed = args.flatMap((arg) => (arg.kind === "scope" ? arg.scope : []));

  /** How many instances lie between a listed scope, or a top, and this one. */
  const depthOf = (id: ScopeId): number => {
    const { parent, kind } = scopes[id];
    if (listed.includes(id)) return 0;
    if (parent === undefined) return listed.length > 0 ? Infinity : 0;
    return depthOf(parent) + Number(kind === "module");
  };
  const reached = all
    .map((assertion) => ({ assertion, depth: depthOf(signals[assertion.counters[0]].scope) }))
    .filter(({ depth }) => depth < Infinity);

  return (frame) => {
    const given = (index: number): number | undefined => call.optional(index)?.integer(frame);
    const type = fixedType || given(0)!;
    const [timings = -1, verbs = -1, levels] = isGeneral
      ? [1, 2, 3].map(given)
      : [undefined, undefined, given(0)];
    if (!CONTROLS[type - 1])
      return call.fail(`the control type is ${type}, and must be from 1 to ${CONTROLS.length}`);
    for (const { assertion, depth } of reached) {
      const { timing, verb } = assertion.info;
      const isChosen =
        TIMING_BITS[timing] & timings && VERB_BITS[verb] & verbs && depth < (levels || Infinity);
      if (isChosen && (!assertion.isLocked || type === UNLOCK)) CONTROLS[type - 1][1](assertion);
    }
  };
}
