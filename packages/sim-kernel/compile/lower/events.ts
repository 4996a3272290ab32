// Event controls -> the changes of stored bits that they wait for.
import type { EventControl, EventTerm, Statement } from "../../../verilog-parser/index.js";
import { sliceOf } from "../netlist/build.js";
import { compareSpans, keyOfSpan, mergeSpans, type Span } from "../netlist/spans.js";
import { forEachRead, implicitSensitivity } from "./reads.js";
import type { SignalView } from "./storage.js";

export interface Trigger {
  readonly edge: EventTerm["edge"];
  /** One bit, for an edge. */
  readonly span: Span;
}

export interface Sensitivity {
  readonly triggers: readonly Trigger[];
  /**
   * Present if a term is more than bits of a signal. The triggers then only say when to evaluate
   * these again, and compare.
   */
  readonly computed?: readonly EventTerm[];
}

/** `body` is the statement that the control applies to. */
export function sensitivityOf(
  storage: SignalView,
  control: EventControl,
  body: Statement,
): Sensitivity {
  if (control.kind === "implicit")
    return { triggers: changesOf(implicitSensitivity(storage, body, control.signals)) };
  const changes: Span[] = [];
  const edges: Trigger[] = [];
  for (const { edge, value, iff } of control.terms) {
    const slice = sliceOf(storage.signals, value);
    if (!slice || iff || storage.placeOf(slice.signal).frameOffset !== undefined) {
      return { triggers: changesIn(storage, control.terms), computed: control.terms };
    }
    const span = storage.spanOfSlice(slice);
    if (edge === "change") changes.push(span);
    else edges.push({ edge, span: { ...span, high: span.low + 1 } });
  }
  return { triggers: [...inOrder(edges), ...changesOf(changes)] };
}

export function inOrder(edges: readonly Trigger[]): Trigger[] {
  return edges.toSorted((a, b) => compareSpans(a.span, b.span));
}

/** A change of anything that the values read. */
export function changesIn(
  storage: SignalView,
  terms: readonly Pick<EventTerm, "value">[],
): Trigger[] {
  const spans: Span[] = [];
  for (const { value } of terms) forEachRead(storage, value, (span) => spans.push(span));
  return changesOf(spans);
}

function changesOf(spans: readonly Span[]): Trigger[] {
  return mergeSpans(spans).map((span) => ({ edge: "change", span }));
}

/** Equal for two lists that wait for the same. */
export function keyOfTriggers(triggers: readonly Trigger[]): string {
  return triggers.map(({ edge, span }) => `${edge[0]}${keyOfSpan(span)}`).join();
}
