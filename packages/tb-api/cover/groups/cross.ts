// A cross: a bucket for each combination of the buckets of several items.
import { bucketName, cellCount, cellOf, type CrossDefinition } from "../../../coverage/index.js";
import { CoverItem, type ItemContext, NOWHERE, checkSize } from "./item.js";
import type { CrossOptions } from "./options.js";
import type { CoverValue } from "./values.js";

const [COUNTED, IGNORED, ILLEGAL] = [0, 1, 2];

export class Cross extends CoverItem<string> {
  readonly definition: CrossDefinition;
  private readonly axes: readonly (readonly CoverValue[])[];
  /** What each cell is. */
  private readonly roles: Uint8Array;
  /** Reused, so that the usual sample allocates nothing. */
  private readonly onlyCell = [0];

  constructor(
    context: ItemContext,
    private readonly items: readonly CoverItem[],
    options: CrossOptions<never, CoverValue[]>,
  ) {
    const of = items.map((item) => item.name);
    super(context, options.name ?? of.join(" x "), options);
    this.axes = items.map((item) => item.buckets);
    const cells = cellCount(this.axes);
    checkSize(this.name, cells);
    this.roles = new Uint8Array(cells);
    const ignore: number[] = [];
    const illegal: number[] = [];
    for (let cell = 0; (options.ignore || options.illegal) && cell < cells; cell++) {
      const keys = cellOf(this.axes, cell);
      if (options.illegal?.(...keys)) illegal.push(cell);
      else if (options.ignore?.(...keys)) ignore.push(cell);
    }
    for (const cell of ignore) this.roles[cell] = IGNORED;
    for (const cell of illegal) this.roles[cell] = ILLEGAL;
    this.allocate(cells, ignore.length + illegal.length);
    this.definition = { kind: "cross", ...this.basics, of, ignore, illegal };
  }

  get buckets(): string[] {
    const cells = [...this.roles.keys()].filter((cell) => this.roles[cell] === COUNTED);
    return cells.map((cell) => this.nameAt(cell));
  }

  override nameAt(cell: number): string {
    return bucketName(this.axes, cell);
  }

  override valuesAt(cell: number): Record<string, CoverValue> {
    const keys = cellOf(this.axes, cell);
    return Object.fromEntries(this.items.map(({ name }, axis) => [name, keys[axis]]));
  }

  protected place(): readonly number[] {
    let cell = 0;
    for (const { landed, total } of this.items) {
      if (landed.length !== 1) return this.placeMany();
      cell = cell * total + landed[0];
    }
    this.onlyCell[0] = cell;
    return this.isCounted(cell) ? this.onlyCell : NOWHERE;
  }

  /** Buckets may overlap, and then a sample is in every combination of them. */
  private placeMany(): readonly number[] {
    let cells = [0];
    for (const { landed, total } of this.items) {
      if (landed.length === 0) return NOWHERE;
      cells = cells.flatMap((cell) => landed.map((bucket) => cell * total + bucket));
    }
    return cells.filter((cell) => this.isCounted(cell));
  }

  private isCounted(cell: number): boolean {
    if (this.roles[cell] === ILLEGAL) this.refuse(`combination (${this.nameAt(cell)})`);
    return this.roles[cell] === COUNTED;
  }
}
