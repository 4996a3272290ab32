import { expect } from "chai";
import { join } from "node:path";
import { root } from "../../support/cli.js";
import { itemsOf, parse, parseDesign, shapeOf } from "../../support/syntax.js";

const structure = () => {
  const { descriptions } = parseDesign({
    files: [join(root, "tests/fixtures/syntax/structure.v")],
  });
  return Object.fromEntries(descriptions.map((found) => [found.name, found]));
};
const namesOf = (nodes) => nodes.map(({ name }) => name);

describe("parsing modules", () => {
  it("gives an else to the nearest if", () => {
    const [{ body }] = itemsOf("initial if (a) #1 if (b) x = 1; else x = 2;");
    expect(body.otherwise).to.equal(undefined);
    expect(body.branches[0].body.body.otherwise.kind).to.equal("blocking");
  });

  it("takes the 1 of `#1 'b0` for a delay", () => {
    const [{ body }] = itemsOf("initial a <= #1 'b0;");
    expect([body.control.value.value.value, body.value.sized]).to.eql([1n, false]);
  });

  it("tells @(*) from an attribute", () => {
    const items = itemsOf(
      "always @(*) ; (* a *) always @( * ) ; always @(* ) ; always @* (* b = 1*) ;",
    );
    expect(items.map(({ body }) => body.control.terms)).to.eql(["*", "*", "*", "*"]);
  });

  it("takes the keywords of SystemVerilog and of configurations as names", () => {
    const [{ declarators }] = itemsOf("reg logic, bit, int, do, cell, design;");
    expect(namesOf(declarators)).to.eql(["logic", "bit", "int", "do", "cell", "design"]);
  });

  it("reads both styles of header", () => {
    const { flop, lanes } = structure();
    expect(namesOf(flop.ports)).to.eql(["q", "data", undefined, undefined]);
    expect(flop.ports.map(({ value }) => value?.kind)).to.eql([
      "reference",
      "reference",
      "concat",
      undefined,
    ]);
    expect(namesOf(lanes.ports)).to.eql(["a", "b", "y", "z"]);
    expect(lanes.portDeclarations.map(({ declarators }) => namesOf(declarators))).to.eql([
      ["a", "b"],
      ["y"],
      ["z"],
    ]);
    expect(lanes.parameters.map(({ assignments }) => namesOf(assignments))).to.eql([
      ["N", "M"],
      ["K"],
    ]);
  });

  it("reads strengths in either order", () => {
    const [assign, net, pull] = itemsOf(
      "assign (weak1, supply0) a = 1; trireg (large) t; pullup (strong1) (a);",
    );
    expect([assign.strength, net.charge, pull.strength]).to.eql([
      { zero: 7, one: 3 },
      4,
      { zero: 6, one: 6 },
    ]);
  });

  it("reads a primitive's table, however it is spaced", () => {
    const { toggle, either } = structure();
    expect(shapeOf(toggle.rows.slice(3))).to.eql([
      { inputs: ["n", "0"], state: "?", next: "-" },
      { inputs: ["b", "?0"], state: "?", next: "-" },
    ]);
    expect(either.rows.map(({ inputs, next }) => inputs.join("") + next)).to.eql([
      "1?1",
      "?11",
      "000",
    ]);
  });

  it("reads a specify block", () => {
    const [, simple, edged, full, , setup, both] = structure().flop.items.at(-1).items;
    expect([simple.delays.length, edged.edge, full.condition, full.full]).to.eql([
      2,
      "posedge",
      "ifnone",
      true,
    ]);
    expect(setup.args[1].condition.path[0].name).to.equal("e");
    expect([both.args[0].edges, both.args.length]).to.eql([["01", "0x", "x1"], 7]);
  });

  it("gives each module the directives in force at its start, across files", () => {
    const files = {
      "a.v": "module a; endmodule `timescale 10 us/100ns\n`default_nettype tri1\n`celldefine",
      "b.v": "`unconnected_drive pull0 module b; endmodule `resetall module c; endmodule",
    };
    const plain = { systemVerilog: false, defaultNettype: "wire", cell: false };
    expect(parse(files, { files: ["a.v", "b.v"] }).descriptions.map((d) => d.directives)).to.eql([
      plain,
      {
        systemVerilog: false,
        timescale: { unit: -5, precision: -7 },
        defaultNettype: "tri1",
        cell: true,
        unconnectedDrive: "pull0",
      },
      plain,
    ]);
  });

  it("changes keywords with `begin_keywords", () => {
    const { descriptions } = parse(`
      \`begin_keywords "1364-1995" module a; wire signed, uwire; endmodule \`end_keywords
      module b; uwire signed w; endmodule`);
    expect(descriptions.map(({ items }) => namesOf(items[0].declarators))).to.eql([
      ["signed", "uwire"],
      ["w"],
    ]);
  });

  it("passes over other tools' directives, and warns of those that matter", () => {
    const { warnings } = parse(
      "`suppress_faults\n`pragma foo = (1)\n`delay_mode_zero\nmodule m; endmodule",
    );
    expect(warnings.map(({ code, location }) => [code, location.line])).to.eql([
      ["ignored-directive", 3],
    ]);
  });
});
