// Writes the statements of one WebAssembly function straight to bytes.
import { ByteWriter } from "./bytes.js";
import * as i32 from "./i32.js";
import {
  type Address,
  F64,
  F64_CONST,
  I32,
  I32_CONST,
  I64,
  I64_CONST,
  isConstant,
  LOCAL_GET,
  narrowed,
  type Node,
  node,
  type WasmType,
} from "./node.js";

export interface Signature {
  readonly params: readonly WasmType[];
  readonly results: readonly WasmType[];
}

/** Something that can be called. */
export interface Callee extends Signature {
  readonly index: number;
}

/** The target of a branch: the end of a block, or the start of a loop. */
export type Label = number;

/** V8 refuses jump tables much longer than this. */
export const LARGEST_TABLE = 60000;

const STORE: Readonly<Record<WasmType, number>> = { [I32]: 0x36, [I64]: 0x37, [F64]: 0x39 };
const NO_RESULT = 0x40;

export class FunctionBuilder implements Callee {
  readonly index: number;
  readonly params: readonly WasmType[];
  readonly results: readonly WasmType[];
  /** The parameters, as locals. */
  readonly args: readonly Node[];
  /** Triples of feature, start and end: code that can be blanked out. See `optional`. */
  readonly optionalRanges: number[] = [];

  private code = new ByteWriter();
  private readonly localTypes: WasmType[] = [];
  private readonly spare: Record<WasmType, Node[]> = { [I32]: [], [I64]: [], [F64]: [] };
  private readonly inUse: Node[] = [];
  private depth = 0;

  constructor(index: number, signature: Signature) {
    this.index = index;
    this.params = signature.params;
    this.results = signature.results;
    this.args = this.params.map((type, position) => localNode(type, position));
  }

  /** Whether V8 would refuse it. */
  get isTooLarge(): boolean {
    return this.code.length > 7_000_000 || this.localTypes.length > 49_000;
  }

  /** A local that starts as 0 and lasts for the whole function. */
  variable(type: WasmType): Node {
    return localNode(type, this.params.length + this.localTypes.push(type) - 1);
  }

  /** A local that lasts until the enclosing `scoped` ends. */
  temporary(type: WasmType, value?: Node): Node {
    const local = this.spare[type].pop() ?? this.variable(type);
    this.inUse.push(local);
    if (value) this.set(local, value);
    return local;
  }

  /** The temporaries that may hold a part of a value. */
  get heldLimbs(): Node[] {
    return this.inUse.filter(({ type }) => type === I64);
  }

  /** Reuses the temporaries of `body` afterwards. V8 compiles functions with few locals faster. */
  scoped(body: () => void): void {
    const before = this.inUse.length;
    body();
    for (let i = this.inUse.length - 1; i >= before; i--)
      this.spare[this.inUse[i].type].push(this.inUse[i]);
    this.inUse.length = before;
  }

  /** Evaluates `value` now, so that it can be used many times, and after memory has changed. */
  pin(value: Node): Node {
    if (value.op === LOCAL_GET || isConstant(value)) return value;
    return narrowed(this.temporary(value.type, value), value.low, value.high);
  }

  set(local: Node, value: Node): void {
    this.push(value);
    this.instruction(0x21, local.immediate);
  }

  store(address: Address, value: Node): void {
    this.access(STORE[value.type], address, value);
  }

  storeByte(address: Address, value: Node): void {
    this.access(0x3a, address, value);
  }

  /** Returns the results, in temporaries. */
  call(callee: Callee, args: readonly Node[] = []): Node[] {
    for (const arg of args) this.push(arg);
    this.instruction(0x10, callee.index);

    const results = callee.results.map((type) => this.temporary(type));
    for (const result of results.toReversed()) this.instruction(0x21, result.immediate);
    return results;
  }

  /** Calls the table entry `code`, which has the module's type `type` and no results. */
  callIndirect(type: number, code: Node, args: readonly Node[]): void {
    for (const arg of args) this.push(arg);
    this.push(code);
    this.instruction(0x11, type);
    this.code.byte(0);
  }

  return(values: readonly Node[] = []): void {
    for (const value of values) this.push(value);
    this.code.byte(0x0f);
  }

  if(condition: Node, then: () => void, otherwise?: () => void): void {
    if (isConstant(condition)) return condition.low === 0 ? otherwise?.() : then();
    this.push(condition);
    this.open(0x04);
    then();
    if (otherwise) {
      this.code.byte(0x05);
      otherwise();
    }
    this.end();
  }

  block(body: (end: Label) => void): void {
    body(this.openBlock());
    this.end();
  }

  loop(body: (start: Label) => void): void {
    body(this.open(0x03));
    this.end();
  }

  /** `condition` runs before each pass. */
  while(condition: () => Node, body: () => void): void {
    this.loop((start) => {
      this.if(condition(), () => {
        body();
        this.branch(start);
      });
    });
  }

  /** Opens `count` nested blocks. `end` closes them, in the order of the labels returned. */
  openBlocks(count: number): Label[] {
    return Array.from({ length: count }, () => this.openBlock()).reverse();
  }

  end(): void {
    this.code.byte(0x0b);
    this.depth--;
  }

  branch(label: Label): void {
    this.instruction(0x0c, this.depth - label);
  }

  branchIf(condition: Node, label: Label): void {
    if (isConstant(condition)) return condition.low === 0 ? undefined : this.branch(label);
    this.push(condition);
    this.instruction(0x0d, this.depth - label);
  }

  branchTable(index: Node, labels: readonly Label[], otherwise: Label): void {
    this.push(index);
    this.instruction(0x0e, labels.length);
    for (const label of labels) this.code.unsigned(this.depth - label);
    this.code.unsigned(this.depth - otherwise);
  }

  /** Marks statements that are turned into no-ops while a simulation has no need of `feature`. */
  optional(feature: number, body: () => void): void {
    const start = this.code.length;
    body();
    if (this.code.length > start) this.optionalRanges.push(feature, start, this.code.length);
  }

  /** Puts statements before all that has been written. */
  prepend(body: () => void): void {
    const rest = this.code;
    this.code = new ByteWriter();
    body();
    for (let i = 0; i < this.optionalRanges.length; i++) {
      if (i % 3 !== 0) this.optionalRanges[i] += this.code.length;
    }
    this.code.append(rest.view());
  }

  /** Appends the function's entry in the code section, and returns where its statements start. */
  writeTo(out: ByteWriter): number {
    const locals = new ByteWriter();
    locals.unsigned(this.localTypes.length);
    for (const type of this.localTypes) {
      locals.byte(1);
      locals.byte(type);
    }
    out.unsigned(locals.length + this.code.length + 1);
    out.append(locals.view());
    const start = out.length;
    out.append(this.code.view());
    out.byte(0x0b);
    return start;
  }

  private openBlock(): Label {
    return this.open(0x02);
  }

  private open(op: number): Label {
    this.code.byte(op);
    this.code.byte(NO_RESULT);
    return ++this.depth;
  }

  private instruction(op: number, immediate: number): void {
    this.code.byte(op);
    this.code.unsigned(immediate);
  }

  private access(op: number, address: Address, value: Node): void {
    this.push(address.base ?? i32.ZERO);
    this.push(value);
    this.instruction(op, 0);
    this.code.unsigned(address.offset);
  }

  /** Leaves the value on the stack. */
  private push(value: Node): void {
    const { op, a, b, c } = value;
    const { code } = this;
    if (a) this.push(a);
    if (b) this.push(b);
    if (c) this.push(c);
    if (op > 0xff) code.byte(op >> 8);
    code.byte(op & 0xff);
    if (op === LOCAL_GET) code.unsigned(value.immediate);
    else if (op === I64_CONST) code.signed(value.low, value.high);
    else if (op === I32_CONST) code.signed(value.low, value.low >> 31);
    else if (op === F64_CONST) code.append(new Uint8Array(Float64Array.of(value.immediate).buffer));
    else if (op >= 0x28 && op <= 0x35) {
      code.byte(0);
      code.unsigned(value.immediate);
    }
  }
}

function localNode(type: WasmType, index: number): Node {
  return node(LOCAL_GET, type, -1, type === I32 ? 0 : -1, index);
}
