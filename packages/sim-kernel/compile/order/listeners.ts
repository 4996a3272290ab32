// What must happen when stored bits change.
import type { Trigger } from "../lower/events.js";
import { type Entry, type Span, SpanIndex, SpanMap } from "../netlist/spans.js";
import type { Flag } from "./flags.js";

/** Which stores a listener must be told of. See observability.ts. */
export interface Hearing {
  /** Whether a change that is undone before it runs can make a difference. */
  readonly seesGlitches: boolean;
  /** For level logic in a glitch loop, the loop. */
  readonly loop?: number;
  /** Whether it is level logic for which these bits are a temporary. */
  readonly isTemporary?: boolean;
}

/** Sets the dirty flags of units that listen alike to the same bits. */
export interface FlagListener extends Hearing {
  readonly kind: "flag";
  /** `position` says which of the unit's nodes listens. */
  readonly units: { readonly flag: Flag; readonly position: number }[];
  /** Whether a change of other bits of the limb must leave the flags alone. */
  readonly exact: boolean;
  /** Whether it only concerns writes from outside the design. */
  readonly outsideOnly?: boolean;
}

/** Wakes a clock domain, or the threads on a wait list. */
export interface EventListener extends Hearing {
  readonly kind: "domain" | "threads";
  readonly edge: Trigger["edge"];
  /** The domain, or the wait list. */
  readonly target: object;
}

export type Listener = FlagListener | EventListener;

const FEW_LISTENERS = 8;

export class Listeners extends SpanIndex<Listener> {
  /** Only for the signals that have many listeners. */
  private readonly crowded = new SpanMap<Entry<Listener>[]>();

  /** Joins an equal listener if there is one, so that a store deals with thousands as with one. */
  addFlag(
    span: Span,
    flag: Flag,
    position: number,
    how: Omit<FlagListener, "kind" | "units">,
  ): void {
    const { exact, outsideOnly, seesGlitches, loop, isTemporary } = how;
    const all = this.inHome(span.home);
    const crowd =
      all.length < FEW_LISTENERS
        ? undefined
        : this.crowded.obtain(span, () => all.slice(0, FEW_LISTENERS));
    for (const { span: heard, value: other } of crowd ?? all) {
      if (other.kind !== "flag" || heard.low !== span.low || heard.high !== span.high) continue;
      if (
        other.exact === exact &&
        other.outsideOnly === outsideOnly &&
        other.seesGlitches === seesGlitches &&
        other.loop === loop &&
        other.isTemporary === isTemporary
      )
        return void other.units.push({ flag, position });
    }
    const value: FlagListener = {
      kind: "flag",
      units: [{ flag, position }],
      exact,
      outsideOnly,
      seesGlitches,
      loop,
      isTemporary,
    };
    crowd?.push({ span, value });
    this.add(span, value);
  }
}
