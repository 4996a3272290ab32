// What the command needs to read, merge, rank and report coverage. This entry is apart from
// index.ts because reports and their page are large, and most runs need none of them.
export type { CoverageData } from "./data/format.js";
export { CoverageMerger } from "./data/merge.js";
export { RANKING_LIMITS, rankRuns } from "./data/rank.js";
export { mergeCoverageFiles, readCoverage } from "./data/read.js";
export { writeCoverage } from "./data/write.js";
export type { Report } from "./report/model.js";
export { fraction, gradeOf, percent } from "./report/score.js";
export { reportHtml } from "./report/html.js";
export { reportLcov } from "./report/lcov.js";
export { readPlan } from "./report/plan.js";
export { buildReport, runWarnings } from "./report/report.js";
export { missedThresholds, parseThreshold } from "./report/thresholds.js";
export { rankingText, reportText, survivorsText, totalsLine } from "./report/text.js";
export { reportUcis } from "./report/ucis.js";
export { readWaivers } from "./report/waivers.js";
