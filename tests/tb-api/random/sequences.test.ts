// A seed that found a bug must find it again after an upgrade. These digests are of the items that
// tsim 0.1.0 drew, for one set of constraints for each uniform method.
import { expect } from "chai";
import { createHash } from "node:crypto";
import * as tsim from "../../../packages/tb-api/random/index.js";
import { keyOf, repeat } from "./statistics.js";

const { Random, biguint, call, enumOf, knob, list, soft, struct, uint } = tsim;

const pair = (width) => ({ a: uint(width), b: uint(width) });
const many = (width, length) => ({ l: list(uint(width), { length }) });
const Op = struct("Op", { op: enumOf(["A", "B", "C"]) }).when("op", "A", { x: uint(8) });

const SETS = [
  ["plain rejection", "a6b50347", pair(32), (p) => p.a.add(p.b).le(50)],
  ["long rejection", "b1a57bea", pair(16), (p) => [p.a.mod(p.b).eq(0), p.a.gt(0)]],
  ["a sum", "0e64f232", many(32, 20), (p) => p.l.sum().eq(1_000_000)],
  ["sorted values", "8fc7b9f3", many(32, 40), (p) => p.l.adjacent((a, b) => a.add(10).le(b))],
  ["unique values", "02316231", many(5, 32), (p) => [p.l.unique(), p.l.each((e, i) => e.ne(i))]],
  ["boxes", "cf9713e3", pair(32), (p) => p.a.mul(p.b).within(1_000_000, 1_001_000)],
  [
    "a decision diagram",
    "fbf6440f",
    { a: biguint(64), b: biguint(64) },
    (p) => [p.a.xor(p.b).lt(1000), p.a.add(p.b).bits(40, 20).eq(77)],
  ],
  [
    "knobs, some without a solution",
    "03cf5c69",
    { ...pair(16), k: knob(uint(3)) },
    (p) => [p.a.add(p.b).eq(p.k.mul(30_000)), soft(p.a.eq(p.b)), soft(p.a.gt(50_000))],
  ],
  [
    "a call",
    "29e7a712",
    { l: list(uint(8)), sum: uint(8) },
    (p) => [p.sum.eq(call((l) => l.reduce((a, b) => a ^ b, 0), p.l)), p.sum.lt(16)],
  ],
  [
    "subtypes in a list",
    "b262b42f",
    { l: list(Op, { length: 12 }) },
    (p) => p.l.count((each) => each.op.eq("B")).eq(6),
  ],
];

describe("a seed gives what it gave in the first release, for", () => {
  for (const [name, digest, fields, constrain] of SETS) {
    it(name, () => {
      const Item = struct("S", fields).keep((p) => ({ all: constrain(p) }));
      const items = [1, 2]
        .map((seed) => new Random(seed))
        .map((r) => repeat(25, () => r.gen(Item)));
      expect(createHash("sha256").update(keyOf(items)).digest("hex").slice(0, 8)).to.equal(digest);
    });
  }
});
