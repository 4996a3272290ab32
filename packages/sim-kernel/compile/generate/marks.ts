// Sets dirty flags. Where it can, it gathers them in locals, with no branch, and stores them at the end.
import { append } from "../../../support/maps.js";
import type { SpanIndex } from "../netlist/spans.js";
import type { Flag, FlagWord, Summary } from "../order/flags.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { type Address, I32, type Node, select } from "../wasm/node.js";

/** More than this would not stay in registers. */
const MOST_GATHERED = 8;

export interface StoringBlock {
  /** The bits that it may store twice. */
  readonly rewritten: SpanIndex<undefined>;
  /** The homes whose net change it tells at its end, to the listeners that need no more. */
  readonly deferred?: ReadonlySet<number>;
  /** For level logic. */
  readonly temporaries?: ReadonlySet<number>;
  readonly loop?: number;
}

/** Says where flags are, which may depend on the member of a family that the code runs for. */
export interface FlagLocator {
  cellOf(cell: FlagWord | Summary): Address;
  /** An i32: the OR of the bits of flags in one word. */
  bitsOf(flags: readonly Flag[]): Node;
}

export class Marks {
  /** Whether the function runs long enough for gathering to pay. */
  gathering = false;
  /** The unit being generated, the local that holds its group's flags, and the node within it. */
  running:
    | { readonly flag: Flag; readonly dirty: Node; position: number; hearsItself: boolean }
    | undefined;
  /** The process being generated, if the order of its stores is known. */
  block: StoringBlock | undefined;
  /** Whether a function that was called may have set flags of the running group, in memory. */
  calledOut = false;
  private readonly fn: FunctionBuilder;
  private readonly gathered = new Map<FlagWord, Node>();

  constructor(
    fn: FunctionBuilder,
    private readonly locator: FlagLocator,
  ) {
    this.fn = fn;
  }

  /** `condition` is used more than once. */
  set(flags: readonly Flag[], condition: Node = i32.ONE): void {
    const { fn } = this;
    const inLocals = new Map<Node, Flag[]>();
    const inMemory = new Map<FlagWord, Flag[]>();
    for (const flag of flags) {
      const local = this.localFor(flag);
      if (local) append(inLocals, local, flag);
      else append(inMemory, flag.word, flag);
    }
    for (const [local, some] of inLocals)
      fn.set(local, i32.or(local, select(condition, this.locator.bitsOf(some), i32.ZERO)));
    if (inMemory.size === 0) return;
    fn.if(condition, () => {
      for (const [word, some] of inMemory) this.orInto(word, this.locator.bitsOf(some));
    });
  }

  /** Takes over the flags that a called function has set for later units of the running group. */
  catchUp(): void {
    const { fn, running } = this;
    if (!this.calledOut || !running) return;
    this.calledOut = false;
    const { word, bit } = running.flag;
    const later = -bit << 1;
    const flags = fn.pin(i32.load(this.locator.cellOf(word)));
    fn.set(running.dirty, i32.or(running.dirty, i32.and(flags, i32.constant(later))));
    const handled = running.hearsItself ? later : later | bit;
    fn.store(this.locator.cellOf(word), i32.and(flags, i32.constant(~handled)));
  }

  flush(): void {
    for (const [word, bits] of this.gathered) this.orInto(word, bits);
  }

  private localFor({ word, bit }: Flag): Node | undefined {
    const { running, gathered } = this;
    if (running?.flag.word === word && bit >>> 0 > running.flag.bit >>> 0) return running.dirty;
    if (this.gathering && !gathered.has(word) && gathered.size < MOST_GATHERED)
      gathered.set(word, this.fn.variable(I32));
    return gathered.get(word);
  }

  private orInto(word: FlagWord, bits: Node): void {
    for (const cell of word.summary ? [word, word.summary] : [word]) {
      const address = this.locator.cellOf(cell);
      this.fn.store(address, i32.or(i32.load(address), bits));
    }
  }
}
