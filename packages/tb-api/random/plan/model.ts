// A struct under one shape of inline constraints, with the plan that its draws share.
import type { Variable } from "../core/term.js";
import { Exhausted, type Outcome, type Work } from "../core/work.js";
import type { ConstraintInfo } from "../language/errors.js";
import type { Node } from "../language/nodes.js";
import { type AnyStruct, type Layer, describeRule } from "../language/rules.js";
import { type Choice, Cycle, Picks } from "../model/choices.js";
import type { Hard, Source } from "../model/clauses.js";
import { Replan, Prefixes } from "../model/lowering.js";
import { type Givens, type LayersOf, StructSlot } from "../model/slots.js";
import { InlineTemplate } from "../model/templates.js";
import type { History } from "../solver/group.js";
import { plan } from "./planner.js";
import {
  type Caveats,
  NO_PROBLEM,
  type PlanContext,
  type Problem,
  type Step,
  expandingStep,
} from "./problem.js";

/** One call of `gen`. */
export interface Request {
  readonly struct: AnyStruct;
  readonly inline: Layer;
  readonly givens: Givens;
  readonly layersOf: LayersOf;
}

export interface ModelOptions {
  /** The cycles of cyclic fields, by path. They outlive the model. */
  readonly cycles?: Map<string, Cycle>;
  /** Solve only the hard parts of the rules with these keys. */
  readonly only?: ReadonlySet<string>;
}

export const NO_CAVEATS: Caveats = {};

export class Model implements PlanContext {
  readonly root: StructSlot;
  readonly inline: InlineTemplate;
  readonly parameters: WeakMap<Node, Variable>;
  readonly hardOnly: boolean;
  readonly choices = new Map<Variable, Choice>();
  readonly histories = new Map<Variable, History>();
  readonly prefixes = new Prefixes();
  readonly picks: Picks;
  readonly links: PlanContext["links"] = [];
  /** The rules that solving has come across, by key. */
  readonly sources = new Map<string, Source>();
  givens: Givens;
  stuckOn: readonly Hard[] | undefined;
  caveats = NO_CAVEATS;
  /** Set once an item has had so many hard parts that trying to be uniform used up its effort. */
  private skipsUniform = false;
  private step: Step | undefined;

  constructor(
    { struct, inline, givens, layersOf }: Request,
    readonly work: Work,
    private readonly options: ModelOptions,
  ) {
    this.inline = new InlineTemplate(inline);
    this.parameters = this.inline.parameters;
    this.hardOnly = options.only !== undefined;
    this.givens = givens;
    this.picks = new Picks(work.bits);
    const place = { name: "", depth: 0, off: [], layersOf };
    this.root = new StructSlot(struct, place, [...layersOf(struct), this.inline.layer]);
  }

  /** Takes on another request for the struct, if its inline constraints have the same shape. */
  accepts({ inline, givens }: Request): boolean {
    this.givens = givens;
    return this.inline.load(inline);
  }

  /** If this gives "solved", `root` holds the item. */
  solve(effort: number): Outcome {
    const { work } = this;
    work.spent = 0;
    work.skipsUniform = this.skipsUniform;
    work.allow(effort);
    this.picks.startDraw();
    if (this.givens.fromCaller) this.givens.fill(this.root);
    for (;;) {
      this.stuckOn = undefined;
      this.caveats = NO_CAVEATS;
      try {
        const outcome = (this.step ??= this.planRoot())();
        if (outcome === "solved") this.skipsUniform = work.skipsUniform;
        return outcome;
      } catch (error) {
        if (error instanceof Replan) this.step = undefined;
        else if (!(error instanceof Exhausted)) throw error;
        else if (work.skipsUniform || !this.stuckOn) return "unknown";
        else {
          work.skipsUniform = true;
          work.allow(effort);
        }
        this.picks.startAgain();
      }
    }
  }

  plan(problem: Problem): Step {
    return plan(this, problem);
  }

  admit(source: Source): boolean {
    this.sources.set(source.key, source);
    return this.options.only?.has(source.key) ?? true;
  }

  cycleOf({ name }: Variable): Cycle {
    const cycles = this.options.cycles!;
    return cycles.get(name) ?? cycles.set(name, new Cycle()).get(name)!;
  }

  describe({ rule, scope }: Source): ConstraintInfo {
    return describeRule(this.inline.original(rule), scope);
  }

  private planRoot(): Step {
    return expandingStep(
      this,
      NO_PROBLEM,
      (into) => into.instantiate(this.root),
      (p) => this.plan(p),
    );
  }
}
