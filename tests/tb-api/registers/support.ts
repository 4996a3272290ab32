import { expect } from "chai";
import { fileURLToPath } from "node:url";
import {
  type BusTransaction,
  field,
  register,
  registerArray,
  registerBlock,
  RegisterModel,
} from "../../../packages/tb-api/entry/buses.js";
import { compile, Component, formatFailures, Lock } from "../../../packages/tb-api/index.js";

export const Block = registerBlock(0, {
  ctrl: register(
    0x00,
    {
      enable: field(0),
      mode: field([2, 1], "RW", { values: { off: 0, slow: 1, fast: 2 }, reset: "fast" }),
      level: field([7, 3]),
    },
    { path: "ctrl" },
  ),
  flags: register(0x04, {
    w1c: field([3, 0], "W1C", { path: "w1c" }),
    w1s: field([7, 4], "W1S", { path: "w1s" }),
    w1t: field([11, 8], "W1T", { path: "w1t" }),
    w0c: field([15, 12], "W0C", { path: "w0c" }),
    w0s: field([19, 16], "W0S", { path: "w0s" }),
    wc: field([23, 20], "WC", { path: "wc" }),
    ws: field([27, 24], "WS", { path: "ws" }),
  }),
  events: register(0x08, {
    rc: field([3, 0], "RC", { path: "rc" }),
    rs: field([7, 4], "RS", { path: "rs" }),
    count: field([15, 8], "RW", { volatile: true, path: "count" }),
  }),
  tx: register(0x0c, "WO", { width: 8, path: "tx" }),
  rx: register(0x0c, "RO", { width: 8, volatile: true, path: "rx" }),
  wide: register(0x10, "RW", { width: 64, path: "wide" }),
  scratch: register(0x18, "RW", { reset: null }),
  id: register(0x1c, { code: field([15, 0], "RO", { reset: 0xbeef }) }, { path: "id" }),
  banks: registerArray(
    20,
    8,
    registerBlock(0x100, {
      words: registerArray(
        2,
        4,
        register(0, "RW", { path: (bank, at) => `words[${2 * bank + at}]` }),
      ),
    }),
  ),
});

/** A user's own manager and monitor. `reports` says when the monitor tells of a transfer. */
export class Bus extends Component {
  transactions = this.port<BusTransaction>("transactions");
  reports: "early" | "late" | "never" = "early";
  transfers = 0;
  #lock = new Lock(this.sim);

  write(address: number, bytes: Uint8Array) {
    return this.#lock.hold(() => this.#move("write", address, bytes));
  }

  read(address: number, length: number) {
    return this.#lock.hold(() => this.#move("read", address, new Uint8Array(length)));
  }

  async #move(kind: "read" | "write", first: number, bytes: Uint8Array) {
    const { dut } = this.sim;
    for (let address = first & ~3; address < first + bytes.length; address += 4) {
      const places = [0, 1, 2, 3].map((lane) => address + lane - first);
      const enabled = places.map((at) => at in bytes);
      let data = Uint8Array.from(places, (at) => bytes[at] ?? 0);
      dut.address.value = address;
      dut.lanes.value = enabled.reduce((lanes, on, lane) => lanes | (+on << lane), 0);
      dut.wdata.value = Buffer.from(data).readUInt32LE();
      dut[kind].value = 1;
      await dut.clk.posedge();
      dut[kind].value = 0;
      if (kind === "read") {
        data = data.map((_, lane) => (enabled[lane] ? dut.rdata.sampled >>> (8 * lane) : 0));
        places.forEach((at, lane) => (bytes[at] = data[lane]));
      }
      this.transfers++;
      const report = () => this.transactions.emit({ kind, address, data, enabled, error: false });
      if (this.reports === "early") report();
      if (this.reports === "late") this.sim.fork(() => this.sim.wait("1ns").then(report));
    }
    return bytes;
  }
}

const file = fileURLToPath(new URL("../../fixtures/registers.v", import.meta.url));
let design;

/** Gives the text of the failure, which is empty after a pass. */
export async function run(
  body: (model: RegisterModel<typeof Block>, bus: Bus, sim) => unknown,
  { fault = 0, reports = "early", ...options } = {},
) {
  design ??= await compile({ files: [file], cache: false });
  const test = async (sim) => {
    const { dut } = sim;
    sim.clock(dut.clk, "10ns");
    const bus = Object.assign(new Bus(sim, "bus"), { reports });
    const monitor = reports === "never" ? undefined : bus;
    const settings = { manager: bus, monitor, clock: dut.clk, reset: dut.rst, ...options };
    const model = new RegisterModel(sim, "regs", Block, settings);
    dut.read.value = dut.write.value = 0;
    dut.rst.value = 1;
    await dut.clk.posedge();
    dut.fault.value = fault;
    await dut.clk.posedge();
    dut.rst.value = 0;
    await body(model, bus, sim);
  };
  const result = await design.runForResult(test, { timeout: "10ms", output: () => {} });
  expect(result.warnings).to.deep.equal([]);
  return formatFailures(result);
}

export async function passes(...args: Parameters<typeof run>) {
  expect(await run(...args)).to.equal("");
}
