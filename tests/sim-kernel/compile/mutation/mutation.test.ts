import { expect } from "chai";
import { join } from "node:path";
import { compileDesign } from "../../../../packages/sim-kernel/index.js";
import { folderWith } from "../../../support/cli.js";

const DESIGN = `\`define NEXT(x) (x + 4'd1)
module half (input [1:0] a, output [1:0] y);
  assign y = ~a;
endmodule
module unit (input clock, reset, input [3:0] a, b, output reg [3:0] q, m, output [3:0] y);
  half low (a[1:0], y[1:0]), high (b[3:2], y[3:2]);
  reg [3:0] t;
  always @* begin
    t = a & b;
    m = t;
    if (a < b) m = t == 4'd9 ? ^b : \`NEXT(t);
  end
  always @(posedge clock or posedge reset)
    if (reset) q <= 4'd0;
    else if (a > 5'd16) q <= b;
    else q <= q - a;
endmodule
module bench;
  reg clock = 0, reset = 0;
  reg [3:0] a = 0, b = 0;
  wire [3:0] q, m, y;
  unit u (clock, reset, a, b, q, m, y);
  initial begin
    #1 reset = 1;
    #1 reset = 0;
    repeat (24) begin
      a = a + 4'd5;
      b = b + 4'd3;
      #1 clock = 1;
      #1 clock = 0;
      $display("%b %b %b %b", a, q, m, y);
    end
  end
endmodule`;

async function build(text, faults, name = "d.v") {
  const files = [join(folderWith({ [name]: text }), name)];
  return (await compileDesign({ files }, { cache: false, faults })).design;
}

function run(design, fault = undefined) {
  let printed = "";
  const output = (bytes) => (printed += Buffer.from(bytes));
  const simulation = design.start({ output, fault, traceFaults: true });
  while (simulation.advance().kind === "paused");
  simulation.close();
  return { printed, ...simulation.readFaultTrace() };
}

const namesOf = ({ planted }) => planted.faults.map(({ id }) => id.replace(/.*\.s?v:/, ""));

describe("planted faults", () => {
  let design, names, clean;
  before(async () => {
    design = await build(DESIGN, {});
    names = namesOf(design);
    clean = run(design);
  });

  it("change nothing while they are off", async () => {
    expect(clean.printed).to.equal(run(await build(DESIGN, undefined)).printed);
  });

  it("each do what the same edit of the source does", async () => {
    const edits = [
      ["3:14:operator", "~a", "a"],
      ["3:10:drop", "assign y = ~a;", ""],
      ["9:11:operator", "a & b", "a | b"],
      ["10:5:drop", "m = t;", ""],
      ["11:5:true", "if (a < b)", "if (1)"],
      ["11:11:operator", "a < b", "a <= b"],
      ["11:25:minus1", "4'd9", "4'd8"],
      ["11:30:true", "t == 4'd9 ?", "1 ?"],
      ["11:37:plus1", "4'd1", "4'd2"],
      ["14:16:drop", "q <= 4'd0", ""],
      ["2:42:stuck0", "y = ~a", "y = 0"],
      ["5:72:stuck0", "m = t;\n    if (a < b)", "m = 0;\n    if (0)"],
    ];
    for (const [name, right, wrong] of edits) {
      expect(names).to.include(name);
      const { printed } = run(design, names.indexOf(name));
      expect(printed, name).to.not.equal(clean.printed);
      expect(printed, name).to.equal(run(await build(DESIGN.replace(right, wrong))).printed);
    }
  });

  it("hold an input for all that it leads to, and not for the bench", async () => {
    const { printed } = run(design, names.indexOf("5:46:stuck1"));
    const edited = DESIGN.replace("u (clock, reset, a,", "u (clock, reset, 4'hf,");
    expect(printed).to.equal(run(await build(edited)).printed);
  });

  it("show at the ports only if they were active, and are active only if reached", () => {
    expect(Object.keys(clean.ports)).to.deep.equal(["bench.u.q", "bench.u.m", "bench.u.y"]);
    names.forEach((name, index) => {
      const { printed, ports } = run(design, index);
      const shows = JSON.stringify(ports) !== JSON.stringify(clean.ports);
      if (printed !== clean.printed) expect(shows, name).to.equal(true);
      if (shows) expect(clean.active, name).to.include(index);
    });
    const lacking = (list) => names.filter((_, index) => !list.includes(index));
    expect(lacking(clean.reached)).to.deep.equal(["15:25:drop"]);
    expect(lacking(clean.active)).to.include.members(["15:16:operator", "15:18:plus1"]);
  });

  it("are chosen by module, by file and by seed, and keep their names", async () => {
    const chosen = async (choice) => namesOf(await build(DESIGN, choice));
    const inHalf = names.filter((name) => /^[23]:/.test(name));
    expect(await chosen({ only: ["ha*"] })).to.deep.equal(inHalf);
    expect(await chosen({ only: ["d.v"], exclude: ["unit"] })).to.deep.equal(inHalf);
    const { planted } = await build(DESIGN, { only: ["half", "hlaf"] });
    expect(planted.unmatched).to.deep.equal(["hlaf"]);
    const sample = await chosen({ sample: { size: 5, seed: 1 } });
    expect(names).to.include.members(sample);
    expect(sample).to.have.length(5);
    expect(await chosen({ sample: { size: 5, seed: 1 } })).to.deep.equal(sample);
    expect(await chosen({ sample: { size: 5, seed: 2 } })).to.not.deep.equal(sample);
  });

  it("spare clocks, the bench, assertions, messages and what elaboration adds", async () => {
    const sv = await build(
      `module unit (input logic clock, input logic [1:0] a);
        enum {OFF, ON} state;
        int n, errors;
        string text;
        always_ff @(posedge clock) begin
          n++;
          if (a inside {[OFF:ON]}) state <= ON;
          if (n > 3) $display("late");
          assert (n < 9) else errors += 1;
          text <= "on";
        end
        assert property (@(posedge clock) n >= 0 |=> n != 77) else errors++;
      endmodule
      module bench; logic clock = 0; unit u (clock, 2'd1); always @(clock) clock <= 1; endmodule`,
      {},
      "d.sv",
    );
    expect(sv.planted.faults.map(({ line, change }) => `${line} ${change}`)).to.have.members([
      ...[0, 1].map((level) => `1 input a is stuck at ${level}`),
      "6 + becomes -",
      "6 the assignment to n is dropped",
      ...[true, false].map((truth) => `7 the condition of if is always ${truth}`),
      ...["OFF", "ON", "ON"].flatMap((name) =>
        ["+", "-"].map((sign) => `7 ${name} becomes ${name} ${sign} 1`),
      ),
      "7 the assignment to state is dropped",
      "10 the assignment to text is dropped",
    ]);
  });
});
