// The ways to write one limb of a signal: at once, in the NBA region, or in a later time step.
import { Cell, Feature } from "../../image/abi.js";
import { firstLimb, lastLimb, type Span } from "../netlist/spans.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, I64, isConstant, narrowed, type Node } from "../wasm/node.js";
import { hasUnknown, inBothHalves, VALUE_HALF } from "./limbs.js";
import { updateLater } from "./near-updates.js";
import { type Program, takes } from "./program.js";
import { enqueueUpdate } from "./queues.js";
import { defineRoutine, type Routine } from "./routine.js";
import {
  addressInCopy,
  type Change,
  defineUpdate,
  firstRunWaker,
  keyOfLimb,
  limbInMirror,
  listenersOf,
  passedLimb,
  type StoredLimb,
  wake,
} from "./wake.js";

export interface LimbWrite extends StoredLimb {
  /** In place, and 0 outside the mask. */
  readonly value: Node;
  /** The bits to write, in the value half. Pinned. */
  readonly mask: Node;
  /** The bits of the limb that the signal uses, or -1 if it is not known which limb this is. */
  readonly used: number;
  readonly automatic: boolean;
}

export type Sink = (write: LimbWrite) => void;

function merged({ value, mask, used }: LimbWrite, before: Node): Node {
  if (isConstant(mask) && mask.low === used) return value;
  return i64.or(i64.andNot(before, inBothHalves(mask)), value);
}

/** Stores, and tells the listeners. */
export function storeLimb(r: Routine, write: LimbWrite): void {
  const { fn } = r;
  const { span, address, isFixed, used } = write;
  const listeners = listenersOf(r, span);
  const loaded = i64.load(address, used);
  const mirrors = r.program.design.storage.mirrorsOf(span);
  const isHidden = r.marks.block?.deferred?.has(span.home) && write.value.high !== 0;
  const waker = isHidden ? firstRunWaker(r, write) : undefined;
  const isHeard = listeners.length + mirrors.length > 0 || waker;
  const before = isHeard ? fn.pin(loaded) : loaded;
  const allowed = write.automatic
    ? merged(write, before)
    : filtered(r, write, merged(write, before));
  const after = isHeard ? fn.pin(allowed) : allowed;
  fn.store(address, after);
  if (!write.automatic) r.touch(address, isFixed);
  const change = { span, address, isFixed, before, after };
  if (mirrors.length > 0) storeMirrors(r, change, mirrors, used);
  wake(r, change, listeners);
  if (!waker) return;
  fn.if(hasUnknown([after]), () =>
    fn.call(waker, [i32.pointer(address), i64.xor(before, after), i32.ZERO, r.row]),
  );
  r.marks.calledOut = true;
}

/** With more mirrors than this, the stores to a variable share one copy of the code. */
const MOST_INLINE_MIRRORS = 2;

function storeMirrors(r: Routine, change: Change, mirrors: readonly Span[], used: number): void {
  const { address, before, after } = change;
  const repeat = (inner: Routine, original: StoredLimb, value: Node): void => {
    for (const mirror of mirrors) {
      const bits = { value, mask: i64.halves(used, 0), used, automatic: false };
      inner.scoped(() => storeLimb(inner, { ...limbInMirror(inner, original, mirror), ...bits }));
    }
  };
  if (mirrors.length <= MOST_INLINE_MIRRORS || r.marks.block?.deferred)
    return repeat(r, change, after);
  const shared = r.family.once("mirrors", keyOfLimb(change), () =>
    defineRoutine(r, "mirror", takes(I32, I64), (inner) =>
      repeat(inner, passedLimb(inner, change, inner.fn.args[0]), inner.fn.args[1]),
    ),
  );
  r.fn.if(i64.ne(before, after), () => r.call(shared, [i32.pointer(address), after]));
  r.marks.calledOut = true;
}

/** The address of the limb's shadow, if it has one. */
function shadowOf(r: Routine, limb: StoredLimb): Address | undefined {
  if (!r.program.schedule.shadows.flags.has(limb.span.home)) return undefined;
  return addressInCopy(r, limb, r.at(r.family.shadowOf(limb.span)));
}

export function blockingSink(r: Routine): Sink {
  return (write) => {
    storeLimb(r, write);
    const shadow = shadowOf(r, write);
    if (!shadow) return;
    // A driver may share the limb with bits whose update is pending.
    const value = i64.and(i64.load(write.address), inBothHalves(write.mask));
    r.fn.store(shadow, merged({ ...write, value }, i64.load(shadow)));
  };
}

export function nonblockingSink(r: Routine): Sink {
  const { fn, program } = r;
  return (write) => {
    const { span, value } = write;
    const shadow = shadowOf(r, write);
    if (!shadow)
      return void fn.call(enqueueUpdate(program), queued(r, updateCode(r, write), write));

    const before = i64.load(shadow, write.used);
    const waker = value.high === 0 ? undefined : firstRunWaker(r, write);
    const stored = waker ? { ...write, value: fn.pin(value) } : write;
    if (waker) {
      const flips = { ...write, value: i64.xor(before, merged(stored, before)) };
      fn.if(hasUnknown([stored.value]), () =>
        fn.call(enqueueUpdate(program), queued(r, waker, flips)),
      );
    }
    fn.store(shadow, merged(stored, before));
    // A loop that is not unrolled seems to reach limbs that none of its passes does, and that have no flag.
    const commits = program.schedule.shadows.flags
      .get(span.home)!
      .slice(firstLimb(span), lastLimb(span) + 1);
    r.marks.set(commits.filter((flag) => flag !== undefined));
  };
}

/** `ticks` is pinned. */
export function delayedSink(r: Routine, ticks: Node): Sink {
  return (write) =>
    r.fn.if(
      i64.eqz(ticks),
      () => nonblockingSink(r)(write),
      () => updateLater(r, ticks, queued(r, updateCode(r, write), write)),
    );
}

/** The fields of an `Update`. */
export function queued(r: Routine, code: Callee, { address, value, mask }: LimbWrite): Node[] {
  return [
    i32.constant(r.program.module.codeOf(code)),
    i32.pointer(address),
    value,
    i64.wrap(mask),
    r.row,
  ];
}

/** The function that carries out a queued update like this one. */
function updateCode(r: Routine, write: LimbWrite): Callee {
  const { span, mask, used } = write;
  return r.family.once(
    "update",
    `${keyOfLimb(write)}:${isConstant(mask) && mask.low}:${used}`,
    () =>
      defineUpdate(r, `update ${r.storage.signals[span.home].name}`, (later) => {
        const [pointer, queued, bits] = later.fn.args;
        const value =
          r.storage.signals[span.home].type === "event" ? triggered(later, at(0, pointer)) : queued;
        storeLimb(later, {
          ...write,
          ...passedLimb(later, write, pointer),
          value,
          mask: isConstant(mask) ? mask : i64.extend(bits),
        });
      }),
  );
}

/** Lets the host alter what is stored in a limb that is forced or procedurally assigned. */
function filtered(r: Routine, { span, address, mask, used }: LimbWrite, value: Node): Node {
  const { fn, program } = r;
  const { overridden, testbench } = program.design;
  const byDesign = overridden.has(span.home);
  if (!byDesign && !testbench) return value;
  const local = fn.temporary(I64, value);
  const check = (): void => {
    const pointer = i32.pointer(address);
    fn.if(i32.loadByte(at(program.layout.overridden, i32.shr(pointer, i32.constant(3)))), () =>
      fn.set(local, fn.call(filterFunction(program), [pointer, local, i64.wrap(mask)])[0]),
    );
  };
  if (byDesign) check();
  else fn.optional(Feature.forcing, check);
  return narrowed(local, used, used);
}

function filterFunction(program: Program): Callee {
  return program.once("helper", "filter", () =>
    program.helper("filter store", { params: [I32, I64, I32], results: [I64] }, (fn) => {
      const [pointer, value, mask] = fn.args;
      fn.store(at(Cell.limb), value);
      fn.call(program.module.imports.filterStore, [pointer, mask]);
      fn.return([i64.load(at(Cell.limb))]);
    }),
  );
}

/** What to store in an event that is triggered. It holds a count, so that this is a change like any other. */
export function triggered(r: Routine, event: Address): Node {
  if (r.program.design.netlist.readsTriggered) r.callHost("noteTrigger", i32.pointer(event));
  return r.fn.pin(i64.and(i64.add(i64.load(event), i64.ONE), VALUE_HALF));
}
