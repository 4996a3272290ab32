// What the other packages may use. What users may use is in public.ts.
export type * from "./image/info.js";
export type * from "./runtime/interfaces/simulation.js";
export type * from "./image/coverage-points.js";
export type { FaultChoice, PlantedFault, PlantedFaults } from "./image/faults.js";
export * from "./outcome/notice.js";
export * from "./outcome/status.js";
export { isTime, Timebase } from "./outcome/timebase.js";
export { drawWaveform } from "./outcome/waveform.js";
export { compileDesign, loadRecorder, TESTBENCH_TIMESCALE } from "./run/compile-design.js";
export { barePlusargs } from "./runtime/systasks/plusargs.js";
export type { Recorder } from "./compile/inspect/recorder.js";
export { runAlone } from "./run/alone.js";
export {
  BUILD_OPTIONS,
  type BuildOptions,
  checkWaveFile,
  COMMON_RUN_OPTIONS,
  type CommonRunOptions,
  simulationOptionsOf,
} from "./run/options.js";
