// What a testbench imports as `tsim/buses`: bus models, the register model and number formats.
// It has a folder of its own because the registers import from the buses.
export * from "../buses/public.js";
export { fromCsd, toCsd } from "../numbers/csd.js";
export { FixedPoint, type FixedPointOptions, FixedSignal } from "../numbers/fixed-point.js";
export type { Rounding } from "../numbers/rounding.js";
export type { FieldAccess } from "../registers/access.js";
export { field, register, registerArray, registerBlock } from "../registers/declare.js";
export type { RegisterFieldOptions, RegisterOptions } from "../registers/declare.js";
export { RegisterModel, type RegisterModelOptions } from "../registers/model.js";
export type { Register, RegisterField, RegisterMap } from "../registers/register.js";
export type { RegisterChoiceOptions } from "../registers/select.js";
