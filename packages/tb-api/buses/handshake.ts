// One valid/ready channel: how a monitor watches it, and how a model offers beats or stalls them.
import { nearest } from "../../support/names.js";
import { checkStall, PatternCursor, type Stall } from "../../support/stall.js";
import type { Component, Signal } from "../public.js";
import type { Lanes } from "./lanes.js";
import { type ClockedMonitor, judgeLow, Snapshot } from "./monitor.js";
import type { Rule } from "./rules.js";

/** One way to stall for all of a model's channels, or a way for each by its name. */
export type Stalls<Channel extends string> =
  Stall | ([Channel] extends [never] ? never : { readonly [Name in Channel]?: Stall });

/** Gives a function that says whether a channel stalls now. It follows the model's `stall` field. */
export function stallerOf(
  model: Component & { stall: Stalls<string> },
  channel: string,
  channels: readonly string[] = [],
): () => boolean {
  const random = model.random.stream(channel);
  const cursor = new PatternCursor();
  let checked = model.stall;
  checkStalls(checked, channels);
  return () => {
    const { stall } = model;
    if (stall !== checked) checkStalls((checked = stall), channels);
    const own = isByChannel(stall) ? (stall[channel] ?? 0) : stall;
    return typeof own === "number" ? own > 0 && random.chance(own) : cursor.next(own);
  };
}

function isByChannel(stall: Stalls<string>): stall is Exclude<Stalls<string>, Stall> {
  return typeof stall === "object" && stall !== null && !Array.isArray(stall);
}

function checkStalls(stall: Stalls<string>, channels: readonly string[]): void {
  if (channels.length === 0 || !isByChannel(stall)) return checkStall(stall);
  for (const [name, own = 0] of Object.entries(stall)) {
    checkStall(own);
    if (channels.includes(name)) continue;
    const near = nearest(name, channels);
    const hint = near ? `did you mean ${near}?` : `it has ${channels.join(", ")}`;
    throw new RangeError(`the bus has no channel "${name}" to stall; ${hint}`);
  }
}

export interface ChannelSignals {
  readonly valid: Signal;
  /** With none, every beat is taken at once. */
  readonly ready: Signal | undefined;
  /** All else that belongs to a beat, but for the data. */
  readonly payload: readonly (Signal | undefined)[];
  readonly lanes?: Lanes;
  /** Which lanes of the beat that is on offer carry data. */
  readonly enabled?: () => readonly boolean[];
}

/** The rules of a handshake, which all of a monitor's channels share. */
export class Handshakes {
  readonly held: Rule;
  readonly #quiet: Rule;
  readonly #channels: Channel[] = [];

  constructor(readonly monitor: ClockedMonitor) {
    this.#quiet = monitor.rules.add("valid is low in reset");
    this.held = monitor.rules.add("a stalled beat is held");
  }

  add(signals: ChannelSignals): Channel {
    this.#channels.push(new Channel(this, signals));
    return this.#channels.at(-1)!;
  }

  sample(): void {
    for (const channel of this.#channels) channel.sample();
    this.monitor.controlKnown.judge(false);
  }

  some(state: "offered" | "taken"): boolean {
    return this.#channels.some((channel) => channel[state]);
  }

  sampleAfterReset(): void {
    for (const { signals } of this.#channels) judgeLow(this.#quiet, signals.valid);
  }

  clear(): void {
    for (const channel of this.#channels) channel.clear();
  }
}

/** A channel as it was at the latest edge. */
export class Channel {
  offered = false;
  taken = false;
  /** At how many earlier edges the beat was on offer. */
  waited = 0;
  readonly #snapshot: Snapshot;

  constructor(
    private readonly handshakes: Handshakes,
    readonly signals: ChannelSignals,
  ) {
    this.#snapshot = new Snapshot([signals.valid, ...signals.payload]);
  }

  sample(): void {
    const { monitor, held } = this.handshakes;
    const { valid, ready, lanes, enabled } = this.signals;
    const wasStalled = this.offered && !this.taken;
    this.waited = wasStalled ? this.waited + 1 : 0;
    this.offered = monitor.control(valid) === 1;
    // `ready` may be worked out from a payload that is X while nothing is on offer.
    this.taken = this.offered && monitor.control(ready, 1) === 1;
    if (wasStalled) this.#snapshot.judge(held, enabled!);
    else if (this.offered && !this.taken) this.#snapshot.take(lanes);
  }

  clear(): void {
    this.offered = this.taken = false;
  }
}

/** Drives the `valid` of a channel. `present` puts the next beat on its other signals. */
export class Offer {
  #busy = false;
  #decidedIn = -1;
  #level = false;

  constructor(
    private readonly monitor: ClockedMonitor,
    private readonly channel: Channel,
    private readonly stalls: () => boolean,
    private readonly hasBeat: () => boolean,
    private readonly present: () => void,
  ) {}

  /** Call it once the monitor has sampled an edge, and again in that step if there are new beats. */
  drive(): void {
    const { cycle } = this.monitor;
    if (this.#decidedIn === cycle) return;
    if (this.channel.taken) this.#busy = false;
    if (!this.#busy && this.hasBeat()) {
      this.#decidedIn = cycle;
      this.#busy = !this.stalls();
      if (this.#busy) this.present();
    }
    this.#setValid(this.#busy);
  }

  clear(): void {
    this.#busy = false;
    this.#setValid(false);
  }

  #setValid(level: boolean): void {
    if (level !== this.#level) this.channel.signals.valid.value = this.#level = level;
  }
}
