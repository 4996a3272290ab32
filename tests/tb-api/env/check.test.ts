import { expect } from "chai";
import {
  after,
  Component,
  equals,
  Event,
  eventually,
  known,
  not,
  past,
  rose,
  stable,
  when,
  within,
} from "../../../packages/tb-api/index.js";
import { fails, passes } from "./support.js";

/** A test in which the signals are sampled with these bits at 5 ns, 15 ns and so on. */
const waves = (setUp, bits) => async (sim) => {
  setUp(sim, sim.dut);
  for (let cycle = 0; cycle < bits.request.length; cycle++) {
    for (const name in bits) sim.dut[name].value = `1'b${bits[name][cycle]}`;
    await sim.dut.clk.posedge();
  }
};

const checking = (rule, bits) =>
  waves(
    (sim, dut) => sim.check("rule", dut.clk, rule(dut), { disable: bits.rst && dut.rst }),
    bits,
  );

const answered = ({ request, ready }) => when(request).then(within(1, 3, ready));

describe("sim.check", () => {
  it("counts real and vacuous passes, up to the test's last cycle", async () => {
    const test = checking(answered, { request: "01100", ready: "00001" });
    expect(await passes(test)).to.include({ output: "", notices: "" });
    const { output } = await passes(test, { log: ["info"] });
    expect(output).to.equal("[45 ns] rule: 2 passed, 3 vacuous\n");
  });

  it("gives the times at which the attempt began and failed, the line and the values", () =>
    fails(checking(answered, { request: "010000", ready: "000001" }), [
      "check.test.ts",
      'check "rule": the attempt that began at 15 ns failed at 45 ns',
      "when(top.request).then(within(1, 3, top.ready))",
      "sampled top.ready = 1'b0",
    ]));

  it("looks back", async () => {
    const asked = ({ request, ready }) => when(ready).then(past(3, request));
    await passes(checking(asked, { request: "1000", ready: "0001" }));
    await fails(checking(asked, { request: "0100", ready: "0001" }), [
      "failed at 35 ns",
      "past(3, top.request) = 0",
    ]);
  });

  it("warns if its cause never came", async () => {
    const { notices } = await passes(checking(answered, { request: "000", ready: "000" }));
    expect(notices).to.include('check "rule" never fired');
  });

  it("warns of open attempts only in an endless window, and fails those that owe", async () => {
    const bits = { request: "0110", ready: "0000" };
    expect((await passes(checking(answered, bits))).notices).to.equal("");
    const endless = ({ request, ready }) => when(request).then(within(0, Infinity, ready));
    const { notices } = await passes(checking(endless, bits));
    expect(notices).to.include("2 attempts still open").and.include("began at 15 ns");
    await fails(
      checking(({ request, ready }) => when(request).then(eventually(ready)), bits),
      "began at 15 ns was still waiting when the test ended",
    );
  });

  it("fails on an X that an attempt depends on, but not while disabled", async () => {
    const rule = ({ request, ready }) => when(rose(request)).then(ready);
    await fails(checking(rule, { request: "0x", ready: "00" }), "top.request was 1'bx");
    await passes(checking(rule, { rst: "100", request: "x10", ready: "x1x" }));
  });

  it("compares all four states with a literal", async () => {
    const is = (literal, request) => checking((dut) => equals(dut.request, literal), { request });
    await passes(is("1'bz", "zz"));
    await passes(is("1'b1", "11"));
    for (const other of "01x") await fails(is("1'bz", `z${other}`), "failed at 15 ns");
    await fails(is("1'b1", "1x"), "equals(top.request, 1'b1)");
    await fails(is("2'bzz", "z"), "top.request has width 1, not 2");
  });

  it("lets known and stable look at X", async () => {
    await passes(checking(({ request }) => after(1, stable(request)), { request: "xxx" }));
    await fails(
      checking(({ request }) => after(1, stable(request)), { request: "xxz" }),
      "25 ns",
    );
    await fails(
      checking(({ request }) => known(request), { request: "10z" }),
      "25 ns",
    );
  });

  for (const active of [1, 0]) {
    it(`drops attempts on a reset that goes to ${active} and back between two cycles`, () => {
      const setUp = (sim, dut) => {
        dut.rst.value = 1 - active;
        sim.check("rule", dut.clk, answered(dut), { disable: active ? dut.rst : not(dut.rst) });
        sim.fork(async () => {
          for (const level of [active, 1 - active]) {
            await sim.wait("7ns");
            dut.rst.value = level;
          }
        });
      };
      return passes(waves(setUp, { request: "10000", ready: "00000" }));
    });
  }

  it("warns if it was never evaluated", async () => {
    const { notices } = await passes(checking(answered, { rst: "11", request: "00", ready: "00" }));
    expect(notices).to.include('check "rule" was never evaluated');
  });

  it("sees what a task or a monitor emits in the same cycle, whichever was made first", async () => {
    const setUp = (sim, { clk, request }) => {
      const [byTask, byMonitor] = [new Event(sim, "task"), new Event(sim, "monitor")];
      for (const event of [byTask, byMonitor])
        sim.check(event.name, clk, when(request).then(event));
      new Component(sim, "m").everyCycle(clk.posedge(), () => request.sampled && byMonitor.emit());
      sim.fork(async () => {
        await clk.posedge().until(request);
        byTask.emit();
      });
    };
    await passes(waves(setUp, { request: "010" }));
  });

  it("samples on any edge or on an event", () =>
    passes(async (sim) => {
      const tick = new Event(sim, "tick");
      const onFall = sim.check("on fall", sim.dut.clk.negedge(), () => sim.now % 10n === 0n);
      const onTick = sim.check("on tick", tick, () => sim.now === 32n);
      await sim.wait("32ns");
      tick.emit();
      await sim.wait("1ns");
      expect([onFall.passes, onTick.passes]).to.deep.equal([3, 1]);
    }));

  it("refuses a function that gives no value", () =>
    fails(
      checking(
        ({ request }) =>
          () =>
            request,
        { request: "0" },
      ),
      "must return a boolean or a number",
    ));
});
