// Listeners -> the table from which the host wakes them, when it writes a signal itself.
import { EdgeCode, WakeKind, type WakeTable } from "../../image/image.js";
import { firstLimb, lastLimb, maskInLimb, type Span } from "../netlist/spans.js";
import { bitsByWord } from "../order/flags.js";
import type { Listener } from "../order/listeners.js";
import type { Program } from "./program.js";

export function buildWakeTable(program: Program): WakeTable {
  const { design, schedule } = program;
  const clocking = design.testbench ? clockingHomes(program) : new Set();
  const homes: number[] = [];
  const rows: number[] = [];
  for (const id of design.storage.owners) {
    const { home } = design.storage.places[id];
    homes.push(
      home,
      rows.length,
      schedule.shadows.distances.get(home) ?? 0,
      Number(clocking.has(home)),
    );
    const addRow = (kind: number, span: Span, target: number, bits = 0, summary = 0): void => {
      const [first, last] = [firstLimb(span), lastLimb(span)];
      rows.push(
        kind,
        first,
        maskInLimb(span, first),
        last,
        maskInLimb(span, last),
        target,
        bits,
        summary,
      );
    };
    for (const mirror of design.storage.mirrors.get(home) ?? [])
      addRow(WakeKind.mirror, design.storage.spanOfSignal(id), mirror - home);
    for (const { span, value } of schedule.listeners.inHome(home)) {
      if (value.kind !== "flag")
        addRow(WakeKind[value.kind], span, value.address, EdgeCode[value.edge]);
      else {
        for (const [{ address, summary }, bits] of bitsByWord(value.units.map(({ flag }) => flag)))
          addRow(
            value.exact ? WakeKind.exactFlag : WakeKind.flag,
            span,
            address,
            bits,
            summary ?? address,
          );
      }
    }
  }
  return { homes: new Int32Array(homes), rows: new Int32Array(rows) };
}

/** The signals from which an edge that something waits for can come, through any logic. */
function clockingHomes({ design, schedule }: Program): Set<number> {
  const waitsForEdge = ({ value }: { value: Listener }): boolean =>
    value.kind !== "flag" && value.edge !== "change";
  const homes = design.storage.owners.map((id) => design.storage.places[id].home);
  const clocking = new Set(
    homes.filter((home) => schedule.listeners.inHome(home).some(waitsForEdge)),
  );
  const nodes = schedule.dataflow.flatMap(({ units }) => units.flatMap(({ work }) => work.nodes));
  const { mirrors } = design.storage;
  const variables = new Map([...mirrors].flatMap(([home, nets]) => nets.map((net) => [net, home])));
  const add = (home: number): void => void clocking.add(home).add(variables.get(home) ?? home);
  [...clocking].forEach(add);
  for (const { reads, writes } of nodes.reverse()) {
    if (writes.some(({ home }) => clocking.has(home))) for (const { home } of reads) add(home);
  }
  return clocking;
}
