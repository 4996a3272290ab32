// Which instances of a module share one body, and which get their own.
import { expect } from "chai";
import { build, times } from "../../support/elaborate.js";

/** Instance `u<n>` of a module with these items has `values[n]` as its parameter P. */
function design(items: string, values: readonly (number | string)[], rest = "") {
  return `module part #(parameter P = 0) (input [15:0] a, output [15:0] y); ${items} endmodule
    module top;
      wire [15:0] bus;
      ${times(values.length, (n) => `part #(${values[n]}) u${n}(bus, );`)}
    endmodule
    ${rest}`;
}

/** The numbers of the instances of `part` that share, a list for each body. */
function sharers(source: string): number[][] {
  const { instances, scopes } = build(source).netlist;
  const groups = new Map();
  for (const { body, scopes: own } of instances) {
    const { module, name } = scopes[own[0]];
    if (module === "part") groups.set(body, [...(groups.get(body) ?? []), Number(name.slice(1))]);
  }
  return [...groups.values()];
}

const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
const IN_PAIRS = [0, 1, 2, 3, 0, 1, 2, 3];
const PAIRS = [0, 1, 2, 3].map((n) => [n, n + 4]);

describe("instances that share a body", () => {
  it("hold the same code, and drive their own nets", () => {
    const { assignments, signals, scopes } = build(design("assign y = ~a;", [0, 0])).netlist;
    expect(assignments[0].value).to.equal(assignments[1].value);
    const owners = assignments.map(({ target }) => scopes[signals[target[0].signal].scope].name);
    expect(owners).to.eql(["u0", "u1"]);
  });

  it("may differ in a parameter that the body does not use", () => {
    expect(sharers(design("assign y = a;", [1, 2]))).to.eql([[0, 1]]);
  });

  it("may differ in an operand, if there are eight", () => {
    const source = design("assign y = 2 * P;", EIGHT);
    expect(sharers(source)).to.eql([EIGHT]);
    const { value } = build(source).netlist.assignments[0];
    expect(value.values.map((each) => Number(each.value))).to.eql(EIGHT.map((n) => 2 * n));
  });

  it("must agree on an operand, if there are fewer", () => {
    expect(sharers(design("assign y = a + P;", [1, 2, 1, 3]))).to.eql([[0, 2]]);
  });

  it("need only agree on the truth of a condition", () => {
    expect(sharers(design("assign y = P > 0 ? a : ~a;", [...EIGHT, 8]))).to.eql([
      [...EIGHT.slice(1), 8],
    ]);
  });

  for (const [use, items] of Object.entries({
    "a width": "reg [P:0] r;",
    "a delay": "assign #P y = a;",
    "a replication": "assign y = {P + 1{a[0]}};",
    "the bit that is driven": "assign y[P] = a[0];",
    "the word of an array": "reg [15:0] m [0:3]; assign y = m[P];",
    "the bit that is waited for": "always @(posedge a[P]) $display;",
    "the bound of a loop": "integer i; initial for (i = 0; i < P; i = i + 1) $display;",
    "a constant function":
      "function integer f(input x); f = P + 1; endfunction assign y = {f(0){1'b1}};",
    "the passes of a generate loop": "genvar i; for (i = 0; i < P; i = i + 1) begin : g end",
    "the pass in which a block is generated":
      "genvar i; for (i = 0; i < 4; i = i + 1) begin : g if (i == P) begin : b wire w; end end",
  })) {
    it(`must agree on ${use}`, () => expect(sharers(design(items, IN_PAIRS))).to.eql(PAIRS));
  }

  it("must agree on a string, which may be a format", () => {
    const formats = IN_PAIRS.map((n) => `"${n}%d"`);
    expect(sharers(design("initial $display(P, a);", formats))).to.eql(PAIRS);
  });

  it("must agree on the ports of the instances in them", () => {
    const leaf = "module leaf #(parameter W = 0) (output [W:0] q); endmodule";
    expect(sharers(design("leaf #(P) l();", IN_PAIRS, leaf))).to.eql(PAIRS);
  });

  it("are told apart by a defparam", () => {
    const source = design(
      "assign y = P;",
      [1, 1, 1],
      "module set; defparam top.u1.P = 2; endmodule",
    );
    expect(sharers(source)).to.eql([[0, 2]]);
  });

  it("are marked where a task of theirs is called from outside", () => {
    const caller = "module caller; initial top.u1.t; endmodule";
    const { instances } = build(design("task t; ; endtask", [0, 0], caller)).netlist;
    expect(instances.map(({ isEntered }) => isEntered)).to.eql([false, true]);
  });
});

describe("a body is not shared", () => {
  for (const [reason, items] of Object.entries({
    "a name that leaves the module": "assign y = top.bus;",
    "a switch": "tran (y[0], y[1]);",
    "a net with a delay": "wire #1 w;",
  })) {
    it(`with ${reason}`, () => expect(sharers(design(items, [0, 0]))).to.eql([]));
  }
});
