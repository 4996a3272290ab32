// Puts thrown errors, waiting tasks and forgotten triggers into words.
import { inspect } from "node:util";
import { type Fault, type Notice, Status } from "../../../sim-kernel/index.js";
import { inspectAwaiter, userFrames } from "../../../support/stack.js";
import { formatLocation, type SourceLocation } from "../../../verilog-parser/index.js";
import type { Scheduler } from "../tasks/scheduler.js";
import type { Task } from "../tasks/task.js";
import type { Wait } from "../tasks/wait.js";

const MAX_LISTED_TASKS = 30;
const MAX_LISTED_WAITS = 4;
const MAX_DIFF_TEXT = 2000;

interface Waiting {
  readonly text: string;
  readonly place?: SourceLocation;
}

/** @internal */
export function faultOfError(error: unknown, task?: Task<unknown>): Fault {
  const [location, ...callers] = userFrames(error);
  const details = [
    ...comparedValues(error),
    ...callers.map((caller) => `called from ${formatLocation(caller)}`),
  ];
  return {
    status: Status.failed,
    message: messageOf(error),
    location,
    origin: task?.chain,
    details,
  };
}

/** @internal */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === "string" ? error : inspect(error);
  const cause = error.cause instanceof Error ? `\ncaused by: ${error.cause.message}` : "";
  return (error.message || error.name) + cause;
}

/** Chai shortens objects in its messages, and leaves it to the reporter to show them. */
function comparedValues(error: unknown): string[] {
  const { actual, expected, showDiff } = Object(error) as Record<string, unknown>;
  if (!showDiff || typeof actual !== "object" || typeof expected !== "object") return [];
  const show = (value: unknown): string =>
    inspect(value, { depth: 4, breakLength: Infinity, compact: true }).slice(0, MAX_DIFF_TEXT);
  return [`expected: ${show(expected)}`, `actual:   ${show(actual)}`];
}

/** @internal The stack of the function that awaits. */
function awaiterOf({ onFired }: Wait): Promise<Error | undefined> {
  return new Promise((resolve) =>
    onFired ? inspectAwaiter(onFired, resolve) : resolve(undefined),
  );
}

/** @internal A line for each thing that a live task waits for, with the user's line if it has one. */
export async function describeTasks({ tasks, timers }: Scheduler): Promise<Waiting[]> {
  const describeWait = async (wait: Wait): Promise<Waiting> => {
    const what = `${wait.trigger.describe()}, since ${timers.format(wait.since)}`;
    const [place] = [...userFrames(await awaiterOf(wait)), ...userFrames(wait.trigger.madeAt)];
    const text = `${wait.task.chain} waits for ${what}${place ? ` (${formatLocation(place)})` : ""}`;
    return { text, place };
  };
  const lines = [...tasks].slice(0, MAX_LISTED_TASKS).flatMap((task) =>
    task.waits.length === 0
      ? [Promise.resolve({ text: `${task.chain} waits for a promise that is not a trigger` })]
      : task.waits
          .toSorted((a, b) => b.since - a.since)
          .slice(0, MAX_LISTED_WAITS)
          .map(describeWait),
  );
  const more = tasks.size - MAX_LISTED_TASKS;
  return [...(await Promise.all(lines)), ...(more > 0 ? [{ text: `and ${more} more tasks` }] : [])];
}

/** @internal A warning for each line that made a trigger and never awaited it. */
export function describeUnawaited({ unawaited, timers }: Scheduler): Notice[] {
  const notices = new Map<string, Notice>();
  const unused = unawaited.list();
  const located = new Set(
    unused.flatMap(({ trigger }) => (trigger.madeAt ? trigger.describe() : [])),
  );
  for (const { trigger, time, before } of unused) {
    const what = trigger.describe();
    if (!trigger.madeAt && located.has(what)) continue;
    const [location] = userFrames(trigger.madeAt ?? before);
    const where = location && !trigger.madeAt ? ", made shortly before this line," : "";
    const key = location ? formatLocation(location) : what;
    if (notices.has(key)) continue;
    const message = `the trigger for ${what}${where} was never awaited`;
    notices.set(key, {
      severity: "warning",
      name: "missing-await",
      message,
      location,
      time: timers.format(time),
    });
  }
  return [...notices.values()];
}

/**
 * @internal A warning for each line at which a function still waits that the test called and did
 * not await. A trigger that lost a `Promise.race` has no such function.
 */
export async function describeAbandoned(waits: readonly Wait[]): Promise<Notice[]> {
  const notices = new Map<string, Notice>();
  for (const wait of waits.slice(0, MAX_LISTED_TASKS)) {
    const [location] = userFrames(await awaiterOf(wait));
    if (!location) continue;
    notices.set(formatLocation(location), {
      severity: "warning",
      name: "missing-await",
      message: "the test ended while this function still waited, so the rest of it never ran",
      location,
      time: wait.trigger.scheduler.timers.format(),
      details: ["await its call, or give it to sim.fork if it is meant to end with the test"],
    });
  }
  return [...notices.values()];
}
