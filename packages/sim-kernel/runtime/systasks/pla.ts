// The PLA modelling tasks, such as $sync$nand$plane (17.5). Each call evaluates the array once.
import { applyUnary, Logic } from "../../../verilog-parser/index.js";
import { ArrayView } from "./call/array-view.js";
import type { Binder } from "./call/call.js";

const REDUCTIONS = { and: "&", nand: "~&", or: "|", nor: "~|" } as const;

export function findPlaTask(name: string): Binder | undefined {
  const match = /^\$a?sync\$(n?and|n?or)\$(array|plane)$/.exec(name);
  if (!match) return undefined;
  const reduction = REDUCTIONS[match[1] as keyof typeof REDUCTIONS];
  const ignored = match[1].endsWith("and") ? "1" : "0";
  const term = match[2] === "array" ? arrayTerm : planeTerm;

  return (call) => {
    const personality = ArrayView.of(call, 0);
    const [, input, output] = call.args;
    if (!personality) return () => {};
    const { width } = personality.info;
    const rows = personality.highest - personality.lowest + 1;
    if (width !== input.width || rows !== output.width) {
      call.fail(`${personality.name} needs ${width} inputs and ${rows} outputs`);
      return () => {};
    }
    return (frame) => {
      const inputs = input.logic(frame).toBinary();
      const outputs = Array.from({ length: rows }, (_, row) => {
        const cells = call.machine.memory.read(personality.byteAddress(row), width).toBinary();
        const terms = [...cells].map((cell, at) => term(cell, inputs[at]) ?? ignored);
        return applyUnary(reduction, Logic.parse(`${width}'b${terms.join("")}`));
      });
      output.setLogic(frame, Logic.concat(outputs));
    };
  };
}

/** What one input gives to a row, or nothing if the row ignores it. */
function arrayTerm(cell: string, input: string): string | undefined {
  return cell === "0" ? undefined : cell === "1" ? input : "x";
}

/** In a plane, 0 takes the complement, X the worst case, and Z ignores the input. */
function planeTerm(cell: string, input: string): string | undefined {
  if (cell === "z") return undefined;
  return cell === "x" || input === "x" || input === "z" ? "x" : cell === input ? "1" : "0";
}
