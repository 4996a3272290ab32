// Starts a model in one simulation: switches, module paths or a timing check, run in TypeScript.
import type { Model } from "../../image/image.js";
import type { Machine } from "../interfaces/machine.js";
import { Island } from "./island.js";
import { startPaths } from "./path-delays.js";
import { startTimingCheck } from "./timing-checks.js";

/** Returns the function that evaluates the model. */
export function startModel(model: Model, machine: Machine): () => void {
  switch (model.kind) {
    case "island":
      return new Island(model, machine).evaluate;
    case "paths":
      return startPaths(model, machine);
    case "timing check":
      return startTimingCheck(model, machine);
  }
}
