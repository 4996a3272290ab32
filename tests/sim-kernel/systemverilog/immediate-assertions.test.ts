import { expect } from "chai";
import { runAssertions, systemVerilog } from "../../support/assertions.js";
import { expectLines } from "../../support/modes.js";

describe("an immediate assertion", () => {
  it("runs one of its actions, and fails on X", () =>
    expectLines(
      systemVerilog(`module sub #(ID) (input [1:0] a);
        always @(a) ok: assert (a != ID) $display("%m passes"); else $display("%m fails");
      endmodule
      module top; logic [1:0] a; sub #(0) u(a); sub #(0) v(2'd1);
        function automatic int twice(int n); assert (n > 5); twice = 2 * n; endfunction
        localparam P = twice(2);
        initial begin #1 a = 0; #1 a = 'z; #1 cover (P == 4) $display("covered"); end
      endmodule`),
      ["top.v.ok passes", "top.u.ok fails", "top.u.ok fails", "covered"],
    ));

  it("reports its label, its instance and the values that it read", async () => {
    const { texts, messages, tallies } = await runAssertions(`
      struct packed { logic v; logic [7:0] d; } s = 9'h1a5; int i = 1; logic [3:0] m [2];
      initial repeat (2) #5 begin
        same: assert (s.d == m[i]);
        assume (i) else $error("never");
        assume (!i) else $warning("i is %0d", i);
        assert (!i) else $display("only printed");
      end`);
    expect(texts[0]).to.match(
      /^bench.v:4:15: error: assertion same failed\n[^]* {2}at 5 ns in top\n {2}in hex: s.d = a5, m\[\?\] = x, i = 0+1$/,
    );
    expect(messages.slice(1)).to.eql([
      "warning: assumption failed: i is 1",
      "warning: assertion failed, and its 'else' action reported no error",
      "error: assertion same failed",
      "warning: assumption failed: i is 1",
    ]);
    expect(tallies["top.same"]).to.include({ passes: 0, failures: 2 });
    expect(tallies["top.assume@5"]).to.include({ passes: 2, failures: 0 });
  });
});
