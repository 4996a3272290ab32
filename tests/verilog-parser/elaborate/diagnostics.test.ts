import { expect } from "chai";
import { errors } from "../../../packages/verilog-parser/diagnostics/catalogue/elaborate.js";
import { build, codesOf, errorsIn, times } from "../../support/elaborate.js";

const SUB =
  "module sub #(parameter W = 1) (input [W-1:0] a, output y); localparam L = 0; endmodule";
const withSub = (body) => `${SUB}\nmodule top; ${body} endmodule`;
const withUdp = (body) =>
  `primitive p(output y, input a); table 0:1; endtable endprimitive module top; wire y, a; ${body} endmodule`;
const inSpecify = (items) => [
  `module top(input [1:0] a, input c, output y); specify ${items} endspecify endmodule`,
  { specify: true },
];

/** For each code, sources that give that error and no other. A pair is a source and its options. */
const CASES = {
  "no-modules": ["primitive p(output y, input a); table 0:1; endtable endprimitive"],
  "no-top": ["module a; b i(); endmodule module b; a i(); endmodule"],
  "unknown-top": [["", { top: "tip" }]],
  "duplicate-definition": ["module a; endmodule module a; endmodule"],
  unsupported: [
    ["class c; endclass c x;", { sv: true }],
    ['localparam string S = $sformatf("%t", 1);', { sv: true }],
  ],
  "unknown-module": ["nothing u();"],
  "unnamed-instance": [withSub("wire a; sub (a);")],
  "strength-on-module": [withSub("sub (weak0, weak1) u();")],
  "udp-ports": [
    "primitive p(input a, output y); table 0:1; endtable endprimitive module top; endmodule",
  ],
  "udp-row": [
    "primitive p(output y, input a); table 0 0:1; endtable endprimitive module top; endmodule",
  ],
  "duplicate-name": ["wire a; reg a;", "reg a; initial begin : a end"],
  "undeclared-name": [
    "initial a = 1;",
    "`default_nettype none\nmodule top; assign a = 1; endmodule",
  ],
  "unknown-member": [withSub("sub u(); wire w = u.z;")],
  "not-a-scope": ["reg a; wire w = a.b;"],
  "not-an-array": [withSub("sub u(); wire w = u[0].y;")],
  "scope-needs-index": [withSub("sub u[1:0] (); wire w = u.y;")],
  "no-element": [withSub("sub u[1:0] (); wire w = u[2].y;")],
  "not-generated": ["if (0) begin : g wire a; end wire w = g.a;"],
  "not-a-value": [withSub("sub u(); wire w = u;")],
  "not-a-signal": ["parameter P = 1; initial P = 2;"],
  "not-an-event": ["reg a; initial -> a;"],
  "event-as-value": ["event e; wire w = e;"],
  "circular-definition": ["parameter A = B, B = A;", "reg [$bits(a):0] a;"],
  "unknown-parameter": [withSub("sub #(.V(1)) u();"), withSub("sub u(); defparam u.V = 1;")],
  "unknown-top-parameter": [["", { parameters: { P: 1 } }]],
  "local-parameter": [withSub("sub #(.L(1)) u();")],
  "too-many-parameters": [withSub("sub #(1, 2) u();")],
  "parameter-given-twice": [withSub("sub #(.W(1), .W(2)) u();")],
  "defparam-without-target": [withSub("if (0) begin : g sub u(); end defparam g.u.W = 2;")],
  "defparam-select": [withSub("sub u(); defparam u.W[0] = 1;")],
  "defparam-too-late": ["parameter P = 1; if (P) begin : g defparam top.P = 0; end"],
  "not-a-genvar": ["integer i; for (i = 0; i < 2; i = i + 1) begin : g end"],
  "genvar-in-use": [
    "genvar i; for (i = 0; i < 1; i = i + 1) for (i = 0; i < 1; i = i + 1) wire w;",
  ],
  "wrong-genvar": ["genvar i, j; for (i = 0; i < 2; j = i + 1) wire w;"],
  "unknown-genvar": ["genvar i; for (i = 'bx; i < 2; i = i + 1) wire w;"],
  "genvar-repeats": ["genvar i; for (i = 0; i < 2; i = i) wire w;"],
  "genvar-outside-loop": ["genvar i; wire w = i;"],
  "not-constant": [
    "reg a; wire [a:0] w;",
    "parameter P = $time;",
    "reg a; reg b = a;",
    "integer i; wire [3:0] w; assign w[i] = 1;",
    "integer n; (* depth = n + 1 *) wire w;",
  ],
  "hierarchical-constant": [withSub("sub u(); wire [u.W:0] w;")],
  "unknown-constant": ["wire [1'bx:0] w;"],
  "impure-function": ["reg r; function f(input a); f = r; endfunction parameter P = f(0);"],
  "not-in-constant-function": [
    "event e; function f(input a); -> e; endfunction parameter P = f(0);",
  ],
  "real-not-allowed": ["real r; wire w = {r};", "real r; reg [1:0] a; wire w = a[r];"],
  "real-operand": ["real r; wire w = r & 1;", "real r; wire w = ~r;"],
  "unsized-in-concat": ["wire w = {1, 1'b0};"],
  "zero-replication": ["wire w = {0{1'b1}};", "wire w = {{0{1'b1}}};"],
  "negative-replication": ["wire w = {-1{1'b1}};"],
  "not-a-vector": ["reg a; wire w = a[0];"],
  "too-many-selects": ["reg [1:0] a; wire w = a[0][0];"],
  "array-needs-indices": ["reg a[0:1][0:1]; wire w = a[0];"],
  "empty-part-select": ["reg [1:0] a; wire w = a[0+:0];"],
  "reversed-part-select": [
    "reg [1:0] a; wire w = a[0:1];",
    "reg [1:0] a; wire w = 1 ? a[0:1] : 0;",
  ],
  "not-assignable": [withSub("sub u(.y(1'b0));")],
  "net-in-procedure": ["wire w; initial w = 1;"],
  "variable-driven": ["reg r; assign r = 1;", withSub("reg r; sub u(.y(r));")],
  "always-never-waits": ["reg a; always a = 1;", "reg a; task t; a = 1; endtask always #0 t;"],
  "no-edges": ["event e; always @(posedge e);", "real r; always @(negedge r);"],
  "implicit-event-in-assignment": ["reg a; initial a = @* a;"],
  "cannot-disable": ["initial disable top;"],
  "not-in-function": [
    "function f(input a); #1 f = a; endfunction",
    "task t; ; endtask function f(input a); t; endfunction",
  ],
  "function-without-input": ["function f; reg a; f = a; endfunction"],
  "function-output": ["function f(output a); f = 0; endfunction"],
  "not-callable": ["task t; ; endtask wire w = t(1);", "wire w = $display;"],
  "argument-count": ["task t(input a); ; endtask initial t;", "initial $fclose;"],
  "wrong-argument": ['reg r; initial $readmemh("f", r);'],
  "automatic-from-outside": ["task automatic t; reg r; ; endtask wire w = t.r;"],
  "automatic-outlived": [
    "task automatic t; reg r; r <= 1; endtask",
    "task automatic t; reg r; $monitor(r); endtask",
  ],
  "unknown-system-call": ["initial $my_pli;"],
  "unsupported-system-call": ['initial $sdf_annotate("a.sdf");', "wire w; initial $deposit(w, 1);"],
  "port-range-mismatch": ["module top(a); input [1:0] a; wire [2:0] a; endmodule"],
  "port-type": ["module top(input reg a); endmodule"],
  "array-port": ["module top(a); output a; reg a[0:1]; endmodule"],
  "port-without-direction": ["module top(a); endmodule"],
  "redeclared-port": ["module top(output a); reg a; initial a = 1; endmodule"],
  "net-port-with-value": ["module top(output a = 1); endmodule"],
  "bad-port-expression": ["module top(u.a); endmodule"],
  "unknown-port": [withSub("sub u(.b());"), withUdp("p u(.y(y), .b(a));")],
  "port-connected-twice": [withSub("sub u(.a(), .a());")],
  "too-many-connections": [withSub("sub u(, , );")],
  "connection-width": [withSub("wire [2:0] a; sub u[1:0] (.a(a));")],
  "uneven-array": [withSub("wire a; sub u[1:0] (.a(a)); defparam u[0].W = 2;")],
  "terminal-count": ["wire y, a; bufif1 (y, a);"],
  "named-terminal": ["wire y, a; not g(.y(y), .a(a));"],
  "empty-terminal": ["wire y, a; and g(y, , a);", withUdp("p u(.a(a));")],
  "strength-on-switch": ["wire y, a; nmos (weak0, weak1) (y, a, a);"],
  "udp-parameter": [withUdp("p #(.D(1)) u(y, a);")],
  "too-many-delays": ["wire y, a; not #(1, 2, 3) (y, a);"],
  "uwire-drivers": ["uwire [1:0] w; assign w = 0; assign w[1] = 1;"],
  "bad-specify-terminal": [inSpecify("(a[2] => y) = 1;")],
  "path-delay-count": [inSpecify("(c => y) = (1, 2, 3, 4);")],
  "parallel-path-widths": [inSpecify("(a => y) = 1;")],
  "path-end": [inSpecify("(c => c) = 1;")],
  "unknown-timing-check": [inSpecify("$setap(a, posedge c, 1);")],
  "vector-too-wide": ["reg [1 << 24:0] r;", "wire w = {1 << 30{1'b1}};"],
  "array-too-large": ["reg [31:0] m[0:1 << 27];", "reg a[0:1 << 26], b[0:1 << 26];"],
  "udp-too-wide": [
    `primitive p(output y, ${times(13, (i) => `input a${i}`, ",")}); table ${"?".repeat(13)}:1; endtable endprimitive
     module top; wire y; p u(y${", y".repeat(13)}); endmodule`,
  ],
  "constant-too-large": ["reg [64'hffff_ffff_ffff_ffff:0] r;"],
  "hierarchy-too-deep": ["top again();", "if (1) top again();"],
  "too-many-instances": ["wire w; not g[1 << 20:0] (w, w);"],
  "generate-loop-too-long": ["genvar i; for (i = 0; i >= 0; i = i + 1) wire w;"],
  "expression-too-deep": [`reg a; wire w = a${" / a".repeat(1000)};`],
  "constant-function-too-long": ["function f(input a); forever; endfunction parameter P = f(0);"],
  "constant-calls-too-deep": [
    "function automatic f(input a); f = f(a); endfunction parameter P = f(0);",
  ],
};

/** These take too long for this table, or have a test of their own in limits.test.ts. */
const ELSEWHERE = ["too-many-scopes", "out-of-memory", "nested-too-deeply"];

describe("errors of elaboration", () => {
  for (const [code, sources] of Object.entries(CASES)) {
    it(code, () => {
      for (const each of sources) {
        const [source, options] = [each].flat();
        expect([...new Set(codesOf(errorsIn(source, options)))], source).to.eql([code]);
      }
    });
  }

  it("all have a case", () => {
    const all = Object.values(errors).map((make) => make(1, 1, 1, 1).code);
    expect([...Object.keys(CASES), ...ELSEWHERE]).to.include.members(all);
  });

  it("come several at a time, each with its instance path", () => {
    const found = errorsIn(`
      module leaf #(parameter N = 0); reg [3:0] r; wire w = r[N:2]; endmodule
      module top;
        genvar i;
        for (i = 1; i < 3; i = i + 1) begin : lane leaf #(i) u(); end
        initial begin : run missing = 1; $dispaly; end
      endmodule`);
    expect(found.map(({ code, instance, location }) => [code, instance, location.line])).to.eql([
      ["reversed-part-select", "top.lane[1].u", 2],
      ["undeclared-name", "top.run", 6],
      ["unknown-system-call", "top.run", 6],
    ]);
    expect(found[2].message).to.contain("$display");
  });

  it("come once for a fault that many instances share", () => {
    const source = "module leaf; initial a = 1; endmodule module top; leaf u[9:0] (); endmodule";
    expect(errorsIn(source)).to.have.length(1);
  });

  it("point at the declaration", () => {
    const [{ notes }] = errorsIn("\nwire w;\ninitial w = 1;");
    expect(notes[0].location).to.include({ line: 2, column: 6 });
  });
});

const WARNINGS = {
  "implicit-net": ["assign w = 1;", withSub("sub u(.a(w));"), "wire a; not (y, a);"],
  "port-width": [withSub("wire [1:0] w; sub u(.a(w));"), withSub("wire [1:0] w; sub u(.y(w));")],
  "port-range": ["module top(a); input a; wire [3:0] a; endmodule"],
  "not-in-port-list": ["input a;"],
  "nothing-to-wait-for": ["reg a; always @* a = 1;"],
  "missing-timescale": ["module a; initial #1; endmodule\n`timescale 1ns/1ns\nmodule b; endmodule"],
  "result-ignored": ["initial $random;"],
};

const QUIET = {
  "an always that ends the simulation": "always begin $display(1); $finish; end",
  "an unsized number on a port": withSub("sub u(.a(0));"),
  "a module with no delay and no `timescale":
    "module a; endmodule\n`timescale 1ns/1ns\nmodule b; initial #1; endmodule",
  "a word in an attribute": "(* keep = true *) wire w;",
  "a slip in a specify block that is not applied": inSpecify("(nothing => y) = 1;")[0],
  "a branch that a constant rules out":
    "parameter W = 0; reg [7:0] a; initial if (W > 0) a[W-1:0] = 0;",
};

describe("a port with no range", () => {
  it("takes that of its net or variable", () => {
    const { netlist, warnings } = build(`module top(q); output q; reg [7:0] q;
      task t; input a; reg [4:0] a; ; endtask
      function f; reg [1:3] b; input b; f = b; endfunction endmodule`);
    const widths = Object.fromEntries(netlist.signals.map(({ name, width }) => [name, width]));
    expect(widths).to.include({ q: 8, a: 5, b: 3 });
    expect(codesOf(warnings)).to.eql(["port-range"]);
  });

  it("stays a net if it is a module's input", () => {
    const { netlist, warnings } = build("module top(a); input a; reg [4:0] a; endmodule");
    expect(netlist.signals[0]).to.include({ name: "a", kind: "net", width: 5 });
    expect(codesOf(warnings)).to.eql(["port-range"]);
  });
});

describe("warnings of elaboration", () => {
  for (const [code, sources] of Object.entries(WARNINGS)) {
    it(code, () => {
      for (const source of sources) expect(codesOf(build(source).warnings), source).to.eql([code]);
    });
  }

  for (const [what, source] of Object.entries(QUIET)) {
    it(`none for ${what}`, () => expect(build(source).warnings).to.eql([]));
  }
});
