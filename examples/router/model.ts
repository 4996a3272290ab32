// A reference model. From the router's inputs alone it says, for every cycle, what state the router
// is in and how many bytes each FIFO holds. The checks in env.ts and output.ts hold the router to it.
import { Component } from "tsim/tb-api";

/** The codes in `in_port.state`. */
export const STATES = { ADDR_WAIT: 0, DATA_LOAD: 1, PARITY_LOAD: 2, HOLD_STATE: 3, BUSY_STATE: 4 };
export const DEPTH = 16;

export interface Prediction {
  readonly state: keyof typeof STATES;
  /** The address of the packet that is coming in. */
  readonly addr: number;
  /** The bytes in each FIFO. */
  readonly levels: readonly number[];
}

const CLEARED: Prediction = { state: "ADDR_WAIT", addr: 0, levels: [0, 0, 0] };

export class RouterModel extends Component {
  /** As with a signal, `value` is from after the latest edge, and `sampled` from before it. */
  value = CLEARED;
  sampled = CLEARED;

  private readonly reset = this.signal("reset", 1);
  private readonly valid = this.signal("packet_valid", 1);
  private readonly addr = this.signal("data", 8).slice(1, 0);
  private readonly reads = [0, 1, 2].map((n) => this.signal(`read_enb_${n}`, 1));

  override build() {
    this.everyCycle(this.reset.posedge(), () => (this.value = CLEARED));
    this.everyCycle(this.signal("clock", 1), () => {
      this.sampled = this.value;
      if (!this.reset.sampled) this.value = this.step(this.value);
    });
  }

  private step(before: Prediction): Prediction {
    const addr =
      before.state === "ADDR_WAIT" && this.valid.sampled ? this.addr.sampled : before.addr;
    // Address 3 has no FIFO, so it never waits.
    const state = this.nextState(before.state, before.levels[addr] ?? 0);
    // Every move into these two states stores a byte, and no other does. A header that has waited
    // goes in with it.
    const stores = state === "DATA_LOAD" || state === "PARITY_LOAD";
    const stored = before.state === "BUSY_STATE" ? 2 : 1;
    const levels = before.levels.map((level, n) => {
      const taken = level > 0 && this.reads[n].sampled ? 1 : 0;
      return level - taken + (stores && n === addr ? stored : 0);
    });
    return { state, addr, levels };
  }

  private nextState(state: Prediction["state"], level: number): Prediction["state"] {
    if (state === "PARITY_LOAD") return "ADDR_WAIT";
    if (state === "ADDR_WAIT" && !this.valid.sampled) return "ADDR_WAIT";
    const hasHeader = state === "ADDR_WAIT" || state === "BUSY_STATE";
    if (hasHeader) return level > 0 ? "BUSY_STATE" : "DATA_LOAD";
    if (level === DEPTH) return "HOLD_STATE";
    return this.valid.sampled ? "DATA_LOAD" : "PARITY_LOAD";
  }
}
