import { expect } from "chai";
import fc from "fast-check";
import fs from "node:fs";
import { join } from "node:path";
import { appendCoverage } from "../../packages/coverage/index.js";
import * as tools from "../../packages/coverage/tools.js";
import { StoredFileError } from "../../packages/support/versioned.js";
import { folderWith, root } from "../support/cli.js";
import { checker, codeOf, example, merged, runHitting, runOf } from "../support/coverage.js";

const { readCoverage, writeCoverage } = tools;
const fixtures = join(root, "tests/fixtures/coverage");
const full = (seed) =>
  runOf(example, { seed, checkers: [checker("k", seed)], code: codeOf({ top: [seed, 0] }) });

describe("the coverage file", () => {
  const folder = folderWith();
  const file = join(folder, "c.json");
  const read = (text: string) => {
    fs.writeFileSync(file, text);
    return readCoverage(file);
  };
  const data = merged([full(0), full(1)]);
  const sound = JSON.stringify({ format: "tsim-coverage", version: 1, ...data });

  it("gives back what was written, and leaves no draft behind", () => {
    const fresh = join(folderWith(), "new/c.json");
    writeCoverage(fresh, data);
    expect(readCoverage(fresh)).to.deep.equal(data);
    expect(fs.readdirSync(join(fresh, ".."))).to.deep.equal(["c.json"]);
  });

  it("is replaced whole, so that a reader of the old one is not disturbed", () => {
    read(sound);
    const reader = fs.openSync(file, "r");
    writeCoverage(file, full(2));
    expect(fs.readFileSync(reader, "utf8")).to.equal(sound);
    fs.closeSync(reader);
  });

  it("adds up the runs of this process, in place of an earlier one's", () => {
    read(sound);
    for (const seed of [7, 8]) appendCoverage(file, runHitting([0], { seed }));
    expect(readCoverage(file).runs.map(({ seed }) => seed)).to.deep.equal([7, 8]);
  });

  it("is not written over a source file", () => {
    const source = join(folderWith({ "top.v": "module top; endmodule" }), "top.v");
    expect(() => writeCoverage(source, data)).to.throw("is not a coverage file");
  });

  it("says clearly what is wrong with it", () => {
    expect(() => readCoverage(join(folder, "none"))).to.throw(/none: no such file/);
    expect(() => readCoverage(folder)).to.throw("it is a folder");
    expect(() => read(sound.slice(0, 200))).to.throw("c.json is damaged");
    expect(() => read('{"version":1}')).to.throw("c.json is not a tsim coverage file");
    expect(() => read(sound.replace('"version":1', '"version":3'))).to.throw(
      "is a coverage file of version 3, and this tsim reads up to version 2",
    );
    expect(() => read(sound.replace('"counts":[0,2]', '"counts":[0,-2]'))).to.throw(
      "groups[0].instances[0].items[0].counts[1] must be a whole number",
    );
  });

  it("names the place and the cause of each kind of damage", () => {
    const complaint = (from, to) => () => read(sound.replace(from, to));
    expect(complaint('"passed":true,', "")).to.throw("file: runs[0].passed is missing");
    expect(complaint('"passed":true', '"passed":1')).to.throw(
      "runs[0].passed must be true or false",
    );
    expect(complaint('"passed"', '"x":0,"passed"')).to.throw(
      'runs[0] has an unknown key "x" (known: id,',
    );
    expect(complaint('"kind":"check"', '"kind":"x"')).to.throw(
      'checkers[0].kind must be "check" or "scoreboard"',
    );
    expect(complaint('"kind":"values"', '"kind":"x"')).to.throw(
      'groups[0].items[0].kind must be "values" or "transitions" or "cross"',
    );
    expect(complaint(/"by":\[\[[^\]]*/, '"by":[[9,1')).to.throw(
      "by[0] must be pairs of a run and a count",
    );
  });

  it("reads the paths that were stored on Windows", () => {
    const { sources } = read(sound.replace('"file":"', '"file":"rtl\\\\'));
    expect(sources[0].file).to.equal(`rtl/${data.sources[0].file}`);
  });

  it("is refused or reported on, whatever part of it is changed", () => {
    const places = (node) =>
      Object.keys(Object(node) === node ? node : {}).flatMap((key) => [
        [node, key],
        ...places(node[key]),
      ]);
    const values = fc.constantFrom(undefined, null, -1, 0, 1, 99, 0.5, "", "a", true, [], {}, [0]);
    const count = places(JSON.parse(sound)).length;
    const property = fc.property(fc.noBias(fc.nat(count - 1)), values, (place, value) => {
      const json = JSON.parse(sound);
      const [node, key] = places(json)[place];
      node[key] = value;
      try {
        const data = merged([read(JSON.stringify(json))]);
        const report = tools.buildReport(data);
        tools.rankRuns(data);
        const texts = [
          tools.reportText(report, 8),
          tools.reportLcov(report),
          tools.reportUcis(report, { toolVersion: "0", time: new Date() }),
        ];
        expect(texts.join()).not.to.match(/NaN|undefined/);
      } catch (error) {
        if (!(error instanceof StoredFileError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 600 });
  });

  it("always opens as version 1 wrote it, with its plan and waivers", () => {
    const report = tools.buildReport(readCoverage(join(fixtures, "coverage-v1.json")), {
      plan: tools.readPlan(join(fixtures, "plan-v1.json")),
      waivers: tools.readWaivers(join(fixtures, "waivers-v1.json")),
    });
    expect(tools.totalsLine(report)).to.equal(
      "functional 100.0%, checker 100.0%, line 100.0%, branch 100.0%, toggle 100.0%, plan 100.0%",
    );
    expect(report.totals.plan).to.deep.equal({ hit: 17, total: 17 });
    expect(report.code.waivers.map(({ waived }) => waived)).to.deep.equal([2, 1, 1]);
    expect(report.warnings).to.deep.equal([]);
  });
});
