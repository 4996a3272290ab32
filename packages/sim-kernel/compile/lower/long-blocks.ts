// Netlist -> netlist: cuts a very long block, such as a file of test vectors, into forks of one branch.
// Each of those runs at once and in order, but is a function of its own, and V8 limits their size.
import type { Block, Netlist } from "../../../verilog-parser/index.js";
import { changeCode, rewrite } from "../netlist/rewrite.js";
import { forEachStatement } from "../netlist/walk.js";

const STATEMENTS_IN_A_PIECE = 1000;
/** An always block that is cut up becomes a thread, and slower, so it is left whole for longer. */
const MOST_IN_AN_ALWAYS = 20000;

export function splitLongBlocks(netlist: Netlist): Netlist {
  return changeCode(netlist, (item) => {
    const most = item.kind === "always" ? MOST_IN_AN_ALWAYS : 2 * STATEMENTS_IN_A_PIECE;
    const isLong = (node: { kind: string }): node is Block =>
      node.kind === "block" &&
      !(node as Block).parallel &&
      (node as Block).body.length > most &&
      !hasJumps(node as Block);
    let found = false;
    if (!["function", "combinational", "final"].includes(item.kind))
      forEachStatement(item.body, (node) => (found ||= isLong(node)));
    return found
      ? rewrite(item.body, (node) => (isLong(node) ? inPieces(node) : undefined))
      : item.body;
  });
}

function inPieces(block: Block): Block {
  const { body, location } = block;
  const pieces: Block[] = [];
  for (let first = 0; first < body.length; first += STATEMENTS_IN_A_PIECE) {
    const statements = body.slice(first, first + STATEMENTS_IN_A_PIECE);
    const branch: Block = { kind: "block", parallel: false, body: statements, location };
    pieces.push({ kind: "block", parallel: true, body: [branch], location });
  }
  return { ...block, body: pieces };
}

/** No jump can leave a fork. */
function hasJumps(block: Block): boolean {
  let found = false;
  forEachStatement(block, ({ kind }) => (found ||= kind === "jump"));
  return found;
}
