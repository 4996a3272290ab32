// What a piece of code reads and writes, and what else it does, with the subroutines that it calls.
import {
  type Expression,
  isAssertionCall,
  hasComputedOffset,
  type Netlist,
  onlyReads,
  type ScopeId,
  type SignalId,
  type Statement,
  type Subroutine,
  type SubroutineId,
  type SystemCall,
  type Target,
  visitOperands,
} from "../../../verilog-parser/index.js";
import { isNetFunction } from "../netlist/build.js";
import type { Span } from "../netlist/spans.js";
import { SWITCH } from "../netlist/switches.js";
import { type StatementVisitor, visitParts, type WriteKind } from "../netlist/walk.js";
import { traceAccesses } from "./accesses.js";
import { forEachRead } from "./reads.js";
import type { SignalView } from "./storage.js";

export interface Write {
  readonly span: Span;
  readonly kind: WriteKind;
  /** Whether it picks a word of an array by a computed index. */
  readonly computedWord: boolean;
  /** Whether it picks bits of a word so. */
  readonly computedBits?: boolean;
}

/** Bits of `Effects.traits`. */
export const Trait = {
  /** Draws a random number, looks at the time, forces: running it again may give other values. */
  impure: 1,
  /** Calls a system task, which may end the simulation. */
  systemTask: 2,
  /** Calls $error or its kin, which show the chain of calls. */
  reports: 4,
  /** Calls a subroutine whose static variables carry values from one call to the next. */
  stateful: 8,
  /** Holds code-coverage counters. */
  counts: 16,
  /** Has a non-blocking assignment with a fixed delay. */
  postpones: 32,
  /** Prints a message or ends the simulation, which changes no signal. */
  prints: 64,
  /** Leaves threads running, which belong to the process that runs it. */
  forks: 128,
  /** Works on strings or containers, and so may start a collection of those that are no longer used. */
  collects: 1 << 12,
  /** Has a deferred block. What that does when it runs is not among these traits. */
  defers: 256,
} as const;

export interface Effects {
  /** In the code itself. */
  readonly writes: Write[];
  readonly calls: Set<SubroutineId>;
  /** What the subroutines that it calls read and write, apart from their own variables. */
  readonly readsInCalls: Span[];
  readonly writesInCalls: Write[];
  /** Including those of the subroutines. */
  traits: number;
  /** A rough measure of the size of its code. */
  cost: number;
}

const PURE_FUNCTIONS = new Set(
  (
    "clog2 rtoi itor realtobits bitstoreal ln log10 exp sqrt pow floor ceil sin cos tan asin acos atan atan2 " +
    "hypot sinh cosh tanh asinh acosh atanh"
  )
    .split(" ")
    .map((name) => `$${name}`),
);
const REPORTS = new Set(["$info", "$warning", "$error", "$fatal"]);
/** The system calls that write an array which they are given whole. */
const LOADS = new Set(["$readmemh", "$readmemb", "$fread"]);

const PRINTS = /^\$(f?(display|write|strobe)[bho]?|info|warning|error|fatal|finish|stop)$/;
const TIMES = new Set(["$time", "$stime", "$realtime"]);

export function isPrint(statement: Statement): boolean {
  return (
    statement.kind === "system" && (PRINTS.test(statement.name) || isAssertionCall(statement.name))
  );
}

export function isPureFunction(name: string): boolean {
  return PURE_FUNCTIONS.has(name) || isNetFunction(name) || name === SWITCH;
}

/** Whether it could make a string or a container. */
export function mayCollect({ dynamic, args }: SystemCall): boolean {
  return (
    dynamic !== undefined ||
    args.some((each) => each.kind === "output" && each.dataType !== undefined)
  );
}

/** For each scope, that of the task or function which it is or lies in. */
export function subroutineScopes({ scopes }: Netlist): (ScopeId | undefined)[] {
  const enclosing: (ScopeId | undefined)[] = [];
  scopes.forEach(({ kind, parent }, scope) =>
    enclosing.push(kind === "task" || kind === "function" ? scope : enclosing[parent ?? -1]),
  );
  return enclosing;
}

/** How the ids in some code are to be read. */
export interface CodeView {
  readonly storage: SignalView;
  subroutineOf(id: SubroutineId): Subroutine;
  /** Whether the home is one of the subroutine's own variables. */
  isOwnedBy(home: SignalId, subroutine: Subroutine): boolean;
}

export class EffectAnalysis {
  readonly storage: SignalView;
  private readonly summaries = new Map<SubroutineId, Effects>();

  constructor(readonly view: CodeView) {
    this.storage = view.storage;
  }

  ofStatement(statement: Statement): Effects {
    return this.withCalls(this.collect((visitor) => visitor.statement(statement)));
  }

  ofExpressions(expressions: readonly Expression[]): Effects {
    return this.withCalls(
      this.collect((visitor) => expressions.forEach((each) => visitor.expression(each))),
    );
  }

  /** The effects of a call of the subroutine. */
  ofCall(subroutine: SubroutineId): Effects {
    return this.withCalls(this.collect((_, effects) => effects.calls.add(subroutine)));
  }

  /** The subroutines that the statement itself calls. */
  callsIn(statement: Statement): Set<SubroutineId> {
    return this.collect((visitor) => visitor.statement(statement)).calls;
  }

  isRecursive(subroutine: SubroutineId): boolean {
    return [...this.ofSubroutine(subroutine).calls].some((callee) =>
      this.ofCall(callee).calls.has(subroutine),
    );
  }

  /** The subroutine's own code, with its reads of outside signals in `readsInCalls`. */
  ofSubroutine(id: SubroutineId): Effects {
    const known = this.summaries.get(id);
    if (known) return known;
    const subroutine = this.view.subroutineOf(id);
    const { body, ports, result, isAccessed } = subroutine;
    const effects = this.collect((visitor) => visitor.statement(body));
    if (isAccessed) effects.traits |= Trait.stateful;
    const span = (signal: number): Span => this.storage.spanOfSignal(signal);
    // Output ports are given too, since any call that copies out a static one counts as stateful.
    const given = ports.map(span);
    const readAtEnd = result === undefined ? [] : [span(result)];
    for (const read of traceAccesses(this.storage, body, { given, readAtEnd }).exposed) {
      if (!this.view.isOwnedBy(read.home, subroutine)) effects.readsInCalls.push(read);
      else if (!this.storage.signals[read.home].isAutomatic) effects.traits |= Trait.stateful;
    }
    this.summaries.set(id, effects);
    return effects;
  }

  /** The spans that the expressions themselves read. */
  readsOf(expressions: readonly Expression[]): Span[] {
    const reads: Span[] = [];
    for (const expression of expressions)
      forEachRead(this.storage, expression, (span) => reads.push(span));
    return reads;
  }

  private withCalls(effects: Effects): Effects {
    // The loop also visits the subroutines that it adds.
    for (const id of effects.calls) {
      const callee = this.ofSubroutine(id);
      for (const next of callee.calls) effects.calls.add(next);
      for (const read of callee.readsInCalls) effects.readsInCalls.push(read);
      for (const write of callee.writes)
        if (!this.view.isOwnedBy(write.span.home, this.view.subroutineOf(id)))
          effects.writesInCalls.push(write);
      effects.traits |= callee.traits;
    }
    return effects;
  }

  private collect(start: (visitor: StatementVisitor, effects: Effects) => void): Effects {
    const { storage } = this;
    const effects: Effects = {
      writes: [],
      calls: new Set(),
      readsInCalls: [],
      writesInCalls: [],
      traits: 0,
      cost: 0,
    };
    const temporaries = new Set<SignalId>();
    const target = (parts: Target, kind: WriteKind): void => {
      for (const part of parts) {
        const span = temporaries.has(part.signal) ? undefined : storage.spanOfPart(part);
        const computedWord = part.indices.some((index) => index.value);
        for (const written of span ? [span, ...storage.mirrorsOf(span)] : [])
          effects.writes.push({
            span: written,
            kind,
            computedWord,
            computedBits: hasComputedOffset(part),
          });
        effects.cost += 1 + (part.width >> 5);
      }
    };
    let printing = false;
    const systemCall = (call: SystemCall): void => {
      const { name, args } = call;
      if (mayCollect(call)) effects.traits |= Trait.collects;
      // What an expression writes is not traced, so only a statement may change a container in pure code.
      if (call.dynamic && (onlyReads(call) || !call.dynamic.result)) return;
      if (isAssertionCall(name) || (printing && (PRINTS.test(name) || TIMES.has(name))))
        effects.traits |= Trait.prints;
      else if (!isPureFunction(name)) effects.traits |= Trait.impure;
      if (REPORTS.has(name)) effects.traits |= Trait.reports;
      for (const arg of LOADS.has(name) ? args : []) {
        if (arg.kind === "signal")
          effects.writes.push({
            span: storage.spanOfSignal(arg.signal),
            kind: "blocking",
            computedWord: true,
          });
      }
    };
    const expression = (node: Expression): void => {
      if (node.kind !== "constant" && node.kind !== "per-instance")
        effects.cost += 1 + (node.width >> 6);
      if (node.kind === "call") effects.calls.add(node.subroutine);
      if (node.kind === "system") {
        systemCall(node);
        for (const arg of node.args) if (arg.kind === "output") target(arg.target, "blocking");
      }
      if (node.kind === "compound") for (const signal of node.temporaries) temporaries.add(signal);
      visitOperands(node, visitor);
    };
    const statement = (node: Statement): void => {
      const wasPrinting = printing;
      printing = isPrint(node);
      if (node.kind === "call") {
        effects.calls.add(node.subroutine);
        if (node.outputs.length > 0 && !this.view.subroutineOf(node.subroutine).automatic)
          effects.traits |= Trait.stateful;
      } else if (node.kind === "system") {
        systemCall(node);
        if (!node.dynamic) effects.traits |= Trait.systemTask;
      } else if (node.kind === "override" || node.kind === "trigger")
        effects.traits |= Trait.impure;
      else if (node.kind === "assign" && storage.signals[node.target[0].signal].type === "event")
        effects.traits |= Trait.impure;
      else if (node.kind === "assign" && node.control) {
        const fixed = node.control.kind === "delay" && node.control.delay.kind === "fixed";
        effects.traits |= fixed && !node.blocking ? Trait.postpones : Trait.impure;
      } else if (node.kind === "disable-fork" || (node.kind === "block" && node.join))
        effects.traits |= Trait.forks | Trait.impure;
      else if (node.kind === "count") effects.traits |= Trait.counts;
      const { traits, cost } = effects;
      visitParts(node, visitor);
      if (node.kind === "block" && node.deferred)
        [effects.traits, effects.cost] = [traits | Trait.defers, cost];
      printing = wasPrinting;
    };
    const visitor: StatementVisitor = { expression, target, statement };
    start(visitor, effects);
    return effects;
  }
}

export function allWrites(effects: Effects): Write[] {
  return effects.writesInCalls.length === 0
    ? effects.writes
    : [...effects.writes, ...effects.writesInCalls];
}

export function blockingSpans(writes: readonly Write[]): Span[] {
  return writes.filter(({ kind }) => kind === "blocking").map(({ span }) => span);
}
