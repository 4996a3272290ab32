import { expect } from "chai";
import { unitErrors } from "../../../packages/verilog-parser/diagnostics/catalogue/units.js";
import { build, codesOf, errorsIn } from "../../support/elaborate.js";

const AROUND = `
  package a; parameter X = 1; endpackage
  package b; parameter X = 2; endpackage
  interface bus_if; logic v, w; modport in(input v); modport out(output v); endinterface
  module sink(bus_if.in p); endmodule`;
const top = (body, more = "") => `${AROUND} ${more}\nmodule top; ${body} endmodule`;
const through = (header, body = "") =>
  top("bus_if i(); m u(i);", `module m(${header}); ${body} endmodule`);
const OPTIONS = { sv: true, top: "top" };

/** For each code, sources that give that error and no other. */
const CASES = {
  "unknown-package": [top("import c::*;"), top("wire w = c::X;")],
  "not-in-package": [top("import a::Y;"), top("wire w = $unit::Y;")],
  "ambiguous-import": [top("import a::*, b::*; wire w = X;"), top("import a::X, b::X;")],
  "imported-and-declared": [top("import a::*; wire w = X; localparam X = 0;")],
  "export-without-import": [top("import c::*;", "package c; export a::X; endpackage")],
  "interface-not-connected": [top("sink s();"), top("sink s(.p());")],
  "generic-port-at-top": ["module top(interface p); endmodule"],
  "not-an-interface": [top("wire w; sink s(w);"), top("bus_if i(); sink s(i.v);")],
  "interface-as-type": [top("bus_if i;")],
  "interface-port-direction": [through("input bus_if p")],
  "interface-array-size": [through("bus_if p [2]")],
  "reversed-instances": [top("bus_if i [2] (); sink s [2] (i[1:0]);")],
  "module-in-interface": [top("j i();", "module m; endmodule interface j; m u(); endinterface")],
  "unknown-modport": [through("bus_if.io p")],
  "modport-mismatch": [top("bus_if i(); sink s(i.out);")],
  "not-in-modport": [through("bus_if.in p", "wire w = p.w;")],
  "modport-input": [through("bus_if.in p", "initial p.v = 1;")],
  "modport-item": [top("j i();", "interface j; modport m(input v); endinterface")],
  "used-too-early": [`${top("wire w = $unit::v;")} logic v;`],
  "not-exported": [through("bus_if p", "task p.send; endtask")],
  "export-missing": [
    top(
      "j i(); m u(i);",
      "interface j; modport e(export t); endinterface module m(j.e p); endmodule",
    ),
  ],
  "bad-alias": [
    top("logic a, b; alias a = b;"),
    top("wire a; wire [1:0] b; alias a = b;"),
    top("wire a; wand b; alias a = b;"),
    top("wire a; alias a = a;"),
  ],
  "bind-target": [top("if (1) begin : g end bind g bus_if i();")],
  "bind-in-bound": [
    top("bind top bus_if i(); bind top.i bus_if j();"),
    top("bind top m u(); bind n bus_if j();", "module n; endmodule module m; n x(); endmodule"),
  ],
  "let-argument": [top("let f(x) = x; wire w = f();"), top("let f(x) = x; wire w = f(1, 2);")],
  "elaboration-error": [top("if (1) $fatal(1);")],
};

describe("errors of packages, interfaces, bind and let", () => {
  it("all have a case", () =>
    expect(Object.keys(CASES)).to.have.members(
      Object.values(unitErrors).map((make) => make().code),
    ));

  for (const [code, sources] of Object.entries(CASES))
    it(code, () => {
      for (const source of sources)
        expect(codesOf(errorsIn(source, OPTIONS)), source).to.deep.equal([code]);
    });

  it("name the package that lacks an import, also among packages that export each other", () => {
    const packages = `package c; import d::*; export d::*; endpackage
      package d; import c::*; export c::*; endpackage package e; typedef enum {Z} t; endpackage`;
    const found = errorsIn(top("import c::*; t v; wire w = Z;", packages), OPTIONS);
    expect(found.map(({ message }) => message)).to.deep.equal([
      "unknown type 't'; it is in package 'e': write e::t, or import e::* above",
      "'Z' is not declared; it is in package 'e': write e::Z, or import e::* above",
    ]);
  });

  it("include a let that uses itself, and an override of a local parameter", () => {
    const codes = (body) => codesOf(errorsIn(top(body), OPTIONS));
    expect(codes("let f(x) = f(x); wire w = f(1);")).to.deep.equal(["circular-definition"]);
    expect(codes("if (1) begin : g parameter P = 1; end defparam g.P = 2;")).to.deep.equal([
      "local-parameter",
    ]);
  });
});

describe("system tasks at elaboration", () => {
  it("format their arguments, and run only in blocks that are generated", () => {
    const source = top(`
      typedef enum {A, B} e; localparam e E = B;
      if (0) $error("no");
      $warning("%m: %0d %h %4b %s %.2f %p 100%%", -3, 8'h0f, 2'b1x, "text", 1.5, E, 7);
      $info("fine");`);
    expect(build(source, OPTIONS).warnings.map(({ message }) => message)).to.deep.equal([
      "$warning: top: -3 0f   1x text 1.50 B 100%7",
      "$info: fine",
    ]);
  });
});
