import { expect } from "chai";
import { errorIn, type Files, parse, shapeOf } from "../../support/syntax.js";

const SV = { sv: true };
const descriptionsOf = (source: string | Files, options = {}) =>
  parse(source, { ...SV, ...options }).descriptions;
const itemsOf = (body: string) => descriptionsOf(`module m; ${body} endmodule`)[0].items;
const statementOf = (text: string) => itemsOf(`initial ${text}`)[0].body;
const valueOf = (text: string) => statementOf(`x = ${text};`).value;
const inModule = (body: string) => errorIn(`module m; ${body} endmodule`, SV);
const namesOf = (nodes) => nodes.map(({ name }) => name);

describe("the choice of language", () => {
  const languages = (files: Files, options = {}) =>
    parse(files, { files: Object.keys(files), ...options }).descriptions.map(
      ({ directives }) => directives.systemVerilog,
    );

  it("follows the ending of each file, or the option", () => {
    const files = {
      "a.sv": "`resetall module a; endmodule",
      "b.v": "module b; endmodule",
      "c.svh": "int c;",
    };
    expect(languages(files)).to.eql([true, false, true]);
    expect(languages(files, SV)).to.eql([true, true, true]);
  });

  it("follows other tools' switches in a manifest", () => {
    for (const flag of [
      "--sv",
      "-sv",
      "-sverilog",
      "-g2012",
      "--default-language 1800-2017",
      "-g2005",
    ]) {
      const files = { "top.v": "module m; endmodule", "list.f": flag };
      const [{ directives }] = parse(files, { manifests: ["list.f"] }).descriptions;
      expect(directives.systemVerilog, flag).to.equal(flag !== "-g2005");
    }
  });

  it("follows `begin_keywords", () => {
    const text = `\`begin_keywords "1800-2005" module a; int let = '1; endmodule \`end_keywords
      module b; reg logic; endmodule`;
    expect(languages({ "a.v": text })).to.eql([true, false]);
    const old = '`begin_keywords "1364-2001" module a; reg logic; endmodule `end_keywords';
    expect(languages({ "a.sv": old })).to.eql([true]);
  });

  it("is the remedy for SystemVerilog in a .v file", () => {
    expect(errorIn("module m; logic [1:0] a; endmodule").message).to.match(/\.sv.*--sv/);
  });

  it("lets -y find packages, interfaces and bound modules", () => {
    const files = {
      "top.v": "module top(bus.sink b); int a = outer::A; bind top spy s(); endmodule",
      "lib/outer.sv": "package outer; import inner::*; endpackage",
      "lib/inner.sv": "typedef int t; package inner; endpackage",
      "lib/bus.sv": "interface bus; endinterface",
      "lib/spy.sv": "module spy; endmodule",
      "lib/other.sv": "module other; endmodule",
    };
    const found = namesOf(descriptionsOf(files, { libraryDirs: ["lib"] }));
    expect(found).to.have.members(["top", "outer", "inner", "$unit", "bus", "spy"]);
  });
});

describe("parsing SystemVerilog", () => {
  it("gathers a file's own items in source order", () => {
    const all = descriptionsOf("int a; int b; module m; endmodule : m import p::*;");
    expect(all.map(({ name, keyword, items }) => [name, keyword, items.length])).to.eql([
      ["$unit", "package", 2],
      ["m", "module", 0],
      ["$unit", "package", 1],
    ]);
  });

  it("tells declarations from instances without knowing the types", () => {
    const items = itemsOf("t [3:0] a [2]; t b [2] (); p::t c; wire t d; t #(int) e(.x, .*);");
    expect(items.map(({ kind }) => kind).join(" ")).to.equal(
      "variable instantiation variable net instantiation",
    );
    expect(items[0].dataType.packed).to.have.length(1);
    expect(items[0].dataType.name.path[0].selects).to.eql([]);
    const [{ dimensions }] = itemsOf("int a [1:2][3][][*][$][$:4][string];")[0].declarators;
    expect(dimensions.map(({ kind }) => kind).join(" ")).to.equal(
      "range size dynamic wildcard queue queue size",
    );
  });

  it("lets ports and parameters inherit from the one before", () => {
    const [{ parameters, portDeclarations, items }] = descriptionsOf(`
      module m #(A, localparam B = 1, int C = 2, parameter type T, U = bit) (wire a, output int b, c, [1:0] d);
        task t(e, const ref int f, byte g); endtask
      endmodule`);
    expect(parameters.map((p) => `${p.keyword} ${p.kind} ${namesOf(p.assignments)}`)).to.eql([
      "parameter parameter A",
      "localparam parameter B",
      "localparam parameter C",
      "parameter type-parameter T,U",
    ]);
    const show = (p) => `${p.isConst ? "const " : ""}${p.direction} ${namesOf(p.declarators)}`;
    expect(portDeclarations.map(show)).to.eql(["inout a", "output b,c", "output d"]);
    expect(items[0].declarations.map(show)).to.eql(["input e", "const ref f", "const ref g"]);
  });

  it("binds the new operators by their precedence", () => {
    for (const [plain, bracketed] of [
      ["a -> b <-> c ? d : e", "a -> (b <-> (c ? d : e))"],
      ["a ? b : c -> d", "(a ? b : c) -> d"],
      ["a == b + c inside {d} + e", "a == (((b + c) inside {d}) + e)"],
      ["a & b ==? c < d", "a & (b ==? (c < d))"],
      ["-a++ * W - 1'(b)", "((-(a++)) * W) - (1'(b))"],
    ]) {
      expect(shapeOf(valueOf(plain)), plain).to.eql(shapeOf(valueOf(bracketed)));
    }
  });

  it("reads literals and methods", () => {
    expect(valueOf("'Z")).to.include({ kind: "fill", bit: "z" });
    expect(valueOf("2.5us")).to.include({ value: 2.5, unit: -6 });
    expect(valueOf('"\\x41\\v\\101\\\nb"').value).to.equal("A\vAb");
    const { callee } = valueOf("q.unique().xor with (item)");
    expect([callee.operand.callee.path[1].name, callee.path[0].name]).to.eql(["unique", "xor"]);
  });

  it("names a block by its label, and wraps any other statement", () => {
    expect(statementOf("a: fork join_any : a")).to.deep.nested.include({
      kind: "fork",
      join: "any",
      "name.name": "a",
    });
    expect(statementOf("a: x++;")).to.nested.include({
      "name.name": "a",
      "statements[0].kind": "expression",
    });
  });

  it("settles time scales", () => {
    const all = descriptionsOf(`timeunit 1us / 1ns;
      module a; endmodule
      \`timescale 10ns/1ps
      module b; timeunit 100ns; module inner; timeprecision 1ns; endmodule endmodule`);
    expect([...all, all[1].items[0]].map(({ directives }) => directives.timescale)).to.eql([
      { unit: -6, precision: -9 },
      { unit: -7, precision: -12 },
      { unit: -7, precision: -9 },
    ]);
  });

  it("reads past what tb-api replaces", () => {
    const items = itemsOf(`
      virtual class a #(type T) extends b; typedef class c; class d; endclass endclass : a
      function void a::run(); endfunction
      constraint a::limit { x inside {1, 2}; }
      covergroup group with function sample(int x); coverpoint x { bins b[] = {[0:3]}; } endgroup
      clocking edges @(posedge clk); input #1step x; endclocking
      import "DPI-C" context c_name = function int model(input int x[]);
      export "DPI-C" function f;
      nettype real level with resolve;`);
    expect(items.map(({ declares }) => declares.name)).to.eql([
      "a",
      "group",
      "edges",
      "model",
      "level",
    ]);
    for (const text of [
      "randcase 1: case (a) 1: ; endcase endcase",
      "x.randomize() with { a < {b, c}; };",
      "case (u) matches tagged a .v: ; endcase",
      "registry#(int)::set(1);",
    ]) {
      expect(statementOf(text).kind, text).to.equal("unsupported");
    }
    for (const text of ["this", "new(1)", "tagged a 1", "std::randomize(a)"]) {
      expect(valueOf(text).kind, text).to.equal("unsupported");
    }
    const [program] = descriptionsOf("program p(input a); initial ##1; endprogram");
    expect(program.items[0].instead).to.contain("tb-api");
  });

  it("names what is wrong", () => {
    for (const [body, code] of [
      ["initial begin : a end : b", "wrong-end-label"],
      ["function f; endfunction : g", "wrong-end-label"],
      ["initial begin end : b", "label-without-name"],
      ["initial a: begin : a end", "label-and-name"],
      ["initial begin x = 1; int y; end", "late-declaration"],
      ["task t(); input a; endtask", "port-after-header"],
      ["parameter P;", "parameter-without-value"],
      ["initial f(.a(1), 2);", "ordered-after-named"],
      ["initial x = '{a: 1, 2};", "mixed-pattern"],
      ["initial casez (a) inside 1: ; endcase", "inside-needs-case"],
      ["initial void'(1 + 2);", "void-without-call"],
      ["initial for (var i = 0;;);", "loop-variable-without-type"],
      ["for (genvar i = 0; i < 2; a[i]++);", "bad-genvar-step"],
      ["$display(1);", "task-outside-process"],
      ["modport p(input a);", "misplaced-item"],
      ["module n(input .a(b)); endmodule", "explicit-port"],
      ["input interconnect a;", "interconnect-port"],
      ["timeunit 5ns;", "bad-time-unit"],
      ["int a; timeunit 1ns;", "late-time-unit"],
      ["timeunit 1ns; timeunit 1ps;", "changed-time-unit"],
      ["timeunit 1ps / 1ns;", "coarse-time-precision"],
      ["int bit;", "keyword-as-name"],
      ["class c;", "unexpected-token"],
    ]) {
      expect(inModule(body).code, body).to.equal(code);
    }
  });
});

describe("SystemVerilog's macros", () => {
  const textOf = (definitions: string, use: string) =>
    descriptionsOf(`${definitions}\nstring s = ${use};`)[0].items[0].declarators[0].value.value;

  it("expand inside macro strings", () => {
    const quote = '`define QUOTE(x) `"x`"\n`define A a\n';
    expect(textOf(quote, "`QUOTE(`A-`A)")).to.equal("a-a");
    expect(textOf(quote, '`QUOTE(b == "c")')).to.equal('b == "c"');
    expect(textOf('`define M(x, y) `"x://`\\`"y`\\`"\\n`"', "`M(p, q)")).to.equal('p://"q"\n');
    expect(textOf('`define ID(x) x\n`define M(x) `ID(`"x, x`")', "`M(p)")).to.equal("p, p");
  });

  it("paste to make a macro's name, or after a macro's text", () => {
    const macros = '`define A a\n`define A_1 one\n`define M(n) `"`A``n`"';
    expect(textOf(macros, "`M(_1)")).to.equal("one");
    expect(textOf(macros, "`M(_2)")).to.equal("a_2");
  });

  it("take comments among their formal arguments", () => {
    expect(textOf('`define M(a, // first\n b = "d") b', "`M('{1, 2})")).to.equal("d");
  });

  it("include files by angle brackets, and keep the options' macros after `undefineall", () => {
    const files = { "top.v": "`undefineall\n`include <a.svh>", "a.svh": "int `NAME;" };
    const [{ items }] = descriptionsOf(files, { defines: { NAME: "kept" } });
    expect(namesOf(items[0].declarators)).to.eql(["kept"]);
  });
});
