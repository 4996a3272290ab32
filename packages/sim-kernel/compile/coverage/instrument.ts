// Netlist -> the same netlist with counters for line and branch coverage.
import { fromByteString } from "../../../support/decode.js";
import {
  isPacked,
  type Netlist,
  type Process,
  type ScopeId,
  type Signal,
  type Statement,
} from "../../../verilog-parser/index.js";
import type { CoveragePoints } from "../../image/coverage-points.js";
import { AssignmentInstrumenter } from "./assignments.js";
import { Counters, readSource } from "./counters.js";
import { Instrumenter } from "./statements.js";

export interface Instrumented {
  readonly netlist: Netlist;
  /** How many counters its `count` statements use. */
  readonly counters: number;
  readonly points: CoveragePoints;
}

/** Kinds of signal that are not hardware that can switch. */
const NOT_TOGGLED: readonly Signal["type"][] = [
  "integer",
  "time",
  "real",
  "event",
  "supply0",
  "supply1",
];

const NOT_COUNTED: readonly Process["kind"][] = ["initializer", "setup", "observer", "sampler"];

export function instrument(netlist: Netlist): Instrumented {
  const counters = new Counters();
  const owners = ownersOf(netlist);
  const withCounts = <T extends { scope: ScopeId; body: Statement }>(item: T): T => ({
    ...item,
    body: new Instrumenter(counters, owners[item.scope]).body(item.body),
  });
  const subroutines = netlist.subroutines.map((each) =>
    counters.inRoutine(each.scope, () => withCounts(each)),
  );
  const processes = netlist.processes.map((process) =>
    NOT_COUNTED.includes(process.kind) ? process : withCounts(process),
  );
  const toggles = netlist.signals.flatMap((signal, id) =>
    owners[signal.scope] === signal.scope && canToggle(signal)
      ? { scope: signal.scope, ...counters.placeOf(signal.location), signal: id }
      : [],
  );
  const toggled = new Set(toggles.map(({ signal }) => signal));
  const { signals, assignments, watchers, changes, selections } = new AssignmentInstrumenter(
    netlist,
    counters,
    toggled,
  );
  const { lines, branches } = counters;
  const sources = [...counters.files.keys()].map((file) => ({
    file,
    text: fromByteString(readSource(file)),
  }));
  return {
    // The watchers start first, so that they already wait when the design's first values arrive.
    netlist: {
      ...netlist,
      signals,
      assignments,
      subroutines,
      processes: [...watchers, ...processes],
    },
    counters: counters.size,
    points: { lines, branches, toggles, changes, selections, sources },
  };
}

/** For each scope, the module instance or generate block that its code is reported under. */
function ownersOf({ scopes }: Netlist): ScopeId[] {
  const owners: ScopeId[] = [];
  for (const [id, { kind, parent }] of scopes.entries()) {
    const isOwner = kind === "module" || kind === "generate" || parent === undefined;
    owners.push(isOwner ? id : owners[parent]);
  }
  return owners;
}

function canToggle(signal: Signal): boolean {
  const { hidden, dataType } = signal;
  return (
    !hidden && dataType !== undefined && isPacked(dataType) && !NOT_TOGGLED.includes(signal.type)
  );
}
