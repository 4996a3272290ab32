// Assembles functions into a WebAssembly module that imports its memory.
import { ByteWriter } from "./bytes.js";
import { type Callee, FunctionBuilder, type Signature } from "./function-builder.js";

export interface Assembled {
  readonly bytes: Uint8Array;
  /** Triples of feature, start and end in `bytes`. See `FunctionBuilder.optional`. */
  readonly optionalRanges: Int32Array;
}

const HEADER = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const FUNCTION_REFERENCE = 0x70;

export class ModuleBuilder<Import extends string> {
  readonly imports: Readonly<Record<Import, Callee>>;
  private readonly importCount: number;
  private readonly types = new Map<string, Callee>();
  readonly functions: FunctionBuilder[] = [];
  private readonly table = new Map<Callee, number>();
  private readonly exports = new Map<string, Callee>();
  /** By function index. */
  private readonly names: string[];

  /** The imports come from the module "host", as does "memory". */
  constructor(imports: Readonly<Record<Import, Signature>>) {
    const entries = Object.entries<Signature>(imports);
    this.importCount = entries.length;
    this.names = entries.map(([name]) => name);
    this.imports = Object.fromEntries(
      entries.map(([name, signature], index) => [name, { ...signature, index }]),
    ) as Record<Import, Callee>;
  }

  /** The name shows in `--dump wasm`, in profiles and in stack traces. */
  declare(signature: Signature, name = ""): FunctionBuilder {
    const fn = new FunctionBuilder(this.importCount + this.functions.length, signature);
    this.functions.push(fn);
    this.names.push(name);
    return fn;
  }

  typeOf(signature: Signature): number {
    const key = `${signature.params.join()}>${signature.results.join()}`;
    const known = this.types.get(key);
    if (known) return known.index;
    this.types.set(key, {
      params: signature.params,
      results: signature.results,
      index: this.types.size,
    });
    return this.types.size - 1;
  }

  /** The function's place in the table, by which it can be called indirectly. */
  codeOf(fn: Callee): number {
    if (!this.table.has(fn)) this.table.set(fn, this.table.size);
    return this.table.get(fn) as number;
  }

  export(name: string, fn: Callee): void {
    this.exports.set(name, fn);
    this.names[fn.index] ||= name;
  }

  assemble(): Assembled {
    const imports = Object.entries<Callee>(this.imports);
    const importTypes = imports.map(([, callee]) => this.typeOf(callee));
    const functionTypes = this.functions.map((fn) => this.typeOf(fn));
    const out = new ByteWriter();
    out.append(HEADER);
    section(out, 1, this.types.size, (body) => {
      for (const { params, results } of this.types.values()) {
        body.byte(0x60);
        body.vector(params);
        body.vector(results);
      }
    });
    section(out, 2, imports.length + 1, (body) => {
      imports.forEach(([name], index) => {
        body.name("host");
        body.name(name);
        body.byte(0);
        body.unsigned(importTypes[index]);
      });
      body.name("host");
      body.name("memory");
      body.append(Uint8Array.of(2, 0, 0));
    });
    section(out, 3, functionTypes.length, (body) =>
      functionTypes.forEach((type) => body.unsigned(type)),
    );
    section(out, 4, 1, (body) => {
      body.append(Uint8Array.of(FUNCTION_REFERENCE, 1));
      body.unsigned(this.table.size);
      body.unsigned(this.table.size);
    });
    section(out, 7, this.exports.size, (body) => {
      for (const [name, fn] of this.exports) {
        body.name(name);
        body.byte(0);
        body.unsigned(fn.index);
      }
    });
    section(out, 9, 1, (body) => {
      body.append(Uint8Array.of(0, 0x41, 0, 0x0b));
      body.unsigned(this.table.size);
      for (const fn of this.table.keys()) body.unsigned(fn.index);
    });
    const ranges: number[] = [];
    const codeStart = section(out, 10, this.functions.length, (body) => {
      for (const fn of this.functions) {
        const start = fn.writeTo(body);
        fn.optionalRanges.forEach((value, i) => ranges.push(i % 3 === 0 ? value : value + start));
      }
    });
    writeNames(out, this.names);
    return {
      bytes: out.view().slice(),
      optionalRanges: Int32Array.from(ranges, (value, i) =>
        i % 3 === 0 ? value : value + codeStart,
      ),
    };
  }
}

/** The custom section "name", with its subsection 1, which holds the names of functions. */
function writeNames(out: ByteWriter, names: readonly string[]): void {
  const named = [...names.entries()].filter(([, name]) => name !== "");
  const custom = new ByteWriter();
  custom.name("name");
  section(custom, 1, named.length, (body) => {
    for (const [index, name] of named) {
      body.unsigned(index);
      body.name(name);
    }
  });
  out.byte(0);
  out.vector(custom.view());
}

/** Returns where the section's body starts in `out`. */
function section(
  out: ByteWriter,
  id: number,
  count: number,
  write: (body: ByteWriter) => void,
): number {
  const body = new ByteWriter();
  body.unsigned(count);
  write(body);
  out.byte(id);
  out.unsigned(body.length);
  out.append(body.view());
  return out.length - body.length;
}
