// Clocked blocks -> domains: all the blocks that wait for the same edges run as one.
import { allWrites, blockingSpans } from "../lower/effects.js";
import { keyOfTriggers, type Trigger } from "../lower/events.js";
import type { LoweredDesign } from "../lower/index.js";
import type { ClockedBlock, Thread } from "../lower/processes.js";
import { mergeSpans, SpanIndex } from "../netlist/spans.js";
import { isConstantDriver, spansDriven } from "./dataflow.js";
import { arrange, type Group, splitByCost } from "./flags.js";
import type { WakeCauses } from "./idle-blocks.js";
import type { Listeners } from "./listeners.js";
import type { Partitions } from "./partitions.js";

export interface Domain {
  /** Absent for the active region. */
  readonly role?: "observer" | "sampler";
  readonly triggers: readonly Trigger[];
  readonly blocks: ClockedBlock[];
}

/** Blocks that sleep and wake together. */
export interface Sleepers {
  readonly blocks: readonly ClockedBlock[];
  readonly cost: number;
  readonly partition: number;
}

export interface ScheduledDomain {
  readonly domain: Domain;
  /** The blocks that run on every edge. */
  readonly awake: readonly ClockedBlock[];
  readonly sleepers: readonly Group<Sleepers>[];
}

/** Below this cost, a whole domain is cheaper to run than to watch. */
const WORTH_SLEEPING = 24;
const SLEEPER_COST = 48;

/** Also returns the threads and domains in the order in which they start at time 0. */
export function formDomains(
  design: LoweredDesign,
  listeners: Listeners,
): { domains: Domain[]; starts: (Thread | Domain)[] } {
  const domains = new Map<string, Domain>();
  const starts: (Thread | Domain)[] = [];
  // A block misses the edges that threads make before it starts, as `reg clock = 0` does. So blocks
  // can only start together if no thread that writes their clock starts between them.
  const writtenBy = new SpanIndex<number>();
  for (const process of design.processes) {
    if (process.kind === "thread" && !process.early) {
      if (process.process.kind === "setup" || process.process.kind === "final") continue;
      for (const span of mergeSpans(blockingSpans(allWrites(process.effects))))
        writtenBy.add(span, starts.length);
      starts.push(process);
    }
    if (process.kind !== "clocked") continue;
    const lastWriter = process.triggers
      .flatMap(({ span }) => writtenBy.overlapping(span))
      .reduce((last, { value }) => Math.max(last, value), -1);
    const { kind } = process.process;
    const role = kind === "observer" || kind === "sampler" ? kind : undefined;
    const key = `${role} ${lastWriter}:${keyOfTriggers(process.triggers)}`;
    let domain = domains.get(key);
    if (!domain) {
      domain = { role, triggers: process.triggers, blocks: [] };
      domains.set(key, domain);
      starts.push(domain);
      for (const { edge, span } of process.triggers)
        listeners.add(span, { kind: "domain", edge, target: domain, seesGlitches: true });
    }
    domain.blocks.push(process);
  }
  return { domains: [...domains.values()], starts };
}

/**
 * The domains of SystemVerilog flip-flops that have a constant for a clock or an asynchronous reset.
 * Whether a block sees a constant's edge at time 0 is a race (IEEE 1800-2017 4.9.1). Benches hold
 * unused logic in reset that way, and rely on the block seeing it.
 */
export function tiedOffDomains(design: LoweredDesign, domains: readonly Domain[]): Domain[] {
  const flipFlops = domains.filter(
    ({ role, triggers, blocks }) =>
      !role &&
      triggers.length > 1 &&
      blocks.some(({ process }) => design.netlist.scopes[process.scope].isSystemVerilog),
  );
  if (flipFlops.length === 0) return [];
  const constant = new SpanIndex<undefined>();
  for (const driver of design.drivers.filter(isConstantDriver))
    for (const span of spansDriven(design, driver)) constant.add(span, undefined);
  return flipFlops.filter(({ triggers }) =>
    triggers.some(({ span }) => constant.overlapping(span).length > 0),
  );
}

export function scheduleDomain(
  design: LoweredDesign,
  domain: Domain,
  idle: ReadonlyMap<ClockedBlock, WakeCauses>,
  listeners: Listeners,
  partitions: Partitions,
): ScheduledDomain {
  const { blocks } = domain;
  const costOf = (some: readonly ClockedBlock[]): number =>
    some.reduce((sum, { effects }) => sum + effects.cost, 0);
  const candidates = blocks.filter((block) => idle.has(block));
  if (costOf(candidates) < WORTH_SLEEPING) return { domain, awake: blocks, sleepers: [] };

  const partitionOf = ({ process }: ClockedBlock): number => partitions.of(process.scope);
  const runs = splitByCost(
    candidates.sort((a, b) => partitionOf(a) - partitionOf(b)),
    (block) => ({ cost: block.effects.cost, partition: partitionOf(block) }),
    SLEEPER_COST,
  );
  const sleepers = arrange(
    runs.map((run) => ({ blocks: run, cost: costOf(run), partition: partitionOf(run[0]) })),
    () => true,
  );
  for (const { flag, work } of sleepers.flatMap(({ units }) => units)) {
    const causes = work.blocks.map((block) => idle.get(block) as WakeCauses);
    const listen = (side: keyof WakeCauses): void => {
      const how = { exact: false, seesGlitches: false, outsideOnly: side === "outputs" };
      const spans =
        causes.length === 1 ? causes[0][side] : mergeSpans(causes.flatMap((cause) => cause[side]));
      for (const span of spans) listeners.addFlag(span, flag, 0, how);
    };
    listen("inputs");
    if (design.testbench) listen("outputs");
  }
  return { domain, awake: blocks.filter((block) => !idle.has(block)), sleepers };
}
