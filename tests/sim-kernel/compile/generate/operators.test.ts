// Each operator of the generated code against `Logic`, at the widths where its representation changes.
import { join } from "node:path";
import { expect } from "chai";
import { compileDesign } from "../../../../packages/sim-kernel/index.js";
import { Random } from "../../../../packages/tb-api/random/index.js";
import {
  applyBinary,
  applyConditional,
  applyUnary,
  caseMatches,
  Logic,
  truthOf,
} from "../../../../packages/verilog-parser/index.js";
import { folderWith } from "../../../support/cli.js";

const WIDTHS = [1, 2, 31, 32, 33, 63, 64, 65, 199, 200, 2081];
const UNARY = ["-", "~", "!", "&", "~&", "|", "~|", "^", "~^"];
const SIZED = ["+", "-", "*", "/", "%", "&", "|", "^", "~^"];
const ONE_BIT = ["==", "!=", "===", "!==", "<", "<=", ">", ">=", "&&", "||"];
const SHIFTS = ["<<", ">>", ">>>"];
const WILDCARDS = { case: "none", casez: "z", casex: "xz" };

const bit = (holds) => new Logic(1, holds ? 1n : 0n);
const isTrue = (value) => truthOf(value).equals(bit(true));

/** Statements that set `y`, with its width, and its value given `a`, `b` and the 13 signed bits `n`. */
function checks(width, signed) {
  const set = (text, size, model) => ({ text: `y = ${text};`, size, model });
  const binary = (operator, a, b) => applyBinary(operator, a, b, signed);
  const part = Math.ceil(width / 2);
  const at = (n) => Number(n.toBigInt(true));
  return [
    ...UNARY.map((op) => set(`${op}a`, "-~".includes(op) ? width : 1, (a) => applyUnary(op, a))),
    ...SIZED.map((op) => set(`a ${op} b`, width, (a, b) => binary(op, a, b))),
    ...ONE_BIT.map((op) => set(`a ${op} b`, 1, (a, b) => binary(op, a, b))),
    ...SHIFTS.flatMap((op) => [
      set(`a ${op} n`, width, (a, b, n) => binary(op, a, n)),
      set(`a ${op} b`, width, (a, b) => binary(op, a, b)),
      set(`a ${op} ${part}`, width, (a) => binary(op, a, new Logic(32, BigInt(part)))),
    ]),
    set("a ** n", width, (a, b, n) => applyBinary("**", a, n, signed, true)),
    set("n ? a : b", width, (a, b, n) => applyConditional(n, a, b)),
    set("{a, n, b}", 2 * width + 13, (a, b, n) => Logic.concat([a, n, b])),
    set("{3{a}}", 3 * width, (a) => a.repeat(3)),
    set("a", width + 37, (a) => a.resize(width + 37, signed)),
    set("a[n]", 1, (a, b, n) => (n.isKnown ? a.slice(at(n), 1) : Logic.x(1))),
    set(`a[n +: ${part}]`, part, (a, b, n) => (n.isKnown ? a.slice(at(n), part) : Logic.x(part))),
    {
      text: `begin y = a; y[n +: ${part}] = b; end`,
      size: width,
      model: (a, b, n) => (n.isKnown ? a.replace(at(n), b.resize(part)) : a),
    },
    // A tree of operators takes the short path when its operands are known.
    set("(a + b) ^ (~a & b)", width, (a, b) =>
      binary("^", binary("+", a, b), binary("&", applyUnary("~", a), b)),
    ),
    set("(a | b) / (a ^ b)", width, (a, b) => binary("/", binary("|", a, b), binary("^", a, b))),
    // A condition has code of its own.
    ...ONE_BIT.map((op) => ({
      text: `if (a ${op} b) y = 1; else if (!(a ${op} b)) y = 0; else y = 1'bx;`,
      size: 1,
      model: (a, b) => truthOf(binary(op, a, b)),
    })),
    { text: "if (a) y = 1; else y = 0;", size: 1, model: (a) => bit(isTrue(a)) },
    ...Object.entries(WILDCARDS).map(([keyword, wildcard]) => ({
      text: `${keyword} (a) b: y = 1; default: y = 0; endcase`,
      size: 1,
      model: (a, b) => bit(caseMatches(wildcard, a, b)),
    })),
  ];
}

function value(random, width) {
  const ones = (1n << BigInt(width)) - 1n;
  const any = () => random.int(0n, ones);
  const oneBit = () => 1n << BigInt(random.int(0, width - 1));
  const short = any() >> BigInt(random.int(0, width));
  const known = random.pick([any(), any(), short, -short, oneBit(), 0n, 1n, -1n, ~(ones >> 1n)]);
  return new Logic(width, known, random.chance(0.7) ? 0n : random.pick([oneBit(), any(), ones]));
}

function operands(random, width) {
  const a = value(random, width);
  const nearA = a.replace(random.int(0, width - 1), value(random, 1));
  const b = random.chance(0.25) ? nearA : value(random, width);
  const inRange = new Logic(13, BigInt(random.int(-3, width + 2)));
  return [a, b, random.chance(0.6) ? inRange : value(random, 13)];
}

/** The operands come from a memory, so that nothing can be folded. */
function bench(width, signed, list, vectors) {
  const statements = list.map(
    ({ text, size }, index) =>
      `begin : check${index} reg [${size - 1}:0] y; ${text} $display("%b", y); end`,
  );
  return `module top;
    reg ${signed ? "signed" : ""} [${width - 1}:0] a, b;
    reg signed [12:0] n;
    reg [${2 * width + 12}:0] vectors [0:${vectors.length - 1}];
    integer i;
    initial begin
      ${vectors.map((vector, index) => `vectors[${index}] = ${Logic.concat(vector)};`).join("\n")}
      for (i = 0; i < ${vectors.length}; i = i + 1) begin
        {a, b, n} = vectors[i];
        ${statements.join("\n")}
      end
    end
  endmodule`;
}

async function linesOf(source, optimize) {
  const files = [join(folderWith({ "top.v": source }), "top.v")];
  const { design } = await compileDesign({ files }, { optimize, cache: false });
  let printed = "";
  const simulation = design.start({
    output: (bytes) => (printed += Buffer.from(bytes).toString()),
  });
  while (simulation.advance().kind === "paused");
  simulation.close();
  return printed.trimEnd().split("\n");
}

describe("the generated code for operators", () => {
  for (const width of WIDTHS) {
    it(`agrees with Logic at ${width} bits, signed or not, optimised or not`, async () => {
      const random = new Random(width);
      for (const signed of [false, true]) {
        const list = checks(width, signed);
        const vectors = Array.from({ length: width > 1000 ? 25 : 100 }, () =>
          operands(random, width),
        );
        const cases = vectors.flatMap((vector) =>
          list.map(({ text, model }) => ({ text, vector, expected: model(...vector).toBinary() })),
        );
        for (const optimize of [true, false]) {
          const lines = await linesOf(bench(width, signed, list, vectors), optimize);
          expect(lines).to.have.length(cases.length);
          cases.forEach(({ text, vector, expected }, index) => {
            if (lines[index] === expected) return;
            const how = JSON.stringify({ signed, optimize });
            expect(lines[index], `${text} with a, b, n = ${vector.join(", ")} ${how}`).to.equal(
              expected,
            );
          });
        }
      }
    });
  }
});
