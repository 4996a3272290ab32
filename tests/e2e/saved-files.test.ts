// Testbenches, plans and waivers as editors on Windows save them.
import { expect } from "chai";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { folderWith, tsim } from "../support/cli.js";
import { itInParallel } from "../support/parallel.js";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const TOP = "module top;\nreg a = 0;\ninitial if (a) a = 0;\nendmodule\n";

describe("files as Windows saves them", () => {
  itInParallel({
    async "serve as a testbench and its imports"() {
      const folder = folderWith({
        "top.v": TOP,
        "real/tb.ts": utf16(`import { test } from "tsim/tb-api";\r
          import data from "./data.json"; import { a } from "./a.mjs"; import { b } from "./b.ts";
          test("t", () => console.log(data.text, a, b));`),
        "real/data.json": utf16('{ "text": "né" }').swap16(),
        "real/a.mjs": utf16('export const a = "µs";'),
        "real/b.ts": Buffer.from('export const b = "5\x80";', "latin1"),
        "real/deep/keep": "",
      });
      symlinkSync("real/deep", join(folder, "link"));
      const { stdout, output } = await tsim(folder, "top.v --tb link/../tb.ts");
      expect(stdout, output).to.equal("né µs 5€\n");
    },

    async "serve as a plan and as waivers, whose warnings obey -W"() {
      const waivers = [{ file: "rtl\\top.v", reason: "für später" }];
      const folder = folderWith({
        "rtl/top.v": TOP,
        "plan.json": Buffer.from('{"version": 1,\r\n"title": "Caf\xe9"}', "latin1"),
        "waivers.json": utf16(JSON.stringify({ version: 1, waivers })),
      });
      await tsim(folder, "rtl/top.v --code-coverage --coverage c.json");
      expect(readFileSync(join(folder, "c.json"), "utf8")).to.contain('"rtl/top.v"');
      const report = "cover report c.json --plan plan.json --waivers waivers.json";
      const { status, stdout, stderr } = await tsim(folder, `${report} -Werror=unmapped-plan`);
      expect(status).to.equal(1);
      expect(stdout).to.contain("Café").and.contain("für später");
      expect(stderr).to.match(
        /^warning: plan.json:2: .*Windows-1252.*\[legacy-encoding\]\nerror: .*\[unmapped-plan\]\n$/,
      );
    },
  });
});
