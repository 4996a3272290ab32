// Groups the module instances that may share a body: those of one module that have come out with the
// same generate blocks, the same types, and the same ports on the instances within.
import type * as Syntax from "../../syntax/tree.js";
import { definedType } from "../bind/data-types.js";
import { enumOf } from "../bind/enums.js";
import { parameterOf } from "../bind/parameters.js";
import { signalOf } from "../bind/signals.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import type { Declared } from "../scope/sharing.js";
import type { SignalSymbol } from "../scope/symbols.js";

/** Leaves out the instances that have no like. */
export function groupByShape(design: Design): Declared[][] {
  const counts = new Map<Syntax.Module, number>();
  for (const { kind, definition } of design.scopes)
    if (kind === "module") counts.set(definition, (counts.get(definition) ?? 0) + 1);
  const owned = new Map<Scope, Scope[]>();
  for (const scope of design.scopes) {
    if (scope.kind !== "module") owned.get(scope.module)?.push(scope);
    else if (scope.isInterface || counts.get(scope.definition)! > 1) owned.set(scope, [scope]);
  }

  const numbers = new Map<unknown, number>();
  const numberOf = (thing: unknown): number =>
    numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1;
  const groups = new Map<string, Declared[]>();
  for (const module of owned.keys()) {
    // A nested module names what is declared around it.
    if (module.enclosing) continue;
    const shape: number[] = [];
    const declared = listDeclared(module, owned, (thing) => shape.push(numberOf(thing)));
    const key = shape.join();
    if (!groups.get(key)?.push(declared)) groups.set(key, [declared]);
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

/** `note` gets all that the instance must have in common with another. */
function listDeclared(
  module: Scope,
  owned: ReadonlyMap<Scope, readonly Scope[]>,
  note: (thing: unknown) => void,
): Declared {
  const scopes = [...owned.get(module)!];
  const declared: Declared = {
    module,
    scopes: scopes.map(({ id }) => id),
    signals: [],
    parameters: [],
    routines: [],
    interfaces: new Set(),
  };
  const addSignal = (symbol: SignalSymbol): void => {
    const id = signalOf(symbol);
    declared.signals.push(id);
    note(module.design.signals[id].dataType);
  };
  const reached: Scope[] = [];
  const addInterface = (scope: Scope): void => {
    reached.push(scope);
    if (scope.module === module || declared.interfaces.has(scope.module)) return;
    declared.interfaces.add(scope.module);
    for (const each of owned.get(scope.module)!) {
      scopes.push(each);
      declared.scopes.push(each.id);
    }
  };
  const places = new Map<Scope | undefined, number>();
  // The loop also visits the scopes of the interfaces that it meets.
  for (const scope of scopes) {
    // Two branches of one generate construct may have one name.
    note(scope.kind === "module" ? scope.definition : scope.declared.name);
    note(scope.kind === "generate" && scope.items[0]);
    // One block may lie in another pass of a loop in each instance.
    if (scope.kind !== "module") note(places.get(scope.parent));
    places.set(scope, places.size);
    if (scope.routine?.scope === scope && scope.module === module)
      declared.routines.push(scope.routine);
    for (const symbol of scope.symbols.values()) {
      if (symbol.kind === "signal") addSignal(symbol);
      if (symbol.kind === "type") note(definedType(symbol));
      if (symbol.kind === "enumerator") note(enumOf(symbol.declaration));
      if (symbol.kind === "scope" && symbol.isPort) {
        const { modport, array } = symbol;
        note(JSON.stringify([modport, array?.ranges]));
        (array?.scopes ?? [symbol.scope!]).forEach(addInterface);
      }
      if (symbol.kind !== "parameter") continue;
      const { type, constant, isUnbounded } = parameterOf(symbol);
      declared.parameters.push(symbol);
      note(type);
      note(constant.isString);
      note(isUnbounded);
    }
    for (const { syntax, scopes: children, ascending } of scope.instances) {
      // Two `bind` directives may give their instances one name.
      note(syntax.location);
      note(ascending);
      for (const child of children) {
        note(child.declared.name);
        declared.scopes.push(child.id);
        if (child.isInterface) addInterface(child);
        for (const symbol of child.symbols.values())
          if (symbol.kind === "signal" && symbol.port) addSignal(symbol);
      }
    }
  }
  // Two ports may stand for one interface.
  for (const scope of reached) note(places.get(scope));
  return declared;
}
