import { expect } from "chai";
import { compileErrorOf, parse } from "../../support/syntax.js";

const itemsOf = (body) => parse(`module m; ${body} endmodule`, { sv: true }).descriptions[0].items;

/** With parentheses around each operator. */
function show(node) {
  const count = ({ low, high }) => (low === high ? show(low) : `${show(low)}:${show(high)}`);
  const parts = {
    reference: () => node.path[0].name,
    number: () => String(node.value.value),
    unbounded: () => "$",
    binary: () => `{${show(node.left)} ${node.operator} ${show(node.right)}}`,
    "cycle-delay": () => [node.left, `##${count(node.count)}`, node.right],
    repetition: () => `${show(node.operand)}[${node.operator}${count(node.count)}]`,
    "temporal-binary": () => [node.left, node.operator, node.right],
    "temporal-unary": () => [node.operator, node.count && count(node.count), node.operand],
    abort: () => [node.operator, node.condition, node.operand],
    clocked: () => ["@", node.operand],
    "match-items": () => [node.operand, `${node.items.length} items`],
    "property-if": () => ["if", node.condition, node.whenTrue, node.otherwise],
    "temporal-instance": () => [node.callee, ...node.args.map(({ value }) => value)],
  }[node.kind]?.();
  if (!Array.isArray(parts)) return parts ?? node.kind;
  return `(${parts.flatMap((part) => (part?.kind ? show(part) : (part ?? []))).join(" ")})`;
}

describe("the syntax of assertions", () => {
  it("gives sequences and properties the precedence of table 16-3", () => {
    for (const [source, tree] of [
      ["@(posedge c) disable iff (r) a |-> ##1 b |=> d", "(@ (disable r (a |-> ((##1 b) |=> d))))"],
      ["a ##1 b ##[0:$] c or d and not e", "(((a ##1 b) ##0:$ c) or (d and (not e)))"],
      [
        "a throughout b ##N (c) within d intersect e",
        "(((a throughout (b ##N c)) within d) intersect e)",
      ],
      ["a && b[*2] ##[+] c[->1] ##[*] d[=1:2]", "(({a && b}[*2] ##1:$ c[->1]) ##0:$ d[=1:2])"],
      ["(a) ##1 ((b ##1 c))[+]", "(a ##1 (b ##1 c)[*1:$])"],
      ["a until b iff c implies d", "(a until ((b iff c) implies d))"],
      ["nexttime [2] a and always b or c", "((nexttime 2 a) and (always (b or c)))"],
      ["if (a) if (b) c |-> d else e", "(if a (if b (c |-> d) e))"],
      ["first_match(a, x = 1, n++) #-# strong(b)", "((first_match (a 2 items)) #-# (strong b))"],
      ["s(a) or s(a ##1 b, posedge c)", "(call or (s (a ##1 b) clock-argument))"],
    ]) {
      expect(show(itemsOf(`assert property (${source});`)[0].body.property)).to.equal(tree);
    }
  });

  it("gives an else to the assertion, unless a lone semicolon has ended that", () => {
    const [own, outer] = itemsOf(`initial if (a) assert (b) f(); else g();
      initial if (a) assert (b); else g();`).map(({ body }) => body);
    expect([own.otherwise, own.branches[0].body.fail.kind]).to.eql([undefined, "enable"]);
    expect([outer.otherwise.kind, outer.branches[0].body.fail]).to.eql(["enable", undefined]);
  });

  it("declares a formal with only a name like the one before it", () => {
    const [{ formals, variables }] = itemsOf(
      "sequence s(a, local inout int b, c, untyped d = 1); t [1:0] x; a; endsequence : s",
    );
    expect(formals.map(({ direction, dataType }) => `${direction} ${!!dataType}`)).to.eql([
      "undefined false",
      "inout true",
      "inout true",
      "undefined false",
    ]);
    expect(variables).to.have.length(1);
  });

  it("tells a default clocking with no items from a clocking block", () => {
    const items = itemsOf(`default clocking @(posedge c); endclocking default clocking b;
      default clocking b @c; input a; endclocking : b default disable iff r;`);
    expect(items.map(({ kind }) => kind).join()).to.equal(
      "default-clocking,default-clocking,unsupported,default-disable",
    );
  });

  it("names what is wrong", () => {
    for (const [source, code] of [
      ["assert #1 (a);", "deferred-delay"],
      ["assert property (a else b);", "else-without-if"],
      [`assert property (${"not ".repeat(5000)} a);`, "nested-too-deeply"],
    ]) {
      expect(compileErrorOf(() => itemsOf(source)).diagnostics[0].code).to.equal(code);
    }
  });
});
