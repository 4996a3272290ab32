import { expect } from "chai";
import { statementErrors } from "../../../packages/verilog-parser/diagnostics/catalogue/statements.js";
import { systemVerilog } from "../../support/assertions.js";
import { runBench } from "../../support/bench.js";
import { build, errorsIn } from "../../support/elaborate.js";

const F = "function int f(int a, b = 1); return a; endfunction";
const BY_REFERENCE = "task automatic t(ref int r); endtask";

/** For each code, a source and a part of its message. */
const CASES = {
  "jump-outside": ["initial break;", "only stand in a loop"],
  "jump-out-of-fork": ["task t; fork return; join endtask", "'return' cannot leave"],
  "return-with-value": ["task t; return 1; endtask", "task 't'"],
  "return-without-value": ["function int f; return; endfunction", "must return"],
  "void-result": ["function void f; endfunction int n = f();", "has no value"],
  "void-cast": ["task t; endtask initial void'(t());", "only the call"],
  "foreach-dimensions": ["logic a [2]; initial foreach (a[i, j]);", "1 dimension, but"],
  "automatic-outside-block": ["automatic int n;", "'n' cannot be automatic"],
  "static-from-automatic": [
    "initial for (int i = 0; i < 2; i++) begin int n = i; end",
    "before 'i' exists",
  ],
  "unknown-argument": [`${F} int n = f(.c(1));`, "no argument 'c'"],
  "repeated-argument": [`${F} int n = f(1, .a(1));`, "'a' is given twice"],
  "missing-argument": [`${F} int n = f(.b(1));`, "'a' of 'f' has no default"],
  "reference-to-value": [`${BY_REFERENCE} initial t(1);`, "must be given a variable"],
  "reference-type": [`${BY_REFERENCE} byte b; initial t(b);`, "of type int, not byte"],
  "constant-function-failed": [
    "function int f; $fatal; endfunction localparam P = f();",
    "called $fatal",
  ],
  "automatic-outlived": ["initial begin automatic int n; n <= 1; end", "non-blocking"],
  "not-in-function": ["function void f; fork #1; join_any endfunction", "join_any"],
};

describe("errors in SystemVerilog's statements", () => {
  it("name their cause", () => {
    for (const [code, [source, text]] of Object.entries(CASES)) {
      const [first, ...others] = errorsIn(source, { sv: true });
      expect([first?.code, others], source).to.eql([code, []]);
      expect(first.message).to.include(text);
    }
  });

  it("all have a case", () => {
    const codes = Object.values(statementErrors).map((make: () => { code: string }) => make().code);
    expect(Object.keys(CASES)).to.include.members(codes);
  });

  it("refuse what a routine holds only if a call can reach it", () => {
    const routines = `module m; class c; endclass task inner; c h; endtask task outer; inner; endtask
      task other; $sdf_annotate("f"); endtask endmodule`;
    const refusedWith = (call) =>
      errorsIn(`${routines} module top; m a(), b(); initial ${call}; endmodule`, { sv: true }).map(
        ({ code, location }) => `${code} ${location.line}`,
      );
    build(`${routines} module top; m a(), b(); endmodule`, { sv: true });
    expect(refusedWith("b.outer")).to.eql(["unsupported 1"]);
    expect(refusedWith("b.other")).to.eql(["unsupported-system-call 2"]);
  });

  it("refuse two references to one variable where a recursion would copy it", () => {
    const passing = (
      args,
    ) => `function automatic void f(ref int p, r); int l [2]; f(${args}); endfunction
      int a, b; initial f(a, b);`;
    build(passing("l[0], l[1]"), { sv: true });
    expect(errorsIn(passing("l[0], l[0]"), { sv: true })[0].message).to.include(
      "one variable twice",
    );
  });

  it("say which kind of counter a loop needs", () => {
    const hint = (source) => errorsIn(source, { sv: true })[0].notes[0].message;
    expect(hint("for (int i = 0; i < 2; i++) begin end")).to.include("for (genvar i");
    expect(hint("initial for (genvar i = 0; i < 2; i++);")).to.include("for (int i");
  });

  it("warn of an initial value that looks as if it were given at each call", async () => {
    const { warnings } = await runBench(
      systemVerilog("task t; int a = 1; static int b = 1; endtask"),
    );
    expect(warnings.map(({ code }) => code)).to.eql(["implicit-static"]);
  });
});
