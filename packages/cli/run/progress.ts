// A line on the terminal with the simulated time and speed of a long run.
import type { Timebase } from "../../sim-kernel/index.js";
import { ERASE_LINE, isInteractive, paint, say } from "../common/terminal.js";

const FIRST_DELAY = 1000;
const INTERVAL = 250;

export class Progress {
  /** Takes the design's output if that shares the terminal, so that the line can make way. */
  readonly output: ((data: string | Uint8Array) => void) | undefined;
  private readonly enabled = isInteractive();
  private label = "";
  private last = { at: Date.now(), ticks: 0n };
  private due = Date.now() + FIRST_DELAY;
  private shown = false;
  private midLine = false;

  constructor(private readonly timebase: Timebase) {
    if (!this.enabled) return;
    for (const stream of [process.stdout, process.stderr])
      if (stream.isTTY) this.makeWayFor(stream);
    if (process.stdout.isTTY) this.output = (data) => void process.stdout.write(Buffer.from(data));
  }

  /** Starts again from time 0. */
  begin(label: string): void {
    this.label = `${label}: `;
    this.last = { at: Date.now(), ticks: 0n };
    this.due = this.last.at + FIRST_DELAY;
  }

  update(ticks: bigint): void {
    if (!this.enabled || this.midLine) return;
    const at = Date.now();
    if (at < this.due) return;
    const speed = (Number(ticks - this.last.ticks) * 1000) / (at - this.last.at);
    const { label, timebase } = this;
    const text = `${label}${timebase.round(Number(ticks))} simulated, ${timebase.round(speed)} a second`;
    say(ERASE_LINE + paint.dim(text.slice(1 - (process.stderr.columns || 80))), "");
    this.last = { at, ticks };
    this.due = at + INTERVAL;
    this.shown = true;
  }

  /** Writes a line of tsim's own in its place. */
  say(text: string): void {
    this.clear();
    say(text);
  }

  clear(): void {
    if (this.shown) say(ERASE_LINE, "");
    this.shown = false;
  }

  private makeWayFor(stream: NodeJS.WriteStream): void {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (data: string | Uint8Array, ...rest: unknown[]) => {
      this.clear();
      if (data.length > 0) this.midLine = data.at(-1) !== "\n" && data.at(-1) !== 10;
      return write(data, ...rest);
    };
  }
}
