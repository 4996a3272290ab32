// The diagnostics of assertions, sequences and properties.
import { catalogue } from "../diagnostic.js";

export const assertionErrors = catalogue("error", {
  deferredDelay: () => "a deferred assertion has '#0' or 'final', and no other delay",
  elseWithoutIf: () => "this 'else' has no 'if' in the property",
  noClock: (what: string) =>
    `${what} has no clock; give it one such as @(posedge clock), or add a 'default clocking'`,
  notAClock: () => "a clock is an event such as @(posedge clock)",
  secondDefaultItem: (what: string) => `there can be only one '${what}' in a scope`,
  notASequence: () => "this is a property, and a sequence is needed here",
  notABoolean: () => "this is a sequence or a property, and an expression is needed here",
  badCount: (reason: string) => `this range is wrong: ${reason}`,
  emptyMatch: (what: string) => `${what} cannot be a sequence that matches in no ticks`,
  nestedDisable: () => "'disable iff' can only stand at the start of an assertion's property",
  recursiveSequence: (name: string) => `the sequence '${name}' uses itself`,
  badActual: (name: string, reason: string) => `'${name}' ${reason}`,
  notALocal: () => "a match item can only assign to a local variable of a sequence or a property",
  localInSample: (what: string) => `${what} cannot read a local variable`,
  misplacedAssertion: (what: string, place: string) => `${what} cannot be in ${place}`,
  deferredAction: () => "the action of a deferred assertion can only be one call",
});
