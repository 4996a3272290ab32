// What a testbench imports as `tsim/buses`. It is built on `tsim/tb-api` alone.
export type { BusManager, BusMonitor, BusTransaction } from "./bus.js";
