// Merges what several commands found out about one planted fault.
import { compareText } from "../../support/collections.js";
import { type FaultData, VERDICTS } from "./format.js";

/** Runs from different folders know a file by different paths, so the key leaves the path out. */
export function faultKey({ source, line, column, id }: FaultData): string {
  return [source, line, column, id.slice(id.lastIndexOf(":"))].join(" ");
}

/** The one in which the fault came further, whichever is given first. */
export function furthest(a: FaultData, b: FaultData): FaultData {
  const lead =
    VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict) ||
    compareText(JSON.stringify(b), JSON.stringify(a));
  return lead >= 0 ? a : b;
}
