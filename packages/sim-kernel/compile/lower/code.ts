// Processes, subroutines and drivers -> the bits that each touches.
//
// The code of a shared body is analysed once, as if no two of its signals shared bits, and the
// result is then moved to each instance's own signals. Where an instance's wiring makes two signals
// of one process the same, that could mislead, and the process is analysed again for that instance.
import { remember } from "../../../support/maps.js";
import {
  type Body,
  type BodyInstance,
  type Netlist,
  type Process,
  type ScopeId,
  scopeIn,
  type SignalId,
  signalIn,
  type Statement,
  type SubroutineId,
  subroutineIn,
  visitOperands,
} from "../../../verilog-parser/index.js";
import { keyOfSpan, mergeSpans, type Span } from "../netlist/spans.js";
import { forEachPosition, type StatementVisitor, visitParts } from "../netlist/walk.js";
import type { Accesses } from "./accesses.js";
import { type Driver, expressionsOf, inputsOf } from "./drivers.js";
import {
  allWrites,
  EffectAnalysis,
  type Effects,
  subroutineScopes,
  type Write,
} from "./effects.js";
import { inOrder } from "./events.js";
import { type ClassifiedProcess, classifyProcess, type LevelLogic } from "./processes.js";
import type { SignalView, Storage } from "./storage.js";
import type { Suspension } from "./suspension.js";

/** What generated code for something may name, with the subroutines that it calls. */
export interface Footprint {
  /** Each whole signal. */
  readonly signals: readonly Span[];
  /** The subroutines' own variables included, and mirrors left out. */
  readonly writes: readonly Span[];
}

export interface DriverFacts {
  readonly reads: readonly Span[];
  readonly effects: Pick<Effects, "traits" | "cost" | "calls">;
  /** Whether a function that it calls reads or writes more than its own variables. */
  readonly reachesOut: boolean;
}

export class CodeAnalysis {
  /** How many processes have been analysed, and how many have taken another's result. */
  readonly counts = { analysed: 0, reused: 0 };

  private readonly enclosing: readonly (ScopeId | undefined)[];
  /** For code in the design's own ids, and for each body. */
  private readonly analyses = new Map<Body | undefined, EffectAnalysis>();
  /** By the piece of shared code, which processes of two kinds may have in common. */
  private readonly classes = new Map<Process["kind"], Map<Statement, ClassifiedProcess>>();
  private readonly writes = new Map<Statement | Effects, readonly Write[]>();
  private readonly drivers = new Map<Driver["source"], DriverFacts>();
  private readonly footprints = new Map<Statement | Driver["source"], Footprint>();

  constructor(
    private readonly netlist: Netlist,
    private readonly storage: Storage,
    private readonly suspension: Suspension,
  ) {
    this.enclosing = subroutineScopes(netlist);
  }

  /** Its spans hold for the design only if there is no instance. */
  of(instance: BodyInstance | undefined): EffectAnalysis {
    const { storage } = this;
    return remember(this.analyses, instance?.body, () =>
      this.analysis(instance ? storage.unaliased : storage, instance),
    );
  }

  classify(process: Process): ClassifiedProcess {
    const { instance, body } = process;
    const classify = (analysis: EffectAnalysis): ClassifiedProcess => {
      this.counts.analysed++;
      return classifyProcess(process, analysis, this.suspension);
    };
    if (!instance) return classify(this.of(undefined));
    const ofKind = remember(
      this.classes,
      process.kind,
      () => new Map<Statement, ClassifiedProcess>(),
    );
    const shared = remember(ofKind, body, () => classify(this.of(instance)));
    const onlyUpdates =
      shared.kind === "clocked" &&
      this.writesOnce(shared.effects).every(({ kind }) => kind !== "blocking") &&
      shared.effects.calls.size === 0;
    if (!onlyUpdates && this.hasAliases(this.footprintOf(body, instance), instance))
      return classify(this.analysis(this.storage.through(instance), instance, instance));
    if (shared.process !== process) this.counts.reused++;
    return this.inInstance(shared, process, instance);
  }

  /** What the statement itself writes. */
  writesOf(statement: Statement, instance: BodyInstance | undefined): readonly Write[] {
    const find = (): Write[] => this.of(instance).ofStatement(statement).writes;
    return instance
      ? this.moveWrites(
          remember(this.writes, statement, () => distinct(find())),
          instance,
        )
      : find();
  }

  ofDriver(driver: Driver): DriverFacts {
    const { instance, source } = driver;
    const find = (): DriverFacts => {
      const analysis = this.of(instance);
      const effects = analysis.ofExpressions(expressionsOf(driver));
      const reachesOut = effects.readsInCalls.length + allWrites(effects).length > 0;
      return { reads: mergeSpans(analysis.readsOf(inputsOf(driver))), effects, reachesOut };
    };
    if (!instance) return find();
    const { reads, effects, reachesOut } = remember(this.drivers, source, find);
    return { reads: mergeSpans(this.move(reads, instance)), effects, reachesOut };
  }

  hasRecursion(): boolean {
    const { subroutines, instances } = this.netlist;
    const firsts = [...new Map(instances.map((instance) => [instance.body, instance])).values()];
    return (
      subroutines.some(({ instance }, id) => !instance && this.of(undefined).isRecursive(id)) ||
      firsts.some((instance) =>
        [...instance.body.subroutines.keys()].some((id) => this.of(instance).isRecursive(id)),
      )
    );
  }

  /** In the spans of `of(instance)`. */
  footprintOf(code: Statement | Driver, instance: BodyInstance | undefined): Footprint {
    const isDriver = "source" in code;
    return remember(this.footprints, isDriver ? code.source : code, () =>
      findFootprint(this.of(instance), (visitor) =>
        isDriver ? expressionsOf(code).forEach(visitor.expression) : visitor.statement(code),
      ),
    );
  }

  /** From the spans of `of(instance)` to the design's. */
  move(spans: readonly Span[], instance: BodyInstance | undefined): readonly Span[] {
    return instance ? spans.map((span) => this.storage.inInstance(span, instance)) : spans;
  }

  /** `placed` is the instance, if the view's homes are its signals and not the body's. */
  private analysis(
    storage: SignalView,
    instance?: BodyInstance,
    placed?: BodyInstance,
  ): EffectAnalysis {
    return new EffectAnalysis({
      storage,
      subroutineOf: (id) => this.netlist.subroutines[subroutineIn(instance, id)],
      isOwnedBy: (home, { scope }) =>
        this.enclosing[storage.signals[home].scope] === scopeIn(placed, scope),
    });
  }

  /** Whether two of the signals are, for this instance, the same bits or a variable and its mirror. */
  private hasAliases({ signals }: Footprint, instance: BodyInstance): boolean {
    const { mirrored } = this.storage;
    const byHome = new Map<SignalId, Span[]>();
    return this.move(signals, instance).some((span) => {
      const others = remember(byHome, mirrored.get(span.home) ?? span.home, () => []);
      return (
        others.push(span) > 1 &&
        others.slice(0, -1).some(({ low, high }) => low < span.high && span.low < high)
      );
    });
  }

  private inInstance(
    shared: ClassifiedProcess,
    process: Process,
    instance: BodyInstance,
  ): ClassifiedProcess {
    const move = (spans: readonly Span[]): readonly Span[] => this.move(spans, instance);
    const { calls, readsInCalls, writesInCalls, traits, cost } = shared.effects;
    const effects: Effects = {
      writes: this.moveWrites(this.writesOnce(shared.effects), instance),
      calls,
      readsInCalls: [...move(readsInCalls)],
      writesInCalls: this.moveWrites(writesInCalls, instance),
      traits,
      cost,
    };
    const moveAccesses = ({ exposed, rewritten }: Accesses): Accesses => ({
      exposed: move(exposed),
      rewritten: move(rewritten).flatMap((span) => [span, ...this.storage.mirrorsOf(span)]),
    });
    if (shared.kind === "clocked") {
      const triggers = shared.triggers.map(({ edge, span }) => ({
        edge,
        span: this.storage.inInstance(span, instance),
      }));
      return {
        kind: "clocked",
        process,
        effects,
        body: shared.body,
        triggers: inOrder(triggers),
        accesses: moveAccesses(shared.accesses),
      };
    }
    const moveLogic = ({ body, accesses, sensitivity, temporaries }: LevelLogic): LevelLogic => ({
      body,
      effects,
      accesses: moveAccesses(accesses),
      sensitivity: move(sensitivity),
      temporaries:
        temporaries.size === 0
          ? temporaries
          : new Set(
              [...temporaries].map((id) => this.storage.spanOfSignal(signalIn(instance, id)).home),
            ),
    });
    if (shared.kind === "combinational")
      return { kind: "combinational", process, effects, logic: moveLogic(shared.logic) };
    return {
      kind: "thread",
      process,
      effects,
      early: shared.early,
      logic: shared.logic && moveLogic(shared.logic),
    };
  }

  private writesOnce(effects: Effects): readonly Write[] {
    return remember(this.writes, effects, () => distinct(effects.writes));
  }

  private moveWrites(writes: readonly Write[], instance: BodyInstance): Write[] {
    const moved: Write[] = [];
    for (const { span: shared, kind, computedWord } of writes) {
      const span = this.storage.inInstance(shared, instance);
      moved.push({ span, kind, computedWord });
      for (const mirror of this.storage.mirrorsOf(span))
        moved.push({ span: mirror, kind, computedWord });
    }
    return moved;
  }
}

/** Keeps the last of equal writes. */
function distinct(writes: readonly Write[]): Write[] {
  const last = new Map<string, Write>();
  for (const write of writes) {
    const key = `${keyOfSpan(write.span)} ${write.kind} ${write.computedWord}`;
    last.delete(key);
    last.set(key, write);
  }
  return [...last.values()];
}

function findFootprint(
  { storage, view }: EffectAnalysis,
  start: (visitor: StatementVisitor) => void,
): Footprint {
  const signals = new Set<SignalId>();
  const writes: Span[] = [];
  const calls = new Set<SubroutineId>();
  const visitor: StatementVisitor = {
    expression(node) {
      if (node.kind === "read") signals.add(node.signal);
      if (node.kind === "call") calls.add(node.subroutine);
      for (const arg of node.kind === "system" ? node.args : []) {
        if (arg.kind !== "output") continue;
        forEachPosition(arg.target, visitor.expression);
        visitor.target(arg.target, "blocking");
      }
      visitOperands(node, visitor);
    },
    target(parts) {
      for (const part of parts) {
        const span = storage.spanOfPart(part);
        signals.add(part.signal);
        if (span) writes.push(span);
      }
    },
    statement(node) {
      if (node.kind === "call") calls.add(node.subroutine);
      const control = node.kind === "timed" || node.kind === "assign" ? node.control : undefined;
      if (control?.kind === "events")
        for (const { value, iff } of control.terms)
          for (const each of iff ? [value, iff] : [value]) visitor.expression(each);
      if (control?.kind === "implicit") for (const signal of control.signals) signals.add(signal);
      visitParts(node, visitor);
    },
  };
  start(visitor);
  // The loop also visits the subroutines that it adds.
  for (const id of calls) {
    const { ports, result, body } = view.subroutineOf(id);
    for (const signal of result === undefined ? ports : [...ports, result]) {
      signals.add(signal);
      writes.push(storage.spanOfSignal(signal));
    }
    visitor.statement(body);
  }
  return {
    signals: [...signals].map((signal) => storage.spanOfSignal(signal)),
    writes: mergeSpans(writes),
  };
}
