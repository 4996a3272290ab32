// The ways to write one limb of a signal: at once, in the NBA region, or in a later time step.
import { Cell, Feature } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { firstLimb, lastLimb, type Span } from "../netlist/spans.js";
import type { Flag } from "../order/flags.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import {
  type Address,
  at,
  beyond,
  I32,
  I64,
  isConstant,
  narrowed,
  type Node,
} from "../wasm/node.js";
import { hasUnknown, inBothHalves } from "./limbs.js";
import { updateLater } from "./near-updates.js";
import { type Program, takes, UPDATE } from "./program.js";
import { enqueueUpdate } from "./queues.js";
import type { Routine } from "./routine.js";
import { type Change, firstRunWaker, listenersOf, wake } from "./wake.js";

export interface LimbWrite {
  /** All the bits that it may touch. */
  readonly span: Span;
  /** Its base, if any, is pinned. */
  readonly address: Address;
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
  const { span, address, used } = write;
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
  if (!write.automatic) r.touch(address);
  const change = { span, address, before, after };
  if (mirrors.length > 0) storeMirrors(r, change, mirrors, used);
  wake(r, change, listeners);
  if (!waker) return;
  fn.if(hasUnknown([after]), () =>
    fn.call(waker, [i32.pointer(address), i64.xor(before, after), i32.ZERO]),
  );
  r.marks.calledOut = true;
}

/** With more mirrors than this, the stores to a variable share one copy of the code. */
const MOST_INLINE_MIRRORS = 2;

function storeMirrors(r: Routine, change: Change, mirrors: readonly Span[], used: number): void {
  const { span, address, before, after } = change;
  const repeat = (inner: Routine, original: Address, value: Node): void => {
    for (const mirror of mirrors) {
      const write = {
        span: mirror,
        address: beyond(original, mirror.home - span.home),
        value,
        mask: i64.halves(used, 0),
        used,
        automatic: false,
      };
      inner.scoped(() => storeLimb(inner, write));
    }
  };
  if (mirrors.length <= MOST_INLINE_MIRRORS || r.marks.block?.deferred)
    return repeat(r, address, after);
  const shared = r.program.once("mirrors", `${span.low}-${span.high}:${!address.base}`, () =>
    r.program.routine(takes(I32, I64), (inner) =>
      repeat(inner, address.base ? at(0, inner.fn.args[0]) : address, inner.fn.args[1]),
    ),
  );
  r.fn.if(i64.ne(before, after), () => r.fn.call(shared, [i32.pointer(address), after]));
}

export function blockingSink(r: Routine): Sink {
  return (write) => {
    storeLimb(r, write);
    const distance = r.program.schedule.shadows.distances.get(write.span.home);
    if (distance !== undefined)
      r.fn.store(beyond(write.address, distance), i64.load(write.address));
  };
}

export function nonblockingSink(r: Routine): Sink {
  const { fn, program } = r;
  const { distances, flags } = program.schedule.shadows;
  return (write) => {
    const { span, address, value, mask } = write;
    const distance = distances.get(span.home);
    if (distance === undefined) {
      fn.call(enqueueUpdate(program), [
        updateCode(program, write),
        i32.pointer(address),
        value,
        i64.wrap(mask),
      ]);
      return;
    }
    const shadow = beyond(address, distance);
    const before = i64.load(shadow, write.used);
    const waker = value.high === 0 ? undefined : firstRunWaker(r, write);
    const stored = waker ? { ...write, value: fn.pin(value) } : write;
    if (waker) {
      const update = [
        i32.constant(program.module.codeOf(waker)),
        i32.pointer(address),
        i64.xor(before, merged(stored, before)),
        i32.ZERO,
      ];
      fn.if(hasUnknown([stored.value]), () => fn.call(enqueueUpdate(program), update));
    }
    fn.store(shadow, merged(stored, before));
    const commits: Flag[] = [];
    for (let limb = firstLimb(span); limb <= lastLimb(span); limb++) {
      // A loop that is not unrolled seems to reach limbs that none of its passes does.
      const flag = flags.get(limb * LIMB_BYTES);
      if (flag) commits.push(flag);
    }
    r.marks.set(commits);
  };
}

/** `ticks` is pinned. */
export function delayedSink(r: Routine, ticks: Node): Sink {
  return (write) =>
    r.fn.if(
      i64.eqz(ticks),
      () => nonblockingSink(r)(write),
      () => {
        const { address, value, mask } = write;
        updateLater(r, ticks, [
          updateCode(r.program, write),
          i32.pointer(address),
          value,
          i64.wrap(mask),
        ]);
      },
    );
}

/** The function that carries out a queued update like this one. */
function updateCode(program: Program, write: LimbWrite): Node {
  const { span, address, mask, used } = write;
  const key = `${span.low}-${span.high}:${!address.base}:${isConstant(mask) && mask.low}:${used}`;
  const update = program.once("update", key, () =>
    program.routine(UPDATE, (r) => {
      const [pointer, value, bits] = r.fn.args;
      storeLimb(r, {
        ...write,
        value,
        address: address.base ? at(0, pointer) : address,
        mask: isConstant(mask) ? mask : i64.extend(bits),
      });
    }),
  );
  return i32.constant(program.module.codeOf(update));
}

/** Lets the host alter what is stored in a limb that is forced or procedurally assigned. */
function filtered(r: Routine, { span, address, mask, used }: LimbWrite, value: Node): Node {
  const { fn, program } = r;
  const { overridden, testbench, storage } = program.design;
  const byDesign = overridden.has(span.home);
  if (!byDesign && !testbench) return value;
  const local = fn.temporary(I64, value);
  const check = (): void => {
    const pointer = i32.pointer(address);
    fn.if(i32.loadByte(at(storage.overridden, i32.shr(pointer, i32.constant(3)))), () =>
      fn.set(local, fn.call(filterFunction(program), [pointer, local, i64.wrap(mask)])[0]),
    );
  };
  if (byDesign) check();
  else fn.optional(Feature.forcing, check);
  return narrowed(local, used, used);
}

function filterFunction(program: Program): Callee {
  return program.once("helper", "filter", () =>
    program.helper({ params: [I32, I64, I32], results: [I64] }, (fn) => {
      const [pointer, value, mask] = fn.args;
      fn.store(at(Cell.limb), value);
      fn.call(program.module.imports.filterStore, [pointer, mask]);
      fn.return([i64.load(at(Cell.limb))]);
    }),
  );
}
