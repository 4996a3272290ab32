// Random properties on random traces, against the naive evaluator that also tests tb-api's checks.
// Each is checked as it is, which gives an automaton if it is bounded, and with a local variable, which never does.
import { expect } from "chai";
import fc from "fast-check";
import { systemVerilog } from "../../support/assertions.js";
import { runBench } from "../../support/bench.js";
import { holds, judge } from "../../tb-api/temporal/naive.js";

const DESIGNS = Number(process.env.PROPERTY_RUNS ?? 40) / 40;
const CYCLES = 18;
const TRUE = ["true"];
const ANY_TICKS = ["repeat", 0, Infinity, TRUE];

// Each arbitrary gives a pair: the formula, and its text.
const pair = (text, formula, ...parts) =>
  fc
    .tuple(...parts)
    .map((all) => [formula(...all.map(([one]) => one)), `(${text(...all.map(([, one]) => one))})`]);
const infix = (word, name, a, b) =>
  pair(
    (x, y) => `${x} ${word} ${y}`,
    typeof name === "string" ? (x, y) => [name, x, y] : name,
    a,
    b,
  );
const range = (least, extras = [0, 0, 0, 1, 1, 2, Infinity]) =>
  fc.tuple(fc.nat(2), fc.constantFrom(...extras)).map(([from, extra]) => {
    const [min, max] = [least + from, Math.max(1, least + from + extra)];
    return [[min, max], `${min}:${max === Infinity ? "$" : max}`];
  });
const bounded = range(0, [0, 1, 2]);

const column = fc.nat(2).map((at) => [at, "abc"[at]]);
const term = fc.oneof(
  { arbitrary: column, weight: 6 },
  pair(
    (x) => `!${x}`,
    (x) => ["not", x],
    column,
  ),
  infix("||", "or", column, column),
  ...["rose", "fell", "stable"].map((name) =>
    pair(
      (x) => `$${name}(${x})`,
      (x) => [name, x],
      column,
    ),
  ),
  pair(
    (n, x) => `$past(${x}, ${n})`,
    (n, x) => ["past", n, x],
    fc.integer({ min: 1, max: 6 }).map((n) => [n, n]),
    column,
  ),
);
const goTo = ([min, max], x) => [
  "repeat",
  min,
  max,
  ["sequence", ["repeat", 0, Infinity, ["not", x]], x],
];
const delay = (x, [min, max], y) => {
  const later = [
    "sequence",
    x,
    max > 1 ? ["sequence", ["repeat", Math.max(0, min - 1), max - 1, TRUE], y] : y,
  ];
  return min > 0 ? later : ["or", ["fuse", x, y], later];
};

const { property } = fc.letrec((tie) => {
  const [s, p] = [tie("sequence"), tie("property")];
  const repeated = (least) =>
    pair(
      (x, r) => `${x}[*${r}]`,
      (x, r) => ["repeat", ...r, x],
      s,
      range(least),
    );
  return {
    sequence: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: term, weight: 4 },
      { arbitrary: pair((x, r, y) => `${x} ##[${r}] ${y}`, delay, s, range(0), s), weight: 3 },
      infix("##0", "fuse", s, s),
      infix("##1", "sequence", repeated(0), s),
      infix("##1", "sequence", s, repeated(0)),
      repeated(1),
      pair(
        (x, r) => `${x}[->${r}]`,
        (x, r) => goTo(r, x),
        term,
        range(1),
      ),
      pair(
        (x, r) => `${x}[=${r}]`,
        (x, r) => ["sequence", goTo(r, x), ["repeat", 0, Infinity, ["not", x]]],
        term,
        range(1),
      ),
      ...["and", "or", "intersect"].map((name) => infix(name, name, s, s)),
      infix("throughout", (x, y) => ["intersect", ["repeat", 0, Infinity, x], y], term, s),
      infix(
        "within",
        (x, y) => ["intersect", ["sequence", ANY_TICKS, ["sequence", x, ANY_TICKS]], y],
        s,
        s,
      ),
      pair(
        (x) => `first_match(${x})`,
        (x) => ["first", x],
        s,
      ),
    ),
    property: fc.oneof(
      { maxDepth: 2 },
      { arbitrary: s, weight: 2 },
      { arbitrary: infix("|->", "when", s, p), weight: 4 },
      { arbitrary: infix("|=>", (x, y) => ["when", ["sequence", x, TRUE], y], s, p), weight: 2 },
      infix("#-#", (x, y) => ["not", ["when", x, ["not", ["both", y, y]]]], s, p),
      pair(
        (x) => `not ${x}`,
        (x) => ["not", x],
        p,
      ),
      pair(
        (x) => `strong(${x})`,
        (x) => ["strong", x],
        s,
      ),
      pair(
        (x, y) => `(not ${x}) and ${y}`,
        (x, y) => ["both", ["not", x], y],
        p,
        p,
      ),
      infix("implies", (x, y) => ["either", ["not", x], y], p, p),
      infix("iff", (x, y) => ["either", ["both", x, y], ["both", ["not", x], ["not", y]]], p, p),
      pair(
        (x, y, z) => `if (${x}) ${y} else ${z}`,
        (x, y, z) => ["if", x, y, z],
        term,
        p,
        p,
      ),
      ...["", "s_"].flatMap((strong) => [
        infix(`${strong}until`, `${strong}unless`, p, p),
        infix(`${strong}until_with`, (x, y) => [`${strong}unless`, x, ["both", x, y]], p, p),
        pair(
          (x) => `${strong}nexttime ${x}`,
          (x) => [`${strong}always`, 1, 1, x],
          p,
        ),
        pair(
          (r, x) => `${strong}always [${r}] ${x}`,
          (r, x) => [`${strong}always`, ...r, x],
          strong ? bounded : range(0),
          p,
        ),
        pair(
          (r, x) => `${strong}eventually [${r}] ${x}`,
          (r, x) => [`${strong}sometime`, ...r, x],
          strong ? range(0) : bounded,
          p,
        ),
      ]),
    ),
  };
});

/** The naive evaluator tells vacuous passes as the standard does only for implications of sequences. */
const isPlain = (text) =>
  !/not |#-#|strong|implies|iff|if |until|next|always|eventually/.test(text);

describe("concurrent assertions", () => {
  for (let seed = 1; seed <= DESIGNS; seed++) {
    it(`agree with a naive evaluator, on the properties of seed ${seed}`, async () => {
      const cases = fc.sample(property, { seed, numRuns: 40 });
      const bit = fc.constantFrom(0, 1, 1);
      const trace = fc.sample(fc.tuple(bit, bit, fc.nat(1), fc.nat(15)), {
        seed,
        numRuns: CYCLES,
        unbiased: true,
      });
      const disabled = trace.map((row) => row[3] === 7);
      // The next values are set at the very edge, and so must not be seen there.
      const rows = trace.map(
        (row, t) =>
          `{a, b, c} = 3'b${row.slice(0, 3).join("")}; #1 off = ${Number(disabled[t])}; clock = 0; #1 clock = 1;`,
      );
      const source = `bit clock, a, b, c, off; initial begin ${rows.join("\n")} #2; end
        default clocking @(posedge clock); endclocking default disable iff off;
        ${cases.map(([, text], at) => `p${at}: assert property (${text}); property q${at}; int x; ${text}; endproperty t${at}: assert property (q${at});`).join("\n")}`;
      const failures = new Map();
      let assertions;
      await runBench(systemVerilog(source), {
        atStart(simulation) {
          assertions = new Map(simulation.assertions.map((each) => [each.path, each]));
          for (const [path, assertion] of assertions) {
            failures.set(path, []);
            assertion.onFailure = (start) =>
              failures.get(path).push([start / 2 - 1, simulation.nowAsNumber / 2 - 1]) > 0;
          }
        },
      });

      cases.forEach(([formula, text], at) => {
        const { passes, vacuous, failed } = judge(formula, trace, disabled);
        const firstLive = disabled.lastIndexOf(true) + 1;
        const owing = trace.flatMap((_, t) =>
          t >= firstLive && !holds(formula, trace, t) && !failed.some(([start]) => start === t)
            ? [[t, CYCLES]]
            : [],
        );
        const byStart = (list) => list.toSorted(([x], [y]) => x - y);
        for (const path of [`top.p${at}`, `top.t${at}`]) {
          const tally = assertions.get(path).tally();
          expect(byStart(failures.get(path)), `${path}: ${text}`).to.eql(
            byStart([...failed, ...owing]),
          );
          expect(tally.passes + tally.vacuous, text).to.equal(passes + vacuous);
          if (isPlain(text)) expect(tally.passes, text).to.equal(passes);
        }
      });
      const kinds = [...assertions.values()].map(({ info }) => !info.threads);
      expect(kinds.filter(Boolean).length, "automata").to.be.above(3);
    });
  }
});
