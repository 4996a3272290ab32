// Statements and continuous assignments -> the same, with a switch for each fault.
import {
  type Assignment,
  type Bits,
  constant,
  type ContinuousAssignment,
  type Expression,
  formatLocation,
  type If,
  Logic,
  type Position,
  type SignalId,
  type Statement,
  staticBitsOf,
} from "../../../verilog-parser/index.js";
import { blockOf } from "../coverage/statements.js";
import { rewrite } from "../netlist/rewrite.js";
import { unlessSet } from "../netlist/switches.js";
import { forEachChild } from "../netlist/walk.js";
import { changesOfCondition } from "./changes.js";
import { holdsBits, type Planting, probeOf, Root, whileProbing } from "./expressions.js";
import { signalsIn } from "./ports.js";

const RESET_NAME = /reset|rst(?!a)|clear|clr/i;

/** Plants in the code of one module. */
export class Planter {
  /** The signals whose edges the code that is being visited has waited for. */
  private edges: readonly SignalId[] = [];
  private isResetting = false;

  /** `assertions` holds the place of each. */
  constructor(
    private readonly planting: Planting,
    private readonly assertions: ReadonlySet<string>,
    private readonly module: string,
  ) {}

  statement(node: Statement): Statement {
    if (!this.hasEffect(node)) return node;
    switch (node.kind) {
      case "block":
        return { ...node, body: node.body.map((child) => this.statement(child)) };
      case "assign":
        return this.assignment(node);
      case "if":
        return this.ifChain(node);
      case "case": {
        // A label has no probe of its own: it counts as active once its case has run.
        const labels = this.newRoot();
        const arms = node.arms.map((arm) => ({
          ...arm,
          labels: arm.labels.map((label) => labels.visit(label)),
          body: this.statement(arm.body),
        }));
        const subject = labels.finish(this.value(node.subject), undefined);
        const otherwise = node.otherwise && this.statement(node.otherwise);
        return { ...node, subject, arms, otherwise };
      }
      case "timed": {
        const terms = node.control.kind === "events" ? node.control.terms : [];
        this.edges = terms.flatMap(({ edge, value }) =>
          edge === "change" ? [] : signalsIn(value),
        );
        return { ...node, body: this.statement(node.body) };
      }
      // The head of a loop stays, so that the loop can still be unrolled.
      case "loop":
      case "repeat":
      case "wait":
        return { ...node, body: this.statement(node.body) };
      case "call": {
        const { netlist, called } = this.planting;
        called.add(node.subroutine);
        const inputs = node.inputs.map((input) =>
          holdsBits(netlist, input.port) ? { ...input, value: this.value(input.value) } : input,
        );
        return { ...node, inputs };
      }
      default:
        return node;
    }
  }

  /** Code that runs once has no faults of its own, but a stuck output is stuck there too. */
  initial(body: Statement): Statement {
    return rewrite(body, (node) => {
      const value = node.kind === "assign" && this.stuck(this.newRoot(), node.value, node);
      return value && value !== node.value ? { ...node, value } : undefined;
    });
  }

  continuous(item: ContinuousAssignment): ContinuousAssignment {
    const { netlist, ports } = this.planting;
    const { target, value: clean, location } = item;
    const signals = target.flatMap(({ signal }) => signal ?? []);
    if (signals.length === 0 || !signals.every((id) => holdsBits(netlist, id))) return item;
    const root = this.newRoot();
    let value = root.visit(clean);
    let shift = clean.width;
    for (const part of target) {
      shift -= part.width;
      if (part.signal !== undefined)
        value = root.stick(value, ports.writes.get(part.signal), { ...part, shift });
    }
    if (item.origin === "assign" && !clean.real) {
      const { kind, initial } = netlist.signals[signals[0]];
      const { width } = clean;
      const undriven =
        kind === "net" ? Logic.z(width) : initial ? new Logic(width, 0n) : Logic.x(width);
      const wrong = constant(undriven, clean, location);
      const change = `the assignment to ${this.namesOf(signals)} is dropped`;
      value = root.plant(value, { kind: "assignment", tag: "drop", change, wrong }, location);
    }
    return { ...item, value: root.finish(value, clean) };
  }

  /** Assertions, tsim's own code, and code that only prints or checks are not part of the design. */
  private hasEffect(node: Statement): boolean {
    if (node.kind === "block" && node.hidden) return false;
    if (this.assertions.size > 0 && this.assertions.has(formatLocation(node.location)))
      return false;
    if (node.kind === "assign")
      return node.target.some(({ signal }) => !this.planting.netlist.signals[signal].hidden);
    if (["call", "jump", "disable", "trigger"].includes(node.kind)) return true;
    if (node.kind === "loop") return this.hasEffect(node.body);
    let found = false;
    forEachChild(node, (child) => (found ||= this.hasEffect(child)));
    return found;
  }

  private ifChain(node: If): If {
    const { edges, isResetting } = this;
    const arms = node.arms.map((arm, index) => {
      const root = this.newRoot();
      const condition = changesOfCondition(arm.condition, "if").reduce(
        (sofar, change) => root.plant(sofar, change, arm.location),
        root.visit(arm.condition),
      );
      this.isResetting = isResetting || (index === 0 && this.testsReset(arm.condition, edges));
      const body = this.statement(arm.body);
      this.isResetting = isResetting;
      return { ...arm, condition: root.finish(condition, arm.condition), body };
    });
    return { ...node, arms, otherwise: node.otherwise && this.statement(node.otherwise) };
  }

  /** It only decides what a fault is called. */
  private testsReset(condition: Expression, edges: readonly SignalId[]): boolean {
    const [signal, another] = signalsIn(condition);
    if (signal === undefined || another !== undefined || edges.length === 0) return false;
    const { name } = this.planting.netlist.signals[signal];
    const isLow = condition.kind !== "read";
    // `if (rst_n)` leads to the ordinary work.
    if (/(_n|_ni|_b|[tT][nN])$/.test(name) && !isLow) return false;
    return edges.includes(signal) || RESET_NAME.test(name);
  }

  private assignment(node: Assignment): Statement {
    const { netlist, table } = this.planting;
    const { location } = node;
    const signals = node.target.map(({ signal }) => signal);
    const planted = signals.every((id) => holdsBits(netlist, id)) ? this.bothSides(node) : node;
    const kind = this.isResetting ? "reset" : "assignment";
    const what = this.isResetting ? "reset of" : "assignment to";
    const change = `the ${what} ${this.namesOf(signals)} is dropped`;
    const fault = table.offer({ kind, tag: "drop", change, module: this.module, location });
    if (!fault) return planted;
    const probe = whileProbing(this.planting, [probeOf(fault, location)], location);
    return blockOf([probe, unlessSet(fault.on, planted)], location);
  }

  private bothSides(node: Assignment): Assignment {
    const root = this.newRoot();
    const value = this.stuck(root, root.visit(node.value, undefined, node.location), node);
    const target = node.target.map((part) => ({
      ...part,
      ...this.bits(part),
      indices: part.indices.map((index) => this.position(index)),
    }));
    return { ...node, target, value };
  }

  /** The value for an assignment, with the outputs among its targets held. It finishes the root. */
  private stuck(root: Root, value: Expression, { target, value: clean }: Assignment): Expression {
    const { netlist, ports } = this.planting;
    let shift = clean.width;
    for (const part of target) {
      shift -= part.width;
      const { low, high, start } = staticBitsOf(part, netlist.signals[part.signal].width);
      // Where the select is computed, only a port that holds all that it can reach holds the value.
      const stuck = ports.writes.get(part.signal)?.flatMap((each) => {
        if (start !== undefined) return each;
        const holdsAll = each.offset <= low && each.offset + each.width >= high;
        return holdsAll ? { ...each, offset: 0, width: part.width } : [];
      });
      value = root.stick(value, stuck, { offset: start ?? 0, width: part.width, shift });
    }
    return root.finish(value, clean);
  }

  private bits({ offset, width, within }: Bits): Bits {
    return { offset: this.position(offset), width, within: within && this.bits(within) };
  }

  private position(position: Position): Position {
    return position.value ? { ...position, value: this.value(position.value) } : position;
  }

  private value(clean: Expression): Expression {
    const root = this.newRoot();
    return root.finish(root.visit(clean), clean);
  }

  private newRoot(): Root {
    return new Root(this.planting, this.module);
  }

  private namesOf(signals: readonly SignalId[]): string {
    return [...new Set(signals)].map((id) => this.planting.netlist.signals[id].name).join(", ");
  }
}
