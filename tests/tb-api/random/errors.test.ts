import { expect } from "chai";
import * as tsim from "../../../packages/tb-api/random/index.js";
import { Packet } from "./packet.js";

const { ContradictionError, GaveUpError, Random, call, enumOf, given, list, off, soft } = tsim;
const { constant, struct, uint } = tsim;

function errorOf(Item, constrain?, values?) {
  try {
    new Random(1).gen(Item, constrain, values);
  } catch (error) {
    return error;
  }
  expect.fail("it generated an item");
}

function conflictOf(Item, constrain?) {
  const error = errorOf(Item, constrain);
  expect(error, error.message).to.be.instanceOf(ContradictionError);
  expect(error.message).not.to.include("could not tell");
  return error.conflict.map(({ name }) => name);
}

describe("a contradiction", () => {
  it("names just the constraints at fault, with their text and lines", () => {
    const { conflict, message } = errorOf(Packet, (p) => ({
      harmless: p.addr.eq(1),
      tiny: p.size.eq("SMALL"),
      long: constant(30).lt(p.payload.length),
    }));
    const line = Number(/errors\.test\.ts:(\d+)/.exec(new Error().stack)[1]);
    expect(
      conflict.map(({ name, text, location }) => [name, text, location.replace(/.*\//, "")]),
    ).to.deep.equal([
      ["sized", "payload.length == len", "packet.ts:16"],
      ["small", "(size == SMALL) -> ((len >= 1) && (len <= 20))", "packet.ts:17"],
      ["tiny", "size == SMALL", `errors.test.ts:${line - 3}`],
      ["long", "30 < payload.length", `errors.test.ts:${line - 2}`],
    ]);
    expect(message).to.match(/^Packet has no solution[^]*\n {2}tiny: size == SMALL {2}\(.*\)\n/);
  });

  it("shows the field's type, when that is the other party", () => {
    expect(errorOf(Packet, (p) => p.len.eq(64)).message).to.include("where len is uint(6)");
    const Item = struct("S", {
      max: given(uint(4), 1),
      l: list(uint(1), { minLength: 5, maxLength: 9 }),
    });
    expect(errorOf(Item, (p) => p.l.length.le(p.max)).message).to.include(
      "where l.length is in 5..9; max is given",
    );
  });

  it("shows this draw's values, and leaves the stream usable", () => {
    const random = new Random(1);
    const toPort = (port) => random.gen(Packet, (p) => p.addr.eq(port)).addr;
    expect(toPort(0)).to.equal(0);
    expect(() => toPort(3)).to.throw(ContradictionError, "addr == 3");
    expect(toPort(2)).to.equal(2);
  });

  it("shows a list's callback, and survives one that cannot be run twice", () => {
    const limits = [255];
    const { conflict } = errorOf(Packet, (p) => [
      p.payload.at(0).eq(limits.pop()),
      p.payload.each((byte) => byte.lt(9)),
    ]);
    expect(conflict[1].text.replaceAll(/[ ()]/g, "")).to.equal("payload.eachbyte=>byte.lt9");
  });

  it("never blames a soft constraint", () => {
    const names = conflictOf(Packet, (p) => ({ wish: soft(p.addr.eq(3)), must: p.addr.gt(2) }));
    expect(names).to.deep.equal(["legalAddr", "must"]);
  });

  it("is proved on wide fields and on lists of any length", () => {
    const Wide = struct("S", { a: uint(48), b: uint(48), c: uint(48) });
    const circle = (p) => ({
      ab: p.a.lt(p.b),
      bc: p.b.lt(p.c),
      odd: p.a.mod(2).eq(1),
      ca: p.c.lt(p.a),
    });
    expect(conflictOf(Wide, circle)).to.deep.equal(["ab", "bc", "ca"]);
    const gap = (p) => ({ low: p.a.sub(p.b).le(p.c), high: p.a.sub(p.b).ge(p.c.add(2)) });
    expect(conflictOf(Wide, gap)).to.deep.equal(["low", "high"]);
    const Words = struct("S", { l: list(uint(32), { length: 10 }) });
    const parity = (p) => ({ odd: p.l.sum().eq(100_001), even: p.l.each((e) => e.mod(2).eq(0)) });
    expect(conflictOf(Words, parity)).to.deep.equal(["odd", "even"]);
    const Nibbles = struct("S", { l: list(uint(4)) });
    const crowded = (p) => ({ unique: p.l.unique(), long: p.l.length.ge(17) });
    expect(conflictOf(Nibbles, crowded)).to.deep.equal(["unique", "long"]);
    const first = (p) => ({ one: p.l.at(0).eq(1), big: p.l.each((e) => e.gt(5)) });
    expect(conflictOf(Nibbles, first)).to.deep.equal(["one", "big"]);
  });

  it("gives the path of a nested struct's constraint", () => {
    const Outer = struct("O", { l: list(Packet, { maxLength: 3 }) });
    expect(conflictOf(Outer, (p) => ({ three: p.l.at(1).addr.eq(3) }))).to.have.members([
      "l[].legalAddr",
      "three",
    ]);
  });
});

describe("giving up", () => {
  it("is its own error, and names what the solver was stuck on", () => {
    const isKey = (value) => value === 0x1234_5678_9abc;
    const Item = struct("Lock", { key: uint(48), other: uint(8) });
    const error = errorOf(Item, (p) => ({ easy: p.other.lt(5), opens: call(isKey, p.key) }));
    expect(error).to.be.instanceOf(GaveUpError).and.not.instanceOf(ContradictionError);
    expect(error.message).to.include("opens: isKey(key)").and.not.include("easy");
  });
});

describe("a mistake", () => {
  const inline = (constrain) => () => new Random(1).reportTo(() => true).gen(Packet, constrain);
  const mistakes = [
    [inline((p) => p.len < 5), "len has no value yet"],
    [inline((p) => p.len.lt(5) && p.addr.eq(1)), "p.len.lt(5) has no value yet"],
    [inline((p) => p.len.eq(p.addr.add(1)) || p.addr.eq(1)), "write .or()"],
    [inline((p) => (p.kind.eq("BAD") ? p.len.eq(1) : true)), "write .ifElse()"],
    [inline((p) => p.payload.each((byte) => !byte.eq(0))), "write .not()"],
    [inline((p) => p.len === 5), "p.len has no value yet, so JavaScript's === cannot compare it"],
    [inline((p) => Packet && p.len.lt(5) && true), "p.len.lt(5) has no value yet"],
    [inline((p) => /["(]/.test("") || p.len.lt(5) || true), "JavaScript's || takes it as true"],
    [inline((p) => void p.len.lt(5)), "returned nothing"],
    [inline((p) => p.len.add(1)), "has len + 1 where it needs a condition"],
    [inline((p) => p.len.eq(1.5)), "has 1.5 where it needs an integer"],
    [inline((p) => p.size.eq("HUGE")), "a value of size: SMALL, MEDIUM, LARGE"],
    [inline((p) => p.payload.at(-1).eq(0)), "use adjacent()"],
    [inline((p) => p.len.eq(call(() => "text", p.addr))), "returned text, not an integer"],
    [inline((p) => p.len.weighted([[1, -1]])), "weight >= 0"],
    [inline(() => off("legal")), "no such constraint. It has: legalAddr, sized"],
    [inline({ addr: 1 }), "takes its constraints as a function"],
    [() => new Random(1).gen(Packet, undefined, { addr: 1 }), "Packet.addr is not a given() field"],
    [() => new Random(1).gen({}), "gen() takes a struct"],
    [() => new Random(0.5), "a seed must be an integer"],
    [() => uint(64), "use biguint(64)"],
    [() => uint(4, { max: 16 }), "0..16 is not a range in 0..15"],
    [() => struct("S", { a: 8 }), "S.a is not a field"],
    [() => list(uint(8), 4), "write list(..., { length: 4 })"],
    [() => enumOf({ A: 4 }, 2), "need 3 bits"],
    [() => Packet.when("len", 1, {}), "a subtype hangs on an enum"],
  ];
  it("is not seen in JavaScript's operators on plain values", () => {
    const [wanted, odd] = [false, (values) => values.length % 2];
    const sound = [
      (p) => (wanted && p.len.eq(1)) || true,
      (p) => (p.missing === undefined ? true : p.missing.eq(1)),
      (p) => (wanted ? p.len.eq(1) : p.len.eq(2)),
      (p) => p.payload.each((byte, i) => i > 2 || byte.eq(i)),
      (p) => call((p) => p.length && !p.includes(-1), p.payload),
      (p) => [p.payload.each((b) => b.ne(0)), call((b) => !b.length || !odd(b), p.payload)],
    ];
    for (const constrain of sound) expect(inline(constrain)).not.to.throw();
  });

  for (const [make, message] of mistakes) {
    it(`says "${message}"`, () => expect(make).to.throw(message));
  }
});
