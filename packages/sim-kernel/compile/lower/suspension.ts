// Finds the statements that can suspend their process, and so need a state machine.
import type { Netlist, ScopeId, Statement, SubroutineId } from "../../../verilog-parser/index.js";
import { forEachChild } from "../netlist/walk.js";

export class Suspension {
  /** Whether any fork has `join_any` or `join_none`. */
  hasDetached = false;
  /** The scopes that some statement disables. */
  private readonly disabled = new Set<ScopeId>();
  /** The disable statements that lie outside their target. */
  private readonly remote = new Set<Statement>();
  private readonly suspendingTasks = new Set<SubroutineId>();
  private readonly known = new Map<Statement, boolean>();
  private readonly bodies = new Map<ScopeId, Statement>();

  constructor({ processes, subroutines }: Netlist) {
    for (const body of new Set(processes.map((process) => process.body)))
      this.findDisables(body, []);
    for (const [body, scope] of new Map(subroutines.map((each) => [each.body, each.scope]))) {
      this.bodies.set(scope, body);
      this.findDisables(body, [scope]);
    }
    // A task suspends if one that it calls does, and tasks may call each other.
    for (let before = -1; before !== this.suspendingTasks.size;) {
      before = this.suspendingTasks.size;
      this.known.clear();
      subroutines.forEach(({ kind, body }, id) => {
        if (kind === "task" && this.suspends(body)) this.suspendingTasks.add(id);
      });
    }
  }

  /** A remote disable counts: it may end the very activation that executes it. */
  suspends(statement: Statement): boolean {
    switch (statement.kind) {
      case "timed":
      case "wait":
      case "wait-fork":
        return true;
      case "assign":
        return statement.blocking && statement.control !== undefined;
      case "call":
        return this.suspendingTasks.has(statement.subroutine);
      case "disable":
        return this.remote.has(statement);
      default: {
        let found = this.known.get(statement);
        if (found !== undefined) return found;
        found = statement.kind === "block" && statement.parallel && statement.body.length > 0;
        if (!found) forEachChild(statement, (child) => (found ||= this.suspends(child)));
        this.known.set(statement, found);
        return found;
      }
    }
  }

  /** Whether the block or task can be disabled while it waits, and so must be findable at run time. */
  isInterruptible(scope: ScopeId): boolean {
    const body = this.bodies.get(scope);
    return body !== undefined && this.disabled.has(scope) && this.suspends(body);
  }

  private findDisables(statement: Statement, enclosing: readonly ScopeId[]): void {
    if (statement.kind === "disable") {
      this.disabled.add(statement.scope);
      if (!enclosing.includes(statement.scope)) this.remote.add(statement);
    }
    if (statement.kind === "block" && statement.join) this.hasDetached = true;
    const scope = statement.kind === "block" ? statement.scope : undefined;
    if (scope !== undefined) this.bodies.set(scope, statement);
    const inner = scope === undefined ? enclosing : [...enclosing, scope];
    forEachChild(statement, (child) => this.findDisables(child, inner));
  }
}
