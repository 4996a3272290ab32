// A protocol's rules. A monitor judges them as it decodes the bus, and each is a temporal check.
import { nearest } from "../../support/names.js";
import { type Component, Event, type SamplingEvent, type Signal, when } from "../public.js";

/** The option of every model that checks a protocol. */
export interface RuleOptions {
  /** The names of the rules that are not to be checked. */
  readonly waive?: readonly string[];
}

export interface Rule {
  /**
   * Says that the rule applies in this cycle. `fault` is false if it holds, or else tells what is
   * wrong. A failure plots the signals.
   */
  judge(fault: string | false, signals?: readonly (Signal | undefined)[]): void;
}

export class Rules {
  /** Whether a check is about to fail. Monitors then emit nothing, so that it is reported first. */
  broken = false;
  private checks = 0;
  private readonly names: string[] = [];

  constructor(
    private readonly owner: Component,
    private readonly clock: SamplingEvent,
    private readonly waived: readonly string[] = [],
  ) {
    if (!Array.isArray(waived)) throw new TypeError("waive takes a list of the names of rules");
  }

  /** Makes the name one that can be waived, and gives false if it is. */
  isWanted(name: string): boolean {
    this.names.push(name);
    return !this.waived.includes(name);
  }

  add(name: string): Rule {
    if (!this.isWanted(name)) return { judge() {} };
    const { sim } = this.owner;
    const applies = new Event(sim, "applies");
    let failure: { fault: string; signals: readonly (Signal | undefined)[] } | undefined;
    const holds = (): boolean => {
      if (!failure) return true;
      // The plot under a failure begins with what the check read last.
      for (const signal of failure.signals.toReversed()) void signal?.sampledLogic;
      throw new Error(failure.fault);
    };
    // The bundler may rename a function, and a failure shows this one's name.
    Object.defineProperty(holds, "name", { value: "holds" });
    const check = sim.check(name, this.clock, when(applies).then(holds), { parent: this.owner });
    // Dozens of lines of counts would bury every failure.
    check.report = () => check.log.debug(() => `${check.passes} passed, ${check.vacuous} vacuous`);
    // If the clock never ticks, one warning is enough.
    if (this.checks++ > 0) check.check = () => {};
    return {
      judge: (fault, signals) => {
        applies.emit();
        if (fault === false) return;
        failure ??= { fault, signals: signals ?? [] };
        this.broken = true;
      },
    };
  }

  /** Call it once all rules are added. */
  refuseUnknownWaivers(): void {
    for (const name of this.waived) {
      if (this.names.includes(name)) continue;
      const near = nearest(String(name), this.names);
      const hint = near ? `did you mean "${near}"?` : `it has: ${this.names.join("; ")}`;
      throw new RangeError(`${this.owner.path} has no rule "${name}" to waive; ${hint}`);
    }
  }
}

export function describeValue(signal: Signal): string {
  return `${signal.path} is ${signal.sampledLogic.toString()}`;
}
