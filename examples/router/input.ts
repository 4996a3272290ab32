// The router's input port: a driver that sends packets, and a monitor that sees what was taken.
import { Component, Driver, first } from "tsim/tb-api";
import { Gap, Packet } from "./packet.js";

export class InputDriver extends Driver<Packet> {
  readonly clock = this.signal("clock", 1);
  readonly reset = this.signal("reset", 1);
  readonly valid = this.signal("packet_valid", 1);
  readonly data = this.signal("data", 8);
  readonly suspend = this.signal("suspend_data_in", 1);

  /** Puts each byte on late in its cycle. Only the rising edge should matter to the router. */
  late = false;

  /** Between packets, `data` carries noise that the router must ignore. */
  protected override idle() {
    this.valid.value = 0;
    this.data.value = this.random.int(0, 255);
  }

  /** A reset cuts the packet short. The next is offered at once, even if reset is still high. */
  protected async drive(packet: Packet) {
    const sending = this.sim.fork(() => this.sendBytes(Packet.pack(packet)), "sending");
    await first(sending, this.reset.posedge());
    sending.cancel();
  }

  private async sendBytes(bytes: ArrayLike<number>) {
    const { clock, reset, valid, data, suspend } = this;
    for (let gap = this.random.gen(Gap).cycles; gap > 0; gap--) {
      this.idle();
      await clock.posedge();
    }
    const taken = () => !reset.sampled && !suspend.sampled;
    for (let index = 0; index < bytes.length; index++) {
      if (this.late) await this.sim.wait("7ns");
      valid.value = index < bytes.length - 1;
      data.value = bytes[index];
      await clock.posedge().until(taken);
    }
  }
}

export class InputMonitor extends Component {
  /** Each packet, in the cycle in which the router takes its parity byte. */
  readonly packets = this.port<Packet>("packets");
  /** The idle cycles between each packet and the next. */
  readonly gaps = this.port<number>("gaps");

  readonly reset = this.signal("reset", 1);
  readonly valid = this.signal("packet_valid", 1);
  readonly data = this.signal("data", 8);
  readonly suspend = this.signal("suspend_data_in", 1);
  readonly err = this.signal("err", 1);

  /** The bad packets that `err` had not answered before this cycle. */
  errsOwed = 0;
  /** The same, with this cycle counted. */
  unanswered = 0;
  /** What the router has taken of the present packet. */
  private bytes: number[] = [];
  /** Undefined but between two packets. */
  private gap: number | undefined;

  override build() {
    this.everyCycle(this.reset.posedge(), () => {
      this.bytes = [];
      this.gap = undefined;
      this.unanswered = 0;
    });
    this.everyCycle(this.signal("clock", 1), () => {
      if (this.reset.sampled) return;
      this.errsOwed = this.unanswered;
      this.unanswered -= this.err.sampled;
      this.timeGap();
      this.collect();
    });
  }

  private timeGap() {
    if (this.gap === undefined) return;
    if (this.valid.sampled) {
      this.gaps.emit(this.gap);
      this.gap = undefined;
    } else {
      this.gap++;
    }
  }

  private collect() {
    if (this.suspend.sampled) return;
    if (this.valid.sampled) {
      this.bytes.push(this.data.sampled);
    } else if (this.bytes.length > 0) {
      const packet = Packet.unpack([...this.bytes, this.data.sampled]);
      if (packet.kind === "BAD") this.unanswered++;
      this.packets.emit(packet);
      this.bytes = [];
      this.gap = 0;
    }
  }
}
