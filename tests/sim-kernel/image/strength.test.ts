import { expect } from "chai";
import { combine, formatStrength, range } from "../../../packages/sim-kernel/image/strength.js";

const between = (low, high) => Array.from({ length: high - low + 1 }, (_, at) => low + at);
const RANGES = between(-7, 7).flatMap((low) => between(low, 7).map((high) => [low, high]));

/** What two unambiguous signals give (7.10.1 and 7.10.4). */
function meet(a, b, wiring) {
  if (Math.abs(a) !== Math.abs(b)) return [Math.abs(a) > Math.abs(b) ? a : b];
  return { wire: [a, b], wand: [Math.min(a, b)], wor: [Math.max(a, b)] }[wiring];
}

describe("signals with strengths", () => {
  for (const wiring of ["wire", "wand", "wor"]) {
    it(`combine on a ${wiring} to the range of all that their levels can give`, () => {
      const wrong = RANGES.flatMap((a) =>
        RANGES.flatMap((b) => {
          const all = between(...a).flatMap((p) =>
            between(...b).flatMap((q) => meet(p, q, wiring)),
          );
          const expected = range(Math.min(...all), Math.max(...all));
          return combine(range(...a), range(...b), wiring) === expected ? [] : [[a, b]];
        }),
      );
      expect(wrong).to.deep.equal([]);
    });
  }

  it("print as in 17.1.1.5", () => {
    const texts = { St1: [6, 6], Pu0: [-5, -5], HiZ: [0, 0], StX: [-6, 6], PuH: [0, 5] };
    const ambiguous = { "65X": [-6, 5], 520: [-5, -2], 631: [3, 6], WeL: [-3, 0] };
    for (const [text, ends] of Object.entries({ ...texts, ...ambiguous })) {
      expect(formatStrength(range(...ends))).to.equal(text);
    }
  });
});
