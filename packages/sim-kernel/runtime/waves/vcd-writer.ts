// Streams one VCD file: at the end of each time step, the values that changed in it (clause 18).
import { NEWLINE } from "../../../support/byte-buffer.js";
import type { Machine } from "../interfaces/machine.js";
import { declare, declareText, END_OF_HEADER, identifierCode, limbsOf } from "./declarations.js";
import { Selection } from "./selection.js";
import { ValueChanges } from "./value-changes.js";
import { VcdFile } from "./vcd-file.js";

/** What $dumpoff, $dumpon and $dumplimit set. The writer looks at the end of each time step. */
export interface DumpSettings {
  enabled: boolean;
  /** In bytes. */
  limit: number;
}

/** A text variable of a testbench. */
export interface Annotation {
  readonly path: readonly string[];
  text: string;
}

const HASH = 0x23;

export class VcdWriter {
  /** May be added to until the end of the present time step. */
  readonly selection: Selection;
  readonly file: VcdFile;
  /** Absent until the header has been written. */
  private changes: ValueChanges | undefined;
  private readonly annotationCodes = new Map<Annotation, string | undefined>();
  private state: "on" | "off" | "full" | "closed" = "on";
  private wantsCheckpoint = false;
  private wantsFlush = false;
  private lastTime: number | bigint = -1;

  constructor(
    private readonly machine: Machine,
    path: string,
    private readonly settings: Readonly<DumpSettings>,
    private readonly annotations: readonly Annotation[],
  ) {
    this.file = new VcdFile(path);
    this.selection = new Selection(machine.design);
    machine.observe((changed, count) => this.endStep(changed, count));
  }

  get hasStarted(): boolean {
    return this.changes !== undefined;
  }

  /** Has every value written at the end of this time step. */
  requestCheckpoint(): void {
    this.wantsCheckpoint = true;
  }

  /** Has the file brought up to date, now and at the end of this time step. */
  requestFlush(): void {
    if (this.state !== "closed") this.file.out.flush();
    this.wantsFlush = true;
  }

  /** Records an annotation's text at the present time. */
  writeAnnotation(annotation: Annotation): void {
    if (!this.changes || this.state !== "on") return;
    if (!this.annotationCodes.has(annotation)) {
      const code = identifierCode(this.changes.traces.length + this.annotationCodes.size);
      const declared = this.file.insertDeclaration(declareText(annotation.path, code));
      this.annotationCodes.set(annotation, declared ? code : undefined);
    }
    const code = this.annotationCodes.get(annotation);
    if (code === undefined) return;
    this.writeTime();
    this.file.out.text(`s${escapeText(annotation.text)} ${code}\n`);
    this.file.out.commit();
  }

  close(): void {
    if (this.state === "closed") return;
    try {
      if (!this.changes) this.start();
      if (this.state !== "full") this.writeTime();
    } finally {
      this.state = "closed";
      this.file.close();
    }
  }

  private endStep(changed: Int32Array, count: number): void {
    if (this.state === "full" || this.state === "closed") return;
    const { out } = this.file;
    if (this.changes && this.state === "on" && count > 0) this.writeChanges(changed, count);
    const changes = this.changes ?? this.start();
    if (this.settings.enabled !== (this.state === "on")) {
      this.state = this.settings.enabled ? "on" : "off";
      if (this.state === "off") this.writeSection("$dumpoff", () => changes.writeUnknown());
      else this.writeCheckpoint("$dumpon", changes);
    } else if (this.wantsCheckpoint && this.state === "on") {
      this.writeCheckpoint("$dumpall", changes);
    }
    if (this.file.size >= this.settings.limit) {
      out.text(`$comment The dump limit of ${this.settings.limit} bytes is reached. $end\n`);
      this.state = "full";
    }
    if (this.wantsFlush) out.flush();
    else out.commit();
    this.wantsCheckpoint = this.wantsFlush = false;
  }

  private writeChanges(changed: Int32Array, count: number): void {
    const { out } = this.file;
    const { length } = out;
    const { lastTime } = this;
    this.writeTime();
    const afterTime = out.length;
    this.changes?.writeChanged(changed, count);
    // What changed may all belong to another file.
    if (out.length === afterTime) [out.length, this.lastTime] = [length, lastTime];
  }

  /** Writes the header and the first values. */
  private start(): ValueChanges {
    const { machine, file } = this;
    const traces = declare(machine.design, this.selection, (text) => {
      file.out.text(text);
      file.out.commit();
    });
    this.annotations.forEach((annotation, index) => {
      const code = identifierCode(traces.length + index);
      this.annotationCodes.set(annotation, code);
      file.out.text(declareText(annotation.path, code));
    });
    file.markEndOfDeclarations();
    file.out.text(END_OF_HEADER);

    for (const trace of traces) machine.track(trace.address, limbsOf(trace));
    const changes = (this.changes = new ValueChanges(traces, machine.memory, file.out));
    this.writeCheckpoint("$dumpvars", changes);
    if (machine.nowAsNumber === 0) changes.writeTriggered();
    file.out.flush();
    return changes;
  }

  private writeCheckpoint(keyword: string, changes: ValueChanges): void {
    this.writeSection(keyword, () => changes.writeAll());
    for (const annotation of this.annotations) this.writeAnnotation(annotation);
  }

  private writeSection(keyword: string, writeValues: () => void): void {
    this.writeTime();
    this.file.out.text(`${keyword}\n`);
    writeValues();
    this.file.out.text("$end\n");
  }

  private writeTime(): void {
    const { out } = this.file;
    const rounded = this.machine.nowAsNumber;
    const time = rounded <= Number.MAX_SAFE_INTEGER ? rounded : this.machine.now;
    if (time === this.lastTime) return;
    this.lastTime = time;
    out.byte(HASH);
    if (typeof time === "number") out.decimal(time);
    else out.text(String(time));
    out.byte(NEWLINE);
  }
}

/** A value ends at a space, so GTKWave takes C's octal escapes for all but printable ASCII. */
function escapeText(text: string): string {
  return Buffer.from(text || " ")
    .toString("latin1")
    .replace(/[^!-[\]-~]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
}
