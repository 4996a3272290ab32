// The diagnostics of assertions, sequences and properties.
import { catalogue } from "../diagnostic.js";

export const assertionErrors = catalogue("error", {
  deferredDelay: () => "a deferred assertion has '#0' or 'final', and no other delay",
  elseWithoutIf: () => "this 'else' has no 'if' in the property",
  noClock: (what: string) =>
    `${what} has no clock; give it one such as @(posedge clock), or add a 'default clocking'`,
  noGlobalClock: (name: string) =>
    `${name} needs a 'global clocking' in this module or one above it`,
  notAClock: () => "a clock is an event such as @(posedge clock)",
  secondDefaultItem: (what: string) => `there can be only one '${what}' in a scope`,
  notASequence: () => "this is a property, and a sequence is needed here",
  notABoolean: () => "this is a sequence or a property, and an expression is needed here",
  badCount: (reason: string) => `this range is wrong: ${reason}`,
  emptyMatch: (what: string) => `${what} cannot be a sequence that matches in no ticks`,
  nestedDisable: () => "'disable iff' can only stand at the start of an assertion's property",
  notTemporal: (name: string) =>
    `'${name}' is not a sequence or a property, and so takes only expressions`,
  localFormal: (name: string) =>
    `the local argument '${name}' needs a type, and an expression for its value`,
  notALocal: () => "only a local variable of a sequence or a property can be assigned here",
  pastTicks: (most: number) => `$past can look back from 1 to ${most} ticks`,
  misplacedAssertion: () =>
    "a concurrent assertion cannot be in a task, a function, 'final', or another's action",
  constantAssertionFailed: () =>
    "this assertion failed while its function was working out a constant",
  deferredAction: () =>
    "the action of a deferred assertion can only be one call, which does not wait",
});
