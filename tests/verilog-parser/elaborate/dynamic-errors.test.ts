import { expect } from "chai";
import {
  dynamicErrors,
  dynamicWarnings,
} from "../../../packages/verilog-parser/diagnostics/catalogue/dynamic.js";
import { errorsIn } from "../../support/elaborate.js";

/** For each code, a source and a part of its message. */
const CASES = {
  "not-a-string": ["string s; wire w = s == 1.5;", "not real"],
  "not-a-number": ["string s; wire w = s + 1;", "not a string"],
  "dynamic-in-union": ["union { int q[$]; } u;", "int $[$] cannot"],
  "negative-bound": ["int q[$:-1];", "cannot be -1"],
  "misplaced-new": ["int q[$] = new[2];", "not to int $[$]"],
  "new-without-size": ["int d[] = new(2);", "new[8]"],
  "concatenation-for-table": ["int a[int] = '{1, 2};", "needs its index"],
  "no-slices": ["string s, t = s[1:2];", "use substr()"],
  "void-method": ["int q[$], n = q.push_back(1);", "push_back() gives no value"],
  "with-clause": ["int q[$], r[$] = q.find();", "find() needs a 'with'"],
  "iterator-name": ["int q[$], n = q.sum(1) with (1);", "a plain name"],
  "skipped-dimension": ["int m[][]; initial foreach (m[, j]) $stop;", "dimension 1"],
  "method-element": ["string q[$]; int n = q.sum();", "of type string"],
  "wildcard-index": ["int a[*]; initial foreach (a[i]) $stop;", "[*]"],
  "size-of-dynamic-type": ["int n = $bits(string);", "string has no fixed size"],
  "constant-operation": ["localparam int D[] = new[-1];", "size that is -1"],
  "string-assignment": ["string s; int n = s;", "needs a cast"],
};

describe("errors in strings and containers", () => {
  it("say what is wrong", () => {
    for (const [code, [source, text]] of Object.entries(CASES)) {
      const [first, ...others] = errorsIn(source, { sv: true });
      expect([first.code, others], source).to.eql([code, []]);
      expect(first.message).to.include(text);
    }
  });

  it("all have a case", () => {
    const codes = Object.values({ ...dynamicErrors, ...dynamicWarnings }).map(
      (make) => make().code,
    );
    expect(Object.keys(CASES)).to.include.members(codes);
  });
});
