// The host's part in running threads: making activations, disabling them, and tracing calls.
import { Activation, Cell, DEAD, Pool } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import type { Report } from "../interfaces/simulation.js";
import type { Instance } from "../state/instance.js";
import type { Memory } from "../state/memory.js";
import { Forks } from "./forks.js";
import type { Heap } from "./heap.js";
import type { TimeWheel } from "./time-wheel.js";

type Field = keyof typeof Activation;

export class Activations {
  /** Every one ever made, whether in use or back in its pool. */
  private readonly all: number[] = [];
  /** The calls in progress of subroutines that never wait. */
  private readonly calls: number[] = [];
  /** How many have been ended while they were queued, since the last sweep. */
  private abandoned = 0;
  readonly forks: Forks;

  constructor(
    private readonly image: DesignImage,
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly instance: Instance,
    private readonly wheel: TimeWheel,
  ) {
    this.forks = new Forks(this);
  }

  /** The activation that is running, or 0. */
  get current(): number {
    return this.memory.words[Cell.current >> 2];
  }

  fillPool(pool: number): void {
    const activation = this.heap.allocate(this.memory.words[(pool + Pool.activationSize) >> 2]);
    this.all.push(activation);
    this.memory.words[pool >> 2] = activation;
  }

  /** Ends every activation of the scope, with all that it has started. Their parents go on (10.3). */
  disable(scope: number): void {
    this.end((each) => this.get(each, "scope") === scope || this.forks.startedIn(each, scope));
  }

  /** Benches do this in every transaction, so it only searches all activations for the branches of a `join`. */
  disableFork(): void {
    for (let thread = this.forks.anyOwned(); thread !== 0; thread = this.forks.anyOwned()) {
      const chain = [thread];
      let last = thread;
      while (last !== 0 && this.get(last, "children") > 0 && !this.forks.isWaiting(last))
        chain.push((last = this.get(last, "next")));
      if (last === 0) this.end((each) => each === thread);
      else {
        this.forks.kill(chain.toReversed());
        for (const each of chain) this.kill(each);
      }
    }
  }

  private end(isNamed: (activation: number) => boolean): void {
    const disabled = this.all.filter(
      (activation) => this.get(activation, "scope") !== DEAD && this.isWithin(activation, isNamed),
    );
    const parents = disabled
      .map((activation) => this.get(activation, "parent"))
      .filter((parent) => parent !== 0 && !this.isWithin(parent, isNamed));
    this.forks.kill(this.forks.innermostFirst(disabled));
    for (const activation of disabled) this.kill(activation);
    for (const parent of parents) this.lessenChildren(parent);
  }

  /** It has one child less to wait for, and runs next if that was the last. */
  lessenChildren(parent: number): void {
    this.set(parent, "children", this.get(parent, "children") - 1);
    if (this.get(parent, "children") === 0) this.push(Cell.running, parent);
  }

  /** Counts a user more or less for each frame that the activation can reach. */
  useFrames(activation: number, change: 1 | -1): void {
    for (let variables = this.get(activation, "variables"); variables !== 0;) {
      const frame = variables - Activation.size;
      this.set(frame, "users", this.get(frame, "users") + change);
      if (this.get(frame, "users") === 0) this.push(this.get(frame, "pool"), frame);
      variables = this.get(frame, "outer");
    }
  }

  private push(list: number, activation: number): void {
    this.set(activation, "next", this.memory.words[list >> 2]);
    this.memory.words[list >> 2] = activation;
  }

  enterCall(call: number): void {
    this.calls.push(call);
  }

  leaveCall(): void {
    this.calls.pop();
  }

  callChain(): Report["calls"] {
    const calls = this.calls.toReversed();
    for (
      let activation = this.current;
      activation !== 0;
      activation = this.get(activation, "parent")
    ) {
      if (this.get(activation, "call") >= 0) calls.push(this.get(activation, "call"));
    }
    return calls.map((call) => this.image.taskCalls[call]);
  }

  private isWithin(activation: number, isNamed: (activation: number) => boolean): boolean {
    for (let each = activation; each !== 0; each = this.get(each, "parent"))
      if (isNamed(each)) return true;
    return false;
  }

  private kill(activation: number): void {
    const list = this.get(activation, "waitList");
    const queued =
      list === 0 && this.get(activation, "children") === 0 && activation !== this.current;
    this.set(activation, "parent", 0);
    this.set(activation, "scope", DEAD);
    // One that is queued stays there, and frees itself when its turn comes.
    if (queued) {
      this.set(activation, "code", this.image.reapCode);
      if (++this.abandoned > 32 + this.wheel.size / 2) this.sweep();
      return;
    }
    if (list !== 0) {
      let before = list;
      while (this.get(before, "next") !== activation) before = this.get(before, "next");
      this.set(before, "next", this.get(activation, "next"));
    }
    this.instance.functions.retire(activation);
  }

  /**
   * Frees the ended threads that wait for a delay, since a bench may start and end a long timeout in each
   * transaction. The latest stays, so that a simulation that runs out of events ends when it would have.
   */
  private sweep(): void {
    let found = 0;
    this.abandoned = 0;
    this.wheel.dropCalls((code, activation) => {
      if (code !== this.image.resumeCode || this.get(activation, "scope") !== DEAD) return false;
      if (found++ > 0) this.instance.functions.retire(activation);
      return found > 1;
    });
  }

  get(activation: number, field: Field): number {
    return this.memory.words[(activation + Activation[field]) >> 2];
  }

  set(activation: number, field: Field, value: number): void {
    this.memory.words[(activation + Activation[field]) >> 2] = value;
  }
}
