// Processes -> blocks that can be scheduled statically, and threads for all the rest.
import type { Process, Statement } from "../../../verilog-parser/index.js";
import { contains, indexOfSpans, type Span } from "../netlist/spans.js";
import { type Accesses, traceAccesses } from "./accesses.js";
import {
  allWrites,
  blockingSpans,
  type EffectAnalysis,
  type Effects,
  isPrint,
  Trait,
} from "./effects.js";
import { sensitivityOf, type Trigger } from "./events.js";
import type { SignalView } from "./storage.js";
import type { Suspension } from "./suspension.js";

interface Classified {
  readonly process: Process;
  readonly effects: Effects;
}

/**
 * The body of an `always @(levels)` that does not wait again, and whose results depend on nothing
 * but the present values of those levels.
 */
export interface LevelLogic {
  readonly body: Statement;
  readonly effects: Effects;
  readonly accesses: Accesses;
  readonly sensitivity: readonly Span[];
  /** The homes in its sensitivity list that it always writes before it reads them. */
  readonly temporaries: ReadonlySet<number>;
}

export interface Thread extends Classified {
  readonly kind: "thread";
  /** Whether it is an `always` that starts by waiting for levels. Icarus starts those first. */
  readonly early: boolean;
  /** Present if it would be a combinational block but that it prints. */
  readonly logic?: LevelLogic;
}

export interface CombinationalBlock extends Classified {
  readonly kind: "combinational";
  readonly logic: LevelLogic;
}

/** An `always @(edges)` that does not wait again. */
export interface ClockedBlock extends Classified {
  readonly kind: "clocked";
  readonly body: Statement;
  readonly triggers: readonly Trigger[];
  readonly accesses: Accesses;
}

export type ClassifiedProcess = Thread | CombinationalBlock | ClockedBlock;

export function classifyProcess(
  process: Process,
  analysis: EffectAnalysis,
  suspension: Suspension,
): ClassifiedProcess {
  const { storage } = analysis;
  const effects = analysis.ofStatement(process.body);
  const first = unwrap(process.body, suspension);
  if (process.kind !== "always" || first.kind !== "timed" || first.control.kind === "delay") {
    return { kind: "thread", process, effects, early: false };
  }
  const { body, control } = first;
  const isLevel = ({ edge }: Pick<Trigger, "edge">): boolean => edge === "change";
  const early = control.kind === "implicit" || control.terms.every(isLevel);
  const thread: Thread = { kind: "thread", process, effects, early };
  const { triggers, computed } = sensitivityOf(storage, control, body);
  if (computed || suspension.suspends(body)) return thread;

  const spans = triggers.map(({ span }) => span);
  if (early) {
    const logic = levelLogicOf(storage, body, spans, effects);
    if (!logic) return thread;
    if (effects.traits & Trait.prints) return { ...thread, logic };
    return { kind: "combinational", process, effects, logic };
  }
  const watched = indexOfSpans(spans);
  const writes = allWrites(effects);
  const triggersItself = blockingSpans(writes).some((span) => watched.touches(span));
  // A block that only observes is left a thread, so that it prints in Icarus's order among threads.
  const onlyObserves =
    (effects.traits & Trait.systemTask) !== 0 && writes.every(({ kind }) => kind === "blocking");
  if (triggers.some(isLevel) || triggersItself || onlyObserves) return thread;
  return {
    kind: "clocked",
    process,
    effects,
    body,
    triggers,
    accesses: traceAccesses(storage, body),
  };
}

/** Looks through `begin` and `end` around a single statement. */
function unwrap(statement: Statement, suspension: Suspension): Statement {
  if (statement.kind !== "block" || statement.body.length !== 1) return statement;
  const interruptible =
    statement.scope !== undefined && suspension.isInterruptible(statement.scope);
  return interruptible ? statement : unwrap(statement.body[0], suspension);
}

/** Undefined if it matters to some value how often, or just when, the block runs. */
function levelLogicOf(
  storage: SignalView,
  body: Statement,
  sensitivity: readonly Span[],
  effects: Effects,
): LevelLogic | undefined {
  if (effects.traits & (Trait.impure | Trait.postpones)) return undefined;
  const sensitive = indexOfSpans(sensitivity);
  const written = indexOfSpans(blockingSpans(allWrites(effects)));
  const isInput = (read: Span): boolean =>
    sensitive.some(read, ({ span }) => contains(span, read)) && !written.touches(read);
  const accesses = traceAccesses(storage, body, { ignores: isPrint });
  if (!accesses.inputs.every(isInput) || !effects.readsInCalls.every(isInput)) return undefined;
  if (blockingSpans(effects.writesInCalls).some((span) => sensitive.touches(span)))
    return undefined;

  const temporaries = new Set(
    sensitivity.filter((span) => written.touches(span)).map(({ home }) => home),
  );
  for (const { home } of accesses.exposed) temporaries.delete(home);
  return { body, effects, accesses, sensitivity, temporaries };
}

export function logicOf(process: ClassifiedProcess): LevelLogic | undefined {
  return process.kind === "clocked" ? undefined : process.logic;
}
