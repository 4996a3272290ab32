// The event controls and wait statements of threads -> wait lists. Equal controls share one.
import { remember } from "../../../support/maps.js";
import type {
  Assignment,
  BodyInstance,
  EventControl,
  Statement,
  Timed,
} from "../../../verilog-parser/index.js";
import { Trait } from "../lower/effects.js";
import {
  changesIn,
  keyOfTriggers,
  type Sensitivity,
  sensitivityOf,
  type Trigger,
} from "../lower/events.js";
import type { LoweredDesign } from "../lower/index.js";
import type { LevelLogic } from "../lower/processes.js";
import type { SignalView } from "../lower/storage.js";
import { forEachStatement } from "../netlist/walk.js";
import type { Listeners } from "./listeners.js";
import type { Observability } from "./observability.js";

export interface WaitSite extends Sensitivity {
  readonly statement: Statement;
  readonly instance: BodyInstance | undefined;
  /** Present if it is the event control of level logic. */
  readonly logic?: LevelLogic;
}

export interface ListedWait extends WaitSite {
  readonly list: WaitList;
}

export interface WaitList {
  readonly triggers: readonly Trigger[];
}

export interface Waits {
  readonly lists: readonly WaitList[];
  of(statement: Statement, instance: BodyInstance | undefined): ListedWait;
}

export function findWaits({ storage, processes, netlist }: LoweredDesign): WaitSite[] {
  const waits: WaitSite[] = [];
  const known = new Map<Statement, Statement[]>();
  const visit = (code: Statement, instance: BodyInstance | undefined, logic?: LevelLogic): void => {
    const view = storage.through(instance);
    for (const statement of remember(known, code, () => waitingStatements(code)))
      waits.push({ statement, instance, logic, ...sensitivityOfStatement(view, statement) });
  };
  for (const each of processes) {
    const { body, instance } = each.process;
    if (each.kind === "thread") visit(body, instance, each.logic);
    // `a <= @(e) b` waits too, but does not hold up its block.
    else if (each.kind === "clocked" && each.effects.traits & Trait.impure)
      visit(each.body, instance);
  }
  for (const { body, instance } of netlist.subroutines) visit(body, instance);
  return waits;
}

function waitingStatements(code: Statement): Statement[] {
  const found: Statement[] = [];
  forEachStatement(code, (node) => {
    if (
      node.kind === "wait" ||
      ("control" in node && node.control && node.control.kind !== "delay")
    )
      found.push(node);
  });
  return found;
}

function sensitivityOfStatement(view: SignalView, statement: Statement): Sensitivity {
  if (statement.kind === "wait")
    return { triggers: changesIn(view, [{ value: statement.condition }]) };
  const { control } = statement as Timed | Assignment;
  return sensitivityOf(
    view,
    control as EventControl,
    statement.kind === "timed" ? statement.body : statement,
  );
}

export function listWaits(
  sites: readonly WaitSite[],
  observability: Observability,
  listeners: Listeners,
): Waits {
  const lists = new Map<string | LevelLogic, WaitList>();
  const listOf = ({ triggers, logic }: WaitSite): WaitList => {
    const hearsLess =
      logic && (logic.temporaries.size > 0 || observability.loopOf(logic) !== undefined);
    return remember(lists, hearsLess ? logic : keyOfTriggers(triggers), () => {
      const target = { triggers };
      for (const { edge, span } of triggers)
        listeners.add(span, {
          kind: "threads",
          edge,
          target,
          ...observability.hearingOfThread(logic, span),
        });
      return target;
    });
  };
  const waits = new Map<Statement, Map<BodyInstance | undefined, ListedWait>>();
  for (const site of sites)
    remember(waits, site.statement, () => new Map()).set(site.instance, {
      ...site,
      list: listOf(site),
    });
  return {
    lists: [...lists.values()],
    of: (statement, instance) => waits.get(statement)?.get(instance) as ListedWait,
  };
}
