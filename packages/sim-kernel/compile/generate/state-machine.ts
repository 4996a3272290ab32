// The skeleton of a resumable function: states in a row, and a jump table to enter at any of them.
import type { SourceLocation } from "../../../verilog-parser/index.js";
import { Activation } from "../../image/abi.js";
import { type Label, LARGEST_TABLE } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import { type Address, at, I32, type Node } from "../wasm/node.js";
import { fieldOf, loadField } from "./queues.js";
import type { Jumps, Routine } from "./routine.js";

/** A point in the code. It gets its number when it is placed. */
export interface State {
  number: number;
}

/** Collects the states first, since Wasm needs their count before their code. */
export class StateMachine {
  readonly r: Routine;
  readonly self: Node;
  /** The size of an activation. */
  size: number = Activation.size;
  /** Where the jumps lead in the code that is added next. */
  jumps: Jumps = {};
  private readonly states: (() => void)[][] = [[]];
  private readonly target: Node;
  private labels: readonly Label[] = [];
  private dispatch: Label = 0;
  private writing = 0;

  constructor(r: Routine) {
    this.r = r;
    this.self = r.fn.args[0];
    this.target = r.fn.variable(I32);
  }

  /** Space in the activation, for what must outlast a suspension. */
  reserve(bytes: number): Address {
    this.size += bytes;
    return at(this.size - bytes, this.self);
  }

  /** Adds code to the current state. `write` is called later. */
  add(write: () => void): void {
    const { r, jumps } = this;
    this.states[this.states.length - 1].push(() => {
      r.jumps = jumps;
      write();
    });
  }

  /** Starts a state, into which the one before falls. */
  place(state: State = { number: -1 }): State {
    state.number = this.states.push([]) - 1;
    return state;
  }

  /** Adds code that queues the activation somewhere, and returns. It resumes in a new state. */
  suspend(enqueue: () => void): void {
    const next = this.states.length;
    this.add(() => {
      this.r.fn.store(fieldOf(this.self, "state"), i32.constant(next));
      enqueue();
      this.r.fn.branch(this.r.exit);
    });
    this.place();
  }

  /** For use in the code given to `add`. A jump backwards is a pass of the loop at `location`. */
  jump({ number }: State, location?: SourceLocation): void {
    const { fn } = this.r;
    if (number > this.writing) return fn.branch(this.labels[number]);
    if (location) this.r.spendBudget(location);
    fn.set(this.target, i32.constant(number));
    fn.branch(this.dispatch);
  }

  write(): void {
    const { fn } = this.r;
    fn.set(this.target, loadField(this.self, "state"));
    fn.loop((dispatch) => {
      this.dispatch = dispatch;
      this.labels = fn.openBlocks(this.states.length);
      this.enter(0, this.labels.length);
      this.states.forEach((steps, number) => {
        fn.end();
        this.writing = number;
        for (const step of steps) this.r.scoped(step);
      });
    });
  }

  private enter(first: number, end: number): void {
    const { fn } = this.r;
    const split = Math.min(end, first + LARGEST_TABLE);
    if (split < end)
      fn.if(i32.less(i32.constant(split - 1), this.target), () => this.enter(split, end));
    fn.branchTable(
      i32.sub(this.target, i32.constant(first)),
      this.labels.slice(first, split),
      this.labels[first],
    );
  }
}
