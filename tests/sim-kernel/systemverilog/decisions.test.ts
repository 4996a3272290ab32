import { expect } from "chai";
import { systemVerilog } from "../../support/assertions.js";
import { runBench } from "../../support/bench.js";
import { expectLines } from "../../support/modes.js";
import { inspect } from "../../support/stages.js";

/** Asserts the reports, however the design is compiled, and gives the counts of the optimised form. */
async function expectReports(source, expected) {
  let counts;
  for (const compile of [{ optimize: false }, { partitionAll: true }, {}]) {
    const run = await inspect(systemVerilog(source), { compile });
    const reports = run.reports.map(({ time, scope, message }) => `${time} ${scope} ${message}`);
    expect(reports).to.have.members(expected);
    ({ counts } = run);
  }
  return counts;
}

describe("case inside", () => {
  it("takes X and Z as wildcards in labels alone, and has a jump table", () =>
    expectLines(
      systemVerilog(`function automatic int pick(logic [3:0] a);
        case (a) inside 4'b00?1, 2: return 1; [4:6]: return 2; 4'b1x0z: return 3; [9:7]: ; default: return 0; endcase
      endfunction
      localparam P = pick(13); logic [3:0] all [7] = '{3, 5, 12, 7, 4'b00x1, 4'b010x, 4'b0z01};
      initial begin foreach (all[i]) $write("%0d", pick(all[i])); $display(" %0d", P); end`),
      ["1230100 3"],
      { "jump tables": 1 },
    ));

  it("takes variables, arrays and open ranges, and evaluates its subject once", () =>
    expectLines(
      systemVerilog(`int n, low = 2, some [2] = '{7, -1};
      task automatic pick(int by);
        case ((n += by)) inside [low:3]: $write("a"); some: $write("b"); [100:$]: $write("c"); default $write("-"); endcase
      endtask
      initial begin pick(1); pick(1); pick(5); pick(-8); pick(500); $display(" %0d", n); end`),
      ["-abbc 499"],
    ));
});

describe("unique and priority", () => {
  it("warn of overlaps and of no match", () =>
    expectReports(
      `logic [1:0] s = 3; int calls; function automatic bit yes(); calls++; return 1; endfunction
      initial begin
        unique case (s) 0: ; 1: ; endcase
        unique0 case (s) 0: ; endcase
        unique casez (s) 2'b1?: ; 0: ; 2'b?1: ; endcase
        unique case (s) inside 3, [2:3]: ; 0: ; endcase
        #1 unique0 case (1'b1) s[0]: ; s[1]: ; endcase
        priority case (s) 3: ; 3: ; endcase
        #1 priority if (s == 0) ; else if (s === 'x) ;
        unique if (yes()) ; else if (yes()) ;
        if (calls != 2) $error("calls");
      end`,
      [
        "0 top unique case: no item matches; the subject is 2'b11",
        "0 top unique case: several items match; the subject is 2'b11",
        "1 top unique0 case: several items match; the labels are 2'b11",
        "2 top priority if: no condition is true; the conditions are 2'b00",
        "2 top unique if: several conditions are true; the conditions are 2'b11",
      ],
    ));

  it("ignore glitches in blocks, drivers and threads, each instance for itself", async () => {
    const counts = await expectReports(
      `module sub(input a, b);
        function automatic f(input x, y); unique if (x) f = 0; else if (y) f = 1; endfunction
        logic p, q; wire r = f(a, b);
        always_comb unique case (1'b1) a: p = 0; b: p = 1; endcase
        initial forever @(a, b) if ($time) priority if (a) q = 0; else if (b) q = 1;
      endmodule
      module top;
        logic a = 1, b = 0, c = 0; sub u(a, b), v(a, c);
        initial begin #1 a = 0; #0 b = 1; end
      endmodule`,
      [
        "1 top.v unique case: no item matches; the labels are 2'b00",
        "1 top.v.f unique if: no condition is true; the conditions are 2'b00",
        "1 top.v priority if: no condition is true; the conditions are 2'b00",
      ],
    );
    expect(counts).to.include({ "combinational blocks": 2 });
  });

  it("warn at each edge, up to a limit", async () => {
    const source =
      systemVerilog(`logic clock = 0, s = 1; logic [63:0] a = 1, q; initial repeat (40) #1 clock = !clock;
      always_ff @(posedge clock) unique case (s) 1'b0: q <= a * a * a * a * a * a * a * a + a * a; endcase`);
    const { reports, counts } = await inspect(source);
    expect(counts).to.include({ "sleeping blocks": 1 });
    expect(reports.map(({ time }) => Number(time))).to.eql([1, 3, 5, 7, 9, 11, 13, 15, 17, 19]);
    expect(reports[9]).to.include({ severity: "warning", name: "unique-violation" });
    expect(reports[9].message).to.include("no more");
  });

  it("add nothing to a case with distinct labels and a default", async () => {
    const dumpOf = async (qualifier) => {
      const text = `logic [1:0] s, y; always_comb ${qualifier} casez (s) 2'b1?: y = 1; 2'b01: y = 2; default: y = 0; endcase`;
      return (await inspect(systemVerilog(text), { stage: "wasm" })).dump;
    };
    expect(await dumpOf("unique")).to.equal(await dumpOf(""));
  });
});

describe("a violation", () => {
  it("obeys -W flags", async () => {
    const source = systemVerilog("bit s; initial unique if (s) s = 0;");
    for (const [flag, severities] of [
      ["-Werror=unique-violation", ["error"]],
      ["-Wno-unique-violation", []],
      ["-Wno-priority-violation", ["warning"]],
    ]) {
      const { reports } = await runBench(source, { sources: { warnings: [flag] } });
      expect(
        reports.map(({ severity }) => severity),
        flag,
      ).to.eql(severities);
    }
  });
});
