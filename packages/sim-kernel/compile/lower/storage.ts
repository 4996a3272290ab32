// Signals -> the bits in which each is kept. Several signals may share bits, and none has an address yet.
import { append, remember } from "../../../support/maps.js";
import {
  type Bits,
  type BodyInstance,
  type NetSlice,
  type Position,
  type ScopeId,
  type Signal,
  type SignalId,
  signalIn,
  staticBitsOf,
  type TargetPart,
} from "../../../verilog-parser/index.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import { constantWord, wordCount } from "../netlist/build.js";
import type { Span } from "../netlist/spans.js";
import type { Nets } from "./nets.js";

export interface Place {
  /** All of it. Its home is the signal that owns the storage: itself, or the one that it is an alias of. */
  readonly span: Span;
  /** As stored: 32 for a real, which is one limb, and for an event, which is a count. */
  readonly width: number;
  readonly limbs: number;
  readonly words: number;
  /** For an automatic variable, its offset among the variables of a call. Its span only stands for it. */
  readonly frameOffset: number | undefined;
}

const NO_SPANS: readonly Span[] = [];

/** Says which bits the signals in some code name. */
export class SignalView {
  constructor(
    readonly signals: readonly Signal[],
    readonly placeOf: (signal: SignalId) => Place,
    /** From a variable to its mirrors. See `Aliases.mirrors`. */
    readonly mirrors: ReadonlyMap<SignalId, readonly SignalId[]>,
  ) {}

  /** The same bits in each mirror of the span's variable. */
  mirrorsOf({ home, low, high }: Span): readonly Span[] {
    return this.mirrors.get(home)?.map((mirror) => ({ home: mirror, low, high })) ?? NO_SPANS;
  }

  spanOfSignal(signal: SignalId): Span {
    return this.placeOf(signal).span;
  }

  /** Every bit that the reference may touch; undefined if it is wholly out of range. */
  spanOf(signal: SignalId, indices: readonly Position[], bits?: Bits): Span | undefined {
    const place = this.placeOf(signal);
    const word = constantWord(this.signals[signal], indices);
    if (word === undefined || place.frameOffset !== undefined) return place.span;
    if (word < 0) return undefined;
    if (!bits || place.width !== this.signals[signal].width)
      return bitsOfWord(place, word, 0, place.width);
    const { low, high } = staticBitsOf(bits, place.width);
    return low < high ? bitsOfWord(place, word, low, high) : undefined;
  }

  spanOfPart(part: TargetPart): Span | undefined {
    return this.spanOf(part.signal, part.indices, part);
  }

  spanOfSlice({ signal, word, offset, width }: NetSlice): Span {
    const place = this.placeOf(signal);
    return bitsOfWord(
      place,
      word,
      offset,
      offset + (place.width === this.signals[signal].width ? width : place.width),
    );
  }
}

function bitsOfWord(
  { span, width, limbs, words }: Place,
  word: number,
  low: number,
  high: number,
): Span {
  if (words === 1 && high - low === width) return span;
  const start = span.low + word * limbs * 32;
  return { home: span.home, low: start + low, high: start + high };
}

/** The view of code that holds the design's own ids. */
export class Storage extends SignalView {
  /** The signals that own storage. */
  readonly owners: SignalId[] = [];
  /** The automatic variables of each task, function or block that has a frame, and the bytes that they take. */
  readonly frames = new Map<ScopeId, { variables: SignalId[]; size: number }>();
  /** From each mirror to its variable. */
  readonly mirrored: ReadonlyMap<SignalId, SignalId>;
  /** As if no two signals shared bits. A shared body is analysed so, once for all its instances. */
  readonly unaliased: SignalView;

  constructor({ signals, aliases }: Nets) {
    const places = new Array<Place>(signals.length);
    const mirrors = new Map<SignalId, SignalId[]>();
    super(signals, (signal) => places[signal], mirrors);

    const roots = signals.map((_, signal) => aliases.rootOf({ signal, word: 0 }));
    roots.forEach(({ signal }, id) => {
      if (signal !== id) return;
      this.owners.push(id);
      places[id] = ownPlace(signals[id], id, this.reserveInFrame(id));
    });
    roots.forEach(({ signal, word }, id) => {
      const root = places[signal];
      const words = wordCount(signals[id]);
      const { low } = bitsOfWord(root, word, 0, root.width);
      const { high } = bitsOfWord(root, word + words - 1, 0, root.width);
      places[id] =
        root.words === words ? root : { ...root, span: { home: signal, low, high }, words };
    });
    this.mirrored = aliases.mirrors;
    for (const [net, variable] of aliases.mirrors) append(mirrors, variable, net);

    const apart = new Map<SignalId, Place>();
    const placeApart = (id: SignalId): Place =>
      remember(apart, id, () => ownPlace(signals[id], id, places[id].frameOffset));
    this.unaliased = new SignalView(signals, placeApart, new Map());
  }

  /** The view of one instance's code. */
  through(instance: BodyInstance | undefined): SignalView {
    return instance
      ? new SignalView(this.signals, (id) => this.placeOf(signalIn(instance, id)), this.mirrors)
      : this;
  }

  /** Where a span of the `unaliased` view lies for one instance. */
  inInstance({ home, low, high }: Span, instance: BodyInstance): Span {
    const { span } = this.placeOf(signalIn(instance, home));
    return high - low === span.high - span.low
      ? span
      : { home: span.home, low: span.low + low, high: span.low + high };
  }

  private reserveInFrame(id: SignalId): number | undefined {
    const signal = this.signals[id];
    if (signal.automaticIn === undefined) return undefined;
    const frame = remember(this.frames, signal.automaticIn, () => ({ variables: [], size: 0 }));
    const offset = frame.size;
    frame.variables.push(id);
    frame.size += wordCount(signal) * limbCount(signal) * LIMB_BYTES;
    return offset;
  }
}

function ownPlace(signal: Signal, home: SignalId, frameOffset: number | undefined): Place {
  const limbs = limbCount(signal);
  const words = wordCount(signal);
  const width = signal.real || signal.type === "event" ? 32 : signal.width;
  const high = frameOffset === undefined ? (words - 1) * limbs * 32 + width : 32;
  return { span: { home, low: 0, high }, width, limbs, words, frameOffset };
}
