// Dirty flags. Units of work sit in groups of up to 32, with a bit each in the group's word. If there
// are many groups, a summary holds the OR of 32 words, so a sweep skips a thousand idle units at once.

export interface FlagWord {
  /** The flags that are set at time 0. */
  readonly dirty: number;
  readonly summary: Summary | undefined;
}

export interface Summary {
  dirty: number;
}

export interface Flag {
  readonly word: FlagWord;
  readonly bit: number;
}

export interface Unit<Work> {
  readonly flag: Flag;
  readonly work: Work;
}

/** A group becomes one function. */
export interface Group<Work> {
  readonly word: FlagWord;
  readonly units: Unit<Work>[];
}

/** V8 takes more than linear time to optimise a function, and only does so for whole functions. */
const FUNCTION_COST = 1500;

/** Up to this many words are as quick to test as a summary is to keep. */
const FEW_GROUPS = 8;

export interface Costed {
  readonly cost: number;
  /** Work of different partitions is never put together. See partitions.ts. */
  readonly partition?: number;
}

/** Splits a list into runs of at most `most` items and, where it can, at most `limit` in cost. */
export function splitByCost<T>(
  items: readonly T[],
  describe: (item: T) => Costed,
  limit = FUNCTION_COST,
  most = Infinity,
): T[][] {
  const runs: T[][] = [];
  let total = 0;
  let lastPartition: number | undefined;
  for (const item of items) {
    const run = runs.at(-1);
    const { cost, partition } = describe(item);
    total += cost;
    if (run && run.length < most && total <= limit && partition === lastPartition) run.push(item);
    else {
      runs.push([item]);
      total = cost;
      lastPartition = partition;
    }
  }
  return runs;
}

/** Gives each piece of work a flag, keeping their order. */
export function arrange<Work extends Costed>(
  works: readonly Work[],
  startsDirty: (work: Work) => boolean,
): Group<Work>[] {
  const runs = splitByCost(works, (work) => work, FUNCTION_COST, 32);
  let summary: Summary | undefined;
  return runs.map((run, index) => {
    if (runs.length > FEW_GROUPS && index % 32 === 0) summary = { dirty: 0 };
    const dirty = run.reduce(
      (bits, work, bit) => (startsDirty(work) ? bits | (1 << bit) : bits),
      0,
    );
    const word = { dirty, summary };
    if (summary) summary.dirty |= dirty;
    return { word, units: run.map((work, bit) => ({ flag: { word, bit: 1 << bit }, work })) };
  });
}
