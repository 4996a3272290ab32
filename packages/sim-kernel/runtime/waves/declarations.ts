// The header of a VCD file: its scopes and variables (18.2.3).
import { remember } from "../../../support/maps.js";
import {
  bitRangeOf,
  type DataType,
  isPacked,
  isStruct,
  partsOf,
  type Range,
  type ScopeId,
  sizeOf,
  widthOf,
  wordTypeOf,
} from "../../../verilog-parser/index.js";
import type { DesignInfo, SignalInfo } from "../../image/info.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import { timeUnitName } from "../../image/names.js";
import type { Selection } from "./selection.js";

/** What one identifier code stands for. Signals that share their storage share one. */
export interface Trace {
  readonly kind: "bits" | "real" | "event";
  readonly address: number;
  readonly width: number;
  /** For a member of a struct: where it lies in the word at `address`, and that word's width. */
  readonly member?: { readonly offset: number; readonly wordWidth: number };
}

/** Those of the word that it lies in. */
export function limbsOf({ kind, width, member }: Trace): number {
  return limbCount({ width: member?.wordWidth ?? width, real: kind === "real" && !member });
}

const SCOPE_TYPES = {
  module: "module",
  package: "module",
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
  const codeOf = (trace: Trace): string => {
    const key = `${trace.address} ${trace.width} ${trace.member?.offset}`;
    return identifierCode(remember(indices, key, () => traces.push(trace) - 1));
  };
  const writeWord = (signal: SignalInfo, word: number): void => {
    const { width, real, range, dataType, dimensions } = signal;
    const address = signal.address + word * limbCount(signal) * LIMB_BYTES;
    const type = signal.type === "uwire" ? "wire" : signal.type;
    const name = wordName(signal, word);
    const whole = dataType && dimensions.length > 0 ? wordTypeOf(dataType) : dataType;
    // A struct is a scope that holds its members.
    const writePart = (name: string, part: DataType, offset: number): void => {
      const parts = partsOf(part);
      if (!parts) {
        const kind = part.kind === "real" ? "real" : "bits";
        const trace: Trace = {
          kind,
          address,
          width: widthOf(part),
          member: { offset, wordWidth: width },
        };
        if (kind === "real" || isPacked(part))
          write(
            variable(
              kind === "real" ? kind : type,
              trace.width,
              codeOf(trace),
              name,
              bitRangeOf(part),
            ),
          );
      } else if (isStruct(part)) {
        write(`$scope module ${name} $end\n`);
        for (const each of parts) writePart(escaped(each.name), each.type, offset + each.offset);
        write("$upscope $end\n");
      } else {
        for (const each of parts) writePart(name + each.name, each.type, offset + each.offset);
      }
    };
    if (whole && partsOf(whole)) return writePart(name, whole, 0);
    const kind = real ? "real" : type === "event" ? "event" : "bits";
    write(variable(type, width, codeOf({ kind, address, width }), name, range));
  };

  const tree = scopeTree(design, selection);
  const writeScope = (scope: ScopeId): void => {
    const { kind, name } = design.scopes[scope];
    write(`$scope ${SCOPE_TYPES[kind]} ${name} $end\n`);
    for (const id of tree.get(scope)?.signals ?? []) {
      const signal = design.signals[id];
      for (const word of chosenWords(signal, selection.words.get(id))) writeWord(signal, word);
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

function escaped(name: string): string {
  return /^[a-z_][\w$]*$/i.test(name) ? name : `\\${name}`;
}

function wordName(signal: SignalInfo, word: number): string {
  let indices = "";
  let rest = word;
  for (const dimension of signal.dimensions.toReversed()) {
    const index = Math.min(dimension.left, dimension.right) + (rest % sizeOf(dimension));
    indices = `[${index}]${indices}`;
    rest = Math.floor(rest / sizeOf(dimension));
  }
  return escaped(signal.name) + indices;
}

function variable(
  type: string,
  width: number,
  code: string,
  name: string,
  range: Range | undefined,
): string {
  return `$var ${type} ${width} ${code} ${name}${range ? ` [${range.left}:${range.right}]` : ""} $end\n`;
}
