// The types of coverage that users see. All else hangs from `sim.cover` and `sim.coverage`.
export type { CoverBuilder } from "./groups/builder.js";
export type { Coverage } from "./groups/coverage.js";
export type { CoverGroup } from "./groups/group.js";
export type { Hole } from "./groups/holes.js";
export type { CoverItem } from "./groups/item.js";
export type {
  CoverOptions,
  CrossOptions,
  ItemOptions,
  TransitionOptions,
} from "./groups/options.js";
