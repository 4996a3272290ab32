// Finds the functions that would come out the same but for their addresses, before any is generated.
//
// A shape lists all that the generator may base a decision on: which code, and for each store who
// listens. Whatever has an address is listed by the order in which it first appears, so equal shapes
// pair off their signals, flags and wait lists.
import { remember } from "../../../support/maps.js";
import {
  type BodyInstance,
  type Expression,
  forEachOperand,
  isCall,
  type SignalId,
  sizeOf,
  type Statement,
} from "../../../verilog-parser/index.js";
import { EdgeCode, WakeKind } from "../../image/image.js";
import { type Driver, expressionsOf } from "../lower/drivers.js";
import { type ClassifiedProcess, logicOf } from "../lower/processes.js";
import { isNetFunction } from "../netlist/build.js";
import { firstLimb, keyOfBit, lastLimb, type Span } from "../netlist/spans.js";
import type { Flag, FlagWord } from "../order/flags.js";
import type { Listener } from "../order/listeners.js";
import type { Program } from "./program.js";

/** With more flags than this, a listener sets them in a function of its own. */
export const MOST_INLINE_FLAGS = 64;

/** Gives numbers to things by their identity. One serves all the shapes that are compared. */
export class Identities {
  private readonly numbers = new Map<unknown, number>();
  /** What `Shape.driver` found in each source of a shared body. */
  readonly sources = new Map<Driver["source"], Source | undefined>();

  of(thing: unknown): number {
    return remember(this.numbers, thing, () => this.numbers.size);
  }
}

/** An expression with no call in it: its operators as a number, and the words that it reads. */
interface Source {
  readonly operators: number;
  readonly reads: readonly Span[];
}

export class Shape {
  readonly numbers: number[] = [];
  /** Flags, domains, wait lists and instances, in the order in which they first appear. */
  readonly things: unknown[] = [];
  /** The same for words, and for arrays that are used whole: the start of each. */
  readonly regions: Span[] = [];

  private readonly thingNumbers = new Map<unknown, number>();
  private readonly regionNumbers = new Map<number, number>();
  private readonly wholeArrays = new Set<SignalId>();
  private ownWord: FlagWord | undefined;
  private readonly reads: Span[] = [];
  private readonly writes: Span[] = [];

  constructor(
    private readonly program: Program,
    private readonly identities: Identities,
  ) {}

  add(number: number): void {
    this.numbers.push(number);
  }

  /** The flag of a unit that the function runs. */
  unit(flag: Flag): void {
    this.ownWord = flag.word;
    this.flag(flag);
  }

  process(process: ClassifiedProcess): void {
    const { body, instance } = process.process;
    const logic = logicOf(process);
    this.numbers.push(
      this.identities.of(process.kind),
      this.identities.of(process.process.kind),
      logic?.temporaries.size ?? -1,
    );
    this.add(this.thing(this.program.schedule.observability.loopOf(logic)));
    this.code(body, instance);
  }

  driver(driver: Driver): void {
    const { code, storage } = this.program.design;
    const { source, instance, target, delays } = driver;
    const { sources } = this.identities;
    const found = sources.has(source) && instance ? sources.get(source) : this.sourceOf(driver);
    if (instance) sources.set(source, found);
    if (found) {
      this.numbers.push(found.operators, this.thing(instance));
      for (const span of code.move(found.reads, instance)) this.reads.push(span);
    } else this.code(driver, instance);
    this.numbers.push(target.length, delays.length);
    for (const part of target) {
      this.numbers.push(
        part.width,
        part.signal === undefined ? 0 : storage.placeOf(part.signal).width,
      );
      if (part.signal !== undefined) this.write(storage.spanOfSlice(part));
    }
  }

  write(span: Span): void {
    this.writes.push(span);
    for (const mirror of this.program.design.storage.mirrorsOf(span)) this.writes.push(mirror);
  }

  /** Adds the signals, once it is known which arrays are used whole. */
  finish(): void {
    const { design, schedule } = this.program;
    for (const spans of [this.reads, this.writes]) {
      this.add(spans.length);
      for (const span of spans)
        if (span.high - span.low > 32 && span.high - span.low > this.strideOf(span.home))
          this.wholeArrays.add(span.home);
    }
    for (const span of this.reads) this.region(span);
    for (const span of this.writes) {
      const start = this.region(span);
      const end = this.wholeArrays.has(span.home) ? Infinity : start + this.strideOf(span.home);
      const commits = schedule.shadows.flags.get(span.home);
      this.numbers.push(
        span.high - start,
        Number(design.overridden.has(span.home)),
        Number(!commits),
      );
      this.add(design.storage.mirrors.get(span.home)?.length ?? 0);
      for (let limb = firstLimb(span); commits && limb <= lastLimb(span); limb++) {
        const flag = commits[limb];
        if (flag) this.flag(flag);
        else this.add(-1);
      }
      schedule.listeners.some(span, ({ span: heard, value }) => {
        this.numbers.push(Math.max(heard.low, start) - start, Math.min(heard.high, end) - start);
        this.listener(value);
      });
      this.add(-1);
    }
  }

  /** Which of `things` it is. */
  numberOf(thing: unknown): number {
    return this.thingNumbers.get(thing) ?? outside();
  }

  /** Which of `regions` the span lies in. */
  regionOf(span: Span): number {
    return this.regionNumbers.get(keyOfBit(span.home, this.startOf(span))) ?? outside();
  }

  private code(code: Statement | Driver, instance: BodyInstance | undefined): void {
    const { design } = this.program;
    const footprint = design.code.footprintOf(code, instance);
    this.numbers.push(this.identities.of(footprint), this.thing(instance));
    for (const span of design.code.move(footprint.signals, instance)) this.reads.push(span);
    for (const span of design.code.move(footprint.writes, instance)) this.write(span);
  }

  /** Drivers are compared by their structure, since generate loops and ports make many alike. */
  private sourceOf(driver: Driver): Source | undefined {
    const { source, delays, instance } = driver;
    const { storage } = this.program.design.code.of(instance);
    const reads: Span[] = [];
    let text = source.kind === "udp" ? `udp ${this.identities.of(source.definition)}` : "";
    for (const delay of delays)
      text += delay.kind === "fixed" ? ` #${delay.ticks}` : ` #${delay.unit}/${delay.step}`;
    let calls = false;
    const visit = (node: Expression): void => {
      text += ` (${node.width}${node.real ? "r" : node.signed ? "s" : ""} ${detailOf(node)}`;
      if (node.kind === "per-instance") text += this.identities.of(node.values);
      if (node.kind === "read") {
        const span = storage.spanOf(node.signal, node.indices);
        if (span) reads.push(span);
        if (!span || node.indices.some(({ value }) => value)) {
          text += node.indices
            .map(({ value, scale, bias }) => `[${!value} ${scale} ${bias}]`)
            .join("");
          text += storage.signals[node.signal].dimensions.map(sizeOf).join();
        }
      }
      calls ||= isCall(node) && !(node.kind === "system" && isNetFunction(node.name));
      forEachOperand(node, visit);
      text += ")";
    };
    expressionsOf(driver).forEach(visit);
    return calls ? undefined : { operators: this.identities.of(text), reads };
  }

  private listener(listener: Listener): void {
    const { seesGlitches, isTemporary, loop } = listener;
    this.numbers.push(Number(seesGlitches) + (isTemporary ? 2 : 0), this.thing(loop));
    if (listener.kind !== "flag") {
      this.numbers.push(
        WakeKind[listener.kind],
        EdgeCode[listener.edge],
        this.thing(listener.target),
      );
      return;
    }
    const { exact, outsideOnly, units } = listener;
    this.numbers.push(
      exact ? WakeKind.exactFlag : WakeKind.flag,
      outsideOnly ? 1 : 0,
      units.length,
    );
    if (units.length > MOST_INLINE_FLAGS) return this.add(this.identities.of(listener));
    for (const { flag, position } of units) this.flag(flag, position);
  }

  /** Only within the function's own group does it matter which bit a flag is, and which node listens. */
  private flag(flag: Flag, position = 0): void {
    const { word, bit } = flag;
    const known = this.things.length;
    this.add(this.thing(flag));
    if (this.things.length > known) this.numbers.push(this.thing(word), this.thing(word.summary));
    if (word === this.ownWord) this.numbers.push(bit, position);
  }

  private thing(thing: unknown): number {
    if (thing === undefined) return -1;
    let number = this.thingNumbers.get(thing);
    if (number === undefined) this.thingNumbers.set(thing, (number = this.things.push(thing) - 1));
    return number;
  }

  /** Adds where the span lies, and returns the start of its region. */
  private region(span: Span): number {
    const { home } = span;
    const low = this.startOf(span);
    const key = keyOfBit(home, low);
    let number = this.regionNumbers.get(key);
    if (number === undefined)
      this.regionNumbers.set(
        key,
        (number = this.regions.push(low === span.low ? span : { home, low, high: span.high }) - 1),
      );
    this.numbers.push(number, span.low - low);
    return low;
  }

  private startOf({ home, low }: Span): number {
    return low === 0 || this.wholeArrays.has(home) ? 0 : low - (low % this.strideOf(home));
  }

  /** The bits from one word to the next. */
  private strideOf(home: SignalId): number {
    return 32 * this.program.design.storage.placeOf(home).limbs;
  }
}

/** What sets a node apart from others of its type with the same operands. */
export function detailOf(node: Expression): string {
  switch (node.kind) {
    case "constant":
      return `=${node.value.value}/${node.value.unknown}`;
    case "select":
      return `[${node.offset.scale} ${node.offset.bias}`;
    case "resize":
      return node.extend;
    case "unary":
    case "binary":
      return node.operator;
    case "system":
      return node.name;
    default:
      return node.kind;
  }
}

function outside(): never {
  throw new Error("shared code names something that is not in its shape");
}
