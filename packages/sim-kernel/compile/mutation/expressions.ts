// Expression -> the same expression with a switch for each fault, and the probes that tell which
// faults a run reaches: `a + b` becomes `on ? a - b : a + b`.
import {
  type Expression,
  hasCalls,
  isPacked,
  Logic,
  type Netlist,
  type Position,
  type SignalId,
  someNode,
  type SourceLocation,
  type Statement,
  type SubroutineId,
  vectorType,
  wordTypeOf,
} from "../../../verilog-parser/index.js";
import type { FaultCounters } from "../../image/faults.js";
import { negation } from "../coverage/analysis.js";
import { blockOf } from "../coverage/statements.js";
import { constant, sliceOf } from "../netlist/build.js";
import { rewrite } from "../netlist/rewrite.js";
import { isSet, switchOf, unlessSet } from "../netlist/switches.js";
import * as changes from "./changes.js";
import type { Stuck, StuckPorts } from "./ports.js";
import type { FaultTable, Site } from "./table.js";

/** What all the code of a design is planted with. */
export interface Planting {
  readonly netlist: Netlist;
  readonly table: FaultTable;
  readonly ports: StuckPorts;
  readonly signalNames: ReadonlySet<string>;
  /** The tasks and functions that the design's code has been seen to call. */
  readonly called: Set<SubroutineId>;
}

/** A probe evaluates the whole value with its fault, so a larger one is only seen to be reached. */
const MOST_COMPARED_NODES = 64;

/** Whether its bits are its value. Those of a string or a container only name one. */
export function holdsBits({ signals }: Netlist, signal: SignalId): boolean {
  const { hidden, dataType, real } = signals[signal];
  return !hidden && dataType !== undefined && (real || isPacked(wordTypeOf(dataType)));
}

/** The faults of one whole expression, such as the right side of an assignment. */
export class Root {
  /** Each with the conditions of the `?:` that lead to it. */
  private readonly planted = new Map<FaultCounters, readonly Expression[]>();
  private guards: readonly Expression[] = [];

  constructor(
    private readonly planting: Planting,
    private readonly module: string,
  ) {}

  /** `value`, but while the fault is on what `change` says. */
  plant(value: Expression, change: changes.Change, location: SourceLocation): Expression {
    const { wrong, ...rest } = change;
    return this.switchTo(() => wrong, value, { ...rest, module: this.module, location });
  }

  /** `bits` are those of the signal that the value holds, from its own bit `shift` on. */
  stick(
    value: Expression,
    stuck: readonly Stuck[] = [],
    bits: { offset: number; width: number; shift?: number },
  ): Expression {
    for (const { offset, width, sites } of stuck) {
      const low = Math.max(offset, bits.offset);
      const count = Math.min(offset + width, bits.offset + bits.width) - low;
      if (count <= 0) continue;
      const mask = ((1n << BigInt(count)) - 1n) << BigInt(low - bits.offset + (bits.shift ?? 0));
      for (const level of [0, 1] as const) {
        // One port may hold several parts of a value, so a later part builds on the earlier.
        const inner = value;
        const wrong = (on: number): Expression =>
          changes.stuckAt(withFault(inner, on), mask, level);
        value = this.switchTo(wrong, value, sites[level]);
      }
    }
    return value;
  }

  /** `assignment` is the place of the statement that it is the value of: `i++` has its `+` there. */
  visit(node: Expression, parent?: SourceLocation, assignment?: SourceLocation): Expression {
    const { netlist, ports, table } = this.planting;
    const slice = sliceOf(netlist.signals, node);
    if (slice) return this.stick(node, ports.reads.get(slice.signal), slice);
    const value = this.withOperands(node);
    const token = table.tokenAt(node.location);
    let found: changes.Change[] = [];
    if (node.kind === "binary" || node.kind === "unary") {
      const isImplied = node.kind === "binary" && node.location === assignment;
      if (isImplied || changes.isSpelling(token, node)) found = changes.changesOfOperator(node);
    } else if (node.kind === "constant" && node.location !== parent) {
      if (this.spellsConstant(token)) found = changes.changesOfConstant(node, token);
    }
    return found.reduce((sofar, change) => this.plant(sofar, change, node.location), value);
  }

  /** Puts the probes before `value`. With no `clean` to compare it to, a fault is active once reached. */
  finish(value: Expression, clean: Expression | undefined): Expression {
    if (this.planted.size === 0) return value;
    let nodes = 0;
    const compares =
      clean &&
      !clean.real &&
      !hasCalls(clean) &&
      !someNode(clean, () => ++nodes > MOST_COMPARED_NODES);
    const { width, signed, real, location } = value;
    const probes = [...this.planted].map(([fault, guards]) =>
      probeOf(fault, location, guards, compares && differs(withFault(value, fault.on), clean)),
    );
    const body = whileProbing(this.planting, probes, location);
    return { kind: "compound", body, value, temporaries: [], width, signed, real, location };
  }

  position(position: Position): Position {
    return position.value ? { ...position, value: this.visit(position.value) } : position;
  }

  private withOperands(node: Expression): Expression {
    const visit = (operand: Expression): Expression => this.visit(operand, node.location);
    switch (node.kind) {
      case "read":
        return { ...node, indices: node.indices.map((index) => this.position(index)) };
      case "select":
        return { ...node, operand: this.visit(node.operand), offset: this.position(node.offset) };
      case "resize":
      case "unary":
      case "convert":
        return { ...node, operand: visit(node.operand) };
      case "concat":
        return { ...node, parts: node.parts.map(visit) };
      case "binary":
        return { ...node, left: visit(node.left), right: visit(node.right) };
      case "conditional": {
        const isWritten = this.planting.table.tokenAt(node.location) === "?";
        const condition = (
          isWritten ? changes.changesOfCondition(node.condition, "?:") : []
        ).reduce(
          (sofar, change) => this.plant(sofar, change, node.location),
          visit(node.condition),
        );
        const whenTrue = this.under(node.condition, () => visit(node.whenTrue));
        const whenFalse = this.under(negation(node.condition), () => visit(node.whenFalse));
        return { ...node, condition, whenTrue, whenFalse };
      }
      case "call": {
        const { netlist, called } = this.planting;
        const { ports } = netlist.subroutines[node.subroutine];
        called.add(node.subroutine);
        const args = node.args.map((arg, at) => (holdsBits(netlist, ports[at]) ? visit(arg) : arg));
        return { ...node, args };
      }
      default:
        // What system functions and tsim's own code are given is not changed, but ports stay stuck.
        return this.withStuckReads(node);
    }
  }

  private withStuckReads(node: Expression): Expression {
    const { netlist, ports, called } = this.planting;
    return rewrite(node, (part) => {
      if (part.kind === "call") called.add(part.subroutine);
      const slice = part.kind === "read" && sliceOf(netlist.signals, part);
      return slice ? this.stick(part, ports.reads.get(slice.signal), slice) : undefined;
    });
  }

  private under(condition: Expression, visit: () => Expression): Expression {
    const outer = this.guards;
    if (outer.length < 8 && !hasCalls(condition)) this.guards = [...outer, condition];
    const value = visit();
    this.guards = outer;
    return value;
  }

  /** A number, the name of a parameter, or an operator that was folded. */
  private spellsConstant(token: string): boolean {
    return /^(\w|'.|([-+*/]|<<|>>)$)/.test(token) && !this.planting.signalNames.has(token);
  }

  private switchTo(wrong: (on: number) => Expression, value: Expression, site: Site): Expression {
    const fault = this.planting.table.offer(site);
    if (!fault) return value;
    this.planted.set(fault, this.planted.has(fault) ? [] : this.guards);
    const { width, signed, real, location } = value;
    const arms = { whenTrue: wrong(fault.on), whenFalse: value };
    const condition = isSet(fault.on, location);
    return { kind: "conditional", condition, ...arms, width, signed, real, location };
  }
}

/** What the value is while this switch is on, and so all others are off. */
function withFault(value: Expression, on: number): Expression {
  return rewrite(value, (node) => {
    if (node.kind !== "conditional") return undefined;
    const counter = switchOf(node.condition);
    return counter === undefined ? undefined : counter === on ? node.whenTrue : node.whenFalse;
  });
}

function differs(left: Expression, right: Expression): Expression {
  const { location } = left;
  return { kind: "binary", operator: "!==", left, right, ...vectorType(1), location };
}

/** It sets each counter once, and does nothing more when both are set. */
export function probeOf(
  { reached, active }: FaultCounters,
  location: SourceLocation,
  guards: readonly Expression[] = [],
  isActive?: Expression | false,
): Statement {
  const count = (counter: number): Statement => ({ kind: "count", counter, location });
  const when = (condition: Expression, body: Statement): Statement => ({
    kind: "if",
    arms: [{ condition, body, location }],
    location,
  });
  const counts = [
    unlessSet(reached, count(reached)),
    isActive ? when(isActive, count(active)) : count(active),
  ];
  // An unknown condition takes both arms of a `?:`.
  const one = constant(new Logic(1, 1n), location);
  const guarded = guards.reduceRight<Statement>(
    (body, guard) => when(differs(negation(guard), one), body),
    blockOf(counts, location),
  );
  return unlessSet(active, guarded);
}

export function whileProbing(
  { table }: Planting,
  probes: readonly Statement[],
  location: SourceLocation,
): Statement {
  const arm = { condition: isSet(table.probing, location), body: blockOf(probes, location) };
  return { kind: "if", arms: [{ ...arm, location }], location };
}
