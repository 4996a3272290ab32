// $dumpvars names a memory word for its place and not its value, so its indices must reach the host.
import {
  type Expression,
  Logic,
  type Position,
  type Read,
  type SourceLocation,
  type SystemArgument,
  type SystemTaskCall,
} from "../../../verilog-parser/index.js";
import { DUMP_WORD } from "../../image/info.js";
import { constant } from "../netlist/build.js";

/** Gives each word with a computed index a call of its own, as in `$dumpvars(0, ram[i])`. */
export function splitDumpedWords(call: SystemTaskCall): SystemTaskCall[] {
  if (call.name !== "$dumpvars") return [call];
  const [levels, ...items] = call.args;
  const words = items.flatMap((item) => computedWord(item) ?? []);
  if (words.length === 0) return [call];

  const others = items.filter((item) => !computedWord(item));
  const calls = words.map(({ signal, indices, location }): SystemTaskCall => {
    const positions = indices.map((index): SystemArgument => {
      return { kind: "value", value: positionValue(index, location) };
    });
    return { ...call, name: DUMP_WORD, args: [{ kind: "signal", signal }, ...positions] };
  });
  return others.length === 0 ? calls : [{ ...call, args: [levels, ...others] }, ...calls];
}

function computedWord(item: SystemArgument): Read | undefined {
  const read = item.kind === "value" && item.value.kind === "read" ? item.value : undefined;
  return read?.indices.some(({ value }) => value) ? read : undefined;
}

/** The index of a word is never scaled by more than its sign. */
function positionValue({ value, scale, bias }: Position, location: SourceLocation): Expression {
  const type = { width: Math.max(value?.width ?? 0, 32) + 2, signed: true, real: false, location };
  const left = { ...constant(new Logic(type.width, BigInt(bias)), location), ...type };
  if (!value) return left;
  const extend = value.signed ? "sign" : "zero";
  const right: Expression = { kind: "resize", operand: value, extend, ...type };
  return { kind: "binary", operator: scale === 1 ? "+" : "-", left, right, ...type };
}
