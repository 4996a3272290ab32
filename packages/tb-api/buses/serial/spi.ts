// SPI in its four modes: a controller, a peripheral, and a monitor of the frames between them.
import { inspect } from "node:util";
import { plural } from "../../../support/text.js";
import {
  Component,
  type CoverGroup,
  type Duration,
  Event,
  Lock,
  Logic,
  type Parent,
  type Port,
  type Signal,
  type Trigger,
} from "../../public.js";
import { Fifo, Inbox } from "../fifo.js";
import { checkWhole } from "../lanes.js";
import {
  type BusOptions,
  checkOptions,
  type GroupOptions,
  modelPath,
  pickOptions,
} from "../monitor.js";
import { resetOf } from "../reset.js";
import { type Rule, type RuleOptions, Rules } from "../rules.js";
import { Wiring } from "../wiring.js";

const OPTIONS = ["bind", "reset", "waive", "mode", "wordBits", "lsbFirst", "selectHigh"];
const MAX_WORD_BITS = 48;
const SPELLINGS = {
  sclk: ["sclk", "sck"],
  mosi: ["mosi", "copi", "pico"],
  miso: ["miso", "cipo", "poci"],
  cs: ["cs_n", "csn", "ncs", "csb", "ss_n", "ssn", "nss", "cs", "ss"],
};

/** The options of every SPI model. They bind `sclk`, and `cs`, `mosi` and `miso` if those exist. */
export interface SpiOptions extends RuleOptions, Pick<BusOptions, "bind" | "reset"> {
  /** Twice the clock's idle level (CPOL), plus 1 if its second edge samples (CPHA). Default 0. */
  readonly mode?: 0 | 1 | 2 | 3;
  /** Default 8. */
  readonly wordBits?: number;
  /** By default the highest bit of a word goes first. */
  readonly lsbFirst?: boolean;
  /** By default `cs` is active low. */
  readonly selectHigh?: boolean;
}

/** The words that moved while `cs` was active. One with X or Z bits is `undefined`. */
export interface SpiFrame {
  /** From the controller. */
  readonly mosi: readonly (number | undefined)[];
  /** From the peripheral. */
  readonly miso: readonly (number | undefined)[];
}

/** Watches an SPI bus: emits its frames, and checks its rules. */
export class SpiMonitor extends Component {
  /** Each frame, as `cs` ends it. With no `cs`, each word is a frame. */
  readonly frames: Port<SpiFrame> = this.port("frames");
  /** @internal */
  readonly pins: { sclk: Signal } & Record<"cs" | "mosi" | "miso", Signal | undefined>;
  /** @internal */
  readonly format: { idle: number; late: boolean; wordBits: number; active: number };
  /** @internal Emits when a peripheral is to put out its next bit, or to let go of `miso`. */
  readonly shifts = new Event(this.sim, "shift");
  /** @internal Emits when the first bit of a word has been sampled. */
  readonly wordBegan = new Event(this.sim, "word");
  /** @internal The frame so far, or undefined if there is none. */
  frame: { mosi: (number | undefined)[]; miso: (number | undefined)[] } | undefined;
  /** @internal How many bits of the next word have been sampled. */
  bits = 0;
  readonly #lsbFirst: boolean;
  readonly #isReset: () => boolean;
  /** The clock of its checks. */
  readonly #changed = new Event(this.sim, "change of sclk or cs");
  readonly #rules: Rules;
  readonly #rule: Record<"known" | "idle" | "whole" | "stable", Rule>;
  /** NaN once a bit was X or Z. */
  #word = { mosi: 0, miso: 0 };
  #levels = { sclk: NaN, cs: NaN };

  constructor(parent: Parent, name: string, options: SpiOptions = {}) {
    super(parent, name);
    checkOptions(this, options, OPTIONS);
    const { mode = 0, wordBits = 8, lsbFirst = false, selectHigh = false } = options;
    checkWhole("mode", mode, 0, 3);
    checkWhole("wordBits", wordBits, 1, MAX_WORD_BITS);
    this.format = { idle: mode >> 1, late: mode % 2 === 1, wordBits, active: selectHigh ? 1 : 0 };
    this.#lsbFirst = lsbFirst;
    this.#isReset = resetOf(options.reset);
    const wiring = new Wiring(modelPath(this), (path) => this.signal(path), options.bind);
    const wanted = (name: keyof typeof SPELLINGS): object => ({
      width: 1,
      spellings: SPELLINGS[name],
    });
    this.pins = {
      sclk: wiring.required("sclk", "manager", wanted("sclk")),
      cs: wiring.optional("cs", "manager", wanted("cs")),
      mosi: wiring.optional("mosi", "manager", wanted("mosi")),
      miso: wiring.optional("miso", "subordinate", wanted("miso")),
    };
    if (!this.pins.mosi && !this.pins.miso) wiring.refuseMissing("mosi", wanted("mosi"));
    wiring.refuseUnusedNames();
    const rules = (this.#rules = new Rules(this, this.#changed, options.waive));
    this.#rule = {
      known: rules.add("sclk and cs are known"),
      idle: rules.add("sclk is idle when cs changes"),
      whole: rules.add("a frame has whole words"),
      stable: rules.add("mosi is stable as it is sampled"),
    };
    rules.refuseUnknownWaivers();
    for (const signal of [this.pins.sclk, this.pins.cs]) {
      if (signal) this.everyCycle(signal.change(), () => this.#onChange());
    }
  }

  /** Makes a coverage group for the frames from now on. */
  cover(options: GroupOptions = {}): CoverGroup<SpiFrame> {
    const most = 2 ** this.format.wordBits - 1;
    return this.sim.cover<SpiFrame>(
      modelPath(this),
      (c) => {
        const lengths = { one: 1, two: 2, more: c.range(3, Infinity) };
        if (this.pins.cs) c.item("words", (s) => s.mosi.length, lengths);
        const values = { zeros: 0, ...(most > 1 && { mixed: c.range(1, most - 1) }), ones: most };
        for (const line of ["mosi", "miso"] as const) {
          if (this.pins[line]) c.item(`last word on ${line}`, (s) => s[line].at(-1), values);
        }
      },
      { ...options, on: this.frames },
    );
  }

  override run(): void {
    this.#onChange();
    // Without a first cycle, the checks of a bus that stays idle would warn that they never ran.
    this.#changed.emit();
  }

  /** @internal The place, in its word, of the bit that goes after `count` others. */
  weightOf(count: number): number {
    return 2 ** (this.#lsbFirst ? count : this.format.wordBits - 1 - count);
  }

  #onChange(): void {
    const { pins, format } = this;
    const before = this.#levels;
    const sclk = levelOf(pins.sclk.logic);
    const cs = pins.cs ? levelOf(pins.cs.logic) : format.active;
    if (Object.is(sclk, before.sclk) && Object.is(cs, before.cs)) return;
    this.#levels = { sclk, cs };
    this.#changed.emit();
    // At time 0 nothing has a sampled value.
    if (this.sim.now > 0n && this.frame && this.#isReset()) this.#close();
    else if (this.frame) this.#inFrame(sclk, cs, before.sclk);
    else if (pins.cs ? cs === format.active && before.cs !== cs : sclk === format.idle) {
      // A select that is tied active, or that comes out of X, has not changed.
      if (pins.cs && !Number.isNaN(before.cs)) this.#judgeIdle(sclk, before.sclk);
      this.#open();
    }
  }

  #inFrame(sclk: number, cs: number, sclkBefore: number): void {
    const { pins, format, frame } = this;
    const unknown = Number.isNaN(cs) ? pins.cs : Number.isNaN(sclk) ? pins.sclk : undefined;
    this.#rule.known.judge(!!unknown && `${unknown.path} is ${unknown.logic.toString()}`, [
      unknown,
    ]);
    if (unknown) return this.#close();
    // A controller may end its last clock pulse in the very step in which it ends the frame.
    const isSampling = (sclk !== format.idle) !== format.late;
    if (sclk !== sclkBefore && !Number.isNaN(sclkBefore)) {
      if (isSampling) this.#sampleBit();
      else this.shifts.emit();
    }
    if (cs === format.active) return;
    this.#judgeIdle(sclk, sclk);
    const fault = this.bits > 0 && `it ended after ${plural(this.bits, "bit")} of a word`;
    if (!this.#rules.broken) this.#rule.whole.judge(fault, [pins.cs, pins.sclk]);
    this.#close();
    if (!this.#rules.broken && frame!.mosi.length > 0) this.frames.emit(frame!);
  }

  #judgeIdle(sclk: number, before: number): void {
    const { pins, format } = this;
    const level = sclk === format.idle ? before : sclk;
    const fault = level !== format.idle && `${pins.sclk.path} idles at ${format.idle} in this mode`;
    this.#rule.idle.judge(fault, [pins.cs, pins.sclk]);
  }

  #open(): void {
    [this.frame, this.bits, this.#word] = [{ mosi: [], miso: [] }, 0, { mosi: 0, miso: 0 }];
    if (!this.format.late) this.shifts.emit();
  }

  #close(): void {
    this.frame = undefined;
    this.shifts.emit();
  }

  #sampleBit(): void {
    const { pins, frame } = this;
    const word = this.#word;
    if (pins.mosi) {
      const changes = !pins.mosi.logic.equals(pins.mosi.sampledLogic);
      const fault = changes && `${pins.mosi.path} changes with the edge: is the mode right?`;
      this.#rule.stable.judge(fault, [pins.mosi, pins.sclk, pins.cs]);
    }
    if (this.bits === 0) this.wordBegan.emit();
    const weight = this.weightOf(this.bits++);
    for (const line of ["mosi", "miso"] as const) {
      word[line] += weight * (pins[line] ? levelOf(pins[line].sampledLogic) : NaN);
      if (this.bits < this.format.wordBits) continue;
      frame![line].push(Number.isNaN(word[line]) ? undefined : word[line]);
      word[line] = 0;
    }
    if (this.bits < this.format.wordBits) return;
    this.bits = 0;
    if (pins.cs || this.#rules.broken) return;
    this.frame = { mosi: [], miso: [] };
    this.frames.emit(frame!);
  }
}

/** Drives `sclk`, `cs` and `mosi`. Each call is one frame, and overlapping calls take turns. */
export class SpiController extends Component {
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: SpiMonitor;
  /** Its monitor's: each frame, as it ends. */
  readonly frames: Port<SpiFrame>;
  readonly #halves: readonly [bigint, bigint];
  readonly #turn = new Lock(this.sim, this.path);

  /** `period` is that of `sclk`. */
  constructor(
    parent: Parent,
    name: string,
    options: Omit<SpiOptions, "reset"> & { readonly period: Duration },
  ) {
    super(parent, name);
    checkOptions(this, options, [...OPTIONS.filter((one) => one !== "reset"), "period"]);
    const period = this.sim.ticks(options.period ?? 0n);
    if (period < 2n) throw new RangeError(`${this.path} needs a period, such as "100ns"`);
    this.#halves = [period / 2n, period - period / 2n];
    this.monitor = this.create(SpiMonitor, "monitor", pickOptions(options, OPTIONS));
    this.frames = this.monitor.frames;
    const { pins, format } = this.monitor;
    pins.sclk.value = format.idle;
    if (pins.cs) pins.cs.value = 1 - format.active;
    if (pins.mosi) pins.mosi.value = 0;
  }

  /** Sends the words, and gives those that came back. Fails if one has X or Z bits. */
  async transfer(words: ArrayLike<number>): Promise<number[]> {
    return this.#requireKnown(await this.#exchange(words), 0);
  }

  /** Sends the words, whatever `miso` does. */
  async write(words: ArrayLike<number>): Promise<void> {
    await this.#exchange(words);
  }

  /** Sends a command, and in the same frame `count` zeros. Gives what came back for those. */
  async read(command: ArrayLike<number>, count: number): Promise<number[]> {
    checkWhole("a read's count", count);
    const words = [...wordsOf(command, this.monitor), ...new Array<number>(count).fill(0)];
    return this.#requireKnown(await this.#exchange(words), command.length);
  }

  #requireKnown(words: number[], from: number): number[] {
    const at = words.findIndex((word, at) => at >= from && Number.isNaN(word));
    if (at < 0) return words.slice(from);
    const { miso } = this.monitor.pins;
    const why = miso ? `${miso.path} was X or Z in word ${at} of the frame` : "it has no miso";
    throw new Error(`${this.path} cannot read: ${why}`);
  }

  /** A word with X or Z bits comes back as NaN. */
  async #exchange(given: ArrayLike<number>): Promise<number[]> {
    const words = wordsOf(given, this.monitor);
    const { pins, format } = this.monitor;
    const objection = this.raiseObjection(`a frame of ${plural(words.length, "word")}`);
    const received: number[] = [];
    const frame = async (): Promise<void> => {
      await this.sim.wait(this.#halves[0]);
      if (pins.cs) pins.cs.value = format.active;
      try {
        for (const word of words) received.push(await this.#exchangeWord(word));
        await this.sim.wait(this.#halves[0]);
      } finally {
        // Also if the caller is cancelled, so that the next frame is one of its own.
        pins.sclk.value = format.idle;
        if (pins.cs) pins.cs.value = 1 - format.active;
      }
      await this.sim.wait(this.#halves[1]);
    };
    try {
      await this.#turn.hold(frame);
    } finally {
      objection.drop();
    }
    return received;
  }

  async #exchangeWord(word: number): Promise<number> {
    const { pins, format } = this.monitor;
    let received = 0;
    for (let count = 0; count < format.wordBits; count++) {
      const weight = this.monitor.weightOf(count);
      const shift = (): void => {
        if (pins.mosi) pins.mosi.value = Math.floor(word / weight) % 2;
      };
      const sample = (): void => {
        received += weight * (pins.miso ? levelOf(pins.miso.logic) : NaN);
      };
      if (!format.late) shift();
      await this.sim.wait(this.#halves[0]);
      if (!format.late) sample();
      pins.sclk.value = 1 - format.idle;
      if (format.late) shift();
      await this.sim.wait(this.#halves[1]);
      if (format.late) sample();
      pins.sclk.value = format.idle;
    }
    return received;
  }
}

/** Answers a controller on `miso`, which it leaves at Z while it is not selected. */
export class SpiPeripheral extends Component {
  /** Chooses a word, if none is queued, from those that this frame has brought. By default 0. */
  respond: (received: SpiFrame["mosi"]) => number;
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: SpiMonitor;
  /** Its monitor's: each frame, as it ends. */
  readonly frames: Port<SpiFrame>;
  readonly #inbox = new Inbox<SpiFrame>(this);
  readonly #queued = new Fifo<number>();
  #word = 0;
  /** Whether that word came from the queue. */
  #fromQueue = false;

  constructor(
    parent: Parent,
    name: string,
    options: SpiOptions & { readonly respond?: (received: SpiFrame["mosi"]) => number } = {},
  ) {
    super(parent, name);
    checkOptions(this, options, [...OPTIONS, "respond"]);
    this.respond = options.respond ?? (() => 0);
    this.monitor = this.create(SpiMonitor, "monitor", pickOptions(options, OPTIONS));
    this.frames = this.monitor.frames;
    this.frames.connect(this.#inbox.add);
    this.monitor.shifts.connect(() => this.#shift());
    // In modes 0 and 2 a word's first bit goes out before it is known that the frame goes on.
    this.monitor.wordBegan.connect(() => void (this.#fromQueue && this.#queued.shift()));
    this.#shift();
  }

  /** Queues words to answer with, in this frame or later ones. */
  queue(words: ArrayLike<number>): void {
    for (const word of wordsOf(words, this.monitor)) this.#queued.push(word);
    // With no `cs`, the first bit of the next word is already out.
    const { pins, format, bits } = this.monitor;
    if (!pins.cs && !format.late && bits === 0 && levelOf(pins.sclk.logic) === format.idle)
      this.#shift();
  }

  /** Fires with the oldest frame that it has not given yet. */
  receive(): Trigger<SpiFrame> {
    return this.#inbox.take();
  }

  #shift(): void {
    const { frame, bits, pins } = this.monitor;
    if (!pins.miso) return;
    if (!frame) return void (pins.miso.value = Logic.z(1));
    if (bits === 0) {
      this.#fromQueue = this.#queued.size > 0;
      [this.#word] = wordsOf([this.#queued.first ?? this.respond(frame.mosi)], this.monitor);
    }
    pins.miso.value = Math.floor(this.#word / this.monitor.weightOf(bits)) % 2;
  }
}

function levelOf(bit: Logic): number {
  return bit.isKnown ? Number(bit.toBigInt()) : NaN;
}

function wordsOf(words: ArrayLike<number>, { format }: SpiMonitor): number[] {
  if (typeof words !== "object" || typeof words?.length !== "number") {
    throw new TypeError(`expected a list of words, not ${inspect(words)}`);
  }
  return Array.from(
    words,
    (word) => (checkWhole("a word", word, 0, 2 ** format.wordBits - 1), word),
  );
}
