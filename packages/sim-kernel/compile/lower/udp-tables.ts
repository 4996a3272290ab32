// UDP definitions -> look-up tables. Levels are numbered 0, 1 and 2 for X; Z reads as X.
import type { UdpDefinition, UdpRow } from "../../../verilog-parser/index.js";

export const UDP_X = 2;
const LEVELS = "01x";

/**
 * Inputs are the digits of a base-3 number, the first input being the most significant.
 * A combinational table is indexed by that number. A sequential one is indexed by
 * `((changed input * 3 + its old level) * 3 ** inputs + number) * 3 + state`.
 */
export function udpTable(definition: UdpDefinition, inputs: number): Uint8Array {
  const size = 3 ** inputs;
  if (!definition.sequential) {
    const table = new Uint8Array(size).fill(UDP_X);
    for (const row of definition.rows.toReversed()) {
      for (const index of matchingInputs(row)) table[index] = LEVELS.indexOf(row.next);
    }
    return table;
  }
  const table = new Uint8Array(inputs * 3 * size * 3).fill(UDP_X);
  const everyChange = Array.from({ length: inputs * 3 }, (_, change) => change);
  // Later writes win, and levels take precedence over edges (8.7).
  const rows = definition.rows.toReversed().sort((a, b) => Number(!a.edge) - Number(!b.edge));
  for (const row of rows) {
    const { edge } = row;
    const changes = edge ? levels(edge.from).map((from) => edge.input * 3 + from) : everyChange;
    const indices = matchingInputs(row);
    for (const state of levels(row.state)) {
      const next = row.next === "-" ? state : LEVELS.indexOf(row.next);
      for (const change of changes)
        for (const index of indices) table[(change * size + index) * 3 + state] = next;
    }
  }
  return table;
}

export function initialLevel(definition: UdpDefinition): number {
  return LEVELS.indexOf(definition.initial);
}

function levels(set: string): number[] {
  return [...set].map((level) => LEVELS.indexOf(level));
}

function matchingInputs(row: UdpRow): number[] {
  return row.inputs.reduce(
    (numbers, set) => numbers.flatMap((number) => levels(set).map((level) => number * 3 + level)),
    [0],
  );
}
