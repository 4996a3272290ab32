// A case whose arms only assign constants, as a ROM or a decoder does -> a look-up in a table.
import type { Assignment, Case, Constant, Statement } from "../../../verilog-parser/index.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, type Node } from "../wasm/node.js";
import { emitCount } from "./count.js";
import { evaluateAll } from "./expression.js";
import { limbBytes } from "./in-memory.js";
import { armsByValue } from "./jump-tables.js";
import { loadLimbs, pinLimbs } from "./limbs.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";
import { blockingSink, nonblockingSink } from "./stores.js";
import { writeTarget } from "./targets.js";

const LEAST_ARMS = 4;
const MOST_BITS = 256;

type Column = Assignment & { readonly value: Constant };

interface Row {
  readonly columns: readonly Column[];
  /** The arm's code-coverage counter. */
  readonly counter?: number;
}

/** Tells whether it wrote the statement. */
export function tryLookupTable(r: Routine, statement: Case): boolean {
  const rows = r.program.optimize ? rowsOf(statement) : undefined;
  if (!rows) return false;
  const { fn, program } = r;
  program.counts.lookupTables++;
  // An X or Z lies in the upper half, and so makes the subject too large for the table.
  const subject = fn.pin(evaluateAll(r, statement.subject)[0]);
  const lookUp = (): void => {
    if (rows[0].counter !== undefined) countRow(r, rows, subject);
    rows[0].columns.forEach(({ target, blocking, value: { width } }, column) => {
      const bytes = Buffer.concat(rows.map((row) => limbBytes(row.columns[column].value)));
      const table = program.once("table", bytes.toString("latin1"), () =>
        program.addTable(Uint8Array.from(bytes)),
      );
      const distance = i64.wrap(i64.mul(subject, i64.constant(bytes.length / rows.length)));
      const value = pinLimbs(fn, loadLimbs(at(table, distance), width));
      writeTarget(r, target, value, blocking ? blockingSink(r) : nonblockingSink(r));
    });
  };
  fn.if(i64.less(subject, i64.constant(rows.length)), lookUp, () => {
    if (statement.otherwise) emitStatement(r, statement.otherwise);
  });
  return true;
}

function countRow(r: Routine, rows: readonly Row[], subject: Node): void {
  const { fn, program } = r;
  const counters = Int32Array.from(rows, ({ counter }) => program.counters + 8 * counter!);
  const table = program.addTable(new Uint8Array(counters.buffer));
  emitCount(r, at(0, fn.pin(i32.load(at(table, i64.wrap(i64.shl(subject, 2)))))));
}

/** What is assigned for each value of the subject, from 0 up to the last that has a label. */
function rowsOf(statement: Case): Row[] | undefined {
  const { arms, wildcard, otherwise } = statement;
  if (wildcard !== "none" || arms.length < LEAST_ARMS) return undefined;
  const model = rowOf(arms[0].body);
  if (!model?.columns.length) return undefined;
  const [other, ...rows] = [otherwise, ...arms.map(({ body }) => body)].map((body) => {
    const row = body && rowOf(body);
    return row && sameTargets(row, model) ? row : undefined;
  });
  const labelsAreKnown = arms.every(({ labels }) =>
    labels.every((label) => label.kind === "constant" && label.value.isKnown),
  );
  const armOf = labelsAreKnown && rows.every(Boolean) ? armsByValue(statement) : undefined;
  if (!armOf) return undefined;
  const size = [...armOf.keys()].reduce((most, value) => Math.max(most, value + 1), 0);
  if (size > 8 * armOf.size + 64 || (size > armOf.size && !other)) return undefined;
  return Array.from({ length: size }, (_, value) => (rows[armOf.get(value) ?? -1] ?? other) as Row);
}

function rowOf(body: Statement): Row | undefined {
  const statements = flatten(body);
  const counter = statements[0]?.kind === "count" ? statements[0].counter : undefined;
  const columns = statements.slice(counter === undefined ? 0 : 1);
  return columns.every(assignsConstant) ? { columns: columns as Column[], counter } : undefined;
}

function flatten(statement: Statement): Statement[] {
  const isSequence = statement.kind === "block" && !statement.parallel;
  return isSequence ? statement.body.flatMap(flatten) : [statement];
}

function assignsConstant(statement: Statement): boolean {
  if (statement.kind !== "assign" || statement.control) return false;
  const { value, target } = statement;
  const fixed = target.every(({ indices, offset }) => indices.length === 0 && !offset.value);
  return fixed && value.kind === "constant" && !value.real && value.width <= MOST_BITS;
}

function sameTargets(a: Row, b: Row): boolean {
  const keyOf = (row: Row): string =>
    row.columns
      .map(({ blocking, target }) => [
        blocking,
        target.map(({ signal, offset, width }) => [signal, offset.bias, width]),
      ])
      .join(";");
  return keyOf(a) === keyOf(b) && (a.counter === undefined) === (b.counter === undefined);
}
