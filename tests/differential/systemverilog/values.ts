// Places, expressions and values of any type, each in SystemVerilog and in plain Verilog.
import { type Choices, highOf, lowOf, type Range, sizeOf } from "../generator/choices.js";
import {
  type Code,
  code,
  either,
  flatten,
  join,
  type Part,
  replaceable,
} from "../generator/code.js";
import type { PlainFunctions } from "./plain.js";
import { areEquivalent, arrayOf, INT, isVector, partsOf, type Type, type Types } from "./types.js";

export interface Variable {
  /** An interface's member has a dot here, and an underscore in the plain Verilog. */
  readonly name: string;
  readonly type: Type;
  /** The indices that a loop's variable runs through. */
  readonly counts?: Range;
}

export interface Routine {
  readonly name: string;
  /** The type of its value, or of the argument that a void function writes. */
  readonly type: Type;
  readonly writes?: "output" | "inout" | "ref";
  readonly inputs: readonly (Variable & { readonly otherwise?: Part })[];
}

/** What the code at one point of a program may use. */
export interface Context {
  readonly choose: Choices;
  readonly types: Types;
  readonly plain: PlainFunctions;
  readonly variables: readonly Variable[];
  readonly routines: readonly Routine[];
}

/** Some bits of a variable. */
export interface Place {
  readonly text: Code;
  readonly type: Type;
}

/** The two languages give it the same width and sign, so that operators treat it alike. */
interface Operand {
  readonly text: Part;
  readonly width: number;
  readonly signed: boolean;
}

export const plainName = (name: string): string => name.replace(".", "_");
export const braces = (parts: readonly Part[]): Code => code`{${join(parts, ", ")}}`;
const alone = ({ text, signed }: Operand): Code =>
  signed ? code`$signed(${text})` : code`{${text}}`;
const bit = (text: Part): Operand => ({ text, width: 1, signed: false });

/** `plain` has just the type's bits. */
function typed(
  { width, signed }: Pick<Type, "width" | "signed">,
  text: Part,
  plain: Part,
): Operand {
  return { text: either(text, signed ? code`$signed(${plain})` : plain), width, signed };
}

function narrow(context: Context, width: number, depth: number): Code {
  const { text } = expression(context, depth);
  return code`{${either(code`${width}'(${text})`, context.plain.assigned(text, { width, twoState: 0n }))}}`;
}

/** Mostly from `low` to `high`, and always so in a portable program. */
function index(context: Context, low: number, high: number, depth: number): Operand {
  const { choose, variables } = context;
  const slack = !choose.portable && choose.chance(0.4) ? 2 : 0;
  const whole = (text: Part): Operand => ({
    text: replaceable(text, low),
    width: 32,
    signed: true,
  });
  const counters = variables.filter(
    ({ counts }) => counts && (slack || (lowOf(counts) >= low && highOf(counts) <= high)),
  );
  if (counters.length > 0 && choose.chance(0.7)) return whole(choose.pick(counters).name);
  if (depth < 0 || choose.chance(0.35)) return whole(choose.int(low - slack, high + slack));
  if (slack && choose.chance(0.5)) {
    const [width, signed] = [choose.int(1, 4), choose.chance(0.5)];
    return { text: alone({ text: narrow(context, width, depth), width, signed }), width, signed };
  }
  return whole(
    code`($signed({1'b0, ${narrow(context, 6, depth)}}) % ${high - low + 1 + 2 * slack} + ${low - slack})`,
  );
}

/** Whether selects can lead from the one type to the other. */
export function holds(type: Type, wanted: Type): boolean {
  const inner = type.array ? [type.array.element] : (type.members ?? []).map((each) => each.type);
  return (
    areEquivalent(type, wanted) ||
    canSlice(type, wanted) ||
    inner.some((each) => holds(each, wanted))
  );
}

const canSlice = ({ packed, array, width }: Type, wanted: Type): boolean =>
  !packed &&
  !wanted.packed &&
  !!array &&
  !!wanted.array &&
  wanted.width <= width &&
  areEquivalent(array.element, wanted.array.element);

/** Goes down the variable at random: to the type that is wanted, to any packed one, or to any at all. */
export function place(
  context: Context,
  variable: Variable,
  depth: number,
  wanted?: Type | "packed",
): Place {
  const { choose } = context;
  const goal = wanted === "packed" ? undefined : wanted;
  const name = plainName(variable.name);
  let [type, text, offset]: [Type, Part, Part] = [variable.type, variable.name, 0];
  for (;;) {
    const { array, members, packed } = type;
    const mayStop = goal ? areEquivalent(type, goal) : packed || !wanted;
    if (mayStop && (goal || !(array ?? members) || choose.chance(isVector(type) ? 0.65 : 0.2)))
      break;
    if (!array) {
      const member = choose.pick(partsOf(type).filter((each) => !goal || holds(each.type, goal)));
      [type, text, offset] = [
        member.type,
        code`${text}${member.select}`,
        code`${offset} + ${member.offset}`,
      ];
      continue;
    }
    const { range, element } = array;
    const [low, high, start] = [lowOf(range), highOf(range), offset];
    const offsetOf = (at: Part): Code =>
      code`${start} + offset(${at}, ${range.left}, ${range.right}, ${element.width})`;
    // Verilator 5.006 has few slices of unpacked arrays.
    const maySlice = packed || (!wanted && !choose.portable);
    if (!(goal ? canSlice(type, goal) : maySlice && choose.chance(isVector(type) ? 0.6 : 0.25))) {
      const at = index(context, low, high, depth - 1);
      [type, text, offset] = [element, code`${text}[${at.text}]`, offsetOf(alone(at))];
      continue;
    }
    const count = goal ? goal.width / element.width : choose.int(1, Math.min(sizeOf(range), 5));
    const descends = range.left >= range.right;
    const form = choose.pick([":", "+:", "-:"]);
    const below = form === "-:" ? count - 1 : 0;
    const first = choose.int(low, high - count + 1);
    const base =
      form === ":"
        ? { text: first, width: 32, signed: true }
        : index(context, low + below, high - count + 1 + below, depth - 1);
    const ends = descends ? [first + count - 1, first] : [first, first + count - 1];
    // Each element has its own check of the bounds.
    const pieces = Array.from({ length: count }, (_, n) => {
      const number = base.signed ? alone(base) : code`$signed({1'b0, ${base.text}})`;
      return code`${name}[${offsetOf(code`${number} + ${(descends ? count - 1 - n : n) - below}`)} +: ${element.width}]`;
    });
    const select = form === ":" ? ends.join(":") : code`${base.text} ${form} ${count}`;
    return {
      text: either(code`${text}[${select}]`, braces(pieces)),
      type: arrayOf(element, { left: count - 1, right: 0 }, packed),
    };
  }
  return {
    text: either(text, offset === 0 ? name : code`${name}[${offset} +: ${type.width}]`),
    type,
  };
}

/** A two-state place reads as 0 where it is out of range, or lies in a struct that holds X. */
export function read({ plain }: Context, { text, type }: Place): Operand {
  return typed(type, text, type.twoState ? plain.assigned(text, type) : text);
}

function readAny(context: Context, depth: number, wanted?: "packed"): Operand {
  const { choose, variables } = context;
  return variables.length > 0
    ? read(context, place(context, choose.pick(variables), depth, wanted))
    : literal(choose);
}

function literal(
  choose: Choices,
  width = choose.pick([1, 2, 4, 8, 32, 40]),
  unknownRate = choose.portable ? 0 : choose.unknownRate,
): Operand {
  const text = flatten(choose.literal(width, unknownRate));
  return { text, width, signed: text.includes("s") };
}

/** The arguments in both languages. SystemVerilog may name them, and leave out those with a default. */
export function call(
  context: Context,
  { name, inputs }: Routine,
  depth: number,
  written?: Part,
): Code {
  const { choose } = context;
  const args = inputs.map((input) => {
    const isLeftOut = input.otherwise !== undefined && choose.chance(0.5);
    return {
      ...input,
      isLeftOut,
      text: isLeftOut ? input.otherwise : value(context, input.type, depth - 1),
    };
  });
  if (written) args.unshift({ name: "result", type: INT, isLeftOut: false, text: written });
  const given = args.filter(({ isLeftOut }) => !isLeftOut);
  const list = choose.chance(0.3)
    ? choose.shuffle(given).map(({ name, text }) => code`.${name}(${text})`)
    : given.map(({ text }) => text);
  return code`${name}(${either(
    join(list, ", "),
    join(
      args.map(({ text }) => text),
      ", ",
    ),
  )})`;
}

/** A list for `inside`, and the plain test that the subject is in it. */
export function set(context: Context, subject: Operand, depth: number): Code {
  const { choose, plain } = context;
  const { width, text } = subject;
  const members = choose.several(1, 3, () => {
    if (choose.chance(0.4)) {
      const [low, high] = [narrow(context, width, depth - 1), narrow(context, width, -1)];
      return either(code`[${low}:${high}]`, code`(${text} >= ${low} && ${text} <= ${high})`);
    }
    const digits = Array.from({ length: width }, () => choose.pick(["0", "1", "0", "1", "?"]));
    const member =
      choose.portable || choose.chance(0.6)
        ? `${width}'b${digits.join("")}`
        : narrow(context, width, depth - 1);
    return either(member, plain.matches(text, member, width));
  });
  return join(members, either(", ", " || "));
}

/** A few bits, so that they often match something. */
export function subject(context: Context, depth: number): Operand {
  const width = context.choose.int(2, 4);
  return { text: narrow(context, width, depth), width, signed: false };
}

function comparison(context: Context, depth: number): Operand {
  const { choose, plain, variables } = context;
  const inner = (): Operand => expression(context, depth - 1);
  return choose.oneOf(
    [
      3,
      () =>
        bit(code`(${inner().text} ${choose.pick(["<", ">=", "==", "!==", "&&"])} ${inner().text})`),
    ],
    [
      2,
      () => {
        const tested = subject(context, depth - 1);
        const list = set(context, tested, depth - 1);
        return bit(code`(${either(code`${tested.text} inside {${list}}`, list)})`);
      },
    ],
    [
      2,
      () => {
        const a = readAny(context, depth - 1, "packed");
        // Verilator wants a constant on the right.
        const b =
          choose.portable || choose.chance(0.5)
            ? literal(choose, choose.portable ? a.width : choose.pick([a.width, 3]), 0.9)
            : readAny(context, depth - 1, "packed");
        const [left, right] = [a, b].map((each) =>
          alone({ ...each, signed: a.signed && b.signed }),
        );
        const matches = plain.matches(left, right, Math.max(a.width, b.width));
        const [operator, negation] = choose.pick([
          ["==?", ""],
          ["!=?", "!"],
        ]);
        return bit(either(code`(${a.text} ${operator} ${b.text})`, code`(${negation}${matches})`));
      },
    ],
    [
      variables.length > 0 ? 2 : 0,
      () => {
        const a = place(
          context,
          choose.pick(variables),
          depth - 1,
          choose.portable ? "packed" : undefined,
        );
        const holders = variables.filter(({ type }) => holds(type, a.type));
        const b = holders.length > 0 ? place(context, choose.pick(holders), depth - 1, a.type) : a;
        return bit(
          code`(${read(context, a).text} ${choose.pick(["==", "!=", "===", "!=="])} ${read(context, b).text})`,
        );
      },
    ],
  );
}

function cast(context: Context, depth: number): Operand {
  const { choose, plain, types } = context;
  // Verilator 5.006 cannot cast to an array of enums.
  const type = types.pick(
    (each) => each.packed && (!choose.portable || !each.array || isVector(each)),
  );
  const operand = expression(context, depth - 1);
  const { text } = operand;
  const [width, signed] = [choose.int(1, 40), choose.chance(0.5)];
  return choose.oneOf(
    [2, () => typed(type, code`${type.name}'(${text})`, plain.assigned(text, type))],
    [
      2,
      () =>
        typed(
          { ...operand, width },
          code`${width}'(${text})`,
          plain.assigned(text, { width, twoState: 0n }),
        ),
    ],
    [
      1,
      () =>
        typed(
          { ...operand, signed },
          code`${signed ? "signed" : "unsigned"}'(${text})`,
          code`{${text}}`,
        ),
    ],
  );
}

function query(context: Context, depth: number): Operand {
  const { choose, plain, types } = context;
  const { name, width: bits, array } = types.pick();
  if (array && choose.chance(0.3)) {
    const { range } = array;
    const answers = { bits, size: sizeOf(range), low: lowOf(range), high: highOf(range), ...range };
    const [question, answer] = choose.pick(Object.entries(answers));
    return typed(INT, `$${question}(${name})`, answer);
  }
  const { text, width } = readAny(context, depth - 1, "packed");
  const count = plain.countOnes(text, width);
  return choose.pick([
    // Verilator 5.006 gives a count neither 32 bits nor a sign.
    typed(
      INT,
      choose.portable ? code`int'({1'b0, $countones(${text})})` : code`$countones(${text})`,
      count,
    ),
    bit(either(code`$onehot(${text})`, code`(${count} == 1)`)),
    bit(either(code`$onehot0(${text})`, code`(${count} <= 1)`)),
    bit(either(code`$isunknown(${text})`, code`(^${text} === 1'bx)`)),
  ]);
}

export function expression(context: Context, depth: number): Operand {
  const { choose } = context;
  const inner = (): Operand => expression(context, depth - 1);
  const pair = (write: (a: Part, b: Part) => Part, a = inner(), b = inner()): Operand => ({
    text: write(a.text, b.text),
    width: Math.max(a.width, b.width),
    signed: a.signed && b.signed,
  });
  const functions = context.routines.filter(({ type, writes }) => type.packed && !writes);
  const deeper = depth > 0 ? 1 : 0;
  const { text, width, signed } = choose.oneOf<Operand>(
    [10, () => readAny(context, depth, "packed")],
    [1, () => literal(choose)],
    [
      5 * deeper,
      () => pair((a, b) => code`(${a} ${choose.pick(["+", "-", "^", "&", "|", "*"])} ${b})`),
    ],
    [deeper, () => pair((a, b) => code`(${comparison(context, depth).text} ? ${a} : ${b})`)],
    [
      deeper,
      () => {
        const operand = inner();
        const [digit, operator] = [choose.pick(["0", "1"]), choose.pick(["^", "+", ">>>"])];
        // A fill literal is one unsigned bit that extends itself.
        if (operator === ">>>")
          return { ...operand, text: code`(${operand.text} >>> ${either(`'${digit}`, digit)})` };
        return {
          ...operand,
          signed: false,
          text: code`(${operand.text} ${operator} ${either(`'${digit}`, digit === "1" ? "(~1'b0)" : "1'b0")})`,
        };
      },
    ],
    [3 * deeper, () => comparison(context, depth)],
    [3 * deeper, () => cast(context, depth)],
    [deeper, () => query(context, depth)],
    [
      2 * deeper * Math.sign(functions.length),
      () => {
        const routine = choose.pick(functions);
        const text = call(context, routine, depth);
        return typed(routine.type, text, text);
      },
    ],
  );
  return { text: replaceable(text, `${width}'${signed ? "s" : ""}d0`), width, signed };
}

export const condition = (context: Context): Part =>
  context.choose.chance(0.5) ? comparison(context, 1).text : narrow(context, 1, 0);

/** A `default:` goes down through arrays and structs, as far as vectors (10.9.1, 10.9.2). */
function byDefault(context: Context, type: Type, item: Part): Part {
  return isVector(type) || type.labels || type.isUnion
    ? context.plain.assigned(item, type)
    : braces(partsOf(type).map((part) => byDefault(context, part.type, item)));
}

function pattern(context: Context, type: Type, depth: number): Code {
  const { choose } = context;
  const parts = partsOf(type);
  const item = (of: Type): Part => value(context, of, depth - 1);
  if (type.array && choose.chance(parts.length > 4 ? 0.5 : 0.15)) {
    const each = item(type.array.element);
    return code`${either("'", "")}{${parts.length}{${each}}}`;
  }
  // The standard gives a slice no indices, and Verilator 5.006 takes no default for an unpacked element.
  if (
    !type.name ||
    (choose.portable && !parts[0].type.packed) ||
    (parts.length <= 4 && choose.chance(0.5))
  )
    return code`${either("'", "")}${braces(parts.map((part) => item(part.type)))}`;
  // Verilator 5.006 stops a default at the first packed type, which only matters unless it is zero.
  const { text: otherwise } = choose.portable ? { text: either("'0", "1'b0") } : literal(choose);
  const items = parts.map((part) =>
    choose.chance(1.5 / (parts.length + 1)) ? item(part.type) : undefined,
  );
  const keyed = parts.flatMap(({ select }, n) =>
    items[n] ? [code`${select.replace(/[.[\]]/g, "")}: ${items[n]}`] : [],
  );
  const list = [
    ...choose.shuffle(keyed),
    ...(keyed.length < parts.length ? [code`default: ${otherwise}`] : []),
  ];
  return either(
    code`'${braces(list)}`,
    braces(parts.map((part, n) => items[n] ?? byDefault(context, part.type, otherwise))),
  );
}

/** A stream of the parts, and what it does to the order of so many bits. */
export function stream(
  context: Context,
  parts: readonly Part[],
  width: number,
  undo: boolean,
): [Code, (bits: Part) => Part] {
  const { choose, plain } = context;
  if (choose.chance(0.3)) return [code`{>>${braces(parts)}}`, (bits) => bits];
  const [written, size] = choose.pick<[string, number]>([
    ["", 1],
    ["3", 3],
    ["4", 4],
    ["byte", 8],
    ["33", 33],
  ]);
  // Verilator 5.006 loses bits if a slice is wider than the stream.
  if (choose.portable && size > width) return stream(context, parts, width, undo);
  return [
    code`{<< ${written} ${braces(parts)}}`,
    (bits) => plain.reversed(bits, width, size, undo),
  ];
}

function enumValue(context: Context, type: Type, depth: number): Part {
  const { choose, plain } = context;
  const labels = type.labels!;
  const variables = context.variables.filter((each) => each.type === type);
  // Verilator's `next` of a value without a label is not the standard's.
  const stray = choose.portable ? 0 : 1;
  const label = choose.pick(labels);
  return choose.oneOf<Part>(
    [2, () => either(label.name, label.value)],
    [
      stray,
      () => {
        const bits = narrow(context, 3, depth - 1);
        return either(code`${type.name}'(${bits})`, bits);
      },
    ],
    [
      Math.sign(variables.length),
      () => {
        const { name } = choose.pick(variables);
        return choose.pick([
          either(`${name}.first`, labels[0].value),
          either(`${name}.last()`, labels.at(-1)!.value),
        ]);
      },
    ],
    [
      4 * stray * Math.sign(variables.length),
      () => {
        const { name } = choose.pick(variables);
        const [steps, method] = [choose.pick([1, 1, 0, 2, 7]), choose.pick(["next", "prev"])];
        return either(
          `${name}.${method}(${steps === 1 ? "" : steps})`,
          plain.stepped(plainName(name), type, method === "next" ? steps : -steps),
        );
      },
    ],
  );
}

/** What may be assigned to the type. Its plain form has just the bits that the target then holds. */
export function value(context: Context, type: Type, depth: number, isWhole = false): Code {
  const { choose, plain } = context;
  const { packed, width, name } = type;
  const isNumber = packed && !type.labels;
  const holders = context.variables.filter((each) => holds(each.type, type));
  const functions = context.routines.filter(
    (each) => !each.writes && areEquivalent(each.type, type),
  );
  const hasPattern = packed ? name !== "" && !type.isUnion && !!(type.members ?? type.array) : true;
  const other = (): Code => value(context, type, depth - 1);
  const text = choose.oneOf<Part>(
    [isNumber ? 8 : 0, () => expression(context, depth).text],
    [isNumber ? 2 : 0, () => literal(choose, width).text],
    [
      isNumber ? 0.5 : 0,
      () => {
        const digit = choose.pick([...(choose.portable || !choose.unknownRate ? "01" : "01xz")]);
        return either(`'${digit}`, `{${width}{1'b${digit}}}`);
      },
    ],
    [type.labels ? 6 : 0, () => enumValue(context, type, depth)],
    [
      Math.sign(holders.length) * (isNumber ? 2 : 8),
      () => read(context, place(context, choose.pick(holders), depth, type)).text,
    ],
    [
      !hasPattern ? 0 : !packed ? 4 : depth < 0 ? 0 : isVector(type) ? 0.3 : 4,
      () => {
        const items = pattern(context, type, depth);
        return name.endsWith("_t") && choose.chance(0.2)
          ? code`${either(name, "")}${items}`
          : items;
      },
    ],
    [
      depth > 0 ? 3 * Math.sign(functions.length) : 0,
      () => call(context, choose.pick(functions), depth),
    ],
    [
      depth > 0 && !isNumber && !choose.portable ? 1 : 0,
      () => code`(${condition(context)} === 1'b1 ? ${other()} : ${other()})`,
    ],
    [
      !packed && name && !choose.portable ? 2 : 0,
      () => {
        const bits =
          depth > 0
            ? code`$unsigned(${narrow(context, width, depth)})`
            : literal(choose, width).text;
        return either(code`${name}'(${bits})`, bits);
      },
    ],
    [
      isWhole && !type.labels && (packed || !choose.portable) ? 1.5 : 0,
      () => {
        // A stream fills its target from the left (11.4.14). Verilator 5.006 fills it from the right.
        const taken = choose.portable
          ? []
          : choose.several(1, 2, () => readAny(context, depth - 1));
        const used = taken.reduce((sum, each) => sum + each.width, 0);
        const [parts, size] =
          used > 0 && used <= width
            ? [taken.map(({ text }) => text), used]
            : [[narrow(context, width, depth - 1)], width];
        const [text, reorder] = stream(context, parts, size, false);
        return either(
          text,
          braces([reorder(braces(parts)), ...(size < width ? [`${width - size}'b0`] : [])]),
        );
      },
    ],
  );
  const simplest = either(
    type.labels ? `${name}'(0)` : packed ? "'0" : "'{default: '0}",
    `${width}'b0`,
  );
  return replaceable(either(text, plain.assigned(text, type)), simplest);
}
