// Proposals for products and quotients of wide variables, which no diagram can hold.
//
// The variables' ranges are cut into boxes, each shrunk to what the constraints allow in it. A box
// is drawn by its volume, and cut in two whenever a draw from it fails. The boxes always hold every
// solution, so the draws that pass are uniform from the first.
import type { BitSource } from "../core/bit-source.js";
import { type Domain, type Reduced, clip } from "../core/domain.js";
import { Propagator } from "../core/propagator.js";
import type { Range, Variable } from "../core/term.js";
import type { Work } from "../core/work.js";
import { toInt } from "../language/integers.js";

const MOST_BOXES = 40_000;

interface Box {
  /** A domain for each variable. Emptied once the box has been cut in two. */
  domains: readonly Domain[];
  volume: bigint;
  halves?: readonly [Box, Box];
}

export class BoxSampler {
  private readonly state: Propagator;
  private readonly root: Box;
  /** From the root to the box that was last drawn from. */
  private readonly path: Box[] = [];
  private boxes = 1;

  constructor(
    private readonly problem: Reduced,
    private readonly variables: readonly Variable[],
    private readonly work: Work,
  ) {
    this.state = new Propagator(problem.domains, problem.terms, work);
    this.root = this.boxOf(variables.map((variable) => problem.domains.get(variable)!));
  }

  get isEmpty(): boolean {
    return this.root.volume === 0n;
  }

  draw(bits: BitSource): boolean {
    const { path, variables } = this;
    if (this.isEmpty) return false;
    let [box, rank] = [this.root, bits.bigBelow(this.root.volume)];
    path.length = 0;
    for (path.push(box); box.halves; path.push(box)) {
      const [first, second] = box.halves;
      box = rank < first.volume ? first : second;
      if (box === second) rank -= first.volume;
    }
    box.domains.forEach((domain, i) => {
      variables[i].value = toInt(domain.select(rank % domain.count));
      rank /= domain.count;
    });
    return true;
  }

  /** Learns from the failure of the last draw. */
  refine(): void {
    const { path } = this;
    const box = path.at(-1);
    if (!box || this.boxes >= MOST_BOXES) return;
    const open = box.domains.filter((domain) => domain.count > 1n);
    let left = 0n;
    if (open.length > 0) {
      const cut = open[path.length % open.length];
      const middle = cut.select(cut.count / 2n);
      const half = (min: bigint, max: bigint): Box =>
        this.boxOf(box.domains.with(box.domains.indexOf(cut), clip(cut, { min, max })));
      box.halves = [half(cut.min, middle - 1n), half(middle, cut.max)];
      box.domains = [];
      left = box.halves[0].volume + box.halves[1].volume;
      this.boxes += 2;
      this.work.retained += 4 * this.variables.length;
    }
    const lost = box.volume - left;
    for (const each of path.splice(0)) each.volume -= lost;
  }

  private boxOf(ranges: readonly Range[]): Box {
    const { state, variables } = this;
    state.undo(0);
    const fits =
      variables.every((variable, i) => state.restrict(variable, ranges[i].min, ranges[i].max)) &&
      state.propagate();
    if (!fits) return { domains: [], volume: 0n };
    const domains = variables.map((v) => clip(this.problem.domains.get(v)!, state.cell(v)));
    return { domains, volume: domains.reduce((volume, domain) => volume * domain.count, 1n) };
  }
}
