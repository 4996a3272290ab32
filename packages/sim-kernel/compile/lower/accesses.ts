// The order in which one run of a statement reads and writes bits: which reads can see a value from
// before the run, and which bits can be written twice and so glitch.
import {
  type Compound,
  type Expression,
  hasComputedOffset,
  type Jump,
  type JumpLabel,
  type Statement,
  type Target,
} from "../../../verilog-parser/index.js";
import {
  firstLimb,
  keyOfBit,
  lastLimb,
  maskInLimb,
  mergeSpans,
  type Span,
} from "../netlist/spans.js";
import { switchedOff } from "../netlist/switches.js";
import {
  forEachStatement,
  type StatementVisitor,
  visitParts,
  type WriteKind,
} from "../netlist/walk.js";
import { forEachRead } from "./reads.js";
import type { SignalView } from "./storage.js";

export interface Accesses {
  /** Reads that may see an old value: on some path, nothing has written their bits. */
  readonly exposed: readonly Span[];
  /** Bits that one run may write twice by blocking assignment, or twice by non-blocking. */
  readonly rewritten: readonly Span[];
}

export interface TracedAccesses extends Accesses {
  /** Reads that come before any write of their bits, on every path. */
  readonly inputs: readonly Span[];
}

export interface AccessOptions {
  /** Written before the statement, and read after it. */
  readonly given?: readonly Span[];
  readonly readAtEnd?: readonly Span[];
  /** Takes an assignment that a planted fault can drop as always made. */
  readonly withoutFaults?: boolean;
  /** Statements to pass over. */
  readonly ignores?: (statement: Statement) => boolean;
}

/** Writes of more limbs than this are not followed. They hide no read, and count as rewritten. */
const MOST_LIMBS = 256;

/** From the keys of limbs to bits of them. */
type Bits = Map<number, number>;

type Certainty = "surely" | "maybe" | "later";

/** What one branch has written so far. */
interface Written {
  readonly surely: Bits;
  readonly maybe: Bits;
  /** By non-blocking assignment, on any path. */
  readonly later: Bits;
  /** Whether a jump has left it, so that what follows is not reached. */
  hasLeft?: boolean;
  /** If it is a block with a label: what each jump to its end has surely written. */
  readonly end?: { readonly label: JumpLabel; readonly arrivals: Bits[] };
}

export function traceAccesses(
  storage: SignalView,
  root: Statement,
  options: AccessOptions = {},
): TracedAccesses {
  const found: Record<keyof TracedAccesses, Span[]> = { inputs: [], exposed: [], rewritten: [] };
  /** One for each branch that the walk is in. */
  const layers = [nothingWritten()];
  let loops = 0;
  let mayLeaveEarly = false;
  forEachStatement(root, ({ kind }) => (mayLeaveEarly ||= kind === "disable"));

  const writtenIn = (limb: number, how: Certainty): number =>
    layers.reduce((bits, layer) => bits | (layer[how].get(limb) ?? 0), 0);
  const covers = (span: Span, how: Certainty): boolean => {
    for (let limb = firstLimb(span); limb <= lastLimb(span); limb++)
      if (maskInLimb(span, limb) & ~writtenIn(keyOfBit(span.home, 32 * limb), how)) return false;
    return true;
  };
  const write = (span: Span, how: Certainty): void => {
    const followed = lastLimb(span) - firstLimb(span) <= MOST_LIMBS;
    const top = layers[layers.length - 1];
    let again = loops > 0 || !followed;
    for (let limb = firstLimb(span); followed && limb <= lastLimb(span); limb++) {
      const mask = maskInLimb(span, limb);
      again ||=
        (mask & writtenIn(keyOfBit(span.home, 32 * limb), how === "later" ? how : "maybe")) !== 0;
      addBits(top[how], keyOfBit(span.home, 32 * limb), mask);
      if (how === "surely") addBits(top.maybe, keyOfBit(span.home, 32 * limb), mask);
    }
    if (again) found.rewritten.push(span);
  };
  const temporaries = new Set<number>();
  const read = (span: Span): void => {
    if (covers(span, "surely") || temporaries.has(span.home)) return;
    found.exposed.push(span);
    if (!covers(span, "maybe")) found.inputs.push(span);
  };

  const expression = (node: Expression): void => forEachRead(storage, node, read, compound);

  /** An operator above it may pass it over. */
  const compound = ({ body, value, temporaries: own }: Compound): void => {
    for (const signal of own) temporaries.add(storage.spanOfSignal(signal).home);
    const ran = inLayer(nothingWritten(), () => {
      statement(body);
      expression(value);
    });
    join([ran, nothingWritten()]);
  };
  const target = (parts: Target, kind: WriteKind, sure = !mayLeaveEarly): void => {
    for (const part of parts) {
      const computed = hasComputedOffset(part) || part.indices.some((index) => index.value);
      const how = kind !== "blocking" ? "later" : sure && !computed ? "surely" : "maybe";
      const span = storage.spanOfPart(part);
      if (span) write(span, how);
      if (span) for (const mirror of storage.mirrorsOf(span)) write(mirror, how);
    }
  };

  const inLayer = (layer: Written, walk: () => void): Written => {
    layers.push(layer);
    walk();
    return layers.pop()!;
  };

  /** One of these runs; an absent one does nothing. */
  const alternatives = (bodies: readonly (Statement | undefined)[]): void =>
    join(bodies.map((body) => inLayer(nothingWritten(), () => body && statement(body))));

  const jump = ({ label }: Jump): void => {
    const first = layers.findLastIndex(({ end }) => end?.label === label);
    const surely: Bits = new Map();
    for (const layer of layers.slice(first))
      for (const [limb, mask] of layer.surely) addBits(surely, limb, mask);
    layers[first].end!.arrivals.push(surely);
    layers[layers.length - 1].hasLeft = true;
  };

  const join = (outcomes: readonly Written[]): void => {
    const top = layers[layers.length - 1];
    const arriving = outcomes.filter(({ hasLeft }) => !hasLeft);
    top.hasLeft ||= arriving.length === 0;
    for (const [limb, mask] of arriving[0]?.surely ?? []) {
      const common = arriving.reduce((bits, { surely }) => bits & (surely.get(limb) ?? 0), mask);
      addBits(top.surely, limb, common);
    }
    for (const { maybe, later } of outcomes) {
      for (const [limb, mask] of maybe) addBits(top.maybe, limb, mask);
      for (const [limb, mask] of later) addBits(top.later, limb, mask);
    }
  };
  const repeated = (body: Statement): void => {
    loops++;
    alternatives([body, undefined]);
    loops--;
  };

  const statement = (node: Statement): void => {
    if (options.ignores?.(node)) return;
    const kept = options.withoutFaults && switchedOff(node);
    if (kept) return statement(kept);
    if (node.kind === "if" || node.kind === "case") {
      visitParts(node, { expression, target, statement: () => {} });
      alternatives([...node.arms.map((arm) => arm.body), node.otherwise]);
    } else if (node.kind === "loop" || node.kind === "repeat") {
      const start = node.kind === "loop" ? node.start : undefined;
      visitParts(node, {
        expression,
        target,
        statement: (child) => (child === start ? statement : repeated)(child),
      });
    } else if (node.kind === "jump") jump(node);
    else if (node.kind === "block" && node.deferred)
      alternatives([{ ...node, deferred: undefined }, undefined]);
    else if (node.kind === "block" && node.label) {
      const end = { label: node.label, arrivals: new Array<Bits>() };
      const through = inLayer({ ...nothingWritten(), end }, () => visitParts(node, visitor));
      join([through, ...end.arrivals.map((surely) => ({ ...nothingWritten(), surely }))]);
    } else if (node.kind === "system") {
      // A system task need not write its outputs.
      visitParts(node, {
        expression,
        target: (parts, kind) => target(parts, kind, false),
        statement,
      });
    } else visitParts(node, visitor);
  };
  const visitor: StatementVisitor = { expression, target, statement };

  options.given?.forEach((span) => write(span, "surely"));
  statement(root);
  options.readAtEnd?.forEach(read);
  return {
    inputs: mergeSpans(found.inputs),
    exposed: mergeSpans(found.exposed),
    rewritten: mergeSpans(found.rewritten),
  };
}

function nothingWritten(): Written {
  return { surely: new Map(), maybe: new Map(), later: new Map() };
}

function addBits(bits: Bits, limb: number, mask: number): void {
  bits.set(limb, (bits.get(limb) ?? 0) | mask);
}
