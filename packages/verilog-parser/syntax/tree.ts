// The syntax tree. Its names overlap the netlist's, so import it as `type * as Syntax`.
export type { Timescale } from "../source/timescale.js";
export type * from "./tree/assertion.js";
export type * from "./tree/data-type.js";
export type * from "./tree/declaration.js";
export type * from "./tree/expression.js";
export type * from "./tree/module.js";
export type * from "./tree/specify.js";
export type * from "./tree/statement.js";
export type * from "./tree/udp.js";
