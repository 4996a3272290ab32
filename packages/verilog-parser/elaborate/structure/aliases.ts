// Makes the nets of an `alias` statement one (IEEE 1800-2017 10.11).
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import { totalWidth } from "../../netlist/nodes.js";
import type { NetSlice } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import { clip } from "../bind/nets.js";
import { bindTarget } from "../bind/targets.js";
import type { Scope } from "../scope/scope.js";
import { join } from "./connections.js";

export function elaborateAlias({ nets }: Syntax.Alias, scope: Scope): void {
  const { signals, scopes, connections } = scope.design;
  const targets = nets.map((net) => bindTarget(net, "any", scope).target);
  const first = signals[targets[0][0].signal];
  const before = connections.length;
  targets.forEach((target, at) => {
    const fail = (why: string): never => scope.fail(unitErrors.badAlias(why), nets[at].location);
    for (const signal of target.map((part) => signals[part.signal])) {
      if (signal.kind !== "net") fail(`'${signal.name}' is a variable`);
      if (scopes[signal.scope].module !== scope.module)
        fail(`'${signal.name}' is in another module`);
      if (signal.type !== first.type)
        fail(`'${signal.name}' is a ${signal.type} and not a ${first.type}`);
    }
    const [width, wanted] = [target, targets[0]].map(totalWidth);
    if (width !== wanted) fail(`the widths ${wanted} and ${width} differ`);
    if (at === 0) return;
    const [bits, outer] = [target, targets[at - 1]].map((each) =>
      each.flatMap((part) => clip(part, scope)),
    );
    join({ bits, direction: "inout" }, outer, { scope, location: nets[at].location });
    if (connections.slice(before).some(({ inner, outer }) => isSame(inner, outer)))
      fail("these bits are the same");
  });
}

function isSame(a: NetSlice, b: NetSlice): boolean {
  return a.signal === b.signal && a.word === b.word && a.offset === b.offset;
}
