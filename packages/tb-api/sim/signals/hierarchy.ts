// Looks up signals by name: `sim.dut.fifo.count` and `sim.signal("fifo.count")`.
import { nearest } from "../../../support/names.js";
import {
  BUILT_IN,
  holdsHandles,
  isStruct,
  type ScopeId,
  type SignalId,
  typeName,
  widthOf,
} from "../../../verilog-parser/index.js";
import { isIndex } from "../errors.js";
import type { Scheduler } from "../tasks/scheduler.js";
import { elementsOf, PROBED_NAMES, typeOf } from "./data-types.js";
import { Memory } from "./memory.js";
import type { Member, Members } from "./names.js";
import { Parameter } from "./parameter.js";
import { Signal } from "./signal.js";

/** An instance whose names are known only as the test runs. `tsim types` writes an exact type. */
export interface Scope {
  readonly [name: string]: Untyped & Signal & Pick<Memory, "length"> & Scope;
}

/** What may be a signal of any type, an array, or a scope that has signals with these very names. */
interface Untyped {
  readonly at: (...indices: number[]) => Scope[string];
  readonly field: ((name: string) => Scope[string]) & Scope[string];
  readonly range: Scope[string];
  readonly isSigned: Scope[string];
  readonly bit: Scope[string];
  readonly slice: Scope[string];
  readonly sampledBig: Scope[string];
  readonly sampledSigned: Scope[string];
  readonly sampledLabel: Scope[string];
  get label(): string & Scope[string];
  set label(label: string);
}

/** Sampling costs time at every step, and a testbench that loads a memory looks up every word. */
const MAX_SAMPLED_WORDS = 256;

/** An escaped name, an index or a range, or a plain name. */
const PATH_STEP = /\\(\S+)\s*|\[\s*(-?\d+(?:\s*:\s*-?\d+)?)\s*\]|([^.[\\]+)|\./gy;

/** @internal */
export class Hierarchy {
  /** The top-level module; with several, a scope that holds them. */
  readonly dut: object;
  /** The ports of the top-level modules. */
  readonly ports: Signal[] = [];
  /** Every signal that has been looked up and is sampled. */
  readonly signals: Signal[] = [];
  private readonly root: Node;
  private readonly top: Node;

  constructor(
    private readonly scheduler: Scheduler,
    tops: Members,
  ) {
    this.root = this.node("", tops, false);
    const modules = [...tops.keys()].map((name) => this.child(this.root, name) as Node);
    this.top = modules.length === 1 ? modules[0] : this.root;
    this.dut = this.top.proxy;
    const { signals } = scheduler.kernel.design;
    for (const module of modules) {
      for (const [name, member] of module.members) {
        const port = member.kind === "signal" && signals[member.id].direction;
        const found = port && this.child(module, name);
        if (found instanceof Signal) this.ports.push(found);
      }
    }
  }

  /** The path starts inside the top-level module, or with that module's name. */
  signal(path: string): Signal {
    const found = this.find(path);
    if (found instanceof Signal) return found;
    if (found instanceof Memory) throw new TypeError(`${found.path} is an array: give an index`);
    const kind = found instanceof Parameter ? "parameter" : "scope";
    throw new TypeError(`${found.path} is a ${kind}, not a signal`);
  }

  private find(path: string): Found {
    // A flattened netlist has names such as `a.b[3]`, so the whole may be one name.
    const steps = this.top.members.has(path) ? [path] : splitPath(path);
    const fromRoot = !this.top.members.has(steps[0]) && this.root.members.has(steps[0]);
    let found: Found = fromRoot ? this.root : this.top;
    while (steps.length > 0) {
      if (found instanceof Memory) {
        found = found.at(...steps.splice(0, found.dimensions.length).map(Number));
      } else if (found instanceof Signal && isIndex(steps[0])) {
        const [msb, lsb] = steps.shift()!.split(":").map(Number);
        const type = typeOf(found);
        const isArray = type && "range" in type && widthOf(type.element) > 1;
        if (lsb === undefined) found = isArray ? found.at(msb) : found.bit(msb);
        else found = isArray ? elementsOf(found, msb, lsb) : found.slice(msb, lsb);
      } else if (found instanceof Signal && isStruct(typeOf(found) ?? BUILT_IN.logic)) {
        found = found.field(steps.shift()!);
      } else if (isNode(found)) {
        found = this.child(found, steps.shift()!);
      } else {
        throw new ReferenceError(`there is no ${path}: ${found.path} has no parts to look up`);
      }
    }
    return found;
  }

  private child(node: Node, name: string): Found {
    let found = node.found.get(name);
    if (found) return found;
    const member = node.members.get(name);
    if (!member)
      throw new ReferenceError(this.describeHidden(node, name) ?? describeMissing(node, name));
    const path = node.indexed ? `${node.path}[${name}]` : `${node.path}${node.path && "."}${name}`;
    found = this.create(path, member);
    node.found.set(name, found);
    return found;
  }

  private describeHidden({ path, scope }: Node, name: string): string | undefined {
    const { signals } = this.scheduler.kernel.design;
    const type = signals.find((each) => each.scope === scope && each.name === name)?.dataType;
    if (!type || !holdsHandles(type)) return undefined;
    return `${path}.${name} has the type ${typeName(type)}, and a testbench cannot reach a variable that holds a string, a queue, or a dynamic or associative array`;
  }

  private create(path: string, member: Member): Found {
    if (member.kind === "parameter") return new Parameter(path, member.info);
    if (member.kind === "scope")
      return this.node(path, member.members, member.id === undefined, member.id);
    const info = this.scheduler.kernel.design.signals[member.id];
    if (info.dimensions.length === 0) return this.word(path, member.id, 0, true);
    const sampled = new Map<number, Signal>();
    return new Memory(path, info, (position, wordPath) => {
      const sample = sampled.size < MAX_SAMPLED_WORDS;
      const word = sampled.get(position) ?? this.word(wordPath, member.id, position, sample);
      if (sample) sampled.set(position, word);
      return word;
    });
  }

  private word(path: string, id: SignalId, position: number, sample: boolean): Signal {
    const { kernel } = this.scheduler;
    const probe = kernel.probe(id, position);
    const { outsideDriver, driven } = probe.info;
    if (sample) probe.startSampling();
    const own = driven ? undefined : probe;
    const driver = outsideDriver === undefined ? own : kernel.probe(outsideDriver, position);
    const signal = new Signal(this.scheduler, path, probe, driver);
    if (sample) this.signals.push(signal);
    return signal;
  }

  private node(path: string, members: Members, indexed: boolean, scope?: ScopeId): Node {
    const read = (name: string | symbol): unknown => {
      if (typeof name === "symbol") return undefined;
      if (!members.has(name) && PROBED_NAMES.has(name)) return undefined;
      const found = this.child(node, name);
      return isNode(found) ? found.proxy : found;
    };
    // What has been looked up once is a plain property, which is much faster than a proxy.
    const lookUp = new Proxy(
      {},
      {
        get(_, name, holder) {
          const value = read(name);
          const set = (): never => refuseAssignment(path, name);
          if (value)
            Object.defineProperty(holder, name, { get: () => value, set, enumerable: true });
          return value;
        },
        set: (_, name) => refuseAssignment(path, name),
        has: (_, name) => typeof name === "string" && members.has(name),
      },
    );
    const node: Node = {
      path,
      members,
      indexed,
      scope,
      found: new Map(),
      proxy: Object.create(lookUp),
    };
    return node;
  }
}

interface Node {
  /** Empty for the scope that holds the top-level modules. */
  readonly path: string;
  readonly members: Members;
  /** Whether the names are the indices of a generate loop or an array of instances. */
  readonly indexed: boolean;
  readonly scope: ScopeId | undefined;
  readonly found: Map<string, Found>;
  /** What the testbench sees. */
  readonly proxy: object;
}

type Found = Signal | Memory | Parameter | Node;

function isNode(found: Found): found is Node {
  return !(found instanceof Signal) && "proxy" in found;
}

function refuseAssignment(path: string, name: string | symbol): never {
  throw new TypeError(`to write ${path}.${String(name)}, assign to its .value`);
}

function splitPath(path: string): string[] {
  const matches = [...path.matchAll(PATH_STEP)];
  if (path === "" || matches.map(([text]) => text).join("") !== path) {
    throw new SyntaxError(`"${path}" is not a hierarchical name, such as "tile[2].core.state"`);
  }
  return matches.flatMap(([, escaped, index, plain]) => escaped ?? index ?? plain ?? []);
}

function describeMissing({ path, members, indexed }: Node, name: string): string {
  const names = [...members.keys()];
  if (path === "") {
    return (
      `the design has several top-level modules (${names.join(", ")}): ` +
      `choose one with --top, or write sim.dut.${names[0]}.${name}`
    );
  }
  if (indexed) return `there is no ${path}[${name}]: it runs from ${names[0]} to ${names.at(-1)}`;
  const near = nearest(name, names);
  const known = `it has ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", ..." : ""}`;
  return `${path} has no "${name}"; ${near ? `did you mean "${near}"?` : known}`;
}
