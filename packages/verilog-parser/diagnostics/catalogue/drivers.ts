// The diagnostics of SystemVerilog's ports and processes, and of who may write a variable.
import { plural } from "../../../support/text.js";
import { catalogue } from "../diagnostic.js";

export const driverErrors = catalogue("error", {
  variableDrivers: (name: string) =>
    `'${name}' is a variable, and these bits of it have a continuous driver and another writer`,
  constAssigned: (name: string) => `'${name}' is const, and cannot be assigned`,
  inputAssigned: (name: string) => `'${name}' is an input, and cannot be assigned in its module`,
  assignmentInDriver: () => "a continuous assignment cannot hold ++, -- or another assignment",
  netDataType: (name: string, type: string) =>
    `net '${name}' needs a type with four states, not ${type}`,
  needsNet: (name: string, what: string) => `'${name}' is a variable, and ${what} needs a net`,
  refConnection: (name: string, type: string) =>
    `ref port '${name}' must be connected to a variable of type ${type}`,
  nothingForWildcard: (name: string) =>
    `.* finds nothing named '${name}' here; connect that port, or leave it open with .${name}()`,
  misplacedDefault: (name: string) =>
    `port '${name}' can have a default only as an input that is declared in the header`,
  arrayConnection: (type: string, count: number, port: string) =>
    `${type} can be neither shared by ${plural(count, "port")} of type ${port} nor divided among them`,
  cannotWait: (keyword: string, what: string) => `${keyword} cannot hold ${what}`,
  flipFlopWithoutEvent: () =>
    "always_ff must start with an event control, such as @(posedge clock)",
});

export const driverWarnings = catalogue("warning", {
  sharedRegister: (name: string) =>
    `'${name}' is assigned by an always_ff, and by another process too`,
  loopPrefix: (name: string) =>
    `by the standard, a loop with a computed index assigns all that it selects from, and '${name}' has another writer there`,
  // These are errors unless a -W flag turns them down.
  mixedDrivers: (name: string) =>
    `the same bits of '${name}' have a continuous driver and are assigned by a procedure or an initializer`,
  multipleDrivers: (name: string) =>
    `'${name}' is a variable, and these bits of it already have a driver; declare it as a wire if it needs several`,
  sharedCombinational: (name: string, keyword: string) =>
    `'${name}' is assigned by an ${keyword}, and by another process too`,
  implicitPortWidth: (name: string, width: number, given: number) =>
    `port '${name}' has ${plural(width, "bit")}, but the '${name}' that is connected by its name alone has ${given}`,
});
