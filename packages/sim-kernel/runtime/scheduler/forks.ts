// The threads that `join_any` and `join_none` leave running, and who started them (IEEE 1800-2017 9.3.2,
// 9.6). A process is known here by its first activation: tasks and blocks run within their caller's.
import { BRANCH } from "../../image/abi.js";
import type { Activations } from "./activations.js";
import { remember } from "../../../support/maps.js";

interface Thread {
  readonly activation: number;
  /** The process that started it or, once that has ended, the nearest above that has not. */
  owner: number;
  isChild: boolean;
  /** The tasks and named blocks within which it was started. Disabling one ends it. */
  readonly scopes: readonly number[];
  readonly join: Wait | undefined;
}

/** An activation at a `join_any`, or at a `wait fork`. */
interface Wait {
  readonly activation: number;
}

/** What a process has started, and has not yet ended. */
interface Family {
  readonly threads: Set<Thread>;
  children: number;
  waitFork?: Wait;
}

export class Forks {
  private readonly threads = new Map<number, Thread>();
  private readonly families = new Map<number, Family>();
  private readonly waits = new Map<number, Wait>();

  constructor(private readonly activations: Activations) {}

  detach(activation: number, waiter: number): void {
    const { activations } = this;
    const scopes: number[] = [];
    let root = 0;
    for (let each = activations.current; each !== 0; each = activations.get(each, "parent")) {
      root = each;
      const scope = activations.get(each, "scope");
      if (scope >= 0 && !scopes.includes(scope)) scopes.push(scope);
    }
    for (const scope of this.threads.get(root)?.scopes ?? [])
      if (!scopes.includes(scope)) scopes.push(scope);
    const join = waiter === 0 ? undefined : (this.waits.get(waiter) ?? this.suspend(waiter));
    const thread = {
      activation,
      owner: this.processOf(activations.current),
      isChild: true,
      scopes,
      join,
    };
    this.threads.set(activation, thread);
    const family = this.familyOf(thread.owner);
    family.threads.add(thread);
    family.children++;
    activations.useFrames(activation, 1);
  }

  /** A branch of any fork has come to its end. */
  end(activation: number): void {
    const thread = this.threads.get(activation);
    const orphans = this.families.get(activation)?.threads;
    if (!thread && !orphans) return;
    const owner = thread?.owner ?? this.processOf(this.activations.get(activation, "parent"));
    const family = this.familyOf(owner);
    this.families.delete(activation);
    for (const orphan of orphans ?? []) {
      orphan.owner = owner;
      orphan.isChild = false;
      family.threads.add(orphan);
    }
    if (!thread) return;
    this.threads.delete(activation);
    family.threads.delete(thread);
    this.activations.useFrames(activation, -1);
    this.resume(thread.join);
    if (thread.isChild && --family.children === 0) this.resume(family.waitFork);
  }

  /** These are about to be ended from outside. Each hands its threads to the one above it, which must come later. */
  kill(doomed: readonly number[]): void {
    for (const activation of doomed) this.waits.delete(activation);
    for (const activation of doomed) this.end(activation);
  }

  innermostFirst(activations: readonly number[]): readonly number[] {
    if (this.families.size === 0) return activations;
    const depthOf = (activation: number): number => {
      const above =
        this.threads.get(activation)?.owner ?? this.activations.get(activation, "parent");
      return above === 0 ? 0 : 1 + depthOf(above);
    };
    const depths = new Map(activations.map((each) => [each, depthOf(each)]));
    return activations.toSorted((a, b) => depths.get(b)! - depths.get(a)!);
  }

  /** `wait fork` waits for the children of the process, and not for theirs. */
  wait(): void {
    const { current } = this.activations;
    const wait = this.suspend(current);
    const family = this.families.get(this.processOf(current));
    if (family?.children) family.waitFork = wait;
    else this.resume(wait);
  }

  /** A thread that the running process owns, or 0. When that ends, it comes to own those that it started. */
  anyOwned(): number {
    const family = this.families.get(this.processOf(this.activations.current));
    return family?.threads.values().next().value?.activation ?? 0;
  }

  isWaiting(activation: number): boolean {
    return this.waits.has(activation);
  }

  startedIn(activation: number, scope: number): boolean {
    return this.threads.get(activation)?.scopes.includes(scope) ?? false;
  }

  private processOf(activation: number): number {
    const { activations } = this;
    let each = activation;
    while (
      each !== 0 &&
      activations.get(each, "scope") !== BRANCH &&
      activations.get(each, "parent") !== 0
    )
      each = activations.get(each, "parent");
    return each;
  }

  private familyOf(process: number): Family {
    return remember(this.families, process, () => ({ threads: new Set(), children: 0 }));
  }

  private suspend(activation: number): Wait {
    const wait = { activation };
    this.waits.set(activation, wait);
    this.activations.set(activation, "children", 1);
    return wait;
  }

  /** Does nothing if the wait is over already. */
  private resume(wait: Wait | undefined): void {
    if (!wait || this.waits.get(wait.activation) !== wait) return;
    this.waits.delete(wait.activation);
    this.activations.lessenChildren(wait.activation);
  }
}
