// What a testbench imports, as `tsim/tb-api`.
export * from "./random/index.js";
export * from "./sim/index.js";
export { CompileError, Logic } from "../verilog-parser/index.js";
export * from "./env/index.js";
export * from "./temporal/index.js";
export type * from "./cover/index.js";
