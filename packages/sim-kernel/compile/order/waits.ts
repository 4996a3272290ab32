// The event controls and wait statements of threads -> wait lists. Equal controls share one.
import type { Statement } from "../../../verilog-parser/index.js";
import { Trait } from "../lower/effects.js";
import { changesIn, keyOfTriggers, type Sensitivity, sensitivityOf } from "../lower/events.js";
import type { LoweredDesign } from "../lower/index.js";
import type { LevelLogic, Thread } from "../lower/processes.js";
import type { Storage } from "../lower/storage.js";
import { forEachStatement } from "../netlist/walk.js";
import type { Listeners } from "./listeners.js";
import type { Observability } from "./observability.js";

export interface WaitSite extends Sensitivity {
  readonly statement: Statement;
  /** Present if it is the event control of level logic. */
  readonly logic?: LevelLogic;
}

export interface ListedWait extends WaitSite {
  /** The address of the list's head. */
  readonly list: number;
}

export function findWaits({ storage, processes, netlist }: LoweredDesign): WaitSite[] {
  const waits: WaitSite[] = [];
  const visit = (statement: Statement, thread?: Thread): void => {
    if (statement.kind === "wait")
      waits.push({ statement, triggers: changesIn(storage, [{ value: statement.condition }]) });
    if (statement.kind !== "timed" && statement.kind !== "assign") return;
    const { control } = statement;
    if (!control || control.kind === "delay") return;
    const controlled = statement.kind === "timed" ? statement.body : statement;
    waits.push({ statement, logic: thread?.logic, ...sensitivityOf(storage, control, controlled) });
  };
  for (const each of processes) {
    if (each.kind === "thread") forEachStatement(each.process.body, (node) => visit(node, each));
    // `a <= @(e) b` waits too, but does not hold up its block.
    else if (each.effects.traits & Trait.impure && each.kind === "clocked")
      forEachStatement(each.body, visit);
  }
  for (const { body } of netlist.subroutines) forEachStatement(body, visit);
  return waits;
}

export function listWaits(
  storage: Storage,
  waits: readonly WaitSite[],
  observability: Observability,
  listeners: Listeners,
): Map<Statement, ListedWait> {
  const lists = new Map<string | LevelLogic, number>();
  const listOf = ({ triggers, logic }: WaitSite): number => {
    const hearsLess =
      logic && (logic.temporaries.size > 0 || observability.loopOf(logic) !== undefined);
    const key = hearsLess ? logic : keyOfTriggers(triggers);
    let address = lists.get(key);
    if (address !== undefined) return address;
    lists.set(key, (address = storage.allocate(4, 4)));
    for (const { edge, span } of triggers)
      listeners.add(span, {
        kind: "threads",
        edge,
        address,
        ...observability.hearingOfThread(logic, span),
      });
    return address;
  };
  return new Map(waits.map((wait) => [wait.statement, { ...wait, list: listOf(wait) }]));
}
