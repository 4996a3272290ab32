import { expect } from "chai";
import { runBench } from "../../../support/bench.js";
import { compileText } from "../../../support/designs.js";
import { expectLines } from "../../../support/modes.js";

/** Enough on `clk` for its blocks to sleep. */
const STEADY = `reg [31:0] sa = 1, sb = 2, s1, s2, s3, s4;
  always @(posedge clk) begin
    s1 <= sa + sb * 3; s2 <= sa ^ sb ^ (sa >> 1); s3 <= sa - sb + (sb << 2); s4 <= (sa & sb) | (sa + 7);
  end`;
const ONLY_STEADY_SLEEPS = { "sleeping blocks": 1 };

describe("a temporary of a combinational block", () => {
  it("wakes the block when it is forced, or written by another process", () =>
    expectLines(
      `reg [3:0] a, t, y;
      always @* begin t = a + 1; y = ~t; end
      initial begin
        #1 a = 1; #1 force t = 9; #1 $display("%0d", y);
        release t; #1 t = 5; #1 $display("%0d %0d", t, y);
      end`,
      ["6", "2 13"],
    ));

  it("can be shared by two blocks, also bit by bit in a loop", () =>
    expectLines(
      `reg [3:0] a, t, y, z; integer i;
      always @* begin for (i = 0; i < 4; i = i + 1) t[i] = a[3 - i]; y = t; end
      always @* begin for (i = 0; i < 4; i = i + 1) t[i] = !a[i]; z = t; if (a == 7) $display("seven"); end
      initial begin #1 a = 4'b0001; #1 $display("%b %b", y, z); end`,
      ["1000 1110"],
    ));
});

describe("a wait on memory words", () => {
  it("is for the named word alone, whatever index the write has", () =>
    expectLines(
      `reg [39:0] m [0:7]; integer i; reg seen = 0;
      always @(m[5]) seen = 1;
      initial for (i = 3; i < 7; i = i + 1) begin m[i] <= i; #1 $display("%b", seen); seen = 0; end`,
      ["0", "0", "1", "0"],
    ));

  it("is for every word under @*, though a loop reads only some", () =>
    expectLines(
      `reg [3:0] m [0:3]; reg [3:0] sum; integer i;
      always @* begin sum = 0; for (i = 0; i < 2; i = i + 1) sum = sum + m[i]; end
      initial begin #1 m[0] = 1; m[1] = 2; #1 sum = 9; m[3] = 1; #1 $display("%0d", sum); end`,
      ["3"],
    ));
});

describe("a glitch", () => {
  for (const operator of ["<=", "="]) {
    const event = operator === "=" ? "clk" : "posedge clk";
    it(`of \`${operator}\` wakes a block whose output has another writer, also through a second block`, () =>
      expectLines(
        `reg clk = 0, q = 1, r, seen;
        always @(${event}) begin q ${operator} 0; q ${operator} 1; end
        always @(q) begin r = 0; r = 1; end
        always @(r) seen = 1;
        initial begin #1 seen = 0; #1 clk = 1; #1 $display("%b", seen); end`,
        ["1"],
      ));

    it(`of \`${operator}\` from X to X gives a block its first run`, () =>
      expectLines(
        `reg clk = 0, d, q; reg [1:0] y;
        always @(${event}) begin q ${operator} 0; q ${operator} d; end
        always @* case (q) 0: y = 1; default: y = 2; endcase
        initial begin #1 clk = 1; #1 $display("%0d", y); end`,
        ["2"],
      ));

    for (const [first, second] of [
      ["", ""],
      ["$display(1);", ""],
      ["$error;", "$display($time);"],
    ]) {
      it(`of \`${operator}\` does not go round two blocks for ever, with \`${first}\` and \`${second}\``, () =>
        expectLines(
          `reg [1:0] state = 0; reg req = 0, gnt = 0, busy;
          always @* begin
            req ${operator} 0; busy ${operator} 0;
            if (state == 1) begin req ${operator} 1; busy ${operator} gnt; end
            if (state == 3) begin ${first} end
          end
          always @* begin gnt ${operator} 0; if (req) gnt ${operator} 1; if (state == 2) begin ${second} end end
          initial begin #1 state = 1; #1 $display("%b%b%b", req, gnt, busy); end`,
          ["111"],
          { "glitch loops": 1 },
        ));
    }
  }

  it("does go round blocks that count", () =>
    expectLines(
      `reg a = 0, b = 0; integer n = 0;
      always @(a) if (n > 0 && n < 5) begin n = n + 1; b = 1; b = 0; end
      always @(b) begin a = 1; a = 0; end
      initial begin #1 n = 1; a = 1; a = 0; #1 $display("%0d", n); end`,
      ["5"],
      { "glitch loops": 0 },
    ));
});

describe("a clocked block with steady inputs", () => {
  it("makes its pulse at every edge", () =>
    expectLines(
      `reg clk = 0, p = 0, en = 1; integer n = 0; wire gated = p & en; ${STEADY}
      always @(posedge clk) begin p = 1; p <= 0; end
      always @(posedge gated) n = n + 1;
      initial begin repeat (20) #1 clk = !clk; #1 $display("%0d", n); end`,
      ["10"],
      ONLY_STEADY_SLEEPS,
    ));

  it("makes its glitch at every edge", () =>
    expectLines(
      `reg clk = 0, p = 0, seen; ${STEADY}
      always @(posedge clk) begin p <= 1; p <= 0; end
      always @(p) seen = 1;
      initial begin repeat (20) #1 clk = !clk; #1 seen = 0; clk = 1; #1 $display("%b", seen); end`,
      ["1"],
      ONLY_STEADY_SLEEPS,
    ));

  it("sets the variable of a task that is read from outside", () =>
    expectLines(
      `reg clk = 0; ${STEADY}
      task keep(input [3:0] v); reg [3:0] kept; kept = v; endtask
      always @(posedge clk) keep(1);
      initial begin repeat (6) #1 clk = !clk; keep(2); #1 clk = 1; #1 $display("%0d", keep.kept); end`,
      ["1"],
      ONLY_STEADY_SLEEPS,
    ));
});

describe("a force on the net side of a port with a variable", () => {
  const design = `
    module counter(input clk, output reg [39:0] q = 0); always @(posedge clk) q <= q + 1; endmodule
    module top;
      reg clk = 0; wire [39:0] a, b, c, d;
      counter u(clk, a), v(clk, b), w(clk, c), x(clk, d);
      task tick; begin #1 clk = 1; #1 clk = 0; end endtask
      BENCH
    endmodule`;

  it("reaches neither the variable nor its other readers", () =>
    expectLines(
      design.replace(
        "BENCH",
        `initial begin
        #1 force a = 9; force v.clk = 0; tick; tick;
        $display("%0d %0d %0d %0d", a, u.q, b, c);
        release a; release v.clk; force w.q = 7; tick;
        $display("%0d %0d %0d %0d", a, u.q, b, c);
      end`,
      ),
      ["9 2 0 2", "3 3 1 7"],
      { mirrors: 2 },
    ));

  it("does not from a testbench either", async () => {
    const compiled = await compileText(design.replace("BENCH", "initial #1 repeat (3) tick;"));
    await compiled.run(async (sim) => {
      const { a, b, c, d, u, v, w, x } = sim.dut;
      a.force(9);
      v.clk.force(0);
      await sim.wait("5ns");
      expect([a, u.q, b, c].map(({ value }) => value)).to.deep.equal([9, 2, 0, 2]);
      a.release();
      v.clk.release();
      w.q.force(7);
      x.q.value = 20;
      expect([a, c, d].map(({ value }) => value)).to.deep.equal([2, 7, 20]);
      await sim.wait("2ns");
      expect([a, b, c, d].map(({ value }) => value)).to.deep.equal([3, 1, 7, 21]);
    });
  });
});

describe("a force on an input with an expression on it", () => {
  it("reaches neither the operand nor the other instances of an array", () =>
    expectLines(
      `module sink(input [3:0] a); endmodule
      module top;
        reg [3:0] r = 1; wire [3:0] w = r;
        sink cast($signed(w)), many[1:0](r + 4'd1);
        initial begin
          #1 force cast.a = 9; force many[0].a = 7;
          #1 $display("%0d %0d %0d %0d %0d", r, w, cast.a, many[0].a, many[1].a);
        end
      endmodule`,
      ["1 1 9 7 2"],
    ));
});

describe("$finish", () => {
  it("lets what is active with it run, and no later region", async () => {
    const { lines } = await runBench(`reg clk = 0, late = 0;
      always @(posedge clk) begin late <= 1; $finish; $display("after"); end
      always @(posedge clk) $display("beside");
      always @(posedge clk) #0 $display("inactive");
      always @(posedge late) $display("updated");
      initial #1 clk = 1;`);
    expect(lines).to.deep.equal(["beside"]);
  });
});

describe("a 32-bit index that wraps below zero", () => {
  it("selects negative bits and words, to read and to write", () =>
    expectLines(
      `reg [3:-4] f = 8'b0000_0110; reg [3:0] v = 4'b0001; reg [3:0] m [-2:1]; reg [2:0] k = 1;
      reg [3:0] high [32'h8000_0000:32'h8000_0003];
      initial begin
        m[k - 3] = 5; f[k - 2] = 1; high[32'h8000_0000 + k] = 6;
        $display("%b %b %b %0d %0d", f[k - 4 +: 2], f, v[k - 2 +: 2], m[-2], high[32'h8000_0001]);
      end`,
      ["11 00001110 1x 5 6"],
    ));
});

describe("a long chain of choices", () => {
  it("takes the first arm that holds, and merges those that may", () => {
    const arms = Array.from({ length: 600 }, (_, n) => `s == ${n} ? 12'd${n ^ 5} :`).join("\n");
    return expectLines(
      `reg [9:0] s; wire [11:0] y = ${arms} 12'd0;
      task show(input [9:0] v); begin s = v; #1 $display("%b", y); end endtask
      initial begin show(3); show(577); show(700); show(10'b10010000x0); end`,
      ["000000000110", "001001000100", "000000000000", "00x00x000xxx"],
    );
  });
});

describe("many blocks on one vector", () => {
  it("all wake, and settle in one step", () =>
    expectLines(
      `reg [99:0] v; reg [100:0] c; genvar g;
      for (g = 0; g < 100; g = g + 1) begin : b always @* c[g + 1] = c[g] ^ v[g]; end
      initial begin #1 c[0] = 0; v = 100'd1 << 40; #1 $display("%h", c); v = 6; #1 $display("%h", c); end`,
      ["1ffffffffffffffe0000000000", "00000000000000000000000004"],
    ));
});
