import { expect } from "chai";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { compile } from "tsim/tb-api";
import { tests, timeout } from "../../examples/router/tests.js";
import { folderWith, root, start, tsim } from "../support/cli.js";
import { failureOf } from "../support/designs.js";
import { itInParallel } from "../support/parallel.js";
import { faults } from "./router-faults.js";

const rtl = join(root, "rtl/router");
const example = join(root, "examples/router");
const sources = Object.fromEntries(
  readdirSync(rtl).map((name) => [name, readFileSync(join(rtl, name), "utf8")]),
);

async function passes(bench, ...args) {
  const { status, output } = await tsim(rtl, ["router.v", "--tb", join(example, bench), ...args]);
  expect(status, output).to.equal(0);
  expect(output).not.to.include("warning");
  return output;
}

describe("the router example", () => {
  itInParallel({
    "passes its directed tests": () => passes("directed.ts"),

    async "passes on seed 2, with a line for each test"() {
      const output = await passes("tb.ts", "--seed", "2");
      expect(output).to.match(/^(PASS .*\n){15}15 passed, 0 failed .*\n$/);
    },

    async "shows packets in the waves on request"() {
      const vcd = join(folderWith(), "router.vcd");
      await passes("tb.ts", "--grep", "five", "--vcd", vcd, "+packets");
      const texts = readFileSync(vcd, "utf8")
        .replaceAll("\\040", " ")
        .match(/^s#.* /gm);
      expect(texts).to.deep.equal(Array(2).fill("s#1: 5 bytes to 0 "));
    },

    async "passes from mocha, on seed 1"() {
      const mocha = ["node_modules/mocha/bin/mocha.js", "--no-config", "--import=tsim/register"];
      const args = [...mocha, "examples/router/router.test.ts"];
      const { status, output } = await start(root, process.execPath, args).ended;
      expect(status, output).to.equal(0);
      expect(output).to.include("15 passing");
    },

    async "works on two routers deep in a design"() {
      const folder = folderWith({
        "top.v": `\`timescale 1ns / 1ps
          module top;
            genvar n;
            generate for (n = 0; n < 2; n = n + 1) begin : tile router core (); end endgenerate
          endmodule`,
        "tb.ts": `
          import { test } from "tsim/tb-api";
          import { RouterEnv } from ${JSON.stringify(join(example, "env.js"))};
          test("both", (sim) => {
            for (const n of [0, 1]) {
              const env = new RouterEnv(sim, "env" + n, { bind: "tile[" + n + "].core." });
              env.send(3 + 3 * n, (p, index) => p.addr.eq(index % 3));
            }
            console.log(sim.tree());
          });`,
      });
      const { status, output } = await tsim(folder, [
        "top.v",
        join(rtl, "router.v"),
        "--tb",
        "tb.ts",
        "--log=info",
      ]);
      expect(status, output).to.equal(0);
      expect(output).to.match(/env0.board2: 1 matched[^]*env1.board2: 2 matched/);
      expect(output).to.include("env1 (RouterEnv)\n  driver (InputDriver)").and.not.include("(_");
    },

    async "trips check 3 with a receiver that takes 31 cycles, and not with one that takes 30"() {
      const folder = folderWith({
        "tb.ts": `
        import { test } from "tsim/tb-api";
        import { RouterEnv } from ${JSON.stringify(join(example, "env.js"))};
        import { ReadDelay } from ${JSON.stringify(join(example, "packet.js"))};
        for (const cycles of [30, 31]) {
          test("takes " + cycles, async (sim) => {
            sim.extend(ReadDelay, (delay) => ({ inTime: delay.cycles.eq(cycles) }));
            await new RouterEnv(sim, "env").send(3, (p, index) => p.addr.eq(index));
          });
        }`,
      });
      const { status, output } = await tsim(folder, [join(rtl, "router.v"), "--tb", "tb.ts"]);
      expect(status, output).to.equal(1);
      expect(output).to.match(/PASS +takes 30[^]*FAIL +takes 31[^]*check "read within 30"/);
    },
  });
});

describe("the router example finds the fault", () => {
  for (const { name, file, right, wrong, test, symptom } of faults) {
    it(name, async () => {
      expect(sources[file].split(right), "places that hold the right text").to.have.length(2);
      const folder = folderWith({ ...sources, [file]: sources[file].replace(right, wrong) });
      const router = await compile({ files: [join(folder, "router.v")], cache: false });
      const title = Object.keys(tests).find((title) => title.includes(test));
      const run = router.run(tests[title], { name: title, seed: 1, timeout, log: ["off"] });
      const { status, message } = await failureOf(run);
      expect(status, message).to.equal(1);
      expect(message, message).to.match(symptom);
    });
  }
});
