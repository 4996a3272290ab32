// Bytes or bits to items.
import { refuseUnknownOptions } from "../../../support/names.js";
import { UnpackError } from "../errors.js";
import { toInt } from "../integers.js";
import {
  type Field,
  type ListField,
  type ScalarField,
  type StringField,
  isPacked,
  isScalar,
  valueOf,
} from "../language/fields.js";
import { type Path, pathName } from "../language/nodes.js";
import type { AnyStruct, Item } from "../language/struct.js";
import { BitStream, type Unit } from "./bit-stream.js";
import { UNKNOWN, brokenRules, inSubtype, membersIn } from "./check.js";
import { type Frame, deduceKnobs, solveFor } from "./deduce.js";
import { leastWidth } from "./outline.js";
import { type PackOptions, traceLine } from "./pack.js";

/** How to read an item. */
export interface UnpackOptions<T> extends PackOptions {
  /** Values for knobs, which the data does not hold. The others are deduced from constraints. */
  readonly knobs?: Partial<T>;
}

/** A subtype that hangs on a knob is not in the data, so each is tried, up to this many in all. */
const MOST_READINGS = 256;

/** A guess at a knob that selects a subtype: the choice taken, out of how many. */
interface Guess {
  taken: number;
  readonly count: number;
}

/** One reading of the data, under one set of guesses. */
class Reading {
  readonly trace: string[] = [];
  private readonly path: (string | number)[] = [];
  private readonly frames: (Frame & { readonly depth: number })[] = [];
  private guessed = 0;
  private lastField = "";

  constructor(
    private readonly root: AnyStruct,
    private readonly stream: BitStream,
    private readonly guesses: Guess[],
    private readonly options: UnpackOptions<unknown>,
  ) {}

  /** @param slack The most zero bits that may pad the end. */
  readAll(slack: number): Item {
    const holder: Item = {};
    this.readStruct(this.root, holder, "item", 0);
    const { offset, bitsLeft } = this.stream;
    if (bitsLeft > slack || this.stream.read(bitsLeft) !== 0) {
      const message = `${bitsLeft} bits are left over after ${this.lastField}, at bit ${offset}`;
      throw new UnpackError(`Cannot unpack ${this.root.name}: ${message}`, this.lastField, offset);
    }
    return holder.item as Item;
  }

  /** Reads into `holder[key]`, in place, so that constraints see it. `after` bits must follow. */
  private read(field: Field, holder: Item, key: string | number, after: number): void {
    this.path.push(key);
    if (field.kind === "attachment") holder[key] = field.initial();
    else if (field.kind === "struct") this.readStruct(field, holder, key, after);
    else if (!isScalar(field)) this.readList(field, holder, key, after);
    else if (!field.knob) holder[key] = this.readScalar(field);
    this.path.pop();
  }

  private readScalar(field: ScalarField): unknown {
    const { offset, bitsLeft } = this.stream;
    if (bitsLeft < field.width) {
      this.fail(`the data ran out: ${field.width} bits are needed and ${bitsLeft} are left`);
    }
    const code = this.stream.read(field.width);
    let ordinal = field.kind === "enum" ? field.codes.indexOf(code as number) : code;
    if (ordinal < 0) this.fail(`${code} is not the code of any of its values`, offset);
    if (field.kind === "int" && field.signed) {
      ordinal = toInt(BigInt.asIntN(field.width, BigInt(code)));
    }
    const value = valueOf(field, ordinal);
    if (this.options.trace) {
      this.trace.push(
        traceLine(offset, pathName([this.root.name, ...this.path]), field, code, value),
      );
    }
    return value;
  }

  private readStruct(struct: AnyStruct, holder: Item, key: string | number, after: number): void {
    const { members } = struct.definition;
    const { widths } = struct.outline;
    const item: Item = {};
    const knobs: Item = (this.frames.length === 0 && this.options.knobs) || {};
    for (const { name, field } of members)
      item[name] = (isPacked(field) ? UNKNOWN : knobs[name]) ?? UNKNOWN;
    holder[key] = item;
    this.guessSubtypes(struct, item);
    this.frames.push({ struct, item, depth: this.path.length });
    members.forEach(({ name, field, subtype }, i) => {
      if (!inSubtype(item, subtype)) return;
      let later = after;
      for (let j = i + 1; j < members.length; j++) {
        if (inSubtype(item, members[j].subtype)) later += widths[j];
      }
      this.read(field, item, name, later);
      if (this.frames.length === 1 && isPacked(field)) this.lastField = name;
    });
    this.frames.pop();
    deduceKnobs({ struct, item });
    const whole: Item = (holder[key] = {});
    for (const { name } of membersIn(struct, item)) whole[name] = item[name];
  }

  private guessSubtypes(struct: AnyStruct, item: Item): void {
    for (const [key, choices] of struct.outline.hiddenSelectors) {
      if (item[key] !== UNKNOWN) continue;
      const guess = (this.guesses[this.guessed++] ??= { taken: 0, count: choices.length });
      item[key] = choices[guess.taken];
    }
  }

  private readList(
    field: ListField | StringField,
    holder: Item,
    key: string | number,
    after: number,
  ): void {
    const length = this.lengthOf(field, holder, key);
    const width = leastWidth(field.element);
    const elements: unknown[] = [];
    holder[key] = elements;
    if (!isPacked(field)) return;
    // With no length to go by, the list takes all that the later fields leave.
    const more = (): boolean =>
      length === undefined
        ? elements.length < field.maxLength && width > 0 && this.stream.bitsLeft - after >= width
        : elements.length < length;
    while (more()) {
      const following = Math.max(0, (length ?? 0) - elements.length - 1) * width;
      this.read(field.element, elements as unknown as Item, elements.length, after + following);
    }
    if (field.kind === "string") holder[key] = elements.join("");
  }

  /** The length that the type, or a constraint of any enclosing struct, gives a list. */
  private lengthOf(
    field: ListField | StringField,
    holder: Item,
    key: string | number,
  ): number | undefined {
    if (field.minLength === field.maxLength) return field.minLength;
    const standIn = { length: UNKNOWN as unknown };
    holder[key] = standIn;
    for (const frame of this.frames.toReversed()) {
      const path: Path = [...this.path.slice(frame.depth), "length"];
      standIn.length = UNKNOWN;
      const length = solveFor(frame, pathName(path), (value) => (standIn.length = value));
      if (length === UNKNOWN) continue;
      if (length === undefined || length < 0) this.fail("no length satisfies its constraint");
      return Number(length);
    }
    return undefined;
  }

  private fail(problem: string, offset = this.stream.offset): never {
    const field = pathName(this.path);
    const message = `Cannot unpack ${this.root.name}.${field} at bit ${offset}: ${problem}`;
    throw new UnpackError(message, field, offset);
  }
}

/** Moves on to the next set of guesses, like an odometer. False when there is none. */
function advance(guesses: Guess[]): boolean {
  while (guesses.length > 0) {
    const last = guesses[guesses.length - 1];
    if (++last.taken < last.count) return true;
    guesses.pop();
  }
  return false;
}

export function unpackItem(
  struct: AnyStruct,
  data: ArrayLike<number>,
  unit: Unit,
  options: UnpackOptions<unknown> = {},
): Item {
  refuseUnknownOptions("unpack()", options, ["order", "trace", "knobs"]);
  const units = Array.from(data);
  const bad = units.findIndex(
    (value) => !Number.isInteger(value) || value < 0 || value >= 2 ** unit,
  );
  if (bad >= 0) {
    const what = unit === 1 ? "bit" : "byte";
    throw new RangeError(
      `Cannot unpack ${struct.name}: ${units[bad]}, at index ${bad}, is not a ${what}`,
    );
  }
  const guesses: Guess[] = [];
  const read = (): { outcome: Item | UnpackError; faults: number; trace: string[] } => {
    const stream = new BitStream(units, unit, options.order);
    const reading = new Reading(struct, stream, guesses, options);
    const outcome = attempt(reading, unit - 1);
    const { trace } = reading;
    if (outcome instanceof UnpackError) return { outcome, faults: Infinity, trace };
    return { outcome, faults: guesses.length && brokenRules(struct, outcome).length, trace };
  };
  let best = read();
  for (let tried = 1; best.faults > 0 && tried < MOST_READINGS && advance(guesses); tried++) {
    const next = read();
    if (next.faults < best.faults) best = next;
  }
  for (const line of best.trace) options.trace?.(line);
  if (best.outcome instanceof UnpackError) {
    // It arose too deep for its stack to reach the user's line.
    Error.captureStackTrace(best.outcome);
    throw best.outcome;
  }
  return best.outcome;
}

function attempt(reading: Reading, slack: number): Item | UnpackError {
  try {
    return reading.readAll(slack);
  } catch (error) {
    if (error instanceof UnpackError) return error;
    throw error;
  }
}
