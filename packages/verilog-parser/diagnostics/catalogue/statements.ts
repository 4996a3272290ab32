// The diagnostics of SystemVerilog's blocks, loops, jumps and calls.
import { plural } from "../../../support/text.js";
import { catalogue } from "../diagnostic.js";

export const statementErrors = catalogue("error", {
  jumpOutside: (keyword: string) =>
    `'${keyword}' can only stand in ${keyword === "return" ? "a task or a function" : "a loop"}`,
  jumpOutOfFork: (keyword: string) => `'${keyword}' cannot leave a branch of a fork`,
  returnWithValue: (name: string, kind: string) => `${kind} '${name}' cannot return a value`,
  returnWithoutValue: (name: string) => `function '${name}' must return a value`,
  voidResult: (name: string) => `'${name}' is a void function, so it has no value`,
  voidCast: () => "only the call of a function that has a value can be cast to void",
  foreachDimensions: (type: string, dimensions: number, given: number) =>
    `${type} has ${plural(dimensions, "dimension")}, but this foreach names ${given}`,
  automaticOutsideBlock: (name: string) =>
    `'${name}' cannot be automatic: only a variable of a block, a task or a function can`,
  staticFromAutomatic: (name: string, source: string) =>
    `'${name}' is static, and gets its value once, before '${source}' exists; declare it automatic`,
  unknownArgument: (routine: string, name: string, hint: string) =>
    `'${routine}' has no argument '${name}'${hint}`,
  repeatedArgument: (name: string) => `argument '${name}' is given twice`,
  missingArgument: (routine: string, name: string) =>
    `argument '${name}' of '${routine}' has no default, and is given no value`,
  referenceToValue: (name: string) =>
    `'${name}' is passed by reference, so it must be given a variable`,
  referenceType: (name: string, wanted: string, given: string) =>
    `'${name}' is passed by reference, so it needs a variable of type ${wanted}, not ${given}`,
  constantFunctionFailed: (task: string) =>
    `a function called ${task} here while it was working out a constant`,
});

export const statementWarnings = catalogue("warning", {
  implicitStatic: (name: string) =>
    `'${name}' is static, so it gets this value only once, before time 0; declare it static or automatic`,
});
