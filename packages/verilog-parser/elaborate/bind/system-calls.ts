// Checks calls of system tasks and functions against their signatures, and binds their arguments.
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import { isPureFunction } from "../../netlist/evaluate.js";
import type {
  Expression,
  SystemArgument,
  SystemCall,
  ValueType,
} from "../../netlist/expression.js";
import { folded } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { type Signature, SIGNATURES } from "../../netlist/system-signatures.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { bindPlainAssignment } from "./assignments.js";
import { forbidAutomaticReads } from "./automatic.js";
import { bindIntrinsic, INTRINSIC_NAMES } from "./queries.js";
import { hiddenSignal } from "./signals.js";
import { bindArgument, wholeSignal } from "./system-arguments.js";
import { REFUSED } from "./system-refused.js";

export function bindSystemFunction(syntax: Syntax.SystemCall, scope: Scope): Expression {
  const { name, location } = syntax;
  const intrinsic = bindIntrinsic(syntax, scope);
  if (intrinsic) return intrinsic;
  const signature = signatureOf(syntax, scope);
  const { width, signed, real }: ValueType =
    signature.result ?? scope.fail(errors.notCallable(name, "function"), location);
  const call = bindCall(syntax, signature, scope);
  const node: Expression = { kind: "system", width, signed, real, ...call };
  return isPureFunction(name) ? folded(node) : node;
}

export function bindSystemTask(syntax: Syntax.SystemCall, scope: Scope): Statement {
  const { name, location } = syntax;
  // With no programs to wait for, it ends the simulation (IEEE 1800-2017 24.7).
  if (name === "$exit" && scope.isSystemVerilog)
    return bindSystemTask({ ...syntax, name: "$finish" }, scope);
  if (name === "$deposit") return bindDeposit(syntax, scope);
  const signature = INTRINSIC_NAMES.includes(name) ? undefined : signatureOf(syntax, scope);
  if (signature && !signature.result)
    return { kind: "system", ...bindCall(syntax, signature, scope) };
  // Not in the standard, but old benches drop the result of $fgets or $value$plusargs.
  scope.report(warnings.resultIgnored(name), location);
  const value = bindSystemFunction(syntax, scope);
  const signal = hiddenSignal("variable", value, scope, location);
  const target = [{ signal, indices: [], offset: fixedPosition(0), width: value.width }];
  return { kind: "assign", blocking: true, target, value, location };
}

/** Not in the standard, but gate-level benches use it to set registers. */
function bindDeposit({ name, args, location }: Syntax.SystemCall, scope: Scope): Statement {
  const [target, value] = args;
  if (!target || !value || args.length > 2) {
    return scope.fail(errors.argumentCount(name, 2, 2, args.length), location);
  }
  const id = wholeSignal(target, scope);
  if (id !== undefined && scope.design.signals[id].kind === "net") {
    scope.fail(errors.unsupportedSystemCall(`${name} on a net`, "use force and release"), location);
  }
  return bindPlainAssignment({ target, value, location }, scope);
}

function signatureOf({ name, location }: Syntax.SystemCall, scope: Scope): Signature {
  const signature = SIGNATURES.get(name);
  if (signature) return signature;
  const refusal = REFUSED.find(({ names }) => names.test(name));
  if (refusal) return scope.fail(errors.unsupportedSystemCall(name, refusal.reason), location);
  const hint = didYouMean(name, [...SIGNATURES.keys(), ...INTRINSIC_NAMES]);
  return scope.fail(errors.unknownSystemCall(name, hint), location);
}

function bindCall(syntax: Syntax.SystemCall, signature: Signature, scope: Scope): SystemCall {
  const { name, location } = syntax;
  const { required, optional = [], rest, deferred } = signature;
  const kinds = [...required, ...optional];
  const most = rest ? Infinity : kinds.length;
  const given = syntax.args.length;
  if (given < required.length || given > most) {
    scope.fail(errors.argumentCount(name, required.length, most, given), location);
  }
  const bindAll = (): SystemArgument[] =>
    syntax.args.map((_, at) => bindArgument(syntax, at, kinds[at] ?? rest, scope));
  const args = deferred ? scope.outsideFrames(bindAll) : bindAll();
  for (const argument of deferred ? args : []) {
    if ("value" in argument) forbidAutomaticReads(argument.value, name, scope);
  }
  return { name, args, scope: scope.id, location };
}
