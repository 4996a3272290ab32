// Finds the clocked blocks that can sleep through an edge. If nothing that a block reads has changed
// since it last ran, and nothing else writes its outputs, it would only assign the same again.
import type { SignalId } from "../../../verilog-parser/index.js";
import { allWrites, blockingSpans, Trait } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import type { ClockedBlock } from "../lower/processes.js";
import { mergeSpans, type Span, SpanIndex } from "../netlist/spans.js";
import { forEachStatement } from "../netlist/walk.js";
import { mixesKinds, type Observability } from "./observability.js";

/** What wakes a sleeping block. */
export interface WakeCauses {
  readonly inputs: readonly Span[];
  /** If a testbench changes one, the block must put it right. */
  readonly outputs: readonly Span[];
}

export function findIdleBlocks(
  design: LoweredDesign,
  blocks: readonly ClockedBlock[],
  observability: Observability,
): Map<ClockedBlock, WakeCauses> {
  const inputs = new Map(
    blocks.map((block) => [
      block,
      block.effects.readsInCalls.length === 0
        ? block.accesses.exposed
        : mergeSpans([...block.accesses.exposed, ...block.effects.readsInCalls]),
    ]),
  );
  // A sampler runs apart from all the others.
  const racing = racingBlocks(
    new Map([...inputs].filter(([{ process }]) => process.kind !== "sampler")),
  );
  const idle = new Map<ClockedBlock, WakeCauses>();
  for (const [block, reads] of inputs) {
    const { traits, writes, writesInCalls } = block.effects;
    if (
      traits & (Trait.impure | Trait.prints | Trait.stateful) ||
      writesInCalls.length > 0 ||
      racing.has(block)
    )
      continue;
    if (mixesKinds(writes)) continue;
    // A delayed update from an edge that was slept through would have undone a testbench's write.
    if (traits & Trait.postpones && (design.testbench || !hasOneDelayEach(design, block))) continue;
    const outputs = mergeSpans(writes.map(({ span }) => span));
    // `pulse <= 0; pulse <= 1;` is an event each time, for whoever sees glitches.
    const isOwn = (span: Span): boolean =>
      observability.isSoleWriter(block, span) && !observability.isGlitchSeen(span);
    if (outputs.every(isOwn)) idle.set(block, { inputs: reads, outputs });
  }
  return idle;
}

/** The blocks that pass values to each other by blocking assignment, so that their order matters. */
function racingBlocks(inputs: ReadonlyMap<ClockedBlock, readonly Span[]>): Set<ClockedBlock> {
  const [assigned, read] = [new SpanIndex<ClockedBlock>(), new SpanIndex<ClockedBlock>()];
  const outputs = new Map(
    [...inputs.keys()].map((block) => [block, mergeSpans(blockingSpans(allWrites(block.effects)))]),
  );
  for (const [block, spans] of outputs) for (const span of spans) assigned.add(span, block);
  const racing = new Set<ClockedBlock>();
  const meets = (block: ClockedBlock, span: Span, others: SpanIndex<ClockedBlock>): boolean =>
    others.some(span, ({ value }) => value !== block);
  for (const [block, spans] of inputs) {
    for (const span of spans.filter((each) => meets(block, each, assigned))) {
      racing.add(block);
      read.add(span, block);
    }
  }
  for (const [block, spans] of outputs)
    if (spans.some((span) => meets(block, span, read))) racing.add(block);
  return racing;
}

/** `a <= #1 0; a <= #2 1;` makes a pulse at every edge, whatever the inputs do. */
function hasOneDelayEach({ code }: LoweredDesign, block: ClockedBlock): boolean {
  const effects = code.of(block.process.instance);
  const delays = new Map<SignalId, unknown>();
  let uniform = [...block.effects.calls].every(
    (id) => (effects.ofSubroutine(id).traits & Trait.postpones) === 0,
  );
  forEachStatement(block.body, (statement) => {
    if (statement.kind !== "assign") return;
    const { control, target } = statement;
    const delay =
      control?.kind === "delay" && control.delay.kind === "fixed" && control.delay.ticks;
    for (const { signal } of target) {
      uniform &&= (delays.get(signal) ?? delay) === delay;
      delays.set(signal, delay);
    }
  });
  return uniform;
}
