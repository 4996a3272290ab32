// Lowered design -> schedule: what runs when, and which changes make it run.
import type { LoweredDesign } from "../lower/index.js";
import type { Thread } from "../lower/processes.js";
import { type Cluster, clusterNodes, singleNodes } from "./clusters.js";
import { dataflowNodes, sortByDataflow } from "./dataflow.js";
import {
  type Domain,
  formDomains,
  type ScheduledDomain,
  scheduleDomain,
  tiedOffDomains,
} from "./domains.js";
import { arrange, type Group } from "./flags.js";
import { findIdleBlocks } from "./idle-blocks.js";
import { Listeners } from "./listeners.js";
import { Observability } from "./observability.js";
import { planShadows, type Shadows } from "./shadows.js";
import { EVERY_SCOPE, findPartitions, type Partitions } from "./partitions.js";
import { findWaits, listWaits, type Waits } from "./waits.js";

export interface Schedule {
  readonly dataflow: readonly Group<Cluster>[];
  readonly domains: readonly ScheduledDomain[];
  readonly shadows: Shadows;
  readonly waits: Waits;
  readonly observability: Observability;
  readonly listeners: Listeners;
  readonly partitions: Partitions;
  /** These start with the early threads, before constants reach their nets. */
  readonly earlyDomains: readonly Domain[];
  /** What starts at time 0, after the constants. */
  readonly starts: readonly (Thread | Domain)[];
}

export function schedule(
  design: LoweredDesign,
  { optimize, partitionAll }: { optimize: boolean; partitionAll?: boolean },
): Schedule {
  const listeners = new Listeners(design.storage.signals.length);
  const { domains, starts } = formDomains(design, listeners);
  const earlyDomains = tiedOffDomains(design, domains);
  const nodes = dataflowNodes(design);
  const controls = findWaits(design);
  const observability = new Observability(design, nodes, controls);
  const waits = listWaits(controls, observability, listeners);
  // Partitions decide the order of the nodes, which may show, so they do not depend on `optimize`.
  const partitions = partitionAll ? EVERY_SCOPE : findPartitions(design, nodes);

  const shadows = planShadows(design, observability, partitions, optimize);
  const clocked = optimize ? domains.flatMap(({ blocks }) => blocks) : [];
  const idle = findIdleBlocks(design, clocked, observability);
  const scheduled = domains.map((domain) =>
    scheduleDomain(design, domain, idle, listeners, partitions),
  );

  const clusters = (optimize ? clusterNodes : singleNodes)(
    sortByDataflow(design, nodes, partitions),
    partitions,
  );
  // A plain always block waits for its first change; everything else is evaluated at time 0.
  const dataflow = arrange(
    clusters,
    ({ nodes: [{ action }] }) =>
      action.kind !== "combinational" || action.process.kind !== "always",
  );
  for (const { flag, work } of dataflow.flatMap(({ units }) => units)) {
    work.nodes.forEach((node, position) => {
      const exact = !node.repeatable && node.action.kind !== "model";
      for (const span of node.reads) {
        const { seesGlitches, loop, isTemporary } = observability.hearingOfNode(node, span);
        listeners.addFlag(span, flag, position, {
          exact,
          outsideOnly: false,
          seesGlitches,
          loop,
          isTemporary,
        });
      }
    });
  }
  return {
    dataflow,
    domains: scheduled,
    shadows,
    waits,
    observability,
    listeners,
    earlyDomains,
    starts: starts.filter((each) => "process" in each || !earlyDomains.includes(each)),
    partitions,
  };
}
