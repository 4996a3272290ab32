// Functions that differ only in their addresses and constants -> one function, and a table with a
// row for each. A design of many tiles then fits in the processor's caches, and V8 optimises each
// function once, and soon.
import { append } from "../netlist/spans.js";
import { ByteWriter } from "../wasm/bytes.js";
import type { Callee, FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import type { ModuleBuilder } from "../wasm/module-builder.js";
import { at, I32, I32_CONST, I64_CONST, LOCAL_GET, type Node } from "../wasm/node.js";
import { CALL, InstructionReader, isLoad, isStore, LOCAL_SET } from "../wasm/reader.js";

/** A function, and the numbers in it that may differ from those of one with the same outline. */
interface Member {
  readonly fn: FunctionBuilder;
  readonly numbers: readonly number[];
}

/** What to call in place of a function: the shared one, with the address of a row. */
interface Redirect {
  readonly shared: Callee;
  readonly row: number;
}
type Redirects = Map<number, Redirect>;

/** One of the numbers, for all members: the least value, and the column with each one's excess. */
interface Varying {
  readonly least: number;
  readonly column?: number;
}

/** The most used columns are kept in locals. More would not stay in registers. */
const COLUMNS_IN_LOCALS = 3;
const I32_ADD = 0x6a;

export function shareCode(
  module: ModuleBuilder<string>,
  addTable: (bytes: Uint8Array) => number,
): void {
  const redirects: Redirects = new Map();
  for (const level of calleesFirst(module.functions)) {
    const families = new Map<string, Member[]>();
    for (const fn of level) {
      const numbers: number[] = [];
      append(families, outline(fn, redirects, numbers), { fn, numbers });
    }
    for (const members of families.values()) {
      const [{ fn }] = members;
      if (members.length > 1) share(module, members, redirects, addTable);
      else if (calleesOf(fn).some((callee) => redirects.has(callee))) {
        copy(fn, module.redeclare(fn), redirects, tabulate(members).varying, []);
      }
    }
  }
}

function calleesOf(fn: FunctionBuilder): number[] {
  return [...fn.callees];
}

/** In levels, each of which calls only those before it. Recursive functions are left as they are. */
function calleesFirst(functions: readonly FunctionBuilder[]): FunctionBuilder[][] {
  const levels: FunctionBuilder[][] = [];
  for (let rest = functions; ;) {
    const waiting = new Set(rest.map(({ index }) => index));
    const level = rest.filter((fn) => !calleesOf(fn).some((callee) => waiting.has(callee)));
    if (level.length === 0) return levels;
    levels.push(level);
    const done = new Set(level);
    rest = rest.filter((fn) => !done.has(fn));
  }
}

/** Equal for functions that can be shared. Adds what it leaves out to `numbers`. */
function outline(fn: FunctionBuilder, redirects: Redirects, numbers: number[]): string {
  const out = new ByteWriter();
  for (const types of [fn.params, fn.results, fn.localTypes]) out.vector(types);
  const edges = optionalEdges(fn);
  for (const reader = new InstructionReader(fn.code.view()); reader.next();) {
    const { op, low, code } = reader;
    if (edges.has(reader.start)) out.vector([0xff, edges.get(reader.start) as number]);
    out.byte(op);
    if (op === CALL) {
      out.unsigned(redirects.get(low)?.shared.index ?? low);
      numbers.push(redirects.get(low)?.row ?? 0);
    } else if (op === I64_CONST) numbers.push(low, reader.high);
    else if (op === I32_CONST || isLoad(op) || isStore(op)) numbers.push(low);
    else for (let i = reader.start + 1; i < reader.end; i++) out.byte(code[i]);
  }
  return Buffer.from(out.view()).toString("latin1");
}

/** From each place where optional code starts or ends to the feature that follows, or 0. */
function optionalEdges({ optionalRanges: ranges }: FunctionBuilder): Map<number, number> {
  const edges = new Map<number, number>();
  for (let i = 0; i < ranges.length; i += 3)
    edges.set(ranges[i + 1], ranges[i]).set(ranges[i + 2], 0);
  return edges;
}

/** A tile's signals lie together, so most numbers differ by the same amounts and share a column. */
function tabulate(members: readonly Member[]): { varying: Varying[]; columns: Int32Array[] } {
  const columns: Int32Array[] = [];
  const known = new Map<string, number>();
  const excess = new Int32Array(members.length);
  const varying = members[0].numbers.map((first, index): Varying => {
    if (members.every(({ numbers }) => numbers[index] === first)) return { least: first };
    const least = members.reduce((low, { numbers }) => Math.min(low, numbers[index]), first);
    members.forEach(({ numbers }, member) => (excess[member] = numbers[index] - least));
    const key = Buffer.from(excess.buffer).toString("latin1");
    if (!known.has(key)) known.set(key, columns.push(excess.slice()) - 1);
    return { least, column: known.get(key) };
  });
  return { varying, columns };
}

function share(
  module: ModuleBuilder<string>,
  members: readonly Member[],
  redirects: Redirects,
  addTable: (bytes: Uint8Array) => number,
): void {
  const { varying, columns } = tabulate(members);
  const [{ fn: model }] = members;
  const shared = module.declare({ params: [...model.params, I32], results: model.results });
  const cells = columns.map((_, column) => i32.load(at(4 * column, shared.args.at(-1))));
  copy(model, shared, redirects, varying, cells);

  const cellsByRow = new Int32Array(members.length * columns.length);
  columns.forEach((values, column) =>
    values.forEach((value, member) => (cellsByRow[member * columns.length + column] = value)),
  );
  const table = addTable(new Uint8Array(cellsByRow.buffer));
  members.forEach(({ fn }, member) => {
    const row = table + 4 * member * columns.length;
    redirects.set(fn.index, { shared, row });
    // For those who call it through the table.
    const stub = module.redeclare(fn);
    stub.return(stub.call(shared, [...stub.args, i32.constant(row)]));
  });
}

/** Writes `from` again, with the numbers that vary read from `cells`, and its calls redirected. */
function copy(
  from: FunctionBuilder,
  to: FunctionBuilder,
  redirects: Redirects,
  varying: readonly Varying[],
  cells: Node[],
): void {
  for (const type of from.localTypes) to.variable(type);
  for (const column of mostUsed(varying, cells.length)) cells[column] = to.pin(cells[column]);
  const valueOf = ({ least, column }: Varying): Node =>
    i32.add(column === undefined ? i32.ZERO : cells[column], i32.constant(least));
  const bases = basesToAdjust(from, varying);
  const moved = new Map<number, number>();
  const out = to.code;
  let next = 0;
  for (const reader = new InstructionReader(from.code.view()); reader.next();) {
    const { op, low, start, end } = reader;
    moved.set(start, out.length);
    if (op === I32_CONST) to.push(valueOf(varying[next++]));
    else if (op === I64_CONST) {
      const [lower, upper] = [0, 1].map(() => i64.extend(valueOf(varying[next++])));
      to.push(i64.or(lower, i64.shl(upper, 32)));
    } else if (op === CALL) {
      const row = valueOf(varying[next++]);
      if (redirects.has(low)) to.push(row);
      out.byte(op);
      out.unsigned(redirects.get(low)?.shared.index ?? low);
    } else if (isLoad(op) || isStore(op)) {
      out.append(Uint8Array.of(op, 0));
      out.unsigned(varying[next++].least);
    } else if (op === LOCAL_GET || op === LOCAL_SET) {
      out.byte(op);
      out.unsigned(low < from.params.length ? low : low + to.params.length - from.params.length);
    } else out.append(reader.code.subarray(start, end));
    const column = bases.get(end);
    if (column === undefined) continue;
    to.push(cells[column]);
    out.byte(I32_ADD);
  }
  from.optionalRanges.forEach((value, i) =>
    to.optionalRanges.push(i % 3 === 0 ? value : (moved.get(value) ?? out.length)),
  );
}

function mostUsed(varying: readonly Varying[], columns: number): number[] {
  const uses = new Array<number>(columns).fill(0);
  for (const { column } of varying) if (column !== undefined) uses[column]++;
  return [...uses.keys()].sort((a, b) => uses[b] - uses[a]).slice(0, COLUMNS_IN_LOCALS);
}

/** From the end of the base of each load or store whose offset varies, to the column to add. */
function basesToAdjust(fn: FunctionBuilder, varying: readonly Varying[]): Map<number, number> {
  const bases = new Map<number, number>();
  /** Where the code of each value on the stack ends. */
  const ends: number[] = [];
  let [depth, next] = [0, 0];
  for (const reader = new InstructionReader(fn.code.view()); reader.next();) {
    const { op } = reader;
    if (isLoad(op) || isStore(op)) {
      const { column } = varying[next++];
      if (column !== undefined) bases.set(ends[isLoad(op) ? depth : depth - 1], column);
    } else next += op === I64_CONST ? 2 : op === I32_CONST || op === CALL ? 1 : 0;
    depth = reader.depthAfter(depth);
    ends[depth] = reader.end;
  }
  return bases;
}
