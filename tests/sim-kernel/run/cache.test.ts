import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { cli, folderWith, start, tsim } from "../../support/cli.js";

describe("the compile cache", () => {
  function project() {
    const folder = folderWith({
      "top.v":
        '`include "value.vh"\nmodule top; parameter P = 0; initial $display("%0d", `V + P); assign w = 1; endmodule',
      "inc/value.vh": "`define V 1",
    });
    const cache = join(folder, "cache");
    const run = (more = "", TSIM_CACHE_DIR = cache) =>
      tsim(folder, `top.v -I inc ${more}`, { TSIM_CACHE_DIR });
    const entries = (ending) =>
      readdirSync(cache)
        .filter((name) => name.endsWith(ending))
        .map((name) => join(cache, name));
    return { folder, run, entries, entry: () => entries(".design")[0] };
  }

  it("is used again, with the same warnings, until an input or an option changes", async () => {
    const { folder, run, entry } = project();
    const first = await run();
    expect(first.stderr).to.contain("warning");
    const { ino } = statSync(entry());
    expect(await run()).to.include({ stdout: "1\n", stderr: first.stderr });
    expect(statSync(entry()).ino).to.equal(ino);

    writeFileSync(join(folder, "inc/value.vh"), "`define V 2");
    expect((await run()).stdout).to.equal("2\n");
    writeFileSync(join(folder, "value.vh"), "`define V 3");
    expect((await run()).stdout).to.equal("3\n");
    expect((await run("-P P=4")).stdout).to.equal("7\n");
  });

  it("costs only time if it is damaged or cannot be written", async () => {
    const { folder, run, entry } = project();
    await run();
    const content = readFileSync(entry());
    content[content.length >> 1] ^= 1;
    writeFileSync(entry(), content);
    expect(await run()).to.include({ stdout: "1\n", status: 0 });
    expect(await run("", join(folder, "top.v/cache"))).to.include({ stdout: "1\n", status: 0 });
  });

  it("keeps V8's bytecode apart for each Node binary, and replaces it if it is damaged", async () => {
    const { folder, run, entries } = project();
    await run("--no-cache");
    expect(readdirSync(folder)).not.to.include("cache");
    await run();
    const [file] = entries(".v8");
    const { ino } = statSync(file);
    await run("--version");
    expect(statSync(file).ino).to.equal(ino);

    // V8 checks only the head of it, and would crash on the rest.
    writeFileSync(file, readFileSync(file).fill(0xff, 1000));
    expect(await run()).to.include({ stdout: "1\n", status: 0 });
    expect(statSync(file).ino).not.to.equal(ino);

    // Other flags for Node make a second entry, and the same version in another file a third.
    const otherNode = join(folder, "node");
    writeFileSync(otherNode, "");
    const pretend = `process.execPath = process.argv[1]; process.argv[2] = "--version"; import(${JSON.stringify(cli)})`;
    for (const [count, binary] of [
      [2, process.execPath],
      [3, otherNode],
    ]) {
      await start(folder, process.execPath, ["-e", pretend, binary], { TSIM_CACHE_DIR: "cache" })
        .ended;
      expect(entries(".v8")).to.have.length(count);
    }
  });
});
