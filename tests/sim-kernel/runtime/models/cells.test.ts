import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

const LIBRARY = `\`timescale 1ns / 100ps
primitive flop (output reg q, input d, clock, notifier);
  table
    0 r ? : ? : 0;
    1 r ? : ? : 1;
    ? n ? : ? : -;
    * ? ? : ? : -;
    ? ? * : ? : x;
  endtable
endprimitive

module dff (output q, input d, clock);
  reg notifier;
  wire late_clock, late_d;
  flop (state, late_d, late_clock, notifier);
  buf (q, state);
  specify
    specparam rise = 0.5, fall = 0.7;
    (posedge clock => (q +: d)) = (rise, fall);
    $setuphold(posedge clock, d, 1, 0.2, notifier, , , late_clock, late_d);
  endspecify
endmodule

module slow (output y, input a);
  buf #2 (y, a);
  specify (a => y) = (1, 3); endspecify
endmodule
`;

async function run(body, specify = true) {
  const source = `${LIBRARY} module top; reg a = 0, clock = 0; wire y; ${body} endmodule`;
  return (await runBench(source, { specify })).lines;
}

describe("library cells", () => {
  const flop = `
    dff u (y, a, clock);
    always #5 clock = !clock;
    initial begin
      #9 $monitor("%0t %b", $realtime, y);
      #1 a = 1; #14.5 a = 0; #15 $finish;
    end`;

  it("go to X through their notifier, and recover at the next clock", async () => {
    expect(await run(flop)).to.deep.equal(["90 0", "155 1", "257 x", "357 0"]);
  });

  it("work with no delay and no check without --specify", async () => {
    expect(await run(flop, false)).to.deep.equal(["90 0", "150 1", "250 0"]);
  });

  it("are told of what tsim does not apply", async () => {
    const source = `module top (input a, c, output y);
      wire late_a, late_c;
      specify
        specparam PATHPULSE$ = (1, 2);
        showcancelled y;
        noshowcancelled y;
        $setuphold(posedge c, a, 2, -1, , , , late_c, late_a);
      endspecify
    endmodule`;
    const { warnings } = await runBench(source, { specify: true });
    expect(warnings.map(({ location }) => location.line)).to.deep.equal([4, 5, 7]);
    expect((await runBench(source)).warnings).to.deep.equal([]);
  });

  it("take the larger of the path's delay and the gates'", async () => {
    const body = `slow u (y, a); initial begin #10 $monitor("%0d %b", $time, y); a = 1; #10 a = 0; end`;
    expect(await run(body)).to.deep.equal(["10 0", "12 1", "23 0"]);
  });
});
