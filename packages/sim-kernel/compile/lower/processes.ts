// Processes -> blocks that can be scheduled statically, and threads for all the rest.
import {
  CompileError,
  type EventControl,
  type Process,
  type Statement,
  type Timed,
} from "../../../verilog-parser/index.js";
import { contains, indexOfSpans, mergeSpans, type Span, withoutSpans } from "../netlist/spans.js";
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
 * but the present values of those levels. Or the body of an `always_comb`.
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
  if (process.kind === "combinational" || process.kind === "final")
    forbidSuspension(process, suspension);
  if (process.kind === "combinational")
    return {
      kind: "combinational",
      process,
      effects,
      logic: alwaysComb(process.body, effects, analysis),
    };
  if (process.kind === "sampler" || process.kind === "observer") {
    const { body, control } =
      process.kind === "observer" ? (process.body as Timed) : { body: process.body };
    const { triggers = [], computed } = control
      ? sensitivityOf(storage, control as EventControl, body)
      : {};
    if (computed || suspension.suspends(body))
      throw new Error("an observer can only be a clocked block");
    return {
      kind: "clocked",
      process,
      effects,
      body,
      triggers,
      accesses: traceAccesses(storage, body),
    };
  }
  const first = unwrap(process.body, suspension);
  if (process.kind !== "always" || first.kind !== "timed" || first.control.kind === "delay") {
    return { kind: "thread", process, effects, early: false };
  }
  const { body, control } = withoutIff(first.control, first.body);
  const isLevel = ({ edge }: Pick<Trigger, "edge">): boolean => edge === "change";
  const early = control.kind === "implicit" || control.terms.every(isLevel);
  const thread: Thread = { kind: "thread", process, effects, early };
  const { triggers, computed } = sensitivityOf(storage, control, body);
  if (computed || suspension.suspends(body) || effects.traits & Trait.forks) return thread;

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

/** Elaboration has refused all that waits, which leaves a `disable` of something outside. */
function forbidSuspension(
  { kind, keyword, body, location }: Process,
  suspension: Suspension,
): void {
  if (!suspension.suspends(body)) return;
  const message = `${keyword ?? kind} that disables another process, or waits for one, is not supported`;
  throw new CompileError([{ code: "unsupported", severity: "error", message, location }]);
}

/**
 * It is sensitive to what it and its functions read, but not to what its tasks read, nor to what any
 * of them write (IEEE 1800-2017 9.2.2.2.1). Since it runs just when one of those bits has changed, it
 * can be a combinational block whatever else it does.
 */
function alwaysComb(body: Statement, effects: Effects, analysis: EffectAnalysis): LevelLogic {
  const { storage, view } = analysis;
  const accesses = traceAccesses(storage, body);
  const reads = [...accesses.exposed];
  const called = analysis.callsIn(body);
  // The loop also visits the functions that it adds.
  for (const id of called) {
    if (view.subroutineOf(id).kind === "task") continue;
    const { readsInCalls, calls } = analysis.ofSubroutine(id);
    reads.push(...readsInCalls);
    for (const next of calls) called.add(next);
  }
  // A computed index may leave bits to another writer. A running block does not hear its own stores.
  const written = allWrites(effects)
    .filter(
      ({ kind, computedWord, computedBits }) =>
        kind !== "blocking" || !(computedWord || computedBits),
    )
    .map(({ span }) => span);
  const sensitivity = withoutSpans(mergeSpans(reads), written).filter(
    ({ home }) => !storage.signals[home].isAutomatic,
  );
  return { body, effects, accesses, sensitivity, temporaries: NO_HOMES };
}

const NO_HOMES: ReadonlySet<number> = new Set();

/** In a block that then waits again, `@(posedge clk iff en) s` does what `@(posedge clk) if (en) s` does. */
function withoutIff(
  control: EventControl,
  body: Statement,
): { control: EventControl; body: Statement } {
  const [term, another] = control.kind === "events" ? control.terms : [];
  if (!term?.iff || term.edge === "change" || another) return { control, body };
  const { location } = term.iff;
  return {
    control: { kind: "events", terms: [{ ...term, iff: undefined }] },
    body: { kind: "if", arms: [{ condition: term.iff, body, location }], location },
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
  const accesses = traceAccesses(storage, body, { ignores: isPrint, withoutFaults: true });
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
