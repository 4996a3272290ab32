// The parts of the runtime that many designs never use. Leaving them out makes tsim start sooner.
import type { DesignImage } from "../../image/image.js";
import type { startModel } from "../models/start.js";
import { findCommonBinder } from "../systasks/index.js";
import type { findRareBinder } from "../systasks/rare-table.js";

export interface Extras {
  readonly findRareBinder: typeof findRareBinder;
  readonly startModel: typeof startModel;
}

export async function loadExtras({ callSites, models }: DesignImage): Promise<Extras> {
  const hasRareCall = callSites.some(({ name }) => !findCommonBinder(name));
  const tasks = hasRareCall ? await import("../systasks/rare-table.js") : undefined;
  const modelling = models.length > 0 ? await import("../models/start.js") : undefined;
  return {
    findRareBinder: tasks?.findRareBinder ?? notLoaded,
    startModel: modelling?.startModel ?? notLoaded,
  };
}

function notLoaded(): never {
  throw new Error("the design uses a part of the runtime that was not loaded for it");
}
