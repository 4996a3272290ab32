// One running design: puts the runtime's parts together, and is what generated code imports.
import {
  isAssertionCall,
  type Logic,
  type SignalId,
  sizeOf,
  type SourceLocation,
} from "../../../verilog-parser/index.js";
import { Cell, Feature, type HostFunctions } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import type { DesignInfo, SignalInfo } from "../../image/info.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import type { Assertions } from "../assertions/index.js";
import type { Machine, SystemCallHandler } from "../interfaces/machine.js";
import type { Report, SimulationOptions, Stop } from "../interfaces/simulation.js";
import { Activations } from "../scheduler/activations.js";
import { Agenda } from "../scheduler/agenda.js";
import { ChangeTracker } from "../scheduler/changes.js";
import { DeferredBlocks } from "../scheduler/deferred.js";
import { Heap } from "../scheduler/heap.js";
import { MonitorRegion } from "../scheduler/monitor-region.js";
import { Scheduler } from "../scheduler/scheduler.js";
import { Action } from "../scheduler/time-wheel.js";
import { endlessRecursion, Watchdog } from "../scheduler/watchdog.js";
import { forEachLimbOf } from "../state/bits.js";
import { Instance, type Modules } from "../state/instance.js";
import { initialMemory, type Memory, stackTop } from "../state/memory.js";
import { Overrides } from "../state/overrides.js";
import { Stores } from "../state/stores.js";
import { SystemTasks } from "../systasks/index.js";
import type { Extras } from "./extras.js";
import { operate } from "./operations.js";
import type { Tape } from "./tape.js";

export class Kernel implements Machine {
  readonly design: DesignInfo;
  readonly memory: Memory;
  readonly heap: Heap;
  readonly instance: Instance;
  readonly agenda: Agenda;
  readonly stores: Stores;
  readonly overrides: Overrides;
  readonly changes: ChangeTracker;
  readonly monitors: MonitorRegion;
  readonly watchdog: Watchdog;
  readonly scheduler: Scheduler;
  readonly tasks: SystemTasks;
  readonly assertions: Assertions | undefined;
  /** Why the simulation cannot go on. */
  ended: Extract<Stop, { kind: "finished" | "stalled" }> | undefined;
  /** Set by every system call, but for those by which assertions are checked. */
  madeSystemCall = false;
  /** Present while what a testbench does is being recorded. */
  tape: Tape | undefined;
  private readonly activations: Activations;
  private readonly deferred: DeferredBlocks;
  private hiddenArrays: SignalInfo[] | undefined;

  /** When each named event was last triggered, by its address. */
  private readonly triggerTimes = new Map<number, bigint>();

  constructor(
    readonly image: DesignImage,
    modules: Modules,
    private readonly extras: Extras,
    readonly options: SimulationOptions,
  ) {
    const memory = (this.memory = initialMemory(image));
    const heap = (this.heap = new Heap(memory, stackTop(image)));
    const instance = (this.instance = new Instance(modules, image.coverage && Feature.tracking));
    const agenda = (this.agenda = new Agenda(memory));
    this.design = image.info;
    this.stores = new Stores(image, memory, instance);
    this.overrides = new Overrides(image, memory, this.stores);
    this.changes = new ChangeTracker(image.map, memory, heap, instance);
    this.monitors = new MonitorRegion(image.callSites, instance, agenda);
    this.watchdog = new Watchdog(image, memory, agenda, options.stallLimit);
    this.activations = new Activations(image, memory, heap, instance, agenda.wheel);
    this.deferred = new DeferredBlocks(memory, instance, agenda);
    this.scheduler = new Scheduler(
      heap,
      instance,
      agenda,
      this.monitors,
      this.changes,
      this.deferred,
      image.sampleCode,
    );
    instance.connect(memory, this.hostFunctions());
    heap.appendDue({ items: image.boot, length: image.boot.length });
    this.assertions = extras.Assertions && new extras.Assertions(this, image.callSites);
    const dynamic = extras.startDynamic?.(image.heap, memory, () => this.placesOfHandles());
    this.tasks = new SystemTasks(this, extras.findRareBinder, this.assertions, dynamic);
  }

  get now(): bigint {
    return (BigInt(this.agenda.high) << 32n) | BigInt(this.agenda.low);
  }

  get nowAsNumber(): number {
    return this.agenda.high * 2 ** 32 + this.agenda.low;
  }

  addressOf(signal: SignalId, word: number): number {
    const info = this.design.signals[signal];
    return info.address + word * limbCount(info) * LIMB_BYTES;
  }

  write(signal: SignalId, word: number, bits: Logic): void {
    const info = this.design.signals[signal];
    forEachLimbOf(this.addressOf(signal, word), bits, info, (...limb) => this.writeLimb(...limb));
  }

  writeLimb(address: number, value: number, unknown: number, mask: number): void {
    this.overrides.write(address, value, unknown, mask);
  }

  noteTrigger(address: number): void {
    this.triggerTimes.set(address, this.now);
  }

  forcedBits(address: number): number {
    return this.overrides.forcedBits(address);
  }

  schedule(ticks: number | bigint, action: () => void): void {
    this.agenda.addAction(ticks, new Action(action));
  }

  observe(observer: (changed: Int32Array, count: number) => void): void {
    this.changes.observe(observer);
    this.agenda.stopRunningAhead();
  }

  track(address: number, limbs: number): void {
    this.changes.track(address, limbs);
  }

  cancelWritesTo(descriptor: number): void {
    this.monitors.cancelWritesTo(descriptor);
  }

  callChain(): Report["calls"] {
    return this.activations.callChain();
  }

  report(report: Report): void {
    this.tasks.deliver(report);
  }

  /** A later call in the same step only counts if it tells of a failure and the first did not. */
  finish(
    by: Extract<Stop, { kind: "finished" }>["by"],
    location: SourceLocation,
    status?: number,
  ): void {
    const { ended } = this;
    const wasClean =
      ended?.kind === "finished" &&
      (ended.by === "$finish" || (ended.by === "$finish_and_return" && !ended.status));
    if (!ended || (wasClean && by !== "$finish"))
      this.ended = { kind: "finished", by, location, status };
    this.memory.words[Cell.finished >> 2] = 1;
    this.agenda.stopRunningAhead();
  }

  /** Runs the `final` procedures, until one of them ends the simulation (IEEE 1800-2017 9.2.3). */
  runFinals(): void {
    if (this.ended?.kind === "stalled") return;
    this.memory.words[Cell.finished >> 2] = 0;
    for (const code of this.image.finals)
      if (this.memory.words[Cell.finished >> 2] === 0) this.instance.functions.invoke(code, 0);
    while (this.deferred.run());
    this.assertions?.endActions();
  }

  /**
   * Where the collector must look: in all memory but the unused stack and the large arrays of plain values,
   * and in the updates and reports that are due later. A signal that holds handles is hidden.
   */
  private placesOfHandles(): Int32Array[] {
    const { map } = this.image;
    const { words } = this.memory;
    const between = (start: number, end: number): Int32Array =>
      words.subarray(start >> 2, end >> 2);
    this.hiddenArrays ??= this.design.signals.filter(
      ({ address, hidden }) => hidden && address >= map.arrays,
    );
    const bytesOf = (signal: SignalInfo): number =>
      signal.dimensions.reduce(
        (bytes, range) => bytes * sizeOf(range),
        limbCount(signal) * LIMB_BYTES,
      );
    return [
      between(0, map.arrays),
      ...this.hiddenArrays.map((signal) =>
        between(signal.address, signal.address + bytesOf(signal)),
      ),
      between(map.touched, map.end),
      between(words[Cell.stack >> 2], this.heap.end),
      ...this.agenda.wheel.allUpdates(),
      ...this.deferred.keptWords(),
    ];
  }

  private bind(site: number): SystemCallHandler {
    const call = this.image.callSites[site];
    const switchesMonitor = call.name === "$monitoron" || call.name === "$monitoroff";
    return switchesMonitor
      ? (): void => this.monitors.enable(call.name === "$monitoron")
      : this.tasks.bind(call);
  }

  private hostFunctions(): HostFunctions {
    const { image, memory, agenda, activations, monitors, overrides } = this;
    const handlers = new Array<SystemCallHandler | undefined>(image.callSites.length).fill(
      undefined,
    );
    const models = new Array<(() => void) | undefined>(image.models.length).fill(undefined);
    return {
      schedule: (code, argument, low, high) => agenda.addCall(code, argument, low, high),
      scheduleUpdate(code, address, mask, row, low, high): void {
        const { updates } = agenda.add(low, high);
        updates.push(code, address);
        updates.push(memory.words[Cell.limb >> 2], memory.words[(Cell.limb >> 2) + 1]);
        updates.push(mask, row);
      },
      growUpdates: (queue) => this.heap.growUpdates(queue),
      fillPool: (pool) => activations.fillPool(pool),
      disable: (scope) => activations.disable(scope),
      detach: (branch, waiter) => activations.forks.detach(branch, waiter),
      endBranch: (branch) => activations.forks.end(branch),
      waitFork: () => activations.forks.wait(),
      disableFork: () => activations.disableFork(),
      noteTrigger: (address) => this.noteTrigger(address),
      wasTriggered: (address): void => {
        memory.words[Cell.timeWasRead >> 2] = 1;
        memory.words[Cell.limb >> 2] = Number(this.triggerTimes.get(address) === this.now);
      },
      poll: (place) => this.watchdog.poll(place),
      stackOverflow(place): void {
        throw endlessRecursion(image.locations[place]);
      },
      systemCall: (site, frame): void => {
        this.madeSystemCall ||= !isAssertionCall(image.callSites[site].name);
        (handlers[site] ??= this.bind(site))(frame);
      },
      postpone: (site, code, descriptor): void => {
        if (this.tasks.canPostpone(image.callSites[site], descriptor))
          monitors.postpone(site, code, descriptor);
      },
      monitorChanged: (site) => monitors.monitorChanged(site),
      defer: (code, row, isFinal) => this.deferred.add(code, row, isFinal !== 0),
      keep: (address, bytes) => this.deferred.keep(address, bytes),
      dropDeferred: (owner) => this.deferred.drop(owner),
      disownDeferred: (owner) => this.deferred.disown(owner),
      enterCall: (call) => activations.enterCall(call),
      leaveCall: () => activations.leaveCall(),
      evaluateModel: (model) =>
        (models[model] ??= this.extras.startModel(image.models[model], this))(),
      filterStore: (address, mask) => overrides.filterStore(address, mask),
      override: (site, value, refresh) =>
        overrides.execute(image.overrides[site], value, refresh !== 0),
      operate: (site, result, a, b, c) => operate(memory, image.operations[site], result, a, b, c),
    };
  }
}
