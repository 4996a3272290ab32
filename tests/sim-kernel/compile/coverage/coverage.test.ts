// What code coverage counts. Each design marks the expected counts in its comments.
import { join } from "node:path";
import { expect } from "chai";
import { buildReport } from "../../../../packages/coverage/tools.js";
import { Recorder } from "../../../../packages/sim-kernel/compile/inspect/recorder.js";
import { compileDesign } from "../../../../packages/sim-kernel/index.js";
import { readCodeCoverage, recordRun } from "../../../../packages/tb-api/index.js";
import { folderWith } from "../../../support/cli.js";
import { countsOf, sectionsOf } from "../../../support/stages.js";

async function simulate(source: string, codeCoverage = true) {
  const recorder = new Recorder();
  const files = [join(folderWith({ "t.v": source }), "t.v")];
  const { design } = await compileDesign({ files }, { codeCoverage, cache: false, recorder });
  let output = "";
  const simulation = design.start({ output: (bytes) => (output += Buffer.from(bytes)) });
  while (simulation.advance().kind === "paused");
  simulation.close();
  const code = readCodeCoverage(design, simulation);
  return {
    output,
    stats: countsOf(recorder),
    code: buildReport(recordRun({ test: "t", seed: 1, passed: true, code })).code,
  };
}

/** Each line's comment lists its statements' counts, then its arms as `arm=count`. `applied` has counts of `--stats`. */
async function expectCounts(source: string, applied = {}) {
  const { code, output, stats } = await simulate(source);
  expect(stats).to.include(applied);
  const points = code.modules.flatMap((module) => module.points);
  const lines = source.split("\n").map((text, at) => {
    const marks = points
      .filter(({ kind, line }) => kind !== "toggle" && line === at + 1)
      .map(({ kind, label, count }) => (kind === "line" ? count : `${label}=${count}`));
    return text.replace(/ \/\/.*/, "") + (marks.length > 0 ? ` // ${marks.join(", ")}` : "");
  });
  expect(lines.join("\n")).to.equal(source);
  expect(output, "what it prints").to.equal((await simulate(source, false)).output);
}

describe("code coverage", () => {
  it("counts SystemVerilog's statements, and none of the code that tsim adds for them", () =>
    expectCounts(`\`begin_keywords "1800-2017" module top; int n, g, m [99];
      task automatic bump(ref int x);
        if (x > 2) // 2, if=1, implicit else=1
          return; // 1
        x++; // 1
      endtask
      initial begin
        automatic int unused [50];
        do begin // 1
          if (++n == 2) // 3, if=1, implicit else=2
            continue; // 1
          m[g++] += n; // 2
        end while (n < 3);
        m = '{default: 1}; // 1
        bump(n); // 1
        bump(g); // 1
        fork
          #1 n = 1; // 1
          #9 n = 2; // 0
        join_any
        disable fork; // 1
      end
    endmodule \`end_keywords`));

  it("adds one counter for a straight run of statements, and one for each arm", async () => {
    const source = "reg c, a, b; always @(c) begin a = 0; b = 0; if (c) a = 1; end";
    const { processes } = await sectionsOf("lowered", source, { compile: { codeCoverage: true } });
    expect(processes.filter((line) => /count\(|=/.test(line)).join(" ")).to.equal(
      "$count(0); a = 1'd0; b = 1'd0; $count(1); a = 1'd1; $count(2);",
    );
  });

  it("counts if chains, with the else that is not written", () =>
    expectCounts(`module t; integer i, n;
      initial for (i = 0; i < 6; i = i + 1) // 1
        if (i == 0) // 6, if=1, implicit else=3
          n = 1; // 1
        else if (i < 3) // else if=2
          n = 2; // 2
        else if (i > 9) // else if=0
          n = 3; // 0
    endmodule`));

  it("counts case arms, and a default unless only X could reach it", () =>
    expectCounts(`module t; integer i; reg [1:0] s;
      initial for (i = 0; i < 3; i = i + 1) begin // 1
        s = i; // 3
        case (s) // 3, implicit default=1
          0, 1: ; // case item=2
        endcase
        casez (s) // 3
          2'b0?: ; // case item=2
          2'b1?: ; // case item=1
        endcase
        case (s) // 3
          3: ; // case item=0
          default: $display(s); // 3, default=3
        endcase
      end
    endmodule`));

  it("does not count what follows a wait that never ends, a disable or $finish", () =>
    expectCounts(`module t; event never; reg a;
      task stuck; @never; endtask
      initial begin
        a = 0; // 1
        if (!a) @never; // 1, if=1, implicit else=0
        a = 1; // 0
      end
      initial begin
        stuck; // 1
        a = 1; // 0
      end
      initial begin
        begin : b
          disable b; // 1
          a = 1; // 0
        end
        fork
          #1 a = 0; // 1
          #9 a = 1; // 0
        join
        a = 1; // 0
      end
      initial begin
        #2 $finish(0); // 1
        a = 1; // 0
      end
    endmodule`));

  it("counts ?: where its condition is known, and evaluates no side effect twice", () =>
    expectCounts(`module t; reg c; reg [3:0] r;
      function f(input x);
        f = x; // 1
      endfunction
      initial begin
        r = c ? 1 : 2; // 1, ?: true=0, ?: false=0
        c = 1; // 1
        r = c ? (r[3] ? 3 : 4) : 5; // 1, ?: true=1, ?: true=0, ?: false=1, ?: false=0
        r = $random & f(c) ? 1 : 2; // 1
        $display(r, $random); // 1
      end
    endmodule`));

  it("counts a continuous assignment each time its operands change", () =>
    expectCounts(`module t; reg s, idle;
      wire a = s ? 1'b0 : 1'b1; // 3, ?: true=1, ?: false=2
      wire b = ~idle; // 0
      wire tied = 1'b0;
      initial begin #1 s = 0; #1 s = 1; #1 s = 0; end // 1, 1, 1
    endmodule`));

  it("counts the arms that a continuous assignment selects, once the design has settled", () =>
    expectCounts(`module t; reg [1:0] s; reg [3:0] m [0:1]; integer n;
      wire tied = 1'b1;
      wire a = tied ? s[0] : s[1]; // 4, ?: true=1, ?: false=0
      wire b = s[1] ? 0 : s[0] ? 1 : 0; // 4, ?: true=1, ?: false=2, ?: true=1, ?: false=1
      wire c = n > 1 ? 1 : 0; // 2, ?: true=1, ?: false=1
      wire [3:0] d = m[0]; // 1
      wire [3:0] e [0:0];
      assign e[0] = m[0]; // 1
      initial begin
        s = 3; s = 0; // 1
        #1 s = 2; n = 0; // 1, 1
        #1 s = 1; n = 2; // 1, 1
        #1 s = 2'bx1; m[0] = 5; // 1, 1
      end
    endmodule`));

  it("counts exactly in a block that could sleep, in a table and in an unrolled loop", () =>
    expectCounts(
      `module t; reg c = 0, a = 0, q; reg [1:0] s = 0; reg [3:0] y, z; integer i;
      function f(input x); f = x; endfunction // 40
      initial repeat (80) #1 c = !c; // 1, 80
      always @(posedge c) if (a) q <= 1; else q <= f(a); // 40, 0, 40, if=0, else=40
      always @(posedge c) s <= s + 1; // 40
      always @(posedge c)
        case (s) // 40
          0: y <= 7; // 10, case item=10
          1, 2: y <= 3; // 20, case item=20
          3: y <= 1; // 10, case item=10
          3: y <= 2; // 0, case item=0
        endcase
      always @(posedge c) for (i = 0; i < 4; i = i + 1) z[i] = a; // 40, 160
    endmodule`,
      { "sleeping blocks": 4, "lookup tables": 1, "unrolled loops": 1, "inlined calls": 1 },
    ));

  it("stops a toggle's count at 100, and still sees the other bits, with waves or without", async () => {
    const vcd = JSON.stringify(join(folderWith(), "w.vcd"));
    for (const waves of ["", `initial #300 begin $dumpfile(${vcd}); $dumpvars; end`]) {
      const { code } = await simulate(`module t; reg [40:0] r = 0; ${waves}
        initial begin repeat (500) #1 r[0] = !r[0]; #1 r[1] = 1; r[40] = 1; #1 r[40] = 0; end
      endmodule`);
      const toggles = code.modules[0].points.filter(({ edge, count }) => edge && count > 0);
      expect(toggles.map(({ label, edge, count }) => `${label} ${edge} ${count}`)).to.deep.equal([
        "r[0] rise 100",
        "r[0] fall 100",
        "r[1] rise 1",
        "r[40] rise 1",
        "r[40] fall 1",
      ]);
    }
  });

  it("leaves out what parameters rule out", () =>
    expectCounts(`module t; parameter FAST = 0, MODE = 2; reg a = 1, r;
      initial begin
        #1 if (FAST && a)
          r = 1;
        else
          r = FAST ? a : !a; // 1
        case (MODE) // 1
          1: r = 1;
          2: r = 0; // 1
        endcase
      end
    endmodule`));

  it("puts a macro's statements on the line that uses it", () =>
    expectCounts(`\`define CLEAR(x) if (x) x = 0;
    module t; reg a;
      initial \`CLEAR(a) // 1, 0, if=0, implicit else=1
    endmodule`));

  it("keeps instances and generate blocks apart, and counts each bit's rises and falls", async () => {
    const { code } = await simulate(`module t; reg [1:2] r; integer n; reg m [0:1];
      genvar i;
      for (i = 1; i <= 2; i = i + 1) begin : lane leaf u (r[i]); end
      initial begin #1 r = 0; #1 r = 1; #1 r = 2'b1x; #1 r = 0; #1 r = 1; end
    endmodule
    module leaf (input a); endmodule`);
    const toggles = code.instances.flatMap(({ path, points }) =>
      points
        .filter(({ edge }) => edge)
        .map(({ label, edge, count }) => `${path.join(".")}.${label} ${edge} ${count}`),
    );
    expect(toggles).to.deep.equal([
      "t.r[2] rise 2",
      "t.r[2] fall 0",
      "t.r[1] rise 1",
      "t.r[1] fall 1",
      "t.lane[1].u.a rise 1",
      "t.lane[1].u.a fall 1",
      "t.lane[2].u.a rise 2",
      "t.lane[2].u.a fall 0",
    ]);
  });
});
