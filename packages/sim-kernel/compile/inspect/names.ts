// How the dumps of the back end write bits, processes and lists. Every name is a full path, so that
// a search of a dump finds each use of a signal.
import {
  formatLocation,
  indent,
  NetlistPrinter,
  type Process,
  type ScopeId,
} from "../../../verilog-parser/index.js";
import type { Trigger } from "../lower/events.js";
import type { LoweredDesign } from "../lower/index.js";
import { mergeSpans, type Span } from "../netlist/spans.js";

export class Names {
  private readonly printer: NetlistPrinter;

  constructor(private readonly design: LoweredDesign) {
    this.printer = new NetlistPrinter({ ...design.netlist, signals: design.storage.signals });
  }

  /** Writes code, with the names and constants of the instance if it is part of a shared body. */
  code(instance?: Process["instance"]): NetlistPrinter {
    return this.printer.within(undefined, instance);
  }

  scope(id: ScopeId): string {
    return this.printer.path(id);
  }

  signal(id: number): string {
    return this.code().signal(id);
  }

  process({ kind, scope, location }: Process): string {
    return `${kind} in ${this.scope(scope)} at ${formatLocation(location)}`;
  }

  /** `top.v[7:4]`, `top.m[2]`, or `top.m[0..3]` for several words. */
  span({ home, low, high }: Span): string {
    const { span: whole, width, limbs, words } = this.design.storage.placeOf(home);
    const name = this.signal(home);
    if (low === 0 && high >= whole.high) return name;
    const stride = 32 * limbs;
    const [first, last] = [low, high - 1].map((bit) => Math.floor(bit / stride));
    if (first < last) return `${name}[${first}..${last}]`;
    const [bottom, top] = [low % stride, Math.min((high - 1) % stride, width - 1)];
    const bits = top === bottom ? `[${top}]` : `[${top}:${bottom}]`;
    return name + (words > 1 ? `[${first}]` : "") + (top - bottom + 1 < width ? bits : "");
  }

  /** A line such as `reads top.a, top.b`, or none if there are no spans. */
  spans(label: string, spans: readonly Span[]): string[] {
    const texts = mergeSpans(spans).map((span) => this.span(span));
    return texts.length > 0 ? [`${label} ${texts.join(", ")}`] : [];
  }

  triggers(triggers: readonly Trigger[]): string {
    const terms = triggers.map(
      ({ edge, span }) => (edge === "change" ? "" : `${edge} `) + this.span(span),
    );
    return `@(${terms.join(" or ")})`;
  }
}

/** A line with others below it, further to the right. */
export function headed(head: string, lines: readonly string[]): string[] {
  return [head, ...indent(lines)];
}

/** The text of a dump. A section with no lines is left out. */
export function sections(legend: string, parts: Record<string, readonly string[]>): string {
  const filled = Object.entries(parts).filter(([, lines]) => lines.length > 0);
  return [legend, ...filled.map(([title, lines]) => headed(title, lines).join("\n"))].join("\n\n");
}
