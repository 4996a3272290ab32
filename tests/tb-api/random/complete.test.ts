// Sets that plain rejection cannot draw, and what a draw says when it falls short.
import { expect } from "chai";
import * as tsim from "../../../packages/tb-api/index.js";
import { BitSource } from "../../../packages/tb-api/random/core/bit-source.js";
import { Model } from "../../../packages/tb-api/random/plan/model.js";
import { Work } from "../../../packages/tb-api/random/core/work.js";
import { compileText, failureOf } from "../../support/designs.js";
import { evenly, expectDistribution, range, repeat } from "./statistics.js";

const { ContradictionError, Random, int, list, soft, struct, uint } = tsim;

function draws(count, Item, { seed = 1, constrain = undefined } = {}) {
  const warnings = [];
  const random = new Random(seed).reportTo((name, message) => warnings.push(`${name}: ${message}`));
  return { items: repeat(count, (i) => random.gen(Item, constrain?.(i))), warnings };
}

const PAIR = { a: uint(32), b: uint(32) };
const wraps = (p) => p.a.mul(p.b).bits(31, 0).eq(0xdeadbeef);
const wrapped = ({ a, b }) => Math.imul(a, b) >>> 0;
const Wrapped = struct("Wrapped", PAIR).keep((p) => ({ product: wraps(p), large: p.a.gt(1) }));

describe("the complete solver", () => {
  it("places sixteen blocks apart in 2 KiB", () => {
    const Block = struct("Block", { base: uint(11), size: uint(11) }).keep((b) => ({
      size: b.size.oneOf([64, 128, 256, 512]),
      inside: [b.base.mod(4).eq(0), b.base.add(b.size).le(2048)],
    }));
    const Ram = struct("Ram", { blocks: list(Block, { length: 16 }) }).keep((p) => ({
      apart: p.blocks.pairs((a, b) =>
        a.base.add(a.size).le(b.base).or(b.base.add(b.size).le(a.base)),
      ),
    }));
    const [{ blocks }] = draws(1, Ram).items;
    blocks.sort((a, b) => a.base - b.base);
    blocks.forEach(({ base, size }, i) => {
      expect(base + size).to.be.at.most(blocks[i + 1]?.base ?? 2048);
    });
  });

  it("splits a list into groups of one weight", () => {
    const Entry = struct("Entry", { group: uint(3), weight: uint(8, { min: 1 }) });
    const Groups = struct("Groups", { l: list(Entry, { length: 32 }) }).keep((p) => ({
      even: range(0, 7).map((k) => p.l.sum((e) => e.group.eq(k).ifElse(e.weight, 0)).eq(900)),
    }));
    const totals = repeat(8, () => 0);
    for (const { group, weight } of draws(1, Groups).items[0].l) totals[group] += weight;
    expect(totals).to.deep.equal(repeat(8, () => 900));
  });

  it("varies a wrapped product's operands, warns once, and repeats by seed", () => {
    const { items, warnings } = draws(24, Wrapped);
    expect(new Set(items.map(wrapped))).to.deep.equal(new Set([0xdeadbeef]));
    for (const bit of range(1, 31)) {
      expect(items.filter(({ a }) => (a >>> bit) & 1).length, `bit ${bit}`).to.be.within(3, 21);
    }
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^non-uniform: Wrapped is not drawn uniformly.*: product/);
    expect(draws(1, Wrapped).items[0]).to.deep.equal(items[0]);
  });

  it("takes over when trying to be uniform uses up a draw's effort", () => {
    const request = {
      struct: struct("S", { l: list(Wrapped, { length: 3 }) }),
      inline: { origin: "inline", rules: [], off: [] },
      givens: {},
      layersOf: (each) => each.definition.layers,
    };
    const model = new Model(request, new Work(new BitSource("1")), {});
    expect(model.solve(500_000)).to.equal("solved");
    expect(model.root.read().l.map(wrapped)).to.deep.equal(repeat(3, () => 0xdeadbeef));
  });

  it("keeps a hard-to-meet soft constraint, and drops an impossible one in silence", () => {
    const Item = struct("S", PAIR).keep((p) => ({ wish: soft(wraps(p)) }));
    expect(wrapped(draws(1, Item).items[0])).to.equal(0xdeadbeef);
    expect(draws(1, Item, { constrain: () => (p) => p.a.mod(2).eq(0) }).warnings).to.be.empty;
  });

  it("meets several large remainders of one field at once, or proves that they clash", () => {
    const Item = struct("S", { x: uint(44) }).keep((p) => ({
      remainders: [p.x.mod(2_000_006).eq(17), p.x.mod(1_999_966).eq(5)],
    }));
    const { items, warnings } = draws(100, Item);
    const values = new Set(items.map(({ x }) => x));
    for (const x of values) expect([x % 2_000_006, x % 1_999_966]).to.deep.equal([17, 5]);
    expect(values.size).to.be.within(8, 9);
    expect(warnings).to.be.empty;
    const constrain = () => (p) => p.x.mod(4_000_012).eq(18);
    expect(() => draws(1, Item, { constrain })).to.throw(ContradictionError);
  });

  it("proves a contradiction", () => {
    const Item = struct("S", PAIR).keep((p) => ({ odd: [wraps(p), p.a.mod(2).eq(0)] }));
    expect(() => draws(1, Item)).to.throw(ContradictionError, "odd:");
  });
});

describe("a division by a field", () => {
  it("gives small divisors their share", () => {
    const Exact = struct("S", PAIR).keep((p) => ({ exact: [p.a.mod(p.b).eq(0), p.a.gt(0)] }));
    const { items, warnings } = draws(600, Exact);
    expect(items.filter(({ a, b }) => a % b !== 0)).to.be.empty;
    // A divisor b has 2^32 / b multiples, so each power of two has about the same share.
    expect(items.filter(({ b }) => b < 2 ** 16).length / 600).to.be.closeTo(0.52, 0.08);
    expect(warnings).to.be.empty;
  });

  it("is uniform, with either sign", () => {
    const Item = struct("S", { a: int(48), b: int(48) }).keep((p) => ({
      corner: [p.a.mod(p.b).eq(-1), p.a.div(p.b).oneOf([-(2 ** 45), 2 ** 45, -(2 ** 44)])],
    }));
    const solutions = [-(2 ** 45), 2 ** 45, -(2 ** 44)].flatMap((q) =>
      range(-8, 8)
        .map((b) => ({ a: q * b - 1, b }))
        .filter(({ a, b }) => Math.abs(b) > 1 && a < 0 && a >= -(2 ** 47)),
    );
    const random = new Random(1).reportTo((_, message) => expect.fail(message));
    expectDistribution(() => random.gen(Item), evenly(solutions));
  });

  it("reaches a divider's corner", () => {
    const Div = struct("Div", { a: int(32), b: int(32), q: int(32), r: int(32) }).keep((p) => ({
      model: [p.q.eq(p.a.div(p.b)), p.r.eq(p.a.mod(p.b))],
      corner: [p.r.eq(-1), p.q.lt(-100)],
    }));
    for (const { a, b, q } of draws(3, Div).items) {
      expect([a % b, Math.trunc(a / b), q < -100]).to.deep.equal([-1, q, true]);
    }
  });
});

describe("a draw that falls short", () => {
  const isKey = (value) => value === 0x1234_5678_9abc;
  const Square = struct("Square", { l: list(uint(16), { length: 25 }) }).keep((p) => ({
    sums: range(0, 4).flatMap((i) => [
      tsim.sum(repeat(5, (j) => p.l.at(5 * i + j))).eq(100_000),
      tsim.sum(repeat(5, (j) => p.l.at(5 * j + i))).eq(100_000),
    ]),
  }));

  it("names the soft constraint that it dropped undecided", () => {
    const Lock = struct("Lock", { key: uint(48) }).keep((p) => ({
      opens: soft(tsim.call(isKey, p.key)),
    }));
    const { warnings } = draws(1, Lock);
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/^soft-undecided: Lock .*: opens$/);
  });

  it("does not warn of a search whose result it did not use", () => {
    const constrain = () => (p) => [soft(p.l.each((e) => e.eq(20_000))), soft(p.l.at(0).lt(0))];
    expect(draws(1, Square, { constrain }).warnings).to.be.empty;
  });

  it("warns once in a test, at the call of gen, and obeys the -W flags", async () => {
    const run = async (warnings, streamsOf = (sim) => [sim.random, sim.random.stream("a")]) => {
      const notices = [];
      const design = await compileText("module top; endmodule", { warnings });
      const body = (sim) => void streamsOf(sim).map((r) => r.gen(Square));
      await design.run(body, { onNotice: (text) => notices.push(text) });
      return notices;
    };
    const notices = await run([]);
    expect(notices).to.have.length(1);
    expect(notices[0]).to.match(/complete.test.ts:\d+:\d+: warning: Square .* \[non-uniform\]/);
    expect(await run(["-Wno-non-uniform"])).to.be.empty;
    const failure = await failureOf(run(["-Werror"], () => [new Random(1)]));
    expect(failure.message).to.include("[non-uniform]");
  });
});
