// Records all that a testbench does to a design, and plays it to the same design with a fault on.
// A testbench learns of the design only through the signals that it probes. If those and the ports
// all keep their recorded values, it would have done the same again and passed, so it need not run.
import { isPacked, type SignalId, sizeOf, wordTypeOf } from "../../../verilog-parser/index.js";
import { limbCount } from "../../image/limbs.js";
import { Action } from "../scheduler/time-wheel.js";
import type { Kernel } from "./kernel.js";

/** Each is followed by its arguments. */
const Op = { watch: 0, write: 1, clock: 2, settle: 3, report: 4, step: 5, check: 6 } as const;

/** 64 MB. A longer run is not recorded. */
const MOST_WORDS = 1 << 24;
/** The hash covers every step. It is stored only now and then, so that a tape compresses well. */
const STEPS_FOR_A_CHECK = 32;

/** A running hash of the watched signals. */
class Watched {
  hash = 0;
  private readonly words: number[] = [];

  constructor(private readonly kernel: Kernel) {}

  add(address: number, limbs: number): void {
    for (let word = 0; word < 2 * limbs; word++) this.words.push((address >> 2) + word);
    this.look();
  }

  look(): void {
    const memory = this.kernel.memory.words;
    const { words } = this;
    let { hash } = this;
    for (let at = 0; at < words.length; at++) {
      hash = Math.imul(hash ^ memory[words[at]], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    this.hash = hash;
  }
}

export class Tape {
  /** Absent once something has happened that cannot be played back. */
  private words: Int32Array | undefined = new Int32Array(1024);
  private length = 0;
  private steps = 0;
  private time = 0;
  private readonly watched: Watched;

  constructor(
    private readonly kernel: Kernel,
    ports: readonly SignalId[],
  ) {
    this.watched = new Watched(kernel);
    // A testbench can ask how often an assertion has passed.
    const tallies = kernel.design.signals.flatMap(({ assertion }, id) => (assertion ? id : []));
    for (const id of [...ports, ...tallies]) {
      const { dimensions } = kernel.design.signals[id];
      this.watch(
        id,
        0,
        dimensions.reduce((words, range) => words * sizeOf(range), 1),
      );
    }
  }

  watch(signal: SignalId, word: number, words = 1): void {
    const info = this.kernel.design.signals[signal];
    // The bits of an event, a string or a container do not say all about it.
    if (!info.real && !(info.dataType && isPacked(wordTypeOf(info.dataType)))) this.abandon();
    const [address, limbs] = [this.kernel.addressOf(signal, word), words * limbCount(info)];
    if (this.add(Op.watch, address, limbs)) this.watched.add(address, limbs);
  }

  write(
    by: "write" | "clock",
    address: number,
    value: number,
    unknown: number,
    mask: number,
  ): void {
    if (this.add(Op[by], address, value)) this.add(unknown, mask);
  }

  /** The design has run. */
  ran(how: "settle" | "report" | "step"): void {
    const delay = this.kernel.nowAsNumber - this.time;
    this.time += delay;
    if (delay >= 2 ** 31 || this.time >= 2 ** 53 || this.kernel.ended) this.abandon();
    if (!this.add(Op[how], delay)) return;
    this.watched.look();
    if (++this.steps % STEPS_FOR_A_CHECK === 0) this.add(Op.check, this.watched.hash);
  }

  abandon(): void {
    this.words = undefined;
  }

  finish(): Int32Array | undefined {
    this.add(Op.check, this.watched.hash);
    return this.words?.subarray(0, this.length);
  }

  private add(first: number, second: number, third?: number): boolean {
    if (this.length > MOST_WORDS - 3) this.abandon();
    if (!this.words) return false;
    if (this.length + 3 > this.words.length) {
      const larger = new Int32Array(2 * this.words.length);
      larger.set(this.words);
      this.words = larger;
    }
    this.words[this.length++] = first;
    this.words[this.length++] = second;
    if (third !== undefined) this.words[this.length++] = third;
    return true;
  }
}

/** Whether the design does all that it did on the tape, and nothing else. It may throw `Stalled`. */
export function matchesTape(kernel: Kernel, tape: Int32Array): boolean {
  const { agenda, scheduler } = kernel;
  const watched = new Watched(kernel);
  const write = (at: number): void =>
    kernel.writeLimb(tape[at], tape[at + 1], tape[at + 2], tape[at + 3]);
  /** Where the writes of the clocks in the next step lie. */
  const edges: number[] = [];
  const tick = new Action(() => {
    edges.forEach(write);
    edges.length = 0;
  });
  for (let at = 0; at < tape.length && !kernel.ended;) {
    const op = tape[at++];
    if (op === Op.write || op === Op.clock) {
      if (op === Op.write) write(at);
      else edges.push(at);
      at += 4;
    } else if (op === Op.watch) {
      watched.add(tape[at++], tape[at++]);
    } else if (op === Op.check) {
      if (tape[at++] !== watched.hash) return false;
    } else {
      const delay = tape[at++];
      if (op === Op.step) {
        const { slot } = agenda.addAction(delay, tick);
        const next = agenda.next()!;
        if (next.low !== slot!.low || next.high !== slot!.high) return false;
        scheduler.step(next);
      } else if (edges.length > 0) return false;
      else if (op === Op.report) scheduler.report();
      else {
        kernel.watchdog.progressed = true;
        scheduler.settle();
      }
      watched.look();
    }
  }
  if (kernel.ended) return false;
  kernel.runFinals();
  return !kernel.ended;
}
