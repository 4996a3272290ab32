// The meaning of temporal expressions, stated over a whole trace with no regard for speed.
// A formula is [operator, ...arguments]; a number in an operand's place is a column of the trace.
// SystemVerilog has more operators than tb-api. There, an empty match ends before it starts.

const NEVER = Infinity;

const span = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);

function isTerm(formula) {
  if (typeof formula === "number") return true;
  const [operator, ...operands] = formula;
  if (["and", "or", "not"].includes(operator)) return operands.every(isTerm);
  return ["rose", "fell", "stable", "past", "equals", "true"].includes(operator);
}

const hasWhen = (formula) =>
  Array.isArray(formula) && (formula[0] === "when" || formula.some(hasWhen));

function value(formula, trace, t) {
  if (t < 0) return 0;
  if (typeof formula === "number") return trace[t][formula];
  const [operator, a, b, c] = formula;
  const at = (operand, time = t) => value(operand, trace, time);
  const meanings = {
    rose: () => at(a) && !at(a, t - 1),
    fell: () => !at(a) && at(a, t - 1) !== 0,
    stable: () => at(a) === at(a, t - 1),
    past: () =>
      c === undefined ? at(b, t - a) : span(Math.max(0, t - b), t - a).some((u) => at(c, u)),
    true: () => true,
    equals: () => at(a) === at(b),
    not: () => !at(a),
    and: () => at(a) !== 0 && at(b) !== 0,
    or: () => at(a) !== 0 || at(b) !== 0,
  };
  return Number(meanings[operator]());
}

/**
 * What a formula that starts at `t` does: the cycles in which it `matches`, the cycle in which it
 * `ends` (NEVER if that is past the trace), and the first in which it starts an innermost `effect`.
 */
function run(formula, trace, t) {
  if (t >= trace.length)
    return { matches: isEmpty(formula) ? [t - 1] : [], ends: NEVER, effect: NEVER };
  if (isTerm(formula)) {
    return { matches: value(formula, trace, t) ? [t] : [], ends: t, effect: NEVER };
  }
  const [operator, a, b, c] = formula;
  const from = (operand, time) => run(operand, trace, time);
  const window = (operand, first, last) =>
    span(Math.min(first, trace.length), Math.min(last, trace.length)).map((u) => from(operand, u));
  switch (operator) {
    case "within":
      return anyOf(window(c, t + a, t + b));
    case "eventually":
      return anyOf(window(a, t, NEVER));
    case "until":
      return anyOf(
        window(b, t, span(t, trace.length - 1).find((u) => !value(a, trace, u)) ?? NEVER),
      );
    case "or":
      return anyOf([from(a, t), from(b, t)]);
    case "sequence": {
      const first = from(a, t);
      return anyOf([{ ...first, matches: [] }, ...first.matches.map((u) => from(b, u + 1))]);
    }
    case "repeat": {
      const runs = a === 0 ? [{ matches: [t - 1], ends: t, effect: NEVER }] : [];
      const most = Math.min(b, a + trace.length + 1);
      for (let round = 1, starts = [t]; round <= most && starts.length > 0; round++) {
        const all = anyOf(starts.map((u) => from(c, u)));
        runs.push(round >= a ? all : { ...all, matches: [] });
        starts = all.matches.map((u) => u + 1);
      }
      return anyOf(runs);
    }
    case "and": {
      const [x, y] = [from(a, t), from(b, t)];
      const failed = [x, y].filter((side) => side.matches.length === 0).map((side) => side.ends);
      const ends = Math.min(Math.max(x.ends, y.ends), ...failed);
      const matches = x.matches.flatMap((u) => y.matches.map((v) => Math.max(u, v)));
      return cut({ ...anyOf([x, y]), matches }, ends);
    }
    case "not": {
      const { matches, ends, effect } = decide(from(a, t));
      return { matches: matches.length > 0 || ends === NEVER ? [] : [ends], ends, effect };
    }
    case "when": {
      const cause = from(a, t);
      const effects = cause.matches.map((u) => decide(from(b, u)));
      const failed = Math.min(...effects.filter((e) => !e.matches.length).map((e) => e.ends));
      const all = anyOf([cause, ...effects]);
      const effect = Math.min(all.effect, ...(hasWhen(b) ? [] : cause.matches));
      const passed = failed === NEVER && all.ends !== NEVER;
      return cut({ matches: passed ? [all.ends] : [], effect }, Math.min(failed, all.ends));
    }
    case "fuse": {
      const first = from(a, t);
      const seconds = first.matches.filter((u) => u >= t).map((u) => nonEmpty(from(b, u), u));
      return anyOf([{ ...first, matches: [] }, ...seconds]);
    }
    case "intersect": {
      const [x, y] = [from(a, t), from(b, t)];
      return {
        ...x,
        matches: x.matches.filter((u) => y.matches.includes(u)),
        ends: Math.min(x.ends, y.ends),
      };
    }
    case "first":
      return decide(from(a, t));
    case "both":
      return every([from(a, t), from(b, t)]);
    case "either":
      return some([from(a, t), from(b, t)]);
    case "if":
      return from(value(a, trace, t) ? b : c, t);
    case "strong":
      return from(a, t);
    case "always":
    case "s_always":
      return every(window(c, t + a, t + b));
    case "sometime":
    case "s_sometime":
      return some(window(c, t + a, t + b));
    case "unless":
    case "s_unless":
      return some([from(b, t), every([from(a, t), from(formula, t + 1)])]);
  }
}

/** Whether it has a match of no cycles. */
function isEmpty(formula) {
  const [operator, a, b, c] = Array.isArray(formula) ? formula : [];
  if (operator === "repeat") return a === 0 || isEmpty(c);
  if (operator === "or") return isEmpty(a) || isEmpty(b);
  if (operator === "first") return isEmpty(a);
  return ["sequence", "and", "intersect"].includes(operator) && isEmpty(a) && isEmpty(b);
}

const nonEmpty = (one, t) => ({ ...one, matches: one.matches.filter((u) => u >= t) });

/** Of properties: each is settled by its first match, or by its end. */
function settle(runs, decisive) {
  const all = anyOf(runs.map(decide));
  const found = runs.map(decide).filter(({ matches }) => matches.length > 0 === decisive);
  const first = Math.min(...found.map(({ ends }) => ends));
  const ends = Math.min(first, all.ends);
  const passed = ends !== NEVER && (first !== NEVER) === decisive;
  return { matches: passed ? [ends] : [], ends, effect: all.effect };
}
const every = (runs) => settle(runs, false);
const some = (runs) => settle(runs, true);

/** Whether a property of SystemVerilog holds, given that no cycle follows the trace. */
export function holds(formula, trace, t) {
  const [operator, a, b, c] = isTerm(formula) ? [] : formula;
  const at = (operand, time = t) => holds(operand, trace, time);
  const isStrong = operator?.startsWith("s_");
  const window = () =>
    span(t + a, Math.min(t + b, trace.length)).concat(t + a > trace.length ? [trace.length] : []);
  const inWindow = (u) => (u >= trace.length ? !isStrong : at(c, u));
  const meanings = {
    not: () => !at(a),
    both: () => at(a) && at(b),
    either: () => at(a) || at(b),
    if: () => at(value(a, trace, t) ? b : c),
    when: () => run(a, trace, t).matches.every((u) => at(b, u)),
    strong: () => run(a, trace, t).matches.length > 0,
    always: () => window().every(inWindow),
    sometime: () => window().some(inWindow),
    unless: () => at(b) || (at(a) && (t + 1 < trace.length ? at(formula, t + 1) : !isStrong)),
  };
  const meaning = meanings[operator?.replace("s_", "")];
  if (meaning) return meaning();
  const { matches, ends } = run(formula, trace, t);
  return matches.length > 0 || ends === NEVER;
}

const anyOf = (runs) => ({
  matches: [...new Set(runs.flatMap((one) => one.matches))],
  ends: Math.max(...runs.map((one) => one.ends)),
  effect: Math.min(...runs.map((one) => one.effect)),
});

const cut = ({ matches, effect }, ends) => ({
  matches: [...new Set(matches)].filter((u) => u <= ends),
  ends,
  effect: effect <= ends ? effect : NEVER,
});

/** The first match settles it. */
const decide = (one) => cut(one, Math.min(one.ends, ...one.matches));

/** What a check reports for a trace. `disabled` has a boolean for each cycle. */
export function judge(formula, trace, disabled) {
  const report = { passes: 0, vacuous: 0, aborted: 0, failed: [], open: [] };
  for (const start of span(0, trace.length - 1).filter((t) => !disabled[t])) {
    const stop = span(start, trace.length - 1).find((t) => disabled[t]);
    const { matches, ends, effect } = decide(run(formula, trace.slice(0, stop), start));
    const real = !hasWhen(formula) || effect !== NEVER;
    if (matches.length > 0) report[real ? "passes" : "vacuous"]++;
    else if (ends !== NEVER) report.failed.push([start, ends]);
    else if (real && stop !== undefined) report.aborted++;
    else if (real) report.open.push(start);
  }
  return report;
}
