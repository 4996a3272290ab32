// Bytes or bits to items. What the data does not hold, lengths and knobs, is worked out from the
// struct's constraints.
import { refuseUnknownOptions } from "../../../support/names.js";
import { UnpackError } from "../language/errors.js";
import {
  type Field,
  type ListField,
  type ScalarField,
  type StringField,
  isPacked,
  isScalar,
  ordinalRange,
  valueOf,
} from "../language/fields.js";
import { toInt } from "../language/integers.js";
import { type Node, type Path, pathName } from "../language/nodes.js";
import { type AnyStruct, type Item, leastWidth, mentions } from "../language/rules.js";
import { UNKNOWN, brokenRules, evaluateOn, holdsOn, inSubtype, membersIn } from "./check.js";
import { BitStream, type PackOptions, type Unit, traceLine } from "./pack.js";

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
    const { widths } = struct.info;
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
    for (const [key, choices] of struct.info.hiddenSelectors) {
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

/** An item that is being filled in. */
export interface Frame {
  readonly struct: AnyStruct;
  readonly item: Item;
}

/** Equations that are not of the form `x == ...` are solved by trying this many values. */
const MOST_TRIED = 2 ** 16;

const isField = (node: Node, name: string): boolean => node.op === "field" && node.name === name;

const constraintsOn = ({ struct, item }: Frame, name: string): Node[] =>
  struct.info
    .rulesOn(name)
    .filter((rule) => inSubtype(item, rule.subtype))
    .map((rule) => rule.node);

/** The equations that a constraint asserts, given what is known. */
function equationsIn(node: Node, item: Item): Node[] {
  if (node.op === "eq") return [node];
  if (node.op === "and") return node.args.flatMap((arg) => equationsIn(arg, item));
  if (node.op !== "implies" && node.op !== "ifElse") return [];
  const condition = holdsOn(node.args[0], item);
  const branch = condition === UNKNOWN ? undefined : node.args[condition ? 1 : 2];
  return branch ? equationsIn(branch, item) : [];
}

/**
 * The value of the field `name` by an equation whose other fields are known: UNKNOWN if there is
 * no such equation, undefined if it has no solution. `assume` puts a value in the item.
 */
function solveFor(
  frame: Frame,
  name: string,
  assume: (value: number) => void,
): bigint | undefined | typeof UNKNOWN {
  const { item } = frame;
  const equations = constraintsOn(frame, name).flatMap((node) => equationsIn(node, item));
  for (const equation of equations.filter((each) => mentions(each, name))) {
    const side = equation.args.findIndex((arg) => isField(arg, name));
    const direct = side < 0 ? UNKNOWN : evaluateOn(equation.args[1 - side], item);
    if (direct !== UNKNOWN) return direct;
    if (side >= 0 || dependsOnElements(equation)) continue;
    assume(0);
    if (holdsOn(equation, item) === UNKNOWN) continue;
    for (let value = 0; value < MOST_TRIED; value++) {
      assume(value);
      if (holdsOn(equation, item) === true) return BigInt(value);
    }
    return undefined;
  }
  return UNKNOWN;
}

const dependsOnElements = (node: Node): boolean =>
  node.op === "over" || node.args.some(dependsOnElements);

function choicesOf(field: ScalarField): readonly unknown[] | undefined {
  return field.kind === "bool" ? [false, true] : field.values;
}

function deduceKnob(frame: Frame, name: string, field: ScalarField): unknown {
  const { item } = frame;
  const choices = choicesOf(field);
  if (!choices) {
    const solved = solveFor(frame, name, (value) => (item[name] = valueOf(field, value)));
    return valueOf(field, toInt(typeof solved === "bigint" ? solved : ordinalRange(field)[0]));
  }
  const constraints = constraintsOn(frame, name);
  const broken = choices.map((choice) => {
    item[name] = choice;
    return constraints.filter((node) => holdsOn(node, item) === false).length;
  });
  return choices[broken.indexOf(Math.min(...broken))];
}

/** Gives each knob that is still unknown the value that fits the packed fields best. */
function deduceKnobs(frame: Frame): void {
  for (const { name, field } of membersIn(frame.struct, frame.item)) {
    if (frame.item[name] === UNKNOWN && isScalar(field)) {
      frame.item[name] = field.given ?? deduceKnob(frame, name, field);
    }
  }
}
