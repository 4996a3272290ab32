// The diagnostics about compiler directives and macros.
import { catalogue } from "../diagnostic.js";
import { plural } from "../../../support/text.js";

export const preprocessErrors = catalogue("error", {
  undefinedMacro: (name: string, meant?: string) =>
    `macro \`${name} is not defined${meant ? `; did you mean \`${meant}?` : ""}`,
  strayBacktick: () => "expected a directive or the name of a macro after `",
  malformedDirective: (name: string, expected: string) => `\`${name} needs ${expected}`,
  directiveAsMacro: (name: string) => `\`${name} is a compiler directive, and cannot be a macro`,
  malformedFormals: (name: string) =>
    `expected the names of the arguments of \`${name}, all different and separated by commas`,
  missingMacroArguments: (name: string) => `macro \`${name} needs its arguments, in parentheses`,
  unclosedMacroArguments: (name: string) => `the arguments of macro \`${name} have no closing ')'`,
  macroArgumentCount: (name: string, expected: number, found: number) =>
    `macro \`${name} takes ${plural(expected, "argument")}, not ${found}`,
  unmatchedConditional: (name: string) => `\`${name} without \`ifdef or \`ifndef`,
  branchAfterElse: (name: string) => `\`${name} after \`else`,
  unclosedConditional: () => "this conditional has no `endif",
  unclosedComment: () => "this comment is never closed",
  includeNotFound: (name: string, directories: readonly string[]) =>
    `cannot find the include file "${name}"; looked in ${directories.join(", ")} (add more with -I)`,
  expansionTooDeep: (what: string, limit: number) =>
    `${what} is nested more than ${limit} deep: does it lead back to itself?`,
  expansionTooLarge: (what: string, limit: string) => `${what} expands to more than ${limit}`,
  encryptedSource: () => "encrypted source text is not supported",
  directiveInsideModule: (name: string) => `\`${name} must be outside any module or primitive`,
  precisionCoarserThanUnit: () => "the precision of a `timescale cannot be coarser than its unit",
  unmatchedEndKeywords: () => "`end_keywords without `begin_keywords",
});

export const preprocessWarnings = catalogue("warning", {
  macroRedefined: (name: string) => `macro \`${name} is redefined with different text`,
  includeKept: () =>
    "this `include stays as it is: its file is missing, depends on a macro, or leads back here",
  ignoredDirective: (name: string) => `\`${name} is not supported, and has no effect`,
});
