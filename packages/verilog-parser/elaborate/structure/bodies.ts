// Elaborates the items of every module instance: once for all those that come out alike.
import { type Body, type BodyInstance, scopeIn, signalIn } from "../../netlist/bodies.js";
import type { ScopeId, SignalId, Subroutine } from "../../netlist/design.js";
import type { NetSlice } from "../../netlist/structure.js";
import { subroutineOf } from "../bind/subroutines.js";
import type { Design } from "../scope/design.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import { type Declared, Sharing } from "../scope/sharing.js";
import type { Routine } from "../scope/symbols.js";
import { leaveUnconnected } from "./connections.js";
import { type Step, stepsOf } from "./items.js";
import { bindPorts } from "./ports.js";
import { groupByShape } from "./shapes.js";

/** The items that one step adds to the design. No body with a switch or a specify block is shared. */
const LISTS = [
  "processes",
  "assignments",
  "connections",
  "gates",
  "udps",
  "switches",
  "paths",
  "timingChecks",
] as const;

type Items = Pick<Design, (typeof LISTS)[number]>;

/** An instance whose items are ready: those of each step, and the body if it shares one. */
interface Ready {
  readonly steps: readonly Items[];
  readonly instance?: BodyInstance;
}

export class Bodies {
  /** For the routines of shared bodies. */
  readonly subroutines = new Map<Routine, Subroutine>();

  private readonly instances = new Map<Scope, BodyInstance & { isEntered: boolean }>();
  /** From each instance that is still to come, to those with which it may share. */
  private readonly groups = new Map<Scope, readonly Declared[]>();
  private readonly ready = new Map<Scope, Ready>();

  constructor(private readonly design: Design) {}

  /** Returns the instances that share a body. */
  elaborate(): BodyInstance[] {
    const { design } = this;
    if (!design.diagnostics.hasErrors) for (const group of groupByShape(design)) this.enrol(group);
    bindRoutines(design.routines.filter(({ scope }) => !this.groups.has(scope.module)));
    for (const top of design.tops.values()) {
      bindPorts(top).forEach(leaveUnconnected);
      this.visit(top);
    }
    for (const [module, instance] of this.instances) instance.isEntered = module.isEntered;
    return [...this.instances.values()];
  }

  private enrol(group: readonly Declared[]): void {
    for (const { module } of group) this.groups.set(module, group);
  }

  private visit(module: Scope): void {
    const group = this.ready.has(module) ? undefined : this.groups.get(module);
    if (group) this.elaborateGroup(module, group);
    const ready = this.ready.get(module);
    this.ready.delete(module);
    let next = 0;
    for (const step of stepsOf(module)) {
      if (typeof step !== "function") this.visit(step);
      else if (ready) this.place(ready.steps[next++], ready.instance);
      else step();
    }
  }

  /** Makes ready the module, and those of its group that can share its body. */
  private elaborateGroup(module: Scope, group: readonly Declared[]): void {
    const { design } = this;
    const first = group.find((member) => member.module === module)!;
    if (group.length === 1) return bindRoutines(first.routines);

    const sharing = new Sharing([first, ...group.filter((member) => member !== first)]);
    const firstHidden = design.signals.length;
    const signals = first.signals.map((id) => design.signals[id]);
    forgetRoutines(first);
    design.sharing = sharing;
    bindRoutines(first.routines);
    const steps = stepsOf(module).flatMap((step) =>
      typeof step === "function" ? this.record(step) : [],
    );
    design.sharing = undefined;

    const isRefused =
      sharing.isRefused ||
      design.diagnostics.hasErrors ||
      steps.some(
        ({ switches, paths, timingChecks }) =>
          switches.length + paths.length + timingChecks.length > 0,
      ) ||
      // A net's delay is kept in its signal.
      first.signals.some((id, at) => design.signals[id] !== signals[at]);
    for (const others of isRefused ? group.map((member) => [member]) : sharing.left)
      this.enrol(others);
    if (!isRefused && sharing.ordinals.length > 1) return this.share(sharing, steps, firstHidden);
    if (!sharing.hasPerInstance) return void this.ready.set(module, { steps });
    forgetRoutines(first);
    bindRoutines(first.routines);
  }

  private share(
    { members, ordinals }: Sharing,
    steps: readonly Items[],
    firstHidden: SignalId,
  ): void {
    const { design } = this;
    const [first] = members;
    // A package that the body was the first to use has added signals too.
    const hidden = design.signals
      .slice(firstHidden)
      .map((signal, at) => ({ signal, id: firstHidden + at }))
      .filter(({ signal }) => design.scopes[signal.scope].module.kind !== "package");
    const placesOf = (ids: readonly number[]): Map<number, number> =>
      new Map(ids.map((id, at) => [id, at]));
    const body: Body = {
      signals: placesOf([...first.signals, ...hidden.map(({ id }) => id)]),
      scopes: placesOf(first.scopes),
      subroutines: placesOf(first.routines.map(({ id }) => id)),
    };
    const subroutines = first.routines.map(subroutineOf);
    forgetRoutines(first);

    for (const ordinal of ordinals) {
      const { module, signals, scopes, routines } = members[ordinal];
      const instance = {
        body,
        ordinal,
        signals,
        scopes,
        subroutines: routines.map(({ id }) => id),
        isEntered: false,
      };
      hidden.forEach(({ signal, id }) =>
        signals.push(
          ordinal === 0
            ? id
            : design.addSignal({
                ...signal,
                scope: scopeIn(instance, signal.scope),
                automaticIn:
                  signal.automaticIn === undefined
                    ? undefined
                    : scopeIn(instance, signal.automaticIn),
              }),
        ),
      );
      routines.forEach((routine, at) => {
        this.subroutines.set(routine, { ...subroutines[at], instance });
        routine.isAccessed ||= first.routines[at].isAccessed;
        // A call from outside may reach any of the instances.
        if (ordinal > 0) first.routines[at].callers.add(routine);
      });
      this.instances.set(module, instance);
      this.ready.set(module, { steps, instance });
    }
  }

  /** Runs the step, and takes what it adds out of the design again. */
  private record(step: Step): Items {
    const { design } = this;
    const before = LISTS.map((list) => design[list].length);
    step();
    return Object.fromEntries(
      LISTS.map((list, at) => [list, design[list].splice(before[at])]),
    ) as Items;
  }

  private place(items: Items, instance: BodyInstance | undefined): void {
    const { design } = this;
    if (!instance) {
      for (const list of LISTS)
        for (const item of items[list]) (design[list] as unknown[]).push(item);
      return;
    }
    const net = ({ signal, word, offset, width }: NetSlice): NetSlice => ({
      signal: signalIn(instance, signal),
      word,
      offset,
      width,
    });
    const scopeOf = ({ scope }: { readonly scope: ScopeId }): ScopeId => scopeIn(instance, scope);
    for (const item of items.processes) {
      const { kind, keyword, body, location } = item;
      design.processes.push({ kind, keyword, scope: scopeOf(item), instance, body, location });
    }
    for (const item of items.assignments) {
      const { value, strength, delays, origin, location } = item;
      const target = item.target.map((part) => (part.signal === undefined ? part : net(part)));
      design.assignments.push({
        target,
        value,
        strength,
        delays,
        origin,
        scope: scopeOf(item),
        instance,
        location,
      });
    }
    for (const item of items.connections) {
      const { direction, inner, outer, location } = item;
      design.connections.push({
        direction,
        inner: net(inner),
        outer: net(outer),
        scope: scopeOf(item),
        location,
      });
    }
    for (const item of items.gates)
      design.gates.push({ ...item, output: net(item.output), scope: scopeOf(item), instance });
    for (const item of items.udps)
      design.udps.push({ ...item, output: net(item.output), scope: scopeOf(item), instance });
  }
}

function bindRoutines(routines: readonly Routine[]): void {
  for (const routine of routines) routine.scope.attempt(() => subroutineOf(routine));
}

/** A function that was bound for a constant expression has one instance's parameters in it. */
function forgetRoutines({ routines }: Declared): void {
  for (const routine of routines) routine.memo = new Memo();
}
