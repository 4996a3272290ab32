// What a simulation needs to grade and store its coverage. Reading and reports are in tools.ts.
export { groupDifference, joinDefinitions } from "./data/definitions.js";
export * from "./data/format.js";
export { bucketName, cellCount, cellOf, excludedCells } from "./data/layout.js";
export * from "./data/parameters.js";
export { appendCoverage, writeCoverage } from "./data/write.js";
export { addScores, gradeOf, percent, type Score, weightedMean } from "./report/score.js";
