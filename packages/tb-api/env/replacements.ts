// Lets a test put its own subclass in place of a class that an environment creates.
import { glob } from "../../support/names.js";
import type { Component } from "./component.js";

type AnyClass = abstract new (...args: never) => Component;

interface Rule {
  readonly original: AnyClass;
  readonly replacement: AnyClass;
  readonly matches: (path: string) => boolean;
  /** Made where the rule was, so that it points at the test's line. */
  readonly unusedError: Error;
  used: boolean;
}

/** @internal */
export class Replacements {
  private readonly rules: Rule[] = [];

  add(original: AnyClass, replacement: AnyClass, path: string): void {
    if (!(replacement?.prototype instanceof original)) {
      throw new TypeError(`the replacement for ${original.name} must be a subclass of it`);
    }
    const unusedError = new Error(
      `no ${original.name} was created at "${path}" after this call, ` +
        `so ${replacement.name} was never used`,
    );
    this.rules.push({
      original,
      replacement,
      matches: glob(path),
      unusedError,
      used: false,
    });
  }

  /** The class to instantiate. The latest rule wins, and a replacement can itself be replaced. */
  resolve<Class extends AnyClass>(Type: Class, path: string): Class {
    const rules = this.matching(Type, path);
    for (const rule of rules) rule.used = true;
    const latest = rules.at(-1);
    return latest ? this.resolve(latest.replacement as Class, path) : Type;
  }

  /** Throws for a component that a rule should have replaced, but that was made with `new`. */
  refuseBypass({ constructor, path }: Component): void {
    if (this.matching(constructor, path).length === 0) return;
    const { name } = constructor;
    throw new Error(`${path} cannot be replaced: make it with this.create(${name}, ...), not new`);
  }

  requireAllUsed(): void {
    const unused = this.rules.find((rule) => !rule.used);
    if (unused) throw unused.unusedError;
  }

  private matching(Type: unknown, path: string): Rule[] {
    return this.rules.filter((rule) => rule.original === Type && rule.matches(path));
  }
}
