// `ref` arguments, and named events as arguments (IEEE 1800-2017 13.5.2). A store must know who listens
// to it, so no address is passed: the routine is bound again, with what is passed in place of the port.
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { SignalId, SubroutineId } from "../../netlist/design.js";
import type { Expression, Position } from "../../netlist/expression.js";
import { sequence } from "../../netlist/nodes.js";
import type { TaskCall } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { type DataType, dimensionsOf, widthOf, wordTypeOf } from "../../types/data-type.js";
import { areEquivalent, typeName } from "../../types/relations.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { Routine, SignalSymbol } from "../scope/symbols.js";
import { resolve } from "./names.js";
import { selectSignal } from "./references.js";
import { anyIndex, type Selection } from "./selection.js";
import { signalOf } from "./signals.js";
import { bindSubroutine } from "./subroutines.js";
import { bindDestination } from "./targets.js";
import { temporary } from "./temporaries.js";

/** What each `ref` port stands for, while a copy of its routine is bound. */
const actuals = new WeakMap<SignalSymbol, Selection>();

export function actualOf(port: SignalSymbol): Selection | undefined {
  return port.port && actuals.get(port);
}

function typeOfPort(port: SignalSymbol): DataType {
  return port.scope.design.signals[signalOf(port)].dataType;
}

export function isReference(port: SignalSymbol): boolean {
  return port.port!.direction === "ref" || wordTypeOf(typeOfPort(port)).kind === "event";
}

/** The variable, or the part of one, that is passed to the port. */
export function bindActual(port: SignalSymbol, syntax: Syntax.Expression, scope: Scope): Selection {
  const { location } = syntax;
  const { signals, implicitReads } = scope.design;
  const type = typeOfPort(port);
  const isEvent = wordTypeOf(type).kind === "event";
  if (isEvent && port.port!.direction !== "input" && port.port!.direction !== "ref")
    scope.refuse({ what: "an event as an output" }, port.location);
  const { symbol, selectors = [] } = syntax.kind === "reference" ? resolve(syntax, scope) : {};
  const isVariable =
    symbol?.kind === "signal"
      ? signals[signalOf(symbol)].kind === "variable"
      : symbol?.kind === "expression";
  if (!isVariable) scope.fail(statementErrors.referenceToValue(port.name), location, port);
  const actual =
    symbol?.kind === "signal" && (isEvent || port.port!.isConst)
      ? selectSignal(symbol, selectors, anyIndex, location, scope)
      : bindDestination(syntax, "procedure", scope).selections[0];
  if (!areEquivalent(actual.type, type))
    scope.fail(
      statementErrors.referenceType(port.name, typeName(type), typeName(actual.type)),
      location,
      port,
    );
  if (typeof actual.source === "number") implicitReads?.add(actual.source);
  return actual;
}

/** The routines of which a copy is being bound for automatic variables. */
const nesting = new WeakSet<Routine>();

/**
 * Whether copying the value in and out does the same. Nothing else can reach the caller's own
 * variables while a function runs, and so constant functions can pass those too.
 */
export function canBeCopied(
  actual: Selection,
  all: readonly Selection[],
  routine: Routine,
  scope: Scope,
): boolean {
  const { source } = actual;
  if (typeof source !== "number") return true;
  const { signals, scopes } = scope.design;
  const { automaticIn, scope: owner } = signals[source];
  if (automaticIn !== undefined && (routine === scope.routine || nesting.has(routine))) return true;
  const isAlone = all.every((other) => other === actual || other.source !== source);
  const isLocal = scope.routine !== undefined && scopes[owner].routine === scope.routine;
  const isSmall = widthOf(actual.type) <= MOST_BITS_COPIED || !scope.design.hierarchyComplete;
  return (
    routine.declaration.kind === "function" &&
    isLocal &&
    isAlone &&
    isSmall &&
    wordTypeOf(actual.type).kind !== "event"
  );
}

const MOST_BITS_COPIED = 2 ** 16;

/** The copy of the routine for these arguments, and the inputs that give it their computed indices. */
export function copyFor(
  routine: Routine,
  passed: ReadonlyMap<SignalSymbol, Selection>,
  scope: Scope,
): { subroutine: SubroutineId; inputs: TaskCall["inputs"] } {
  const { design } = scope;
  // The instances of a body would each need a copy of their own.
  if (design.sharing) design.sharing.isRefused = true;
  const values: Expression[] = [];
  const keys = [...passed].map(([port, actual]) => {
    const { source, indices, parts, slice } = actual;
    const positions = [...indices, ...parts.map(({ offset }) => offset), ...(slice ? [slice] : [])];
    for (const { value } of positions) if (value) values.push(value);
    const places = positions.map(({ value, scale, bias }) => [
      value?.width,
      value?.signed,
      scale,
      bias,
    ]);
    return [port.name, source, indices.length, parts.map(({ width }) => width), places];
  });
  const isNested = [...passed.values()].some(
    ({ source }) => design.signals[source as SignalId].automaticIn !== undefined,
  );
  const copies = (routine.copies ??= new Map<string, SubroutineId>());
  const key = isNested ? `${design.routines.length}` : JSON.stringify(keys);
  if (!copies.has(key)) {
    copies.set(key, design.routines.length);
    makeCopy(routine, passed, isNested, scope);
  }
  const subroutine = copies.get(key)!;
  const { ports } = design.routines[subroutine].memo.value!;
  return {
    subroutine,
    inputs: values.map((value, at) => ({ port: ports[routine.ports.length + at], value })),
  };
}

function makeCopy(
  routine: Routine,
  passed: ReadonlyMap<SignalSymbol, Selection>,
  isNested: boolean,
  caller: Scope,
): void {
  const { scope, declaration } = routine;
  const { design } = scope;
  const ports = routine.ports.map(signalOf);
  const throughPort = (position: Position): Position => {
    if (!position.value) return position;
    const { signal, value } = temporary(position.value, scope, position.value.location);
    ports.push(signal);
    return { ...position, value };
  };
  const seen = new Map<SignalSymbol, Selection>();
  for (const [port, actual] of passed) {
    const type = typeOfPort(port);
    const directions = (of: DataType): string =>
      dimensionsOf(of)
        .map(({ left, right }) => left > right)
        .join();
    if (actual.dimensionsLeft > 0 && (actual.slice || directions(type) !== directions(actual.type)))
      caller.refuse(
        {
          what: `passing a slice, or an array whose range runs the other way, to the ref argument '${port.name}'`,
        },
        port.location,
      );
    const indices = actual.indices.map(throughPort);
    const parts = actual.parts.map((part) => ({ ...part, offset: throughPort(part.offset) }));
    if (actual.slice) throughPort(actual.slice);
    seen.set(port, { ...actual, declared: port, type, indices, parts, slice: undefined });
  }
  const head = { ports, references: [...passed.keys()].map(signalOf), isNested };
  const copy: Routine = {
    ...routine,
    id: design.routines.length,
    copies: undefined,
    memo: new Memo(),
  };
  design.routines.push(copy);
  // A recursive call needs the ports before the body is there.
  copy.memo.value = {
    ...head,
    kind: declaration.kind,
    scope: scope.id,
    automatic: routine.automatic,
    body: sequence([], declaration.location),
    location: declaration.location,
  };
  const { sharing } = design;
  design.sharing = undefined;
  if (isNested) nesting.add(routine);
  try {
    copy.memo.value = { ...bindSubroutine(routine, seen), ...head };
  } finally {
    design.sharing = sharing;
    if (isNested) nesting.delete(routine);
  }
}

/** Does some work in which the routine's `ref` ports stand for these, and otherwise for themselves. */
export function withActuals<T>(
  { ports }: Routine,
  given: ReadonlyMap<SignalSymbol, Selection> | undefined,
  work: () => T,
): T {
  const set = (port: SignalSymbol, actual: Selection | undefined): unknown =>
    actual ? actuals.set(port, actual) : actuals.delete(port);
  const outer = ports.map((port) => actuals.get(port));
  for (const port of ports) set(port, given?.get(port));
  try {
    return work();
  } finally {
    ports.forEach((port, at) => set(port, outer[at]));
  }
}
