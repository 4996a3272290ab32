// Netlist -> netlist: each $monitor gets a process that waits for its arguments to change.
import {
  type EventTerm,
  type Netlist,
  type Process,
  someNode,
  type Statement,
  type SystemTaskCall,
} from "../../../verilog-parser/index.js";

/** The task that such a process calls. It has no `$`, so it cannot clash. */
const MONITOR_CHANGED = "monitor changed";

export const isMonitor = (name: string): boolean => /^\$f?monitor[bho]?$/.test(name);
export const isStrobe = (name: string): boolean => /^\$f?strobe[bho]?$/.test(name);

export interface WithMonitors {
  readonly netlist: Netlist;
  /** From each call of `MONITOR_CHANGED` to its $monitor. */
  readonly monitors: ReadonlyMap<Statement, SystemTaskCall>;
}

export function addMonitorProcesses(
  netlist: Netlist,
  calls: readonly SystemTaskCall[],
): WithMonitors {
  const monitors = new Map<Statement, SystemTaskCall>();
  const processes = calls.flatMap((call): Process[] => {
    const { scope, location } = call;
    // $time does not make a monitor print (17.1.3), and nor does anything else that reads no signal.
    const terms = call.args.flatMap((arg): EventTerm[] =>
      arg.kind === "value" && someNode(arg.value, ({ kind }) => kind === "read")
        ? [{ edge: "change", value: arg.value }]
        : [],
    );
    if (terms.length === 0) return [];
    const body: Statement = { kind: "system", name: MONITOR_CHANGED, args: [], scope, location };
    monitors.set(body, call);
    return [
      {
        kind: "always",
        scope,
        location,
        body: { kind: "timed", control: { kind: "events", terms }, body, location },
      },
    ];
  });
  return { netlist: { ...netlist, processes: [...netlist.processes, ...processes] }, monitors };
}
