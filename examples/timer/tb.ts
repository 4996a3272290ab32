// npx tsim rtl/timer/timer.v --tb examples/timer/tb.ts
// npx tsim regress rtl/timer/timer.v --tb examples/timer/tb.ts --sweep CHANNELS=1,2,4 --seeds 5
import { expect } from "chai";
import { ApbManager, RegisterModel } from "tsim/buses";
import { type Sim, test } from "tsim/tb-api";
import { timerRegisters } from "./registers.js";

async function start(sim: Sim) {
  const { pclk: clock, presetn, CHANNELS } = sim.dut;
  const timing = { clock, reset: () => !presetn.sampled };
  const cpu = new ApbManager(sim, "cpu", { ...timing, stall: 0.2 });
  const bus = { manager: cpu, monitor: cpu.monitor };
  const regs = new RegisterModel(sim, "regs", timerRegisters(CHANNELS.value), {
    ...timing,
    ...bus,
  });
  regs.cover();
  sim.clock(clock, "10ns");
  presetn.value = 0;
  await clock.posedge(2);
  presetn.value = 1;
  return { cpu, regs };
}

test("has its registers", async (sim) => {
  const { regs } = await start(sim);
  await regs.testReset();
  await regs.testBitBash();
  await regs.testAliasing();
});

test("interrupts once in each period", async (sim) => {
  const { mask, expired, channel } = (await start(sim)).regs.map;
  const [n, period] = [sim.random.int(0, channel.length - 1), sim.random.int(40, 200)];
  await mask.write(1 << n);
  await channel[n].reload.write({ cycles: period });
  await channel[n].ctrl.write({ mode: "periodic" });
  await channel[n].command.write({ start: 1 });
  for (let round = 0; round < 3; round++) {
    await sim.dut.pclk.posedge(round === 0 ? period : channel[n].count.peek());
    expect(sim.dut.irq.sampled).to.equal(0);
    expect(sim.dut.irq.value).to.equal(1);
    expect(channel[n].count.peek()).to.equal(period);
    expired.predict(1 << n); // the design has set it, so the mirror must be told
    await expired.read();
    await expired.write(1 << n);
  }
});

test("takes single bytes, and refuses other addresses", async (sim) => {
  const { cpu, regs } = await start(sim);
  const { reload } = regs.map.channel[0];
  await cpu.write(reload.address + 1, [0x12]); // the mirror sees this through the monitor
  await cpu.write(0xf4, [0, 0, 0, 0], { expect: "SLVERR" });
  expect(await reload.read()).to.equal(0x12ff);
});
