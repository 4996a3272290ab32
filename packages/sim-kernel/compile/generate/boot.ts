// The state at time 0: what memory holds, and what runs in which order.
//
// SystemVerilog's initializers run first. Then, as in Icarus, blocks that wait for levels start,
// constants reach their nets, and the other processes start in the order of the netlist.
import type { Process } from "../../../verilog-parser/index.js";
import { Fill } from "../../image/image.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Driver } from "../lower/drivers.js";
import type { Thread } from "../lower/processes.js";
import { initialLevel } from "../lower/udp-tables.js";
import { firstLimb, lastLimb, maskInLimb, type Span, SpanIndex } from "../netlist/spans.js";
import { isConstantDriver, spansDriven } from "../order/dataflow.js";
import type { Domain } from "../order/domains.js";
import { splitByCost } from "../order/flags.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at } from "../wasm/node.js";
import { drive, emitDriver } from "./drivers.js";
import { limbBytes } from "./in-memory.js";
import { X_BIT } from "./limbs.js";
import { ACTION, type Program } from "./program.js";
import { startDomain, startProcess } from "./queues.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";
import { defineThreads } from "./threads.js";
import { bitOfLevel } from "./udp.js";
import { listenersOf, wake } from "./wake.js";

/** The bits that the design drives. */
export function drivenBits(program: Program): SpanIndex<undefined> {
  return program.once("helper", findDrivenBits, () => findDrivenBits(program));
}

function findDrivenBits({ design }: Program): SpanIndex<undefined> {
  const driven = new SpanIndex<undefined>(design.storage.signals.length);

  for (const driver of design.drivers)
    for (const span of spansDriven(design, driver)) driven.add(span, undefined);
  for (const { outputs } of design.models)
    for (const slice of outputs) driven.add(design.storage.spanOfSlice(slice), undefined);
  for (const net of design.storage.mirrored.keys())
    driven.add(design.storage.spanOfSignal(net), undefined);
  return driven;
}

/** Variables start as their type says. Nets start as Z, and as X where they have a driver. */
export function addInitialValues(program: Program, driven: SpanIndex<undefined>): void {
  const {
    design: { storage },
    layout,
  } = program;
  for (const id of storage.owners) {
    const { kind, type, real } = storage.signals[id];
    const { span: whole, width, words, frameOffset } = storage.placeOf(id);
    const address = layout.addressOf(whole);
    if (real || type === "event" || frameOffset !== undefined) continue;
    const spans = driven.inHome(id);
    const allDriven =
      spans.reduce((bits, { span }) => bits + span.high - span.low, 0) === width * words;
    const { initial } = storage.signals[storage.mirrored.get(id) ?? id];
    const unknown = kind === "variable" || allDriven ? Fill.x : Fill.z;
    for (const start of new Set([address, address + layout.shadowDistance(id)])) {
      if (initial?.value === 0n && initial.isKnown) continue;
      if (initial) program.tables.push({ address: start, bytes: limbBytes({ value: initial }) });
      program.fills.push(start, width, words, initial ? Fill.first : unknown);
    }
    if (kind === "variable" || allDriven || spans.length === 0) continue;
    const masks = new Map<number, number>();
    for (const { span } of spans) {
      for (let limb = firstLimb(span); limb <= lastLimb(span); limb++)
        masks.set(limb, (masks.get(limb) ?? 0) | maskInLimb(span, limb));
    }
    for (const [limb, mask] of masks) layout.initialize(address + limb * LIMB_BYTES, mask);
  }
}

/** Pairs of code and argument. */
export function defineBoot(program: Program, driven: SpanIndex<undefined>): Int32Array {
  const { design, module, schedule } = program;
  const pools = defineThreads(program);
  const setups = design.processes.filter(
    (process): process is Thread => process.kind === "thread" && process.process.kind === "setup",
  );
  const start = (item: Thread | Domain): number[] =>
    "process" in item
      ? [module.codeOf(startProcess(program)), pools.get(item)!]
      : [module.codeOf(startDomain(program)), program.layout.cellOf(item)];
  const early = design.processes.filter(
    (process): process is Thread => process.kind === "thread" && process.early,
  );
  const steps = [
    ...design.drivers.flatMap(initialDrive),
    ...floatingNets(program, driven).map(announceFloating),
  ];
  const constants = splitByCost(steps, () => ({ cost: 4 })).map((run) =>
    program.routine("constants", ACTION, (r) => run.forEach((step) => r.scoped(() => step(r)))),
  );
  return Int32Array.from([
    ...setups.flatMap(start),
    ...(setups.length > 0 ? [module.codeOf(forgetChanges(program)), 0] : []),
    ...[...early, ...schedule.earlyDomains].flatMap(start),
    ...constants.flatMap((code) => [module.codeOf(code), 0]),
    ...schedule.starts.flatMap(start),
  ]);
}

/** Puts the dirty flags back as they started, since what SystemVerilog's initializers do is no event. */
function forgetChanges(program: Program): Callee {
  return program.helper("forget changes", ACTION, (fn) => {
    for (const { word } of program.schedule.dataflow)
      fn.store(at(program.layout.cellOf(word)), i32.constant(word.dirty));
  });
}

/** The code of each `final` procedure. */
export function defineFinals(program: Program): number[] {
  // Those that judge open assertions are hidden. They go first, as a $finish in a user's one skips the rest.
  const rank = ({ body }: Process): number => (body.kind === "block" && body.hidden ? 0 : 1);
  return program.design.netlist.processes
    .filter(({ kind }) => kind === "final")
    .sort((a, b) => rank(a) - rank(b))
    .map(({ body, instance }) =>
      program.module.codeOf(
        program.routine("final", ACTION, (r) => r.within(instance, () => emitStatement(r, body))),
      ),
    );
}

type Step = (r: Routine) => void;

function initialDrive(driver: Driver): Step[] {
  if (isConstantDriver(driver)) return [(r): void => emitDriver(r, driver)];
  const { source } = driver;
  if (source.kind !== "udp" || source.definition.initial === "x") return [];
  return [
    (r): void => drive(r, driver, [bitOfLevel(i32.constant(initialLevel(source.definition)))]),
  ];
}

function floatingNets(
  { design: { storage }, schedule }: Program,
  driven: SpanIndex<undefined>,
): Span[] {
  return storage.owners.flatMap((id) => {
    const floats = storage.signals[id].kind === "net" && driven.inHome(id).length === 0;
    return floats && schedule.listeners.inHome(id).length > 0 ? [storage.spanOfSignal(id)] : [];
  });
}

/** A net with no driver goes from X to Z, which wakes whoever waits for any change of it. */
function announceFloating(net: Span): Step {
  return (r) => {
    for (const listener of listenersOf(r, net)) {
      if (listener.value.kind !== "flag" && listener.value.edge !== "change") continue;
      const { span } = listener;
      wake(
        r,
        { span, address: r.addressOf(span), isFixed: true, before: X_BIT, after: i64.halves(0, 1) },
        [listener],
      );
    }
  };
}
