// What a testbench imports as `tsim/buses`: bus models, the register model and number formats.
// It has a folder of its own because the registers import from the buses.
export type { BusManager, BusMonitor, BusTransaction } from "../buses/bus.js";
export type { Stall } from "../../support/stall.js";
export { ApbManager, ApbMemory, ApbMonitor } from "../buses/words/apb.js";
export type { AxiBurst } from "../buses/axi/burst.js";
export {
  type AxiAccessOptions,
  AxiLiteManager,
  type AxiLiteManagerOptions,
  AxiManager,
  type AxiManagerOptions,
} from "../buses/axi/manager.js";
export {
  AxiLiteMemory,
  type AxiLiteMemoryOptions,
  AxiMemory,
  type AxiMemoryOptions,
} from "../buses/axi/memory.js";
export { AxiLiteMonitor, AxiMonitor } from "../buses/axi/monitor.js";
export {
  type AxiStreamFrame,
  AxiStreamMonitor,
  AxiStreamSink,
  AxiStreamSource,
} from "../buses/axi/stream.js";
export {
  type AccessOptions,
  BusError,
  type BusResponse,
  type ManagerOptions,
} from "../buses/manager.js";
export type { MemoryOptions } from "../buses/memory.js";
export type { BusOptions } from "../buses/monitor.js";
export { SparseMemory } from "../buses/sparse-memory.js";
export {
  SpiController,
  type SpiFrame,
  SpiMonitor,
  type SpiOptions,
  SpiPeripheral,
} from "../buses/serial/spi.js";
export {
  type UartCharacter,
  type UartOptions,
  UartReceiver,
  UartTransmitter,
} from "../buses/serial/uart.js";
export {
  WishboneManager,
  WishboneMemory,
  WishboneMonitor,
  type WishboneOptions,
} from "../buses/words/wishbone.js";
export { fromCsd, toCsd } from "../numbers/csd.js";
export { FixedPoint, type FixedPointOptions, FixedSignal } from "../numbers/fixed-point.js";
export type { Rounding } from "../numbers/rounding.js";
export type { FieldAccess } from "../registers/access.js";
export { field, register, registerArray, registerBlock } from "../registers/declare.js";
export type { RegisterFieldOptions, RegisterOptions } from "../registers/declare.js";
export { RegisterModel, type RegisterModelOptions } from "../registers/model.js";
export type { Register, RegisterField, RegisterMap } from "../registers/register.js";
export type { RegisterChoiceOptions } from "../registers/select.js";
