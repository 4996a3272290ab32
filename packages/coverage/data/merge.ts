// Adds coverage up, one input at a time. Any order and any grouping give the same result.
import {
  addTo,
  compareText,
  getOrAdd,
  sortedEntries,
  sortedValues,
} from "../../support/collections.js";
import { digest } from "../../support/hash.js";
import { StoredFileError } from "../../support/versioned.js";
import { groupDifference } from "./definitions.js";
import { faultKey, furthest } from "./faults.js";
import { CODE_KINDS } from "./format.js";
import type * as F from "./format.js";
import { GroupSum } from "./group-sum.js";
import { HitSum, type ContributorLimits, type RunTable } from "./hit-sum.js";
import {
  describeParameters,
  type Overrides,
  storedParameters,
  withParameters,
} from "./parameters.js";

/** Two runs cannot be merged, or a coverage file cannot be written where it is asked for. */
export class CoverageError extends StoredFileError {
  override readonly name = "CoverageError";
}

/** Enough to name the tests behind a bucket, while a thousand seeds take no more room than ten. */
export const STORED_LIMITS: ContributorLimits = { perTest: 4, total: 16 };

/** A group is kept apart for each set of parameters, since its buckets may depend on them. */
export function groupKey({ name, parameters }: Pick<F.GroupData, "name" | "parameters">): string {
  return `${name}\0${describeParameters(parameters)}`;
}

interface CheckerSum extends Pick<F.CheckerData, "kind" | "name"> {
  vacuous: number;
  failures: number;
  readonly hits: HitSum;
}

interface ModuleSum {
  readonly definition: F.ModuleDefinition;
  readonly instances: Map<string, { path: readonly string[] } & Record<F.CodeKind, HitSum>>;
}

type ActivitySum = Record<"groups" | "checkers", Map<string, number>>;

export class CoverageMerger {
  private readonly runs: F.Run[] = [];
  private readonly tests = new Map<string, ActivitySum>();
  private readonly groups = new Map<string, { sum: GroupSum; parameters?: Overrides }>();
  private readonly checkers = new Map<string, CheckerSum>();
  private readonly sources = new Map<string, F.Source>();
  private readonly files = new Map<string, { id: string; origin: string }>();
  private readonly modules = new Map<string, ModuleSum>();
  private readonly faults = new Map<string, F.FaultData>();

  constructor(private readonly limits = STORED_LIMITS) {}

  /** `origin` names the data in errors. If it is refused, nothing of it has been added. */
  add(data: F.CoverageData, origin: string): void {
    this.refuseConflicts(data, origin);
    const runTable = { runs: data.runs, limits: this.limits };
    for (const run of data.runs) this.runs.push(run);
    for (const test of data.tests) this.addTest(test);
    for (const group of data.groups) {
      const { sum } = getOrAdd(this.groups, groupKey(group), () => ({
        sum: new GroupSum(group, origin),
        parameters: group.parameters,
      }));
      sum.add(group, runTable);
    }
    for (const checker of data.checkers) this.addChecker(checker, runTable);
    for (const source of data.sources) this.addSource(source, origin);
    for (const module of data.modules) this.addModule(module, runTable);
    for (const fault of data.faults ?? []) {
      const key = faultKey(fault);
      this.faults.set(key, furthest(this.faults.get(key) ?? fault, fault));
    }
  }

  result(): F.CoverageData {
    const runs = this.runs.toSorted(
      (a, b) =>
        compareText(a.test, b.test) ||
        compareText(describeParameters(a.parameters), describeParameters(b.parameters)) ||
        a.seed - b.seed ||
        compareText(a.id, b.id),
    );
    const places = new Map(runs.map((run, index) => [run.id, index]));
    const indexOf = runs.length === 1 ? undefined : (run: F.Run): number => places.get(run.id)!;
    return {
      runs,
      tests: sortedEntries(this.tests).map(([name, { groups, checkers }]) => ({
        name,
        groups: sortedEntries(groups),
        checkers: sortedEntries(checkers),
      })),
      groups: sortedValues(this.groups).map(({ sum, parameters }) => ({
        ...sum.result(indexOf),
        ...storedParameters(parameters),
      })),
      checkers: sortedValues(this.checkers).map(({ hits, ...checker }) => ({
        ...checker,
        ...hits.result(indexOf),
      })),
      sources: sortedValues(this.sources),
      modules: sortedValues(this.modules).map(({ definition, instances }) => ({
        ...definition,
        instances: sortedValues(instances).map(({ path, line, branch, toggle }) => ({
          path,
          line: line.result(indexOf),
          branch: branch.result(indexOf),
          toggle: toggle.result(indexOf),
        })),
      })),
      ...(this.faults.size > 0 && { faults: sortedValues(this.faults) }),
    };
  }

  private refuseConflicts(data: F.CoverageData, origin: string): void {
    for (const group of data.groups) {
      const known = this.groups.get(groupKey(group))?.sum;
      const difference = known && groupDifference(known.definition, group);
      if (!difference) continue;
      throw new CoverageError(
        `cannot merge group ${withParameters(`"${group.name}"`, group.parameters)}: ` +
          `${known.origin} and ${origin} define it differently (${difference})`,
      );
    }
    for (const { file, id } of data.sources) {
      const known = this.files.get(file);
      if (!known || known.id === id) continue;
      throw new CoverageError(
        `cannot merge code coverage of ${file}: it changed between ${known.origin} and ${origin}`,
      );
    }
  }

  private addTest(test: F.TestActivity): void {
    const sum = getOrAdd(this.tests, test.name, () => ({ groups: new Map(), checkers: new Map() }));
    for (const kind of ["groups", "checkers"] as const) {
      for (const [name, amount] of test[kind]) addTo(sum[kind], name, amount);
    }
  }

  private addChecker(checker: F.CheckerData, runTable: RunTable): void {
    const { kind, name } = checker;
    const sum = getOrAdd(this.checkers, `${name}\0${kind}`, () => ({
      kind,
      name,
      vacuous: 0,
      failures: 0,
      hits: new HitSum(),
    }));
    sum.vacuous += checker.vacuous;
    sum.failures += checker.failures;
    sum.hits.add(checker, runTable);
  }

  /** Runs from different folders may know one text by several paths. */
  private addSource(source: F.Source, origin: string): void {
    getOrAdd(this.files, source.file, () => ({ id: source.id, origin }));
    const known = this.sources.get(source.id);
    if (!known || compareText(source.file, known.file) < 0) this.sources.set(source.id, source);
  }

  private addModule({ instances, ...definition }: F.ModuleData, runTable: RunTable): void {
    const key = `${definition.name}\0${digest(definition)}`;
    const module = getOrAdd(this.modules, key, () => ({ definition, instances: new Map() }));
    for (const instance of instances) {
      const sum = getOrAdd(module.instances, instance.path.join("\0"), () => ({
        path: instance.path,
        line: new HitSum(),
        branch: new HitSum(),
        toggle: new HitSum(),
      }));
      for (const kind of CODE_KINDS) sum[kind].add(instance[kind], runTable);
    }
  }
}
