// Lets %v, $countdrivers and MOS switches see more of a net than its four-state value.
//
// Each observed net gets a record: a hidden array with a word for each of its bits, which the bit's
// island keeps up to date. A call then reads the record in place of the net.
import {
  type Expression,
  fixedPosition,
  forEachOperand,
  Logic,
  type NetSlice,
  type SignalId,
  type Statement,
  type SystemArgument,
  type SystemCall,
  vectorType,
} from "../../../verilog-parser/index.js";
import { parseFormat, STRENGTH_LETTER, takesArgument } from "../../image/format.js";
import { bitsOf } from "../../image/limbs.js";
import { sliceOf } from "../netlist/build.js";
import { type StatementVisitor, visitParts } from "../netlist/walk.js";
import type { Draft } from "./draft.js";
import { allBits, isAlwaysStrong } from "./needs.js";
import type { NetGraph, NetNode } from "./net-graph.js";

const WORD_WIDTHS = { strengths: 8, counts: 128 };
export type Observation = keyof typeof WORD_WIDTHS;

const PRINTING = /^\$(f?(display|write|strobe|monitor)|swrite|sformat|info|warning|error|fatal)/;

/** The calls of $countdrivers, and those with a %v. */
export function findObservers(code: Iterable<Statement>): Set<SystemCall> {
  const calls = new Set<SystemCall>();
  const visitor: StatementVisitor = {
    expression(node) {
      if (node.kind === "system" && node.name === "$countdrivers") calls.add(node);
      forEachOperand(node, visitor.expression);
    },
    target() {},
    statement(node) {
      if (node.kind === "system" && PRINTING.test(node.name)) {
        if (node.args.some((arg) => /%[-+\d.]*v/i.test(formatOf(arg) ?? ""))) calls.add(node);
      }
      visitParts(node, visitor);
    },
  };
  for (const body of code) visitor.statement(body);
  return calls;
}

function formatOf(argument: SystemArgument): string | undefined {
  if (argument.kind !== "value") return undefined;
  const { value } = argument;
  if (value.kind !== "constant" || !value.isString) return undefined;
  const digits = value.value.value.toString(16);
  return Buffer.from(digits.length % 2 === 0 ? digits : `0${digits}`, "hex").toString("latin1");
}

export class Observations {
  /** For each observed node, the words of records that its island must write. */
  readonly outputs = new Map<NetNode, Record<Observation, Map<string, NetSlice>>>();
  private readonly arrays = new Map<string, SignalId>();

  constructor(
    private readonly draft: Draft,
    private readonly graph: NetGraph,
  ) {}

  /** The word that records a bit. From now on, the bit is observed. */
  observe(bit: NetSlice, observation: Observation): NetSlice {
    const signal = this.arrayFor(bit.signal, observation);
    const word = bit.word * this.draft.signals[bit.signal].width + bit.offset;
    const slice = { signal, word, offset: 0, width: WORD_WIDTHS[observation] };
    const node = this.graph.nodeOf(bit);
    const outputs = this.outputs.get(node) ?? { strengths: new Map(), counts: new Map() };
    outputs[observation].set(`${signal} ${word}`, slice);
    this.outputs.set(node, outputs);
    return slice;
  }

  /** One of the calls that `findObservers` gives, reading records. */
  redirect<Call extends SystemCall & (Expression | Statement)>(call: Call): Call {
    const args = [...call.args];
    if (call.name === "$countdrivers") {
      return { ...call, args: [this.recordOf(args[0], "counts") ?? args[0], ...args] };
    }
    for (let at = 0; at < args.length; at++) {
      const format = formatOf(args[at]);
      if (format === undefined) continue;
      const formatAt = at;
      const parts = parseFormat(format).map((part) => {
        if (typeof part === "string") return part;
        if (takesArgument(part)) at++;
        const record =
          part.letter === "v" && at < args.length && this.recordOf(args[at], "strengths");
        if (!record) return part.source;
        args[at] = record;
        return part.source.slice(0, -1) + STRENGTH_LETTER;
      });
      const bytes = Buffer.from(parts.join(""), "latin1");
      const value = new Logic(8 * bytes.length, BigInt(`0x${bytes.toString("hex")}`));
      const { location } = call;
      const type = vectorType(value.width);
      args[formatAt] = {
        kind: "value",
        value: { kind: "constant", isString: true, value, location, ...type },
      };
    }
    return { ...call, args };
  }

  /** The words that record a net or a select of one; nothing if the argument's value says it all. */
  private recordOf(argument: SystemArgument, observation: Observation): SystemArgument | undefined {
    if (argument.kind !== "value") return undefined;
    const { value } = argument;
    const read = value.kind === "select" ? value.operand : value;
    const { signals } = this.draft;
    if (read.kind !== "read" || signals[read.signal].kind !== "net" || read.real) return undefined;
    const slice = sliceOf(signals, value);
    const bits = slice ? bitsOf(slice) : allBits(signals[read.signal], read.signal);
    const isPlain = (bit: NetSlice): boolean => isAlwaysStrong(this.graph.nodeOf(bit));
    if (observation === "strengths" && bits.every(isPlain)) return undefined;
    for (const bit of bits) this.observe(bit, observation);

    const signal = this.arrayFor(read.signal, observation);
    const first = value.kind === "select" ? value.offset : fixedPosition(0);
    const width = WORD_WIDTHS[observation];
    const parts = Array.from({ length: value.width }, (_, bit) => {
      const indices = [...read.indices, { ...first, bias: first.bias + bit }];
      return { ...read, ...vectorType(width), signal, indices };
    }).reverse();
    const type = vectorType(width * parts.length);
    return {
      kind: "value",
      value: { kind: "concat", parts, count: 1, location: value.location, ...type },
    };
  }

  private arrayFor(net: SignalId, observation: Observation): SignalId {
    const key = `${observation} ${net}`;
    let array = this.arrays.get(key);
    if (array === undefined) {
      const signal = this.draft.signals[net];
      const dimensions = [...signal.dimensions, { left: 0, right: signal.width - 1 }];
      array = this.draft.addNet(signal, WORD_WIDTHS[observation], { dimensions }).signal;
      this.arrays.set(key, array);
    }
    return array;
  }
}
