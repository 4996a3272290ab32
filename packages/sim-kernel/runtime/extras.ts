// The parts of the runtime that many designs never use. Leaving them out makes tsim start sooner.
import type { DesignImage } from "../image/image.js";
import type { startHostModel } from "./models/start.js";
import type { findRareBinder } from "./systasks/rare-table.js";
import { findCommonBinder } from "./systasks/table.js";

export interface Extras {
  readonly findRareBinder: typeof findRareBinder;
  readonly startHostModel: typeof startHostModel;
}

export async function loadExtras({ callSites, models }: DesignImage): Promise<Extras> {
  const hasRareCall = callSites.some(({ name }) => !findCommonBinder(name));
  const tasks = hasRareCall ? await import("./systasks/rare-table.js") : undefined;
  const host = models.length > 0 ? await import("./models/start.js") : undefined;
  return {
    findRareBinder: tasks?.findRareBinder ?? notLoaded,
    startHostModel: host?.startHostModel ?? notLoaded,
  };
}

function notLoaded(): never {
  throw new Error("the design uses a part of the runtime that was not loaded for it");
}
