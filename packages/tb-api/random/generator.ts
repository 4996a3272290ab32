// Generates items for one stream. Plans are kept per stream, never shared: the solver adapts as it
// draws, and one component's draws must not change what another gets.
import type { BitSource } from "./core/bit-source.js";
import { Work } from "./core/work.js";
import { type Warnings, contradiction, gaveUp } from "./explain.js";
import { brokenRules } from "./items/check.js";
import { listConstraints } from "./language/errors.js";
import {
  type AnyStruct,
  type Constrain,
  type Item,
  type Layer,
  checkLayer,
  describeRule,
  layerOf,
} from "./language/rules.js";
import type { Cycle } from "./model/choices.js";
import { Givens, ListSlot, ScalarSlot, type Slot, StructSlot } from "./model/slots.js";
import { Model, NO_CAVEATS, type Request } from "./plan/model.js";
import type { Random } from "./random.js";
import { checkStruct } from "./struct.js";

/** The effort after which a draw gives up: a few seconds' worth. */
const MOST_EFFORT = 40_000_000;
/** Past this, all plans are dropped and made again as needed: about 100 MB. */
const MOST_RETAINED = 1_000_000;
const MOST_MODELS = 128;

const NO_CONSTRAINTS: Layer = { origin: "inline", rules: [], off: [] };

/** Notes the values that the cyclic fields in a slot have taken. */
function recordCycles(slot: Slot, model: Model): void {
  if (slot instanceof ScalarSlot) {
    if (slot.field.cyclic && !slot.given) model.cycleOf(slot.variable).record(slot.variable.value);
  } else if (slot instanceof ListSlot) {
    for (let i = 0; i < slot.length.value; i++) recordCycles(slot.at(i), model);
  } else if (slot instanceof StructSlot) {
    for (const { slot: member, when } of slot.members) {
      if (!when || when.selector.value === when.value) recordCycles(member, model);
    }
  }
}

export class Generator {
  private readonly work: Work;
  /** For each struct, the most recently used last. */
  private models = new WeakMap<AnyStruct, Model[]>();
  private version = 0;
  private drawing = false;
  /** For a hook or a called function that itself generates, while a plan of this one is in use. */
  private inner: Generator | undefined;

  constructor(
    private readonly random: Random,
    bits: BitSource,
    private readonly extensions: Extensions,
    private readonly warnings: Warnings,
    private readonly cycles = new WeakMap<AnyStruct, Map<string, Cycle>>(),
  ) {
    this.work = new Work(bits);
  }

  generate(struct: AnyStruct, constrain: Constrain | undefined, given: object | undefined): Item {
    if (this.drawing) {
      this.inner ??= new Generator(
        this.random,
        this.work.bits,
        this.extensions,
        this.warnings,
        this.cycles,
      );
      return this.inner.generate(struct, constrain, given);
    }
    checkStruct(struct, "gen");
    if (constrain !== undefined && typeof constrain !== "function") {
      throw new TypeError("gen() takes its constraints as a function: (p) => p.field.eq(1)");
    }
    const { layersOf } = this.extensions;
    const inline = constrain === undefined ? NO_CONSTRAINTS : layerOf(struct, constrain, "inline");
    const request = { struct, inline, givens: new Givens(this.random, given), layersOf };
    const hooked: [AnyStruct, Item][] = [];
    const item = this.draw(request, (slot, part) => {
      if (slot.struct.definition.afterHooks.length > 0) hooked.push([slot.struct, part]);
    });
    if (hooked.length > 0) this.runAfterHooks(request, item, hooked);
    return item;
  }

  private draw(request: Request, onStruct: (slot: StructSlot, item: Item) => void): Item {
    const model = this.modelFor(request);
    this.drawing = true;
    try {
      const outcome = model.solve(MOST_EFFORT);
      if (outcome !== "solved") throw (outcome === "none" ? contradiction : gaveUp)(request, model);
      if (model.caveats !== NO_CAVEATS) this.warnings.give(request.struct, model.caveats);
      if (this.cycles.get(request.struct)!.size > 0) recordCycles(model.root, model);
      return model.root.read(onStruct);
    } finally {
      this.drawing = false;
    }
  }

  private modelFor(request: Request): Model {
    if (this.version !== this.extensions.version || this.work.retained > MOST_RETAINED) {
      this.version = this.extensions.version;
      this.work.retained = 0;
      this.models = new WeakMap();
    }
    let models = this.models.get(request.struct);
    if (!models) this.models.set(request.struct, (models = []));
    const at = models.findLastIndex((model) => model.accepts(request));
    if (at < 0) models.push(this.newModel(request));
    else if (at < models.length - 1) models.push(...models.splice(at, 1));
    if (models.length > MOST_MODELS) models.shift();
    return models[models.length - 1];
  }

  private newModel(request: Request): Model {
    const { struct, inline, layersOf } = request;
    checkLayer(inline, struct, layersOf);
    if (!this.cycles.has(struct)) this.cycles.set(struct, new Map());
    return new Model(request, this.work, { cycles: this.cycles.get(struct) });
  }

  private runAfterHooks(
    { struct, inline, layersOf }: Request,
    item: Item,
    hooked: [AnyStruct, Item][],
  ): void {
    for (const [{ definition }, part] of hooked) {
      for (const hook of definition.afterHooks) hook(part as never, this.random as never);
    }
    const broken = brokenRules(struct, item, layersOf, [...layersOf(struct), inline]);
    if (broken.length === 0) return;
    const listed = listConstraints(broken.map(({ rule, scope }) => describeRule(rule, scope)));
    throw new Error(`An afterGen hook changed a ${struct.name} so that it breaks:${listed}`);
  }
}

const descendsFrom = (struct: AnyStruct | undefined, base: AnyStruct): boolean =>
  struct !== undefined && (struct === base || descendsFrom(struct.definition.parent, base));

/** The constraints that one simulation has added to structs. */
export class Extensions {
  private readonly added: { readonly struct: AnyStruct; readonly layer: Layer }[] = [];

  /** Changes with every extension, which makes older plans stale. */
  get version(): number {
    return this.added.length;
  }

  add(struct: AnyStruct, constrain: Constrain): void {
    checkStruct(struct, "extend");
    const layer = layerOf(struct, constrain, "extension");
    checkLayer(layer, struct, this.layersOf);
    this.added.push({ struct, layer });
  }

  /** A struct's own layers, then those added to it or to a struct that it was made from. */
  readonly layersOf = (struct: AnyStruct): readonly Layer[] => [
    ...struct.definition.layers,
    ...this.added.filter((each) => descendsFrom(struct, each.struct)).map((each) => each.layer),
  ];
}
