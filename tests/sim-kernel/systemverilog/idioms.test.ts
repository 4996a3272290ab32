// What open designs lean on, beyond the letter of the standard or in its corners.
import { expect } from "chai";
import { systemVerilog } from "../../support/assertions.js";
import { runBench } from "../../support/bench.js";

const prints = (name, source, lines, sources = {}) =>
  it(name, async () =>
    expect((await runBench(systemVerilog(source), { sources })).lines).to.eql(lines),
  );

describe("idioms of open designs", () => {
  prints(
    "global is a name, except before clocking",
    `logic global = 1, clk; global clocking @(posedge clk); endclocking initial $display(global);`,
    ["1"],
  );

  it("an instance named checker is refused where it stands", async () => {
    const error = await runBench(systemVerilog("m checker ();")).catch((thrown) => thrown);
    expect(error.message).to.include("found 'checker'");
  });

  prints(
    "an array of interfaces has a size and bounds",
    `interface bus; endinterface
    module m #(N = 0) (bus p [N]); initial $display("%0d %0d", N, $high(p)); endmodule
    module top;
      bus b [5:3][2] (); m #($size(b[4])) u (b[4]);
      initial #1 $display("%0d %0d %0d", $size(b), $left(b), $size(b, 2));
    endmodule`,
    ["2 1", "3 5 2"],
  );

  prints(
    "$system runs a command, in order with the design's own output",
    `initial begin $display("a"); $system("echo b"); $display("%0d", $system("exit 3")); end`,
    ["a", "b", "3"],
  );

  prints(
    "$system takes a command with padding in it",
    `logic [63:0] word = "b"; initial $system({"echo a", word});`,
    ["ab"],
  );

  prints(
    "$system does not wait for a background job",
    `initial $system("(sleep 1; echo late) 2>/dev/null & echo early");`,
    ["early"],
  );

  prints(
    "a lone timeunit or timeprecision takes the other from --timescale",
    `module a; timeunit 1us; initial #0.5 $display("%0.1f", $realtime); endmodule
    module top; timeprecision 1ps; a u (); initial #2ns $display("%0.1f", $realtime); endmodule`,
    ["2.0", "0.5"],
    { timescale: "1ns/1ns" },
  );

  prints(
    "a macro string takes an argument between apostrophes",
    "\n`define SAY(hx) `\"'hx' is not 8'hx`\"\ninitial $display(`SAY(ready));",
    ["'ready' is not 8'hx"],
  );

  prints(
    "a variable with two drivers is a wire, if that error is turned down",
    `logic [3:0] v; assign v[2:0] = 3'b10z, v[2:0] = 3'b111; initial #1 $display("%b", v);`,
    ["z1x1"],
    { warnings: ["no-multiple-drivers"] },
  );

  prints(
    "a continuous driver wins over assignments, if that error is turned down",
    `module m (input logic [1:0] a);
      logic [1:0] whole = 0; logic [3:0] part [2][3];
      assign whole = a; assign part[1][2][2:1] = ~a;
      initial begin #1 whole <= 0; part[1][2] = 0; #2 $display("%b %b", whole, part[1][2]); end
    endmodule
    module top; logic [1:0] a = 1; m u (a), v (~a); initial #2 a = 2; endmodule`,
    ["10 0010", "01 0100"],
    { warnings: ["no-mixed-drivers"] },
  );

  prints(
    "$urandom with a seed that is no variable starts the sequence again",
    `int a, b, c;
    initial begin
      a = $urandom(5); b = $urandom; c = $urandom(2 + 4);
      $display(a == $urandom(5), b == $urandom, a == b, a == c);
    end`,
    ["1100"],
  );

  prints(
    "an output drives what is cast to its width",
    `module m (output logic [1:0] y); assign y = 2; endmodule
    module top; logic [3:0] x; m u (2'(x)); initial #1 $display("%b", x); endmodule`,
    ["0010"],
  );

  prints(
    "arrays of enums and of vectors are assigned to each other, as their elements are",
    `typedef enum logic [1:0] {A, B, C} e_t;
    module m (input logic [1:0] i [2], output logic [1:0] o [2]); assign o = i; endmodule
    module top;
      e_t a [2] = '{C, B}, b [2]; m u (a, b); initial #1 $display("%s %s", b[0].name(), b[1].name());
    endmodule`,
    ["C B"],
    { warnings: ["no-enum-assignment"] },
  );

  prints(
    "-P sets the parameters of a top-level module's interface ports",
    `interface bus #(W = 1); logic [W-1:0] d; endinterface
    module top (bus a, b [2], c); initial $display("%b %b %b", a.d, b[1].d, c.d); endmodule`,
    ["xx xxx x"],
    { parameters: { "a.W": 2, "top.b.W": 3 } },
  );
});
