import { expect } from "chai";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import {
  buildReport,
  readCoverage,
  readWaivers,
  reportText,
} from "../../../packages/coverage/tools.js";
import { folderWith, root, tsim } from "../../support/cli.js";
import { itInParallel } from "../../support/parallel.js";
import { ADDER, read, summaryIn, testbench } from "./support.js";

const FILES = {
  "d.v": `module unit (input clock, output reg done = 0, spare = 0);
  reg idle = 0;
  always @(posedge clock) begin
    done <= clock;
    spare <= clock;
    idle <= clock; // tsim waive mutation: nothing reads it
    if (!done && spare) idle <= spare;
  end
endmodule
module bench;
  reg clock = 0;
  wire done, spare;
  integer file;
  unit u (clock, done, spare);
  always #1 clock = !clock;
  initial begin
    file = $fopen("kept.txt", "w");
    wait (done) #9 $finish;
  end
endmodule`,
  "kept.txt": "mine",
};

const verdictsIn = (...path) =>
  Object.fromEntries(readCoverage(join(...path)).faults.map(({ id, verdict }) => [id, verdict]));

describe("tsim mutate", () => {
  itInParallel({
    async "judges a Verilog bench in shards, ends a hang, and leaves the user's files alone"() {
      const cwd = folderWith(FILES);
      for (const shard of ["1/2", "2/2"]) {
        const { status, stderr } = await tsim(
          cwd,
          `mutate d.v --jobs 1 --fail-under 50 --shard ${shard}`,
        );
        expect(status, stderr).to.equal(0);
      }
      const { status, stderr } = await tsim(cwd, "mutate merge tsim-mutation-1 tsim-mutation-2");
      expect(status, stderr).to.equal(1);
      expect(stderr).to.match(/error: mutation coverage is .* under 50%/);
      expect(stderr).to.include("d.v:5:5: the assignment to spare is dropped\n    spare <= clock;");
      expect(stderr).to.include("to run it: npx tsim d.v --fault d.v:5:5:drop --seed 1");
      expect(verdictsIn(cwd, "tsim-mutation/coverage.json")).to.include({
        "d.v:1:48:stuck1": "unnoticed",
        "d.v:4:5:drop": "caught",
        "d.v:5:5:drop": "unnoticed",
        "d.v:7:5:true": "masked",
        "d.v:7:25:drop": "unreached",
      });
      expect(summaryIn(cwd, "tsim-mutation").faults).to.include({ waived: 1, missing: 0 });
      expect(read(cwd, "kept.txt")).to.equal("mine");
      expect(readdirSync(cwd).filter((name) => !name.startsWith("tsim-"))).to.have.length(2);
    },

    async "runs a test only for the faults that it could see, at a port or within"() {
      const cwd = folderWith({
        "d.v": `module unit (input clock, a, output reg q, spare);
  reg inner, unread;
  always @(posedge clock) begin
    q <= a;
    spare <= a;
    inner <= a;
    unread <= a;
  end
endmodule`,
        "tb.ts": testbench(`import { appendFileSync } from "node:fs";
          for (const [name, cycles] of [["long", 40], ["short", 4]])
            test(name, async (sim) => {
              appendFileSync("ran.txt", name + " ");
              const { clock, a, q, inner } = sim.dut;
              sim.clock(clock, "10ns");
              await clock.negedge();
              for (let n = 0; n < cycles; n++) {
                a.value = n % 2;
                await clock.negedge();
                expect(q.value).to.equal(n % 2);
                if (n > 30) expect(inner.value).to.equal(n % 2);
              }
            });`),
      });
      const { status, stderr } = await tsim(cwd, "mutate d.v --tb tb.ts --jobs 1");
      expect(status, stderr).to.equal(0);
      expect(stderr).to.include('caught d.v:4:5:drop in "short"');
      expect(stderr).to.include('caught d.v:6:5:drop in "long"');
      expect(stderr).to.include(
        "npx tsim d.v --tb tb.ts --fault d.v:5:5:drop --test short --seed 1",
      );
      expect(verdictsIn(cwd, "tsim-mutation/coverage.json")).to.include({
        "d.v:5:5:drop": "unnoticed",
        "d.v:7:5:drop": "masked",
      });
      // For the dropped q, spare and inner, and none for unread.
      expect(read(cwd, "ran.txt")).to.match(/ long short short long short long $/);
    },

    async "refuses a design that fails with no fault"() {
      const cwd = folderWith({
        "adder.v": ADDER,
        "tb.ts": testbench(`test("wrong", () => expect(1).to.equal(2));`),
      });
      const { status, stderr } = await tsim(cwd, "mutate adder.v --tb tb.ts");
      expect(status, stderr).to.equal(2);
      expect(stderr).to.include("expected 1 to equal 2").and.include("fail with no fault planted");
      expect(summaryIn(cwd, "tsim-mutation").faults).to.include({ caught: 0, missing: 8 });
    },
  });

  it("opens the coverage that it once stored, with waivers from a file", () => {
    const file = join(root, "tests/fixtures/coverage/mutation-v2.json");
    const waivers = JSON.stringify({
      version: 1,
      waivers: [
        { kind: "mutation", file: "d.v", lines: 5, change: "*spare is dropped", reason: "unused" },
        { kind: "mutation", file: "d.v", lines: 4, reason: "stale" },
        { module: "unit", reason: "for code coverage alone" },
      ],
    });
    const plain = buildReport(readCoverage(file));
    const report = buildReport(readCoverage(file), {
      waivers: readWaivers(join(folderWith({ "w.json": waivers }), "w.json")),
    });
    expect(report.totals.mutation.total).to.equal(plain.totals.mutation.total - 1);
    expect(report.warnings.map(({ message }) => message).join()).to.match(
      /^[^,]*, waiver 2: [^,]*$/,
    );
    expect(reportText(report, 8)).to.match(/Never reached: 1 fault\n[^]*1 fault +unused/);
  });
});
