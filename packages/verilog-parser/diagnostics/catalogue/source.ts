// The diagnostics about files, compile options and manifests.
import { catalogue } from "../diagnostic.js";

export const sourceErrors = catalogue("error", {
  unreadableFile: (path: string, reason: string) => `cannot read ${path}: ${reason}`,
  noSourceFiles: () => "no Verilog files were given",
  unknownOption: (option: string) => `unknown option ${option}`,
  missingOptionValue: (option: string, value: string) =>
    `${option} needs a value: ${option} ${value}`,
  badOptionValue: (option: string, expected: string, found: string) =>
    `${option} takes ${expected}, not ${found}`,
  unknownWarning: (name: string, near?: string) =>
    `there is no warning named '${name}'${near ? `; did you mean ${near}?` : ""}`,
  unsetVariable: (name: string) => `the environment variable ${name} is not set`,
  recursiveManifest: (path: string) => `the manifest ${path} lists itself`,
  unclosedInManifest: (opening: string) => `this ${opening} is never closed`,
});

export const sourceWarnings = catalogue("warning", {
  ambiguousPath: (used: string, other: string) =>
    `using ${used}, beside the manifest, and not ${other}, in the working directory`,
  ignoredOption: (option: string, reason: string) => `${option} is skipped: ${reason}`,
  unknownOption: (option: string) => `unknown option ${option}`,
  unsupportedOption: (option: string, reason: string) => `${option} is not supported: ${reason}`,
  missingDirectory: (path: string) => `there is no directory ${path}`,
  repeatedFile: (path: string) => `${path} is listed more than once, and is read only once`,
  ignoredPlusarg: (plusarg: string) =>
    `${plusarg} in a manifest is ignored here: give plusargs when the simulation starts`,
});
