// The names that each scope of a design holds.
import type { DesignInfo, ParameterInfo } from "../../../sim-kernel/index.js";
import { elementNames, type ScopeId, type SignalId } from "../../../verilog-parser/index.js";

/** @internal What a name stands for. `tile` in `tile[2]` is a group, whose names are indices. */
export type Member =
  | { readonly kind: "signal"; readonly id: SignalId }
  | { readonly kind: "parameter"; readonly info: ParameterInfo }
  | { readonly kind: "scope"; readonly id?: ScopeId; readonly members: Members };

/** @internal */
export type Members = Map<string, Member>;

/** @internal The top-level modules, and through them every name. */
export function indexNames(design: DesignInfo): Members {
  const tops: Members = new Map();
  const scopes = design.scopes.map(
    ({ parameters }): Members =>
      new Map(parameters.map((info) => [info.name, { kind: "parameter", info }])),
  );
  design.signals.forEach((signal, id) => {
    if (!signal.hidden && signal.address >= 0) {
      scopes[signal.scope].set(signal.name, { kind: "signal", id });
    }
  });
  const memberOf = (id: ScopeId): Member => ({ kind: "scope", id, members: scopes[id] });
  design.scopes.forEach(({ kind, name, parent, interfacePorts }, id) => {
    if (kind !== "package")
      addScope(parent === undefined ? tops : scopes[parent], name, memberOf(id));
    // The ports of a top-level module are its children already.
    for (const port of (parent !== undefined && interfacePorts) || []) {
      const names = elementNames(port.name, port.dimensions);
      port.scopes.forEach((scope, at) => addScope(scopes[id], names[at], memberOf(scope)));
    }
  });
  return tops;
}

/** Enters `tile[2][0]` in the group `tile[2]`, and that in the group `tile`. */
function addScope(siblings: Members, name: string, member: Member): void {
  const [, base, indices] = /^(.+?)((?:\[-?\d+\])+)$/.exec(name) ?? [];
  const steps = base ? [base, ...indices.slice(1, -1).split("][")] : [name];
  let members = siblings;
  for (const step of steps.slice(0, -1)) {
    const group: Member = members.get(step) ?? { kind: "scope", members: new Map() };
    if (group.kind !== "scope" || group.id !== undefined) return void siblings.set(name, member);
    members.set(step, group);
    members = group.members;
  }
  members.set(steps.at(-1)!, member);
}
