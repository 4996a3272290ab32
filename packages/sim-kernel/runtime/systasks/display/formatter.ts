// Turns the arguments of a $display-like call into one function that writes its output.
import {
  formatFixed,
  formatGeneral,
  isPacked,
  typeName,
} from "../../../../verilog-parser/index.js";
import {
  justify,
  parseFormat,
  parseSpecification,
  type Specification,
  takesArgument,
  type Writer,
} from "../../../image/format.js";
import { enclosingModule } from "../../../image/names.js";
import { Argument } from "../call/argument.js";
import type { Call } from "../call/call.js";
import type { TaskState } from "../resources/state.js";
import { CONVERSIONS } from "./conversions.js";
import { timeWriter } from "./time.js";

/** How an argument prints that no format speaks for. */
export type Radix = "b" | "o" | "d" | "h";

/** Each string literal among `args` is a format for the arguments after it, and so is a string that leads them. */
export function compileDisplay(
  call: Call,
  state: TaskState,
  args: readonly Argument[],
  radix: Radix,
): Writer {
  const [first, ...others] = args;
  if (first?.info.dataType?.kind === "string" && others.length > 0)
    return forEachText(first, (text) =>
      compileDisplay(
        call,
        state,
        text === "" ? others : [Argument.ofText(call.machine.memory, text), ...others],
        radix,
      ),
    );
  const remaining = [...args];
  const writers: Writer[] = [];
  for (let value = remaining.shift(); value; value = remaining.shift()) {
    if (value.isString) writers.push(...formatWriters(call, state, value.text(0), remaining));
    else writers.push(unformattedWriter(call, value, radix));
  }
  return inTurn(writers);
}

/** A format that is a variable is compiled again whenever it differs. */
export function forEachText(format: Argument, compile: (text: string) => Writer): Writer {
  if (format.isConstant) return compile(format.text(0));
  let last: { text: string; write: Writer } | undefined;
  return (out, frame) => {
    const text = format.text(frame);
    if (last?.text !== text) last = { text, write: compile(text) };
    last.write(out, frame);
  };
}

/** One format for all of `args`, as in $sformat. */
export function compileFormat(
  call: Call,
  state: TaskState,
  format: string,
  args: readonly Argument[],
): Writer {
  const remaining = [...args];
  const writers = formatWriters(call, state, format, remaining);
  // The strength pass has replaced each %v that it could see.
  if (!call.args.at(-1 - args.length)!.isConstant && /%[-+\d.]*v/i.test(format)) {
    call.warn(
      "bad-format",
      "%v in a format that is not a literal shows every driven value as strong",
    );
  }
  if (remaining.length > 0)
    call.warn("bad-format", `the format leaves ${remaining.length} argument(s) unused`);
  return inTurn(writers);
}

function inTurn(writers: readonly Writer[]): Writer {
  if (writers.length === 1) return writers[0];
  return (out, frame) => {
    for (let index = 0; index < writers.length; index++) writers[index](out, frame);
  };
}

/** Takes the arguments that the format prints off the front of `remaining`. */
function formatWriters(
  call: Call,
  state: TaskState,
  format: string,
  remaining: Argument[],
): Writer[] {
  return parseFormat(format).map((part) => {
    if (typeof part === "string") return (out) => out.text(part);
    if (!takesArgument(part)) return fixedWriter(call, part);
    const value = remaining.shift();
    if (!value) return faultWriter(call, part, "has no argument");
    const typed = (part.letter === "p" || value.info.dataType) && typedWriter(call, part, value);
    if (typed) return typed;
    if (part.letter === "t") return timeWriter(part, value, call.timeUnit, state);
    if (value.real && "sv".includes(part.letter)) {
      return faultWriter(call, part, "cannot print a real");
    }
    return CONVERSIONS[part.letter](part, value);
  });
}

/** `%p`, and the letters that mean more for a value with a data type. Undefined where only the bits matter. */
function typedWriter(call: Call, spec: Specification, value: Argument): Writer | undefined {
  const { letter } = spec;
  const type = value.info.dataType;
  const writing =
    (textOf: (frame: number) => string): Writer =>
    (out, frame) => {
      const start = out.length;
      out.text(textOf(frame));
      justify(out, start, spec);
    };
  if (!type) {
    if (value.isString) return writing((frame) => `"${value.text(frame)}"`);
    return CONVERSIONS[value.real ? "g" : "d"]({ ...spec, zero: !spec.width }, value);
  }
  const { library, heap } = call.dynamic!;
  const read = call.dynamic!.reader(value);
  if (letter === "p" || (letter === "s" && type.kind === "enum")) {
    const describe = library.describer(heap, type);
    return writing((frame) => describe(read(frame)));
  }
  if (isPacked(type) || type.kind === "chandle") return undefined;
  if (
    type.kind !== "string" &&
    letter === "s" &&
    "element" in type &&
    isPacked(type.element) &&
    type.element.width === 8
  )
    return writing((frame) => library.textOfBits(library.bitsIn(heap, read(frame), type)));
  if (type.kind !== "string" || !(letter in CONVERSIONS))
    return faultWriter(call, spec, `cannot print ${typeName(type)}; use %p`);
  if (letter === "s") return writing((frame) => value.text(frame));
  return (out, frame) =>
    CONVERSIONS[letter](spec, Argument.ofText(call.machine.memory, value.text(frame)))(out, frame);
}

function fixedWriter(call: Call, spec: Specification): Writer {
  const { design } = call.machine;
  const justified =
    (text: string): Writer =>
    (out) => {
      out.text(text);
      justify(out, out.length - text.length, spec);
    };
  switch (spec.letter) {
    case "%":
    case "":
      return (out) => out.text("%");
    case "m":
      return justified(call.scopePath);
    case "l":
      // Without configurations, every module is in the default library.
      return justified(`work.${design.scopes[enclosingModule(design, call.site.scope)].module}`);
    default:
      return faultWriter(call, spec, "is not a format specification");
  }
}

function faultWriter(call: Call, spec: Specification, fault: string): Writer {
  call.warn("bad-format", `${spec.source} ${fault}`);
  return (out) => out.text(`<${spec.source}>`);
}

function unformattedWriter(call: Call, value: Argument, radix: Radix): Writer {
  const { systemFunction, dataType } = value.info;
  if (dataType && !isPacked(dataType))
    return typedWriter(call, parseSpecification(dataType.kind === "string" ? "%s" : "%p"), value)!;
  if (systemFunction === "$realtime") {
    const places = call.timeUnit - call.machine.design.scopes[call.site.scope].timePrecision;
    return (out, frame) => out.text(formatFixed(value.number(frame), places));
  }
  if (value.real) return (out, frame) => out.text(formatGeneral(value.number(frame), 6, true));
  const letter = systemFunction === "$time" || systemFunction === "$stime" ? "d" : radix;
  return CONVERSIONS[letter](parseSpecification(`%${letter}`), value);
}
