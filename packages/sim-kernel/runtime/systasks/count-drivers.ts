// $countdrivers (annex C.1). The strength pass has put the counts of its net's island before its arguments.
import { BitProbe } from "../models/bit.js";
import type { TaskTable } from "./call/call.js";

export const COUNT_DRIVERS: TaskTable = {
  $countdrivers(call) {
    const [counts, net, ...outputs] = call.args;
    // The island learns of a force only when the calling process next waits.
    const { source } = net.info;
    const bit = source && new BitProbe(call.machine, { ...source, width: 1 });
    return call.returning((frame) => {
      const limb = (index: number): number => {
        const at = counts.firstWord(frame) + 2 * index;
        return counts.words[at] & ~counts.words[at + 1];
      };
      const [forced, zeros, ones, unknowns] = [0, 1, 2, 3].map(limb);
      const total = zeros + ones + unknowns;
      const values = [bit ? Number(bit.isForced) : forced, total, zeros, ones, unknowns];
      outputs.forEach((output, index) => output.setNumber(frame, values[index]));
      return Number(total > 1);
    });
  },
};
