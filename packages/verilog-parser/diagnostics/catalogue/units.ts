// The diagnostics of packages, interfaces, `bind`, `let` and elaboration's own system tasks.
import { catalogue } from "../diagnostic.js";

export const unitErrors = catalogue("error", {
  unknownPackage: (name: string, hint: string) => `unknown package '${name}'${hint}`,
  notInPackage: (from: string, name: string, hint: string) =>
    `'${name}' is not declared in ${from === "$unit" ? from : `package '${from}'`}${hint}`,
  ambiguousImport: (name: string, first: string, second: string) =>
    `'${name}' is imported from both '${first}' and '${second}'; ` +
    `write ${first}::${name} or ${second}::${name}`,
  importedAndDeclared: (name: string, from: string) =>
    `'${name}' is imported from '${from}' here, and then declared again in the same scope`,
  usedTooEarly: (name: string) => `$unit::${name} is used before its declaration`,
  exportWithoutImport: (from: string, name: string) =>
    `${from}::${name} is exported, but is not imported`,
  interfaceNotConnected: (port: string) => `interface port '${port}' is not connected`,
  genericPortAtTop: (port: string) =>
    `'${port}' is a generic interface port, so its module cannot be at the top; ` +
    "instantiate the module, or choose another with --top",
  notAnInterface: (port: string, wanted: string) =>
    `port '${port}' needs an instance of ${wanted === "interface" ? "an interface" : `interface '${wanted}'`}`,
  interfaceAsType: (name: string) =>
    `'${name}' is an interface, which only a port can have as its type; an instance needs '()' after its name`,
  interfacePortDirection: (port: string) =>
    `'${port}' is an interface port, which has no direction, net type, range or default`,
  interfaceArraySize: (port: string, wanted: string, given: string) =>
    `port '${port}' needs ${wanted}, but is given ${given}`,
  reversedInstances: (name: string) =>
    `this slice of '${name}' is empty, or runs against its range`,
  moduleInInterface: (name: string) => `'${name}' is a module, which an interface cannot hold`,
  unknownModport: (from: string, name: string, hint: string) =>
    `interface '${from}' has no modport '${name}'${hint}`,
  modportMismatch: (port: string, wanted: string, given: string) =>
    `port '${port}' needs modport '${wanted}', but is given '${given}'`,
  notInModport: (name: string, modport: string) => `modport '${modport}' does not list '${name}'`,
  modportInput: (name: string, modport: string) =>
    `'${name}' is an input of modport '${modport}', and cannot be written through it`,
  modportItem: (name: string, wanted: string) =>
    `a modport can list '${name}' here only if it is ${wanted} of the interface`,
  notExported: (port: string, name: string) =>
    `'${port}' is not an interface port whose interface declares '${name}' as extern, or exports it`,
  exportMissing: (name: string, modport: string) =>
    `modport '${modport}' exports '${name}', but this module does not define it`,
  bindTarget: (name: string, wanted: string) =>
    `'${name}' is not ${wanted}, so nothing can be bound into it`,
  bindInBound: () => "nothing can be bound into an instance that 'bind' has made",
  badAlias: (why: string) => `an alias joins different nets of one kind and width, but ${why}`,
  letArgument: (kind: string, name: string, why: string) => `${kind} '${name}' ${why}`,
  elaborationError: (task: string, message: string) => (message ? `${task}: ${message}` : task),
});

export const unitWarnings = catalogue("warning", {
  elaborationWarning: (message: string) => (message ? `$warning: ${message}` : "$warning"),
  elaborationInfo: (message: string) => (message ? `$info: ${message}` : "$info"),
});
