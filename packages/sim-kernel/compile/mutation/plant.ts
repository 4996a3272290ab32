// Netlist -> the same netlist with small faults in it, each behind a switch that is off.
// Every instance must have code of its own.
import {
  formatLocation,
  isTopModule,
  type Netlist,
  type Process,
  type ScopeId,
} from "../../../verilog-parser/index.js";
import { countersOfFault, type FaultChoice, type PlantedFaults } from "../../image/faults.js";
import { isOrdinary } from "../models/needs.js";
import type { Planting } from "./expressions.js";
import { outerPorts, StuckPorts } from "./ports.js";
import { Planter } from "./statements.js";
import { FaultTable } from "./table.js";

export interface Mutated {
  readonly netlist: Netlist;
  readonly planted: PlantedFaults;
  /** How many counters the netlist now uses. */
  readonly counters: number;
}

/** The other kinds of process are no part of the hardware. */
const PLANTED_BY: Partial<Record<Process["kind"], "statement" | "initial">> = {
  always: "statement",
  combinational: "statement",
  initial: "initial",
  initializer: "initial",
  setup: "initial",
};

/** `counters` is how many are in use already. */
export function plantFaults(
  netlist: Netlist,
  choice: FaultChoice,
  { testbench, counters: probing }: { testbench: boolean; counters: number },
): Mutated {
  const modules = modulesOf(netlist, testbench);
  const table = new FaultTable(probing);
  const planting: Planting = {
    netlist,
    table,
    ports: new StuckPorts(netlist, testbench, (scope) => modules[scope]),
    signalNames: new Set(netlist.signals.map(({ name }) => name)),
    called: new Set(),
  };
  plantAll(planting, modules);
  const chosen = table.choose(choice);
  return {
    netlist: plantAll(planting, modules),
    planted: { ...chosen, ports: outerPorts(netlist), probing },
    counters: countersOfFault(probing, chosen.faults.length).on,
  };
}

/** For each scope, its module or package. With no testbench, the top-level modules are the bench. */
function modulesOf({ scopes }: Netlist, testbench: boolean): (string | undefined)[] {
  const modules: (string | undefined)[] = [];
  for (const scope of scopes) {
    const { kind, name, module, parent } = scope;
    if (isTopModule(scope) && !testbench) modules.push(undefined);
    else modules.push(kind === "module" ? module : parent === undefined ? name : modules[parent]);
  }
  return modules;
}

function plantAll(planting: Planting, modules: readonly (string | undefined)[]): Netlist {
  const { netlist, ports, called } = planting;
  const assertions = new Set(
    netlist.signals.flatMap(({ assertion, location }) =>
      assertion ? formatLocation(location) : [],
    ),
  );
  const planterIn = (scope: ScopeId): Planter | undefined =>
    modules[scope] === undefined ? undefined : new Planter(planting, assertions, modules[scope]);
  const processes = netlist.processes.map((process) => {
    const [planter, how] = [planterIn(process.scope), PLANTED_BY[process.kind]];
    return planter && how ? { ...process, body: planter[how](process.body) } : process;
  });
  const assignments = netlist.assignments.map((item) => {
    const isPlain = item.origin !== "pull" && isOrdinary(item) && !ports.untouched.has(item);
    return (isPlain && planterIn(item.scope)?.continuous(item)) || item;
  });
  const subroutines = [...netlist.subroutines];
  // The loop also visits the subroutines that it adds. One that only a bench calls is left alone.
  for (const id of called) {
    const { scope, body } = netlist.subroutines[id];
    subroutines[id] = { ...subroutines[id], body: planterIn(scope)?.statement(body) ?? body };
  }
  return { ...netlist, processes, assignments, subroutines };
}
