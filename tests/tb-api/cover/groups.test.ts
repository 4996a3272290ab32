import { expect } from "chai";
import { Random } from "../../../packages/tb-api/public.js";
import { example, fresh } from "../../support/coverage.js";

const digits = (c) => c.item("v", (v) => v, [0, 1, 2, 3]);

describe("coverage groups", () => {
  it("grades buckets hit over buckets, with the mean of the items beside it", () => {
    const group = example(fresh().coverage);
    expect(group.grade).to.equal(3 / 14);
    expect(group.mean).to.be.closeTo(0.2917, 0.0001);
  });

  it("weighs the mean, and leaves weight 0 out of both grades", () => {
    const group = fresh().cover((c) => {
      c.item("heavy", (v) => v, [0], { weight: 3 });
      c.item("light", (v) => v, [1, 2, 3]);
      c.item("aside", (v) => v, [4, 5], { weight: 0 });
    });
    group.sample(0);
    expect([group.grade, group.mean, group.holes().length]).to.deep.equal([1 / 4, 3 / 4, 3]);
  });

  it("gives holes that a test can aim at until they close", () => {
    const group = example(fresh().coverage);
    expect(group.holes().at(-1)).to.deep.equal({
      group: "example",
      item: "a x b",
      bucket: "true, 3",
      values: { a: true, b: 3 },
      count: 0,
    });
    const random = new Random(1);
    let samples = 0;
    for (; group.grade < 1; samples++) {
      group.sample(
        random.pick(group.holes().filter(({ item }) => item === "a x b")).values as never,
      );
    }
    expect([samples, group.holes()]).to.deep.equal([7, []]);
  });

  it("adds instances up, unless they are graded each by itself", () => {
    for (const perInstance of [false, true]) {
      const { coverage, cover } = fresh();
      const [a, b] = ["a", "b"].map((instance) =>
        cover(digits, { instance, perInstance, atLeast: 2 }),
      );
      for (const value of [0, 0, 1]) a.sample(value);
      b.sample(1);
      expect([a.grade, b.grade, coverage.grade]).to.eql([1 / 4, 0, perInstance ? 1 / 8 : 2 / 4]);
      expect(coverage.holes()[0].group).to.equal(perInstance ? "g@a" : "g");
    }
  });

  it("refuses a second instance with no name, or with other items", () => {
    const { cover } = fresh();
    cover(digits);
    expect(() => cover(digits)).to.throw("give each its own { instance: NAME }");
    expect(() => cover((c) => c.item("v", (v) => v, [0]), { instance: "b" })).to.throw(
      'the instances of group "g" differ: item "v" has other buckets',
    );
  });

  it("is extended by a test, before or after it is made", () => {
    const { coverage, cover } = fresh();
    const early = cover(digits, { instance: "early" });
    coverage.extend("g", (c) => c.transitions(c.get("v")));
    const late = cover(digits, { instance: "late" });
    late.extend((c) => c.item("odd", (v: number) => v % 2, [1]));
    expect([early.holes().length, late.holes().length]).to.deep.equal([20, 21]);
    expect(() => late.extend((c) => c.get("w"))).to.throw('no item "w"; it has v, v transitions');
    expect(() => late.extend(digits)).to.throw('already has an item "v"');
  });

  it("samples whatever a port emits", () => {
    const listeners = [];
    const group = fresh().cover(digits, { on: { connect: (one) => listeners.push(one) } });
    listeners[0](2);
    expect(group.grade).to.equal(1 / 4);
  });

  it("refuses a goal in percent, an empty group and a metric that is no number", () => {
    expect(() => fresh().cover(digits, { goal: 100 })).to.throw("a grade from 0 to 1");
    expect(() => fresh().cover(() => {})).to.throw("has no items");
    expect(() => fresh().coverage.metric("m", NaN)).to.throw("a name and a number");
  });
});
