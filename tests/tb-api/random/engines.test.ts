// Rejection solves most small problems, so each of the other methods is put to brute force here.
import { expect } from "chai";
import { BitSource } from "../../../packages/tb-api/random/core/bit-source.js";
import { Random, int, struct, sum, uint } from "../../../packages/tb-api/random/index.js";
import { Lowering } from "../../../packages/tb-api/random/model/lowering.js";
import { StructSlot } from "../../../packages/tb-api/random/model/slots.js";
import { diagramOf } from "../../../packages/tb-api/random/diagrams/diagram.js";
import { Progression } from "../../../packages/tb-api/random/core/domain.js";
import { Proposal } from "../../../packages/tb-api/random/solver/proposal.js";
import { conjunctsOf } from "../../../packages/tb-api/random/core/term.js";
import { Search } from "../../../packages/tb-api/random/solver/search.js";
import { SmtSolver } from "../../../packages/tb-api/random/smt/solve.js";
import { withoutDivisions } from "../../../packages/tb-api/random/solver/reduce.js";
import { Work } from "../../../packages/tb-api/random/core/work.js";
import { itemsOf } from "./brute-force.js";
import { Formulas } from "./formulas.js";
import { evenly, expectDistribution, repeat } from "./statistics.js";

const RUNS = Number(process.env.TSIM_PROPERTY_RUNS ?? 1);
const NARROW = [uint(1), uint(2), int(2), int(3), int(5, { min: -9, max: -6 })];
const WIDE = [uint(7), int(7), uint(8, { min: 100, max: 170 }), ...NARROW];

const anyFormulas = (random, fields) =>
  repeat(random.int(2, 4), () => new Formulas(random, fields).condition(2));

function forProblems(count, check, formulasOf = anyFormulas) {
  for (let seed = 1; seed <= count * RUNS; seed++) {
    const random = new Random(seed);
    const fields = { a: random.pick(WIDE), b: random.pick(NARROW), c: random.pick(NARROW) };
    const formulas = formulasOf(random, fields);
    const Item = struct("S", fields);
    const root = new StructSlot(Item, { name: "", depth: 0, off: [], layersOf: () => [] });
    const lowering = new Lowering(root, { decided: new Map() }, { parameters: new WeakMap() });
    const terms = formulas.flatMap(({ build }) =>
      conjunctsOf(lowering.condition(build(Item.reference).node)),
    );
    const domains = new Map(
      root.members.map(({ slot: { variable } }) => [
        variable,
        new Progression(variable.range.min, variable.range.max),
      ]),
    );
    const work = new Work(new BitSource(String(seed)));
    work.allow(Infinity);
    const solutions = itemsOf(fields).filter((item) => formulas.every(({ of }) => of(item)));
    try {
      check({ domains, terms, own: new Map() }, work, solutions, () => root.read());
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}\n  ${formulas.map((f) => f.text).join("\n  ")}`;
      throw error;
    }
  }
}

describe("against brute force,", () => {
  it("a diagram holds exactly the solutions, and draws them evenly", () => {
    let compiled = 0;
    forProblems(50, (problem, work, solutions, read) => {
      const diagram = diagramOf(problem, work);
      if (!diagram) return;
      compiled++;
      expect(diagram.isEmpty).to.equal(solutions.length === 0);
      if (diagram.isEmpty || solutions.length > 500) return;
      expectDistribution(() => (diagram.draw(work.bits), read()), evenly(solutions), 20);
    });
    expect(compiled).to.be.above(44 * RUNS);
  });

  it("a box sampler keeps every solution as it is refined, and draws them evenly", () => {
    forProblems(15, (problem, work, solutions, read) => {
      const proposal = new Proposal(problem, work, { boxes: true });
      if (solutions.length === 0) {
        expect(proposal.sample(20_000)).to.equal(false);
        expect(proposal.isEmpty).to.equal(true);
      } else if (solutions.length <= 300) {
        expectDistribution(() => proposal.sample(Infinity) && read(), evenly(solutions), 20);
      }
    });
  });

  it("tilted draws meet a sum evenly", () => {
    const sumsOf = (random) => {
      const factors = repeat(3, () => random.pick([1, 1, -1, 2, -3]));
      const total = (values) => values.reduce((all, value, i) => all + value * factors[i], 0);
      const term = (p) => sum([p.a, p.b, p.c].map((field, i) => field.mul(factors[i])));
      const [min, max] = ((low) => [low, low + random.pick([0, 0, 2, 500])])(random.int(-9, 130));
      return [
        {
          text: `${factors} in ${min}..${max}`,
          build: (p) => (min === max ? term(p).eq(min) : term(p).within(min, max)),
          of: ({ a, b, c }) => total([a, b, c]) >= min && total([a, b, c]) <= max,
        },
      ];
    };
    let tilted = 0;
    const check = (problem, work, solutions, read) => {
      const proposal = new Proposal(problem, work, { sums: problem.terms });
      if (!proposal.applies || solutions.length === 0 || solutions.length > 300) return;
      tilted++;
      expectDistribution(() => proposal.sample(100_000) && read(), evenly(solutions), 40);
    };
    forProblems(120, check, sumsOf);
    expect(tilted).to.be.above(10 * RUNS);
  });

  for (const [theory, least] of [
    ["vectors", 60],
    ["integers", 25],
  ]) {
    it(`Z3, on ${theory}, finds a solution exactly when there is one`, () => {
      let decided = 0;
      forProblems(60, (problem, work, solutions, read) => {
        const outcome = new SmtSolver(theory, work).solve(problem, 10_000_000);
        if (outcome === "unknown") return;
        decided++;
        expect(outcome).to.equal(solutions.length > 0 ? "solved" : "none");
        if (outcome === "solved") expect(solutions).to.deep.include(read());
      });
      expect(decided).to.be.at.least(least * RUNS * 0.98);
    });
  }

  it("divisions written as products keep each solution, once", () => {
    let rewritten = 0;
    forProblems(250, (problem, work, solutions, read) => {
      const products =
        solutions.length > 0 && solutions.length < 200 && withoutDivisions(problem, work);
      const diagram = products && diagramOf(products, work);
      if (!diagram) return;
      rewritten++;
      expectDistribution(() => (diagram.draw(work.bits), read()), evenly(solutions), 20);
    });
    expect(rewritten).to.be.above(3 * RUNS);
  });

  it("search finds a solution exactly when there is one, and can reach each", () => {
    forProblems(50, ({ domains, terms }, work, solutions, read) => {
      const search = new Search(domains, terms, work);
      expect(search.solve()).to.equal(solutions.length > 0 ? "solved" : "none");
      if (solutions.length === 0) return;
      expect(solutions).to.deep.include(read());
      const unseen = new Set(solutions.length <= 30 ? solutions.map((s) => JSON.stringify(s)) : []);
      for (let i = 0; i < 20_000 && unseen.size > 0; i++) {
        search.solve();
        unseen.delete(JSON.stringify(read()));
      }
      expect([...unseen]).to.be.empty;
    });
  });
});
