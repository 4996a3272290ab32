// The host's part in running threads: making activations, disabling them, and tracing calls.
import { Activation, Cell, DEAD, Pool } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import type { Report } from "../interfaces/simulation.js";
import type { Instance } from "../state/instance.js";
import type { Memory } from "../state/memory.js";
import type { Heap } from "./heap.js";

type Field = keyof typeof Activation;

export class Activations {
  /** Every one ever made, whether in use or back in its pool. */
  private readonly all: number[] = [];
  /** The calls in progress of subroutines that never wait. */
  private readonly calls: number[] = [];

  constructor(
    private readonly image: DesignImage,
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly instance: Instance,
  ) {}

  fillPool(pool: number): void {
    const activation = this.heap.allocate(this.memory.words[(pool + Pool.activationSize) >> 2]);
    this.all.push(activation);
    this.memory.words[pool >> 2] = activation;
  }

  /** Ends every activation of the scope, with all that it has started. Their parents go on (10.3). */
  disable(scope: number): void {
    const disabled = this.all.filter(
      (activation) => this.get(activation, "scope") !== DEAD && this.isWithin(activation, scope),
    );
    const parents = disabled
      .map((activation) => this.get(activation, "parent"))
      .filter((parent) => !this.isWithin(parent, scope));
    for (const activation of disabled) this.kill(activation);
    for (const parent of parents) {
      this.set(parent, "children", this.get(parent, "children") - 1);
      if (this.get(parent, "children") > 0) continue;
      this.set(parent, "next", this.memory.words[Cell.running >> 2]);
      this.memory.words[Cell.running >> 2] = parent;
    }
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
      let activation = this.memory.words[Cell.current >> 2];
      activation !== 0;
      activation = this.get(activation, "parent")
    ) {
      if (this.get(activation, "call") >= 0) calls.push(this.get(activation, "call"));
    }
    return calls.map((call) => this.image.taskCalls[call]);
  }

  private isWithin(activation: number, scope: number): boolean {
    for (let each = activation; each !== 0; each = this.get(each, "parent"))
      if (this.get(each, "scope") === scope) return true;
    return false;
  }

  private kill(activation: number): void {
    const list = this.get(activation, "waitList");
    const queued =
      list === 0 &&
      this.get(activation, "children") === 0 &&
      activation !== this.memory.words[Cell.current >> 2];
    this.set(activation, "parent", 0);
    this.set(activation, "scope", DEAD);
    // One that is queued stays there, and frees itself when its turn comes.
    if (queued) return this.set(activation, "code", this.image.reapCode);
    if (list !== 0) {
      let before = list;
      while (this.get(before, "next") !== activation) before = this.get(before, "next");
      this.set(before, "next", this.get(activation, "next"));
    }
    this.instance.functions.retire(activation);
  }

  private get(activation: number, field: Field): number {
    return this.memory.words[(activation + Activation[field]) >> 2];
  }

  private set(activation: number, field: Field, value: number): void {
    this.memory.words[(activation + Activation[field]) >> 2] = value;
  }
}
