// Hands out code-coverage counters, and records what each stands for.
import { readFileSync } from "node:fs";
import { decodeSource } from "../../../support/decode.js";
import {
  type Count,
  formatLocation,
  outsideMacros,
  type ScopeId,
  type SourceLocation,
} from "../../../verilog-parser/index.js";
import type { Arm, BranchPoint, CodePlace, LinePoint } from "../../image/coverage-points.js";

/** As a byte string. Empty for a file that cannot be read, such as one that a `line directive made up. */
export function readSource(file: string): string {
  try {
    return decodeSource(readFileSync(file));
  } catch {
    return "";
  }
}

export class Counters {
  readonly lines: LinePoint[] = [];
  readonly branches: BranchPoint[] = [];
  /** The index of each file that has a point. */
  readonly files = new Map<string, number>();
  size = 0;
  private decisions = 0;
  private readonly routines = new Map<ScopeId, Count[]>();
  private recorded: Count[] | undefined;
  private replayed: Count[] | undefined;
  private readonly seenLines = new Set<string>();

  placeOf(location: SourceLocation): Omit<CodePlace, "scope"> {
    const { file, line, column } = outsideMacros(location);
    if (!this.files.has(file)) this.files.set(file, this.files.size);
    return { source: this.files.get(file)!, line, column };
  }

  newCount(location: SourceLocation): Count {
    const earlier = this.replayed?.shift();
    if (earlier && formatLocation(earlier.location) === formatLocation(location)) return earlier;
    const count: Count = { kind: "count", counter: this.size++, location };
    this.recorded?.push(count);
    return count;
  }

  /** The copies of a routine, which are made for its `ref` arguments, share their counters. */
  inRoutine<T>(scope: ScopeId, work: () => T): T {
    const earlier = this.routines.get(scope);
    if (earlier?.length) this.replayed = [...earlier];
    else this.routines.set(scope, (this.recorded = []));
    const result = work();
    this.recorded = this.replayed = undefined;
    return result;
  }

  newDecision(): number {
    return this.decisions++;
  }

  addLine(scope: ScopeId, location: SourceLocation, counter: number): void {
    const place = this.placeOf(location);
    const key = `${counter} ${place.line} ${place.source}`;
    if (this.seenLines.has(key)) return;
    this.seenLines.add(key);
    this.lines.push({ scope, ...place, counter });
  }

  addBranch(scope: ScopeId, location: SourceLocation, decision: number, arm: Arm): Count {
    const known = this.size;
    const count = this.newCount(location);
    if (count.counter < known) return count;
    this.branches.push({ scope, ...this.placeOf(location), counter: count.counter, decision, arm });
    return count;
  }
}
