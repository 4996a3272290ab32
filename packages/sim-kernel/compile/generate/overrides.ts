// force, release, assign and deassign. The host keeps track of who holds which bits.
import { type Override, staticBitsOf } from "../../../verilog-parser/index.js";
import type { OverridePart } from "../../image/image.js";
import { constantWord } from "../netlist/build.js";
import type { Span } from "../netlist/spans.js";
import * as i32 from "../wasm/i32.js";
import { at } from "../wasm/node.js";
import { drivenBits } from "./boot.js";
import { valueOf } from "./expression.js";
import { inMemoryAt } from "./in-memory.js";
import { storedWidth } from "./limbs.js";
import type { Program } from "./program.js";
import type { Routine } from "./routine.js";

export function emitOverride(r: Routine, statement: Override, refresh = false): void {
  const value = statement.value ? i32.pointer(inMemoryAt(r, valueOf(r, statement.value))) : 0;
  r.callHost("override", siteOf(r.program, statement), value, Number(refresh));
}

/** Runs when an operand of the statement's value has changed. */
export function refreshOverride(r: Routine, statement: Override): void {
  const { active } = r.program.overrides[siteOf(r.program, statement)];
  r.fn.if(i32.load(at(active)), () => emitOverride(r, statement, true));
}

function siteOf(program: Program, statement: Override): number {
  return program.once("override", statement, () => {
    const { storage } = program.design;
    const parts: OverridePart[] = [];
    let from = 0;
    for (const part of statement.target.toReversed()) {
      const signal = storage.signals[part.signal];
      const span = storage.spanOfPart(part);
      const word = constantWord(signal, part.indices);
      const { start } = staticBitsOf(part, signal.width);
      if (span && word !== undefined && start !== undefined) {
        const whole = storage.spanOf(part.signal, part.indices) as Span;
        const address = program.layout.addressOf(whole);
        const offset = span.low - whole.low;
        parts.push({
          address,
          offset,
          width: span.high - span.low,
          from: from + offset - start,
          net: signal.kind === "net" || drivenBits(program).touches(span),
        });
      }
      from += part.width;
    }
    const width = statement.value ? storedWidth(statement.value) : 0;
    return (
      program.overrides.push({
        level: statement.level,
        width,
        active: program.layout.allocate(4, 4),
        parts,
      }) - 1
    );
  });
}
