// User-defined primitives, as look-ups in the tables of lower/udp-tables.ts.
import type { UdpCall } from "../lower/drivers.js";
import { initialLevel, UDP_X, udpTable } from "../lower/udp-tables.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, beyond, I32, type Node, select } from "../wasm/node.js";
import { evaluateAll } from "./expression.js";
import { X_BIT } from "./limbs.js";
import type { Routine } from "./routine.js";

const THREE = i32.constant(3);

/** Calls `output` to write the code that takes a new value of the output. */
export function evaluateUdp(
  r: Routine,
  { definition, inputs }: UdpCall,
  output: (bit: Node) => void,
): void {
  const { fn, program } = r;
  const table = program.once("udp", definition, () =>
    program.addTable(udpTable(definition, inputs.length)),
  );
  const levels = inputs.map((input) => {
    const bit = fn.pin(evaluateAll(r, input)[0]);
    return fn.pin(select(i64.less(bit, i64.constant(UDP_X)), i64.wrap(bit), i32.constant(UDP_X)));
  });
  const numberOf = (digits: readonly Node[]): Node =>
    digits.reduce((number, digit) => i32.add(i32.mul(number, THREE), digit));
  if (!definition.sequential)
    return output(fn.pin(bitOfLevel(fn.pin(i32.loadByte(at(table, numberOf(levels)))))));

  // The levels last seen, then the state.
  const initial = Uint8Array.from([...inputs.map(() => UDP_X), initialLevel(definition)]);
  const memory = r.at(r.family.operand(r.family.each(() => program.addTable(initial))));
  const seen = inputs.map((_, input) => i32.loadByte(beyond(memory, input)));
  const stored = beyond(memory, inputs.length);
  const state = fn.temporary(I32, i32.loadByte(stored));
  const number = fn.temporary(I32, numberOf(seen));
  levels.forEach((level, input) =>
    fn.if(i32.ne(level, seen[input]), () => {
      fn.set(
        number,
        i32.add(
          number,
          i32.mul(i32.sub(level, seen[input]), i32.constant(3 ** (inputs.length - 1 - input))),
        ),
      );
      const change = i32.add(seen[input], i32.constant(3 * input));
      const row = i32.add(i32.mul(change, i32.constant(3 ** inputs.length)), number);
      fn.set(state, i32.loadByte(at(table, numberOf([row, state]))));
      fn.storeByte(beyond(memory, input), level);
    }),
  );
  fn.if(i32.ne(state, i32.loadByte(stored)), () => {
    fn.storeByte(stored, state);
    output(fn.pin(bitOfLevel(state)));
  });
}

export function bitOfLevel(level: Node): Node {
  return select(i32.eq(level, i32.constant(UDP_X)), X_BIT, i64.extend(i32.and(level, i32.ONE)));
}
