import { expect } from "chai";
import { runAssertions, systemVerilog } from "../../support/assertions.js";
import { expectLines } from "../../support/modes.js";

/** The clock rises at 5, 15 and so on, and `n` counts its ticks from 0. */
const clocked = (
  ticks,
) => `bit clock; int n; always #5 clock = !clock; always @(posedge clock) n <= n + 1;
  initial #${10 * ticks} $finish; default clocking @(posedge clock); endclocking`;
const linesOf = async (ticks, body) => (await runAssertions(`${clocked(ticks)} ${body}`)).lines;

describe("a concurrent assertion", () => {
  it("samples before the time step, and acts after its updates, in shared bodies too", () =>
    expectLines(
      systemVerilog(`module sub #(ID) (input clock, input [3:0] v);
        logic [3:0] m [2] = '{7, 9}; bit i;
        always @(posedge clock) begin m[i] = v; i = !i; end
        p: assert property (@(posedge clock) v == ID |=> m[!i] != ID) else $display("%m %0d %0d", $time, $past(v));
        property far; int x; (v == ID, x = v + 2) |-> ##[1:$] v == x; endproperty
        c: cover property (@(posedge clock) far) if (ID == 2) $display("%m %0d", v);
      endmodule
      module top; bit clock; logic [3:0] v = 0; bit early;
        for (genvar g = 0; g < 9; g++) sub #(g == 0 ? 2 : 6 + g) u(clock, v);
        always #5 clock = !clock;
        always @(posedge clock) v <= v + 1;
        initial begin #15 early = 1; #50 $finish; end
        assert property (@(posedge clock) $rose(early) |-> 0) else $display("early %0d %0d %0d", $time, $sampled(v), v);
      endmodule`),
      ["early 25 2 3", "top.genblk1[0].u.p 35 2", "top.genblk1[0].u.c 5"],
      { "instances that share a body": 8 },
    ));

  it("is disabled by present values, also between ticks", async () => {
    const lines = await linesOf(
      9,
      `bit reset = 1, pulse, other; always @(posedge clock) reset <= n == 6;
      initial begin #27 pulse = 1; #1 pulse = 0; end
      assert property (disable iff (reset) !(n inside {0, 6, 7})) else $display("sync %0d", $sampled(n));
      default disable iff pulse || other;
      assert property (n < 4 |-> ##2 0) else $display("short %0d", $sampled(n));
      assert property (n < 4 |-> (n == 5)[->1] ##0 0) else $display("long %0d", $sampled(n));`,
    );
    expect(lines.toSorted()).to.eql(["long 5", "short 2", "short 5", "sync 0", "sync 7"]);
  });

  it("takes arguments, local variables and ends of sequences", async () => {
    const lines = await linesOf(
      9,
      `sequence later(x, int by = 2, event c = $inferred_clock); @c x ##by 1; endsequence
      sequence add(local inout int sum, local input int by); (1, sum += by + n)[*2]; endsequence
      property sums(sequence start); int total = 100; start |=> add(total, 10) ##0 (1, $display("sum %0d", total)); endproperty
      property low(bit [1:0] x, property p); x == 3 |-> p; endproperty
      sequence odd; n[0] ##1 n > 5; endsequence
      assert property (sums(later(n == 0, .by(1))));
      assert property (low(n, nexttime n < 5)) else $display("low %0d", $sampled(n));
      cover property (odd.triggered and later(n == 5, 3).triggered) $display("ends %0d", $sampled(n));
      cover sequence (n == 3 ##[1:2] 1) $display("match %0d", $sampled(n));
      assert property (case (n) 0, 1: 1; 2: ##5 0; default: sync_accept_on (n > 0) 0; endcase) else $display("case %0d", $sampled(n));`,
    );
    expect(lines).to.have.members(["sum 125", "match 4", "match 5", "case 7", "low 8", "ends 8"]);
  });

  it("starts where its procedure reaches it, with the values of the loop", async () => {
    const lines = await linesOf(
      6,
      `bit reset; int k; logic [3:0] v = 4'b0101, m [4] = '{0, 1, 2, 0};
      always @(negedge clock or posedge reset)
        if (!reset && n == 2) begin
          assert property (##1 0) else $display("once %0d", $time);
          for (int i = 0; i < 4; i++) assert property (v[i] |=> m[i] == 0) else $display("loop %0d %0d", i, $time);
          for (k = 0; k < 2; k++) cover property (v[const'(k)] ##1 k == 2) $display("held %0d", const'(k));
        end
      initial assert property (n != 0) else #7 $display("initial %0d", $time);`,
    );
    expect(lines).to.eql(["initial 12", "once 30", "loop 2 30", "held 0"]);
  });

  it("runs in interfaces and bound modules, on any clock, with properties from elsewhere", () =>
    expectLines(
      systemVerilog(`package p; property rises(x); x |=> $rose(x); endproperty endpackage
      interface bus (input clock); int v; string s; int q [$];
        sequence big; v > 2; endsequence
        assert property (@(posedge clock) q.size() < 2 || $stable(s)) else $display("%m %0d %s", $time, $past(s));
      endinterface
      module watch (input clock, x);
        assert property (@(edge clock iff x) p::rises(x)) else if ($time < 27) $display("%m %0d", $time);
      endmodule
      module sub (bus b); event e; logic [1:0] two;
        always_ff @(posedge b.clock) begin two <= b.v; if (b.v == 2) cover property (##1 b.big) $display("big %0d", $time); end
        always @(negedge b.clock) if (b.v == 1) -> e;
        cover property (@e e.triggered) $display("event %0d", $time);
      endmodule
      module top; bit clock; bus b(clock); sub u(b);
        bind sub watch w(b.clock, b.v > 1);
        always #5 clock = !clock;
        always @(posedge clock) begin b.v <= b.v + 1; if (b.v < 2) b.s = {b.s, "a"}; b.q.push_back(1); end
        initial #42 $finish;
      endmodule`),
      ["event 10", "top.b 25 a", "top.u.w 25", "big 35"],
    ));

  it("obeys the control tasks, which let attempts finish unless they are killed", async () => {
    const { lines, tallies } = await runAssertions(`${clocked(9)}
      a: assert property (##1 0) else $write("a%0d ", $sampled(n));
      b: assert property (##[1:$] n[0] ##0 0 intersect ##1 1) else $write("b%0d ", $sampled(n));
      c: cover property (1);
      initial begin #20 $assertoff; #20 $asserton(0, a); #20 $assertkill; #10 $assertcontrol(3, 1, 1, 0, top); #19 $display; end`);
    expect(lines).to.eql(["a1 b1 a2 b2 a5 a8 b8 "]);
    expect(tallies["top.c"].passes).to.equal(2);
  });

  it("reports the attempt, and the signals that it read", async () => {
    const { texts, tallies } = await runAssertions(`${clocked(6)}
      enum {IDLE, BUSY} state; struct packed { bit valid; bit [7:0] data; } bus;
      always @(posedge clock) begin state <= n > 0 ? BUSY : IDLE; bus <= {n == 1, 8'(n * 16)}; end
      served: assert property (bus.valid |-> ##[1:2] state == IDLE) else $error("%0d left", 2);
      ends: assume property (n > 3 |-> s_eventually bus.data == 0);`);
    expect(texts[0].replace(/\n.*\|.*\n.*\^/, "").split("\n")).to.eql([
      "bench.v:5:74: error: assertion served failed: 2 left",
      "  at 45 ns in top",
      "  the attempt started at 25 ns",
      "  sampled at each posedge of clock, in hex:",
      "  ns         5     15    25    35    45",
      "  bus.valid  ____________/‾‾‾‾‾\\___________",
      "  state      |IDLE       |BUSY",
    ]);
    expect(texts[1]).to.match(/assumption ends failed as it was still waiting[^]*started at 45 ns/);
    expect(texts).to.have.length(2);
    expect(tallies).to.eql({
      "top.served": { passes: 0, vacuous: 5, failures: 1 },
      "top.ends": { passes: 0, vacuous: 4, failures: 2 },
    });
  });

  it("adds the attempt to what an action reports after it has waited", async () => {
    const { texts } = await runAssertions(
      `${clocked(4)} late: assert property (n > 1) else #12 $error("by 12");`,
    );
    expect(
      texts.map((text) =>
        /late failed: by 12[^]*at (\d+) ns in top\n.*started at (\d+)/.exec(text).slice(1),
      ),
    ).to.eql([
      ["17", "5"],
      ["27", "15"],
    ]);
  });

  it("judges the tick of $finish, and all that is open after it", async () => {
    const { lines, messages } = await runAssertions(`${clocked(9)}
      always @(posedge clock) if (n == 3) $finish;
      last: assert property (n != 3) else begin $display("first"); $error; end
      met: assert property (n == 1 |-> s_eventually n == 3);
      open: assert property (n == 1 |-> s_eventually n == 4);
      cut: assert property (n != 2) else #99 $error;
      final $finish;`);
    expect(lines).to.eql(["first"]);
    expect(messages).to.eql([
      "error: assertion last failed",
      "error: assertion open failed as it was still waiting when the simulation ended",
      "error: assertion cut failed, and the simulation ended in its 'else' action",
    ]);
  });

  it("keeps its size while both sides of until are open", async () => {
    const { tallies } = await runAssertions(`${clocked(5000)}
      p: assert property ((s_eventually n < 0) until (s_eventually n == 4999));`);
    expect(tallies["top.p"]).to.include({ passes: 5000, failures: 0 });
  });
});

describe("sampled-value functions outside assertions", () => {
  it("take their clock from an argument, the procedure or the default", async () => {
    const lines = await linesOf(
      9,
      `real r = 0.5; logic x; logic [3:0] v = 4'b0011; struct packed { bit a, b; } s;
      always @(posedge clock) begin r <= r + 1; v <= v << 1; s = 2'(n); x = n > 6; end
      wire [31:0] last = $past(n);
      always @(negedge clock) if (n == 7) $display($past(n), $past(n, 2, , @(posedge clock)), last);
      always @(posedge clock) if (n == 7) begin
        $display("%0d %0d %0d %.1f %b", $past(n, 6), $past(n, 9), $past(n, 2, n[0]), $past(r), $past(s).b);
        $display($rose(n), $fell(n), $stable(x), $changed(r), $rose(n, @(posedge clock iff n[0])));
      end
      always @(posedge clock) if (n == 1) for (int i = 0; i < 3; i++) $write($past(v[i]));`,
    );
    expect(lines.map((line) => line.replace(/ +/g, " "))).to.eql([
      "110 6 5 6",
      "1 0 3 6.5 1",
      "10110",
    ]);
  });
});
