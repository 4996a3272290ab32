// `ref` arguments, and named events as arguments (IEEE 1800-2017 13.5.2). A store must know who listens
// to it, so no address is passed: the routine is bound again, with what is passed in place of the port.
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId, SubroutineId } from "../../netlist/design.js";
import type { Position } from "../../netlist/expression.js";
import { integer, read, sequence } from "../../netlist/nodes.js";
import type { TaskCall } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { type DataType, dimensionsOf, widthOf, wordTypeOf } from "../../types/data-type.js";
import { areEquivalent, typeName } from "../../types/relations.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { Routine, SignalSymbol } from "../scope/symbols.js";
import { mentions } from "./assignment-operators.js";
import { resolve } from "./names.js";
import { selfDetermined } from "./operand.js";
import { operandOf, selectSignal } from "./references.js";
import { anyIndex, type Selection } from "./selection.js";
import { signalOf } from "./signals.js";
import { bindSubroutine } from "./subroutines.js";
import { bindDestination } from "./targets.js";
import { type Prelude, temporary } from "./temporaries.js";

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
  // The words of an array lie in the order of their indices.
  const directions = (of: DataType): string =>
    dimensionsOf(of)
      .map(({ left, right }) => left > right)
      .join();
  if (actual.dimensionsLeft > 0 && (actual.slice || directions(type) !== directions(actual.type)))
    scope.refuse(
      { what: "passing a slice, or an array whose range runs the other way, by reference" },
      location,
    );
  if (typeof actual.source === "number") implicitReads?.add(actual.source);
  return actual;
}

/** Of each routine, the copy that is being bound for automatic variables. */
const nesting = new WeakMap<Routine, { key: string; id: SubroutineId }>();

const MOST_BITS_COPIED = 2 ** 16;

/**
 * Leaves out the arguments whose value is copied in and out, as an `inout`'s is. That does the same if
 * nothing else can reach the variable meanwhile, and it serves constant functions and recursion.
 */
export function leaveOutCopied(
  passed: Map<SignalSymbol, Selection>,
  routine: Routine,
  location: SourceLocation,
  scope: Scope,
): void {
  const { signals, scopes, hierarchyComplete } = scope.design;
  const { kind, body } = routine.declaration;
  const all = [...passed.values()];
  const isAnotherRecursion = nesting.has(routine) && nesting.get(routine)!.key !== keyOf(passed);
  for (const [port, actual] of passed) {
    const { source, type } = actual;
    const refuse = (what: string): never =>
      scope.refuse({ what: `passing ${what} by reference` }, location);
    if (actual.owner || typeof source !== "number") {
      if (kind === "task" && mentions(body, ["delay", "event", "wait", "fork", "enable"]))
        refuse("an element of a container to a task that may wait");
      passed.delete(port);
      continue;
    }
    const owner = scopes[signals[source].scope].routine;
    const isEvent = wordTypeOf(type).kind === "event";
    const isAlone = all.every((other) => other === actual || other.source !== source);
    if (signals[source].automaticIn !== undefined && (owner === routine || isAnotherRecursion)) {
      const isOwnPort = owner?.ports.some(
        (each) => each.memo.value === source && isReference(each),
      );
      if (!isOwnPort && (isEvent || mentions(owner?.declaration.body ?? body, ["fork"])))
        refuse("an event, or a variable that a fork shares, on in a recursion");
      if (
        !port.port!.isConst &&
        all.some((other) => other !== actual && mayBeOneWord(other, actual))
      )
        refuse("one variable twice in a recursion");
      passed.delete(port);
    } else if (kind === "function" && owner && owner === scope.routine && isAlone && !isEvent) {
      const isSmall = widthOf(type) <= MOST_BITS_COPIED || !hierarchyComplete;
      if (isSmall && !mentions(body, ["fork"])) passed.delete(port);
    }
  }
}

/**
 * A continuous assignment or a `wait` hears only what its own expression reads, and no value is passed
 * here. So the call reads the variable too: with a computed index, which stands for all of an array.
 */
export function readAtCall(actual: Selection, location: SourceLocation, prelude: Prelude): void {
  const { scope } = prelude;
  const source = actual.source as SignalId;
  const signal = scope.design.signals[source];
  if (signal.automaticIn !== undefined || signal.type === "event") return;
  if (actual.dimensionsLeft === 0 && positionsOf(actual).every(({ value }) => !value))
    return void prelude.hold(selfDetermined(operandOf(actual, location, scope)));
  const indices = signal.dimensions.map((_, at): Position => {
    const given = actual.indices.at(at);
    if (given && !given.value) return given;
    return { value: prelude.hold(integer(0, location)).value, scale: 1, bias: 0 };
  });
  prelude.hold(read(source, signal, indices, location));
}

function mayBeOneWord(a: Selection, b: Selection): boolean {
  const differs = ({ value, bias }: Position, at: number): boolean =>
    !value && at < b.indices.length && !b.indices[at].value && bias !== b.indices[at].bias;
  return a.source === b.source && !a.indices.some(differs);
}

function positionsOf({ indices, parts }: Selection): Position[] {
  return [...indices, ...parts.map(({ offset }) => offset)];
}

/** Equal for calls that can share a copy. */
function keyOf(passed: ReadonlyMap<SignalSymbol, Selection>): string {
  const describe = ([{ name }, actual]: [SignalSymbol, Selection]): unknown => [
    name,
    actual.source,
    actual.parts.map(({ width }) => width),
    positionsOf(actual).map(({ value, scale, bias }) => [value?.width, value?.signed, scale, bias]),
  ];
  return JSON.stringify([...passed].map(describe));
}

/** The copy of the routine for these arguments, and the inputs that give it their computed indices. */
export function copyFor(
  routine: Routine,
  passed: ReadonlyMap<SignalSymbol, Selection>,
  scope: Scope,
): { subroutine: SubroutineId; inputs: TaskCall["inputs"] } {
  const { design } = scope;
  // The instances of a body would each need a copy of their own.
  if (design.sharing) design.sharing.isRefused = true;
  const all = [...passed.values()];
  const key = keyOf(passed);
  const copies = (routine.copies ??= new Map<string, SubroutineId>());
  const outer = nesting.get(routine);
  let subroutine = outer?.key === key ? outer.id : copies.get(key);
  if (subroutine === undefined) {
    subroutine = design.routines.length;
    // A copy that reaches into the frames of its caller serves only that call.
    const isNested = all.some(
      ({ source }) => design.signals[source as SignalId].automaticIn !== undefined,
    );
    if (isNested) nesting.set(routine, { key, id: subroutine });
    else copies.set(key, subroutine);
    try {
      makeCopy(routine, passed, isNested);
    } finally {
      if (isNested) nesting.delete(routine);
    }
  }
  const { ports } = design.routines[subroutine].memo.value!;
  const values = all.flatMap(positionsOf).flatMap(({ value }) => value ?? []);
  return {
    subroutine,
    inputs: values.map((value, at) => ({ port: ports[routine.ports.length + at], value })),
  };
}

function makeCopy(
  routine: Routine,
  passed: ReadonlyMap<SignalSymbol, Selection>,
  isNested: boolean,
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
    const indices = actual.indices.map(throughPort);
    const parts = actual.parts.map((part) => ({ ...part, offset: throughPort(part.offset) }));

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

  try {
    copy.memo.value = { ...bindSubroutine(routine, seen), ...head };
  } finally {
    design.sharing = sharing;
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
