import { expect } from "chai";
import { assertionErrors } from "../../../packages/verilog-parser/diagnostics/catalogue/assertions.js";
import { codesOf, errorsIn } from "../../support/elaborate.js";

const errorsOf = (body) => errorsIn(`module top; bit c, a, b; ${body} endmodule`, { sv: true });
const check = (property, before = "") => `${before} assert property (@(posedge c) ${property});`;
const inLoop = (body) => `bit [1:0] v; always @(posedge c) for (int i = 0; i < 2; i++) ${body}`;

const CASES = {
  "deferred-delay": ["assert #1 (a);"],
  "else-without-if": [check("a else b")],
  "no-clock": [
    "assert property (a);",
    "always @* a = $past(b);",
    "always @(posedge a or posedge b) c <= $rose(c);",
  ],
  "no-global-clock": [check("$past_gclk(a)")],
  "not-a-clock": ["assert property (@* a);", check("$rose(a, b)")],
  "second-default-item": ["default disable iff a; default disable iff b;"],
  "not-a-sequence": [check("(a |-> b) |-> a"), check("a ##1 p", "property p; a; endproperty")],
  "not-a-boolean": [check("(a ##1 b)[->1]"), check("!s", "sequence s; a; endsequence")],
  "bad-count": [
    check("a ##[3:2] b"),
    check("a[*-1]"),
    check("a[*$]"),
    check("eventually a"),
    check("nexttime [1:2] a"),
  ],
  "empty-match": [check("a[*0:1]"), check("b ##1 (a[*], $display)")],
  "nested-disable": [check("a |-> p", "property p; disable iff (b) a; endproperty")],
  "not-temporal": [check("b(a ##1 a)")],
  "local-formal": [check("s(a)", "sequence s(local x); x; endsequence")],
  "not-a-local": [
    check("(a, b = 1)"),
    check("s(a)", "sequence s(local output bit x); 1; endsequence"),
  ],
  "past-ticks": [check("$past(a, 0)")],
  "misplaced-assertion": [`task t; ${check("a")} endtask`, `assert property (@c a) ${check("b")}`],
  "constant-assertion-failed": [
    "function int f(int n); assert (n > 0); return n; endfunction localparam P = f(0);",
  ],
  "deferred-action": ["assert final (a) else b = 1;"],
};

const REFUSED = {
  "more than one clock": check("a |=> @(negedge c) b"),
  "with more than one clock": check("1 |=> @(negedge c) b"),
  "an assertion with more than one clock": check("s |=> b", "sequence s; @a a; endsequence"),
  "variable in 'disable iff'": inLoop(check("disable iff (v[i]) a")),
  "variable in a clock": inLoop("assert property (@(posedge v[i]) a);"),
  "variable in the gate of $past": inLoop(check("$past(a, 1, v[i])")),
  "'accept_on'": check("accept_on (a) b"),
  "a recursive property": check("p", "property p; a and nexttime p; endproperty"),
  "'expect'": "initial expect (@c a);",
  "'.matched'": check("s.matched", "sequence s; a; endsequence"),
  "'.triggered' outside a property": "sequence s; @c a; endsequence initial wait (s.triggered);",
  "a sequence as an event": "sequence s; @c a; endsequence initial @s;",
  $future_gclk: check("$future_gclk(a)"),
  "a cycle delay": "initial ##1;",
};

describe("errors in assertions", () => {
  it("each have a case", () => {
    expect(Object.keys(CASES)).to.have.members(
      Object.values(assertionErrors).map((make) => make().code),
    );
    for (const [code, sources] of Object.entries(CASES))
      for (const source of sources) expect(codesOf(errorsOf(source)), source).to.eql([code]);
  });

  it("name what is not supported", () => {
    for (const [what, source] of Object.entries(REFUSED))
      expect(errorsOf(source)[0].message, source).to.include(what).and.include("not supported");
  });
});
