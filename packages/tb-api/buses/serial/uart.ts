// A UART's line: a start bit, data from the lowest bit up, perhaps parity, and stop bits.
import { inspect } from "node:util";
import type { Stall } from "../../../support/stall.js";
import {
  Component,
  type CoverGroup,
  Driver,
  Event,
  first,
  type Parent,
  type Port,
  type Signal,
  type Trigger,
} from "../../public.js";
import { Inbox } from "../fifo.js";
import { stallerOf } from "../handshake.js";
import { checkWhole, hex, toBytes } from "../lanes.js";
import { type BusOptions, checkOptions, type GroupOptions } from "../monitor.js";
import { resetOf } from "../reset.js";
import { type Rule, type RuleOptions, Rules } from "../rules.js";
import { isSignal } from "../wiring.js";

const FORMAT_OPTIONS = ["line", "baud", "dataBits", "parity", "stopBits"];
const PARITIES = ["none", "even", "odd", "mark", "space"] as const;
const MIN_TICKS_A_BIT = 8;
/** How far from its place, in bits, an edge may be. At half a bit, data would be wrong. */
const MOST_DRIFT = 0.4;

/** The line, and the form of its characters. */
export interface UartOptions {
  /** The signal that a transmitter drives, or that a receiver listens to. */
  readonly line: Signal;
  /** Bits a second. */
  readonly baud: number;
  /** From 5 to 9. Default 8. */
  readonly dataBits?: number;
  /** Default `"none"`. */
  readonly parity?: (typeof PARITIES)[number];
  /** Default 1. */
  readonly stopBits?: 1 | 1.5 | 2;
}

/** One character, and what was or is to be wrong with it. */
export interface UartCharacter {
  /** Its data bits. */
  readonly value: number;
  /** Whether its parity bit is wrong. */
  readonly parityError?: boolean;
  /** Whether its stop bit is low. With the value 0 and no parity, that is a break. */
  readonly framingError?: boolean;
}

class Format {
  readonly line: Signal;
  readonly dataBits: number;
  readonly parity: (typeof PARITIES)[number];
  readonly stopBits: number;
  /** Not rounded, so that the error does not add up over a character. */
  readonly ticksABit: number;

  constructor(
    private readonly owner: Component,
    { line, baud, dataBits = 8, parity = "none", stopBits = 1 }: UartOptions,
  ) {
    const refuse = (why: string, given: unknown): never => {
      throw new RangeError(`${owner.path}: ${why}, not ${inspect(given, { depth: 0 })}`);
    };
    if (!isSignal(line) || line.width !== 1) refuse("line is a signal of one bit", line);
    if (typeof baud !== "number" || !(baud > 0)) refuse("baud is a number above 0", baud);
    checkWhole("dataBits", dataBits, 5, 9);
    if (!PARITIES.includes(parity)) refuse(`parity is one of ${PARITIES.join(", ")}`, parity);
    if (![1, 1.5, 2].includes(stopBits)) refuse("stopBits is 1, 1.5 or 2", stopBits);
    [this.line, this.dataBits, this.parity, this.stopBits] = [line, dataBits, parity, stopBits];
    this.ticksABit = Number(owner.sim.ticks("1s")) / baud;
    if (this.ticksABit < MIN_TICKS_A_BIT) {
      throw new RangeError(`${owner.path}: ${baud} baud is too fast for the design's precision`);
    }
  }

  parityOf(value: number): number {
    const ones = value.toString(2).replaceAll("0", "").length;
    return { none: 0, even: ones % 2, odd: 1 - (ones % 2), mark: 1, space: 0 }[this.parity];
  }

  /** Fires this many bits after `start`. */
  until(start: bigint, bits: number): Trigger {
    const { sim } = this.owner;
    return sim.wait(start + BigInt(Math.round(bits * this.ticksABit)) - sim.now);
  }
}

/** Sends characters. An item is a value, or a character with the errors that it is to have. */
export class UartTransmitter extends Driver<number | UartCharacter> {
  /** Whether it idles for a bit's time before a character: a chance, or a pattern. Default 0. */
  stall: Stall;
  readonly #format: Format;
  readonly #stalls: () => boolean;
  #hasIdled = false;

  constructor(parent: Parent, name: string, options: UartOptions & { readonly stall?: Stall }) {
    super(parent, name);
    checkOptions(this, options, [...FORMAT_OPTIONS, "stall"]);
    this.#format = new Format(this, options);
    this.stall = options.stall ?? 0;
    this.#stalls = stallerOf(this, "line");
    options.line.value = 1;
  }

  /** Sends bytes, or text as UTF-8, and ends with the last stop bit. */
  async write(bytes: ArrayLike<number> | string): Promise<void> {
    const values = typeof bytes === "string" ? new TextEncoder().encode(bytes) : toBytes(bytes);
    for (const value of values) this.#check(value);
    await this.play([...values], { lock: true });
  }

  protected async drive(item: number | UartCharacter): Promise<void> {
    const format = this.#format;
    const { value, parityError, framingError } = this.#check(item);
    // A receiver has to see the line high before it can see it fall.
    while (!this.#hasIdled || this.#stalls()) {
      await format.until(this.sim.now, 1);
      this.#hasIdled = true;
    }
    const bits = [0, ...Array.from({ length: format.dataBits }, (_, at) => (value >> at) & 1)];
    if (format.parity !== "none") bits.push(format.parityOf(value) ^ (parityError ? 1 : 0));
    if (framingError) bits.push(0);
    const start = this.sim.now;
    for (const [at, bit] of bits.entries()) {
      format.line.value = bit;
      await format.until(start, at + 1);
    }
    format.line.value = 1;
    await format.until(start, bits.length + format.stopBits);
  }

  #check(item: number | UartCharacter): UartCharacter {
    const character = typeof item === "object" ? item : { value: item };
    checkOptions(this, character, ["value", "parityError", "framingError"]);
    checkWhole("a character", character.value, 0, 2 ** this.#format.dataBits - 1);
    if (!character.parityError || this.#format.parity !== "none") return character;
    throw new RangeError(`${this.path} has no parity bit to get wrong`);
  }
}

/** Listens to a line, which it never drives, and checks its characters. */
export class UartReceiver extends Component {
  /** Each character, in the middle of its last stop bit. It has errors only if they are waived. */
  readonly characters: Port<Required<UartCharacter>> = this.port("characters");
  readonly #format: Format;
  readonly #inbox = new Inbox<Required<UartCharacter>>(this);
  /** The clock of its checks. */
  readonly #judged = new Event(this.sim, "character");
  readonly #rules: Rules;
  readonly #rule: Record<"known" | "start" | "timing" | "stop", Rule> & { parity?: Rule };
  /** Whether a reset has come since the character began. */
  #wasReset = false;
  readonly #resets = new Event(this.sim, "reset");

  /** With a `clock` and a `reset`, it drops a character that the reset cuts short. */
  constructor(
    parent: Parent,
    name: string,
    options: UartOptions & RuleOptions & Partial<Pick<BusOptions, "clock" | "reset">>,
  ) {
    super(parent, name);
    checkOptions(this, options, [...FORMAT_OPTIONS, "waive", "clock", "reset"]);
    this.#format = new Format(this, options);
    const rules = (this.#rules = new Rules(this, this.#judged, options.waive));
    this.#rule = {
      known: rules.add("the line is known"),
      start: rules.add("a start bit is low"),
      timing: rules.add("edges keep to the baud rate"),
      parity: this.#format.parity === "none" ? undefined : rules.add("the parity is right"),
      stop: rules.add("a stop bit is high"),
    };
    rules.refuseUnknownWaivers();
    this.characters.connect(this.#inbox.add);
    if (options.reset === undefined) return;
    if (!isSignal(options.clock)) throw new TypeError(`${this.path} needs a clock for its reset`);
    const isReset = resetOf(options.reset);
    this.everyCycle(options.clock, () => {
      if (this.#wasReset || !isReset()) return;
      this.#wasReset = true;
      this.#resets.emit();
    });
  }

  /** Fires with the oldest character that it has not given yet. */
  receive(): Trigger<Required<UartCharacter>> {
    return this.#inbox.take();
  }

  /** The values of the next `length` characters. For nine data bits, use `receive`. */
  async read(length: number): Promise<Uint8Array> {
    checkWhole("a read's length", length);
    const values: number[] = [];
    while (values.length < length) values.push((await this.receive()).value);
    return toBytes(values);
  }

  /** Makes a coverage group for the characters from now on. */
  cover(options: GroupOptions = {}): CoverGroup<UartCharacter> {
    const { dataBits } = this.#format;
    const most = 2 ** dataBits - 1;
    return this.sim.cover<UartCharacter>(
      this.path,
      (c) => {
        c.item("value", (s) => s.value, { zeros: 0, mixed: c.range(1, most - 1), ones: most });
        for (let bit = 0; bit < dataBits; bit++)
          c.item(`bit ${bit}`, (s) => (s.value >> bit) & 1, [0, 1]);
      },
      { ...options, on: this.characters },
    );
  }

  override async run(): Promise<void> {
    const { line } = this.#format;
    // Without a first cycle, the checks of a line that stays idle would warn that they never ran.
    this.#judged.emit();
    for (;;) {
      // The line may be X or low until the design's reset, and is low after a break.
      while (line.logic.bit(0) !== "1") await line.change();
      await line.change();
      this.#wasReset = false;
      const verdicts: [Rule, string | false][] = [];
      const character = await this.#receiveCharacter(verdicts);
      if (this.#wasReset) continue;
      for (const [rule, fault] of verdicts) if (!this.#rules.broken) rule.judge(fault, [line]);
      this.#judged.emit();
      if (character && !this.#rules.broken) this.characters.emit(character);
    }
  }

  /** Samples each bit in its middle. It gives nothing for a glitch, or for an X. */
  async #receiveCharacter(
    verdicts: [Rule, string | false][],
  ): Promise<Required<UartCharacter> | undefined> {
    const format = this.#format;
    const { line, dataBits, stopBits } = format;
    const start = this.sim.now;
    const firstStop = 1 + dataBits + (this.#rule.parity ? 1 : 0);
    const middles = Array.from({ length: firstStop + 1 }, (_, bit) => bit + 0.5);
    if (stopBits > 1) middles.push(firstStop + (1 + stopBits) / 2);
    const levels: number[] = [];
    let drift: string | false = false;
    for (const middle of middles) {
      for (let changed = true; changed;) {
        if (!line.logic.isKnown)
          return void verdicts.push([this.#rule.known, `${line.path} is ${line.logic.toString()}`]);
        const { index } = await first(
          format.until(start, middle),
          line.change(),
          this.#resets.next(),
        );
        // The next character may begin within this bit's time.
        if (this.#wasReset) return undefined;
        changed = index === 1;
        const at = Number(this.sim.now - start) / format.ticksABit;
        if (changed && Math.abs(at - Math.round(at)) > MOST_DRIFT) {
          drift ||= `${line.path} changed ${at.toFixed(2)} bits after the start bit began`;
        }
      }
      levels.push(line.logic.bit(0) === "1" ? 1 : 0);
      if (levels[0] === 1) {
        return void verdicts.push([this.#rule.start, `${line.path} was low for under half a bit`]);
      }
    }
    const value = levels.slice(1, 1 + dataBits).reduceRight((sum, bit) => 2 * sum + bit, 0);
    const parityError = !!this.#rule.parity && levels[firstStop - 1] !== format.parityOf(value);
    const framingError = levels.slice(firstStop).includes(0);
    const { known, start: low, timing, parity, stop } = this.#rule;
    verdicts.push([known, false], [low, false], [timing, drift]);
    if (parity)
      verdicts.push([parity, parityError && `it is not ${format.parity} in ${hex(value)}`]);
    verdicts.push([stop, framingError && `it is low after ${hex(value)}`]);
    return { value, parityError, framingError };
  }
}
