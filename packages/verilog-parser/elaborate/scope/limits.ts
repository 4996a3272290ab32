// How large a design may be. Each limit lies above anything real, and stops a runaway early.

export const LIMITS = {
  vectorWidth: 2 ** 24,
  /** Of all arrays together. An array takes 8 bytes for every 32 bits, or part of them, of every word. */
  arrayBytes: 2 ** 30,
  /** Its table has an entry for each combination of them. The standard asks for 10. */
  udpInputs: 12,
  /** Levels of instances and generate blocks. */
  hierarchyDepth: 500,
  /** Instances, generate blocks, named blocks, tasks and functions, all told. */
  scopes: 1_000_000,
  /** How much of the JavaScript heap the design may fill. */
  heapShare: 0.75,
  /** Passes of one generate loop, or elements of one array of instances. */
  repetitions: 2 ** 18,
  /** Levels of operators, once long chains have been balanced. */
  expressionDepth: 400,
  /** Statements that constant functions run for one constant expression. */
  constantSteps: 5_000_000,
  constantCallDepth: 256,
} as const;
