// Netlist -> netlist: once called, an $async PLA task runs again whenever its inputs change (17.5).
import {
  type EventTerm,
  fixedPosition,
  Logic,
  type Netlist,
  type Process,
  type Statement,
  type SystemTaskCall,
} from "../../../verilog-parser/index.js";
import { Draft } from "../models/draft.js";
import { constant, readSlice, wordCount } from "../netlist/build.js";
import { rewrite } from "../netlist/rewrite.js";
import { codeOf, forEachStatement } from "../netlist/walk.js";

export function addPlaProcesses(netlist: Netlist): Netlist {
  const calls = new Set<unknown>();
  for (const body of codeOf(netlist)) {
    forEachStatement(body, (statement) => {
      if (statement.kind === "system" && statement.name.startsWith("$async$")) calls.add(statement);
    });
  }
  if (calls.size === 0) return netlist;

  const draft = new Draft(netlist);
  const followers: Process[] = [];
  const { processes, subroutines } = rewrite(
    { processes: netlist.processes, subroutines: netlist.subroutines },
    (node) => (calls.has(node) ? follow(node as SystemTaskCall, draft, followers) : undefined),
  );
  return {
    ...netlist,
    signals: draft.signals,
    subroutines,
    processes: [...followers, ...processes],
  };
}

/** Adds the process that repeats the call, and returns the statement that sets it going. */
function follow(call: SystemTaskCall, draft: Draft, followers: Process[]): Statement {
  const { scope, location, args } = call;
  const { signals } = draft;
  const called = draft.addNet(call, 1, { kind: "variable", type: "reg" });
  const watched = args.flatMap((arg) => {
    if (arg.kind !== "signal") return arg.kind === "value" ? [arg.value] : [];
    const { signal } = arg;
    return Array.from({ length: wordCount(signals[signal]) }, (_, word) =>
      readSlice(signals, { signal, word, offset: 0, width: signals[signal].width }, location),
    );
  });
  const terms = watched.map((value): EventTerm => ({ edge: "change", value }));
  const condition = readSlice(signals, called, location);
  const repeat: Statement = {
    kind: "if",
    arms: [{ condition, body: { ...call }, location }],
    location,
  };
  const body: Statement = {
    kind: "timed",
    control: { kind: "events", terms },
    body: repeat,
    location,
  };
  followers.push({ kind: "always", scope, location, body });

  const target = [{ signal: called.signal, indices: [], offset: fixedPosition(0), width: 1 }];
  const value = constant(new Logic(1, 1n), location);
  const mark: Statement = { kind: "assign", blocking: true, target, value, location };
  return { kind: "block", parallel: false, body: [mark, call], location };
}
