// Reduced ordered binary decision diagrams (Bryant, 1986), within a budget.

/** A boolean function of the bits, as the index of its root. */
export type Bdd = number;

export const FALSE: Bdd = 0;
export const TRUE: Bdd = 1;

/** Thrown when the diagrams outgrow their budget. */
export class TooLarge extends Error {}

const FIRST_CAPACITY = 64;
const STEPS_PER_NODE = 6;

const hash = (a: number, b: number, c: number): number => {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
};

/** Holds nodes and never frees them: it is made for one problem, and then dropped. */
export class BddBuilder {
  /** Effort so far. */
  steps = 0;
  private size = 2;
  /** For each node: its level, the node for a 0, the node for a 1, the next in its bucket. */
  private nodes = new Int32Array(4 * FIRST_CAPACITY);
  private buckets = new Int32Array(FIRST_CAPACITY);
  /** Recent results of `ifElse`: three operands and the result. */
  private results = new Int32Array(4 * FIRST_CAPACITY);

  constructor(
    readonly levels: number,
    private readonly mostNodes: number,
  ) {
    this.nodes[4 * FALSE] = this.nodes[4 * TRUE] = levels;
  }

  level(f: Bdd): number {
    return this.nodes[4 * f];
  }
  low(f: Bdd): Bdd {
    return this.nodes[4 * f + 1];
  }
  high(f: Bdd): Bdd {
    return this.nodes[4 * f + 2];
  }

  charge(steps: number): void {
    this.steps += steps;
    if (this.steps > this.mostNodes * STEPS_PER_NODE) throw new TooLarge();
  }

  node(level: number, low: Bdd, high: Bdd): Bdd {
    if (low === high) return low;
    if (this.size === this.buckets.length) this.grow();
    const { nodes, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let f = buckets[bucket]; f !== 0; f = nodes[4 * f + 3]) {
      if (nodes[4 * f] === level && nodes[4 * f + 1] === low && nodes[4 * f + 2] === high) return f;
    }
    const made = this.size++;
    nodes[4 * made] = level;
    nodes[4 * made + 1] = low;
    nodes[4 * made + 2] = high;
    nodes[4 * made + 3] = buckets[bucket];
    return (buckets[bucket] = made);
  }

  ifElse(f: Bdd, g: Bdd, h: Bdd): Bdd {
    if (f === TRUE || g === h) return g;
    if (f === FALSE) return h;
    if (g === TRUE && h === FALSE) return f;
    const key = hash(f, g, h);
    let at = 4 * (key & (this.buckets.length - 1));
    let { results } = this;
    if (results[at] === f && results[at + 1] === g && results[at + 2] === h) return results[at + 3];
    this.charge(1);
    const top = Math.min(this.level(f), this.level(g), this.level(h));
    const low = this.ifElse(this.side(f, top, 1), this.side(g, top, 1), this.side(h, top, 1));
    const high = this.ifElse(this.side(f, top, 2), this.side(g, top, 2), this.side(h, top, 2));
    const result = this.node(top, low, high);
    // The tables may have grown meanwhile.
    results = this.results;
    at = 4 * (key & (this.buckets.length - 1));
    results[at] = f;
    results[at + 1] = g;
    results[at + 2] = h;
    return (results[at + 3] = result);
  }

  not(f: Bdd): Bdd {
    return this.ifElse(f, FALSE, TRUE);
  }
  and(f: Bdd, g: Bdd): Bdd {
    return this.ifElse(f, g, FALSE);
  }
  or(f: Bdd, g: Bdd): Bdd {
    return this.ifElse(f, TRUE, g);
  }
  xor(f: Bdd, g: Bdd): Bdd {
    return this.ifElse(f, this.not(g), g);
  }

  /** True for the bits at the kept levels wherever some setting of the others makes `root` true. */
  project(root: Bdd, kept: ReadonlySet<number>): Bdd {
    const done = new Map([FALSE, TRUE].map((f) => [f, f]));
    const visit = (f: Bdd): Bdd => {
      let result = done.get(f);
      if (result === undefined) {
        const [level, low, high] = [this.level(f), visit(this.low(f)), visit(this.high(f))];
        done.set(f, (result = kept.has(level) ? this.node(level, low, high) : this.or(low, high)));
      }
      return result;
    };
    return visit(root);
  }

  private side(f: Bdd, level: number, which: 1 | 2): Bdd {
    return this.nodes[4 * f] === level ? this.nodes[4 * f + which] : f;
  }

  private grow(): void {
    if (this.size >= this.mostNodes) throw new TooLarge();
    const capacity = 4 * this.size;
    const nodes = new Int32Array(4 * capacity);
    nodes.set(this.nodes);
    this.nodes = nodes;
    this.buckets = new Int32Array(capacity);
    this.results = new Int32Array(4 * capacity);
    for (let f = 2; f < this.size; f++) {
      const bucket = hash(nodes[4 * f], nodes[4 * f + 1], nodes[4 * f + 2]) & (capacity - 1);
      nodes[4 * f + 3] = this.buckets[bucket];
      this.buckets[bucket] = f;
    }
  }
}
