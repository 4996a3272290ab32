// What follows a store: setting the flags of readers, and waking those who wait for an edge or a change.
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Trigger } from "../lower/events.js";
import {
  contains,
  type Entry,
  firstLimb,
  keyOfSpan,
  lastLimb,
  maskInLimb,
  type Span,
} from "../netlist/spans.js";
import type { Flag } from "../order/flags.js";
import type { FlagListener, Listener } from "../order/listeners.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, I64, type Node, select } from "../wasm/node.js";
import { field, inBothHalves } from "./limbs.js";
import type { StoringBlock } from "./marks.js";
import { type Program, takes, UPDATE } from "./program.js";
import { wakeDomain, wakeThreads } from "./queues.js";
import { type Context, defineRoutine, type Routine } from "./routine.js";
import { MOST_INLINE_FLAGS } from "./shapes.js";

/** The limb that a store goes to. */
export interface StoredLimb {
  /** All the bits that the store may touch. */
  readonly span: Span;
  /** Its base, if any, can be used many times. */
  readonly address: Address;
  /** Whether the span lies in one limb, and the address is known to be that limb's. */
  readonly isFixed: boolean;
}

/** One limb going from one pinned value to another. */
export interface Change extends StoredLimb {
  readonly before: Node;
  readonly after: Node;
}

/** With more listeners than this, the stores to a signal share one copy of the code. */
const MOST_INLINE_LISTENERS = 6;

/** Equal for two stores that one function can serve. */
export function keyOfLimb({ span, isFixed }: StoredLimb): string {
  return `${keyOfSpan(span)}:${isFixed}`;
}

/** The same limb in another function, which has been given its address. */
export function passedLimb(r: Routine, { span, isFixed }: StoredLimb, pointer: Node): StoredLimb {
  return { span, isFixed, address: isFixed ? r.addressOf(span) : at(0, pointer) };
}

/** The address of the same limb in a mirror or a shadow, in which the span starts at `start`. */
export function addressInCopy(
  r: Routine,
  { span, address, isFixed }: StoredLimb,
  start: Address,
): Address {
  if (isFixed) return start;
  const distance = i32.sub(i32.pointer(start), i32.pointer(r.addressOf(span)));
  return at(0, r.fn.pin(i32.add(i32.pointer(address), distance)));
}

export function limbInMirror(r: Routine, limb: StoredLimb, span: Span): StoredLimb {
  return { span, isFixed: limb.isFixed, address: addressInCopy(r, limb, r.addressOf(span)) };
}

/** When a listener hears of a store: at once, at the end of the block, or not at all. */
function timeOfHearing(
  { marks: { block } }: Routine,
  home: number,
  listener: Listener,
): "now" | "at end" | "never" {
  if (listener.kind === "flag" && listener.outsideOnly) return "never";
  // Two blocks that share a temporary would wake each other for ever, and to no effect.
  if (listener.isTemporary && block?.temporaries?.has(home)) return "never";
  if (!block?.deferred?.has(home)) return "now";
  return listener.seesGlitches && !isInLoop(listener, block) ? "now" : "at end";
}

function isInLoop({ loop }: Listener, block: StoringBlock): boolean {
  return loop !== undefined && loop === block.loop;
}

/** Those that must be told at this time of a store made here. */
export function listenersOf(
  r: Routine,
  span: Span,
  time: "now" | "at end" = "now",
): Entry<Listener>[] {
  return r.program.schedule.listeners
    .overlapping(span)
    .filter(
      ({ value }) =>
        timeOfHearing(r, span.home, value) === time &&
        (value.kind !== "flag" || value.units.some((unit) => needsFlag(r, unit))),
    );
}

/** Later nodes of the running unit run anyway, and a running always block is not waiting. */
function needsFlag(
  { marks: { running } }: Routine,
  { flag, position }: FlagListener["units"][number],
): boolean {
  if (flag !== running?.flag) return true;
  return position < running.position || (position === running.position && running.hearsItself);
}

/**
 * For a store whose glitches are hidden, makes the function that wakes the combinational blocks
 * which would miss one. Only a block that has never run needs that, and all its inputs are still X,
 * so the function is called just for a store of unknown bits. It is an `UPDATE`, whose value is the
 * bits that the store flips.
 */
export function firstRunWaker(r: Routine, limb: StoredLimb): Callee | undefined {
  const { span } = limb;
  const {
    program,
    marks: { block },
  } = r;
  if (!block?.rewritten.touches(span)) return undefined;
  const blocks = (span: Span): Entry<Listener>[] =>
    program.schedule.listeners
      .overlapping(span)
      .filter(
        ({ value }) =>
          value.kind === "flag" &&
          value.exact &&
          !value.seesGlitches &&
          !value.isTemporary &&
          !isInLoop(value, block),
      );
  const copies = [span, ...program.design.storage.mirrorsOf(span)].map((each) => ({
    span: each,
    listeners: blocks(each),
  }));
  if (copies.every(({ listeners }) => listeners.length === 0)) return undefined;
  return r.family.once("first run", `${keyOfLimb(limb)}:${block.loop}`, () =>
    defineUpdate(r, "first run", (inner) => {
      const [pointer, flips] = inner.fn.args;
      for (const copy of copies) {
        const own = limbInMirror(inner, passedLimb(inner, limb, pointer), copy.span);
        wakeInline(inner, { ...own, before: i64.ZERO, after: flips }, copy.listeners);
      }
    }),
  );
}

/** An entry of the table that takes a queued update. */
export function defineUpdate(context: Context, name: string, body: (r: Routine) => void): Callee {
  return defineRoutine(context, name, UPDATE, body, (args) => args[3]);
}

export function wake(r: Routine, change: Change, listeners: readonly Entry<Listener>[]): void {
  if (r.marks.running || r.marks.block?.deferred || listeners.length <= MOST_INLINE_LISTENERS)
    return wakeInline(r, change, listeners);
  const { address, before, after } = change;
  const shared = r.family.once("wake", keyOfLimb(change), () =>
    defineRoutine(r, "wake", takes(I32, I64, I64), (inner) => {
      const [pointer, from, to] = inner.fn.args;
      wakeInline(
        inner,
        { ...passedLimb(inner, change, pointer), before: from, after: to },
        listeners,
      );
    }),
  );
  r.fn.if(i64.ne(before, after), () => r.call(shared, [i32.pointer(address), before, after]));
}

function wakeInline(r: Routine, change: Change, listeners: readonly Entry<Listener>[]): void {
  if (listeners.length === 0) return;
  const { fn, program } = r;
  const changed = fn.pin(i64.ne(change.before, change.after));
  const flags: Flag[] = [];
  for (const { span, value } of listeners) {
    if (value.kind === "flag") {
      const always = !value.exact || contains(span, change.span);
      const hit = always ? changed : fn.pin(bitsChanged(r, change, span));
      if (value.units.length > MOST_INLINE_FLAGS) {
        fn.if(hit, () => fn.call(flagSetter(program, value)));
        r.marks.calledOut = true;
        continue;
      }
      const own = value.units.filter((unit) => needsFlag(r, unit)).map(({ flag }) => flag);
      if (always) flags.push(...own);
      else r.marks.set(own, hit);
      continue;
    }
    const hit =
      value.edge !== "change"
        ? edgeAt(r, change, span, value.edge)
        : contains(span, change.span)
          ? changed
          : bitsChanged(r, change, span);
    const target = r.cellOf(value.target);
    if (value.kind === "domain")
      fn.if(hit, () => fn.call(wakeDomain(program), [i32.pointer(target)]));
    else
      fn.if(select(hit, i32.load(target), i32.ZERO), () =>
        fn.call(wakeThreads(program), [i32.pointer(target)]),
      );
  }
  r.marks.set(flags, changed);
}

function flagSetter(program: Program, listener: FlagListener): Callee {
  return program.once("flags", listener, () =>
    program.routine("set flags", takes(), (r) =>
      r.marks.set(listener.units.map(({ flag }) => flag)),
    ),
  );
}

/** An i32: how many bytes beyond this limb of its signal the stored one lies. */
function distanceFrom(r: Routine, { span, address, isFixed }: StoredLimb, limb: number): Node {
  const toSpan = i32.constant((firstLimb(span) - limb) * LIMB_BYTES);
  return isFixed
    ? toSpan
    : i32.sub(i32.pointer(address), i32.sub(i32.pointer(r.addressOf(span)), toSpan));
}

function bitsChanged(r: Routine, change: Change, span: Span): Node {
  const [first, last] = [firstLimb(span), lastLimb(span)];
  const maskIn = (limb: number): Node => inBothHalves(i64.halves(maskInLimb(span, limb), 0));
  const isLimb = (limb: number): Node => i32.not(distanceFrom(r, change, limb));
  const isWithin = i32.less(
    distanceFrom(r, change, first),
    i32.constant((last - first) * LIMB_BYTES),
  );
  const between = first === last ? i64.ZERO : select(isWithin, i64.ones(64), i64.ZERO);
  const rest = first === last ? between : select(isLimb(last), maskIn(last), between);
  const mask = select(isLimb(first), maskIn(first), rest);
  return i64.nonZero(i64.and(i64.xor(change.before, change.after), mask));
}

function edgeAt(r: Routine, change: Change, span: Span, edge: Trigger["edge"]): Node {
  const bit = span.low % 32;
  return i32.and(
    i32.not(distanceFrom(r, change, firstLimb(span))),
    isEdge(edge, field(change.before, bit, 1), field(change.after, bit, 1)),
  );
}

/** Table 9-2: a rising edge leaves 0 or arrives at 1. The bits are used twice. */
export function isEdge(edge: Trigger["edge"], before: Node, after: Node): Node {
  const [from, to] = edge === "posedge" ? [i64.ZERO, i64.ONE] : [i64.ONE, i64.ZERO];
  return i32.and(i64.ne(before, after), i32.or(i64.eq(before, from), i64.eq(after, to)));
}
