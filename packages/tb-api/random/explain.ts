// Says why a draw failed, or where it fell short: the errors and warnings of `gen`.
import { type WarningName, withName } from "../../verilog-parser/index.js";
import { BitSource } from "./core/bit-source.js";
import { Work } from "./core/work.js";
import { ContradictionError, GaveUpError } from "./language/errors.js";
import { MAX_LENGTH, describeField, isScalar } from "./language/fields.js";
import type { Node } from "./language/nodes.js";
import { type AnyStruct, nameOfRule } from "./language/rules.js";
import type { Clause, Source } from "./model/clauses.js";
import { Model, type Request } from "./plan/model.js";
import type { Caveats } from "./plan/problem.js";

const MOST_TYPES_SHOWN = 8;
const EFFORT_OF_ONE_TRIAL = 5_000_000;
const EFFORT_OF_ALL_TRIALS = 40_000_000;

/** Drops rules for as long as the rest still have no solution, in halves to save trials. */
export function contradiction(request: Request, failed: Model): ContradictionError {
  // Its own random bits, so that catching the error leaves the stream as it was.
  const work = new Work(new BitSource("contradiction"));
  let conflict = [...failed.sources.values()];
  let effortLeft = EFFORT_OF_ALL_TRIALS;
  let minimal = true;
  const drop = (suspects: readonly Source[]): void => {
    const rest = conflict.filter((source) => !suspects.includes(source));
    const only = new Set(rest.map((source) => source.key));
    const outcome = new Model(request, work, { only }).solve(
      Math.min(EFFORT_OF_ONE_TRIAL, effortLeft),
    );
    effortLeft -= work.spent;
    if (outcome === "none") conflict = rest;
    else if (suspects.length === 1) minimal &&= outcome === "solved";
    else {
      drop(suspects.slice(0, suspects.length >> 1));
      drop(suspects.slice(suspects.length >> 1));
    }
  };
  if (conflict.length > 0) drop(conflict);
  return new ContradictionError(
    request.struct.name,
    conflict.map((source) => failed.describe(source)),
    typesIn(conflict),
    minimal,
  );
}

/** The integer fields that the rules name, whose limits may be part of the conflict. */
function typesIn(sources: readonly Source[]): string[] {
  const visit = (node: Node, prefix: string): string[] => {
    if (node.op !== "field") return node.args.flatMap((arg) => visit(arg, prefix));
    const { field, name, path } = node;
    if (isScalar(field) && field.given !== undefined) return [`${prefix}${name} is given`];
    if (field.kind !== "int") return [];
    if (path.at(-1) !== "length") return [`${prefix}${name} is ${describeField(field)}`];
    if (field.min === field.max) return [`${prefix}${name} is ${field.min}`];
    const limited = field.min > 0 || field.max < MAX_LENGTH;
    return limited ? [`${prefix}${name} is in ${field.min}..${field.max}`] : [];
  };
  const all = sources.flatMap(({ rule, scope }) => visit(rule.node, scope && `${scope}.`));
  return [...new Set(all)].slice(0, MOST_TYPES_SHOWN);
}

export function gaveUp(request: Request, failed: Model): GaveUpError {
  const stuck = failed.stuckOn && new Set(failed.stuckOn.map((clause) => clause.source?.key));
  const sources = [...failed.sources.values()].filter((source) => stuck?.has(source.key) ?? true);
  return new GaveUpError(
    request.struct.name,
    sources.map((source) => failed.describe(source)),
  );
}

const WARNINGS: Record<keyof Caveats, (struct: string, constraints: string) => string> = {
  "non-uniform": (struct, constraints) =>
    `${struct} is not drawn uniformly: its items are valid and varied, but some are likelier ` +
    `than others. The solver was working on: ${constraints}`,
  "soft-undecided": (struct, constraints) =>
    `${struct} was drawn without a soft constraint that the solver could neither meet nor rule ` +
    `out: ${constraints}`,
};

/** Gives each warning once for each struct. */
export class Warnings {
  private readonly given = new WeakMap<AnyStruct, Set<string>>();

  /** @param report False if no simulation takes the warning, which is then printed. */
  constructor(public report: (name: WarningName, message: string) => boolean) {}

  give(struct: AnyStruct, caveats: Caveats): void {
    const given = this.given.get(struct) ?? new Set();
    for (const name of Object.keys(caveats) as (keyof Caveats)[]) {
      if (given.has(name)) continue;
      this.given.set(struct, given.add(name));
      const message = WARNINGS[name](struct.name, namesOf(caveats[name]!));
      if (!this.report(name, message)) console.error(`warning: ${withName(message, name)}`);
    }
  }
}

/** For the streams that users make with `new Random`. */
export const DEFAULT_WARNINGS = new Warnings(() => false);

/** No lines: finding those runs the callbacks again, which a test that goes on might notice. */
function namesOf(clauses: readonly Clause[]): string {
  const sources = clauses.flatMap((clause) => ("source" in clause && clause.source) || []);
  return [...new Set(sources.map(({ rule, scope }) => nameOfRule(rule, scope)))].join(", ");
}
