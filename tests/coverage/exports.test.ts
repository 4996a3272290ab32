import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildReport, reportLcov, reportUcis } from "../../packages/coverage/tools.js";
import { folderWith } from "../support/cli.js";
import { needTool } from "../support/tools.js";
import { SOURCE, checker, codeOf, example, runOf } from "../support/coverage.js";

const NASTY = '<a b="&">\u0001]]>';
const report = buildReport(
  runOf(example, { test: NASTY, checkers: [checker(NASTY, 2, 3)], code: codeOf({ top: [4, 0] }) }),
);

describe("LCOV", () => {
  it("has the lines and branches, less those waived", () => {
    expect(reportLcov(report).split("\n").join(" ")).to.equal(
      "TN: SF:rtl/m.v BRDA:4,0,0,4 BRDA:4,0,1,0 BRF:2 BRH:1 DA:4,4 DA:5,0 LF:2 LH:1 end_of_record ",
    );
  });

  // genhtml 2 wants a line with branches to be hit exactly if one of them was taken.
  describe("agrees with itself on whether a line ran", () => {
    function recordsOf(lineCounts, armCounts) {
      const code = codeOf({ top: armCounts });
      code.modules[0].lines[0].line = 3;
      code.modules[0].instances[0].line.counts = [...lineCounts, 0];
      return reportLcov(buildReport(runOf(example, { code })))
        .match(/^(BRDA|DA|BRF|BRH):.*/gm)
        .join(" ");
    }

    it("if it ran and took no arm, as when a ?: sees only X", () => {
      expect(recordsOf([2, 2, 0], [0, 0])).to.equal(
        "BRDA:4,0,0,- BRDA:4,0,1,- BRDA:4,1,0,2 BRF:3 BRH:1 DA:3,2 DA:4,2 DA:5,0",
      );
    });

    it("if the first arm has a line of its own that never ran, as in a case", () => {
      expect(recordsOf([2, 0, 2], [0, 2])).to.equal(
        "BRDA:3,0,0,0 BRDA:3,0,1,2 BRF:2 BRH:1 DA:3,2 DA:4,0 DA:5,2",
      );
    });

    it("if no line before a taken arm has a count", () => {
      expect(recordsOf([0, 0, 2], [0, 2])).to.equal(
        "BRDA:4,0,0,0 BRDA:4,0,1,2 BRF:2 BRH:1 DA:3,0 DA:4,2 DA:5,2",
      );
    });

    it("if it never ran", () => {
      expect(recordsOf([2, 0, 0], [0, 0])).to.equal(
        "BRDA:4,0,0,- BRDA:4,0,1,- BRF:2 BRH:0 DA:3,2 DA:4,0 DA:5,0",
      );
    });
  });

  it("is read by genhtml", function () {
    needTool(this, "genhtml", "lcov");
    const cwd = folderWith({ "rtl/m.v": SOURCE, "c.info": reportLcov(report) });
    const args = ["--branch-coverage", "-o", "html", "c.info"];
    const output = execFileSync("genhtml", args, { cwd, encoding: "utf8" });
    expect(output).to.contain("(1 of 2 lines)").and.contain("(1 of 2 branches)");
  });
});

describe("UCIS", () => {
  it("is XML in which an independent parser finds the counts and the names", function () {
    needTool(this, "xmllint", "libxml2-utils");
    const xml = reportUcis(report, { toolVersion: "1", time: new Date(1234) });
    const file = join(folderWith({ "c.xml": xml }), "c.xml");
    const find = (path) => execFileSync("xmllint", ["--xpath", path, file]).toString().trimEnd();
    const expected = {
      "count(//coverpointBin | //crossBin)": "14",
      "count(//cgInstance//contents[@coverageCount > 0])": "3",
      "string(//crossBin[index[1] = 1 and index[2] = 0]/contents/@coverageCount)": "1",
      "string(//historyNodes/@logicalName)": NASTY.replace("\u0001", "\uFFFD"),
      "string(//assertion/vacuousBin/contents/@coverageCount)": "3",
      "string(//bin[@excluded]/@excludedReason)": "only on a fault",
      "string(/UCIS/@writtenTime)": "1970-01-01T00:00:01",
      "string(//historyNodes/@date)": "1970-01-01T00:00:01",
      "count(//branch) + count(//toggle)": "6",
    };
    for (const [path, value] of Object.entries(expected)) expect(find(path), path).to.equal(value);
  });
});
