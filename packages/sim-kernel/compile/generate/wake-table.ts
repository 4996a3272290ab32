// Listeners -> the table from which the host wakes them, when it writes a signal itself.
import { EdgeCode, Wake, WakeKind, type WakeTable } from "../../image/image.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { firstLimb, lastLimb, maskInLimb, type Span } from "../netlist/spans.js";
import type { Listener } from "../order/listeners.js";
import type { Program } from "./program.js";

export function buildWakeTable(program: Program): WakeTable {
  const { design, schedule, layout } = program;
  const clocking = design.testbench ? clockingHomes(program) : new Set();
  const homes: number[] = [];
  let rows = new Int32Array(16 * Wake.size);
  let end = 0;
  const addRow = (kind: number, span: Span, target: number, bits = 0, summary = 0): void => {
    const [first, last] = [firstLimb(span), lastLimb(span)];
    const start = layout.addressOf(span) / LIMB_BYTES;
    if (end === rows.length) {
      const full = rows;
      (rows = new Int32Array(4 * end)).set(full);
    }
    rows[end + Wake.kind] = kind;
    rows[end + Wake.firstLimb] = start;
    rows[end + Wake.firstMask] = maskInLimb(span, first);
    rows[end + Wake.lastLimb] = start + last - first;
    rows[end + Wake.lastMask] = maskInLimb(span, last);
    rows[end + Wake.target] = target;
    rows[end + Wake.bits] = bits;
    rows[end + Wake.summary] = summary;
    end += Wake.size;
  };
  for (const home of layout.homes) {
    const whole = design.storage.spanOfSignal(home);
    const address = layout.addressOf(whole);
    homes.push(address, end, layout.shadowDistance(home), Number(clocking.has(home)));
    for (const mirror of design.storage.mirrorsOf(whole))
      addRow(WakeKind.mirror, whole, layout.addressOf(mirror) - address);
    for (const { span, value } of schedule.listeners.inHome(home)) {
      if (value.kind !== "flag") {
        addRow(WakeKind[value.kind], span, layout.cellOf(value.target), EdgeCode[value.edge]);
        continue;
      }
      const kind = value.exact ? WakeKind.exactFlag : WakeKind.flag;
      // The flags of one word stand together, and share a row.
      value.units.forEach(({ flag: { word, bit } }, at) => {
        if (at > 0 && value.units[at - 1].flag.word === word)
          rows[end - Wake.size + Wake.bits] |= bit;
        else addRow(kind, span, layout.cellOf(word), bit, layout.cellOf(word.summary ?? word));
      });
    }
  }
  return { homes: new Int32Array(homes), rows: rows.slice(0, end) };
}

/** The signals from which an edge that something waits for can come, through any logic. */
function clockingHomes({ design, schedule }: Program): Set<number> {
  const waitsForEdge = ({ value }: { value: Listener }): boolean =>
    value.kind !== "flag" && value.edge !== "change";
  const { owners, mirrored } = design.storage;
  const clocking = new Set(
    owners.filter((home) => schedule.listeners.inHome(home).some(waitsForEdge)),
  );
  const nodes = schedule.dataflow.flatMap(({ units }) => units.flatMap(({ work }) => work.nodes));
  const add = (home: number): void => void clocking.add(home).add(mirrored.get(home) ?? home);
  [...clocking].forEach(add);
  for (const { reads, writes } of nodes.reverse()) {
    if (writes.some(({ home }) => clocking.has(home))) for (const { home } of reads) add(home);
  }
  return clocking;
}
