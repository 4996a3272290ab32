// Compiles a problem to a BDD and counts its solutions, so that they can be drawn uniformly.
import type { BitSource } from "../core/bit-source.js";
import type { Domain, Reduced } from "../core/domain.js";
import { type Variable, variablesOf } from "../core/term.js";
import type { Work } from "../core/work.js";
import { toInt } from "../language/integers.js";
import { type Bdd, type BddBuilder, FALSE, TRUE, TooLarge } from "./bdd.js";
import { Encoder, type Encoding, type Order, layOut } from "./encoder.js";

/** Powers of four, as the builder grows by that factor. */
const MOST_NODES = 4 ** 9;
const MOST_NODES_FOR_DOMAIN = 4 ** 8;

/** Gives `finish` the BDD of all the constraints. Undefined if either outgrows the budget. */
function encode<T>(
  problem: Reduced,
  order: Order,
  mostNodes: number,
  work: Work,
  finish: (encoder: Encoder, root: Bdd) => T,
): T | undefined {
  const { domains, own, terms } = problem;
  let encoder: Encoder | undefined;
  try {
    encoder = new Encoder(domains, layOut(problem, order), mostNodes);
    const { bdd } = encoder;
    let root = TRUE;
    for (const variable of [...domains.keys()].reverse())
      root = bdd.and(encoder.inRange(variable), root);
    const limits = [...domains.keys()].flatMap((variable) => own.get(variable) ?? []);
    const simplestFirst = terms.toSorted((a, b) => variablesOf(a).length - variablesOf(b).length);
    for (const term of [...limits, ...simplestFirst]) {
      if (root !== FALSE) root = bdd.and(root, encoder.condition(term));
    }
    return finish(encoder, root);
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  } finally {
    work.spend(encoder?.bdd.steps ?? 0);
  }
}

/** Every solution of the problem. */
export function diagramOf(problem: Reduced, work: Work): Diagram | undefined {
  const finish = ({ bdd, encodings }: Encoder, root: Bdd): Diagram =>
    new Diagram(bdd, root, [...encodings.values()]);
  const narrow =
    problem.domains.size > 1 && [...problem.domains.values()].every((d) => d.max - d.min < 1024n);
  const diagram =
    encode(problem, "interleaved", MOST_NODES, work, finish) ??
    (narrow ? encode(problem, "sequential", MOST_NODES / 4, work, finish) : undefined);
  work.retained += diagram?.size ?? 0;
  return diagram;
}

/** The values that one variable takes in the problem's solutions. */
export function projectionOf(problem: Reduced, variable: Variable, work: Work): Domain | undefined {
  return encode(problem, "interleaved", MOST_NODES_FOR_DOMAIN, work, ({ bdd, encodings }, root) => {
    const encoding = encodings.get(variable)!;
    const kept = encodings.size > 1 ? bdd.project(root, new Set(encoding.levels)) : root;
    const domain = new DiagramDomain(bdd, kept, encoding);
    work.retained += domain.size;
    return domain;
  });
}

/** Bits are gathered in doubles, this many in each. */
const CHUNK = 48;

/** The nodes under one root, over some of the builder's levels, which are numbered afresh. */
class CountedNodes {
  readonly depth: number;
  readonly root: Bdd;
  readonly level: number[];
  readonly low = [FALSE, TRUE];
  readonly high = [FALSE, TRUE];
  /** The solutions over the levels from each node's own downwards. */
  private readonly counts = [0n, 1n];

  constructor(bdd: BddBuilder, root: Bdd, levels: readonly number[]) {
    this.depth = levels.length;
    this.level = [this.depth, this.depth];
    const renumbered = new Map(levels.map((level, i) => [level, i]));
    const copies = new Map([FALSE, TRUE].map((f) => [f, f]));
    const copy = (f: Bdd): Bdd => {
      const known = copies.get(f);
      if (known !== undefined) return known;
      const [level, low, high] = [
        renumbered.get(bdd.level(f))!,
        copy(bdd.low(f)),
        copy(bdd.high(f)),
      ];
      this.level.push(level);
      this.low.push(low);
      this.high.push(high);
      this.counts.push(this.countFrom(low, level + 1) + this.countFrom(high, level + 1));
      copies.set(f, this.level.length - 1);
      return this.level.length - 1;
    };
    this.root = copy(root);
  }

  /** The solutions of `f` over the levels from `level` downwards. */
  countFrom(f: Bdd, level: number): bigint {
    return this.counts[f] << BigInt(this.level[f] - level);
  }

  child(f: Bdd, level: number, bit: boolean): Bdd {
    return this.level[f] !== level ? f : bit ? this.high[f] : this.low[f];
  }
}

/** All the solutions for several variables. */
export class Diagram {
  private readonly nodes: CountedNodes;
  /** For each node that a draw has passed, the first 32 bits of the chance of taking a 0. */
  private readonly thresholds: Float64Array;
  private readonly chunkOfLevel: Int32Array;
  private readonly weightOfLevel: Float64Array;
  private readonly chunks: Float64Array;

  constructor(
    bdd: BddBuilder,
    root: Bdd,
    readonly encodings: readonly Encoding[],
  ) {
    this.nodes = new CountedNodes(
      bdd,
      root,
      Array.from({ length: bdd.levels }, (_, i) => i),
    );
    this.thresholds = new Float64Array(this.size).fill(-1);
    this.chunkOfLevel = new Int32Array(bdd.levels);
    this.weightOfLevel = new Float64Array(bdd.levels);
    let first = 0;
    for (const { levels } of encodings) {
      levels.forEach((level, bit) => {
        this.chunkOfLevel[level] = first + Math.floor(bit / CHUNK);
        this.weightOfLevel[level] = 2 ** (bit % CHUNK);
      });
      first += Math.ceil(levels.length / CHUNK);
    }
    this.chunks = new Float64Array(first);
  }

  get size(): number {
    return this.nodes.level.length;
  }

  get isEmpty(): boolean {
    return this.nodes.root === FALSE;
  }

  /** Sets the variables to one of the solutions. */
  draw(bits: BitSource): void {
    const { nodes, chunks } = this;
    chunks.fill(0);
    for (let level = 0, f = nodes.root; level < nodes.depth; level++) {
      const bit = nodes.level[f] === level ? this.takesOne(f, bits) : bits.word() >= 2 ** 31;
      if (bit) chunks[this.chunkOfLevel[level]] += this.weightOfLevel[level];
      f = nodes.child(f, level, bit);
    }
    let next = 0;
    for (const { variable, base, levels } of this.encodings) {
      let value = base;
      for (let bit = 0; bit < levels.length; bit += CHUNK)
        value += BigInt(chunks[next++]) << BigInt(bit);
      variable.value = toInt(value);
    }
  }

  /** One random word nearly always settles it. On a tie, the rest of the fraction does. */
  private takesOne(f: Bdd, bits: BitSource): boolean {
    const word = bits.word();
    const known = this.thresholds[f];
    if (known >= 0 && word !== known) return word > known;
    const { nodes } = this;
    const all = nodes.countFrom(f, nodes.level[f]);
    const zeros = nodes.countFrom(nodes.low[f], nodes.level[f] + 1) << 32n;
    const threshold = (this.thresholds[f] = Number(zeros / all));
    return word === threshold ? bits.bigBelow(all) >= zeros % all : word > threshold;
  }
}

/** The values of one variable, whose bits come highest first. */
class DiagramDomain implements Domain {
  readonly count: bigint;
  readonly min: bigint;
  readonly max: bigint;
  private readonly base: bigint;
  private readonly nodes: CountedNodes;
  /** The values drawn so far, by rank, if there are few. */
  private readonly drawn: (number | bigint)[] | undefined;

  constructor(bdd: BddBuilder, root: Bdd, { base, levels }: Encoding) {
    this.base = base;
    this.nodes = new CountedNodes(bdd, root, levels.toReversed());
    this.count = this.nodes.countFrom(this.nodes.root, 0);
    this.min = this.select(0n);
    this.max = this.select(this.count - 1n);
    this.drawn = this.count <= 256n ? [] : undefined;
  }

  get size(): number {
    return this.nodes.level.length;
  }

  get key(): string {
    const { depth, root, level, low, high } = this.nodes;
    return [this.base, depth, root, level, low, high].join(":");
  }

  rank(value: bigint): bigint {
    if (value <= this.min) return 0n;
    if (value > this.max) return this.count;
    const { nodes } = this;
    const digits = (value - this.base).toString(2).padStart(nodes.depth, "0");
    let below = 0n;
    for (let level = 0, f = nodes.root; level < nodes.depth; level++) {
      const bit = digits[level] === "1";
      if (bit) below += nodes.countFrom(nodes.child(f, level, false), level + 1);
      f = nodes.child(f, level, bit);
    }
    return below;
  }

  select(rank: bigint): bigint {
    const { nodes } = this;
    let value = 0n;
    for (let level = 0, f = nodes.root; level < nodes.depth; level++) {
      const zeros = nodes.countFrom(nodes.child(f, level, false), level + 1);
      const bit = rank >= zeros;
      if (bit) rank -= zeros;
      value = bit ? 2n * value + 1n : 2n * value;
      f = nodes.child(f, level, bit);
    }
    return this.base + value;
  }

  draw(bits: BitSource): number | bigint {
    if (!this.drawn) return toInt(this.select(bits.bigBelow(this.count)));
    const rank = bits.below(Number(this.count));
    return (this.drawn[rank] ??= toInt(this.select(BigInt(rank))));
  }
}
