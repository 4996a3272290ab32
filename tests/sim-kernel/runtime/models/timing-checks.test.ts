import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

/** `changes` lists times and what toggles at them, such as "10c 12d". Both start at 0. */
function bench(check, changes) {
  const stimulus = changes.replace(/(\d+)(\w)/g, "initial #$1 $2 = !$2;");
  return `\`timescale 1ns / 1ns
    module checked (input c, d, e);
      reg notifier;
      specify ${check}; endspecify
      always @(notifier) $display("%0t %b", $time, notifier);
    endmodule
    module top;
      reg c = 0, d = 0, e = 0;
      checked u (c, d, e);
      ${stimulus}
    endmodule`;
}

const CASES = [
  ["$setup(d, posedge c, 3, notifier)", "7d 10c 15c 18d 20c 25c 30d 30c", [20]],
  ["$hold(posedge c, d, 3, notifier)", "10c 13d 15c 20c 22d 25c 30d 30c", [22, 30]],
  ["$setuphold(posedge c, d, 3, 2, notifier)", "8d 10c 15c 20c 21d 22d", [10, 21]],
  ["$setuphold(posedge c, d, 4, -1, notifier)", "9d 10c 15c 18d 20c", [20]],
  ["$setuphold(posedge c, d, -1, 4, notifier)", "10c 11d 15c 20c 22d", [22]],
  ["$setup(d, posedge c &&& e, 3, notifier)", "9d 10c 15c 16e 19d 20c", [20]],
  ["$setup(d, edge [10] c, 3, notifier)", "9d 10c 14d 15c", [15]],
  ["$recovery(negedge d, posedge c, 3, notifier)", "5d 8d 10c 15c 16d 17d 20c", [10]],
  ["$removal(negedge d, posedge c, 3, notifier)", "5d 10c 12d 15c 16d 20c 23d", [12]],
  ["$recrem(negedge d, posedge c, 2, 4, notifier)", "5d 9d 10c 15c 16d 20c 23d", [10, 23]],
  ["$width(posedge c, 4, 1, notifier)", "10c 14c 20c 23c 30c 31c", [23]],
  ["$period(posedge c, 10, notifier)", "10c 15c 20c 25c 29c", [29]],
  ["$skew(posedge c, d, 3, notifier)", "10c 13d 14d 15d", [14, 15]],
  ["$timeskew(posedge c, d, 3, notifier, 1, 0)", "10c 14d 15d", [14]],
  ["$timeskew(posedge c, d, 3, notifier)", "10c 13d 15c 20c", [24]],
  ["$fullskew(posedge c, posedge d, 3, 5, notifier)", "10c 12d 15c 15d 20d 27c", [26, 31]],
  ["$nochange(posedge c, d, 0, 0, notifier)", "9d 10c 12d 15c 16d", [12]],
];

describe("timing checks", () => {
  for (const [check, changes, times] of CASES) {
    it(`${check} fails at ${times}`, async () => {
      const { lines, reports } = await runBench(bench(check, changes), { specify: true });
      expect(reports.map(({ time }) => Number(time))).to.deep.equal(times);
      expect(lines).to.deep.equal(times.map((time, index) => `${time} ${index % 2}`));
    });
  }

  it("say what was violated, and where", async () => {
    const source = bench("$setup(d, posedge c, 3)", "9d 10c");
    const [report] = (await runBench(source, { specify: true })).reports;
    expect(report).to.include({
      message: "$setup violation: the setup time between d and c is 1 ns, and the limit is 3 ns",
      severity: "warning",
      scope: "top.u",
    });
  });

  it("do nothing unless asked for", async () => {
    const { lines, reports } = await runBench(bench("$setup(d, posedge c, 3, notifier)", "9d 10c"));
    expect([lines, reports]).to.deep.equal([[], []]);
  });
});
