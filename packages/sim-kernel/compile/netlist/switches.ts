// Switches: tests of a counter, by which one compiled design holds many faults. No change of one
// wakes anything, so they leave sensitivity lists and the order of the schedule as they are.
import {
  type Expression,
  type If,
  Logic,
  type SourceLocation,
  type Statement,
  vectorType,
} from "../../../verilog-parser/index.js";
import { constant } from "./build.js";

/** A system function that gives 1 if a counter is not 0. No name in a source has a space. */
export const SWITCH = "$counter is set";

export function isSet(counter: number, location: SourceLocation): Expression {
  const value = constant(new Logic(32, BigInt(counter)), location);
  const args = [{ kind: "value" as const, value }];
  return { kind: "system", name: SWITCH, args, scope: 0, ...vectorType(1), location };
}

/** The counter that an expression tests, if it is a switch. */
export function switchOf(node: Expression): number | undefined {
  const first = node.kind === "system" && node.name === SWITCH ? node.args[0] : undefined;
  return first?.kind === "value" && first.value.kind === "constant"
    ? Number(first.value.value.value)
    : undefined;
}

/** A statement that runs while the counter is 0. */
export function unlessSet(counter: number, otherwise: Statement): If {
  const { location } = otherwise;
  const body = { kind: "block" as const, parallel: false, body: [], location };
  const arms = [{ condition: isSet(counter, location), body, location }];
  return { kind: "if", arms, otherwise, location };
}

/** What `unlessSet` was given, if it made this statement. */
export function switchedOff(node: Statement): Statement | undefined {
  const isSwitch = node.kind === "if" && switchOf(node.arms[0].condition) !== undefined;
  return isSwitch ? node.otherwise : undefined;
}

/** Whether it is a constant however the switches are set. */
export function isSwitchedConstant(node: Expression): boolean {
  if (node.kind === "compound")
    return node.temporaries.length === 0 && isProbe(node.body) && isSwitchedConstant(node.value);
  if (node.kind !== "conditional") return node.kind === "constant";
  return (
    switchOf(node.condition) !== undefined &&
    [node.whenTrue, node.whenFalse].every(isSwitchedConstant)
  );
}

function isProbe(node: Statement): boolean {
  return node.kind === "if" && switchOf(node.arms[0].condition) !== undefined;
}
