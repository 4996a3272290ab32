// One output channel: a receiver that reads it, a monitor that sees what was read, and its rules.
import { Component, type Operand, type Parent } from "tsim/tb-api";
import { after, and, equals, known, not, rose, stable, when, within } from "tsim/tb-api";
import type { RouterModel } from "./model.js";
import { Packet, ReadDelay } from "./packet.js";

/** Gives the three channels the same signal names, so that one set of components fits them all. */
export class Channel extends Component {
  readonly receiver = this.create(Receiver, "receiver");
  readonly monitor = this.create(OutputMonitor, "monitor");

  constructor(parent: Parent, name: string, n: number, model: RouterModel) {
    const bind = { valid: `vld_chan_${n}`, read: `read_enb_${n}`, data: `channel${n}` };
    super(parent, name, { bind });
    this.addChecks(() => model.sampled.levels[n]);
  }

  private addChecks(level: () => number) {
    const { clock, reset, valid, read, data } = this.monitor;
    const check = (name: string, rule: Operand) =>
      this.sim.check(name, clock, rule, { parent: this, disable: reset });
    const holdsBytes = () => level() > 0;

    check("valid while it holds a byte", equals(valid, holdsBytes));
    check("floats when empty", when(not(valid)).then(equals(data, "8'hzz")));
    check("data is known", when(valid).then(known(data)));
    // The scoreboard checks each byte that is read, so one that has waited must have been the same.
    check("data waits to be read", when(and(valid, not(read))).then(after(1, stable(data))));
    check("read within 30", when(rose(valid)).then(within(0, 30, read)));
  }
}

/** Waits a random time once the channel is valid, then reads until its FIFO is empty. */
export class Receiver extends Component {
  readonly clock = this.signal("clock", 1);
  readonly valid = this.signal("valid", 1);
  readonly read = this.signal("read", 1);

  override async run() {
    const { clock, valid, read } = this;
    for (;;) {
      const { cycles } = this.random.gen(ReadDelay);
      read.value = cycles === 0;
      await clock.posedge().until(valid);
      if (cycles > 1) await clock.posedge(cycles - 1);
      await this.readUntilEmpty();
    }
  }

  protected async readUntilEmpty() {
    this.read.value = 1;
    await this.clock.posedge().until(() => !this.valid.sampled);
  }
}

/** Pauses between bytes, so that its FIFO fills again and again. */
export class HaltingReceiver extends Receiver {
  protected override async readUntilEmpty() {
    const { clock, valid, read } = this;
    for (;;) {
      read.value = 1;
      await clock.posedge();
      if (!valid.sampled) return;
      read.value = 0;
      await clock.posedge(this.random.pick([0, 0, 1, 3]));
    }
  }
}

/** Reads one byte, as it must, and then no more for as long as a test holds it. */
export class HeldReceiver extends Receiver {
  held = false;

  protected override async readUntilEmpty() {
    this.read.value = 1;
    await this.clock.posedge();
    this.read.value = 0;
    await this.clock.posedge().until(() => !this.held);
    await super.readUntilEmpty();
  }
}

export class OutputMonitor extends Component {
  /** Each packet, in the cycle in which its parity byte is read. */
  readonly packets = this.port<Packet>("packets");
  /** The cycles from each rise of valid to the first read. */
  readonly delays = this.port<number>("delays");

  readonly clock = this.signal("clock", 1);
  readonly reset = this.signal("reset", 1);
  readonly valid = this.signal("valid", 1);
  readonly read = this.signal("read", 1);
  readonly data = this.signal("data", 8);

  /** What has been read of the present packet. */
  private bytes: number[] = [];
  /** Undefined from the first read until the FIFO is empty. */
  private waited: number | undefined = 0;

  override build() {
    this.everyCycle(this.reset.posedge(), () => (this.bytes = []));
    this.everyCycle(this.clock, () => {
      if (this.reset.sampled || !this.valid.sampled) this.waited = 0;
      else if (this.read.sampled) this.collect();
      else if (this.waited !== undefined) this.waited++;
    });
  }

  override check() {
    const count = this.bytes.length;
    if (count > 0) throw new Error(`a packet stopped after ${count} of its ${this.size} bytes`);
  }

  /** The header, as many payload bytes as it says, and the parity byte. */
  private get size() {
    return (this.bytes[0] >> 2) + 2;
  }

  private collect() {
    if (this.waited !== undefined) this.delays.emit(this.waited);
    this.waited = undefined;
    // An X or a Z is left for the check "data is known" to report.
    if (!this.data.sampledLogic.isKnown) return;
    this.bytes.push(this.data.sampled);
    if (this.bytes.length < this.size) return;
    this.packets.emit(Packet.unpack(this.bytes));
    this.bytes = [];
  }
}
