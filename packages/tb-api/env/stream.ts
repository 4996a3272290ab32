// A source, a sink and a monitor for valid/ready interfaces such as AXI-Stream.
import { refuseUnknownOptions } from "../../support/names.js";
import { PatternCursor, type Stall, type StallPattern } from "../../support/stall.js";
import { Signal } from "../sim/signals/signal.js";
import { after, and, not, stable, when } from "../temporal/operators.js";
import { Component, type ComponentOptions, type Parent } from "./component.js";
import { Driver } from "./driver.js";
import type { Port } from "./port.js";

const MAX_NUMBER_WIDTH = 53;

/** What moves in one handshake. A field is a number, or a bigint if it has over 53 bits. */
type BeatFields<Beat> = { [Name in keyof Beat]: number | bigint };
type DataBeat = { data: number };

/** The options of the stream components. They bind the names `valid`, `ready` and the fields. */
export interface StreamOptions<Beat = DataBeat> extends ComponentOptions {
  /** Beats move at its rising edges. */
  readonly clock: Signal;
  /** True during reset. For one that is active low: `() => !aresetn.sampled`. */
  readonly reset?: Signal | (() => boolean);
  /** The signals that make up a beat. Default `["data"]`. */
  readonly fields?: readonly (keyof Beat & string)[];
  /** The first value of a source's or a sink's `stall`, or if it is a list, of its `stallPattern`. */
  readonly stall?: Stall;
}

/** Emits each beat, and checks that one that is offered stays, unchanged, until it is taken. */
export class StreamMonitor<Beat extends BeatFields<Beat> = DataBeat> extends Component {
  /** Each beat, as it is taken. */
  readonly beats: Port<Beat> = this.port("beats");

  constructor(parent: Parent, name: string, options: StreamOptions<Beat>) {
    super(parent, name, options);
    if (Object.getPrototypeOf(new.target) === Component) checkStreamOptions(options);
    const [valid, ready] = [this.signal("valid", 1), this.signal("ready", 1)];
    const fields = fieldsOf(options).map((field) => [field, this.signal(field)] as const);
    const inReset = resetOf(options);
    this.everyCycle(options.clock, () => {
      if (inReset() || !valid.sampled || !ready.sampled) return;
      const beat: Record<string, number | bigint> = {};
      for (const [field, signal] of fields) beat[field] = sample(signal);
      this.beats.emit(beat as Beat);
    });
    const unchanged = and(valid, ...fields.map(([, signal]) => stable(signal)));
    const rule = when(and(valid, not(ready))).then(after(1, unchanged));
    const checkOptions = { parent: this, disable: options.reset };
    this.sim.check("a stalled beat is held", options.clock, rule, checkOptions);
  }
}

/** Offers the beats that it is sent. */
export class StreamSource<Beat extends BeatFields<Beat> = DataBeat> extends Driver<Beat> {
  /** The chance, below 1, that it lets a cycle pass before it offers a beat. Default 0. */
  stall: number;
  /** If set, it decides in place of `stall`. Each cycle that could offer a new beat takes a step. */
  stallPattern: StallPattern | undefined;
  /** Each beat, as the design takes it. */
  readonly beats: Port<Beat>;
  readonly #valid = this.signal("valid", 1);
  readonly #ready = this.signal("ready", 1);
  readonly #cursor = new PatternCursor();
  readonly #fields: (readonly [keyof Beat & string, Signal])[];
  readonly #clock: Signal;
  readonly #inReset: () => boolean;
  /** Whether the latest edge came during reset, or there is a reset and has been no edge yet. */
  #resetting: boolean;

  constructor(parent: Parent, name: string, options: StreamOptions<Beat>) {
    super(parent, name, options);
    if (Object.getPrototypeOf(new.target) === Driver) checkStreamOptions(options);
    [this.stall, this.stallPattern] = stallOf(options);
    this.#fields = fieldsOf(options).map((field) => [field, this.signal(field)]);
    this.#clock = options.clock;
    this.#inReset = resetOf(options);
    this.#resetting = options.reset !== undefined;
    this.beats = this.create(StreamMonitor<Beat>, "monitor", monitorOptionsOf(options)).beats;
    if (options.reset)
      this.everyCycle(options.clock, () => void (this.#resetting = this.#inReset()));
  }

  protected override idle(): void {
    this.#valid.value = 0;
  }

  /** A beat that a reset interrupts is offered again after it. */
  protected async drive(beat: Beat): Promise<void> {
    do {
      while (this.#resetting || stalls(this, this.#cursor)) {
        this.idle();
        await this.#clock.posedge();
        this.#resetting = this.#inReset();
      }
      for (const [field, signal] of this.#fields) signal.value = beat[field];
      this.#valid.value = 1;
      await this.#clock.posedge().until(this.#takenOrReset);
      this.#resetting = this.#inReset();
    } while (this.#resetting);
  }

  readonly #takenOrReset = (): boolean => this.#inReset() || this.#ready.sampled === 1;
}

/** Takes beats, with back-pressure. */
export class StreamSink<Beat extends BeatFields<Beat> = DataBeat> extends Component {
  /** The chance that it holds `ready` low in a cycle. Default 0. */
  stall: number;
  /** If set, it decides in place of `stall`: `ready` is low in each cycle whose step is 1. */
  stallPattern: StallPattern | undefined;
  /** Each beat, as it is taken. */
  readonly beats: Port<Beat>;
  readonly #ready = this.signal("ready", 1);
  readonly #cursor = new PatternCursor();

  constructor(parent: Parent, name: string, options: StreamOptions<Beat>) {
    super(parent, name, options);
    if (Object.getPrototypeOf(new.target) === Component) checkStreamOptions(options);
    [this.stall, this.stallPattern] = stallOf(options);
    this.beats = this.create(StreamMonitor<Beat>, "monitor", monitorOptionsOf(options)).beats;
    this.everyCycle(options.clock, () => this.#driveReady());
  }

  override run(): void {
    this.#driveReady();
  }

  #driveReady(): void {
    this.#ready.value = !stalls(this, this.#cursor);
  }
}

/**
 * Not for a subclass, which may pass its own options on. Callers tell that by the base class, since
 * the bundler renames a class that names itself, and `sim.tree` shows the name.
 */
function checkStreamOptions<Beat>(options: StreamOptions<Beat>): void {
  refuseUnknownOptions("a stream", options, ["clock", "reset", "fields", "stall", "bind"]);
}

/** A source or sink has a monitor on its own signals. */
function monitorOptionsOf<Beat>({
  clock,
  reset,
  fields,
}: StreamOptions<Beat>): StreamOptions<Beat> {
  return { clock, reset, fields, bind: "" };
}

function fieldsOf<Beat>({ fields }: StreamOptions<Beat>): readonly (keyof Beat & string)[] {
  return fields ?? ["data" as keyof Beat & string];
}

function stallOf({ stall = 0 }: Pick<StreamOptions, "stall">): [number, StallPattern | undefined] {
  return typeof stall === "number" ? [stall, undefined] : [0, stall];
}

function stalls(
  { stall, stallPattern, random }: Pick<StreamSink, "stall" | "stallPattern" | "random">,
  cursor: PatternCursor,
): boolean {
  return stallPattern === undefined ? random.chance(stall) : cursor.next(stallPattern);
}

function resetOf({ reset }: Pick<StreamOptions, "reset">): () => boolean {
  return reset instanceof Signal ? () => reset.sampled !== 0 : (reset ?? (() => false));
}

function sample(signal: Signal): number | bigint {
  return signal.width <= MAX_NUMBER_WIDTH ? signal.sampled : signal.sampledBig;
}
