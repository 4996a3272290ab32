// What the command needs to record, merge, rank and report coverage. Loaded only when it is used.
export { CoverageError } from "./data/errors.js";
export { mergeCoverageFiles, readCoverage, writeCoverage } from "./data/file.js";
export { CoverageMerger } from "./data/merge.js";
export { RANKING_WITNESSES, rankRuns } from "./data/rank.js";
export { readCodeCoverage } from "./record/code.js";
export { recordRun } from "./record/run.js";
export { reportHtml } from "./report/html.js";
export { reportLcov } from "./report/lcov.js";
export { readPlan } from "./report/plan.js";
export { buildReport, runWarnings } from "./report/report.js";
export { missedThresholds, parseThreshold } from "./report/thresholds.js";
export { printable, rankingText, reportText, totalsLine } from "./report/text.js";
export { reportUcis } from "./report/ucis.js";
export { readWaivers } from "./report/waivers.js";
