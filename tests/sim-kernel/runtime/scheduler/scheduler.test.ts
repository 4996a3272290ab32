import { expect } from "chai";
import { Random } from "../../../../packages/tb-api/public.js";
import { runBench } from "../../../support/bench.js";
import { expectLines } from "../../../support/modes.js";

describe("the regions of a time step", () => {
  it("run as active, inactive, NBA, monitor", () =>
    expectLines(
      `reg [3:0] a;
      initial begin
        a = 1; a <= 2;
        $strobe("strobe %0d", a);
        #0 $display("inactive %0d", a);
        @(a) $display("after the NBA %0d", a);
        a <= 3;
      end
      initial $display("active");`,
      ["active", "inactive 1", "after the NBA 2", "strobe 3"],
    ));

  it("let flip-flops on one clock swap their values", () =>
    expectLines(
      `reg clk = 0; reg [3:0] a = 1, b = 2;
      always @(posedge clk) a <= b;
      always @(posedge clk) b <= a;
      initial repeat (2) begin #1 clk = 1; #1 clk = 0; $display("%0d %0d", a, b); end`,
      ["2 1", "1 2"],
    ));

  it("clock a flip-flop through gates before the NBAs of the same edge", () =>
    expectLines(
      `reg clk = 0, d = 0, q; wire gated = ~(~clk | 1'b0);
      always @(posedge clk) d <= 1;
      always @(posedge gated) q <= d;
      initial begin #1 clk = 1; #1 $display(q); end`,
      ["0"],
    ));

  it("change a chain of sequential UDPs together, and before the NBAs", () =>
    expectLines(
      `primitive ff(output reg q, input d, c);
        initial q = 0;
        table 0 r : ? : 0; 1 r : ? : 1; ? n : ? : -; * ? : ? : -; endtable
      endprimitive
      module top;
        reg clk = 0, d = 0, seen; wire q0, q1, q2;
        ff (q0, 1'b1, clk), (q1, q0, clk), (q2, 1'b1, q0);
        always @(posedge clk) d <= 1;
        always @(posedge q2) seen <= d;
        initial begin #1 clk = 1; #1 $display(q0, q1, q2, seen); end
      endmodule`,
      ["1010"],
    ));

  it("show a glitch of non-blocking updates to those who wait for edges", () =>
    expectLines(
      `reg clk = 0, pulse = 0; integer n = 0;
      always @(posedge clk) begin pulse <= 1; pulse <= 0; end
      always @(posedge pulse) n = n + 1;
      initial begin repeat (6) #1 clk = !clk; $display("%0d", n); end`,
      ["3"],
    ));
});

describe("delays", () => {
  it("end in order of time, and at one time in the order in which they began", async () => {
    const random = new Random(1);
    for (const count of [3, 16, 17, 60]) {
      const delays = Array.from({ length: count }, () => [1, 2, 3].map(() => random.int(1, 6)));
      const source = delays.map(
        (own, id) =>
          `initial begin ${own.map((d) => `#${d} $display("%0d ${id}", $time); r <= #${d} !r;`).join(" ")} end`,
      );
      const queue = delays.map((own, id) => ({ time: own[0], id, rest: own.slice(1) }));
      const expected = [];
      while (queue.length > 0) {
        const { time, id, rest } = queue.sort((a, b) => a.time - b.time).shift();
        expected.push(`${time} ${id}`);
        if (rest.length > 0) queue.push({ time: time + rest[0], id, rest: rest.slice(1) });
      }
      await expectLines(`reg r = 0;\n${source.join("\n")}`, expected, {
        "near updates": 3 * count,
      });
      await expectLines(source.join("\n").replace(/r <= #\d !r;/g, ""), expected, {
        "near events": 3 * count,
      });
    }
  });

  it("are exact to 64 bits, and never end past them", () =>
    expectLines(
      `\`timescale 1ns/1ns
      module top; initial begin
        #(64'hffff_ffff) $display("%h", $time);
        #(64'hffff_ffff_0000_0000) $display("%h", $time);
        #1 $display("never");
      end endmodule`,
      ["00000000ffffffff", "ffffffffffffffff"],
    ));

  it("of a continuous assignment swallow a shorter pulse", () =>
    expectLines(
      `reg a = 0; wire #5 y = a;
      initial begin #10 a = 1; #2 a = 0; #10 a = 1; #6 a = 0; end
      always @(y) if ($time > 0) $display("%0d %b", $time, y);`,
      ["5 0", "27 1", "33 0"],
    ));

  it("stop at the time limit, with every step before it monitored", async () => {
    const { lines, stop } = await runBench(
      `integer n = 0; always #2 n = n + 1; initial #3 $monitor("%0d", n);`,
      { timeLimit: 8n },
    );
    expect(lines).to.deep.equal(["1", "2", "3", "4"]);
    expect(stop.kind).to.equal("time-limit");
  });

  it("do not run past $finish", () =>
    expectLines(`always #2 $display("%0d", $time); initial #5 $finish;`, ["2", "4"]));
});

describe("threads", () => {
  it("end when their block is disabled, with all that they forked", () =>
    expectLines(
      `task slow; #10 $display("task"); endtask
      initial begin
        fork : race slow; #20 $display("late"); #5 disable race; join
        $display("%0d", $time);
      end`,
      ["5"],
    ));

  it("run a block of thousands of statements in order, until it is disabled", () =>
    expectLines(
      `integer n = 0;
      initial begin
        begin : vectors
          ${"n = n + 1; #1; ".repeat(1200)} disable vectors; n = 0;
        end
        $display("%0d %0d", n, $time);
      end`,
      ["1200 1200"],
    ));

  it("have their own automatic variables", () =>
    expectLines(
      `task automatic down(input integer n);
        if (n > 0) begin #n down(n - 1); $display("%0d at %0d", n, $time); end
      endtask
      initial fork down(2); down(1); join`,
      ["1 at 1", "1 at 3", "2 at 3"],
    ));

  it("take the value of an intra-assignment control when it starts", () =>
    expectLines(
      `reg clk = 0; reg [3:0] a = 1, b;
      initial repeat (8) #1 clk = !clk;
      initial begin b <= repeat (2) @(posedge clk) a; a = 2; @(b) $display("%0d %0d", $time, b); end`,
      ["3 1"],
    ));
});

describe("force and assign", () => {
  it("give a net back to its driver, and leave a variable as it was forced", () =>
    expectLines(
      `reg [3:0] r = 1, s = 7; wire [3:0] w = r + 4'd1;
      initial begin
        #1 force w = s; #1 s = 8; r = 2; #1 $display(w); release w; #1 $display(w);
        force r = 5; r = 6; release r; #1 $display(r, w);
        assign r = s; r = 0; s = 9; #1 deassign r; s = 3; #1 $display(r);
      end`,
      [" 8", " 3", " 5 6", " 9"],
    ));
});

describe("a time step that cannot end", () => {
  const stopOf = async (source) => (await runBench(source, { stallLimit: 0.05 })).stop;

  it("names the signals of a loop of gates", async () => {
    const stop = await stopOf(
      `reg go = 0; wire a, b; assign a = go & ~b, b = a; initial #1 go = 1;`,
    );
    expect(stop.kind).to.equal("stalled");
    expect(stop.message).to.contain("top.a");
  });

  it("names the line of a loop that never waits", async () => {
    const stop = await stopOf(`integer i;\ninitial for (i = 0; i >= 0; i = i ^ 1) ;`);
    expect([stop.kind, stop.location.line]).to.deep.equal(["stalled", 2]);
  });

  it("names endless recursion", async () => {
    const stop = await stopOf(
      `function automatic integer f(input integer n); f = f(n + 1) + 1; endfunction
      integer n = 0; initial $display(f(n));`,
    );
    expect(stop.message).to.contain("without end");
  });
});
