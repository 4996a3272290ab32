// A Wasm module -> the text of its functions, in the folded form of WebAssembly's text format, with
// one statement a line. It is our own because wabt overflows its stack on the nested blocks of a
// jump table with a thousand arms.

/** Blocks nest as deep as a jump table is long, so the indentation stops here. */
const MOST_INDENT = 20;
const TYPES: Readonly<Record<number, string>> = {
  0x7f: "i32",
  0x7e: "i64",
  0x7d: "f32",
  0x7c: "f64",
};

interface Opcode {
  readonly name: string;
  readonly operands: number;
}

/** A type, how many operands its instructions take, and their names by rising opcode. */
type Run = readonly [type: string, operands: number, names: string];

function opcodes(first: number, runs: readonly Run[]): Map<number, Opcode> {
  const all = runs.flatMap(([type, operands, names]) =>
    names.split(" ").map((name) => ({ name: `${type}.${name}`, operands })),
  );
  return new Map(all.map((opcode, at) => [first + at, opcode]));
}

const INTEGERS = ["i32", "i64"];
const FLOATS = ["f32", "f64"];

/** Loads and stores. */
function accessOpcodes(): Map<number, Opcode> {
  const all = [...INTEGERS, ...FLOATS];
  return opcodes(0x28, [
    ...all.map((type): Run => [type, 1, "load"]),
    ["i32", 1, "load8_s load8_u load16_s load16_u"],
    ["i64", 1, "load8_s load8_u load16_s load16_u load32_s load32_u"],
    ...all.map((type): Run => [type, 2, "store"]),
    ["i32", 2, "store8 store16"],
    ["i64", 2, "store8 store16 store32"],
  ]);
}

/** Those that take no immediate, and give one value. */
function numericOpcodes(): Map<number, Opcode> {
  const trunc = "trunc_f32_s trunc_f32_u trunc_f64_s trunc_f64_u";
  const convert = "convert_i32_s convert_i32_u convert_i64_s convert_i64_u";
  const plain = opcodes(0x45, [
    ...INTEGERS.flatMap((type): Run[] => [
      [type, 1, "eqz"],
      [type, 2, "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u"],
    ]),
    ...FLOATS.map((type): Run => [type, 2, "eq ne lt gt le ge"]),
    ...INTEGERS.flatMap((type): Run[] => [
      [type, 1, "clz ctz popcnt"],
      [type, 2, "add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr"],
    ]),
    ...FLOATS.flatMap((type): Run[] => [
      [type, 1, "abs neg ceil floor trunc nearest sqrt"],
      [type, 2, "add sub mul div min max copysign"],
    ]),
    ["i32", 1, `wrap_i64 ${trunc}`],
    ["i64", 1, `extend_i32_s extend_i32_u ${trunc}`],
    ["f32", 1, `${convert} demote_f64`],
    ["f64", 1, `${convert} promote_f32`],
    ["i32", 1, "reinterpret_f32"],
    ["i64", 1, "reinterpret_f64"],
    ["f32", 1, "reinterpret_i32"],
    ["f64", 1, "reinterpret_i64"],
    ["i32", 1, "extend8_s extend16_s"],
    ["i64", 1, "extend8_s extend16_s extend32_s"],
  ]);
  const saturating = opcodes(
    0xfc00,
    INTEGERS.map((type) => [type, 1, trunc.replaceAll("trunc", "trunc_sat")]),
  );
  return new Map([...plain, ...saturating, [0x1b, { name: "select", operands: 3 }]]);
}

interface FunctionType {
  readonly params: readonly string[];
  readonly results: readonly string[];
}

export function printWasm(bytes: Uint8Array): string {
  return new Disassembler(bytes).print();
}

class Disassembler {
  private at = 8;
  private readonly accesses = accessOpcodes();
  private readonly numeric = numericOpcodes();
  private types: FunctionType[] = [];
  /** By function index, in which the imports come first. */
  private readonly functions: { type: FunctionType; imported?: string; body?: number }[] = [];
  private readonly names = new Map<number, string>();
  private exports: [name: string, index: number][] = [];
  private table: number[] = [];

  constructor(private readonly bytes: Uint8Array) {
    while (this.at < bytes.length) {
      const id = this.byte();
      const end = this.unsigned() + this.at;
      this.readSection(id);
      this.at = end;
    }
  }

  print(): string {
    const functions = this.functions.map(({ type, imported, body }, index) => {
      const head = `func ${this.nameOf(index)}${signatureText(type)}`;
      if (body === undefined) return `(import ${imported} (${head}))`;
      this.at = body;
      return `\n(${head}\n${this.readBody(type).join("\n")})`;
    });
    return [
      "(module",
      ...this.types.map((type, index) => `(type (;${index};) (func${signatureText(type)}))`),
      '(import "host" "memory" (memory 0))',
      ...functions,
      `\n(table funcref (elem${this.table.map((fn, code) => `\n  (;${code};) ${this.nameOf(fn)}`).join("")}))`,
      ...this.exports.map(([name, index]) => `(export "${name}" (func ${this.nameOf(index)}))`),
      ")",
    ].join("\n");
  }

  /** Reads the sections as `ModuleBuilder` writes them. */
  private readSection(id: number): void {
    const { functions } = this;
    const valueTypes = (): string[] => this.vector(() => TYPES[this.byte()]);
    switch (id) {
      case 0:
        // "name", then the id and the size of the subsection of function names.
        this.text();
        this.skipIntegers(2);
        return void this.vector(() => this.names.set(this.unsigned(), this.text()));
      case 1:
        this.types = this.vector(
          () => (this.byte(), { params: valueTypes(), results: valueTypes() }),
        );
        return;
      case 2:
        return void this.vector(() => {
          const imported = `"${this.text()}" "${this.text()}"`;
          if (this.byte() === 0) functions.push({ type: this.types[this.unsigned()], imported });
          else this.skipIntegers(2);
        });
      case 3:
        return void this.vector(() => functions.push({ type: this.types[this.unsigned()] }));
      case 7:
        this.exports = this.vector(() => [this.text(), (this.byte(), this.unsigned())]);
        return;
      case 9:
        // One segment, its kind, and the expression `i32.const 0`.
        this.skipIntegers(5);
        this.table = this.vector(() => this.unsigned());
        return;
      case 10: {
        let index = functions.findIndex(({ imported }) => !imported);
        return void this.vector(() => {
          const size = this.unsigned();
          functions[index++].body = this.at;
          this.at += size;
        });
      }
    }
  }

  private readBody({ params, results }: FunctionType): string[] {
    const locals = this.vector(() =>
      Array.from({ length: this.unsigned() }).fill(TYPES[this.byte()]),
    ).flat();
    const declared = locals.map((type, at) => `(;${params.length + at};) ${type}`);
    const lines = locals.length > 0 ? [`  (local ${declared.join(" ")})`] : [];
    /** The operands not yet used. One that has been printed on a line of its own is "". */
    const stack: string[] = [];
    /** The labels of the open blocks. A branch to the outermost leaves the function. */
    const labels: string[] = [];
    let blocks = 0;
    const fold = (text: string, operands: number): string =>
      `(${[text, ...stack.splice(stack.length - operands)].filter(Boolean).join(" ")})`;
    const value = (text: string, operands = 0): void => void stack.push(fold(text, operands));
    const line = (text: string): void => {
      const margin = "  ".repeat(Math.min(labels.length + 1, MOST_INDENT));
      for (const each of [...stack, text]) if (each) lines.push(margin + each);
      stack.fill("");
    };
    const statement = (text: string, operands = 0): void => line(fold(text, operands));
    const label = (): string => labels.at(-1 - this.unsigned()) ?? String(labels.length);
    const call = (text: string, type: FunctionType, more: number): void => {
      if (type.results.length === 1) return value(text, type.params.length + more);
      statement(text, type.params.length + more);
      stack.push(...type.results.map(() => ""));
    };
    for (;;) {
      const first = this.byte();
      const op = first === 0xfc ? 0xfc00 + this.unsigned() : first;
      switch (op) {
        case 0x02:
        case 0x03:
        case 0x04: {
          this.at++;
          const name = `$L${++blocks}`;
          line(
            op === 0x04 ? `${stack.pop()} if ${name}` : `${op === 0x02 ? "block" : "loop"} ${name}`,
          );
          labels.push(name);
          break;
        }
        case 0x05: {
          const name = labels.pop()!;
          line("else");
          labels.push(name);
          break;
        }
        case 0x0b:
          if (labels.length > 0) line(`end ${labels.pop()}`);
          else return (line(""), lines);
          break;
        case 0x0c:
          statement(`br ${label()}`);
          break;
        case 0x0d:
          statement(`br_if ${label()}`, 1);
          break;
        case 0x0e:
          statement(`br_table ${[...this.vector(label), label()].join(" ")}`, 1);
          break;
        case 0x0f:
          statement("return", results.length);
          break;
        case 0x10: {
          const index = this.unsigned();
          call(`call ${this.nameOf(index)}`, this.functions[index].type, 0);
          break;
        }
        case 0x11: {
          const type = this.unsigned();
          this.skipIntegers(1);
          call(`call_indirect (type ${type})`, this.types[type], 1);
          break;
        }
        case 0x20:
          value(`local.get ${this.unsigned()}`);
          break;
        case 0x21:
          statement(`local.set ${this.unsigned()}`, 1);
          break;
        case 0x41:
          value(`i32.const ${this.signed()}`);
          break;
        case 0x42: {
          // In hexadecimal, a limb shows its value half and its unknown half.
          const number = BigInt.asUintN(64, this.signed());
          value(`i64.const ${number < 1024n ? number : `0x${number.toString(16)}`}`);
          break;
        }
        case 0x44:
          value(`f64.const ${this.real()}`);
          break;
        default: {
          const access = this.accesses.get(op);
          const opcode = access ?? this.numeric.get(op);
          if (!opcode) throw new Error(`the Wasm printer lacks opcode 0x${op.toString(16)}`);
          if (access) this.skipIntegers(1);
          const offset = access ? this.unsigned() : 0;
          const text = offset ? `${opcode.name} offset=${offset}` : opcode.name;
          (access?.operands === 2 ? statement : value)(text, opcode.operands);
        }
      }
    }
  }

  /** The index tells apart functions of one name, and is what V8's stack traces and profiles show. */
  private nameOf(index: number): string {
    // The text format allows no brackets or spaces in a name.
    const name = (this.names.get(index) ?? "").replace(/\[(-?\d+)\]/g, "<$1>");
    return `$${name.replace(/[^\w$.:<=>@/+*-]+/g, "_")}#${index}`;
  }

  private byte(): number {
    return this.bytes[this.at++];
  }

  private vector<T>(read: () => T): T[] {
    return Array.from({ length: this.unsigned() }, read);
  }

  private text(): string {
    return Buffer.from(this.vector(() => this.byte())).toString();
  }

  private skipIntegers(count: number): void {
    for (let i = 0; i < count; i++) this.unsigned();
  }

  private unsigned(): number {
    let result = 0;
    for (let scale = 1, byte = 0x80; byte & 0x80; scale *= 128)
      result += ((byte = this.byte()) & 0x7f) * scale;
    return result;
  }

  private signed(): bigint {
    let [result, bits] = [0n, 0];
    for (let byte = 0x80; byte & 0x80; bits += 7)
      result |= BigInt((byte = this.byte()) & 0x7f) << BigInt(bits);
    return BigInt.asIntN(bits, result);
  }

  private real(): string {
    const number = Buffer.from(this.bytes.subarray(this.at, (this.at += 8))).readDoubleLE();
    return Object.is(number, -0) ? "-0" : String(number).replace("Infinity", "inf").toLowerCase();
  }
}

function signatureText({ params, results }: FunctionType): string {
  const list = (word: string, types: readonly string[]): string =>
    types.length > 0 ? ` (${word} ${types.join(" ")})` : "";
  return list("param", params) + list("result", results);
}
