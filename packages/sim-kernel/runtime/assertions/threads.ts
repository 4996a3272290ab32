// Follows the attempts of a property that has no automaton: one with no bound on its length, or with
// local variables. Generated code evaluates each expression, as `AssertionCall.step` describes.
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

/** Attempts that have come to the same state, and so go on as one. */
interface Group {
  readonly rest: Property;
  readonly isTested: boolean;
  /** What they started with, for an action that reads an automatic variable. */
  readonly locals: Locals;
  /** When each started. */
  starts: number[];
}

export class Threads implements Tick {
  isTested = false;
  /** The start of the attempt whose verdict was requested last. */
  start = 0;
  isAtEnd = false;
  private open: Group[] = [];
  private next = new Map<string, Group>();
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
    return (words[word] & ~words[word + 1] & (1 << bit)) !== 0;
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
    const { assertion, machine } = this;
    this.dropDisabled();
    this.at = 0;
    if (starts) this.queued.push(this.initial);
    for (const locals of assertion.isOn ? this.queued : []) {
      const rest = withLocals(assertion.info.threads!.property, locals);
      this.open.push({ rest, isTested: false, locals, starts: [machine.nowAsNumber] });
    }
    this.queued.length = 0;
  }

  /** What must happen eventually now never will (IEEE 1800-2017 16.12). */
  private beginEnd(): void {
    this.dropDisabled();
    this.at = 0;
    this.isAtEnd = true;
    this.open = this.open
      .filter(({ rest }) => !holdsAtEnd(rest))
      .map((group) => ({ ...group, rest: false }));
  }

  /** Gives a request if it needs an answer first. */
  private stepGroup(group: Group): number | undefined {
    this.isTested = group.isTested;
    const rest = stepProperty(group.rest, "", this);
    const { wanted, isTested, next } = this;
    if (wanted) {
      this.writeLocals(wanted.locals);
      this.start = group.starts[0];
      return Request.operation + wanted.operation;
    }
    if (this.answers.size > 0) this.answers.clear();
    if (typeof rest === "boolean") {
      this.verdict = !rest ? Request.fail : isTested ? Request.pass : Request.vacuous;
      this.writeLocals(group.locals);
      this.ended = group.starts.sort((a, b) => b - a);
      return undefined;
    }
    // Match items run once for each attempt, so attempts that have any stay apart.
    const { threads } = this.assertion.info;
    const key = threads!.hasEffects
      ? String(next.size)
      : `${Number(isTested)}${keyOfProperty(rest)}`;
    const same = next.get(key);
    if (same) for (const start of group.starts) same.starts.push(start);
    else next.set(key, { rest, isTested, locals: group.locals, starts: group.starts });
    return undefined;
  }

  private endTick(): number {
    this.at = -1;
    this.open = [...this.next.values()];
    this.next = new Map();
    this.machine.memory.words[this.busy.address >> 2] =
      this.open.length > 0 ? Open.some : Open.none;
    return Request.done;
  }

  private dropDisabled(): void {
    const { killedAt } = this.assertion;
    if (this.machine.memory.words[this.busy.address >> 2] !== Open.some)
      this.open.length = this.queued.length = 0;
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
