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
  /** The module's own, and the ports of the instances in it. */
  readonly signals: readonly SignalId[];
  /** The first is the instance itself. */
  readonly scopes: readonly ScopeId[];
  readonly subroutines: readonly SubroutineId[];
  /** Whether code outside it names one of its tasks, functions or named blocks. */
  readonly isEntered: boolean;
}

export function signalIn(instance: BodyInstance | undefined, id: SignalId): SignalId {
  return instance ? instance.signals[placeIn(instance.body.signals, id)] : id;
}

export function scopeIn(instance: BodyInstance | undefined, id: ScopeId): ScopeId {
  return instance ? instance.scopes[placeIn(instance.body.scopes, id)] : id;
}

export function subroutineIn(instance: BodyInstance | undefined, id: SubroutineId): SubroutineId {
  return instance ? instance.subroutines[placeIn(instance.body.subroutines, id)] : id;
}

function placeIn(ids: ReadonlyMap<number, number>, id: number): number {
  const place = ids.get(id);
  if (place === undefined) throw new Error("a shared body names something outside its module");
  return place;
}
