import { expect } from "chai";
import fc from "fast-check";
import { Logic, bool, enumOf, knob, list, struct, uint } from "../../../packages/tb-api/public.js";
import { countsOf, fresh } from "../../support/coverage.js";

/** One item over the samples themselves. */
function itemOver(buckets, options = {}) {
  const { cover, failures } = fresh();
  let item;
  const resolve = (value, c) => (typeof value === "function" ? value(c) : value);
  const group = cover(
    (c) => (item = c.item("v", (v) => v, resolve(buckets, c), resolve(options, c))),
  );
  const sample = (...values) => values.forEach((value) => group.sample(value));
  return { item, sample, failures };
}

describe("coverage items", () => {
  it("sorts numbers, bigints, booleans and strings", () => {
    const { item, sample } = itemOver([1, 2n, 2n ** 70n, false, "GOOD"]);
    sample(1n, true, 2, 2n ** 70n, 0, "GOOD", 2n ** 70n + 1n);
    const wide = String(2n ** 70n);
    expect(countsOf(item)).to.deep.equal({ 1: 2, 2: 1, [wide]: 1, false: 1, GOOD: 1 });
    expect(item.unbinned.other).to.equal(1);
  });

  it("counts a value once in each named bucket that holds it", () => {
    const { item, sample } = itemOver((c) => ({
      low: [c.range(0, 5), 3],
      odd: c.wildcard("??_?1"),
      real: c.range(0.25, 0.75),
    }));
    sample(3, 4, 9, 17, 0.5, -1);
    expect(countsOf(item)).to.deep.equal({ low: 3, odd: 2, real: 1 });
    expect(item.unbinned.other).to.equal(2);
  });

  it("agrees with a plain search, whatever the ranges", () => {
    const point = fc.integer({ min: -20, max: 20 });
    const ranges = fc.array(fc.tuple(point, fc.nat(12)), { minLength: 1 });
    const property = fc.property(ranges, fc.array(point), (spans, values) => {
      const named = (c) => spans.map(([low, more], at) => [`r${at}`, c.range(low, low + more)]);
      const { item, sample } = itemOver((c) => Object.fromEntries(named(c)));
      sample(...values);
      const inside = ([low, more]) => values.filter((v) => v >= low && v <= low + more).length;
      expect([...item.counts]).to.deep.equal(spans.map(inside));
    });
    fc.assert(property, { seed: 1 });
  });

  it("splits a domain into automatic buckets, exactly at 64 bits", () => {
    expect(itemOver((c) => c.auto(-1, 1)).item.buckets).to.deep.equal([-1, 0, 1]);
    expect(itemOver((c) => c.auto(0, 9, 3)).item.buckets).to.deep.equal(["0..2", "3..5", "6..9"]);
    const { item, sample } = itemOver((c) => c.auto(0n, 2n ** 64n - 1n));
    sample(2n ** 58n - 1n, 2n ** 58n, 2n ** 64n - 1n);
    expect([item.total, item.counts[0], item.counts[1], item.counts[63]]).to.eql([64, 1, 1, 1]);
  });

  it("drops buckets that hold only ignored or illegal values", () => {
    const { item, sample } = itemOver(
      (c) => [0, 1, c.range(2, 3), c.range(4, 7), c.wildcard("10?0"), c.range(100, 1e12)],
      (c) => ({ ignore: [1, 2, 4, c.wildcard("1???"), c.range(50, 1e13)], illegal: [3] }),
    );
    expect(item.buckets).to.deep.equal([0, "4..7"]);
    sample(1, 4, 5);
    expect(countsOf(item)).to.deep.equal({ "4..7": 1 });
    expect(item.unbinned.other).to.equal(0);
  });

  it("fails the test on an illegal value, even if the error is caught", () => {
    const { item, sample, failures } = itemOver((c) => [c.range(0, 3)], { illegal: [3] });
    expect(() => sample(3)).to.throw("illegal value 3 in g/v");
    expect(failures).to.deep.equal(["illegal value 3 in g/v"]);
    expect([item.counts[0], item.unbinned.illegal]).to.deep.equal([0, 1]);
  });

  it("can make all other values illegal", () => {
    const { sample } = itemOver([0], { ignore: [1], illegal: "others" });
    sample(0, 1);
    expect(() => sample(2)).to.throw("illegal value 2");
  });

  it("keeps X and Z out of every bucket, and counts them", () => {
    const { item, sample } = itemOver((c) => [c.wildcard("????")]);
    sample(Logic.parse("4'b10x1"), Logic.z(4), Logic.parse("4'd9"));
    expect([item.counts[0], item.unbinned.unknown]).to.deep.equal([1, 2]);
    expect(() => itemOver([0], { unknown: "illegal" }).sample(Logic.x(1))).to.throw("1'bx");
  });

  it("needs the at-least count, and heeds a guard", () => {
    const { item, sample } = itemOver([0, 1, 2], { atLeast: 2, when: (v) => v !== 2 });
    sample(0, 0, 0, 1, 2, 2, undefined);
    expect(item.grade).to.equal(1 / 3);
  });

  it("takes its buckets from a struct's field", () => {
    const Packet = struct("Packet", {
      addr: uint(2, { max: 2 }),
      word: uint(32),
      last: bool(),
      kind: enumOf(["A", "B"], 1),
      burst: knob([1, 4]),
      data: list(uint(8)),
    });
    const group = fresh().cover((c) => {
      for (const name of ["addr", "word", "last", "kind", "burst"]) c.field(Packet, name);
      expect(() => c.field(Packet, "data")).to.throw("Packet.data is a list");
      expect(() => c.field(Packet, "adr")).to.throw('Packet has no field "adr"');
    });
    group.sample({ addr: 2, word: 2 ** 32 - 1, last: true, kind: "B" });
    expect(group.items.map((item) => item.total)).to.deep.equal([3, 64, 2, 2, 2]);
    expect(group.items.map((item) => item.hit)).to.deep.equal([1, 1, 1, 1, 0]);
  });

  it("refuses what cannot be meant", () => {
    expect(() => itemOver(undefined)).to.throw('"v" needs its buckets');
    expect(() => itemOver([])).to.throw('"v" has no buckets');
    expect(() => itemOver([1, 1])).to.throw("lists the bucket 1 twice");
    expect(() => itemOver([[1, 2]])).to.throw("[ 1, 2 ] is not a number");
    expect(() => itemOver((c) => [c.range(2, 1)])).to.throw("no range from 2 up to 1");
    expect(() => itemOver((c) => [c.wildcard("1x")])).to.throw("is not a wildcard");
    expect(() => itemOver((c) => c.auto(0, 1e9, 1e9))).to.throw("the limit is");
    expect(() => itemOver([1], { ilegal: [2] })).to.throw('"ilegal"; did you mean illegal?');
    expect(() => itemOver([1], { atLeast: 0 })).to.throw('"atLeast" must be a whole number');
    expect(() => itemOver([1]).sample({})).to.throw('"v" cannot sample {}');
    expect(() => itemOver([1], { when: (v) => ({ v }) }).sample(1)).to.throw("must give a value");
  });
});
