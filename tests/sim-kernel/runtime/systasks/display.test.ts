import { expect } from "chai";
import {
  formatExponential,
  formatFixed,
  formatGeneral,
} from "../../../../packages/verilog-parser/values/real-text.js";
import { runBench } from "../../../support/bench.js";

describe("$strobe and $monitor", () => {
  it("print the values at the end of the time step", async () => {
    const { lines } = await runBench(`
      reg [3:0] a = 0;
      initial begin #1 $strobe("strobe %0d", a); a <= 2; a = 1; $display("display %0d", a); end`);
    expect(lines).to.deep.equal(["display 1", "strobe 2"]);
  });

  it("print once a step, not for $time, and only while switched on", async () => {
    const { lines } = await runBench(`
      reg [3:0] a = 0;
      initial begin
        $monitor("%0t %0d", $time, a);
        #1 a = 1; a <= 2;
        #1 ;
        #1 $monitoroff; a = 3;
        #1 $monitoron;
        #1 $monitorb(a);
        #1 a = 4;
      end`);
    expect(lines).to.deep.equal(["0 0", "1 2", "4 3", "0011", "0100"]);
  });

  it("keep any number of $fmonitor going, each until its file is closed", async () => {
    const { read, messages } = await runBench(`
      integer one, two, a = 0;
      initial begin
        one = $fopen("one"); two = $fopen("two", "w");
        $fmonitor(one, "%0d", a); $fmonitor(two, "%0d", -a);
        #1 a = 1;
        #1 $fclose(one); a = 2;
        #1 one = $fopen("three"); a = 3;
      end`);
    expect([read("one"), read("two"), read("three")]).to.deep.equal([
      "0\n1\n",
      "0\n-1\n-2\n-3\n",
      "",
    ]);
    expect(messages).to.deep.equal([]);
  });
});

describe("a faulty format", () => {
  it("shows in the output, and warns once", async () => {
    const { lines, messages } = await runBench(`initial repeat (2) $display("%q %0d %h", 1);`);
    expect(lines).to.deep.equal(["<%q> 1 <%h>", "<%q> 1 <%h>"]);
    expect(messages).to.deep.equal([
      "warning: $display: %q is not a format specification",
      "warning: $display: %h has no argument",
    ]);
  });
});

describe("output", () => {
  it("keeps the bytes of the source, whatever their encoding", async () => {
    const { printed } = await runBench(`initial $write("µs\\t\\101\\\\\\"");`);
    expect(Buffer.from(printed, "latin1").toString()).to.equal('µs\tA\\"');
  });

  it("of a function in an argument comes before the line that holds its value", async () => {
    const { lines } = await runBench(`
      function integer noisy(input integer n); begin $display("in %m"); noisy = n; end endfunction
      initial $display("a %0d b", noisy(3));`);
    expect(lines).to.deep.equal(["in top.noisy", "a 3 b"]);
  });
});

describe("reals", () => {
  it("round to the nearest digit, and to the even one in a tie", () => {
    const fixed = [0.5, 2.5, 3.5].map((real) => formatFixed(real, 0));
    expect([...fixed, formatFixed(0.125, 2), formatFixed(0.1251, 2)].join(" ")).to.equal(
      "0 2 4 0.12 0.13",
    );
    const ties = [1250, 1350, 9950, 1.25].map((real) => formatExponential(real, 1));
    expect(ties.join(" ")).to.equal("1.2e+03 1.4e+03 1.0e+04 1.2e+00");
    const general = [0, 100, 0.00012345, 1e-5, 1234565, 99.99999].map((r) => formatGeneral(r, 6));
    expect(general.join(" ")).to.equal("0 100 0.00012345 1e-05 1.23456e+06 100");
  });
});
