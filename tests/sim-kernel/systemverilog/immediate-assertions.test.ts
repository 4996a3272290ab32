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
        function automatic int twice(int n); twice = n; assert (n > 5) else twice = 2 * n; endfunction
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
      "warning: assertion failed, and its 'else' action reported no error; -Werror=assertion-handled makes this fail the run",
      "error: assertion same failed",
      "warning: assumption failed: i is 1",
    ]);
    expect(tallies["top.same"]).to.include({ passes: 0, failures: 2 });
    expect(tallies["top.assume@5"]).to.include({ passes: 2, failures: 0 });
  });

  it("is never silent, however its action ends", async () => {
    const { messages } = await runAssertions(`
      function void f; left: assert (0) else return; endfunction
      initial begin
        f();
        repeat (2) looped: assert (0) else begin forever break; $warning; continue; end
        ended: assert (0) else begin $display("FAILED"); $finish; end
      end`);
    expect(messages.map((message) => message.split(";")[0])).to.eql([
      "warning: assertion left failed, and its 'else' action reported no error",
      "warning: assertion looped failed",
      "warning: assertion looped failed",
      "error: assertion ended failed, and the simulation ended in its 'else' action",
    ]);
  });
});

describe("a deferred assertion", () => {
  it("passes over glitches, and reports the values that it saw", () =>
    expectLines(
      systemVerilog(`module sub (input a, b);
        same: assert #0 (a == b) else $display("%m %0d %b%b", $time, a, b);
        cover final (a != b) $display("%m covers %0d", $time);
      endmodule
      module top; bit a, b; int n; sub u(a, b), v(a, a);
        function void tell(int i); $display("loop %0d", i); endfunction
        always @(n) for (int i = 0; i < 3; i++) assert final (i == n) else tell(i);
        initial begin
          #1 a = 1; #0 b <= 1;
          #1 n = 2; n <= 1;
          #1 assert #0 (!a) else $display("saw %b", a); a = 0; b = 0;
          #1 b = 1;
        end
      endmodule`),
      ["loop 0", "loop 2", "saw 1", "top.u.same 4 01", "top.u covers 4"],
    ));

  it("heeds $assertoff as it is reached, and $assertkill until it matures", () =>
    expectLines(
      systemVerilog(`module top;
        task check(int n); assert #0 (0) else $display("fails %0d", n); cover final (1) $display("covers %0d", n); endtask
        initial begin
          #1 check(1); $assertoff;
          #1 check(2); $asserton;
          #1 check(3); $assertkill; $asserton;
          #1 $assertkill; $asserton; check(4);
        end
      endmodule`),
      ["fails 1", "covers 1", "fails 4", "covers 4"],
    ));

  it("is not flushed by another thread, and does not have a wait's condition evaluated twice", () =>
    expectLines(
      systemVerilog(`module top; event e; bit go; int calls;
        task automatic check(bit ok); if (ok) @e; assert #0 (ok) else $display("fails %0d", $time); endtask
        function bit counted(bit value); calls += value; return value; endfunction
        initial #1 check(0);
        initial #1 #0 check(1);
        initial #1 #0 #0 -> e;
        initial #2 begin check(0); go = 1; end
        initial begin wait (counted(go)); #1 $display("calls %0d", calls); end
      endmodule`),
      ["fails 1", "fails 2", "calls 1"],
    ));

  it("fails the run like any other", async () => {
    const { texts } = await runAssertions("bit a = 1; never: assert final (!a);");
    expect(texts).to.have.length(1);
    expect(texts[0]).to.match(/error: assertion never failed[^]*in hex: a = 1$/);
  });
});
