import { expect } from "chai";
import { join } from "node:path";
import { SparseMemory } from "../../../packages/tb-api/entry/buses.js";
import { compile, formatFailures } from "../../../packages/tb-api/index.js";
import { root } from "../../support/cli.js";

/**
 * Runs tests on a design with a 10 ns clock, whose reset lasts for two edges. A test gets `sim`
 * and the options that every model needs. `fault` goes to the design's port of that name.
 */
export function bench(file, parameters = {}) {
  let design;
  async function run(body, fault = "") {
    design ??= await compile({ files: [join(root, file)], parameters, cache: false });
    let notices = "";
    const test = (sim) => {
      const { clk: clock, rst: reset } = sim.dut;
      if ("fault" in sim.dut)
        sim.dut.fault.value = BigInt(`0x0${Buffer.from(fault).toString("hex")}`);
      sim.clock(clock, "10ns");
      sim.fork(() => pulseReset(sim));
      return body(sim, { clock, reset });
    };
    const onNotice = (notice) => (notices += `${notice}\n`);
    const result = await design.runForResult(test, {
      timeout: "1ms",
      seed: 1,
      output() {},
      onNotice,
    });
    return { ...result, notices, failure: formatFailures(result) };
  }
  return {
    async passes(body, fault?) {
      const { status, failure, notices } = await run(body, fault);
      expect(status, failure).to.equal(0);
      expect(notices).to.equal("");
    },
    async warns(body, text, fault?) {
      const { status, failure, notices } = await run(body, fault);
      expect(status, failure).to.equal(0);
      expect(notices).to.include(text);
    },
    /** The failure must hold each of these texts. */
    async fails(body, texts, fault?) {
      const { status, failure } = await run(body, fault);
      expect(status, `the status with "${fault ?? texts}"`).not.to.equal(0);
      for (const text of [texts].flat()) expect(failure).to.include(text);
    },
  };
}

export async function pulseReset(sim, cycles = 2) {
  sim.dut.rst.value = 1;
  await sim.dut.clk.posedge(cycles);
  sim.dut.rst.value = 0;
}

export const randomBytes = (sim, length) =>
  Uint8Array.from({ length }, () => sim.random.int(0, 255));

/** Four tasks write and read at random, each in its own 8 KB. Gives what the memory should hold. */
export async function randomTraffic(
  sim,
  manager,
  { calls = 8, longest = 20, options = () => ({}) } = {},
) {
  const reference = new SparseMemory();
  const work = async (base) => {
    for (let call = 0; call < calls; call++) {
      const near = () => base + 4096 + sim.random.int(-longest, longest);
      const [address, bytes] = [near(), randomBytes(sim, sim.random.int(1, longest))];
      await manager.write(address, bytes, options());
      reference.write(address, bytes);
      const [from, length] = [near(), sim.random.int(1, longest)];
      expect(await manager.read(from, length, options())).to.deep.equal(
        reference.read(from, length),
      );
    }
  };
  await Promise.all([0, 1, 2, 3].map((task) => work(task * 8192)));
  return reference.read(0, 32768);
}

export function collect(port) {
  const items = [];
  port.connect((item) => items.push(item));
  return items;
}

export const errorOf = (call) =>
  call.then(
    () => expect.fail("the call did not throw"),
    (error) => error,
  );

export const sameBytes = (actual, expected) =>
  expect(Buffer.from(actual).toString("hex")).to.equal(Buffer.from(expected).toString("hex"));

/** The names of the checks of a monitor, to show that a table of faults leaves none out. */
export const rulesOf = (monitor) => monitor.children.map(({ name }) => name);
