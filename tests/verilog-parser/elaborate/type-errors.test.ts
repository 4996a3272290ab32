import { expect } from "chai";
import {
  typeErrors,
  typeWarnings,
} from "../../../packages/verilog-parser/diagnostics/catalogue/types.js";
import { errorsIn } from "../../support/elaborate.js";

const PAIR = "typedef struct packed { logic a, b; } pair_t;";

/** For each code, a source and a part of its message. */
const CASES = {
  "unknown-type": [`${PAIR} piar_t r;`, "unknown type 'piar_t'; did you mean 'pair_t'?"],
  "not-a-type": ["int n; n m;", "'n' is not a type"],
  "type-as-value": [`${PAIR} int n = pair_t;`, "'pair_t' is a type"],
  "type-never-defined": ["typedef t; t a;", "no definition"],
  "type-restriction": ["typedef enum t; typedef int t;", "an enum, but is int"],
  "not-packable": ["struct packed { real r; } s;", "real is not a packed type"],
  "packed-dimension": ["logic [4] a;", "both bounds"],
  "empty-dimension": ["int a [0];", "not 0"],
  "void-value": ["struct { void a; } s;", "only a function"],
  "uneven-union": ["union packed { int a; byte b; } u;", "'b' has 8 bits"],
  "packed-member-default": ["struct packed { int a = 1; } s;", "'a' is a member"],
  "enum-base": [`${PAIR} enum pair_t { A } e;`, "not pair_t"],
  "enum-value": ["enum bit { A, B, C } e;", "'C' does not fit in bit"],
  "no-member": [`${PAIR} pair_t p; wire w = p.c;`, "pair_t has no member or method 'c'"],
  "incompatible-types": [
    "int a [2], b [3]; initial a = b;",
    "int $[0:2] cannot be assigned to int $[0:1]",
  ],
  "incomparable-types": ["int a [2]; wire w = a == 0;", "int $[0:1] cannot be compared"],
  "unpacked-operand": ["int a [2]; wire w = a + 1;", "is unpacked"],
  "slice-of-slice": ["logic [3:0][1:0] a; wire w = a[2:1][1];", "a slice of 'a'"],
  "bad-cast": ["int a [2], n = int'(a);", "64 bits, and the other 32"],
  "pattern-without-type": ["int n = '{1, 2} + 1;", "write one before it"],
  "pattern-for-scalar": ["real r = '{1};", "not real"],
  "pattern-size": [`${PAIR} pair_t p = '{1};`, "pair_t needs 2 values"],
  "pattern-key": ["int a [2] = '{2: 0, default: 1};", "outside [0:1]"],
  "pattern-incomplete": [`${PAIR} pair_t p = '{a: 1};`, "'b' of pair_t"],
  "stream-width": ["byte b = {<< {16'h1}};", "16 bits does not fit in 8"],
  "stream-slice": ["byte b = {<< 0 {8'h1}};", "not 0"],
  misplaced: ["int n = $ + 1;", "'$' cannot"],
  "parameter-without-value": [
    "module s #(int W); endmodule module top; s u(); endmodule",
    "'W' has no default",
  ],
  "enum-assignment": ["typedef enum { A } e_t; e_t e = 0;", "the enum e_t"],
};

describe("errors in data types", () => {
  it("name the user's types", () => {
    for (const [code, [source, text]] of Object.entries(CASES)) {
      const [first, ...others] = errorsIn(source, { sv: true });
      expect([first.code, others], source).to.eql([code, []]);
      expect(first.message).to.include(text);
    }
  });

  it("all have a case", () => {
    const codes = Object.values({ ...typeErrors, ...typeWarnings }).map((make) => make().code);
    expect(Object.keys(CASES)).to.include.members(codes);
  });
});
