// Finds the clock of an assertion or of a sampled-value function (IEEE 1800-2017 16.14.6, 16.16), and
// the default disable condition (16.15).
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import type { Expression } from "../../netlist/expression.js";
import type { EventTerm } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { isReading, nameOfReading } from "./assertion-reads.js";
import { bindCondition } from "./bind.js";
import { type Clock, type Monitors } from "./monitors.js";
import { bindEventTerms, namedEvent } from "./timing.js";

/** Something as written, with the scope in which its names are looked up. */
export interface Placed<Node = Syntax.Temporal> {
  readonly syntax: Node;
  readonly scope: Scope;
}

/** What was given for a formal argument, if the syntax is one. Otherwise the syntax itself. */
export function actualOf(syntax: Syntax.Temporal, scope: Scope): Placed {
  if (syntax.kind !== "reference" || syntax.package || syntax.path.length > 1)
    return { syntax, scope };
  const [{ name, selects, location }] = syntax.path;
  const symbol = selects.length === 0 ? scope.lookUp(name, location) : undefined;
  if (symbol?.kind !== "expression" && symbol?.kind !== "temporal-argument")
    return { syntax, scope };
  return actualOf(symbol.value, symbol.scope);
}

export function bindClock(control: Syntax.EventControl, scope: Scope, monitors: Monitors): Clock {
  const terms = clockTerms(control, scope);
  for (const { value, iff } of terms)
    for (const part of iff ? [value, iff] : [value]) monitors.requireStatic(part, "a clock", scope);
  const names = terms.map(({ edge, value, iff }) => {
    const whole = value.kind === "select" && !isReading(value, scope) ? value.operand : value;
    const name = isReading(whole, scope) ? nameOfReading(whole, scope) : "the clock";
    return `${iff ? "enabled " : ""}${edge} of ${name}`;
  });
  return monitors.clock(terms, names.join(" or "));
}

export function clockTerms({ terms, location }: Syntax.EventControl, scope: Scope): EventTerm[] {
  return terms === "*"
    ? scope.fail(assertionErrors.notAClock(), location)
    : bindEventTerms(terms, scope);
}

/** The clock that an argument, the name of a clocking block or a system function stands for, if any. */
export function namedClock(
  written: Syntax.Expression,
  outer: Scope,
): Placed<Syntax.EventControl> | undefined {
  const { syntax, scope } = actualOf(written, outer);
  if (syntax.kind === "clock-argument") return { syntax: syntax.clock, scope };
  if (syntax.kind === "system" && syntax.name === "$global_clock")
    return globalClock(syntax, scope);
  if (syntax.kind === "system" && syntax.name === "$inferred_clock")
    return (
      contextualEvent(scope) ?? scope.fail(assertionErrors.noClock(syntax.name), syntax.location)
    );
  const symbol = syntax.kind === "reference" ? scope.lookUp(syntax.path[0].name) : undefined;
  if (symbol?.kind === "temporal" && syntax.kind === "reference" && syntax.path.length === 1)
    scope.refuse(
      { what: "a sequence as an event", instead: "use 'cover sequence' with an action" },
      syntax.location,
    );
  return symbol?.kind === "clocking" ? { syntax: symbol.clock, scope: symbol.scope } : undefined;
}

/** That of the nearest instance above that declares one (14.14). */
export function globalClock(
  { name, location }: Syntax.SystemCall,
  user: Scope,
): Placed<Syntax.EventControl> {
  const { sharing } = user.design;
  for (let scope: Scope | undefined = user; scope; scope = scope.parent) {
    const found = scope.defaults?.get("global-clocking") as Syntax.DefaultClocking | undefined;
    if (found) return { syntax: found.clock!, scope };
    if (sharing && scope.kind === "module") sharing.isRefused = true;
  }
  return user.fail(assertionErrors.noGlobalClock(name), location);
}

/** That of the procedure around the scope, or else the default one. */
export function contextualClock(scope: Scope, monitors: Monitors): Clock | undefined {
  const found = contextualEvent(scope);
  return found && bindClock(found.syntax, found.scope, monitors);
}

function contextualEvent(scope: Scope): Placed<Syntax.EventControl> | undefined {
  const item = scope.routine ? undefined : scope.design.currentItem;
  const inferred =
    item &&
    "body" in item.syntax &&
    item.syntax.kind !== "assertion" &&
    inferClock(item.syntax, item.scope);
  if (inferred) return { syntax: inferred, scope: item.scope };
  const found = defaultOf("default-clocking", scope);
  if (!found) return undefined;
  const { name, clock, location } = found.syntax as Syntax.DefaultClocking;
  if (clock) return { scope: found.scope, syntax: clock };
  const value: Syntax.Reference = {
    kind: "reference",
    path: [{ ...name!, selects: [] }],
    location,
  };
  return namedClock(value, found.scope) ?? found.scope.fail(assertionErrors.notAClock(), location);
}

function defaultOf(
  kind: Syntax.AssertionDeclaration["kind"],
  scope: Scope | undefined,
): Placed<Syntax.ModuleItem> | undefined {
  if (!scope) return undefined;
  const syntax = scope.defaults?.get(kind);
  // Inside a named sequence or property, those count that hold where it is used.
  const outer = scope.kind === "module" ? scope.enclosing : scope.parent;
  return syntax ? { syntax, scope } : defaultOf(kind, outer);
}

export function defaultDisable(scope: Scope): Expression | undefined {
  const found = defaultOf("default-disable", scope);
  return found && bindCondition((found.syntax as Syntax.DefaultDisable).condition, found.scope);
}

/** The one edge of the procedure's one event control that its statements do not read, as they do a reset. */
function inferClock(procedure: Syntax.Node, scope: Scope): Syntax.EventControl | undefined {
  const controls: Syntax.EventControl[] = [];
  const names = new Set<string>();
  const visit = (node: unknown): void => {
    if (typeof node !== "object" || node === null) return;
    const syntax = node as Syntax.Statement | Syntax.Expression;
    if (syntax.kind === "concurrent-assertion" || syntax.kind === "clock-argument") return;
    if (syntax.kind === "reference") names.add(keyOfName(syntax));
    if (syntax.kind === "timed" && syntax.control.kind === "event") {
      controls.push(syntax.control);
      return visit(syntax.body);
    }
    for (const [key, part] of Object.entries(node)) if (key !== "location") visit(part);
  };
  visit(procedure);
  const [control] = controls;
  if (controls.length !== 1 || control.terms === "*") return undefined;
  const edges = control.terms.filter(({ edge, value }) => edge || namedEvent(value, scope));
  const terms =
    edges.length > 1 ? edges.filter(({ value }) => !names.has(keyOfName(value))) : edges;
  return terms.length === 1 ? { ...control, terms } : undefined;
}

function keyOfName(syntax: Syntax.Expression): string {
  return syntax.kind === "reference" ? syntax.path.map(({ name }) => name).join(".") : "";
}
