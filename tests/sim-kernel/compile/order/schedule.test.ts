import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { sectionsOf } from "../../../support/stages.js";

const scheduleOf = (source, compile = {}) => sectionsOf("schedule", source, { compile });

describe("the dataflow order", () => {
  const CHAIN = `reg a; wire b, c; reg d;
    always @* d = c;
    assign c = ~b;
    assign b = ~a;`;

  it("puts a node after those that it reads, and neighbouring drivers in one cluster", async () => {
    expect((await scheduleOf(CHAIN)).dataflow).to.eql([
      "group 0",
      "cluster 0, woken by a, b",
      "driver of b at 4",
      "driver of c at 3",
      "cluster 1, woken by c",
      "always at 2; writes d",
    ]);
  });

  it("is the same unoptimised, with a flag for each node", async () => {
    expect((await scheduleOf(CHAIN, { optimize: false })).dataflow).to.eql([
      "group 0",
      "cluster 0, woken by a",
      "driver of b at 4",
      "cluster 1, woken by b",
      "driver of c at 3",
      "cluster 2, woken by c",
      "always at 2; writes d",
    ]);
  });

  it("keeps a driver with a side effect out of a cluster, so that its neighbours do not run it", () =>
    expectLines(
      `reg a = 0, b = 0; integer n = 0;
      function note(input x); begin n = n + 1; note = x; end endfunction
      wire p = ~a, q = ~p, noted = note(b);
      initial begin #1 n = 0; repeat (3) #1 a = !a; #1 $display("%0d %b", n, q); end`,
      ["0 1"],
      { clusters: 2, "nodes that share a cluster": 2 },
    ));
});

describe("a domain", () => {
  it("holds all the blocks on the same edges, through ports too", async () => {
    const { domains } =
      await scheduleOf(`module f(input c); reg q; always @(posedge c) q <= !q; endmodule
      module top; reg clk, rst, p, r, s; f u(clk);
        always @(posedge clk) p <= !p;
        always @(posedge clk or negedge rst) r <= p;
        always @(negedge rst or posedge clk) s <= r;
      endmodule`);
    expect(domains).to.eql([
      "domain 0 @(posedge clk)",
      "always awake",
      "always in u at 1",
      "always at 3",
      "domain 1 @(posedge clk or negedge rst)",
      "always awake",
      "always at 4",
      "always at 5",
    ]);
  });

  it("is split by a thread that writes its clock and starts between its blocks", async () => {
    const schedule = await scheduleOf(`reg clk, p, q;
      always @(posedge clk) p <= 1;
      initial clk = 1;
      always @(posedge clk) q <= 1;
      always @(p) $display(p);`);
    expect(schedule["start order"]).to.eql(["always at 5", "domain 0", "initial at 3", "domain 1"]);
  });
});

describe("a clocked block with steady inputs", () => {
  it("wakes when a function's outside input changes", () =>
    expectLines(
      `reg clk = 0; reg [7:0] hidden = 1, a = 0; reg [7:0] q [0:7];
      function [7:0] f(input [7:0] x); f = x + hidden; endfunction
      always @(posedge clk) begin
        q[0] <= f(a); q[1] <= q[0] + a; q[2] <= q[1] + a; q[3] <= q[2] + a;
        q[4] <= q[3] + a; q[5] <= q[4] + a; q[6] <= q[5] + a; q[7] <= q[6] + a;
      end
      task run; begin repeat (40) #1 clk = !clk; $display("%0d", q[7]); end endtask
      initial begin run; hidden = 5; run; end`,
      ["1", "5"],
      { "sleeping blocks": 1 },
    ));

  it("sleeps unless it prints, shares its output or races with another", async () => {
    const { domains } = await scheduleOf(`reg clk; reg [7:0] a, b, q, r, shared, early, late;
      always @(posedge clk) q <= ${"a * b + ".repeat(12)} a;
      always @(posedge clk) begin r <= a; $display(r); end
      always @(posedge clk) shared <= a; initial #1 shared = 0;
      always @(posedge clk) early = a;
      always @(posedge clk) late <= early;`);
    expect(domains).to.eql([
      "domain 0 @(posedge clk)",
      "always awake",
      ...[3, 4, 5, 6].map((line) => `always at ${line}`),
      "group 0",
      "sleepers 0, woken by a, b",
      "always at 2",
    ]);
  });
});

describe("a shadow", () => {
  it("is for a register that only gets updates, and whose glitches nothing sees", async () => {
    const schedule =
      await scheduleOf(`reg clk, d, plain, mixed, forced, divided, delayed, z; reg [7:0] m [0:63];
      always @(posedge clk) begin plain <= d; mixed <= d; forced <= d; divided <= d; delayed <= #1 d; m[d] <= 1; end
      always @(posedge divided) z = 1;
      initial begin #1 mixed = 0; force forced = 0; end`);
    expect(schedule["shadows, by commit"]).to.eql(["group 0", "commit 0", "copies back plain"]);
  });

  it("keeps the last update of each bit, and the initial value of the others", () =>
    expectLines(
      `reg clk = 0; reg [39:0] q = 40'hab_0000_0000; reg [3:0] a = 1, b = 2;
      always @(posedge clk) begin q[7:0] <= 8'h11; q[3:0] <= b; a <= b; b <= a; end
      initial repeat (2) begin #1 clk = 1; #1 clk = 0; $display("%h %0d %0d", q, a, b); end`,
      ["ab00000012 2 1", "ab00000011 1 2"],
      { shadows: 3 },
    ));
});

describe("a wait list", () => {
  it("is shared by equal event controls, and wakes a computed one at any change of its operands", async () => {
    const schedule = await scheduleOf(`reg clk; reg [3:0] a, b;
      initial @(posedge clk);
      initial @(a + b);
      initial @(posedge clk);
      initial wait (a[2]);`);
    expect(schedule["wait lists"]).to.eql([
      "list 0 @(posedge clk)",
      "wait at 2",
      "wait at 4",
      "list 1 @(a or b)",
      "wait at 3; compares its expression with the last value",
      "list 2 @(a[2])",
      "wait at 5",
    ]);
  });
});

describe("glitches", () => {
  it("are seen by a block whose output has another writer, and by a block whose own glitches an edge sees", async () => {
    const { dataflow } = await scheduleOf(`reg a, plain, shared, pulse, q;
      always @* begin plain = 0; if (a) plain = 1; end
      always @* begin pulse = 0; if (a) pulse = 1; end
      always @* shared = a; initial #1 shared = 0;
      always @(posedge pulse) q <= 1;`);
    expect(dataflow.filter((line) => line.startsWith("always"))).to.eql([
      "always at 2; writes plain",
      "always at 3; writes pulse; sees glitches",
      "always at 4; writes shared; sees glitches",
    ]);
  });

  it("make a loop of the blocks that would wake each other with them", async () => {
    const schedule = await scheduleOf(`reg req, gnt, after;
      always @* begin req = 0; if (gnt) req = 1; end
      always @* begin gnt = 0; if (req) gnt = 1; end
      always @* begin after = 0; if (req) after = 1; end`);
    expect(schedule["glitch loops"]).to.eql(["loop 0", "always at 2", "always at 3"]);
  });
});

describe("partitions", () => {
  const design = (count) => `
    module part(input [7:0] a, output [7:0] y); assign y = ${"(a * 3) ^ ".repeat(80)} a; endmodule
    module top; reg [7:0] a; wire [7:0] n = ~a; part p[${count}:1](n, ); endmodule`;

  it("are the repeated parts of a large design, each with groups of its own", async () => {
    const { partitions, dataflow } = await scheduleOf(design(40));
    expect(partitions).to.have.length(40).and.include("p[40]");
    const groups = dataflow.filter((line) => line.startsWith("group"));
    expect(groups.map((line) => line.split("in the partition ")[1])).to.eql([
      undefined,
      ...partitions,
    ]);
  });

  it("are not made in a small design", async () => {
    expect(await scheduleOf(design(2)))
      .to.have.property("dataflow")
      .and.not.match(/partition/);
  });
});
