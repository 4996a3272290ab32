import { expect } from "chai";
import fc from "fast-check";
import { Logic } from "../../../packages/tb-api/public.js";
import { countsOf, fresh } from "../../support/coverage.js";

describe("crosses", () => {
  function crossOf(options) {
    let cross;
    const group = fresh().cover((c) => {
      const a = c.item("a", (s) => s[0], [0, 1]);
      const b = c.item("b", (s) => s[1], { small: c.range(0, 5), even: [0, 2, 4, 6] });
      const k = c.item("k", (s) => s[2], ["X", "Y"], { when: (s) => s[3] !== "off" });
      cross = c.cross(a, b, k, options);
    });
    return { group, cross };
  }

  it("counts every combination of the buckets that a sample is in", () => {
    const { group, cross } = crossOf({});
    group.sample([1, 2, "Y"]);
    group.sample([1, 6, "Y"]);
    expect([cross.name, cross.total]).to.deep.equal(["a x b x k", 8]);
    expect(countsOf(cross)).to.deep.equal({ "1, small, Y": 1, "1, even, Y": 2 });
  });

  it("counts nothing if an item was guarded, unknown or in no bucket", () => {
    const { group, cross } = crossOf({});
    group.sample([0, 1, "X"]);
    group.sample([0, 1, "X", "off"]);
    group.sample([Logic.x(1), 1, "X"]);
    group.sample([0, 7, "X"]);
    expect(countsOf(cross)).to.deep.equal({ "0, small, X": 1 });
  });

  it("leaves out ignored combinations, and fails on illegal ones", () => {
    const { group, cross } = crossOf({
      ignore: (a) => a === 0,
      illegal: (a, b, k) => b === "even" && k === "Y",
    });
    expect(cross.buckets).to.deep.equal(["1, small, X", "1, small, Y", "1, even, X"]);
    group.sample([0, 1, "X"]);
    expect(cross.hit).to.equal(0);
    expect(() => group.sample([0, 6, "Y"])).to.throw("illegal combination (0, even, Y)");
  });

  it("refuses too few items, strangers, and a size that could never be closed", () => {
    const other = fresh().cover((c) => c.item("o", () => 0, [0])).items[0];
    fresh().cover((c) => {
      const [a, b] = ["a", "b"].map((name) => c.item(name, () => 0, c.auto(1, 5000, 5000)));
      expect(() => c.cross(a)).to.throw("two or more");
      expect(() => c.cross(a, other)).to.throw('expected an item of group "g"');
      expect(() => c.cross(a, b)).to.throw('"a x b" would have 25000000 buckets');
    });
  });
});

describe("transitions", () => {
  function walk(options, steps: string, itemOptions = {}) {
    let moves;
    const group = fresh().cover(
      (c) =>
        (moves = c.transitions(
          c.item("s", (s) => s, [..."ABC"], itemOptions),
          options,
        )),
      { when: (step) => step !== "R" },
    );
    for (const step of steps) group.sample(step);
    return moves;
  }

  it("covers all pairs by default", () => {
    const moves = walk({}, "AABA");
    expect(moves.total).to.equal(9);
    expect(countsOf(moves)).to.deep.equal({ "A => A": 1, "A => B": 1, "B => A": 1 });
  });

  it("finds overlapping paths of any lengths, as a search of the trace does", () => {
    const word = (minLength, maxLength) =>
      fc.string({ unit: fc.constantFrom("A", "B", "C"), minLength, maxLength });
    const words = fc.uniqueArray(word(2, 5), { minLength: 1 });
    const property = fc.property(words, word(30, 60), (paths, trace) => {
      const moves = walk({ paths: paths.map((path) => [...path]) }, trace);
      const found = (path) => [...trace].filter((_, at) => trace.startsWith(path, at)).length;
      expect([...moves.counts]).to.deep.equal(paths.map(found));
    });
    fc.assert(property, { seed: 1 });
  });

  it("makes a path through each choice of a step", () => {
    expect(walk({ paths: [["A", ["B", "C"]]] }, "").buckets).to.eql(["A => B", "A => C"]);
  });

  it("drops paths that go through an ignored or illegal one", () => {
    expect(
      walk({ length: 3, ignore: [["A", "A"]], illegal: [["C", "B", "A"]] }, "").total,
    ).to.equal(21);
  });

  it("fails on an illegal path, or on any move that is not listed", () => {
    expect(() => walk({ illegal: [["A", "B", "A"]] }, "ABBAB")).not.to.throw();
    expect(() => walk({ illegal: [["A", "B", "A"]] }, "CABA")).to.throw("transition A => B => A");
    const only = { paths: [["A", "B", "C"]], ignore: [["B", "B"]], illegal: "others" };
    expect(walk(only, "ABBC").hit).to.equal(0);
    expect(() => walk(only, "ABCA")).to.throw("illegal transition C => A in g/s transitions");
  });

  it("steps over a guarded sample, but not over a stray value or a reset", () => {
    const reset = (step) => step === "R";
    expect(countsOf(walk({}, "ARB-C", { when: (step) => step !== "-" }))).to.have.keys(
      "A => B",
      "B => C",
    );
    expect(walk({}, "A?B").hit).to.equal(0);
    expect(walk({ paths: [["B", "C"]], illegal: "others", reset }, "ARBC").hit).to.equal(1);
  });

  it("names a step that is no bucket", () => {
    expect(() => walk({ paths: [["A", "D"]] }, "")).to.throw(`"s" has no bucket 'D'`);
    expect(() => walk({ paths: ["A", "B"] }, "")).to.throw("a path is a list");
  });
});
