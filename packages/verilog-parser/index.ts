// What the other packages may use. What users may use is in public.ts.
export type * from "./diagnostics/location.js";
export * from "./netlist/bits.js";
export * from "./netlist/assertion.js";
export {
  holdsAtEnd,
  keyOf as keyOfProperty,
  type Locals,
  type Property,
  step as stepProperty,
  type Tick,
  withLocals,
} from "./netlist/attempts.js";
export * from "./netlist/bodies.js";
export * from "./netlist/design.js";
export type * from "./netlist/expression.js";
export * from "./netlist/statement.js";
export type * from "./netlist/structure.js";
export type * from "./types/data-type.js";
export * from "./netlist/operands.js";
export { UseFinder } from "./netlist/uses.js";
export { indent, NetlistPrinter, printNetlist } from "./netlist/print.js";
export { bitRangeOf, fixedPosition, isTwoState, valueTypeOf, vectorType } from "./netlist/types.js";
export { Logic } from "./values/logic.js";
export * from "./values/operators.js";
export * from "./values/real.js";
export { CompileError } from "./diagnostics/compile-error.js";
export type { Diagnostic, DiagnosticNote } from "./diagnostics/diagnostic.js";
export { formatLocation, outsideMacros } from "./diagnostics/location.js";
export { formatDiagnostics, formatEach, formatExcerpt } from "./diagnostics/render.js";
export { type WarningName, WarningPolicy, withName } from "./diagnostics/warnings.js";
export { SOURCE_OPTIONS, type SourceOptions } from "./options/options.js";
export * from "./values/math.js";
export { SIGNATURES } from "./netlist/system-signatures.js";
export { constant, folded, hasCalls, select, withSign } from "./netlist/nodes.js";
export { evaluate } from "./netlist/evaluate.js";
export { parseCompileArguments } from "./options/arguments.js";
export { COMPILE_FLAGS } from "./options/flags.js";
export { type Input, inputsUnchanged } from "./source/inputs.js";
export type { NetlistOptions, BuiltNetlist } from "./compile.js";
export { buildNetlist, preprocess } from "./front.js";
export {
  elementNames,
  BUILT_IN,
  isPacked,
  isStruct,
  sizeOf,
  widthOf,
  wordTypeOf,
} from "./types/data-type.js";
export * from "./types/parts.js";
export { typeName } from "./types/relations.js";
export * from "./values/real-text.js";
export { dimensionsOf } from "./types/data-type.js";
export { holdsHandles } from "./types/relations.js";
export { onlyReads } from "./netlist/nodes.js";
export type { HeapImage, ObjectHeap } from "./dynamic/heap.js";
export type { OperationName } from "./dynamic/index.js";
export type { DynamicCall } from "./dynamic/site.js";
export type { Word } from "./dynamic/words.js";
export { type DynamicLibrary, loadDynamicLibrary } from "./front.js";
