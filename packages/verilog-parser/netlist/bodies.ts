// Instances of a module that come out alike share one body: its code is elaborated once, in the ids
// of the first of them, and each instance says which of its own signals those ids stand for.
import type { ScopeId, SignalId, SubroutineId } from "./design.js";

/** For each id that the body's code may hold, its place in the lists of every instance. */
export interface Body {
  readonly signals: ReadonlyMap<SignalId, number>;
  readonly scopes: ReadonlyMap<ScopeId, number>;
  readonly subroutines: ReadonlyMap<SubroutineId, number>;
}

/**
 * An item with an `instance` holds the body's ids in its expressions and statements, and a
 * subroutine does throughout. An item's own `scope`, and the nets that it drives, are the instance's.
 */
export interface BodyInstance {
  readonly body: Body;
  /** Which of the `values` of a per-instance constant is this one's. */
  readonly ordinal: number;
  /** The module's own, the ports of the instances in it, and those of the interfaces that it names. */
  readonly signals: readonly SignalId[];
  /** The first is the instance itself. */
  readonly scopes: readonly ScopeId[];
  readonly subroutines: readonly SubroutineId[];
  /** Whether code outside it names one of its tasks, functions or named blocks. */
  readonly isEntered: boolean;
}

export function signalIn(instance: BodyInstance | undefined, id: SignalId): SignalId {
  return instance ? idIn(instance.signals, instance.body.signals, id) : id;
}

export function scopeIn(instance: BodyInstance | undefined, id: ScopeId): ScopeId {
  return instance ? idIn(instance.scopes, instance.body.scopes, id) : id;
}

export function subroutineIn(instance: BodyInstance | undefined, id: SubroutineId): SubroutineId {
  return instance ? idIn(instance.subroutines, instance.body.subroutines, id) : id;
}

/** An id that the body does not list is that of something in a package, and the same for all. */
function idIn(own: readonly number[], places: ReadonlyMap<number, number>, id: number): number {
  const place = places.get(id);
  return place === undefined ? id : own[place];
}
