import { expect } from "chai";
import {
  driverErrors,
  driverWarnings,
} from "../../../packages/verilog-parser/diagnostics/catalogue/drivers.js";
import { build, codesOf, errorsIn } from "../../support/elaborate.js";

const SV = { sv: true };
const withSub = (ports, body) => `module sub(${ports}); endmodule module top; ${body} endmodule`;

const CASES = {
  "variable-drivers": [
    "module sub(ref int r); initial r = 1; endmodule module top; int a [2]; assign a[1] = 2; sub u(a[1]); endmodule",
    "bit a; assign a = 0, a = 1;",
    "int a = 0; assign a = 1;",
  ],
  "multiple-drivers": [
    "logic [3:0] a; assign a[2:1] = 0, a[1:0] = 0;",
    withSub("output logic y", "logic y; sub u [2] (y);"),
    "logic a, b; not (a, b); assign a = b;",
  ],
  "mixed-drivers": [
    "logic a = 0; assign a = 1;",
    "logic [1:0] a; assign a = 0; always_comb for (int i = 0; i < 2; i++) a[i] = 1;",
    "logic a [2]; int i; assign a[0] = 1; initial a[i] = 0;",
    "logic a; task t; a = 0; endtask assign a = 1; initial t;",
  ],
  "const-assigned": [
    "const int a = 1; initial a++;",
    "const int a = 1; assign a = 2;",
    "const int a = 1; initial force a = 2;",
  ],
  "input-assigned": [
    "module top(input int a); initial a = 1; endmodule",
    "module top(input logic a); always_comb a = 1; endmodule",
  ],
  "assignment-in-driver": ["int a, b; assign a = b++;", "int b; wire a = (b += 1);"],
  "net-data-type": ["wire int a;", "module top(inout bit a); endmodule"],
  "needs-net": [
    withSub("inout a", "logic a; sub u(a);"),
    "logic a, b; tran (a, b);",
    "logic a; pullup (a);",
  ],
  "ref-connection": [
    withSub("ref int a", "sub u();"),
    withSub("ref int a", "sub u(v.a), v(u.a);"),
    withSub("ref int a", "integer a; sub u(a);"),
    withSub("ref logic a", "wire a; sub u(a);"),
  ],
  "nothing-for-wildcard": [withSub("input a", "sub u(.*);")],
  "misplaced-default": ["module top(a); input a = 1; endmodule"],
  "array-connection": [withSub("input int a", "int a [3]; sub u [2] (a);")],
  "cannot-wait": [
    "logic a; always_comb #1 a = 1;",
    "logic a; always_latch fork a = 1; join",
    "logic a, c; always_ff @(posedge c) begin fork #1 a <= 0; join_none wait (a); end",
    "logic a, c; task t; @c; endtask always_ff @(posedge c) t;",
    "logic a; final wait (a);",
    "task t; endtask final t;",
  ],
  "flip-flop-without-event": ["logic a; always_ff a <= 1;"],
  "shared-combinational": [
    "logic a; always_comb a = 1; initial a = 0;",
    "logic a, b; function void f; a = 1; endfunction always_comb f(); always @(b) a = 0;",
  ],
  "implicit-port-width": [
    withSub("input [1:0] a", "wire a; sub u(.a);"),
    withSub("output [1:0] a", "wire a; sub u(.*);"),
  ],
};

describe("errors of ports, drivers and processes", () => {
  it("all have a case", () =>
    expect([...Object.keys(CASES), "shared-register", "loop-prefix"]).to.have.members(
      Object.values({ ...driverErrors, ...driverWarnings }).map((make) => make().code),
    ));

  for (const [code, sources] of Object.entries(CASES))
    it(code, () => {
      for (const source of sources) expect(codesOf(errorsIn(source, SV)), source).to.eql([code]);
    });

  it("only warn of a register with two writers", () => {
    const source = "logic a, c; always_ff @(posedge c) a <= 0; always_ff @(negedge c) a <= 1;";
    expect(codesOf(build(source, SV).warnings)).to.eql(["shared-register"]);
  });

  it("only warn of a loop beside another writer", () => {
    const source =
      "logic [2:0] a; assign a[0] = 1; always_comb for (int i = 1; i < 3; i++) a[i] = 0;";
    expect(codesOf(build(source, SV).warnings)).to.eql(["loop-prefix"]);
  });

  it("refuse an always whose join_any need not wait", () =>
    expect(codesOf(errorsIn("always fork #0; #1; join_any", SV))).to.eql(["always-never-waits"]));

  it("leave different members and elements to different writers", () => {
    const source = `struct packed { logic [1:0][1:0] a; logic b; } s; logic m [2][2], c; int i, j;
      always_comb s.a[i][j] = 1; assign s.b = 0, m[0] = '{0, 1};
      always_ff @(posedge c) m[1][i] <= 0; initial m[1][0] = 1;`;
    expect(build(source, SV).warnings).to.eql([]);
  });
});
