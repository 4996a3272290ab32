// The header of a VCD file: its scopes and variables (18.2.3).
import { type ScopeId, sizeOf } from "../../../verilog-parser/index.js";
import type { DesignInfo, SignalInfo } from "../../image/info.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import { timeUnitName } from "../../image/names.js";
import type { Selection } from "./selection.js";

/** What one identifier code stands for. Signals that share their storage share one. */
export interface Trace {
  readonly kind: "bits" | "real" | "event";
  readonly address: number;
  readonly width: number;
}

const SCOPE_TYPES = {
  module: "module",
  generate: "begin",
  block: "begin",
  fork: "fork",
  task: "task",
  function: "function",
};

export const END_OF_HEADER = "$enddefinitions $end\n";

/** The identifier code of the `index`th trace: a number in the 94 printable characters. */
export function identifierCode(index: number): string {
  // Leaving `$` out keeps a code from ever reading as a keyword such as `$end`.
  const digit = index % 93;
  const character = String.fromCharCode(33 + digit + (digit >= 3 ? 1 : 0));
  return index < 93 ? character : character + identifierCode(Math.floor(index / 93) - 1);
}

/** Writes the header up to `END_OF_HEADER`, and returns the traces in the order of their codes. */
export function declare(
  design: DesignInfo,
  selection: Selection,
  write: (text: string) => void,
): Trace[] {
  const traces: Trace[] = [];
  const indices = new Map<string, number>();
  const codeOf = (signal: SignalInfo, word: number): string => {
    const kind = signal.real ? "real" : signal.type === "event" ? "event" : "bits";
    const address = signal.address + word * limbCount(signal) * LIMB_BYTES;
    const key = `${address} ${signal.width}`;
    if (!indices.has(key))
      indices.set(key, traces.push({ kind, address, width: signal.width }) - 1);
    return identifierCode(indices.get(key) as number);
  };

  const tree = scopeTree(design, selection);
  const writeScope = (scope: ScopeId): void => {
    const { kind, name } = design.scopes[scope];
    write(`$scope ${SCOPE_TYPES[kind]} ${name} $end\n`);
    for (const id of tree.get(scope)?.signals ?? []) {
      const signal = design.signals[id];
      for (const word of chosenWords(signal, selection.words.get(id))) {
        write(variable(signal, word, codeOf(signal, word)));
      }
    }
    tree.get(scope)?.children.forEach(writeScope);
    write("$upscope $end\n");
  };

  // There is no $date, so that the same run gives the same file.
  write(`$version tsim $end\n$timescale ${timeUnitName(design.precision)} $end\n`);
  tree.get(undefined)?.children.forEach(writeScope);
  return traces;
}

/** The declaration of a text variable, in scopes of its own. GTKWave knows the type `string`. */
export function declareText(path: readonly string[], code: string): string {
  const names = path.map((name) => name.replace(/[^!-~]/g, "_").replace(/^\$|^$/, "_"));
  const scopes = names.length > 1 ? names.slice(0, -1) : ["testbench"];
  return (
    scopes.map((name) => `$scope module ${name} $end\n`).join("") +
    `$var string 1 ${code} ${names.at(-1) ?? "_"} $end\n` +
    "$upscope $end\n".repeat(scopes.length)
  );
}

interface Branch {
  readonly signals: number[];
  readonly children: ScopeId[];
}

/** The scopes that hold chosen signals, and those above them. The root's key is `undefined`. */
function scopeTree(design: DesignInfo, selection: Selection): Map<ScopeId | undefined, Branch> {
  const tree = new Map<ScopeId | undefined, Branch>();
  const branchOf = (scope: ScopeId | undefined): Branch => {
    let branch = tree.get(scope);
    if (!branch) {
      tree.set(scope, (branch = { signals: [], children: [] }));
      if (scope !== undefined) branchOf(design.scopes[scope].parent).children.push(scope);
    }
    return branch;
  };
  for (const id of selection.words.keys()) branchOf(design.signals[id].scope).signals.push(id);
  return tree;
}

function chosenWords(signal: SignalInfo, words: Set<number> | "all" | undefined): Iterable<number> {
  if (words !== "all") return words ?? [];
  return new Array(signal.dimensions.reduce((size, range) => size * sizeOf(range), 1)).keys();
}

function variable(signal: SignalInfo, word: number, code: string): string {
  const { name, range, real, width } = signal;
  const type = signal.type === "uwire" ? "wire" : signal.type;
  const escaped = /^[a-z_][\w$]*$/i.test(name) ? name : `\\${name}`;
  let indices = "";
  let rest = word;
  for (const dimension of signal.dimensions.toReversed()) {
    const index = Math.min(dimension.left, dimension.right) + (rest % sizeOf(dimension));
    indices = `[${index}]${indices}`;
    rest = Math.floor(rest / sizeOf(dimension));
  }
  const bits = range && !real ? ` [${range.left}:${range.right}]` : "";
  return `$var ${type} ${width} ${code} ${escaped}${indices}${bits} $end\n`;
}
