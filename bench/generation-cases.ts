// What bench/generation.ts draws.
import {
  type Fields,
  type Random,
  type Struct,
  biguint,
  call,
  enumOf,
  int,
  knob,
  list,
  soft,
  struct,
  uint,
  unique,
} from "tsim/tb-api";

export type Draw = (random: Random, index: number) => unknown;

const plain =
  <T, F extends Fields>(Item: Struct<T, F>): Draw =>
  (random) =>
    random.gen(Item);

const Pair = struct("Pair", { a: uint(32), b: uint(32) }).keep((p) => ({
  small: p.a.add(p.b).le(50),
}));

function pairByHand(random: Random): unknown {
  for (;;) {
    const [a, b] = [random.int(0, 50), random.int(0, 50)];
    if (a + b <= 50) return { a, b };
  }
}

const parityOf = (addr: number, len: number, payload: number[]): number =>
  payload.reduce((sum, byte) => sum ^ byte, (len << 2) | addr);

const Packet = struct("Packet", {
  addr: uint(2),
  len: uint(6),
  payload: list(uint(8)),
  parity: uint(8),
  size: knob(["SMALL", "MEDIUM", "LARGE"]),
  kind: knob(["GOOD", "BAD"]),
}).keep((p) => ({
  legalAddr: p.addr.le(2),
  sized: p.payload.length.eq(p.len),
  small: p.size.eq("SMALL").implies(p.len.within(1, 20)),
  medium: p.size.eq("MEDIUM").implies(p.len.within(21, 44)),
  large: p.size.eq("LARGE").implies(p.len.within(45, 63)),
  usuallyGood: soft(p.kind.eq("GOOD")),
  parity: p.kind.eq("GOOD").iff(p.parity.eq(call(parityOf, p.addr, p.len, p.payload))),
}));

const packet: Draw = (random, index) => random.gen(Packet, (p) => p.addr.eq(index % 3));

const SIZES = [
  { size: "SMALL", min: 1, max: 20 },
  { size: "MEDIUM", min: 21, max: 44 },
  { size: "LARGE", min: 45, max: 63 },
];

function packetByHand(random: Random, index: number): unknown {
  const { size, min, max } = random.pick(SIZES);
  const [addr, len] = [index % 3, random.int(min, max)];
  const payload: number[] = [];
  while (payload.length < len) payload.push(random.int(0, 255));
  return { addr, len, payload, parity: parityOf(addr, len, payload), size, kind: "GOOD" };
}

const Sum = struct("Sum", { a: biguint(64), b: biguint(64), c: biguint(64) }).keep((p) => ({
  sum: p.a.add(p.b).eq(p.c),
  aligned: [p.a.mod(8).eq(0), p.b.mod(4096).eq(0)],
  range: p.c.within(1n << 62n, (1n << 62n) + 0xffffn),
}));

const Burst = struct("Burst", { addr: uint(32), len: uint(9), size: uint(8) }).keep((p) => ({
  beats: p.len.within(1, 256),
  bytes: p.size.oneOf([1, 2, 4, 8, 16, 32, 64, 128]),
  page: p.addr.mod(4096).add(p.len.mul(p.size)).le(4096),
}));

const burstInWindow: Draw = (random, index) =>
  random.gen(Burst, (p) => p.addr.within(64 * index, 64 * index + 0xffff));

const Tags = struct("Tags", { tags: list(uint(8), { length: 32 }) }).keep((p) => ({
  unique: p.tags.unique(),
}));

const Shares = struct("Shares", { shares: list(uint(32), { length: 20 }) }).keep((p) => ({
  total: p.shares.sum().eq(1_000_000),
}));

const CELLS = Array.from({ length: 81 }, (_, cell) => cell);
const UNITS = [
  (cell: number) => Math.floor(cell / 9),
  (cell: number) => cell % 9,
  (cell: number) => 3 * Math.floor(cell / 27) + Math.floor((cell % 9) / 3),
].flatMap((unitOf) => CELLS.slice(0, 9).map((n) => CELLS.filter((cell) => unitOf(cell) === n)));

const Sudoku = struct("Sudoku", { grid: list(uint(4, { min: 1, max: 9 }), { length: 81 }) }).keep(
  (p) => ({ units: UNITS.map((unit) => unique(unit.map((cell) => p.grid.at(cell)))) }),
);

const Image = struct("Image", { width: uint(32), height: uint(32) }).keep((p) => ({
  area: p.width.mul(p.height).within(1_000_000, 1_001_000),
}));

const checksum = (bytes: number[]): number => bytes.reduce((sum, byte) => sum + byte, 0) % 65536;

const Frame = struct("Frame", {
  destination: uint(48),
  source: uint(48),
  payload: list(uint(8), { minLength: 46, maxLength: 1500 }),
  checksum: uint(16),
}).keep((p) => ({
  unicast: p.source.bits(40).eq(0),
  checksum: p.checksum.eq(call(checksum, p.payload)),
}));

const Instruction = struct("Instruction", {
  op: enumOf(["ALU", "LOAD", "JUMP"]),
  rd: uint(5),
  rs: uint(5),
}).when("op", "LOAD", { offset: int(12) }, (i) => ({ word: i.offset.mod(4).eq(0) }));

const Program = struct("Program", { code: list(Instruction, { length: 50 }) }).keep((p) => ({
  jumps: p.code.count((i) => i.op.eq("JUMP")).eq(5),
  noStall: p.code.adjacent((a, b) => a.op.eq("LOAD").implies(b.rs.ne(a.rd))),
}));

const Block = struct("Block", { base: uint(11), size: uint(11) }).keep((b) => ({
  size: b.size.oneOf([64, 128, 256, 512]),
  inside: [b.base.mod(4).eq(0), b.base.add(b.size).le(2048)],
}));

const Ram = struct("Ram", { blocks: list(Block, { length: 16 }) }).keep((p) => ({
  apart: p.blocks.pairs((a, b) => a.base.add(a.size).le(b.base).or(b.base.add(b.size).le(a.base))),
}));

const Divider = struct("Divider", { a: int(32), b: int(32) }).keep((p) => ({
  corner: [p.a.mod(p.b).eq(-1), p.a.div(p.b).lt(-100)],
}));

const Wrapped = struct("Wrapped", { a: uint(32), b: uint(32) }).keep((p) => ({
  product: p.a.mul(p.b).bits(31, 0).eq(0xdeadbeef),
}));

const Entry = struct("Entry", { group: uint(3), weight: uint(8, { min: 1 }) });

const Groups = struct("Groups", { entries: list(Entry, { length: 32 }) }).keep((p) => ({
  even: CELLS.slice(0, 8).map((n) =>
    p.entries.sum((e) => e.group.eq(n).ifElse(e.weight, 0)).eq(900),
  ),
}));

/** `least` is the target, in draws a second. */
export const COMPARED: { name: string; solved: Draw; byHand: Draw; least: number }[] = [
  { name: "`a + b <= 50`", solved: plain(Pair), byHand: pairByHand, least: 100_000 },
  {
    name: "Router packet, new inline value each draw",
    solved: packet,
    byHand: packetByHand,
    least: 30_000,
  },
];

export const HARD: { name: string; draw: Draw }[] = [
  { name: "64-bit `a + b == c`, aligned and in range", draw: plain(Sum) },
  { name: "Burst within 4 KB", draw: plain(Burst) },
  { name: "The same, in a new window each draw", draw: burstInWindow },
  { name: "32 unique bytes", draw: plain(Tags) },
  { name: "20 32-bit values with a given sum", draw: plain(Shares) },
  { name: "Blank 9x9 Sudoku", draw: plain(Sudoku) },
  { name: "32-bit product in a narrow range", draw: plain(Image) },
  { name: "Frame of 46 to 1,500 bytes with a checksum", draw: plain(Frame) },
  { name: "50 instructions with hazard rules", draw: plain(Program) },
];

export const HARDEST: { name: string; draw: Draw }[] = [
  { name: "A divider's corner", draw: plain(Divider) },
  { name: "A 32-bit product that wraps to a given value", draw: plain(Wrapped) },
  { name: "Sixteen blocks apart in 2 KiB", draw: plain(Ram) },
  { name: "32 weights in eight groups of one total", draw: plain(Groups) },
];

export const MEMORY: { name: string; draw: Draw }[] = [
  { name: "`a + b <= 50`", draw: plain(Pair) },
  { name: "Router packet", draw: packet },
  { name: "Burst in a new window each draw", draw: burstInWindow },
];
