// The complete solver. Left alone, Z3 gives much the same answer every time. So each draw picks a
// random target for every variable, and assumes as much of the targets as leaves a solution.
import type { Reduced } from "../core/domain.js";
import type { Outcome, Work } from "../core/work.js";
import { toInt } from "../language/integers.js";
import { IntegerScript, VectorScript } from "./smtlib.js";
import { type Session, startSession } from "./z3.js";

/** `cost` is about how long one of Z3's steps takes, in the units of `Work`. */
const THEORIES = {
  integers: { Script: IntegerScript, logic: "QF_LIA", cost: 5 },
  vectors: { Script: VectorScript, logic: "QF_BV", cost: 1 },
};
/** The older of Z3's two solvers for integers is the quicker one on these problems. */
const OPTIONS = "(set-option :produce-unsat-cores true) (set-option :smt.arith.solver 2)";
/** The effort for a check with assumptions. One that needs more is tried again with fewer. */
const ASSUMING_EFFORT = 200_000;
/** The most assumptions that are dropped one at a time. */
const MOST_CONFLICTS = 40;

interface Assumption {
  readonly name: string;
  readonly unknown: string;
  readonly condition: string;
}

export class SmtSolver {
  /** How many assumptions the last solution met. The next draw starts from a few times as many. */
  private met = Infinity;

  constructor(
    private readonly theory: keyof typeof THEORIES,
    private readonly work: Work,
  ) {}

  solve({ domains, own, terms }: Reduced, effort: number): Outcome {
    const { work } = this;
    const { bits } = work;
    const { Script, logic, cost } = THEORIES[this.theory];
    // The order is random too, or the first elements of a list would always fare alike.
    const unknowns = new Map(
      bits.shuffle([...domains]).map(([variable, range], i) => {
        return [variable, { name: `v${i}`, range, target: BigInt(range.draw(bits)) }];
      }),
    );
    const script = new Script(unknowns);
    // They go a variable at a time, since fixing one whole operand is what makes a product easy.
    const assumptions = [...unknowns.values()]
      .flatMap((each) => bits.shuffle(script.declare(each)).map((text) => [each.name, text]))
      .slice(0, 2 * this.met + 4)
      .map(([unknown, condition], i) => ({ name: `a${i}`, unknown, condition }));
    const limits = [...domains.keys()].flatMap((variable) => own.get(variable) ?? []);
    for (const term of bits.shuffle([...limits, ...terms])) if (script.fits) script.assert(term);
    if (!script.fits || work.smtLeft <= 0) return "unknown";
    const run = startSession();
    try {
      run(`${OPTIONS} (set-logic ${logic}) ${script.lines.join("\n")}`);
      const outcome = this.check(run, assumptions, Math.min(effort, work.smtLeft));
      work.smtLeft -= cost * Number(/\d+/.exec(run("(get-info :rlimit)")));
      for (const [variable, unknown] of outcome === "solved" ? unknowns : []) {
        variable.value = toInt(
          script.read(unknown, run(`(eval ${unknown.name} :completion true)`)),
        );
      }
      return outcome;
    } catch (error) {
      // Z3 has run out of memory or of stack. The next session starts clean.
      if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError)
        return "unknown";
      throw error;
    }
  }

  /** Drops assumptions, the last first, until the rest leave a solution. */
  private check(run: Session, assumed: readonly Assumption[], effort: number): Outcome {
    for (const { name, condition } of assumed) {
      run(`(declare-const ${name} Bool) (assert (=> ${name} ${condition}))`);
    }
    for (let conflicts = 0; ;) {
      // `rlimit` counts steps. Unlike a limit on time, it gives the same result on any machine.
      const rlimit = (assumed.length > 0 ? ASSUMING_EFFORT : effort) / THEORIES[this.theory].cost;
      const names = assumed.map(({ name }) => name).join(" ");
      const answer = run(
        `(set-option :rlimit ${Math.ceil(rlimit)}) (check-sat-assuming (${names}))`,
      );
      this.met = assumed.length;
      if (answer === "sat") return "solved";
      if (assumed.length === 0) return answer === "unsat" ? "none" : "unknown";
      if (answer === "unsat" && conflicts++ < MOST_CONFLICTS) {
        const core = new Set(run("(get-unsat-core)").match(/\w+/g));
        const last = assumed.findLastIndex(({ name }) => core.has(name));
        if (last < 0) return "none";
        assumed = assumed.filter((each, i) => i < last || each.unknown !== assumed[last].unknown);
      } else assumed = assumed.slice(0, assumed.length / 3);
    }
  }
}
