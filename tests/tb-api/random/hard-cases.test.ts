import { expect } from "chai";
import * as tsim from "../../../packages/tb-api/random/index.js";
import { evenly, expectDistribution, range, repeat } from "./statistics.js";

const { Random, biguint, call, constant, enumOf, int, knob, list, struct, uint, unique } = tsim;

const total = (values) => values.reduce((a, b) => a + b, 0);
const mean = (values) => total(values) / values.length;

function draws(count, fields, constrain) {
  const [random, Item] = [new Random(1).reportTo(() => true), struct("S", fields).keep(constrain)];
  return repeat(count, () => random.gen(Item));
}

describe("the solver", () => {
  it("is uniform over the 1,326 solutions of a + b <= 50, on 32-bit fields", () => {
    const Pair = struct("Pair", { a: uint(32), b: uint(32) }).keep((p) => ({
      small: p.a.add(p.b).le(50),
    }));
    const solutions = range(0, 50).flatMap((a) => range(0, 50 - a).map((b) => ({ a, b })));
    expect(solutions).to.have.length(1326);
    const random = new Random(1);
    expectDistribution(() => random.gen(Pair), evenly(solutions), 50);
  });

  it("adds 64-bit values with alignment and range limits", () => {
    const [low, high] = [1n << 62n, (1n << 62n) + 0xffffn];
    const items = draws(300, { a: biguint(64), b: biguint(64), c: biguint(64) }, (p) => ({
      sum: p.a.add(p.b).eq(p.c),
      aligned: [p.a.mod(8).eq(0), p.b.mod(4096).eq(0)],
      range: p.c.within(low, high),
    }));
    for (const { a, b, c } of items) {
      expect([a + b, a % 8n, b % 4096n, c >= low && c <= high]).to.deep.equal([c, 0n, 0n, true]);
    }
    expect(mean(items.map(({ a }) => Number(a) / 2 ** 62))).to.be.closeTo(0.5, 0.08);
  });

  it("keeps a burst within 4 KB, with each size as often as it has solutions", () => {
    const sizes = [16, 32, 64, 128];
    const Burst = struct("Burst", { addr: uint(32), len: uint(8, { min: 1 }), size: uint(8) }).keep(
      (p) => ({
        sizes: p.size.oneOf(sizes),
        page: p.addr.mod(4096).add(p.len.mul(p.size)).le(4096),
      }),
    );
    const solutions = (size) => total(range(1, 255).map((len) => Math.max(0, 4097 - len * size)));
    const random = new Random(1);
    const draw = () => {
      const { addr, len, size } = random.gen(Burst);
      return (addr % 4096) + len * size <= 4096 && size;
    };
    expectDistribution(
      draw,
      sizes.map((size) => [size, solutions(size)]),
      300,
    );
  });

  it("draws 32 unique bytes, and all 256", () => {
    for (const length of [32, 256]) {
      const items = draws(50, { l: list(uint(8), { length }) }, (p) => ({ u: p.l.unique() }));
      for (const { l } of items) expect(new Set(l).size).to.equal(length);
    }
  });

  for (const [width, sum] of [
    [8, 1000],
    [8, 5090],
    [32, 1_000_000],
    [48, 2 ** 45],
  ]) {
    it(`shares ${sum} fairly among 20 values of ${width} bits`, () => {
      const fields = { l: list(uint(width), { length: 20 }) };
      const items = draws(1500, fields, (p) => ({ sum: p.l.sum().eq(sum) }));
      expect(items.filter(({ l }) => total(l) !== sum)).to.be.empty;
      for (const i of [0, 7, 19]) {
        expect(mean(items.map(({ l }) => l[i]))).to.be.closeTo(sum / 20, sum / 200);
      }
      if (width === 8) return;
      // Over all ways to cut a length into 20, a piece is under a twentieth this often.
      const short = mean(items.flatMap(({ l }) => l.map((value) => Number(value < sum / 20))));
      expect(short).to.be.closeTo(1 - (19 / 20) ** 19, 0.01);
    });
  }

  it("fills in a Sudoku, blank or hard", () => {
    const cells = range(0, 80);
    const boxOf = (i) => 3 * Math.floor(i / 27) + Math.floor((i % 9) / 3);
    const units = [(i) => Math.floor(i / 9), (i) => i % 9, boxOf].flatMap((unitOf) =>
      range(0, 8).map((unit) => cells.filter((i) => unitOf(i) === unit)),
    );
    const hard =
      "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4..";
    for (const clues of ["", hard]) {
      const fields = { grid: list(uint(4, { min: 1, max: 9 }), { length: 81 }) };
      const [{ grid }] = draws(1, fields, (p) => ({
        units: units.map((unit) => unique(unit.map((i) => p.grid.at(i)))),
        clues: [...clues].map((clue, i) => clue === "." || p.grid.at(i).eq(Number(clue))),
      }));
      for (const unit of units) expect(unit.map((i) => grid[i])).to.have.members(range(1, 9));
      expect(grid.join("")).to.match(new RegExp(`^${clues}`));
    }
  });

  it("is uniform over a thin band of a product", () => {
    const Area = struct("Area", { w: uint(32), h: uint(32) }).keep((p) => ({
      area: p.w.mul(p.h).within(100_000, 100_009),
    }));
    const solutions = range(100_000, 100_009).flatMap((area) =>
      range(1, area).flatMap((w) => (area % w === 0 ? { w, h: area / w } : [])),
    );
    const random = new Random(1);
    expectDistribution(() => random.gen(Area), evenly(solutions));
  });

  it("lays regions out without overlap, and values in rising order", () => {
    const Region = struct("Region", { base: uint(32), size: uint(32, { min: 1 }) }).keep((r) => ({
      pages: [r.base.mod(4096).eq(0), r.size.mod(4096).eq(0)],
      inMemory: r.base.add(r.size).le(2 ** 20),
    }));
    const fields = { regions: list(Region, { length: 6 }), times: list(uint(32), { length: 40 }) };
    const items = draws(5, fields, (p) => ({
      apart: p.regions.pairs((a, b) =>
        a.base.add(a.size).le(b.base).or(b.base.add(b.size).le(a.base)),
      ),
      rising: p.times.adjacent((a, b) => a.add(10).le(b)),
    }));
    for (const { regions, times } of items) {
      regions.sort((a, b) => a.base - b.base);
      regions.slice(1).forEach(({ base }, i) => {
        expect(base).to.be.at.least(regions[i].base + regions[i].size);
      });
      times.slice(1).forEach((time, i) => expect(time).to.be.at.least(times[i] + 10));
    }
  });

  it("takes a word apart into fields, whichever side is constrained", () => {
    const items = draws(50, { word: uint(32), op: uint(7), imm: uint(20), n: uint(3) }, (p) => ({
      parts: [p.word.bits(6, 0).eq(p.op), p.word.bits(31, 12).eq(p.imm)],
      op: p.op.eq(0x37),
      imm: p.imm.mod(1000).eq(constant(1).shl(p.n)),
    }));
    for (const { word, imm, n } of items) {
      expect([word & 0x7f, word >>> 12, imm % 1000]).to.deep.equal([0x37, imm, 1 << n]);
    }
  });

  it("fills one cache set with different tags", () => {
    const items = draws(20, { lines: list(uint(40), { length: 9 }) }, (p) => ({
      oneSet: p.lines.each((line) => line.bits(11, 6).eq(p.lines.at(0).bits(11, 6))),
      tags: p.lines.unique((line) => line.shr(12)),
    }));
    for (const { lines } of items) {
      expect(new Set(lines.map((line) => (line % 4096) >> 6)).size).to.equal(1);
      expect(new Set(lines.map((line) => Math.floor(line / 4096))).size).to.equal(9);
    }
  });

  it("walks one bit at a time, and shuffles with nothing left in place", () => {
    const bits = repeat(16, (i) => 1 << i);
    const fields = { walk: list(uint(16), { length: 20 }), order: list(uint(5), { length: 32 }) };
    const items = draws(3, fields, (p) => ({
      steps: p.walk.adjacent((a, b) => a.xor(b).oneOf(bits)),
      moved: [p.order.unique(), p.order.each((place, i) => place.ne(i))],
    }));
    for (const { walk, order } of items) {
      walk.slice(1).forEach((value, i) => expect(value ^ walk[i]).to.be.oneOf(bits));
      expect(order.filter((place, i) => place !== i)).to.have.members(range(0, 31));
    }
  });

  it("stays even over a knob while a run-time window moves", () => {
    const Burst = struct("Burst", { addr: uint(32), len: knob(uint(5)) });
    const random = new Random(1);
    let end = 1000;
    const draw = () => {
      end += 7;
      return random.gen(Burst, (p) => [p.addr.ge(end - 28), p.addr.add(p.len).le(end)]).len;
    };
    expectDistribution(draw, evenly(range(0, 28)), 40);
  });

  it("makes frames of any length, with a checksum over their tails", () => {
    const checksum = (bytes) => total(bytes) % 65536;
    const fields = { payload: list(uint(8), { minLength: 46, maxLength: 1500 }), sum: uint(16) };
    const items = draws(150, fields, (p) => ({
      start: p.payload.at(1).eq(0x45),
      noFlags: p.payload.each((byte) => byte.ne(0x7e)),
      sum: p.sum.eq(call(checksum, p.payload)),
    }));
    for (const { payload, sum } of items) {
      expect([payload[1], payload.includes(0x7e), sum]).to.deep.equal([
        0x45,
        false,
        checksum(payload),
      ]);
    }
    expect(mean(items.map(({ payload }) => payload.length))).to.be.closeTo(773, 150);
  });

  it("makes instruction streams whose rare opcodes fall anywhere", () => {
    const Instruction = struct("Instruction", {
      op: enumOf(["ALU", "LOAD", "JUMP"]),
      rd: uint(5),
      rs: uint(5),
    })
      .keep((i) => ({
        mix: i.op.weighted([
          ["ALU", 6],
          ["LOAD", 3],
          ["JUMP", 1],
        ]),
      }))
      .when("op", "LOAD", { offset: int(12) }, (i) => ({ word: i.offset.mod(4).eq(0) }));
    const items = draws(200, { code: list(Instruction, { length: 12 }) }, (p) => ({
      jumps: p.code.count((i) => i.op.eq("JUMP")).eq(6),
      loadUse: p.code.adjacent((a, b) => a.op.eq("LOAD").implies(b.rs.eq(a.rd))),
    }));
    for (const { code } of items) {
      expect(code.filter(({ op }) => op === "JUMP")).to.have.length(6);
      code.forEach(({ op, rd, offset }, i) => {
        expect(offset % 4 === 0).to.equal(op === "LOAD");
        if (op === "LOAD" && i < 11) expect(code[i + 1].rs).to.equal(rd);
      });
    }
    for (const i of [0, 11]) {
      expect(mean(items.map(({ code }) => Number(code[i].op === "JUMP")))).to.be.closeTo(0.5, 0.15);
    }
  });
});
