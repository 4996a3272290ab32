// The tree of components of one test, and the order in which its phases run.
import type { Fault } from "../../sim-kernel/index.js";
import { isCancellation } from "../sim/errors.js";
import type { Observer } from "../sim/plot/history.js";
import { faultOfError } from "../sim/run/describe.js";
import type { Runtime, TestHooks } from "../sim/run/runtime.js";
import type { Component } from "./component.js";
import { Verbosity } from "./logger.js";
import { Objections } from "./objections.js";
import { Replacements } from "./replacements.js";
import { Sampling } from "./sampling.js";

/** @internal */
export class Environment implements TestHooks {
  readonly verbosity: Verbosity;
  readonly objections: Objections;
  readonly sampling: Sampling;
  readonly replacements = new Replacements();
  /** The roots are the children of `undefined`. */
  private readonly children = new Map<Component | undefined, Component[]>();
  private readonly observers = new Map<Component, Observer>();
  private readonly paths = new Set<string>();
  private readonly unbuilt = new Set<Component>();
  /** Built, but not yet running. */
  private readonly unstarted = new Set<Component>();

  constructor(private readonly runtime: Runtime) {
    this.verbosity = new Verbosity(runtime);
    this.objections = new Objections(runtime);
    this.sampling = new Sampling(runtime);
    runtime.hooks.push(this);
  }

  add(component: Component): void {
    const { path, parent } = component;
    if (this.paths.has(path)) throw new Error(`two components have the path "${path}"`);
    this.replacements.refuseBypass(component);
    this.paths.add(path);
    this.observers.set(component, { madeAt: new Error(), signals: new Set() });
    this.childrenOf(parent).push(component);
    if (this.unbuilt.size === 0) this.runtime.beforeTimeMoves(() => this.start());
    this.unbuilt.add(component);
  }

  observerOf(component: Component): Observer {
    return this.observers.get(component)!;
  }

  childrenOf(parent: Component | undefined): Component[] {
    if (!this.children.has(parent)) this.children.set(parent, []);
    return this.children.get(parent)!;
  }

  /** Takes the components that are new through the build and connect phases. */
  build(): void {
    while (this.unbuilt.size > 0) {
      const built = new Set<Component>();
      for (const component of this.parentsFirst()) {
        if (!this.unbuilt.delete(component)) continue;
        built.add(component);
        this.attempt(component, () => component.build(), "build");
        if (this.runtime.ended) return;
      }
      for (const component of this.childrenFirst()) {
        if (!built.has(component)) continue;
        this.unstarted.add(component);
        this.attempt(component, () => component.connect(), "connect");
        if (this.runtime.ended) return;
      }
    }
  }

  drain(): Promise<void> {
    return this.objections.drained();
  }

  check(): void {
    this.runtime.attempt(() => this.replacements.requireAllUsed());
    this.verbosity.warnOfUnusedRules();
    for (const component of this.childrenFirst()) {
      this.attempt(component, () => component.check(), "check");
    }
  }

  report(): void {
    for (const component of this.childrenFirst()) {
      // A component whose constructor threw, or that was never built, is not fit to report.
      if (this.unbuilt.has(component)) continue;
      this.attempt(component, () => component.report(), "report");
    }
  }

  describeWaits(): string[] {
    return this.objections.describe();
  }

  /** Calls a component's code outside any task. If it throws, the failure names the component. */
  attempt(component: Component, action: () => unknown, phase?: string): void {
    try {
      const result = action();
      if (result instanceof Promise) {
        throw new TypeError(`${phase ?? "a cycle's callback"} cannot be async: only run may wait`);
      }
      if (phase === "check" && result === false) {
        throw new Error("check() returned false; throw from it, to say what is wrong");
      }
    } catch (error) {
      this.fail(component, error);
    }
  }

  fail(component: Component, error: unknown): void {
    const { runtime } = this;
    if (runtime.ended && isCancellation(error)) return;
    if (!runtime.failed) runtime.thrown = error;
    this.failWith(component, faultOfError(error));
  }

  failWith(component: Component, fault: Fault): void {
    const origin = `${this.runtime.name} > ${component.path}`;
    this.runtime.failWith({ ...fault, origin }, this.observerOf(component));
  }

  /** A line for each component, indented by depth. */
  tree(parent?: Component, indent = ""): string[] {
    return this.childrenOf(parent).flatMap((child) => [
      `${indent}${child.name} (${child.constructor.name})`,
      ...this.tree(child, `${indent}  `),
    ]);
  }

  private start(): void {
    if (!this.runtime.ended) this.build();
    for (const component of this.parentsFirst()) {
      if (this.unstarted.delete(component)) {
        const task = this.runtime.scheduler.fork(() => component.run(), component.path);
        task.mayOweCheck = !("drive" in component);
        this.runtime.history.owners.set(task, this.observerOf(component));
      }
    }
  }

  /** Lazy, so that it also visits the children that a component adds during its visit. */
  private *parentsFirst(parent?: Component): Generator<Component> {
    for (const child of this.childrenOf(parent)) {
      yield child;
      yield* this.parentsFirst(child);
    }
  }

  private childrenFirst(parent?: Component): Component[] {
    return this.childrenOf(parent).flatMap((child) => [...this.childrenFirst(child), child]);
  }
}
