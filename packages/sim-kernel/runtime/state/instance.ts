// The generated code, compiled and instantiated with just the features that are needed so far.
import type { HostFunctions, KernelFunctions } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import type { Memory } from "./memory.js";

const NOP = 0x01;

/** A design's modules, which all its simulations share. */
export class Modules {
  private readonly compiled = new Map<number, WebAssembly.Module>();

  constructor(private readonly image: DesignImage) {}

  withFeatures(features: number): WebAssembly.Module {
    const known = this.compiled.get(features);
    if (known) return known;
    const { code, optionalRanges: ranges } = this.image;
    const bytes = new Uint8Array(code);
    for (let i = 0; i < ranges.length; i += 3)
      if ((ranges[i] & features) === 0) bytes.fill(NOP, ranges[i + 1], ranges[i + 2]);
    const module = new WebAssembly.Module(bytes);
    this.compiled.set(features, module);
    return module;
  }
}

/** All state lies in memory, so one instance can take over from another between two calls. */
export class Instance {
  functions!: KernelFunctions;
  private imports: Record<string, unknown> = {};

  constructor(
    private readonly modules: Modules,
    private features = 0,
  ) {}

  connect(memory: Memory, host: HostFunctions): void {
    this.imports = { ...host, memory: memory.wasm };
    this.instantiate();
  }

  enable(feature: number): void {
    if (this.features & feature) return;
    this.features |= feature;
    this.instantiate();
  }

  private instantiate(): void {
    const { exports } = new WebAssembly.Instance(this.modules.withFeatures(this.features), {
      host: this.imports,
    });
    this.functions = { ...exports } as unknown as KernelFunctions;
  }
}
