// The router's tests, which tb.ts runs from the command and router.test.ts from mocha.
// A test ends once its packets have gone in and the router has had time to deliver them.
import { call, type Sim } from "tsim/tb-api";
import { aimAt, coverResets, situation } from "./coverage.js";
import { RouterEnv } from "./env.js";
import { HaltingReceiver, HeldReceiver, Receiver } from "./output.js";
import { Gap, Packet, ReadDelay, parityOf } from "./packet.js";

export const timeout = "5ms";

/** A constraint that has the name of another takes its place. */
const allowAddress3 = (sim: Sim) => sim.extend(Packet, (p) => ({ legalAddr: p.addr.le(3) }));
const eitherKind = (sim: Sim) => sim.random.pick(["GOOD", "BAD"] as const);

export const tests: Record<string, (sim: Sim) => Promise<void>> = {
  async "one packet of five bytes to port 0"(sim) {
    const env = new RouterEnv(sim, "env");
    env.boards[1].mayBeEmpty = env.boards[2].mayBeEmpty = true;
    await env.send(1, (p) => [p.addr.eq(0), p.len.eq(5)]);
  },

  async "random traffic"(sim) {
    const env = new RouterEnv(sim, "env");
    await env.send(50);
  },

  async "bad parity"(sim) {
    const env = new RouterEnv(sim, "env");
    await env.send(40, (p) => p.kind.eq(eitherKind(sim)));
    // Every way in which the parity byte can be wrong.
    await env.send(255, (p, index) => [
      p.len.le(2),
      p.kind.eq("BAD"),
      p.parity.eq(call(parityOf, p.addr, p.len, p.payload).xor(index + 1)),
    ]);
  },

  async "address 3 is swallowed"(sim) {
    allowAddress3(sim);
    const env = new RouterEnv(sim, "env");
    await env.send(36, (p, index) => [
      p.addr.eq(index % 2 === 0 ? 3 : index % 3),
      p.kind.eq(eitherKind(sim)),
    ]);
  },

  async "every header, good and bad"(sim) {
    allowAddress3(sim);
    const env = new RouterEnv(sim, "env");
    for (const kind of ["GOOD", "BAD"] as const) {
      await env.send(63 * 4, (p, index) => [
        p.len.eq(1 + (index >> 2)),
        p.addr.eq(index % 4),
        p.kind.eq(kind),
      ]);
    }
  },

  async "every byte value, after a long silence"(sim) {
    const env = new RouterEnv(sim, "env");
    await env.send(3, (p, index) => p.addr.eq(index));
    await env.clock.posedge(1100);
    // The three equal bytes take the parity byte through every value too.
    for (let index = 0; index < 3 * 256; index++) {
      const [addr, payload] = [index % 3, Array(3).fill(index % 256)];
      const bytes = [(3 << 2) | addr, ...payload, parityOf(addr, 3, payload)];
      await env.driver.send(Packet.unpack(bytes));
    }
  },

  async "short packets in a rush, with quick receivers"(sim) {
    allowAddress3(sim);
    sim.extend(Packet, (p) => ({ short: p.len.le(3) }));
    sim.extend(Gap, (gap) => ({ brief: gap.cycles.le(1) }));
    sim.extend(ReadDelay, (delay) => ({ quick: delay.cycles.le(4) }));
    const env = new RouterEnv(sim, "env");
    await env.send(200, (p) => p.kind.eq(eitherKind(sim)));
  },

  async "a full FIFO does not hold up the others"(sim) {
    allowAddress3(sim);
    sim.extend(Gap, (gap) => ({ brief: gap.cycles.le(1) }));
    sim.extend(ReadDelay, (delay) => ({ slowest: delay.cycles.eq(30) }));
    const env = new RouterEnv(sim, "env");
    for (let round = 0; round < 72; round++) {
      // With the header and the parity byte, 14 bytes just fill a FIFO.
      await env.send(1, (p) => [p.addr.eq(round % 3), p.len.eq(14)]);
      await env.send(3, (p, index) => [
        index > 0 || p.addr.eq(round % 4),
        p.len.le(3),
        p.kind.eq(eitherKind(sim)),
      ]);
    }
  },

  async "every set of full FIFOs at once"(sim) {
    sim.replace(Receiver, HeldReceiver);
    allowAddress3(sim);
    sim.extend(ReadDelay, (delay) => ({ quick: delay.cycles.within(1, 4) }));
    const env = new RouterEnv(sim, "env");
    const receivers = env.channels.map(({ receiver }) => receiver as HeldReceiver);
    for (let set = 1; set < 8; set++) {
      const full = [0, 1, 2].filter((n) => (set >> n) & 1);
      for (const n of full) {
        receivers[n].held = true;
        await env.send(1, (p) => [p.addr.eq(n), p.len.eq(15)]);
      }
      await env.send(12, (p) => [full.map((n) => p.addr.ne(n)), p.kind.eq(eitherKind(sim))]);
      for (const receiver of receivers) receiver.held = false;
      await env.clock.posedge(30);
    }
  },

  async "halting receivers and a late sender"(sim) {
    sim.replace(Receiver, HaltingReceiver);
    allowAddress3(sim);
    const env = new RouterEnv(sim, "env");
    env.driver.late = true;
    await env.reset.negedge();
    env.checkBetweenEdges();
    await env.send(100, (p) => p.kind.eq(eitherKind(sim)));
  },

  async "back-to-back long packets with slow receivers"(sim) {
    sim.extend(Packet, (p) => ({ long: p.size.eq("LARGE") }));
    sim.extend(Gap, (gap) => ({ none: gap.cycles.eq(0) }));
    sim.extend(ReadDelay, (delay) => ({ slow: delay.cycles.ge(25) }));
    const env = new RouterEnv(sim, "env");
    await env.send(40);
  },

  async "constraints by index"(sim) {
    const env = new RouterEnv(sim, "env");
    await env.send(63, (p, index) => [
      p.len.eq(index + 1),
      p.addr.eq(Math.floor(index / 2) % 3),
      p.payload.each((byte, position) => position < 1 || byte.eq(position)),
    ]);
  },

  async "reset at random moments"(sim) {
    allowAddress3(sim);
    const env = new RouterEnv(sim, "env");
    const traffic = env.send(150, (p) => p.kind.eq(eitherKind(sim)));
    while (!traffic.done) {
      await env.clock.posedge(sim.random.int(3, 150));
      await env.applyReset(sim.random.pick([0, 1, 2, 20]));
    }
  },

  async "reset in every state, at every FIFO level"(sim) {
    const env = new RouterEnv(sim, "env");
    await env.reset.negedge();
    for (const [n, { monitor }] of env.channels.entries()) {
      const resets = coverResets(env, n);
      const resetting = sim.fork(async () => {
        while (resets.grade < 1) {
          const holes = resets.holes().map((hole) => Object.entries(hole.values));
          await env.clock.negedge().until(() => {
            const now = situation(env, n);
            return holes.some((hole) => hole.every(([item, value]) => now[item] === value));
          });
          resets.sample(situation(env, n));
          await env.applyReset(sim.random.pick([0, 1]));
          // A whole packet must get through, to show that the reset left nothing behind.
          await monitor.packets.next();
        }
      });
      while (!resetting.done) {
        // Only a length of 14 leaves a FIFO full after its packet.
        const len = sim.random.pick([14, sim.random.int(1, 20)]);
        await env.send(1, (p) => [p.addr.eq(n), p.len.eq(len), p.kind.eq(eitherKind(sim))]);
      }
    }
  },

  async "aims at holes until none is left"(sim) {
    allowAddress3(sim);
    sim.extend(ReadDelay, (delay) => ({ corners: delay.cycles.oneOf([0, 1, 2, 29, 30]) }));
    const env = new RouterEnv(sim, "env");
    await env.send(1);
    while (sim.coverage.grade < 1) {
      const hole = sim.random.pick(sim.coverage.holes());
      await env.send(1, aimAt(hole));
    }
  },
};
