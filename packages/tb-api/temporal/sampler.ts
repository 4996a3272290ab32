// Turns terms into functions that give their value in the current cycle, and keeps their history.
import { inspect } from "node:util";
import type { Logic } from "../../verilog-parser/index.js";
import type { Signal } from "../sim/signals/signal.js";
import { type Term, termText } from "./expression.js";

/** A value with X or Z bits, or one that a function failed to compute. Using it throws. */
type Unknown = { readonly signal: Signal; readonly bits: Logic } | { readonly error: unknown };

/** A `bigint` only if too large for a number, so that `===` compares values. */
type Value = number | bigint | Unknown;
type Reader = () => Value;
type Test = () => boolean;

/** A term's value in this cycle, and a fixed number of cycles ago. */
interface History {
  now: Value;
  before: Value;
}

export class Sampler {
  readonly signals = new Set<Signal>();
  /** The other values that help to explain a failure, by their text. */
  private readonly explaining = new Map<string, Reader>();
  /** An operand's recorder comes before those of the terms that read it. */
  private readonly recorders: (() => void)[] = [];

  /** Starts a cycle. History is kept in every cycle, whether or not an attempt looks at it. */
  advance(): void {
    for (const record of this.recorders) record();
  }

  /** A line for each signal, earlier value and named function, as they are in this cycle. */
  describe(): string[] {
    const lines = [...this.signals].map(({ path, sampledLogic: bits }) => {
      const decimal = bits.width > 1 && bits.isKnown ? ` (${bits.toBigInt()})` : "";
      return `sampled ${path} = ${bits.toString()}${decimal}`;
    });
    for (const [text, read] of this.explaining) {
      const value = tryReading(read);
      if (typeof value !== "object" || "bits" in value) lines.push(`${text} = ${identity(value)}`);
    }
    return lines;
  }

  /** The function throws if the answer depends on an X or a Z. */
  condition(term: Term): Test {
    switch (term.kind) {
      case "signal": {
        // The commonest condition by far, so it goes to the kernel with no call between.
        const read = this.reader(term);
        const { kernelProbe: probe } = term.signal;
        return () => {
          const value = probe.readSampledNumber();
          return (value >= 0 ? value : certain(read())) !== 0;
        };
      }
      case "occurred": {
        let [pending, occurred] = [false, false];
        term.source.connect(() => (pending = true));
        this.recorders.push(() => {
          occurred = pending;
          pending = false;
        });
        return () => occurred;
      }
      // As in SystemVerilog, a change from X to 1 is a rise, and from X to 0 a fall.
      case "rose": {
        const of = this.history(term.of, 1);
        return () => certain(of.now) !== 0 && (of.before === 0 || typeof of.before === "object");
      }
      case "fell": {
        const of = this.history(term.of, 1);
        return () => certain(of.now) === 0 && of.before !== 0;
      }
      case "stable": {
        const of = this.history(term.of, 1);
        return () => identity(of.before) === identity(of.now);
      }
      case "known": {
        const read = this.reader(term.of);
        return () => typeof read() !== "object";
      }
      case "negation": {
        const holds = this.condition(term.of);
        return () => !holds();
      }
      case "equals": {
        const [left, right] = [this.reader(term.left), this.reader(term.right)];
        return () => certain(left()) === certain(right());
      }
      case "identical":
        return identical(this.reader(term.of), term.bits);
      case "every":
        return this.conditions(term.terms).reduce((left, right) => () => left() && right());
      case "some":
        return this.conditions(term.terms).reduce((left, right) => () => left() || right());
      case "call":
      case "constant":
      case "past":
      case "recent": {
        const read = this.reader(term);
        return () => certain(read()) !== 0;
      }
    }
  }

  private conditions(terms: readonly Term[]): Test[] {
    return terms.map((term) => this.condition(term));
  }

  private reader(term: Term): Reader {
    switch (term.kind) {
      case "signal":
        this.signals.add(term.signal);
        return signalReader(term.signal);
      case "call": {
        const read = (): Value => fromUser(term.call());
        return term.call.name ? this.explain(term, read) : read;
      }
      case "constant": {
        const value = fromUser(term.value);
        return () => value;
      }
      case "past": {
        const of = this.history(term.of, term.cycles);
        return this.explain(term, () => of.before);
      }
      case "recent":
        return this.recently(this.history(term.of, term.min), term.max - term.min);
      default: {
        const holds = this.condition(term);
        return () => (holds() ? 1 : 0);
      }
    }
  }

  private explain(term: Term, read: Reader): Reader {
    this.explaining.set(termText(term), read);
    return read;
  }

  /** Whether the earlier value was true in this cycle or in the `span` before it. */
  private recently(of: History, span: number): Reader {
    let cycle = 0;
    let lastTrue = NaN;
    let lastUnknown = NaN;
    let unknown: Value = 0;
    this.recorders.push(() => {
      const value = of.before;
      cycle++;
      if (typeof value === "object") [lastUnknown, unknown] = [cycle, value];
      else if (value !== 0) lastTrue = cycle;
    });
    return () => {
      if (cycle - lastTrue <= span) return 1;
      return cycle - lastUnknown <= span ? unknown : 0;
    };
  }

  private history(term: Term, depth: number): History {
    const read = this.reader(term);
    const history: History = { now: 0, before: 0 };
    const ring: Value[] = [];
    let oldest = 0;
    this.recorders.push(() => {
      ring[oldest] = history.now;
      oldest = oldest + 1 === depth ? 0 : oldest + 1;
      history.before = oldest < ring.length ? ring[oldest] : 0;
      // An X during reset is no failure unless some attempt comes to depend on it.
      history.now = tryReading(read);
    });
    return history;
  }
}

function tryReading(read: Reader): Value {
  try {
    return read();
  } catch (error) {
    return { error };
  }
}

function certain(value: Value): number | bigint {
  if (typeof value !== "object") return value;
  if ("error" in value) throw value.error;
  throw new Error(`${value.signal.path} was ${value.bits.toString()}, which has X or Z bits`);
}

function identity(value: Value): number | bigint | string {
  return typeof value === "object" && "bits" in value ? value.bits.toString() : certain(value);
}

function identical(read: Reader, bits: Logic): Test {
  const number = bits.isKnown ? fromUser(bits.toBigInt()) : undefined;
  return () => {
    const value = read();
    if (typeof value !== "object" || "error" in value) return certain(value) === number;
    if (value.bits.width === bits.width) return value.bits.equals(bits);
    throw new Error(`${value.signal.path} has width ${value.bits.width}, not ${bits.width}`);
  };
}

function signalReader(signal: Signal): Reader {
  const { kernelProbe: probe } = signal;
  if (signal.signalInfo.real) return () => signal.sampled;
  return () => {
    const value = probe.readSampledNumber();
    if (value >= 0) return value;
    const bits = signal.sampledLogic;
    return bits.isKnown ? fromUser(bits.toBigInt()) : { signal, bits };
  };
}

function fromUser(value: unknown): Value {
  if (typeof value === "boolean") return value ? 1 : 0;
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  const given = inspect(value, { depth: -1 });
  throw new TypeError(`a function in a check must return a boolean or a number, not ${given}`);
}
