// The hidden hardware that the assertions and sampled-value functions of one module share: copies of
// signals as they were in the preponed region, and for each clock a process and a short history.
import { remember } from "../../../support/maps.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { AssertionCall, HISTORY_DEPTH, type Trace } from "../../netlist/assertion.js";
import type { Process, SignalId } from "../../netlist/design.js";
import type { Expression, Read } from "../../netlist/expression.js";
import {
  binary,
  concatenate,
  isFixed,
  select,
  totalWidth,
  unary,
  withSign,
} from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import type { EventTerm, Statement } from "../../netlist/statement.js";
import { BIT, fixedPosition, makeSignal, TIME, vectorType } from "../../netlist/types.js";
import { BUILT_IN, type DataType, sizeOf, wordTypeOf } from "../../types/data-type.js";
import { holdsHandles } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import {
  canBeShown,
  isReading,
  keyOfCode,
  nameOfReading,
  type Reading,
  readOf,
  replaceNodes,
} from "./assertion-reads.js";
import { CodeBuilder, indexBy } from "./code-builder.js";
import { asBits, withoutUnknowns } from "./conversions.js";

/** A process that takes a few samples can sleep while those signals are steady. */
const SAMPLES_IN_A_PROCESS = 8;
const CHECKS_IN_A_PROCESS = 32;
const BITS_IN_A_RING = 512;
/** Of a wider value, a report shows only the low 64 bits. */
const WIDEST_TRACE = 256;
/** The most bits of an array that is copied whole, because the index is not known in time. */
const LARGEST_COPY = 1 << 16;
/** Enough for the oldest attempt that an automaton can have. */
const PLACE_BITS = 10;

/** The code of one assertion at each tick. */
export interface Check {
  readonly body: Statement;
  /** While this holds, the body does not run. When it comes to hold, `cancel` does. */
  readonly disable?: Expression;
  readonly cancel?: Statement;
  /** If so, an attempt may be asked for while it is disabled, and is cancelled at the tick. */
  readonly isProcedural: boolean;
}

export class Clock {
  readonly checks: Check[] = [];
  /** What runs before the checks, to find where sequences end. */
  readonly endpoints: Statement[] = [];
  /** The non-blocking assignments that move past values on, and the registers by what they hold. */
  readonly updates: Statement[] = [];
  readonly pastValues = new Map<string, Expression>();
  /** How many ticks the history must have the time of. A power of two. */
  private depth = HISTORY_DEPTH;
  private readonly rings: { readonly signal: SignalId; readonly parts: Expression[] }[] = [];
  private readonly recorded = new Map<string, { ring: SignalId; offset: number }>();
  private readonly place: SignalId;
  private readonly times: SignalId;

  constructor(
    readonly terms: readonly EventTerm[],
    readonly name: string,
    private readonly code: CodeBuilder,
  ) {
    this.place = code.variable(code.bits(PLACE_BITS));
    this.times = code.variable(BUILT_IN.logic);
  }

  /** Has the history keep these samples. `args` are those of `AssertionCall.fails` after the age. */
  record(
    samples: ReadonlyMap<string, Sample>,
    oldest: number,
  ): { traces: Trace[]; args: SignalId[] } {
    const { code, rings } = this;
    while (this.depth <= oldest) this.depth *= 2;
    const args = [this.place, this.times];
    const traces = [...samples].map(([whole, { value: sample, type }]): Trace => {
      const bits = asBits(sample, code.scope);
      const isCut = bits.width > WIDEST_TRACE;
      const value = isCut ? select(bits, fixedPosition(0), 64, code.location) : bits;
      const { ring, offset } = remember(this.recorded, keyOfCode(value), () => {
        if (totalWidth(rings.at(-1)?.parts ?? [{ width: Infinity }]) > BITS_IN_A_RING)
          rings.push({ signal: code.variable(BUILT_IN.logic), parts: [] });
        const { signal, parts } = rings.at(-1)!;
        parts.unshift(value);
        return { ring: signal, offset: totalWidth(parts) - value.width };
      });
      if (!args.includes(ring)) args.push(ring);
      const name = isCut ? `${whole} (low bits)` : whole;
      return {
        name,
        type,
        width: value.width,
        real: sample.real,
        argument: 2 + args.indexOf(ring),
        offset,
      };
    });
    return { traces, args };
  }

  /** What runs at each tick, in order. */
  bodies(): Statement[] {
    const { code, checks, endpoints, updates } = this;
    const bodies = checks.length > 0 ? [code.block(...this.historyCode(), ...endpoints)] : [];
    for (const some of chunks(checks, CHECKS_IN_A_PROCESS)) {
      const groups = [...byDisable(some).values()].map((group) => {
        const body = code.block(...group.map((check) => check.body));
        return group[0].disable
          ? code.if(
              group[0].disable,
              code.block(...group.map((check) => check.isProcedural && check.cancel)),
              body,
            )
          : body;
      });
      bodies.push(code.block(...groups));
    }
    return updates.length > 0 ? [...bodies, code.block(...updates)] : bodies;
  }

  /** Also gives the arrays their sizes, which are only known now. */
  private historyCode(): Statement[] {
    const { code, place } = this;
    const { design } = code.scope;
    design.signals[place] = { ...design.signals[place], isRecord: true };
    const store = (ring: SignalId, depth: number, value: Expression): Statement => {
      const type = code.arrayOf(design.types.vector(value.width), depth);
      design.signals[ring] = {
        ...makeSignal(type, undefined, design.signals[ring]),
        isRecord: true,
      };
      const index = select(code.read(place), fixedPosition(0), Math.log2(depth), code.location);
      return code.assign(ring, value, indexBy(index));
    };
    const next = binary(
      "+",
      code.read(place),
      code.number(1, PLACE_BITS),
      vectorType(PLACE_BITS),
      code.location,
    );
    return [
      code.assign(place, next),
      store(this.times, this.depth, code.function(AssertionCall.now, TIME)),
      ...this.rings.map(({ signal, parts }) =>
        store(signal, HISTORY_DEPTH, concatenate(parts, 1, code.location)),
      ),
    ];
  }
}

export interface Sample {
  readonly value: Expression;
  /** Present for an enum. */
  readonly type?: DataType;
}

export class Monitors {
  /** Present while an assertion is bound. */
  property:
    | {
        clock(): Clock;
        /** Gathers those that it reads, by name. */
        readonly samples: Map<string, Sample>;
        /** What stands for a read of an automatic variable. */
        capture(node: Expression): Expression | undefined;
        /** What keeps a value as it was when the procedure reached the assertion. */
        hold(value: Expression): Expression;
      }
    | undefined;
  isInAction = false;
  /** The local variables of sequences and properties. */
  readonly locals = new Set<SignalId>();
  /** What gives past values their first ones, after the samples have theirs. */
  readonly initializers: Statement[] = [];
  /** What fails the attempts that still wait for something when the simulation ends. */
  readonly finals: Statement[] = [];
  private readonly samples = new Map<string, SignalId>();
  private readonly copies: Statement[] = [];
  private readonly clocks = new Map<string, Clock>();
  private readonly code: CodeBuilder;

  constructor(private readonly module: Scope) {
    this.code = new CodeBuilder(module, module.declared.location);
  }

  clock(terms: readonly EventTerm[], name: string): Clock {
    return remember(this.clocks, keyOfCode(terms), () => new Clock(terms, name, this.code));
  }

  /** The same code, on the values from before the time step (IEEE 1800-2017 16.5.1). */
  sampled<Code extends Expression | Statement>(code: Code, scope: Scope): Code {
    return replaceNodes(code, (node) => {
      if (!isReading(node, scope)) return undefined;
      if (!this.isStatic(readOf(node).signal)) return this.property?.capture(node);
      if (!someNode(node, (part) => part.kind === "read" && !this.isStatic(part.signal)))
        return this.sampleOf(node, scope);
      if (node.kind !== "read") return undefined;
      return wordByWord(
        node,
        (word) => this.sampleOf(word, scope, false),
        (index) => this.sampled(index, scope),
        scope,
      );
    });
  }

  /** An observer cannot wait. This gives what has the action run as a thread of its own. */
  detached(action: Statement): Statement {
    const { code } = this;
    const { location } = action;
    const due = code.variable(code.bits(32));
    const change = (operator: "+" | "-"): Statement =>
      code.assign(due, binary(operator, code.read(due), code.number(1), vectorType(32), location));
    const fork: Statement = {
      kind: "block",
      parallel: true,
      join: "none",
      body: [action],
      location,
    };
    this.add(
      "always",
      code.hidden({
        kind: "wait",
        condition: code.read(due),
        body: code.block(change("-"), fork),
        location,
      }),
    );
    return change("+");
  }

  /** Adds the processes to the design. */
  finish(): void {
    const { code, copies } = this;
    if (copies.length + this.initializers.length > 0)
      this.add("setup", code.block(...copies, ...this.initializers));
    for (const some of chunks(copies, SAMPLES_IN_A_PROCESS))
      this.add("sampler", code.block(...some));
    for (const body of this.finals) this.add("final", code.hidden(body));
    for (const clock of this.clocks.values()) {
      const bodies = clock.bodies();
      const terms = bodies.length > 0 ? this.plainEvents(clock.terms) : [];
      for (const body of bodies) this.add("observer", this.on(terms, body));
    }
    const checks = [...this.clocks.values()].flatMap((clock) =>
      clock.checks.filter(({ disable, cancel }) => disable && cancel),
    );
    for (const group of byDisable(checks).values()) {
      const condition = group[0].disable!;
      if (isFixed(condition)) continue;
      const cancel = code.if(condition, code.block(...group.map((check) => check.cancel)));
      this.add("observer", this.on([this.becomesTrue(condition)], cancel));
    }
  }

  private add(kind: Process["kind"], body: Statement): void {
    const { module, code } = this;
    module.design.processes.push({ kind, scope: module.id, body, location: code.location });
  }

  /** Whether it is a variable of a block or of an attempt, which has no value but its present one. */
  isPassing(id: SignalId): boolean {
    return this.locals.has(id) || this.module.design.signals[id].isAutomatic === true;
  }

  /** For what is evaluated once for all attempts, and away from the procedure. */
  requireStatic(value: Expression, where: string, scope: Scope): void {
    if (someNode(value, (node) => node.kind === "read" && this.isPassing(node.signal)))
      scope.refuse(
        { what: `an automatic or local variable in ${where}`, instead: "use a generate loop" },
        value.location,
      );
  }

  /** Whether it has a sampled value. What tsim adds, such as a past value, is right as it is. */
  private isStatic(id: SignalId): boolean {
    const { signals, scopes } = this.module.design;
    const { hidden, type, scope } = signals[id];
    return !hidden && type !== "event" && !this.isPassing(id) && !scopes[scope].routine;
  }

  private sampleOf(reading: Reading, scope: Scope, isShown = true): Expression {
    const { code } = this;
    const source = withSign(reading, reading.real && reading.signed);
    const signal = remember(this.samples, keyOfCode(source), () => {
      const copy = code.variableLike(source);
      this.copies.push(code.assign(copy, source));
      return copy;
    });
    const value = code.read(signal);
    const type = wordTypeOf(scope.design.signals[readOf(reading).signal].dataType);
    const isEnum = type.kind === "enum" && type.width === value.width;
    if (isShown && !holdsHandles(type) && canBeShown(reading, scope))
      this.property?.samples.set(nameOfReading(reading, scope), {
        value,
        type: isEnum ? type : undefined,
      });
    return withSign(value, reading.signed);
  }

  private on(terms: readonly EventTerm[], body: Statement): Statement {
    return {
      kind: "timed",
      control: { kind: "events", terms },
      body,
      location: this.code.location,
    };
  }

  /** An observer waits only for bits of signals. For any other clock, a thread passes the ticks on. */
  private plainEvents(terms: readonly EventTerm[]): readonly EventTerm[] {
    if (terms.every(({ value, iff }) => !iff && isPlain(value))) return terms;
    const { code } = this;
    const event = code.variable(BUILT_IN.event);
    const trigger: Statement = {
      kind: "trigger",
      target: code.assign(event, code.read(event)).target,
      location: code.location,
    };
    this.add("always", this.on(terms, code.hidden(trigger)));
    return [{ edge: "change", value: code.read(event) }];
  }

  private becomesTrue(condition: Expression): EventTerm {
    const isInverted =
      condition.kind === "unary" && (condition.operator === "!" || condition.operator === "~");
    const value = isInverted ? condition.operand : condition;
    if (value.width === 1 && isPlain(value))
      return { edge: isInverted ? "negedge" : "posedge", value };
    const { module, code } = this;
    const { design } = module;
    const { location } = condition;
    const net = code.variable(BUILT_IN.logic, "wire");
    design.assignments.push({
      target: [{ signal: net, word: 0, offset: 0, width: 1 }],
      value: unary("|", condition, BIT, location),
      delays: [],
      origin: "port",
      scope: module.id,
      location,
    });
    return { edge: "posedge", value: code.read(net) };
  }
}

export function monitorsOf(
  scope: Scope,
  what: string,
  location: CodeBuilder["location"],
): Monitors {
  const { module, design } = scope;
  if (!design.hierarchyComplete) scope.fail(errors.notConstant(what), location);
  if (module.kind !== "module") scope.refuse({ what: `${what} in a package's function` }, location);
  return (module.monitors ??= new Monitors(module)) as Monitors;
}

/** Reads an array through what `transform` makes of each of its words. */
export function wordByWord(
  node: Read,
  transform: (word: Read) => Expression,
  transformIndex: (index: Expression) => Expression,
  scope: Scope,
): Expression {
  const { width, location, real, indices } = node;
  const { dimensions, dataType, name } = scope.design.signals[node.signal];
  const at = indices.findIndex(({ value }) => value);
  if (at < 0) return transform(node);
  const sizes = indices.map(({ value }, dimension) => (value ? sizeOf(dimensions[dimension]) : 1));
  if (real || sizes.reduce((bits, size) => bits * size, width) > LARGEST_COPY)
    scope.refuse(
      {
        what: `sampling a word of '${name}', a large or real array, at an index that is local or past`,
      },
      location,
    );
  const words = Array.from({ length: sizes[at] }, (_, word) =>
    wordByWord(
      { ...node, indices: indices.with(at, fixedPosition(word)) },
      transform,
      transformIndex,
      scope,
    ),
  );
  const { value, scale, bias } = indices[at];
  const offset = { value: transformIndex(value!), scale: scale * width, bias: bias * width };
  const word = select(concatenate(words.reverse(), 1, location), offset, width, location);
  return withSign(withoutUnknowns(word, wordTypeOf(dataType), scope), node.signed);
}

function isPlain(value: Expression): boolean {
  const whole = value.kind === "select" && !value.offset.value ? value.operand : value;
  return whole.kind === "read" && whole.indices.length === 0;
}

function byDisable(checks: readonly Check[]): Map<string, Check[]> {
  const groups = new Map<string, Check[]>();
  for (const check of checks) remember(groups, keyOfCode(check.disable), () => []).push(check);
  return groups;
}

function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) =>
    items.slice(at * size, (at + 1) * size),
  );
}
