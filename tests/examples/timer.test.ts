import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, tsim } from "../support/cli.js";

describe("the timer example", () => {
  it("finds a register that two channels share", async () => {
    const sound = readFileSync(join(root, "rtl/timer/timer.v"), "utf8");
    const cwd = folderWith({ "timer.v": sound.replace("page == n + 1;", "page >= n + 1;") });
    const { status, output } = await tsim(cwd, [
      "timer.v",
      "--tb",
      join(root, "examples/timer/tb.ts"),
    ]);
    expect(status, output).to.equal(1);
    expect(output).to.match(/channel\[0\]\.ctrl\.mode \(RW\) reads/);
  });
});
