// Follows the attempts of a property that has no automaton: one with no bound on its length, or with
// local variables. Generated code evaluates each expression, as `AssertionCall.step` describes.
import { remember } from "../../../support/maps.js";
import {
  holdsAtEnd,
  keyOfProperty,
  type Locals,
  Open,
  type Property,
  Request,
  Step,
  stepProperty,
  type Tick,
  withLocals,
} from "../../../verilog-parser/index.js";
import type { SignalInfo } from "../../image/info.js";
import { limbCount } from "../../image/limbs.js";
import type { Machine } from "../interfaces/machine.js";
import type { Assertion } from "./assertion.js";

/** What is left of a property, or its verdict. */
interface State {
  readonly rest: Property;
  readonly isTested: boolean;
  /** What a tick has been seen to make of it, by its Booleans, where nothing else had a say. */
  readonly next: Map<number, State>;
  /** The last tick at which attempts came to it, and those attempts. */
  tick: number;
  group: Group | undefined;
}

/** Attempts that have come to the same state, and so go on as one. */
interface Group {
  state: State;
  /** What they started with, for an action that reads an automatic variable. */
  readonly locals: Locals;
  /** When each started. */
  starts: number[];
}

/** Local variables and long delays make states without end, so they are forgotten now and then. */
const STATES_KEPT = 4096;
const TRANSITIONS_KEPT = 256;

export class Threads implements Tick {
  isTested = false;
  /** The start of the attempt whose verdict was requested last. */
  start = 0;
  isAtEnd = false;
  private open: Group[] = [];
  /** How many at the start of `open` have been stepped, and are still open. */
  private kept = 0;
  private ticks = 0;
  private readonly states = new Map<string, State>();
  /** The state in which an attempt with the `initial` variables starts. */
  private first: State | undefined;
  /** Whether the Booleans all lie in one word. */
  private readonly isNarrow: boolean;
  private queued: Locals[] = [];
  private killedAt = 0;
  /** The group that is being stepped; -1 between ticks. */
  private at = -1;
  private verdict: number = Request.done;
  /** The attempts that it is still to be given for, the oldest last. */
  private ended: number[] = [];
  /** A step that needs generated code is tried again with its answer, so the answers are kept. */
  private readonly answers = new Map<string, boolean | Locals>();
  private wanted: { key: string; operation: number; locals: Locals; runs: boolean } | undefined;
  /** The first word of the tick's Booleans. */
  private booleans: { words: Int32Array; first: number } = { words: new Int32Array(), first: 0 };
  private readonly initial: Locals;

  /** `busy` holds `Open`. */
  constructor(
    private readonly machine: Machine,
    private readonly assertion: Assertion,
    private readonly busy: SignalInfo,
    private readonly variables: readonly SignalInfo[],
  ) {
    this.initial = this.readLocals();
    this.isNarrow = assertion.info.threads!.bits.every((bit) => bit < 30);
  }

  queue(): void {
    this.dropDisabled();
    const locals = this.readLocals();
    this.queued.push(locals);
    this.machine.memory.words[this.busy.address >> 2] = Open.some;
  }

  /** Gives the next `Request` of this tick. */
  step(why: number, words: Int32Array, first: number, answer: boolean): number {
    if (this.at < 0 && why === Step.end) this.beginEnd();
    if (this.at < 0) this.beginTick(why === Step.start);
    this.booleans.words = words;
    this.booleans.first = first;
    if (this.wanted)
      this.answers.set(this.wanted.key, this.wanted.runs ? this.readLocals() : answer);
    this.wanted = undefined;
    while (this.ended.length === 0 && this.at < this.open.length) {
      const request = this.stepGroup(this.open[this.at]);
      if (request !== undefined) return request;
      this.at++;
    }
    if (this.ended.length === 0) return this.endTick();
    this.start = this.ended.pop()!;
    return this.verdict;
  }

  test(operation: number, locals: Locals): boolean {
    const bit = this.assertion.info.threads!.bits[operation];
    if (bit < 0) return this.ask(operation, locals, false) === true;
    const { words, first } = this.booleans;
    const word = first + 2 * (bit >> 5);
    return (words[word] & (1 << bit)) !== 0;
  }

  run(operation: number, locals: Locals): Locals {
    return (this.ask(operation, locals, true) as Locals | undefined) ?? locals;
  }

  private ask(operation: number, locals: Locals, runs: boolean): boolean | Locals | undefined {
    const key = `${operation} ${locals}`;
    const answer = this.answers.get(key);
    if (answer === undefined) this.wanted ??= { key, operation, locals, runs };
    return answer;
  }

  private beginTick(starts: boolean): void {
    this.dropDisabled();
    const { assertion, machine, queued, open } = this;
    const { property } = assertion.info.threads!;
    this.at = this.kept = 0;
    this.ticks++;
    if (this.states.size > STATES_KEPT) {
      for (const state of this.states.values()) state.next.clear();
      this.states.clear();
    }
    if (starts && assertion.isOn) {
      const state = (this.first ??= this.stateOf(withLocals(property, this.initial), false));
      open.push({ state, locals: this.initial, starts: [machine.nowAsNumber] });
    }
    if (queued.length === 0) return;
    for (const locals of assertion.isOn ? queued : [])
      open.push({
        state: this.stateOf(withLocals(property, locals), false),
        locals,
        starts: [machine.nowAsNumber],
      });
    queued.length = 0;
  }

  /** What must happen eventually now never will (IEEE 1800-2017 16.12). */
  private beginEnd(): void {
    this.dropDisabled();
    this.at = this.kept = 0;
    this.isAtEnd = true;
    this.open = this.open.filter(({ state }) => !holdsAtEnd(state.rest));
    for (const group of this.open) group.state = this.stateOf(false, true);
  }

  /** Gives a request if it needs an answer first. */
  private stepGroup(group: Group): number | undefined {
    const state = this.after(group.state);
    const { wanted } = this;
    if (!state) {
      this.writeLocals(wanted!.locals);
      this.start = group.starts[0];
      return Request.operation + wanted!.operation;
    }
    if (typeof state.rest === "boolean") {
      this.verdict = !state.rest ? Request.fail : state.isTested ? Request.pass : Request.vacuous;
      this.writeLocals(group.locals);
      this.ended = group.starts.length > 1 ? group.starts.sort((a, b) => b - a) : group.starts;
      return undefined;
    }
    // Match items run once for each attempt, so attempts that have any stay apart.
    if (state.tick === this.ticks && !this.assertion.info.threads!.hasEffects) {
      for (const start of group.starts) state.group!.starts.push(start);
      return undefined;
    }
    state.tick = this.ticks;
    state.group = this.open[this.kept++] = group;
    group.state = state;
    return undefined;
  }

  /** Undefined if an answer is `wanted` first. */
  private after(state: State): State | undefined {
    const { words, first } = this.booleans;
    const known = state.next.get(words[first]);
    if (known) return known;
    this.isTested = state.isTested;
    const rest = stepProperty(state.rest, "", this);
    if (this.wanted) return undefined;
    const next = this.stateOf(rest, this.isTested);
    if (this.answers.size > 0) this.answers.clear();
    else if (this.isNarrow && state.next.size < TRANSITIONS_KEPT)
      state.next.set(words[first], next);
    return next;
  }

  private stateOf(rest: Property, isTested: boolean): State {
    const key = `${Number(isTested)}${keyOfProperty(rest)}`;
    return remember(this.states, key, () => ({
      rest,
      isTested,
      next: new Map(),
      tick: -1,
      group: undefined,
    }));
  }

  private endTick(): number {
    this.at = -1;
    while (this.open.length > this.kept) this.open.pop();
    this.machine.memory.words[this.busy.address >> 2] = this.kept > 0 ? Open.some : Open.none;
    return Request.done;
  }

  private dropDisabled(): void {
    const { killedAt } = this.assertion;
    const isDisabled = this.machine.memory.words[this.busy.address >> 2] !== Open.some;
    if (isDisabled && this.open.length + this.queued.length > 0)
      [this.open, this.queued] = [[], []];
    if (killedAt === this.killedAt) return;
    this.killedAt = killedAt;
    for (const group of this.open) group.starts = group.starts.filter((start) => start >= killedAt);
    this.open = this.open.filter(({ starts }) => starts.length > 0);
  }

  private readLocals(): Locals {
    const { words } = this.machine.memory;
    const wordsOf = (variable: SignalInfo): Int32Array =>
      words.subarray(variable.address >> 2, (variable.address >> 2) + 2 * limbCount(variable));
    return this.variables.map((variable) => wordsOf(variable).join(":")).join();
  }

  private writeLocals(locals: Locals): void {
    if (!locals) return;
    const { words } = this.machine.memory;
    locals
      .split(",")
      .forEach((value, at) =>
        words.set(value.split(":").map(Number), this.variables[at].address >> 2),
      );
  }
}
