// The parts of the runtime that many designs never use. Leaving them out makes tsim start sooner.
import type { DesignImage } from "../../image/image.js";
import type { CallSite } from "../../image/info.js";
import type { Assertions } from "../assertions/index.js";
import type { startModel } from "../models/start.js";
import type { StartDynamic } from "../systasks/dynamic.js";
import { findCommonBinder } from "../systasks/index.js";
import type { findRareBinder } from "../systasks/rare-table.js";

export interface Extras {
  readonly findRareBinder: typeof findRareBinder;
  readonly startModel: typeof startModel;
  readonly Assertions?: typeof Assertions;
  readonly startDynamic?: StartDynamic;
}

export async function loadExtras({ callSites, info, models, heap }: DesignImage): Promise<Extras> {
  const hasRareCall = callSites.some(
    ({ name }) => !findCommonBinder(name) && !isAssertionTask(name) && !name.startsWith("$."),
  );
  const hasAssertions =
    callSites.some(({ name }) => isAssertionTask(name)) ||
    info.signals.some(({ assertion }) => assertion);
  const isTyped = ({ args }: CallSite): boolean => args.some((each) => "dataType" in each);
  const dynamic =
    heap || callSites.some(isTyped) ? await import("../systasks/dynamic.js") : undefined;
  const tasks = hasRareCall ? await import("../systasks/rare-table.js") : undefined;
  const modelling = models.length > 0 ? await import("../models/start.js") : undefined;
  return {
    Assertions: hasAssertions ? (await import("../assertions/index.js")).Assertions : undefined,
    findRareBinder: tasks?.findRareBinder ?? notLoaded,
    startModel: modelling?.startModel ?? notLoaded,
    startDynamic: await dynamic?.loadDynamic(),
  };
}

function isAssertionTask(name: string): boolean {
  return name.startsWith("$assert");
}

function notLoaded(): never {
  throw new Error("the design uses a part of the runtime that was not loaded for it");
}
