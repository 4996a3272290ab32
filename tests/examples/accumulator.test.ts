import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, tsim } from "../support/cli.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const design = read("rtl/accumulator/accumulator.sv");
const run = (text, args) => tsim(folderWith({ "design.sv": text }), ["design.sv", ...args]);
const testbench = ["--tb", join(root, "examples/accumulator/tb.ts"), "-Werror"];

describe("the SystemVerilog example", () => {
  it("passes, and fails if sums wrap", async () => {
    const [sound, faulty] = await Promise.all([
      run(design, testbench),
      run(design.replace("sum > 255", "sum > 511"), testbench),
    ]);
    expect([sound.status, faulty.status], sound.output).to.eql([0, 1]);
  });

  it("gets a first testbench that drives its interface and prints its array", async () => {
    const cwd = folderWith({ "design.sv": design });
    await tsim(cwd, ["init", "design.sv"]);
    const { status, output } = await tsim(cwd, ["design.sv", "--tb", "tb.ts"]);
    expect(status, output).to.equal(0);
    expect(output).to.include("commands.ready 1'b1").and.include("totals 8'b00000000");
  });

  it("has the types that `tsim types` writes", async () => {
    const { stdout } = await tsim(root, ["types", "rtl/accumulator/accumulator.sv"]);
    expect(stdout).to.equal(read("examples/accumulator/accumulator.types.ts"));
  });
});
