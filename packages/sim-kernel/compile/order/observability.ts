// The one account of what nobody can observe. Each shortcut of the schedule is right only if nothing
// can see the difference, and asks here.
//
// A glitch is a change that is undone before its reader runs, as in `y = 0; if (a) y = 1;`. By the
// standard it wakes the reader, and that may be left out only where running again changes nothing.
import type { BodyInstance, Statement } from "../../../verilog-parser/index.js";
import { blockingSpans, Trait, type Write } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import {
  type ClassifiedProcess,
  type CombinationalBlock,
  type LevelLogic,
  logicOf,
} from "../lower/processes.js";
import { indexOfSpans, mergeSpans, type Span, SpanIndex, SpanMap } from "../netlist/spans.js";
import { forEachStatement } from "../netlist/walk.js";
import type { DataflowNode } from "./dataflow.js";
import { findGlitchLoops } from "./glitch-loops.js";
import type { Hearing } from "./listeners.js";
import type { WaitSite } from "./waits.js";
import { indexWriters, type Writer } from "./writers.js";

export class Observability {
  readonly writers: SpanIndex<Writer>;
  private readonly design: LoweredDesign;
  private readonly loops: ReadonlyMap<LevelLogic, number>;

  /** The combinational blocks that a glitch must wake. */
  private readonly watchful = new Set<LevelLogic>();
  /** The bits whose glitches something sees, with the glitch loop that it is in. */
  private readonly watched = new SpanIndex<number | undefined>();
  private readonly watchedIn = new SpanMap<Set<number | undefined>>();

  constructor(design: LoweredDesign, nodes: readonly DataflowNode[], waits: readonly WaitSite[]) {
    this.design = design;
    this.writers = indexWriters(design);
    this.loops = findGlitchLoops(design.processes.flatMap((process) => logicOf(process) ?? []));

    const clocked = design.processes.filter((process) => process.kind === "clocked");
    const events: readonly Pick<WaitSite, "triggers" | "logic">[] = [...clocked, ...waits];

    const seen: Span[] = [];
    const watch = (span: Span, logic?: LevelLogic): void => {
      const [loops, loop] = [
        this.watchedIn.obtain(span, () => new Set()),
        logic && this.loops.get(logic),
      ];
      if (loops.has(loop)) return;
      loops.add(loop);
      this.watched.add(span, loop);
      seen.push(span);
    };
    const makeWatchful = (logic: LevelLogic): void => {
      if (this.watchful.has(logic)) return;
      this.watchful.add(logic);
      for (const span of logic.sensitivity) watch(span, logic);
    };
    for (const { triggers, logic } of events) for (const { span } of triggers) watch(span, logic);

    const glitchers = new SpanIndex<LevelLogic>();
    for (const node of nodes) {
      const { action, reads } = node;
      if (action.kind !== "combinational") {
        if (this.hearingOfNode(node).seesGlitches) for (const span of reads) watch(span);
      } else if (!this.isIdempotent(action)) makeWatchful(action.logic);
      else for (const span of action.logic.accesses.rewritten) glitchers.add(span, action.logic);
    }
    // A block that runs again makes its own glitches again. The loop also visits what it adds.
    for (const span of seen)
      for (const { value } of glitchers.overlapping(span)) makeWatchful(value);
  }

  hearingOfNode({ action, repeatable, onlyDefers }: DataflowNode, span?: Span): Hearing {
    if (action.kind !== "combinational")
      return { seesGlitches: !repeatable && !onlyDefers && action.kind !== "model" };
    const { loop, isTemporary } = this.hearingOfThread(action.logic, span);
    return { seesGlitches: this.watchful.has(action.logic), loop, isTemporary };
  }

  hearingOfThread(logic: LevelLogic | undefined, span?: Span): Hearing {
    const isTemporary = span && logic?.temporaries.has(span.home);
    return { seesGlitches: true, loop: this.loopOf(logic), isTemporary };
  }

  /** The glitch loop that the logic is in. Within a loop, only net changes are passed on. */
  loopOf(logic: LevelLogic | undefined): number | undefined {
    return logic && this.loops.get(logic);
  }

  /** Whether anything can tell two stores to these bits from the second alone. */
  isGlitchSeen(span: Span): boolean {
    return this.watched.touches(span);
  }

  /** Whether the bits carry glitches round one loop, and nothing outside it sees them. */
  isWithinLoop(span: Span): boolean {
    const loops = this.writers
      .overlapping(span)
      .filter(({ value }) => value.kind !== "initial")
      .map(({ value }) => value.process && this.loopOf(logicOf(value.process)));
    const [loop] = loops;
    if (loop === undefined || loops.some((other) => other !== loop)) return false;
    return !this.watched.some(span, ({ value }) => value !== loop);
  }

  /** Whether the design leaves these bits as the process last wrote them. */
  isSoleWriter(process: ClassifiedProcess, span: Span): boolean {
    if (this.design.overridden.has(span.home)) return false;
    return !this.writers.some(
      span,
      ({ value }) => value.process !== process && value.kind !== "initial",
    );
  }

  /** Whether running the block again, with the same inputs, leaves every value as it is. */
  private isIdempotent(block: CombinationalBlock): boolean {
    const { effects, logic } = block;
    if (
      effects.traits & (Trait.stateful | Trait.impure | Trait.postpones) ||
      effects.writesInCalls.length > 0
    )
      return false;
    const outputs = mergeSpans(effects.writes.map(({ span }) => span));
    const written = indexOfSpans(blockingSpans(effects.writes));
    if (logic.accesses.exposed.some((span) => written.touches(span)) || mixesKinds(effects.writes))
      return false;
    const shared = outputs.filter((span) => !this.isSoleWriter(block, span));
    if (shared.length === 0) return true;
    // Blocks often share one `integer i`, whose value between their loops means nothing.
    const counters = this.countersOf(logic.body, block.process.instance);
    return shared.every(({ home }) => counters.has(home));
  }

  private countersOf(body: Statement, instance: BodyInstance | undefined): Set<number> {
    const view = this.design.storage.through(instance);
    const counters = new Set<number>();
    forEachStatement(body, (statement) => {
      const loop = statement.kind === "block" ? statement.unrolledFrom?.() : statement;
      if (loop?.kind !== "loop" || loop.start?.kind !== "assign") return;
      counters.add(view.spanOfSignal(loop.start.target[0].signal).home);
    });
    return counters;
  }
}

/** `p = 1; p <= 0;` makes a pulse at every run, which even a gate passes on. */
export function mixesKinds(writes: readonly Write[]): boolean {
  const blocking = blockingSpans(writes);
  if (blocking.length === 0 || blocking.length === writes.length) return false;
  const written = indexOfSpans(blocking);
  return writes.some(({ kind, span }) => kind !== "blocking" && written.touches(span));
}
