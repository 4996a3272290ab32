// What generated code and the TypeScript runtime agree on: fixed cells, records and imports.
// As in WebAssembly's own terms, the host is the runtime, which gives the module its imports.

/** Addresses of fixed cells. Those without a comment on size hold 32 bits. */
export const Cell = {
  /** 64 bits: the time in ticks. */
  now: 8,
  /** 64 bits: a limb on its way to or from the host. */
  limb: 16,
  /** Loop passes left until the next `poll`. */
  budget: 24,
  /** Set by $finish. */
  finished: 28,
  /** The stack of automatic variables and scratch space, which grows downwards. */
  stack: 32,
  stackLimit: 36,
  /** The activation that is running, or 0. */
  current: 40,
  /** The list of activations that run in this round of the active region. */
  running: 44,
  /** Queues, each a head followed by a tail: for the next round, and the inactive region. */
  domains: 48,
  ready: 56,
  inactive: 64,
  /** Pairs of code and argument that are due at this time, up to `dueEnd`. */
  due: 72,
  dueEnd: 76,
  /** The `UpdateQueue` of this step's non-blocking updates. */
  updates: 80,
  /** Set whenever the design looks at the time. */
  timeWasRead: 92,
  /** 64 bits: `settle` may move time on by itself, to a near event before this time. */
  horizon: 96,
  /** The queue of sequential UDPs whose outputs change once the rest of the active region is done. */
  primitives: 112,
  /** The queue of the domains that check assertions, once the non-blocking updates are done. */
  observed: 120,
  /** The near events lie from `near` up to `nearEnd`, the soonest last. */
  nearEnd: 104,
  near: 128,
  nearLimit: 384,
  /** The `UpdateQueue` of updates for one later time, and in 64 bits that time. */
  laterUpdates: 384,
  laterTime: 400,
  /** Set while a deferred block waits to run. */
  deferred: 408,
  /** Stands for the block or driver that is running, if it has deferred blocks. Else 0. */
  deferrer: 412,
  /** The first free address. */
  end: 416,
} as const;

/** Offsets of the cells of a queue of updates: where it starts, ends, and may end. */
export const UpdateQueue = { start: 0, end: 4, limit: 8 } as const;

/** Offsets in a near event: a call of `code(argument)` that waits in Wasm, not on the time wheel. */
export const NearEvent = { time: 0, code: 8, argument: 12, size: 16 } as const;

/**
 * Offsets in an activation: one running instance of a process, a branch of a fork, a task that
 * waits, or a named block that can be disabled while it waits.
 */
export const Activation = {
  /**
   * The next in whichever list it is on. First, so that a list's head can stand in for one. While it
   * waits for children it is on no list, and this is its child, or 0 if it has started several.
   */
  next: 0,
  /** The table index of its function. */
  code: 4,
  /** Where that function resumes. */
  state: 8,
  parent: 12,
  /** How many children it waits for. */
  children: 16,
  /** The address of the innermost frame of automatic variables. */
  variables: 20,
  /** The scope by which it can be disabled, `NO_SCOPE` or `DEAD`. */
  scope: 24,
  /** The wait list that it is on, or 0. */
  waitList: 28,
  /** The free list that it returns to. */
  pool: 32,
  /** The task call that made it, or -1. */
  call: 36,
  /** It goes back to its pool when none is left: itself, and the threads that may use its variables. */
  users: 40,
  /** If it holds a frame, the `variables` of the frame around that one, or 0. */
  outer: 44,
  /** Its own variables and saved values follow. */
  size: 48,
} as const;

export const NO_SCOPE = -1;
export const DEAD = -2;
/** In place of the scope of a branch of a `fork` with `join`, if other forks need to know. */
export const BRANCH = -3;

/** A pool of activations of one kind: the head of the free list, then these. */
export const Pool = { code: 4, activationSize: 8, row: 12, size: 16 } as const;

/** Offsets in a queued non-blocking update of one limb. `row` is for code that several instances share. */
export const Update = { code: 0, address: 4, value: 8, mask: 16, row: 20, size: 24 } as const;

/** Parts of the code that are blanked out until a simulation needs them. */
export const Feature = {
  /** Every store checks whether its limb is forced. */
  forcing: 1,
  /** Every store notes its chunk, for waves and toggle coverage. */
  tracking: 2,
} as const;

/** Stores are noted for chunks of 2 ** CHUNK_SHIFT bytes. */
export const CHUNK_SHIFT = 7;

/** The `place` that `poll` gets from the event loop itself, and not from a loop in the source. */
export const NO_PLACE = -1;

/** What generated code imports. Every argument is a 32-bit integer; ticks come as two halves. */
export interface HostFunctions {
  /** Calls `code(argument)` after a delay. */
  schedule(code: number, argument: number, low: number, high: number): void;
  /** Queues a non-blocking update to `Cell.limb` after a delay. */
  scheduleUpdate(
    code: number,
    address: number,
    mask: number,
    row: number,
    low: number,
    high: number,
  ): void;
  growUpdates(queue: number): void;
  /** Puts a new activation on an empty pool. */
  fillPool(pool: number): void;
  disable(scope: number): void;
  /** A branch of a fork starts as a thread of its own. `waiter` is the activation at its `join_any`, or 0. */
  detach(branch: number, waiter: number): void;
  endBranch(branch: number): void;
  waitFork(): void;
  disableFork(): void;
  noteTrigger(address: number): void;
  /** Puts in `Cell.limb` whether the event has been triggered in this time step. */
  wasTriggered(address: number): void;
  /** The budget is used up. */
  poll(place: number): void;
  stackOverflow(place: number): void;
  systemCall(site: number, frame: number): void;
  /** A $strobe or $monitor was executed; `code` prints it. */
  postpone(site: number, code: number, descriptor: number): void;
  monitorChanged(site: number): void;
  /** Calls `code(row)` once the time step has settled, unless its owner's are dropped first. */
  defer(code: number, row: number, isFinal: number): void;
  /** Has these bytes put back as they are now, before the call that was deferred last. */
  keep(address: number, bytes: number): void;
  dropDeferred(owner: number): void;
  disownDeferred(owner: number): void;
  enterCall(call: number): void;
  leaveCall(): void;
  evaluateModel(model: number): void;
  /** Changes `Cell.limb`, about to be stored in an overridden limb, to what may be stored. */
  filterStore(address: number, mask: number): void;
  /** Executes an override statement, or with `refresh` passes on its changed value. */
  override(site: number, value: number, refresh: number): void;
  /** An operation that is rare or too wide for inline code, on values in memory. */
  operate(site: number, result: number, a: number, b: number, c: number): void;
}

export const HOST_ARITY: {
  readonly [Name in keyof HostFunctions]: Parameters<HostFunctions[Name]>["length"];
} = {
  schedule: 4,
  scheduleUpdate: 6,
  growUpdates: 1,
  fillPool: 1,
  disable: 1,
  detach: 2,
  endBranch: 1,
  waitFork: 0,
  disableFork: 0,
  noteTrigger: 1,
  wasTriggered: 1,
  poll: 1,
  stackOverflow: 1,
  systemCall: 2,
  postpone: 3,
  monitorChanged: 1,
  defer: 3,
  keep: 2,
  dropDeferred: 1,
  disownDeferred: 1,
  enterCall: 1,
  leaveCall: 0,
  evaluateModel: 1,
  filterStore: 2,
  override: 3,
  operate: 5,
};

/** What generated code exports. */
export interface KernelFunctions {
  /** Runs what is due, then the active, inactive and NBA regions until all are empty. */
  settle(): void;
  /** Calls a table entry. */
  invoke(code: number, argument: number): void;
  /** Makes everything on a wait list ready. */
  wakeThreads(list: number): void;
  wakeDomain(domain: number): void;
  /** Frees an activation, and resumes its parent if it was the last child. */
  retire(activation: number): void;
  /**
   * Lists at `out` the limbs below `end` that differ from their copy at `+ copies` in a bit of
   * their mask at `+ masks`, updates the copies, and returns the end of the list.
   */
  collectChanges(end: number, copies: number, masks: number, out: number): number;
  /** Counts the toggles of the time step. Unless told to keep them, it clears the stores' notes. */
  countToggles(keepNotes: number): void;
}
