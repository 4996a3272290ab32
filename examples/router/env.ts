// The router's environment: drivers and monitors on every port, scoreboards, checks and coverage.
//
//   driver -> [ router ] -> channelN.receiver
//     |             |
//   input      channelN.monitor
//     '---> boardN <---'
//
// The scoreboards check what comes out. The checks, with the model, check when.
import { Component, Scoreboard, type Constraint, type ExprOf, type Operand } from "tsim/tb-api";
import { after, and, equals, fell, not, or, past, rose, stable, when, within } from "tsim/tb-api";
import { RouterCoverage } from "./coverage.js";
import { InputDriver, InputMonitor } from "./input.js";
import { DEPTH, RouterModel, STATES } from "./model.js";
import { Channel } from "./output.js";
import { Packet } from "./packet.js";

/** For a router below the top level: `new RouterEnv(sim, "env", { bind: "tile[2].router." })`. */
export class RouterEnv extends Component {
  readonly clock = this.signal("clock", 1);
  readonly reset = this.signal("reset", 1);

  readonly driver = this.create(InputDriver, "driver");
  readonly input = this.create(InputMonitor, "input");
  readonly model = this.create(RouterModel, "model");
  readonly channels = [0, 1, 2].map((n) => this.create(Channel, `channel${n}`, n, this.model));
  readonly boards = [0, 1, 2].map(
    (n) => new Scoreboard<Packet>(this, `board${n}`, { diff: Packet.diff }),
  );
  readonly coverage = new RouterCoverage(this, "coverage");

  override build() {
    // Long enough for the slowest receiver to empty its FIFO after the last packet has gone in.
    this.sim.drainTime = "1us";
    this.checkState();
    this.checkSuspend();
    this.checkErr();
    this.checkReset();
  }

  override connect() {
    for (const [n, { monitor }] of this.channels.entries()) {
      this.input.packets.filter((packet) => packet.addr === n).connect(this.boards[n].expected);
      monitor.packets.connect(this.boards[n].actual);
      // Whatever is in the router is lost in a reset.
      this.everyCycle(this.reset.posedge(), () => this.boards[n].clear());
    }
    // On request only, as GTKWave reads text in a VCD but not every tool does.
    if ("packets" in this.sim.plusargs) {
      const ports = [this.driver.started, ...this.channels.map(({ monitor }) => monitor.packets)];
      for (const port of ports) this.sim.show(port, (p) => `${p.len} bytes to ${p.addr}`);
    }
  }

  override async run() {
    this.sim.clock(this.clock, "10ns");
    await this.applyReset(2);
  }

  /** Holds reset over that many rising edges. With none, it is a pulse that no edge sees. */
  async applyReset(edges: number) {
    this.reset.value = 1;
    await (edges > 0 ? this.clock.posedge(edges) : this.sim.wait("1ns"));
    this.reset.value = 0;
  }

  /** Sends random packets, each under the constraints given for its index. */
  send(count: number, constrain?: (p: ExprOf<typeof Packet>, index: number) => Constraint) {
    const { random } = this;
    return this.driver.play(function* packets() {
      for (let index = 0; index < count; index++) {
        yield random.gen(Packet, (p) => constrain?.(p, index) ?? true);
      }
    });
  }

  /** Outputs move only at rising edges. Looking twice a cycle costs time, so a test asks for it. */
  checkBetweenEdges() {
    const { clock, reset, input, channels } = this;
    const outputs = channels.flatMap(({ monitor }) => [monitor.valid, monitor.data]);
    const steady = and(stable(input.err), stable(input.suspend), ...outputs.map(stable));
    // The clock is sampled low just before it rises.
    const rule = when(fell(clock)).then(steady);
    this.sim.check("outputs are steady", clock.change(), rule, { parent: this, disable: reset });
  }

  private require(name: string, rule: Operand) {
    this.sim.check(name, this.clock, rule, { parent: this, disable: this.reset });
  }

  private checkState() {
    const predicted = () => STATES[this.model.sampled.state];
    this.require("state is as predicted", equals(this.signal("in_port.state", 3), predicted));
  }

  /** The router must suspend for two causes, may for a third, and does at no other time. */
  private checkSuspend() {
    const { model, input } = this;
    const { suspend } = input;
    const headerWaits = () => {
      const { state, addr, levels } = model.sampled;
      return state === "BUSY_STATE" && levels[addr] > 0;
    };
    const targetFull = () => {
      const { state, addr, levels } = model.sampled;
      return (state === "DATA_LOAD" || state === "HOLD_STATE") && levels[addr] === DEPTH;
    };
    const packetEnded = past(1, input.packets);

    this.require("suspend while the FIFO is full", when(targetFull).then(suspend));
    this.require("suspend while a header waits", when(headerWaits).then(suspend));
    this.require(
      "suspend has a cause",
      when(suspend).then(or(targetFull, headerWaits, packetEnded)),
    );
    this.require(
      "suspend ends within 100",
      when(rose(suspend)).then(within(1, 100, fell(suspend))),
    );
  }

  /** Each bad packet has one pulse of its own, even when they come close together. */
  private checkErr() {
    const { err, packets } = this.input;
    const badParity = packets.filter(hasBadParity);
    const errsOwed = () => this.input.errsOwed;

    this.require("err follows bad parity", when(badParity).then(within(1, 10, rose(err))));
    this.require("err has a cause", when(err).then(errsOwed));
    this.require("err comes for each packet", when(errsOwed).then(past(1, 10, badParity)));
    this.require("err lasts one cycle", when(err).then(after(1, not(err))));
  }

  private checkReset() {
    const { sim, clock, reset, input, channels } = this;
    const flags = [
      input.err,
      input.suspend,
      ...channels.map(({ monitor }) => monitor.valid),
    ] as const;
    const buses = channels.map(({ monitor }) => monitor.data);
    // Not `.sampled`, which is from before reset rose.
    const cleared = () =>
      flags.every((flag) => flag.value === 0) &&
      buses.every((bus) => bus.logic.toBinary() === "zzzzzzzz");
    sim.check("reset acts at once", reset.posedge(), cleared, { parent: this });

    const quiet = and(not(or(...flags)), ...buses.map((bus) => equals(bus, "8'hzz")));
    sim.check("reset holds", clock, when(reset).then(quiet), { parent: this });
  }
}

const hasBadParity = (packet: Packet) => packet.kind === "BAD";
