// The signals that a piece of code names, with no regard to the order in which it runs.
import type { SourceLocation } from "../diagnostics/location.js";
import { type BodyInstance, subroutineIn } from "./bodies.js";
import type { Process, SignalId, Subroutine, SubroutineId } from "./design.js";
import type { TargetPart } from "./expression.js";
import { type StatementVisitor, visitOperands, visitParts } from "./operands.js";
import type { Statement } from "./statement.js";

/** In the ids that the code holds. What it forces is not among its writes. */
export interface Uses {
  readonly reads: Set<SignalId>;
  readonly writes: {
    readonly part: TargetPart;
    readonly location: SourceLocation;
    readonly isInLoop: boolean;
  }[];
  readonly calls: Set<SubroutineId>;
  /** Its forks, and its statements that have a timing control. */
  readonly timed: Statement[];
}

export class UseFinder {
  private readonly known = new Map<Statement, Uses>();

  constructor(private readonly subroutines: readonly Subroutine[]) {}

  of(body: Statement): Uses {
    const known = this.known.get(body);
    if (known) return known;
    const uses: Uses = { reads: new Set(), writes: [], calls: new Set(), timed: [] };
    let { location } = body;
    let loops = 0;
    const visitor: StatementVisitor = {
      expression(node) {
        if (node.kind === "read") uses.reads.add(node.signal);
        if (node.kind === "call") uses.calls.add(node.subroutine);
        for (const arg of node.kind === "system" ? node.args : [])
          if (arg.kind === "output") visitor.target(arg.target, "blocking");
        visitOperands(node, visitor);
      },
      target(parts) {
        for (const part of parts) uses.writes.push({ part, location, isInLoop: loops > 0 });
      },
      statement(node) {
        ({ location } = node);
        if (node.kind === "call") uses.calls.add(node.subroutine);
        if (node.kind === "override" && node.level === "assign")
          visitor.target(node.target, "blocking");
        const isFork = node.kind === "block" && node.parallel;
        if (isFork || node.kind.startsWith("wait") || ("control" in node && node.control))
          uses.timed.push(node);
        if (node.kind === "loop") loops++;
        visitParts(node, visitor);
        if (node.kind === "loop") loops--;
      },
    };
    visitor.statement(body);
    this.known.set(body, uses);
    return uses;
  }

  /** Visits the process, and once each subroutine that it leads to. `instance` tells what the ids mean. */
  through(process: Process, visit: (uses: Uses, instance: BodyInstance | undefined) => void): void {
    const called = new Set<Subroutine>();
    const enter = ({ body, instance }: Process | Subroutine): void => {
      const uses = this.of(body);
      visit(uses, instance);
      for (const id of uses.calls) called.add(this.subroutines[subroutineIn(instance, id)]);
    };
    enter(process);
    // The loop also visits the subroutines that it adds.
    for (const subroutine of called) enter(subroutine);
  }
}
