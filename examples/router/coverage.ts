// The router's functional coverage. plan.json maps the verification plan onto it.
import { Component, type Hole, type Constraint, type ExprOf } from "tsim/tb-api";
import type { RouterEnv } from "./env.js";
import { DEPTH, STATES } from "./model.js";
import type { Channel } from "./output.js";
import { Packet } from "./packet.js";

export class RouterCoverage extends Component {
  constructor(
    private readonly env: RouterEnv,
    name: string,
  ) {
    super(env, name);
  }

  override connect() {
    this.coverPackets();
    this.coverStateMachine();
    for (const [n, channel] of this.env.channels.entries()) this.coverChannel(n, channel);
  }

  private coverPackets() {
    const { sim, env } = this;
    const options = { instance: env.path, checkedBy: env.boards.map((board) => board.path) };
    sim.cover<Packet>(
      "packet",
      (c) => {
        const addr = c.field(Packet, "addr");
        c.field(Packet, "len", [1, c.range(2, 31), c.range(32, 62), 63], { illegal: [0] });
        const size = c.field(Packet, "size");
        const kind = c.field(Packet, "kind");
        c.cross(addr, size, kind);
        c.item(
          "longest to 1",
          (p) => p.len === 63 && p.addr === 1,
          { seen: true },
          { ignore: [false] },
        );
        c.transitions(addr);
      },
      { ...options, on: env.input.packets },
    );
    // The version cannot be told from the wires, so it comes from the driver.
    sim.cover<Packet>("sent", (c) => c.field(Packet, "version"), {
      ...options,
      on: env.driver.started,
    });
    sim.cover<number>(
      "gap",
      (c) =>
        c.item("cycles", (cycles) => cycles, {
          none: 0,
          short: c.range(1, 3),
          long: c.range(4, Infinity),
        }),
      { ...options, on: env.input.gaps },
    );
  }

  private coverStateMachine() {
    const { clock, reset, path } = this.env;
    // A reset may come and go between two edges. Groups are sampled before these callbacks run.
    let wasReset = false;
    this.everyCycle(reset.posedge(), () => (wasReset = true));
    this.everyCycle(clock, () => (wasReset = false));
    this.sim.cover(
      "fsm",
      (c) => {
        const signal = this.signal("in_port.state", 3);
        const state = c.item("state", signal, STATES, { illegal: "others", unknown: "illegal" });
        c.transitions(state, {
          name: "moves",
          paths: [
            ["ADDR_WAIT", ["ADDR_WAIT", "DATA_LOAD", "BUSY_STATE"]],
            ["DATA_LOAD", ["DATA_LOAD", "PARITY_LOAD", "HOLD_STATE"]],
            ["PARITY_LOAD", "ADDR_WAIT"],
            ["HOLD_STATE", ["HOLD_STATE", "DATA_LOAD", "PARITY_LOAD"]],
            ["BUSY_STATE", ["BUSY_STATE", "DATA_LOAD"]],
          ],
          illegal: "others",
          reset: () => wasReset,
        });
      },
      { instance: path, on: clock.posedge(), when: () => !reset.sampled },
    );
  }

  /** Each channel must see all of this itself. */
  private coverChannel(n: number, { path, monitor }: Channel) {
    const { clock, reset, boards } = this.env;
    const options = { instance: path, perInstance: true, checkedBy: [boards[n].path] };
    this.sim.cover<number>(
      "receiver",
      (c) => c.item("delay", (cycles) => cycles, [0, 1, c.range(2, 15), c.range(16, 29), 30]),
      { ...options, on: monitor.delays },
    );
    this.sim.cover(
      "fifo",
      (c) => {
        const levels = { empty: 0, "part full": c.range(1, 15), full: 16 };
        c.item("level", this.signal(`fifo${n}.count`, 5), levels, { illegal: "others" });
      },
      { ...options, on: clock.posedge(), when: () => !reset.sampled },
    );
  }
}

/** What a reset finds on one channel: a value for each item of `coverResets`. */
export function situation({ model, input }: RouterEnv, n: number): Record<string, string | number> {
  const { state, levels } = model.value;
  return { state, level: levels[n], err: input.err.value, owed: Math.min(input.unanswered, 1) };
}

/** Only the reset test makes this group. It samples it just before each reset. */
export function coverResets(env: RouterEnv, n: number) {
  const levels = Array.from({ length: DEPTH + 1 }, (_, level) => level);
  // The level is that of the FIFO for which the packet is meant.
  const impossible = (state: unknown, level: unknown) =>
    state === "HOLD_STATE"
      ? Number(level) < DEPTH - 1
      : level === 0 && (state === "DATA_LOAD" || state === "PARITY_LOAD");
  return env.sim.cover<ReturnType<typeof situation>>(
    "reset",
    (c) => {
      const state = c.item("state", (s) => s.state, Object.keys(STATES));
      const level = c.item("level", (s) => s.level, levels);
      c.cross(state, level, { ignore: impossible });
      c.item("err", (s) => s.err, [0, 1]);
      c.item("owed", (s) => s.owed, [0, 1]);
    },
    { instance: env.channels[n].path, perInstance: true, checkedBy: [`${env.path}.reset *`] },
  );
}

/** The lengths that close a hole, by its bucket. */
const LENGTHS: Record<string, number> = {
  "1": 1,
  "63": 63,
  // With the header, 15 bytes fill a FIFO just as the parity byte comes.
  "HOLD_STATE => PARITY_LOAD": 15,
};

/** Constraints that make a packet likely to fill the hole. Random traffic fills the rest. */
export function aimAt({ item, bucket, values }: Hole) {
  return (p: ExprOf<typeof Packet>): Constraint => {
    if (item === "longest to 1") return [p.len.eq(63), p.addr.eq(1)];
    if (item === "len" || item === "moves")
      return bucket in LENGTHS ? p.len.eq(LENGTHS[bucket]) : true;
    if (item !== "addr x size x kind") return true;
    const { addr, size, kind } = values as Pick<Packet, "addr" | "size" | "kind">;
    return [p.addr.eq(addr), p.size.eq(size), p.kind.eq(kind)];
  };
}
