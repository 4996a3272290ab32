import { expect } from "chai";
import fc from "fast-check";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Diagnostics } from "../../../packages/verilog-parser/diagnostics/collector.js";
import { CompileError } from "../../../packages/verilog-parser/index.js";
import { MappedText } from "../../../packages/verilog-parser/source/mapped-text.js";
import { EarleyParser } from "../../../packages/verilog-parser/syntax/earley.js";
import {
  systemVerilogGrammar,
  verilogGrammar,
} from "../../../packages/verilog-parser/syntax/grammar.generated.js";
import { TokenList } from "../../../packages/verilog-parser/syntax/token-stream.js";
import { Token } from "../../../packages/verilog-parser/syntax/lex/token.js";
import { root } from "../../support/cli.js";
import { errorIn, itemsOf, parseDesign } from "../../support/syntax.js";

const numRuns = Number(process.env.TSIM_FUZZ_RUNS ?? 2000);
const TEXTS = {
  decimal: "10",
  sized: "4'd3",
  based: "'d3",
  real_number: "1.5",
  string_literal: '"s"',
  time_literal: "1ns",
  fill: "'1",
  identifier: "x1",
  system_name: "$bits",
};

/** Makes random sentences of the grammar. Past a depth, it takes the shortest way out. */
function sentenceMaker(RULES) {
  const heights = new Map<string, number>();
  const heightOf = ({ symbols }) =>
    1 +
    Math.max(0, ...symbols.map((s) => (typeof s === "string" ? (heights.get(s) ?? Infinity) : 0)));
  for (let round = 0; round < 20; round++) {
    for (const rule of RULES) {
      heights.set(rule.name, Math.min(heights.get(rule.name) ?? Infinity, heightOf(rule)));
    }
  }
  const rulesOf = new Map(
    [...heights.keys()].map((name) => [name, RULES.filter((rule) => rule.name === name)]),
  );
  return function derive(symbol, choices: number[], depth = 0): string[] {
    if (typeof symbol !== "string") return [symbol.type];
    const free = depth < 14 && choices.length > 0;
    const rules = rulesOf
      .get(symbol)
      .filter((rule) => free || heightOf(rule) === heights.get(symbol));
    const rule = rules[free && rules.length > 1 ? choices.pop() % rules.length : 0];
    return rule.symbols.flatMap((inner) => derive(inner, choices, depth + 1));
  };
}

describe("the grammar", () => {
  // The parser throws if anything has a second parse.
  it("gives one parse of every fixture", () => {
    const folders = ["tests/fixtures/syntax", "tests/fixtures/router", "rtl/router"];
    for (const folder of folders.map((name) => join(root, name))) {
      for (const name of readdirSync(folder).filter((name) => /\.s?v$/.test(name))) {
        const { descriptions } = parseDesign({ files: [join(folder, name)] });
        expect(descriptions, name).not.to.be.empty;
      }
    }
  });

  for (const systemVerilog of [false, true])
    it(`gives one parse of each random sentence of ${systemVerilog ? "System" : ""}Verilog`, function () {
      this.timeout(Math.max(60_000, numRuns * 10));
      const { rules } = systemVerilog ? systemVerilogGrammar() : verilogGrammar();
      // What is read past is one token that holds its node, which this test does not make.
      const derive = sentenceMaker(
        rules.filter(({ symbols }) => !symbols.some((s) => s.type?.startsWith("skipped_"))),
      );
      const source = MappedText.withoutFile("");
      const earley = new EarleyParser(new Diagnostics(), systemVerilog);
      const goals = [
        "module_item",
        "module_item",
        "module_item",
        "module_header",
        "primitive",
      ] as const;
      const samples = fc.sample(fc.noBias(fc.array(fc.nat(), { minLength: 80, maxLength: 80 })), {
        seed: 1,
        numRuns,
      });
      let parsed = 0;
      samples.forEach((choices, index) => {
        const goal = goals[index % goals.length];
        const types = derive(goal, choices);
        const tokens = types.map((type) => new Token(type, TEXTS[type] ?? type, source, 0));
        try {
          const result = earley.parse(goal, new TokenList(tokens));
          // Some of SystemVerilog's rules reject what they match, such as `static static int a`.
          if (result.results.length === 0 && systemVerilog) return;
          // The maker may give a generate construct an `else` that a statement's `if` is nearer to.
          if (
            result.results.length === 0 &&
            /(?:always|initial).* if .* else /.test(types.join(" "))
          )
            return;
          expect([result.results.length, result.tokens.length], types.join(" ")).to.eql([
            1,
            types.length,
          ]);
          parsed++;
        } catch (error) {
          // Some sentences break a rule that the postprocessors check, such as a second `default`.
          if (!(error instanceof CompileError)) throw error;
        }
      });
      expect(parsed).to.be.above(numRuns / 2);
    });

  it("keeps long chains and lists flat", () => {
    const times = (count: number, make: (index: number) => string) =>
      Array.from({ length: count }, (_, index) => make(index)).join("\n");
    const [chain, cases, generated] = itemsOf(`
      initial ${times(2000, (n) => `if (a == ${n}) y = 1; else`)} y = 0;
      initial case (a) ${times(10000, (n) => `${n}: ;`)} endcase
      ${times(1000, (n) => `if (P == ${n}) ; else`)} ;
      assign y = ${times(5000, () => "a ^")} a, z = ${times(5000, () => "a ? b :")} c;`);
    expect(chain.body.branches).to.have.length(2000);
    expect(cases.body.items).to.have.length(10000);
    expect(generated.branches).to.have.length(1000);
  });

  for (const [what, open, inner, close] of [
    ["blocks", "begin ", "a = 1;", " end"],
    ["conditions", "if (a) ", "a = 1;", ""],
    ["delays", "#1 ", ";", ""],
  ]) {
    it(`limits the nesting of ${what}`, () => {
      const nested = (depth: number) =>
        `initial ${open.repeat(depth)}${inner}${close.repeat(depth)}`;
      expect(itemsOf(nested(490))).to.have.length(1);
      expect(errorIn(`module m; ${nested(5000)} endmodule`).code).to.equal("nested-too-deeply");
    });
  }

  it("limits the nesting of expressions", () => {
    for (const value of [`${"~".repeat(5000)}a`, `${"{".repeat(5000)}a${"}".repeat(5000)}`]) {
      expect(errorIn(`module m; wire w = ${value}; endmodule`).code).to.equal("nested-too-deeply");
    }
  });
});
