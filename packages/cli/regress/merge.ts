// tsim regress merge and tsim mutate merge: join the results folders of a regression's shards.
import { existsSync, realpathSync } from "node:fs";
import { sep } from "node:path";
import { describeParameters } from "../../coverage/index.js";
import { Status } from "../../sim-kernel/index.js";
import { COMPILE_FLAGS, type WarningPolicy } from "../../verilog-parser/index.js";
import { parseArguments, UsageError, withoutFlags } from "../common/arguments.js";
import { say, warn } from "../common/terminal.js";
import { discard, withFolder } from "./lock.js";
import { ALL_FLAGS } from "./options/flags.js";
import { type Copies, gather } from "./report/gather.js";
import { describeRegression, describeSeeds } from "./report/text.js";
import { ENTRIES, ResultsFolder } from "./store/folder.js";
import type { Plan } from "./store/format.js";
import { differenceOf, runsOf, type Verb, verbOf } from "./store/plan.js";

interface Part {
  readonly folder: ResultsFolder;
  readonly plan: Plan;
}

/** Gives the exit status of the whole. The runs of a shard that is not there have no result. */
export async function merge(
  verb: Verb,
  roots: readonly string[],
  target: ResultsFolder,
  copies: Copies,
  policy: WarningPolicy,
): Promise<number> {
  if (roots.length === 0)
    throw new UsageError(`tsim ${verb} merge needs the shards' results folders`);
  const parts = roots.map(readPart);
  for (const { plan, folder } of parts) refuseOtherVerb(verb, plan, folder);
  for (const part of parts) refuseMismatch(parts[0], part);
  const others = parts.filter((part) => !isTarget(part.folder, target));
  const command = withoutFlags(parts[0].plan.command, ALL_FLAGS, ["--shard"]);
  const plan = { ...parts[0].plan, command, shard: undefined };
  return withFolder(target, async (earlier) => {
    if (earlier && others.length === parts.length) discard(target, earlier);
    target.adopt(plan);
    copyResults(plan, others, target);
    const isError = warnOfAbsentShards(parts, policy);
    const stored = parseArguments(command, ALL_FLAGS, COMPILE_FLAGS).flags;
    const judging = { "--waivers": stored["--waivers"], "--fail-under": stored["--fail-under"] };
    const gathered = gather(target, plan, { ...judging, ...copies }, policy);
    say(describeRegression(gathered, target));
    return gathered.summary.status || (isError ? Status.failed : Status.passed);
  });
}

export function refuseOtherVerb(verb: Verb, plan: Plan, { root }: ResultsFolder): void {
  if (verbOf(plan) === verb) return;
  throw new UsageError(
    `${root} holds the results of tsim ${verbOf(plan)}, and not of tsim ${verb}`,
  );
}

function readPart(root: string): Part {
  const folder = new ResultsFolder(root);
  const plan = folder.readPlan();
  if (plan) return { folder, plan };
  throw new UsageError(`${root} is not a results folder: it has no ${ENTRIES.plan}`);
}

function refuseMismatch(first: Part, other: Part): void {
  const [seeds, otherSeeds] = [first, other].map(({ plan }) => describeSeeds(plan.seeds));
  const [tests, otherTests] = [first, other].map(({ plan }) =>
    JSON.stringify(plan.tests.map(({ name, folder, skip }) => [name, folder, skip])),
  );
  const [sweep, otherSweep] = [first, other].map(({ plan }) =>
    JSON.stringify([...new Set(plan.tests.map((test) => describeParameters(test.parameters)))]),
  );
  const difference =
    differenceOf(first.plan, other.plan) ??
    (seeds === otherSeeds ? undefined : `it has ${otherSeeds} and not ${seeds}`) ??
    (sweep === otherSweep ? undefined : "the sweeps differ") ??
    (tests === otherTests ? undefined : "the tests differ");
  if (!difference) return;
  throw new UsageError(
    `${other.folder.root} is not of the same regression as ${first.folder.root}: ${difference}`,
  );
}

/** One that lies inside the target is refused, since clearing the target could remove it. */
function isTarget(folder: ResultsFolder, target: ResultsFolder): boolean {
  if (!existsSync(target.root)) return false;
  const [path, targetPath] = [realpathSync(folder.root), realpathSync(target.root)];
  if (!path.startsWith(targetPath + sep)) return path === targetPath;
  throw new UsageError(`${folder.root} lies inside ${target.root}; name another folder with --out`);
}

/** If a run has two results, a pass never hides a failure. */
function copyResults(plan: Plan, parts: readonly Part[], target: ResultsFolder): void {
  const runs = runsOf(plan);
  const merged = target.readResults(plan, runs);
  for (const { folder } of parts) {
    for (const [run, result] of folder.readResults(plan, runs)) {
      const known = merged.get(run);
      if (known && (known.failure || !result.failure)) continue;
      target.copyRun(run, result, folder);
      merged.set(run, result);
    }
  }
}

/** Returns whether the policy makes that an error. */
function warnOfAbsentShards(parts: readonly Part[], policy: WarningPolicy): boolean {
  const shards = parts.map(({ plan }) => plan.shard);
  const count = shards[0]?.count;
  if (!count || shards.some((shard) => shard?.count !== count)) return false;
  const given = new Set(shards.map((shard) => shard!.index));
  const absent = Array.from({ length: count }, (_, at) => at + 1).filter((at) => !given.has(at));
  if (absent.length === 0) return false;
  return warn(
    policy,
    "missing-shard",
    `no folder was given for shard ${absent.join(", ")} of ${count}`,
  );
}
