// The charge on a trireg: the value that it keeps while nothing drives it (4.6.3 and 7.14.2).
import type { NodeModel } from "../../image/islands.js";
import { type Bit, X } from "../../image/limbs.js";
import { drive, type StrengthSignal } from "../../image/strength.js";
import type { Machine } from "../machine.js";
import { ticksOf } from "./sources.js";

export class Charge {
  private stored: Bit = X;
  /** Identifies the decay that is under way. */
  private decay: object | undefined;

  constructor(
    private readonly model: NonNullable<NodeModel["charge"]>,
    private readonly machine: Machine,
    private readonly onDecay: () => void,
  ) {}

  get signal(): StrengthSignal {
    return drive(this.stored, this.model.level, this.model.level);
  }

  /** Takes the net's new value. */
  store(value: Bit, floats: boolean): void {
    this.stored = value;
    if (!floats || value === X) this.decay = undefined;
    else if (!this.decay && this.model.decay !== undefined) {
      const decay = (this.decay = {});
      this.machine.schedule(ticksOf(this.model.decay, this.machine), () => {
        if (this.decay !== decay) return;
        this.store(X, true);
        this.onDecay();
      });
    }
  }
}
