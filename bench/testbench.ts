// How fast three tasks run a valid/ready stage, against a bare loop that only resolves promises,
// and how fast an AXI4 manager moves beats through a RAM.
// Run with: npx tsx bench/testbench.ts [--quick]
import { fileURLToPath } from "node:url";
import { AxiManager } from "tsim/buses";
import { compile, type Sim } from "tsim/tb-api";

const QUICK = process.argv.includes("--quick");
const CYCLES = QUICK ? 200_000 : 1_000_000;
const ROUNDS = QUICK ? 3 : 5;
const TARGET = 0.25;
const BURST_BEATS = 16;
const BEATS = CYCLES / 2;

/** Three functions await a promise each. The loop resolves them and waits until all have run. */
function bareLoop(): Promise<void> {
  const wakers: (() => void)[] = [];
  const task = async (id: number): Promise<void> => {
    for (;;) await new Promise<void>((resolve) => (wakers[id] = resolve));
  };
  for (const id of [0, 1, 2]) void task(id);
  return new Promise((done) => {
    const resolved = Promise.resolve();
    const drain = (): void => process.nextTick(cycle);
    let cycles = 0;
    const cycle = (): void => {
      if (cycles++ === CYCLES) return done();
      for (const wake of wakers) wake();
      void resolved.then(drain);
    };
    cycle();
  });
}

/** A source, a sink that stalls, and a checker. Each of them wakes at every clock. */
async function threeTasks(sim: Sim): Promise<void> {
  const { clk, in_valid, in_ready, in_data, out_valid, out_ready, out_data } = sim.dut;
  sim.clock(clk, "10ns");
  sim.fork(async function source() {
    for (let cycle = 0, sent = 0, offered = false; ; cycle++) {
      offered ||= cycle % 5 !== 0;
      in_valid.value = offered;
      in_data.value = sent;
      await clk.posedge();
      if (offered && in_ready.sampled) [sent, offered] = [sent + 1, false];
    }
  });
  sim.fork(async function sink() {
    for (let cycle = 0; ; cycle++) {
      out_ready.value = cycle % 7 !== 0;
      await clk.posedge();
    }
  });
  let received = 0;
  for (let cycle = 0; cycle < CYCLES; cycle++) {
    await clk.posedge();
    if (!out_valid.sampled || !out_ready.sampled) continue;
    if (out_data.sampled !== received++) throw new Error(`word ${received} is wrong`);
  }
  if (received < CYCLES / 2) throw new Error(`only ${received} words came through`);
}

/** Writes bursts of 32-bit beats and reads each back, with every rule of the protocol checked. */
async function axiBursts(sim: Sim, stall: number): Promise<void> {
  const { clk: clock, rst: reset } = sim.dut;
  const cpu = new AxiManager(sim, "cpu", { clock, reset, bind: "s_axi_", stall });
  sim.clock(clock, "10ns");
  reset.value = 1;
  await clock.posedge(2);
  reset.value = 0;
  const bytes = Uint8Array.from({ length: 4 * BURST_BEATS }, (_, at) => at);
  for (let burst = 0; burst < BEATS / (2 * BURST_BEATS); burst++) {
    const address = (burst % 1000) * bytes.length;
    bytes[burst % bytes.length]++;
    await cpu.write(address, bytes);
    const read = await cpu.read(address, bytes.length);
    if (Buffer.compare(read, bytes) !== 0) throw new Error(`burst ${burst} is wrong`);
  }
}

/** By CPU time, which other work on the machine disturbs less than the clock. */
async function perSecond(count: number, run: () => Promise<void>): Promise<number> {
  const start = process.cpuUsage();
  await run();
  const { user, system } = process.cpuUsage(start);
  return count / ((user + system) / 1e6);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const show = (rate: number): string => Number(rate.toPrecision(3)).toLocaleString("en-US");

const stage = await compile({
  files: [fileURLToPath(new URL("designs/stage.v", import.meta.url))],
});
const bare: number[] = [];
const tasks: number[] = [];
for (let round = 0; round < ROUNDS; round++) {
  bare.push(await perSecond(CYCLES, bareLoop));
  tasks.push(await perSecond(CYCLES, () => stage.run(threeTasks)));
}
const ram = await compile({
  files: [fileURLToPath(new URL("../rtl/axi_ram/axi_ram.v", import.meta.url))],
});
const [flowing, stalling]: number[][] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  flowing.push(await perSecond(BEATS, () => ram.run((sim) => axiBursts(sim, 0))));
  stalling.push(await perSecond(BEATS, () => ram.run((sim) => axiBursts(sim, 0.3))));
}
const ratio = median(tasks.map((rate, round) => rate / bare[round]));

console.log(`| Testbench | Cycles a second |
|---|--:|
| A bare loop that resolves three promises and drains them | ${show(median(bare))} |
| Three tasks that drive and check a valid/ready stage | ${show(median(tasks))} |

| An AXI4 manager and a RAM, with bursts of ${BURST_BEATS} | Beats a second |
|---|--:|
| No stalls | ${show(median(flowing))} |
| Every channel stalls in 30% of cycles | ${show(median(stalling))} |

| What | Target | Measured | Result |
|---|---|---|---|
| Three tasks woken every clock | at least ${TARGET}x the bare loop | ${ratio.toFixed(2)}x | ${ratio >= TARGET ? "met" : "not met"} |`);
