// The monitor region: what $strobe and $monitor print once everything else in a time step is done.
import type { CallSite } from "../../image/info.js";
import type { Instance } from "../state/instance.js";
import type { Agenda } from "./agenda.js";

interface Printer {
  readonly code: number;
  /** For a task that writes to files; 0 once they have all been closed. */
  descriptor: number;
  queued: boolean;
}

export class MonitorRegion {
  private readonly queue: Printer[] = [];
  /** By call site. There is one $monitor at a time, but any number of $fmonitor (17.2.2). */
  private readonly fileMonitors = new Map<number, Printer[]>();
  private monitor: { site: number; printer: Printer } | undefined;
  private enabled = true;

  constructor(
    private readonly sites: readonly CallSite[],
    private readonly instance: Instance,
    private readonly agenda: Agenda,
  ) {}

  get isIdle(): boolean {
    return this.queue.length === 0;
  }

  postpone(site: number, code: number, descriptor: number): void {
    const { name } = this.sites[site];
    const printer = { code, descriptor, queued: false };
    if (name.startsWith("$monitor")) {
      if (this.monitor) this.monitor.printer.queued = false;
      this.monitor = { site, printer };
      if (!this.enabled) return;
    } else if (name.startsWith("$fmonitor"))
      this.fileMonitors.set(site, [...(this.fileMonitors.get(site) ?? []), printer]);
    this.enqueue(printer);
  }

  monitorChanged(site: number): void {
    if (this.enabled && this.monitor?.site === site) this.enqueue(this.monitor.printer);
    for (const printer of this.fileMonitors.get(site) ?? []) this.enqueue(printer);
  }

  /** $monitoron prints at once, changed or not (17.1.3). */
  enable(enabled: boolean): void {
    this.enabled = enabled;
    if (enabled && this.monitor) this.enqueue(this.monitor.printer);
  }

  /** Closing a file cancels what would write to it (17.2.1): its descriptor may be used again. */
  cancelWritesTo(closed: number): void {
    for (const printer of [...this.queue, ...[...this.fileMonitors.values()].flat()]) {
      if (closed > 0 && printer.descriptor > 0) printer.descriptor &= ~closed;
      else if (printer.descriptor === closed) printer.descriptor = 0;
    }
    for (const [site, printers] of this.fileMonitors) {
      this.fileMonitors.set(
        site,
        printers.filter(({ descriptor }) => descriptor !== 0),
      );
    }
  }

  run(): void {
    if (this.queue.length === 0) return;
    for (const printer of this.queue) {
      if (printer.queued) this.instance.functions.invoke(printer.code, printer.descriptor);
      printer.queued = false;
    }
    this.queue.length = 0;
  }

  private enqueue(printer: Printer): void {
    if (!printer.queued) this.queue.push(printer);
    printer.queued = true;
    this.agenda.stopRunningAhead();
  }
}
