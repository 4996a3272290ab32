// Elaborates the items of each module and generate block, once all names and sizes are known.
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Process } from "../../netlist/design.js";
import { hasCalls, isFixed, withSign } from "../../netlist/nodes.js";
import type * as Syntax from "../../syntax/tree.js";
import { mentions } from "../bind/assignment-operators.js";
import { bindPlainAssignment } from "../bind/assignments.js";
import { declaredAssignment, initializeStatics } from "../bind/blocks.js";
import { toConstant } from "../bind/constant.js";
import { clip } from "../bind/nets.js";
import { signalOf } from "../bind/signals.js";
import { bindStatement } from "../bind/statements.js";
import { bindDelays } from "../bind/timing.js";
import { bindSides, transfersOf } from "../bind/transfers.js";
import { checkModports } from "../hierarchy/interfaces.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import { elaborateAlias } from "./aliases.js";
import { checkAttributes } from "./attributes.js";
import { connectInstance } from "./connections.js";
import { elaborateGates, elaborateUdps } from "./gates.js";
import { elaborateSpecify } from "./specify.js";
import { wakingAtStart } from "./zero-init.js";

/** Elaborates the part of a module's own items that comes between two of its instances. */
export type Step = () => void;

/**
 * The standard leaves open the order in which processes start, but benches lean on Icarus's:
 * generate blocks, then instances, then the scope's own initializers, then its other processes.
 * So the steps of a module are listed with the instances that come between them.
 */
export function stepsOf(scope: Scope, steps: (Step | Scope)[] = []): (Step | Scope)[] {
  for (const block of scope.generateBlocks) stepsOf(block, steps);
  for (const instance of scope.instances) {
    steps.push(() => connectInstance(instance, scope));
    for (const child of instance.scopes) steps.push(child);
  }
  steps.push(() => elaborateItems(scope));
  return steps;
}

function elaborateItems(scope: Scope): void {
  scope.checkMemory();
  if (scope.kind === "module") {
    checkAttributes(scope);
    for (const port of scope.definition.portDeclarations) elaborateInitializers(port, scope);
  }
  for (const item of scope.items) {
    if (item.kind === "variable" || item.kind === "port") elaborateInitializers(item, scope);
  }
  if (scope.isSystemVerilog) elaborateStatics(scope);
  const delayedSignals = new Set<string>();
  for (const item of scope.items) {
    scope.design.currentItem = { syntax: item, scope };
    scope.attempt(() => elaborateItem(item, delayedSignals, scope));
  }
  scope.design.currentItem = undefined;
  scope.monitors?.finish();
  scope.monitors = undefined;
}

/**
 * SystemVerilog's initializers come first (IEEE 1800-2017 6.8): those of packages, and then from the
 * outer scopes inwards. Icarus starts every `always` that begins by waiting for any change next.
 */
export function inStartingOrder({ processes: all, scopes }: Design): Process[] {
  const isSetup = ({ kind, scope }: Process): boolean =>
    kind === "initializer" && scopes[scope].isSystemVerilog;
  const rankOf = (scope: Scope): number => {
    if (scope.definition.keyword === "package") return -1;
    return scope.kind === "module" || scope.kind === "generate" ? scope.id : rankOf(scope.parent!);
  };
  const setups = all
    .filter(isSetup)
    .sort((a, b) => rankOf(scopes[a.scope]) - rankOf(scopes[b.scope]))
    .map((process): Process => ({ ...process, kind: "setup" }));
  const processes = all.filter((each) => !isSetup(each) && each.kind !== "setup");
  const startsEarly = ({ kind, body }: Process): boolean => {
    if (kind !== "always" || body.kind !== "timed") return false;
    const { control } = body;
    if (control.kind !== "events") return control.kind === "implicit";
    return control.terms.every((term) => term.edge === "change");
  };
  return [
    ...setups,
    // These take the first samples for assertions.
    ...all.filter(({ kind }) => kind === "setup"),
    ...processes.filter(startsEarly),
    ...processes.filter((each) => !startsEarly(each)),
  ];
}

function elaborateItem(item: Syntax.ModuleItem, delayedSignals: Set<string>, scope: Scope): void {
  switch (item.kind) {
    case "net":
      return elaborateNets(item, scope);
    case "assign":
      for (const each of item.assignments) scope.attempt(() => elaborateAssign(each, item, scope));
      return;
    case "initial":
    case "always":
    case "final":
      return addProcess({ kind: item.kind }, item, scope);
    case "always_ff":
      return addProcess({ kind: "always", keyword: item.kind }, item, scope);
    case "always_comb":
    case "always_latch":
      return addProcess({ kind: "combinational", keyword: item.kind }, item, scope);
    case "assertion":
      return void bindStatement(item.body, scope);
    case "gate":
      return elaborateGates(item, scope);
    case "instantiation": {
      const definition = scope.definitionOf(item.definition)?.definition;
      if (definition?.kind === "primitive") elaborateUdps(item, definition, scope);
      return;
    }
    case "alias":
      return elaborateAlias(item, scope);
    case "modport":
      return checkModports(item, scope);
    case "specify":
      return elaborateSpecify(item, delayedSignals, scope);
    case "unsupported":
      return item.declares ? undefined : scope.refuse(item, item.location);
  }
}

/** The static variables of blocks, tasks and functions get their values once, like a module's own. */
function elaborateStatics(scope: Scope): void {
  const routines = [...scope.symbols.values()].flatMap((symbol) =>
    symbol.kind === "scope" && symbol.scope?.parent === scope && symbol.scope.routine
      ? symbol.scope.routine
      : [],
  );
  const statements = [
    ...routines.flatMap(({ scope, declaration }) =>
      initializeStatics(scope, declaration.declarations),
    ),
    ...initializeStatics(scope),
  ];
  for (const body of statements)
    scope.design.processes.push({
      kind: "initializer",
      scope: scope.id,
      body,
      location: body.location,
    });
}

function addProcess(
  { kind, keyword }: Pick<Process, "kind" | "keyword">,
  { body: written, location }: Syntax.Process,
  scope: Scope,
): void {
  let body = bindStatement(written, scope);
  if (kind === "always" && scope.design.options.zeroInit) body = wakingAtStart(body, scope);
  scope.design.processes.push({ kind, keyword, scope: scope.id, body, location });
}

function elaborateInitializers(
  declaration: Syntax.VariableDeclaration | Syntax.PortDeclaration,
  scope: Scope,
): void {
  for (const declarator of declaration.declarators) {
    const { name, value, location } = declarator;
    if (!value) continue;
    scope.attempt(() => {
      if (
        declaration.kind === "port" &&
        declaration.direction !== "output" &&
        scope.isSystemVerilog
      ) {
        if (
          declaration.direction !== "input" ||
          !scope.definition.portDeclarations.includes(declaration)
        )
          scope.fail(driverErrors.misplacedDefault(name), location);
        if (scope.parent) return;
      }
      const symbol = scope.symbols.get(name);
      if (symbol?.kind === "signal" && scope.design.signals[signalOf(symbol)].kind === "net") {
        scope.fail(errors.netPortWithValue(name), location);
      }
      const assignment = bindPlainAssignment(declaredAssignment(declarator, value), scope);
      const mustFold =
        assignment.kind === "assign" && !isFixed(assignment.value) && !scope.isSystemVerilog;
      const body = mustFold
        ? { ...assignment, value: toConstant(assignment.value, scope) }
        : assignment;
      scope.design.processes.push({ kind: "initializer", scope: scope.id, body, location });
    });
  }
}

/** The delay in a declaration belongs to its assignment if it has one, and else to the net (6.1.3). */
function elaborateNets(declaration: Syntax.NetDeclaration, scope: Scope): void {
  for (const declarator of declaration.declarators) {
    const { name, value } = declarator;
    if (value) {
      scope.attempt(() =>
        elaborateAssign(declaredAssignment(declarator, value), declaration, scope),
      );
      continue;
    }
    const symbol = scope.symbols.get(name);
    if (declaration.delays.length === 0 || symbol?.kind !== "signal") continue;
    const { signals } = scope.design;
    const id = signalOf(symbol);
    signals[id] = { ...signals[id], delays: bindDelays(declaration.delays, 3, scope) };
  }
}

function elaborateAssign(
  syntax: Syntax.Assignment,
  { strength, delays }: Syntax.ContinuousAssign | Syntax.NetDeclaration,
  scope: Scope,
): void {
  const transfers = bindSides(syntax, "driver", scope).flatMap((each) => transfersOf(each, scope));
  const mayAssign = scope.isSystemVerilog && transfers.some(({ value }) => hasCalls(value));
  if (mayAssign && mentions(syntax.value, ["assignment"]))
    scope.fail(driverErrors.assignmentInDriver(), syntax.value.location);
  for (const { target, value } of transfers) {
    scope.design.assignments.push({
      target: target.flatMap((part) => clip(part, scope)),
      value: withSign(value, false),
      strength,
      delays: bindDelays(delays, 3, scope),
      origin: "assign",
      scope: scope.id,
      location: syntax.location,
    });
  }
}
