import { expect } from "chai";
import { runBench } from "../../../support/bench.js";

const linesOf = async (source) => (await runBench(source)).lines;

describe("net types", () => {
  it("resolve two drivers by their tables", async () => {
    const lines = await linesOf(`
      reg [5:0] a = 6'b01xzz1, b = 6'b1x0z01;
      tri [5:0] t; triand [5:0] n; trior [5:0] o; tri0 [5:0] t0; tri1 [5:0] t1; supply0 [5:0] s;
      assign t = a, t = b, n = a, n = b, o = a, o = b, t0 = a, t0 = b, t1 = a, t1 = b, s = a;
      initial #1 $display("%b %b %b %b %b %b", t, n, o, t0, t1, s);
      initial #2 $display("%v %v %v %v", t[2], t0[2], t1[0], s[0]);`);
    expect(lines).to.deep.equal(["xxxz01 0x0z01 11xz01 xxx001 xxx101 000000", "HiZ Pu0 St1 Su0"]);
  });

  it("let the stronger driver win on wired logic", async () => {
    const lines = await linesOf(`
      reg zero = 0, one = 1;
      wand a, b;
      assign (weak0, weak1) a = zero; assign a = one;
      assign (pull0, pull1) b = zero, b = one;
      initial #1 $display("%v %v", a, b);`);
    expect(lines).to.deep.equal(["St1 Pu0"]);
  });
});

describe("a trireg", () => {
  it("keeps its value at its charge strength, until that decays", async () => {
    const lines = await linesOf(`
      reg d = 1, on = 1;
      trireg (large) kept;
      trireg #(0, 0, 10) leaky;
      bufif1 (kept, d, on), (leaky, d, on);
      initial begin
        #1 $monitor("%0t %v %v", $time, kept, leaky);
        #1 on = 0;
        #5 {d, on} = 2'b01;
        #1 on = 0;
      end`);
    expect(lines).to.deep.equal(["1 St1 St1", "2 La1 Me1", "7 St0 St0", "8 La0 Me0", "18 La0 MeX"]);
  });

  it("shares its charge, and the larger one wins", async () => {
    const lines = await linesOf(`
      reg on = 1, joined = 0;
      trireg (large) big; trireg (small) little;
      nmos (big, 1'b1, on), (little, 1'b0, on);
      tranif1 (big, little, joined);
      initial begin
        #1 on = 0;
        #1 $monitor("%v %v", big, little);
        #1 joined = 1;
        #1 joined = 0;
      end`);
    expect(lines).to.deep.equal(["La1 Sm0", "La1 La1", "La1 Sm1"]);
  });
});

describe("pass switches", () => {
  it("conduct both ways through ports, and hold nothing in a ring", async () => {
    const lines = await linesOf(`
      module link (inout a, b); tran (a, b); endmodule
      module top;
        reg left = 1, right = 1'bz;
        wire [2:0] n;
        assign n[0] = left, n[2] = right;
        link ring[2:0] (n, {n[1:0], n[2]});
        initial begin
          $monitor("%b", n);
          #1 right = 0;
          #1 left = 1'bz;
          #1 right = 1'bz;
        end
      endmodule`);
    expect(lines).to.deep.equal(["111", "xxx", "000", "zzz"]);
  });

  it("give a range of strengths if their control is unknown (7.10.3)", async () => {
    const lines = await linesOf(`
      wire left = 0, centre, right;
      assign (weak0, weak1) right = 0;
      tranif1 (left, centre, 1'bx);
      rtran (centre, right);
      initial #1 $display("%v %v", centre, right);`);
    expect(lines).to.deep.equal(["620 530"]);
  });

  it("turn on and off after their delays", async () => {
    const lines = await linesOf(`
      reg on = 0;
      supply1 vdd; wire n;
      rtranif1 #(2, 5) (vdd, n, on);
      initial begin #10 $monitor("%0t %v", $time, n); on = 1; #10 on = 0; end`);
    expect(lines).to.deep.equal(["10 HiZ", "12 Pu1", "25 HiZ"]);
  });

  it("pass on a forced value until it is released", async () => {
    const lines = await linesOf(`
      wire a, b;
      pulldown (a); tran (a, b);
      initial begin $monitor("%v %v", a, b); #1 force a = 1; #1 release a; end`);
    expect(lines).to.deep.equal(["Pu0 Pu0", "St1 St1", "Pu0 Pu0"]);
  });
});

describe("MOS switches", () => {
  // Icarus 11 leaves these strong.
  it("weaken a signal if they are resistive (table 7-8)", async () => {
    const lines = await linesOf(`
      reg d = 0;
      rnmos (a, d, 1'b1), (b, a, 1'b1);
      rpmos (c, b, 1'b0), (e, c, 1'bx);
      initial #1 $display("%v %v %v %v", a, b, c, e);`);
    expect(lines).to.deep.equal(["Pu0 We0 Me0 SmL"]);
  });

  it("carry a change along a long array of nets, and wake each of its readers", async () => {
    const lines = await linesOf(`
      reg a = 0;
      wire n[0:100];
      integer at = 99;
      assign n[0] = a;
      genvar i;
      for (i = 0; i < 100; i = i + 1) begin : stage
        pmos (n[i + 1], 1'b1, n[i]); nmos (n[i + 1], 1'b0, n[i]);
      end
      wire chosen = n[at];
      initial begin $monitor("%b %b", n[100], chosen); #1 a = 1; end`);
    expect(lines).to.deep.equal(["0 1", "1 0"]);
  });

  it("make a latch with a weak keeper", async () => {
    const lines = await linesOf(`
      reg d = 0, clock = 1;
      wire inner, out;
      cmos (inner, d, clock, !clock);
      not (out, inner);
      not (weak0, weak1) (inner, out);
      initial begin
        $monitor("%v %b", inner, out);
        #1 clock = 0; #1 d = 1; #1 clock = 1; #1 clock = 0;
      end`);
    expect(lines).to.deep.equal(["St0 1", "We0 1", "St1 0", "We1 0"]);
  });

  it("have rise, fall and turn-off delays, which swallow short pulses", async () => {
    const lines = await linesOf(`
      reg d = 0, on = 1;
      wire n;
      nmos #(2, 3, 4) (n, d, on);
      initial begin
        #10 $monitor("%0t %b", $time, n); d = 1;
        #10 d = 0; #1 d = 1;
        #9 d = 0;
        #10 on = 0;
      end`);
    expect(lines).to.deep.equal(["10 0", "12 1", "33 0", "44 z"]);
  });
});

describe("$countdrivers", () => {
  it("counts the drivers of each value", async () => {
    const lines = await linesOf(`
      reg [3:0] d = 4'b011z;
      wire n;
      assign n = d[0], n = d[1], n = d[2], n = d[3];
      integer forced, all, zeros, ones, unknowns, several;
      initial begin
        #1 several = $countdrivers(n, forced, all, zeros, ones, unknowns);
        $display("%0d %0d %0d %0d %0d %0d", several, forced, all, zeros, ones, unknowns);
        force n = 0;
        several = $countdrivers(n, forced, all);
        $display("%0d %0d", forced, all);
      end`);
    expect(lines).to.deep.equal(["1 0 3 1 2 0", "1 3"]);
  });
});

describe("%v in a format that a variable holds", () => {
  it("warns that it cannot see strengths", async () => {
    const { messages } = await runBench(
      `wire w; pullup (w); reg [15:0] format = "%v"; reg [23:0] text;
      initial #1 begin $sformat(text, "%v", w); $sformat(text, format, w); end`,
    );
    expect(messages).to.have.length(1);
    expect(messages[0]).to.contain("shows every driven value as strong");
  });
});
