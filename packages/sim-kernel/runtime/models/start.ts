// Brings the model of a host process to life in one simulation.
import type { HostModel } from "../../image/image.js";
import type { Machine } from "../machine.js";
import { Island } from "./island.js";
import { startPaths } from "./path-delays.js";
import { startTimingCheck } from "./timing-checks.js";

/** Returns the function that evaluates the model. */
export function startHostModel(model: HostModel, machine: Machine): () => void {
  switch (model.kind) {
    case "island":
      return new Island(model, machine).evaluate;
    case "paths":
      return startPaths(model, machine);
    case "timing check":
      return startTimingCheck(model, machine);
  }
}
