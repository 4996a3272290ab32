// The error that ends a simulation whose time step never ends.
import type { SourceLocation } from "../../../verilog-parser/index.js";

/** Thrown through the generated code, to end a time step that would never end by itself. */
export class Stalled extends Error {
  readonly location: SourceLocation | undefined;

  constructor(message: string, location?: SourceLocation) {
    super(message);
    this.location = location;
  }
}

export function endlessRecursion(location?: SourceLocation): Stalled {
  return new Stalled("tasks or functions call each other without end, or too deeply", location);
}
