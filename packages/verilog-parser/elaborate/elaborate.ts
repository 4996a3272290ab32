// Turns syntax trees into a netlist, in the order of IEEE 1364-2005 12.8: first the hierarchy and
// its parameters, then the size of every declaration, then everything that uses them.
import { errors } from "../diagnostics/catalogue/elaborate.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { BodyInstance } from "../netlist/bodies.js";
import type {
  InterfacePort,
  Netlist,
  Parameter,
  Process,
  Scope as NetlistScope,
} from "../netlist/design.js";
import { sequence } from "../netlist/nodes.js";
import { UseFinder } from "../netlist/uses.js";
import type * as Syntax from "../syntax/tree.js";
import { holdsHandles } from "../types/relations.js";
import { parameterOf, settleConstant } from "./bind/parameters.js";
import { signalOf } from "./bind/signals.js";
import { asLiteral } from "./bind/strings.js";
import { reportRefusals, subroutineOf } from "./bind/subroutines.js";
import { checkUnresolvedNets } from "./checks/uwire.js";
import { checkAlwaysWaits, checkNeverWaits } from "./checks/waiting.js";
import { checkWriters } from "./checks/writers.js";
import { buildHierarchy } from "./hierarchy/instances.js";
import { chooseTops, collectDefinitions } from "./hierarchy/tops.js";
import { Design, type ElaborationOptions } from "./scope/design.js";
import type { Scope } from "./scope/scope.js";
import { Bodies } from "./structure/bodies.js";
import { inStartingOrder } from "./structure/items.js";
import { elaboratePackages } from "./structure/packages.js";

export type { ElaborationOptions };

/** Throws a CompileError if the design has errors. Warnings are left in `diagnostics`. */
export function elaborate(
  descriptions: readonly Syntax.Description[],
  options: ElaborationOptions,
  diagnostics: Diagnostics,
): Netlist {
  const design = new Design(options, diagnostics);
  const bodies = new Bodies(design);
  let instances: readonly BodyInstance[] = [];
  let initializers: readonly Process[] = [];
  let sized = 0;
  const sizeNewScopes = (): void => {
    const first = sized;
    while (sized < design.scopes.length) sizeDeclarations(design.scopes[sized++]);
    // What could not be sized in a routine that is refused must not be met again.
    for (const scope of design.scopes.slice(first))
      if (scope.routine?.refusals.length) scope.symbols.clear();
  };
  try {
    const unit = collectDefinitions(design, descriptions);
    buildHierarchy(design, chooseTops(design, unit));
    sizeNewScopes();
    design.hierarchyComplete = true;
    instances = bodies.elaborate();
    initializers = elaboratePackages(design, sizeNewScopes);
    reportRefusals(design);
  } catch (error) {
    // Each kind of nesting has a limit of its own, but several together can still be too much.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    diagnostics.fatal(errors.nestedTooDeeply(), design.scopes.at(-1)?.definition.location);
  }
  diagnostics.throwIfErrors();
  const netlist = assemble(design, bodies, instances, initializers);
  checkAlwaysWaits(design, netlist);
  checkUnresolvedNets(design);
  const finder = new UseFinder(netlist.subroutines);
  checkNeverWaits(design, netlist, finder);
  const holders = checkWriters(design, netlist, finder);
  diagnostics.throwIfErrors();
  return { ...netlist, processes: [...holders, ...netlist.processes] };
}

function sizeDeclarations(scope: Scope): void {
  // A package is sized as it is opened.
  if (scope.kind === "package") return;
  scope.checkMemory();
  for (const symbol of scope.symbols.values()) {
    if (symbol.kind === "signal") scope.attempt(() => signalOf(symbol));
    else settleConstant(symbol, scope);
  }
}

function assemble(
  design: Design,
  bodies: Bodies,
  instances: readonly BodyInstance[],
  initializers: readonly Process[],
): Netlist {
  return {
    instances,
    precision: design.precision,
    readsTriggered: design.readsTriggered,
    scopes: design.scopes.map(describeScope),
    signals: design.signals,
    subroutines: design.routines.map((routine) => ({
      ...(bodies.subroutines.get(routine) ?? subroutineOf(routine)),
      isAccessed: routine.isAccessed,
      // If only its copies run, code coverage should not see it.
      ...(routine.copies &&
        !routine.isCalledAsItIs && { body: sequence([], routine.declaration.location) }),
    })),
    processes: [...initializers, ...inStartingOrder(design)],
    assignments: design.assignments,
    connections: design.connections,
    gates: design.gates,
    switches: design.switches,
    udps: design.udps,
    paths: design.paths,
    timingChecks: design.timingChecks,
    heap: design.heap?.image(),
  };
}

function describeScope(scope: Scope): NetlistScope {
  const parameters: Parameter[] = [];
  let interfacePorts: InterfacePort[] | undefined;
  for (const symbol of scope.symbols.values()) {
    if (symbol.kind === "scope" && symbol.isPort) {
      const { name, modport, array } = symbol;
      const scopes = (array?.scopes ?? [symbol.scope!]).map(({ id }) => id);
      const items = scope.design.scopes[scopes[0]]?.modports?.get(modport ?? "")?.values() ?? [];
      const inputs = [...items]
        .filter(({ direction }) => direction === "input")
        .map(({ name }) => name);
      (interfacePorts ??= []).push({
        name,
        dimensions: array?.ranges ?? [],
        scopes,
        modport,
        inputs,
      });
    }
    // A package may hold a parameter that is not supported, if nothing uses it.
    if (symbol.kind !== "parameter" || !symbol.memo.value) continue;
    const { name, local } = symbol;
    const { constant, type } = parameterOf(symbol);
    if (type.kind === "string") parameters.push({ name, value: asLiteral(constant, scope), local });
    else if (!holdsHandles(type)) parameters.push({ name, value: constant, local });
  }
  return {
    kind: scope.kind,
    name: scope.declared.name,
    ...(scope.isUnnamed && { isUnnamed: true }),
    parent: scope.parent?.id,
    module: scope.module === scope ? scope.definition.name : undefined,
    ...(scope.kind === "module" && scope.isInterface && { isInterface: true }),
    ...(scope.isSystemVerilog && { isSystemVerilog: true }),
    ...(interfacePorts && { interfacePorts }),
    timeUnit: scope.timescale.unit,
    timePrecision: scope.timescale.precision,
    parameters,
    location: scope.declared.location,
  };
}
