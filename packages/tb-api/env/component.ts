// The base class of every part of a testbench.
import type { Random } from "../random/index.js";
import { refuseGenerator } from "../sim/errors.js";
import { messageOf } from "../sim/run/describe.js";
import type { Signal } from "../sim/signals/signal.js";
import { Logger } from "./logger.js";
import type { Objection } from "./objections.js";
import { Port } from "./port.js";
import type { SamplingEvent } from "./sampling.js";
import type { Sim } from "./sim.js";

/** What a component can be a child of. */
export type Parent = Sim<unknown> | Component;

const PHASES = ["build", "connect", "run", "check", "report"];

/**
 * Turns the names that a component and its children ask for into its parent's names: a prefix, such
 * as `"tile[2].router."` or `"s_axis_t"`; a table of the names that differ; or a function.
 */
export type Binding = string | Readonly<Record<string, string>> | ((name: string) => string);

/** The options that every component takes. */
export interface ComponentOptions {
  /** Where its signals are in the design. By default, where its parent's are. */
  readonly bind?: Binding;
}

/** A class of components whose constructor takes `Args` after the parent and the name. */
export type ComponentClass<C extends Component, Args extends unknown[]> = new (
  parent: Parent,
  name: string,
  ...args: Args
) => C;

/**
 * A node in the tree under `sim`. Subclasses override the phases that they need. The phases up to
 * `run` begin when the task that made the component next waits, so a test can configure it first.
 */
export class Component {
  /** The simulation that it belongs to. */
  readonly sim: Sim;
  /** Undefined directly under `sim`. */
  readonly parent: Component | undefined;
  /** Unique among its siblings. */
  readonly name: string;
  /** The names from the root down, joined by dots. */
  readonly path: string;
  /** Prints with the simulated time and the path. */
  readonly log: Logger;
  /** Its own stream, which depends only on the seed, the test's name and the path. */
  readonly random: Random;
  readonly #bind: Binding;

  constructor(parent: Parent, name: string, options: ComponentOptions = {}) {
    // Avoids `instanceof Component`: the bundler renames a class that refers to itself, and
    // messages show the name.
    this.parent = #bind in Object(parent) ? (parent as Component) : undefined;
    this.sim = this.parent?.sim ?? (parent as Sim);
    if (!this.sim?.runtime || typeof name !== "string" || name === "") {
      throw new TypeError(`write new ${new.target.name}(parent, "name"); sim is a parent too`);
    }
    checkMethods(this);
    this.name = name;
    this.path = this.parent ? `${this.parent.path}.${name}` : name;
    this.log = new Logger(this.sim.environment.verbosity, this.path);
    this.random = this.sim.random.stream(this.path);
    this.#bind = options.bind ?? "";
    this.sim.environment.add(this);
  }

  /** The components directly under it, oldest first. */
  get children(): readonly Component[] {
    return this.sim.environment.childrenOf(this);
  }

  /** Phase 1, parents first: make the children that depend on configuration. */
  build(): void {}

  /** Phase 2, children first: connect ports. */
  connect(): void {}

  /** Phase 3: a task, which is cancelled when the test ends. */
  run(): PromiseLike<void> | void {}

  /** Phase 4, children first: throw if the final state is wrong. Skipped after a failure. */
  check(): void {}

  /** Phase 5, children first: log a summary. Runs after a failure too. */
  report(): void {}

  /** Makes a child, as `new Type(this, name, ...args)` would, unless the test has replaced it. */
  protected create<C extends Component, Args extends unknown[]>(
    Type: ComponentClass<C, Args>,
    name: string,
    ...args: Args
  ): C {
    const Actual = this.sim.environment.replacements.resolve(Type, `${this.path}.${name}`);
    return new Actual(this, name, ...args);
  }

  /** The signal to which `name` is bound. Throws if there is none, or if its width is not this. */
  protected signal(name: string, width?: number): Signal {
    let signal: Signal;
    try {
      signal = this.sim.signal(this.#resolve(name));
    } catch (error) {
      // eslint-disable-next-line preserve-caught-error -- the message already holds the cause's
      throw new Error(`${this.path} cannot bind "${name}": ${messageOf(error)}`);
    }
    this.sim.environment.observerOf(this).signals.add(signal);
    if (width === undefined || signal.width === width) return signal;
    throw new Error(
      `${this.path} cannot bind "${name}": ${signal.path} has width ${signal.width}, not ${width}`,
    );
  }

  /** Makes an analysis port. */
  protected port<T = void>(name: string): Port<T> {
    return new Port(this.sim, `${this.path}.${name}`);
  }

  /**
   * Calls `sample` in every cycle, after the tasks that woke in it and before the temporal checks.
   * It cannot wait, and costs much less than a task that loops.
   */
  protected everyCycle(clock: SamplingEvent, sample: () => void): void {
    const { environment } = this.sim;
    environment.sampling.monitors.add(clock, environment.observerOf(this), () =>
      environment.attempt(this, sample),
    );
  }

  /** Keeps the test running until the objection is dropped. */
  protected raiseObjection(reason: string): Objection {
    return this.sim.environment.objections.raise(this.path, reason);
  }

  #resolve(name: string): string {
    const bind = this.#bind;
    let outer: string;
    if (typeof bind === "string") outer = bind + name;
    else if (typeof bind === "function") outer = bind(name);
    else outer = Object.hasOwn(bind, name) ? bind[name] : name;
    return this.parent ? this.parent.#resolve(outer) : outer;
  }
}

/** Refuses a subclass whose code would never run. */
function checkMethods(component: Component): void {
  const methods = Object.getPrototypeOf(component) as Record<string, unknown>;
  const owner = methods.constructor.name || "a component";
  for (const name of [...PHASES, "drive"]) refuseGenerator(`${owner}.${name}`, methods[name]);
  for (const phase of PHASES) {
    const foreign = [`${phase}_phase`, `${phase}Phase`].find((name) => name in methods);
    if (foreign && methods[phase] === Reflect.get(Component.prototype, phase)) {
      throw new TypeError(`${owner}.${foreign} would never be called: name it ${phase}`);
    }
  }
}
