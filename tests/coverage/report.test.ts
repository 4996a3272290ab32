import { join } from "node:path";
import { expect } from "chai";
import { glob } from "../../packages/support/names.js";
import { percent } from "../../packages/coverage/report/score.js";
import * as tools from "../../packages/coverage/tools.js";
import { folderWith } from "../support/cli.js";
import {
  SOURCE,
  checker,
  codeOf,
  example,
  merged,
  runHitting,
  runOf,
} from "../support/coverage.js";

const { buildReport, reportText } = tools;
const fileWith = (json) => join(folderWith({ "f.json": JSON.stringify(json) }), "f.json");
const codeRun = (...args: Parameters<typeof codeOf>) => runOf(() => {}, { code: codeOf(...args) });
const score = (hit, total) => ({ hit, total });

describe("the coverage report", () => {
  it("leads with buckets over buckets, labels the mean, and lists the holes", () => {
    const text = reportText(buildReport(runOf(example)), 2);
    expect(text).to.contain("Functional  21.4%  3/14  buckets hit (mean of the items: 29.2%)");
    expect(text).to.contain("holes: false, 0 | false, 1 | 5 more");
  });

  it("never rounds to 100% or to 0%", () => {
    expect([0.99999, 0.00001, 1, 0].map(percent)).to.eql(["99.9%", "0.1%", "100.0%", "0.0%"]);
  });

  it("does not count a vacuous pass as exercise", () => {
    const report = buildReport(runHitting([], { checkers: [checker("a", 2), checker("b", 0, 9)] }));
    expect(report.totals.checker).to.deep.equal(score(1, 2));
    expect(reportText(report, 8)).to.match(/b +0 +9 +0 +never exercised/);
  });

  it("shows what fired in each test, and flags buckets that no checker watched", () => {
    const watched = runHitting([0, 1], { test: "watched", checkers: [checker("k", 3)] });
    const blind = runHitting([1, 2], { test: "blind", checkers: [checker("k", 0, 5)] });
    const text = reportText(buildReport(merged([watched, blind])), 8);
    expect(text).to.contain("blind\n    groups sampled: g (2)\n    checkers fired: none");
    expect(text).to.contain("watched\n    groups sampled: g (2)\n    checkers fired: k (3)");
    expect(text).to.contain("Stimulus that no checker watched\n  g/v: 2\n");
  });

  it("takes only the checkers that a group names as watching it", () => {
    const flagged = (checkedBy) => {
      const fill = (coverage) =>
        coverage.add("g", (c) => c.item("v", () => 0, [0]), { checkedBy }).sample();
      const run = runOf(fill, { checkers: [checker("env.board", 1), checker("env.idle", 0)] });
      return reportText(buildReport(run), 8).includes("no checker watched");
    };
    expect([["*board"], ["*idle"]].map(flagged)).to.deep.equal([false, true]);
  });

  it("warns of failed and repeated runs, and sums up metrics", () => {
    const timed = (seed, passed) => runOf((c) => c.metric("seconds", seed), { seed, passed });
    const report = buildReport(merged([timed(1, true), timed(1, true), timed(4, false)]));
    expect(report.metrics).to.eql([{ name: "seconds", runs: 3, min: 1, max: 4, total: 6 }]);
    expect(report.warnings).to.deep.equal([
      { name: "failed-run", message: 'this coverage includes 1 run that failed ("test", seed 4)' },
      {
        name: "repeated-run",
        message: 'this coverage counts 1 run more than once ("test", seed 1)',
      },
    ]);
  });

  it("keeps control characters in names from the terminal", () => {
    const text = reportText(buildReport(runHitting([0], { test: "a\x1b[2J\nb" })), 8);
    expect(text).to.contain("a\uFFFD[2J\uFFFDb");
  });

  it("holds a grade against thresholds, exactly", () => {
    const report = buildReport(runOf(example));
    const missed = (text) => tools.missedThresholds(report, [tools.parseThreshold(text)]);
    expect(missed("21.42")).to.deep.equal([]);
    expect(missed("21.43")).to.deep.equal(["functional coverage is 21.4% (3/14), under 21.43%"]);
    expect(missed("line=0")[0]).to.contain("no line coverage was measured");
    expect(["101", "lines=5", ""].map(tools.parseThreshold)).to.eql([
      undefined,
      undefined,
      undefined,
    ]);
  });
});

describe("code coverage in a report", () => {
  const halves = codeRun({ "top.a": [1, 0], "top.b": [0, 1] });

  it("is graded by instance, with all below, and by module", () => {
    const { code, totals } = buildReport(halves);
    expect(code.instances.map(({ path, scores }) => [path.join("."), scores.branch])).to.eql([
      ["top", score(2, 4)],
      ["top.a", score(1, 2)],
      ["top.b", score(1, 2)],
    ]);
    expect(code.modules[0].scores).to.eql({
      line: score(3, 3),
      branch: score(2, 2),
      toggle: score(4, 4),
    });
    expect(totals.line).to.deep.equal(score(4, 6));
  });

  it("knows a source by its text, and refuses one that changed", () => {
    const elsewhere = codeRun({ "top.a": [0, 1] }, SOURCE, "../rtl/m.v");
    expect(buildReport(merged([halves, elsewhere])).totals.branch).to.deep.equal(score(3, 4));
    expect(() => merged([halves, codeRun({ top: [0, 0] }, `${SOURCE}\n`)])).to.throw(
      "cannot merge code coverage of rtl/m.v: it changed between file0 and file1",
    );
  });

  const waived = (waiver) => {
    const waivers = tools.readWaivers(
      fileWith({ version: 1, waivers: [{ reason: "r", ...waiver }] }),
    );
    return buildReport(halves, { waivers }).code.waivers[0].waived;
  };

  it("is waived from a file, but only where it was never hit", () => {
    expect(waived({ file: "m.v", lines: "4-5", kind: "line" })).to.equal(2);
    expect(waived({ file: "rtl/*", lines: 5 })).to.equal(2);
    expect(waived({ instance: "top.a", signal: "r" })).to.equal(2);
    expect(waived({ instance: "top", signal: "r[0]" })).to.equal(2);
    expect(waived({ module: "m", arm: "else" })).to.equal(1);
    expect(waived({ file: "am.v" }) + waived({ instance: "to" })).to.equal(0);
  });

  it("refuses a waiver with no reason, a misspelt key or no limits", () => {
    expect(() => waived({ module: "m", reason: " " })).to.throw("waivers[0].reason must not be");
    expect(() => waived({ module: "m", line: 4 })).to.throw('has an unknown key "line"');
    expect(() => waived({ file: "m.v", lines: "5-4" })).to.throw("must be a line, or a range");
    expect(() => waived({ kind: "line" })).to.throw("needs a file, module");
  });

  /** With these comments at the ends of lines. */
  function commented(comments: Record<number, string>) {
    const lines = SOURCE.replace("tsim waive line", "").split("\n");
    const text = lines.map((line, at) => `${line} ${comments[at + 1] ?? ""}`).join("\n");
    const { code, warnings } = buildReport(codeRun({ top: [0, 0] }, text));
    const points = code.instances[0].points.filter(({ waiver }) => waiver !== undefined);
    return { waived: [...new Set(points.map(({ kind, line }) => `${kind} ${line}`))], warnings };
  }

  it("is waived by a comment on the line, before it, or around it", () => {
    expect(buildReport(halves).code.waivers).to.deep.equal([
      { origin: "rtl/m.v:6", reason: "only on a fault", waived: 2 },
    ]);
    expect(commented({ 5: "/* tsim waive: why */" }).waived).to.eql(["line 5", "branch 5"]);
    const around = { 1: "// tsim waive-begin toggle, branch: why", 4: "// tsim waive-end" };
    expect(commented(around).waived).to.deep.equal(["branch 4", "toggle 2"]);
  });

  for (const [comment, complaint] of Object.entries({
    "// tsim waive": "it needs a reason",
    "// tsim waive lines: why": '"lines" is not line, branch, toggle or mutation',
    "// tsim waive-begin: why": "no waive-end follows it",
    "// tsim waive-end": "no waive-begin comes before it",
    "// tsim waive toggle: why": "this waiver excuses nothing",
  })) {
    it(`warns of ${comment}`, () => {
      const { waived, warnings } = commented({ 5: comment });
      expect(waived).to.deep.equal([]);
      expect(warnings.map(({ message }) => message).join())
        .to.contain("rtl/m.v:5: ")
        .and.contain(complaint);
    });
  }
});

describe("a verification plan", () => {
  const data = runOf(example, {
    checkers: [checker("env.a", 1), checker("env.b", 0)],
    code: codeOf({ "top.a": [1, 0], "top.b": [1, 1] }),
  });
  const graded = (plan) =>
    buildReport(data, { plan: tools.readPlan(fileWith({ version: 1, title: "t", ...plan })) });

  for (const [pattern, [hit, total]] of Object.entries({
    example: [3, 14],
    "ex*/b": [1, 4],
    "example/a x b/true, *": [1, 4],
    "check:env.*": [1, 2],
    "branch:top.a": [1, 2],
    "line:top": [5, 6],
    "toggle:m": [6, 8],
  })) {
    it(`maps ${pattern}`, () => {
      expect(graded({ cover: [pattern] }).totals.plan).to.deep.equal(score(hit, total));
    });
  }

  it("counts once what several sections share", () => {
    const sections = ["example/a", "example"].map((title) => ({ title, cover: [title] }));
    expect(graded({ sections }).plan.score).to.deep.equal(score(3, 14));
  });

  it("warns of a pattern that matches nothing and of an empty section, and cannot reach 100%", () => {
    const sections = [{ title: "x", cover: ["example/a/true", "exampel"] }, { title: "y" }];
    const { warnings, totals } = graded({ sections });
    expect(totals.plan).to.deep.equal(score(1, 3));
    expect(warnings.map(({ message }) => message)).to.deep.equal([
      'plan section "x": the pattern "exampel" matches nothing',
      'plan section "y": no coverage is mapped to it',
    ]);
  });

  it("takes all but * in a pattern as itself", () => {
    const matches = (pattern) => ["a.b[0]", "aXb0", "a"].filter(glob(pattern));
    expect(["a.b[0]", "a*0*", "a*a"].map(matches)).to.eql([["a.b[0]"], ["a.b[0]", "aXb0"], []]);
  });
});
