// Work of equal shape -> one function for all of it. Such a family's code is generated for its first
// member. A number that differs among the members is read from a column of a table, at the row that
// the caller passes. A large design is then generated quickly, and fits in the processor's caches.
import { remember } from "../../../support/maps.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { firstLimb, type Span } from "../netlist/spans.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { type Program, takes } from "./program.js";
import { defineRoutine, type Routine } from "./routine.js";
import { Shape } from "./shapes.js";

/** A number for each member: the least of them, and the column with each one's excess if they differ. */
export interface Operand {
  readonly least: number;
  /** Its address. */
  readonly column?: number;
}

/** What is kept of a member's shape. */
type Member = Pick<Shape, "things" | "regions">;

/** Keeping more columns than this in locals gains nothing, since they would not stay in registers. */
const HOT_COLUMNS = 3;

export class Family {
  readonly size: number;
  /** The columns that most of its signals use. */
  readonly hotColumns: readonly number[] = [];

  private readonly memos = new Map<string, Map<unknown, unknown>>();
  private readonly columns = new Map<string, number>();
  private readonly regions: readonly Operand[] = [];
  private readonly shadows = new Map<number, Operand>();
  private readonly cells = new Map<object, Operand>();

  /** With no shape, it stands for all the code that is not shared, whose addresses are fixed. */
  constructor(
    readonly program: Program,
    private readonly shape?: Shape,
    private readonly members: readonly Member[] = [],
  ) {
    this.size = Math.max(members.length, 1);
    if (!shape) return;
    this.regions = shape.regions.map((_, at) =>
      this.operand(members.map(({ regions }) => program.layout.addressOf(regions[at]))),
    );
    const uses = new Map<number, number>();
    for (const { column } of this.regions)
      if (column) uses.set(column, (uses.get(column) ?? 0) + 1);
    const reused = [...uses].filter(([, count]) => count > 1).sort((a, b) => b[1] - a[1]);
    this.hotColumns = reused.slice(0, HOT_COLUMNS).map(([column]) => column);
  }

  get isShared(): boolean {
    return this.size > 1;
  }

  /** Makes a thing of this kind once for each key. */
  once<T>(kind: string, key: unknown, make: () => T): T {
    const memo = remember(this.memos, kind, () => new Map<unknown, unknown>());
    if (!memo.has(key)) memo.set(key, make());
    return memo.get(key) as T;
  }

  /** What each member has in place of the first one's flag word, domain, wait list or instance. */
  counterparts<Thing>(thing: Thing): Thing[] {
    if (!this.shape || thing === undefined) return new Array<Thing>(this.size).fill(thing);
    const at = this.shape.numberOf(thing);
    return this.members.map(({ things }) => things[at] as Thing);
  }

  /** `values` has a 32-bit integer for each member. */
  operand(values: readonly number[]): Operand {
    const least = values.reduce((low, value) => Math.min(low, value));
    if (values.every((value) => value === least)) return { least };
    const excess = new Int32Array(values.length);
    values.forEach((value, member) => (excess[member] = value - least));
    // A member's signals lie together, so most numbers differ by the same amounts and share a column.
    const key = Buffer.from(excess.buffer).toString("latin1");
    return {
      least,
      column: remember(this.columns, key, () =>
        this.program.addTable(new Uint8Array(excess.buffer)),
      ),
    };
  }

  /** The address of the limb in which the span starts. */
  addressOf(span: Span): Operand {
    if (!this.shape) return { least: this.program.layout.addressOf(span) };
    return this.within(span, (region) => this.regions[region]);
  }

  /** The address of that limb's shadow. */
  shadowOf(span: Span): Operand {
    const { layout } = this.program;
    const shadowOf = (bits: Span): number =>
      layout.addressOf(bits) + layout.shadowDistance(bits.home);
    if (!this.shape) return { least: shadowOf(span) };
    return this.within(span, (region) =>
      remember(this.shadows, region, () =>
        this.operand(this.members.map(({ regions }) => shadowOf(regions[region]))),
      ),
    );
  }

  /** See `Layout.cellOf`. */
  cellOf(item: object): Operand {
    const { layout } = this.program;
    if (!this.shape) return { least: layout.cellOf(item) };
    return remember(this.cells, item, () =>
      this.operand(this.counterparts(item).map((each) => layout.cellOf(each))),
    );
  }

  /** Calls `make` for each member, with its row. */
  each<T>(make: (row: number) => T): T[] {
    return Array.from({ length: this.size }, (_, member) => make(rowOf(member)));
  }

  private within(span: Span, operandOf: (region: number) => Operand): Operand {
    const region = this.shape!.regionOf(span);
    const { least, column } = operandOf(region);
    return {
      least: least + (firstLimb(span) - firstLimb(this.shape!.regions[region])) * LIMB_BYTES,
      column,
    };
  }
}

/** A row is the distance of a member's number from the start of each column. */
export function rowOf(member: number): number {
  return 4 * member;
}

/**
 * Sorts work into families, and calls `define` once for each with its members. `describe` fills in a
 * shape, or returns false for work that is not worth comparing.
 */
export function formFamilies<Work>(
  program: Program,
  works: readonly Work[],
  describe: (shape: Shape, work: Work) => boolean,
  define: (family: Family, members: readonly Work[]) => void,
): void {
  interface Candidate {
    readonly shape?: Shape;
    readonly members: Member[];
    readonly works: Work[];
  }
  const candidates: Candidate[] = [];
  const byHash = new Map<number, Candidate[]>();
  for (const work of works) {
    const shape = program.optimize ? new Shape(program, program.identities) : undefined;
    if (!shape || !describe(shape, work)) {
      candidates.push({ members: [], works: [work] });
      continue;
    }
    shape.finish();
    const { numbers, things, regions } = shape;
    const similar = remember(
      byHash,
      numbers.reduce((hash, number) => (Math.imul(hash, 31) + number) | 0, 0) >> 2,
      () => [],
    );
    let equal = similar.find((other) => isSame(other.shape!.numbers, numbers));
    if (!equal) {
      similar.push((equal = { shape, members: [], works: [] }));
      candidates.push(equal);
    }
    equal.members.push({ things, regions });
    equal.works.push(work);
  }
  for (const { shape, members, works: same } of candidates) {
    if (same.length > 1) program.counts.shared += same.length;
    if (same.length > 1) program.counts.families++;
    define(same.length > 1 ? new Family(program, shape, members) : program.flat, same);
  }
}

function isSame(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((number, at) => number === b[at]);
}

/** Defines a function for each piece of work, and returns what writes a call of each. */
export function defineShared<Work>(
  program: Program,
  works: readonly Work[],
  name: (work: Work) => string,
  describe: (shape: Shape, work: Work) => boolean,
  emit: (r: Routine, work: Work) => void,
): Map<Work, (fn: FunctionBuilder) => void> {
  const calls = new Map<Work, (fn: FunctionBuilder) => void>();
  formFamilies(program, works, describe, (family, members) => {
    const code = defineRoutine({ family }, name(members[0]), takes(), (r) => emit(r, members[0]));
    members.forEach((work, member) =>
      calls.set(work, (fn) => fn.call(code, family.isShared ? [i32.constant(rowOf(member))] : [])),
    );
  });
  return calls;
}
