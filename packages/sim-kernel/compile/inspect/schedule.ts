// Schedule and layout -> text for `--dump schedule` and `--dump layout`, and counts for `--stats`.
import { append } from "../../../support/maps.js";
import { formatLocation, type Process, type ScopeId } from "../../../verilog-parser/index.js";
import type { Layout } from "../layout/layout.js";
import type { LoweredDesign } from "../lower/index.js";
import { type ClockedBlock, logicOf } from "../lower/processes.js";
import type { Span } from "../netlist/spans.js";
import type { DataflowNode } from "../order/dataflow.js";
import type { Costed, Flag, Group } from "../order/flags.js";
import type { Schedule } from "../order/index.js";
import { findWaits, type WaitList } from "../order/waits.js";
import { headed, Names, sections } from "./names.js";

export interface ScheduledDesign {
  readonly design: LoweredDesign;
  readonly schedule: Schedule;
}

export interface LaidOutDesign extends ScheduledDesign {
  readonly layout: Layout;
}

const LEGEND = `// A group is one function with a word of dirty flags, and each unit in it has one of the flags.
// Units run in the order of this text. Constant drivers are stored at time 0, and are not listed.`;

export function printSchedule(scheduled: ScheduledDesign): string {
  return new SchedulePrinter(scheduled).print();
}

export function countSchedule(scheduled: ScheduledDesign): Record<string, number> {
  const { dataflow, domains, shadows, waits, observability } = scheduled.schedule;
  const clusters = workIn(dataflow);
  const nodes = clusters.flatMap((cluster) => cluster.nodes);
  const sleepers = domains.flatMap((domain) => workIn(domain.sleepers));
  return {
    "dataflow nodes": nodes.length,
    groups: dataflow.length,
    clusters: clusters.length,
    "nodes that share a cluster": clusters.flatMap(({ nodes }) => (nodes.length > 1 ? nodes : []))
      .length,
    "nodes that see glitches": nodes.filter(
      (node) => observability.hearingOfNode(node).seesGlitches,
    ).length,
    "glitch loops": glitchLoopsOf(scheduled).length,
    domains: domains.length,
    "sleeping blocks": sleepers.flatMap(({ blocks }) => blocks).length,
    shadows: shadows.flags.size,
    commits: workIn(shadows.commits).length,
    "wait lists": waits.lists.length,
    partitions: partitionsOf(scheduled).length,
  };
}

/** What lies at each address that is fixed before code is generated, as `--dump wasm` writes it. */
export function printLayout({ design, schedule, layout }: LaidOutDesign): string {
  const { dataflow, domains, shadows, waits } = schedule;
  const names = new Names(design);
  const rows: [number, string][] = [
    [layout.overridden, "a byte for each limb, set while it is forced"],
    [layout.touched, "a byte for each chunk, set when it is stored to"],
  ];
  for (const home of layout.homes) {
    const [address, distance] = [layout.addressOf({ home, low: 0 }), layout.shadowDistance(home)];
    rows.push([address, names.signal(home)]);
    if (distance !== 0) rows.push([address + distance, `shadow of ${names.signal(home)}`]);
  }
  const addFlags = (groups: readonly Group<unknown>[], owner: string): void =>
    groups.forEach(({ word }, at) => {
      rows.push([layout.cellOf(word), `flags of ${owner} group ${at}`]);
      if (word.summary && word.summary !== groups[at - 1]?.word.summary)
        rows.push([layout.cellOf(word.summary), `summary from ${owner} group ${at} on`]);
    });
  addFlags(dataflow, "dataflow");
  addFlags(shadows.commits, "commit");
  domains.forEach(({ domain, sleepers }, at) => {
    rows.push([layout.cellOf(domain), `activation of domain ${at}`]);
    addFlags(sleepers, `domain ${at}`);
  });
  waits.lists.forEach((list, at) => rows.push([layout.cellOf(list), `wait list ${at}`]));
  return sections("// The addresses below the first are the fixed cells of image/abi.ts.", {
    memory: rows.sort(([a], [b]) => a - b).map(([address, what]) => `${address}: ${what}`),
  });
}

function workIn<Work>(groups: readonly Group<Work>[]): Work[] {
  return groups.flatMap(({ units }) => units.map(({ work }) => work));
}

function partitionsOf({ design, schedule }: ScheduledDesign): ScopeId[] {
  return [...design.netlist.scopes.keys()].filter(
    (id) => id > 0 && schedule.partitions.of(id) === id,
  );
}

function glitchLoopsOf({ design, schedule }: ScheduledDesign): Process[][] {
  const loops = new Map<number, Process[]>();
  for (const classified of design.processes) {
    const loop = schedule.observability.loopOf(logicOf(classified));
    if (loop !== undefined) append(loops, loop, classified.process);
  }
  return [...loops.values()];
}

class SchedulePrinter {
  private readonly names: Names;
  /** The bits whose change by the design sets each flag. */
  private readonly causes = new Map<Flag, Span[]>();

  constructor(private readonly scheduled: ScheduledDesign) {
    const { design, schedule } = scheduled;
    this.names = new Names(design);
    for (const home of design.storage.owners) {
      for (const { span, value } of schedule.listeners.inHome(home)) {
        if (value.kind !== "flag" || value.outsideOnly) continue;
        for (const { flag } of value.units) append(this.causes, flag, span);
      }
    }
  }

  print(): string {
    const { names, scheduled } = this;
    const { design, schedule } = scheduled;
    const { dataflow, domains, shadows, earlyDomains, starts } = schedule;
    const blockLines = (blocks: readonly ClockedBlock[]): string[] =>
      blocks.map(({ process }) => names.process(process));
    const numbers = new Map(domains.map(({ domain }, at) => [domain, at]));
    const early = design.processes.filter((each) => each.kind === "thread" && each.early);
    return sections(LEGEND, {
      partitions: partitionsOf(scheduled).map((scope) => names.scope(scope)),
      dataflow: this.groups(dataflow, "cluster", ({ nodes }) =>
        nodes.map((node) => this.node(node)),
      ),
      domains: domains.flatMap(({ domain, awake, sleepers }, at) =>
        headed(`domain ${at} ${names.triggers(domain.triggers)}`, [
          ...(awake.length > 0 ? headed("always awake", blockLines(awake)) : []),
          ...this.groups(sleepers, "sleepers", ({ blocks }) => blockLines(blocks)),
        ]),
      ),
      "shadows, by commit": this.groups(shadows.commits, "commit", ({ limbs }) =>
        names.spans("copies back", limbs),
      ),
      "wait lists": this.waitLists(),
      "glitch loops": glitchLoopsOf(scheduled).flatMap((members, at) =>
        headed(
          `loop ${at}`,
          members.map((process) => names.process(process)),
        ),
      ),
      "start order": [...early, ...earlyDomains, ...starts].map((each) =>
        "process" in each ? names.process(each.process) : `domain ${numbers.get(each)}`,
      ),
    });
  }

  private groups<Work extends Costed>(
    groups: readonly Group<Work>[],
    noun: string,
    linesOf: (work: Work) => string[],
  ): string[] {
    const { names } = this;
    return groups.flatMap(({ units }, at) => {
      const { partition } = units[0].work;
      return headed(
        `group ${at}${partition ? `, in the partition ${names.scope(partition)}` : ""}`,
        units.flatMap(({ flag, work }, bit) => {
          const causes = names.spans("woken by", this.causes.get(flag) ?? []);
          return headed([`${noun} ${bit}`, ...causes].join(", "), linesOf(work));
        }),
      );
    });
  }

  private node(node: DataflowNode): string {
    const { seesGlitches } = this.scheduled.schedule.observability.hearingOfNode(node);
    const writes = node.action.kind === "driver" ? [] : this.names.spans("writes", node.writes);
    return [this.action(node), ...writes, ...(seesGlitches ? ["sees glitches"] : [])].join("; ");
  }

  private action({ action }: DataflowNode): string {
    switch (action.kind) {
      case "driver": {
        const { target, location } = action.driver;
        return `driver of ${this.names.code().nets(target)} at ${formatLocation(location)}`;
      }
      case "combinational":
        return this.names.process(action.process);
      case "model": {
        const { model, location } = this.scheduled.design.models[action.model];
        return `${model.kind} at ${formatLocation(location)}`;
      }
      case "override":
        return `${action.level} at ${formatLocation(action.location)}`;
    }
  }

  private waitLists(): string[] {
    const { design, schedule } = this.scheduled;
    const sites = new Map<WaitList, string[]>();
    for (const { statement, instance, computed } of findWaits(design)) {
      const owner = instance ? `in ${this.names.scope(instance.scopes[0])} ` : "";
      const note = computed ? "; compares its expression with the last value" : "";
      const { list } = schedule.waits.of(statement, instance);
      append(sites, list, `wait ${owner}at ${formatLocation(statement.location)}${note}`);
    }
    return schedule.waits.lists.flatMap((list, at) =>
      headed(`list ${at} ${this.names.triggers(list.triggers)}`, sites.get(list) ?? []),
    );
  }
}
