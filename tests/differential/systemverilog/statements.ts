// Statements and functions, each in SystemVerilog and in plain Verilog.
import { type Range, sizeOf } from "../generator/choices.js";
import {
  type Code,
  code,
  either,
  join,
  optional,
  optionalLines,
  type Part,
} from "../generator/code.js";
import { INT, ones, type Type } from "./types.js";
import {
  braces,
  call,
  condition,
  type Context,
  expression,
  holds,
  place,
  plainName,
  read,
  type Routine,
  set,
  stream,
  subject,
  value,
  type Variable,
} from "./values.js";

export interface Block extends Context {
  readonly targets: readonly Variable[];
  readonly assigns: "=" | "<=";
  /** Makers of the jumps that may stand here: out of the innermost loop, and out of the function. */
  readonly jumps: { readonly loop?: () => Part; readonly routine?: () => Part };
}

export const including = <Some extends Context>(context: Some, ...added: Variable[]): Some => ({
  ...context,
  variables: [...context.variables, ...added],
});

/** What a variable holds before it is assigned. */
export function initialBits({ width, twoState }: Type): string {
  return `${width}'b${(ones(width) ^ twoState).toString(2).padStart(width, "0").replaceAll("1", "x")}`;
}

/** The type and the name. `kind` is what the plain Verilog declares. */
export function declared({ choose }: Context, { name, type }: Variable, kind = ""): Code {
  const [head, packed, unpacked] =
    type.name && choose.chance(0.5) ? [type.name, "", ""] : type.spelling;
  return either(
    `${head} ${packed} ${name} ${unpacked}`,
    `${kind} [${type.width - 1}:0] ${plainName(name)}`,
  );
}

function assignment(block: Block): Part {
  const { text, type } = place(block, block.choose.pick(block.targets), 2);
  return code`${text} ${block.assigns} ${value(block, type, 2, true)};`;
}

/** Without the targets: the standard does not say whether an index is read before they are written. */
const steady = (block: Block): Block => ({
  ...block,
  variables: block.variables.filter((each) => !block.targets.includes(each)),
});

/** To a concatenation or a stream, in which each part has its own number of states. */
function splitAssignment(block: Block): Part {
  const { choose, plain } = block;
  const isStream = !choose.portable && choose.chance(0.5);
  const places = choose
    .shuffle([...block.targets])
    .slice(0, 2)
    .map((each) => place(steady(block), each, 1, isStream ? undefined : "packed"));
  if (places.some(({ type }) => type.labels)) return assignment(block);
  const width = places.reduce((sum, { type }) => sum + type.width, 0);
  const twoState = places.reduce(
    (mask, { type }) => (mask << BigInt(type.width)) | type.twoState,
    0n,
  );
  const texts = places.map(({ text }) => text);
  const { text } = expression(block, 1);
  const assign = (target: Part, bits: Part): Code => code`${target} ${block.assigns} ${bits};`;
  const plainly = (bits: Part): Code =>
    assign(braces(texts), plain.assigned(bits, { width, twoState }));
  if (!isStream) return either(assign(braces(texts), text), plainly(text));
  // A stream takes what it needs from the left (11.4.14.3).
  const spare = choose.pick([0, 0, 3]);
  const [target, reorder] = stream(block, texts, width, true);
  const source = plain.assigned(text, { width: width + spare, twoState: 0n });
  return either(
    assign(target, code`${width + spare}'(${text})`),
    plainly(reorder(code`${source} >> ${spare}`)),
  );
}

function update(block: Block): Part {
  const { choose, plain } = block;
  const target = place(block, choose.pick(block.targets), 2, "packed");
  const { text, type } = target;
  if (type.labels) return assignment(block);
  const operator = choose.pick(["+", "-", "+", "-", "*", "&", "|", "^", "<<", ">>", ">>>"]);
  const isStep = "+-".includes(operator) && choose.chance(0.5);
  const operand = isStep
    ? 1
    : /[<>]/.test(operator)
      ? subject(block, 0).text
      : expression(block, 1).text;
  const steps = [code`${text}${operator}${operator};`, code`${operator}${operator}${text};`];
  const result = plain.assigned(code`${read(block, target).text} ${operator} ${operand}`, type);
  return either(
    isStep ? choose.pick(steps) : code`${text} ${operator}= ${operand};`,
    code`${text} = ${result};`,
  );
}

/** `foreach`, `for` or `do`. The plain Verilog jumps by disabling blocks. */
function loop(block: Block, depth: number): Part {
  const { choose } = block;
  const arrays = [...block.targets, ...block.variables].filter(
    ({ type }) => type.array && sizeOf(type.array.range) < 40,
  );
  const array = arrays.length > 0 && choose.chance(0.7) ? choose.pick(arrays) : undefined;
  const ranges: Range[] = [array?.type.array?.range ?? { left: 0, right: choose.int(0, 3) }];
  const second = array?.type.array?.element.array?.range;
  // Verilator's `break` leaves only the last dimension.
  if (second && sizeOf(second) < 9 && !choose.portable && choose.chance(0.5)) ranges.push(second);
  const counters = ranges.map((counts) => ({ name: choose.name("i"), type: INT, counts }));
  const names = counters.map(({ name }) => name).join(", ");
  const [whole, pass] = [choose.name("loop"), choose.name("pass")];
  const jump = (): Part =>
    choose.pick([either("break;", `disable ${whole};`), either("continue;", `disable ${pass};`)]);
  const body = statements(
    { ...including(block, ...counters), jumps: { ...block.jumps, loop: jump } },
    depth - 1,
  );
  const heads = counters.map(({ name, counts: { left, right } }) =>
    left < right
      ? `for (${name} = ${left}; ${name} <= ${right}; ${name} = ${name} + 1)`
      : `for (${name} = ${left}; ${name} >= ${right}; ${name} = ${name} - 1)`,
  );
  const last = ranges[0].right;
  const written = array
    ? code`foreach (${array.name}[${names}]) begin\n${body}\nend`
    : choose.portable || choose.chance(0.6)
      ? code`for (int ${names} = 0; ${names} <= ${last}; ${names}++) begin\n${body}\nend`
      : code`begin automatic int ${names} = -1; do begin ${names}++;\n${body}\nend while (${names} < ${last}); end`;
  return either(
    written,
    code`begin : ${whole} integer ${names}; ${heads.join(" ")} begin : ${pass}\n${body}\nend end`,
  );
}

function caseInside(block: Block, depth: number): Part {
  const tested = subject(block, 1);
  const arm = (): Code => code`begin\n${statements(block, depth - 1)}\nend`;
  const items = block.choose.several(1, 2, () => {
    const [list, body] = [set(block, tested, 0), arm()];
    return either(code`${list}: ${body}`, code`if (${list}) ${body} else`);
  });
  return code`${either(code`case (${tested.text}) inside`, "")}
    ${join(items, "\n")}
    ${either("default:", "")} ${arm()}
    ${either("endcase", "")}`;
}

function statement(block: Block, depth: number): Part {
  const { choose, targets } = block;
  const [deeper, blocking] = [depth > 0 ? 1 : 0, block.assigns === "=" ? 1 : 0];
  const calls = block.routines.flatMap((routine) =>
    targets
      .filter(({ type }) =>
        routine.writes === "ref"
          ? type === routine.type
          : routine.writes && holds(type, routine.type),
      )
      .map((target) => ({ routine, target })),
  );
  const jumps = Object.values(block.jumps);
  const inner = (): Code => statements(block, depth - 1);
  return choose.oneOf<Part>(
    [8, () => assignment(block)],
    [1.5, () => splitAssignment(block)],
    [3 * blocking, () => update(block)],
    [2 * deeper, () => loop(block, depth)],
    [
      deeper,
      () => code`if (${condition(block)}) begin\n${inner()}\nend else begin\n${inner()}\nend`,
    ],
    [0.7 * deeper, () => caseInside(block, depth)],
    [3 * Math.sign(jumps.length), () => code`if (${condition(block)}) ${choose.pick(jumps)()}`],
    [
      4 * blocking * Math.sign(calls.length),
      () => {
        const { routine, target } = choose.pick(calls);
        const written = place(steady(block), target, 1, routine.type);
        return code`${call(block, routine, 1, written.text)};`;
      },
    ],
  );
}

export function statements(block: Block, depth: number): Code {
  return optionalLines(block.choose.several(1, 3, () => statement(block, depth)));
}

/** A function with a value, or a void one, which is a task in the plain Verilog. */
export function declareRoutine(context: Context): [Routine, Code] {
  const { choose, types, plain } = context;
  const name = choose.name("f");
  // Verilator 5.006 cannot return an unpacked array.
  const type = types.pick(({ packed }) => packed || !choose.portable);
  const writes = choose.pick([undefined, undefined, undefined, "output", "inout", "ref"] as const);
  const variable = (prefix: string): Variable => ({
    name: choose.name(prefix),
    type: types.pick(),
  });
  const inputs: Routine["inputs"][number][] = choose.several(1, 2, () => variable("a"));
  if (choose.chance(0.4)) {
    const last = variable("a");
    inputs.push({
      ...last,
      otherwise: value({ ...context, variables: [], routines: [] }, last.type, 0),
    });
  }
  const [result, local] = [{ name: "result", type }, variable("v")];
  // A Verilog function cannot call a task.
  const routines = context.routines.filter((each) => writes ?? !each.writes);
  const given = including({ ...context, routines }, ...inputs);
  const inside = including(given, result, local);
  const body = choose.name("body");
  const leave = (): Part => {
    const returned = value(inside, type, 1);
    return writes
      ? either("return;", `disable ${body};`)
      : either(code`return ${returned};`, code`begin ${name} = ${returned}; disable ${body}; end`);
  };
  const start = (each: Variable): Code =>
    code`${either("", `${each.name} = ${initialBits(each.type)};`)} ${choose.portable || choose.chance(0.7) ? code`${each.name} = ${value(given, each.type, 1)};` : ""}`;
  const ports = [
    ...(writes
      ? [code`${either(writes, writes === "ref" ? "inout" : writes)} ${declared(context, result)}`]
      : []),
    ...inputs.map(
      (each) =>
        code`input ${declared(context, each)}${each.otherwise ? either(code` = ${each.otherwise}`, "") : ""}`,
    ),
  ];
  const keyword = either("function", writes ? "task" : "function");
  const isGiven = writes === "inout" || writes === "ref";
  const source = code`${keyword} automatic ${writes ? either("void", "") : either(type.name, `[${type.width - 1}:0]`)} ${name}(${join(ports, ", ")});
    ${join(
      (writes ? [local] : [local, result]).map((each) => code`${declared(context, each, "reg")};`),
      "\n",
    )}
    begin : ${body}
    ${start(local)}
    ${isGiven ? either("", code`result = ${plain.assigned("result", type)};`) : start(result)}
    ${statements({ ...inside, targets: [result, local], assigns: "=", jumps: { routine: leave } }, 1)}
    ${writes ? "" : either("return result;", `${name} = result;`)}
    end
    end${keyword}`;
  return [{ name, type, writes, inputs }, optional(source)];
}
