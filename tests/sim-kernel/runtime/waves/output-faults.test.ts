import { expect } from "chai";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, startTsim, tsim } from "../../../support/cli.js";
import { readChanges } from "../../../support/vcd.js";

const endless = (statement) =>
  folderWith({
    "a.v": `module top;
      integer n = 0, fd;
      always #1 begin n = n + 1; ${statement} end
    endmodule`,
  });

describe("a run that is cut short", () => {
  it("by Ctrl-C leaves a whole VCD file", async () => {
    const folder = endless('if (n == 100) $display("going"); if (n == 200) forever #1;');
    const { child, sees, ended } = startTsim(folder, "a.v --vcd a.vcd");
    await sees(/going/);
    child.kill("SIGINT");
    expect((await ended).status).to.equal(130);
    const changes = await readChanges(readFileSync(join(folder, "a.vcd"), "latin1"));
    expect(changes["top.n"].at(-1)).to.equal(`200:${(200).toString(2).padStart(32, "0")}`);
  });

  it("by a closed pipe ends quietly, and not as a success", async () => {
    const { child, sees, ended } = startTsim(endless("$display(n);"), "a.v");
    await sees(/1/);
    child.stdout.destroy();
    expect(await ended).to.include({ status: 70, stderr: "" });
  });

  const writers = {
    "--vcd": ["", "--vcd /dev/full"],
    $dumpvars: ['if (n == 1) begin $dumpfile("/dev/full"); $dumpvars; end', ""],
    $fwrite: ['if (n == 1) fd = $fopen("/dev/full", "w"); $fwrite(fd, n);', ""],
    "the last $fwrite": ['$fwrite($fopen("/dev/full"), n); $finish;', ""],
  };
  for (const [name, [statement, flags]] of Object.entries(writers)) {
    it(`by a full disk under ${name} is an error`, async function () {
      if (!existsSync("/dev/full")) this.skip();
      const { status, stderr } = await tsim(endless(statement), `a.v ${flags}`);
      expect(status).to.equal(70);
      expect(stderr).to.match(/error: cannot write \/dev\/full: .*no space left/);
      expect(stderr).to.not.include("a bug");
    });
  }
});
