// Transitions: a bucket for each path that an item takes through its buckets in consecutive samples.
import { inspect } from "node:util";
import { cellCount, cellOf, type TransitionsDefinition } from "../../../coverage/index.js";
import { getOrAdd } from "../../../support/collections.js";
import { CoverItem, type ItemContext, NOWHERE, SKIPPED, checkSize } from "./item.js";
import { type Path, type TransitionOptions, holds } from "./options.js";
import type { CoverValue } from "./values.js";

/** Buckets of the item, by number. */
type Steps = readonly number[];

/** A tree of paths that share their first steps. */
class PathTree {
  readonly next = new Map<number, PathTree>();
  /** The bucket of the path that ends here. */
  bucket: number | undefined;
  /** The path that ends here, if it is illegal. */
  illegal: Steps | undefined;

  grow(steps: Steps): PathTree {
    return steps.reduce<PathTree>(
      (node, step) => getOrAdd(node.next, step, () => new PathTree()),
      this,
    );
  }
}

/** Whether the path goes through any of some others. */
function containsAny(others: readonly Steps[]): (steps: Steps) => boolean {
  const texts = others.map((other) => `,${other},`);
  return (steps) => texts.some((text) => `,${steps},`.includes(text));
}

export class Transitions extends CoverItem<string> {
  readonly buckets: readonly string[];
  readonly definition: TransitionsDefinition;
  private readonly root = new PathTree();
  /** If every other move is illegal, the moves that are not. */
  private readonly legalMoves: ReadonlySet<number> | undefined;
  /** The paths that the latest samples have begun. */
  private underWay: PathTree[] = [];
  private previous = NOWHERE;

  constructor(
    context: ItemContext,
    private readonly item: CoverItem,
    private readonly options: TransitionOptions<never, CoverValue>,
  ) {
    super(context, options.name ?? `${item.name} transitions`, options);
    const onlyListed = options.illegal === "others";
    const ignore = this.resolve(options.ignore);
    const illegal = options.illegal === "others" ? [] : this.resolve(options.illegal);
    const wanted = options.paths
      ? this.resolve(options.paths)
      : this.expand(new Array(options.length ?? 2).fill([...item.buckets.keys()]));
    const isExcluded = containsAny([...ignore, ...illegal]);
    const distinct = new Map(wanted.map((steps) => [String(steps), steps]));
    const paths = [...distinct.values()].filter((steps) => !isExcluded(steps));
    this.allocate(paths.length);
    for (const [bucket, steps] of paths.entries()) this.root.grow(steps).bucket = bucket;
    for (const steps of illegal) this.root.grow(steps).illegal = steps;
    if (onlyListed) this.legalMoves = new Set([...wanted, ...ignore].flatMap((s) => this.moves(s)));
    this.buckets = paths.map((steps) => this.describe(steps));
    this.definition = {
      kind: "transitions",
      ...this.basics,
      of: item.name,
      buckets: this.buckets,
      ignore: ignore.map((steps) => this.describe(steps)),
      illegal: onlyListed ? ["others"] : illegal.map((steps) => this.describe(steps)),
    };
  }

  override skip(sample: unknown): void {
    super.skip(sample);
    this.heedReset(sample);
  }

  protected place(sample: unknown): readonly number[] {
    const now = this.item.landed;
    if (this.heedReset(sample) || now === SKIPPED) return SKIPPED;
    this.checkMove(this.previous, now);
    this.previous = now;
    const begun = this.underWay;
    begun.push(this.root);
    this.underWay = [];
    const landed: number[] = [];
    for (const from of begun) {
      for (const step of now) {
        const node = from.next.get(step);
        if (node === undefined) continue;
        if (node.illegal) this.refuse(`transition ${this.describe(node.illegal)}`);
        if (node.bucket !== undefined) landed.push(node.bucket);
        if (node.next.size > 0) this.underWay.push(node);
      }
    }
    return landed;
  }

  private heedReset(sample: unknown): boolean {
    if (!this.options.reset || !holds(this.options.reset, sample as never)) return false;
    this.underWay = [];
    this.previous = NOWHERE;
    return true;
  }

  private checkMove(before: Steps, now: Steps): void {
    const { legalMoves } = this;
    if (!legalMoves || before.length === 0 || now.length === 0) return;
    if (before.some((from) => now.some((to) => legalMoves.has(this.move(from, to))))) return;
    this.refuse(`transition ${this.describe([before[0], now[0]])}`);
  }

  private move(from: number, to: number): number {
    return from * this.item.total + to;
  }

  private moves(steps: Steps): number[] {
    return steps.slice(1).map((to, at) => this.move(steps[at], to));
  }

  private describe(steps: Steps): string {
    return steps.map((step) => this.item.buckets[step]).join(" => ");
  }

  private resolve(paths: readonly Path<CoverValue>[] = []): Steps[] {
    const numbers = new Map(this.item.buckets.map((key, bucket) => [String(key), bucket]));
    const numberOf = (key: CoverValue): number => {
      const bucket = numbers.get(String(key));
      if (bucket !== undefined) return bucket;
      throw new RangeError(`"${this.item.name}" has no bucket ${inspect(key)}`);
    };
    return paths.flatMap((path) => {
      if (!Array.isArray(path) || path.length < 2) {
        throw new TypeError(`a path is a list of two or more buckets, not ${inspect(path)}`);
      }
      return this.expand(path.map((step) => [step].flat().map(numberOf)));
    });
  }

  /** Every way to pick one bucket at each step. */
  private expand(choices: readonly Steps[]): Steps[] {
    const length = cellCount(choices);
    checkSize(this.name, length);
    return Array.from({ length }, (_, path) => cellOf(choices, path));
  }
}
