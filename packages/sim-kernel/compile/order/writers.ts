// Who writes each variable, and how. The optimisations on registers rest on this.
import type { Statement } from "../../../verilog-parser/index.js";
import type { Write } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import type { ClassifiedProcess } from "../lower/processes.js";
import { mergeSpans, SpanIndex } from "../netlist/spans.js";

export interface Writer {
  /** "initial" is a blocking write that is over before any process has waited. */
  readonly kind: Write["kind"] | "initial";
  /** Absent in a subroutine. */
  readonly process?: ClassifiedProcess;
  /** Whether it picks a word of an array by a computed index. */
  readonly computedWords: boolean;
}

export function indexWriters(design: LoweredDesign): SpanIndex<Writer> {
  const writers = new SpanIndex<Writer>(design.storage.signals.length);
  const add = (writes: readonly Write[], process?: ClassifiedProcess, initial = false): void => {
    for (const kind of ["blocking", "nonblocking", "postponed"] as const) {
      const ofKind = writes.filter((write) => write.kind === kind);
      if (ofKind.length === 0) continue;
      const computed = new Set(
        ofKind.filter((write) => write.computedWord).map(({ span }) => span.home),
      );
      const writer: Writer = {
        kind: initial && kind === "blocking" ? "initial" : kind,
        process,
        computedWords: false,
      };
      for (const span of mergeSpans(ofKind.map((write) => write.span)))
        writers.add(span, computed.has(span.home) ? { ...writer, computedWords: true } : writer);
    }
  };

  for (const classified of design.processes) {
    const { kind, body, instance } = classified.process;
    if (kind === "always" || kind === "combinational") add(classified.effects.writes, classified);
    else {
      let initial = true;
      for (const step of sequence(body, design)) {
        initial &&= !design.suspension.suspends(step);
        add(design.code.writesOf(step, instance), classified, initial);
      }
    }
  }
  for (const { body, instance } of design.netlist.subroutines)
    add(design.code.writesOf(body, instance));
  return writers;
}

function sequence(statement: Statement, design: LoweredDesign): readonly Statement[] {
  const open =
    statement.kind === "block" && !statement.parallel && design.suspension.suspends(statement);
  return open ? statement.body.flatMap((child) => sequence(child, design)) : [statement];
}
