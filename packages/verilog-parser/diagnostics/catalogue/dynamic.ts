// The diagnostics of strings, queues, dynamic arrays and associative arrays.
import { catalogue } from "../diagnostic.js";

export const dynamicErrors = catalogue("error", {
  notAString: (type: string) => `a string is needed here, not ${type}`,
  notANumber: (type: string) => `a number or a vector is needed here, not a ${type}`,
  dynamicInUnion: (type: string) => `${type} cannot be a member of a union`,
  negativeBound: (bound: number) => `a queue's bound is its last index, and cannot be ${bound}`,
  misplacedNew: (type: string | undefined) =>
    `new[] can only be assigned to a dynamic array${type ? `, not to ${type}` : ""}`,
  newWithoutSize: () => "a dynamic array is made with its size in square brackets, as in new[8]",
  concatenationForTable: () =>
    "each value for an associative array needs its index, as in '{1: a, 5: b}",
  noSlices: (type: string) => `${type} has no slices${type === "string" ? "; use substr()" : ""}`,
  voidMethod: (name: string) => `${name}() gives no value`,
  withClause: (name: string, isNeeded: boolean) =>
    `${name}() ${isNeeded ? "needs a" : "takes no"} 'with' clause`,
  iteratorName: (name: string) => `the argument of ${name}() must be a plain name for the element`,
  skippedDimension: (number: number) =>
    `foreach needs a variable for dimension ${number}, since the size of a later one depends on it`,
  methodElement: (name: string, type: string) => `${name}() cannot work on values of type ${type}`,
  wildcardIndex: (what: string) =>
    `${what} needs the type of the array's index, which [*] does not give`,
  sizeOfDynamicType: (name: string, type: string) =>
    `${name} needs a value, since ${type} has no fixed size`,
  constantOperation: (message: string) => `in a constant expression: ${message}`,
});

export const dynamicWarnings = catalogue("warning", {
  // An error unless a -W flag turns it down.
  stringAssignment: (to: string) => `a string needs a cast to be assigned to ${to}`,
});
