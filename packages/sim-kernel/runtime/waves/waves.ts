// The wave files of one simulation: the one that the user asked for, and the one the design asks for.
import { realPath } from "../../../support/paths.js";
import type { Machine } from "../interfaces/machine.js";
import { type Annotation, type DumpSettings, VcdWriter } from "./vcd-writer.js";

export class Waves {
  /** What $dumpfile sets. */
  designPath = "dump.vcd";
  readonly designSettings: DumpSettings = { enabled: true, limit: Infinity };
  /** Absent until the first $dumpvars. */
  designDump: VcdWriter | undefined;
  private readonly userDump: VcdWriter | undefined;
  private readonly annotations: Annotation[] = [];

  constructor(private readonly machine: Machine) {
    const { vcd, vcdMemories } = machine.options;
    if (vcd === undefined) return;
    const settings = { enabled: true, limit: Infinity };
    this.userDump = new VcdWriter(machine, vcd, settings, this.annotations);
    this.userDump.selection.addDesign(0, vcdMemories ?? false);
  }

  /** The design's file; none if that is the user's file, which has every signal as it is. */
  openDesignDump(): VcdWriter | undefined {
    const { machine, designPath, designSettings, annotations } = this;
    if (realPath(designPath) === this.userDump?.file.absolutePath) return undefined;
    const path = machine.options.relocate?.(designPath, "w") ?? designPath;
    return (this.designDump ??= new VcdWriter(machine, path, designSettings, annotations));
  }

  /** Adds a text variable to both files, and returns the function that sets it. */
  annotate(path: readonly string[]): (text: string) => void {
    const annotation = { path, text: "" };
    this.annotations.push(annotation);
    const set = (text: string): void => {
      annotation.text = text;
      this.userDump?.writeAnnotation(annotation);
      this.designDump?.writeAnnotation(annotation);
    };
    set("");
    return set;
  }

  close(): void {
    try {
      this.userDump?.close();
    } finally {
      this.designDump?.close();
    }
  }
}
