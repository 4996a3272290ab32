// Netlist -> lowered design: drivers and classified processes, with nothing ordered yet.
import type {
  Netlist,
  Override,
  SignalId,
  Statement,
  SystemTaskCall,
} from "../../../verilog-parser/index.js";
import { extractModelProcesses, type ModelProcess } from "../models/index.js";
import { codeOf, forEachStatement } from "../netlist/walk.js";
import { addPlaProcesses } from "./async-pla.js";
import { CodeAnalysis } from "./code.js";
import { drivenVariablesToNets } from "./driven-variables.js";
import type { Driver } from "./drivers.js";
import { splitLongBlocks } from "./long-blocks.js";
import { addMonitorProcesses, isMonitor } from "./monitors.js";
import { lowerNets } from "./nets.js";
import { addOutsideDrivers } from "./outside-drivers.js";
import type { ClassifiedProcess } from "./processes.js";
import { Storage } from "./storage.js";
import { Suspension } from "./suspension.js";

export interface LoweredDesign {
  readonly storage: Storage;
  readonly code: CodeAnalysis;
  readonly suspension: Suspension;
  /** Its structural items are superseded by `drivers` and `models`, and its signals by `storage`. */
  readonly netlist: Netlist;
  readonly drivers: readonly Driver[];
  readonly models: readonly ModelProcess[];
  /** In the order in which they start. */
  readonly processes: readonly ClassifiedProcess[];
  readonly overrides: readonly Override[];
  /** The homes of the signals that `overrides` name. */
  readonly overridden: ReadonlySet<number>;
  readonly monitors: ReadonlyMap<Statement, SystemTaskCall>;
  readonly outsideDrivers: ReadonlyMap<SignalId, SignalId>;
  /** Whether a testbench may write and force any signal. */
  readonly testbench: boolean;
}

export function lower(source: Netlist, testbench: boolean): LoweredDesign {
  const wired = drivenVariablesToNets(source);
  const opened = testbench
    ? addOutsideDrivers(wired)
    : { netlist: wired, outsideDrivers: new Map() };
  const extracted = extractModelProcesses(addPlaProcesses(splitLongBlocks(opened.netlist)));

  // The passes above copy the statements that they change, so these are collected after them.

  const overrides = new Set<Override>();
  const monitorCalls = new Set<SystemTaskCall>();
  for (const body of codeOf(extracted.netlist)) {
    forEachStatement(body, (statement) => {
      if (statement.kind === "override") overrides.add(statement);
      if (statement.kind === "system" && isMonitor(statement.name)) monitorCalls.add(statement);
    });
  }
  const forced = [...overrides].flatMap(({ target }) => target.map(({ signal }) => signal));

  const { netlist, monitors } = addMonitorProcesses(extracted.netlist, [...monitorCalls]);
  const { models } = extracted;
  const nets = lowerNets(
    netlist,
    models.flatMap(({ outputs }) => outputs),
    forced,
    testbench,
  );
  const storage = new Storage(nets);
  const suspension = new Suspension(netlist);
  const code = new CodeAnalysis(netlist, storage, suspension);
  return {
    storage,
    code,
    suspension,
    netlist,
    drivers: nets.drivers,
    models,
    processes: netlist.processes.map((process) => code.classify(process)),
    overrides: [...overrides],
    overridden: new Set(forced.map((signal) => storage.spanOfSignal(signal).home)),
    monitors,
    outsideDrivers: opened.outsideDrivers,
    testbench,
  };
}
