// npx tsim rtl/accumulator/accumulator.sv --tb examples/accumulator/tb.ts
// npx tsim types rtl/accumulator/accumulator.sv --out examples/accumulator/accumulator.types.ts
import { expect } from "chai";
import { test } from "tsim/tb-api";
import type { Accumulator, OpT } from "./accumulator.types.js";

const OPS: OpT[] = ["LOAD", "ADD", "SUBTRACT", "CLEAR_ALL"];

test<Accumulator>("keeps four saturating totals", async (sim) => {
  const { clk, rst, commands, totals } = sim.dut;
  const { op, lane, operand } = commands.command;
  const options = { on: clk.posedge(), when: () => commands.valid.sampled, goal: 1 };
  sim.cover("commands", (c) => c.cross(c.item("op", op), c.item("lane", lane)), options);
  sim.clock(clk, "10ns");
  rst.value = 1;
  commands.valid.value = 0;
  await clk.posedge(2);
  rst.value = 0;

  const expected = [0, 0, 0, 0];
  for (let sent = 0; sent < 500; sent++) {
    const [at, amount] = [sim.random.int(0, 3), sim.random.int(0, 255)];
    op.label = sim.random.pick(OPS);
    lane.value = at;
    operand.value = amount;
    commands.valid.value = 1;
    await clk.posedge();

    if (op.label === "LOAD") expected[at] = amount;
    else if (op.label === "ADD") expected[at] = Math.min(expected[at] + amount, 255);
    else if (op.label === "SUBTRACT") expected[at] = Math.max(expected[at] - amount, 0);
    else expected.fill(0);
    expect(expected.map((_, index) => totals.at(index).value)).to.eql(expected);
  }
});
