// Checks calls of system tasks and functions against their signatures, and binds their arguments.
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import { isPureFunction } from "../../netlist/evaluate.js";
import type {
  Expression,
  SystemArgument,
  SystemCall,
  ValueType,
} from "../../netlist/expression.js";
import { folded, isFixed } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import { type Signature, SIGNATURES } from "../../netlist/system-signatures.js";
import { fixedPosition, INTEGER } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { bindPlainAssignment } from "./assignments.js";
import { forbidAutomaticReads } from "./automatic.js";
import { bindValue } from "./bind.js";
import { bindDynamicCast } from "./dynamic-functions.js";
import { type Operand, primary, selfDetermined, typed } from "./operand.js";
import { heapOf } from "./operations.js";
import { bindIntrinsic, INTRINSIC_NAMES } from "./queries.js";
import { hiddenSignal } from "./signals.js";
import { asString } from "./strings.js";
import { bindArgument, wholeSignal, withTypesThatMatter } from "./system-arguments.js";
import { REFUSED } from "./system-refused.js";
import { Prelude } from "./temporaries.js";

export function bindSystemFunction(syntax: Syntax.SystemCall, scope: Scope): Operand {
  const { name, location } = syntax;
  const intrinsic = bindIntrinsic(syntax, scope);
  if (intrinsic && name === "$typename" && scope.isSystemVerilog)
    return asString(primary(intrinsic), location, scope);
  if (intrinsic) return primary(intrinsic);
  const prelude = new Prelude(scope);
  if (name === "$cast" && scope.isSystemVerilog)
    return primary(
      prelude.giving({
        kind: "system",
        ...INTEGER,
        ...bindDynamicCast(syntax, BUILT_IN.int, prelude),
      }),
    );
  const signature = signatureOf(syntax, scope);
  const { width, signed, real }: ValueType =
    signature.result ?? scope.fail(errors.notCallable(name, "function"), location);
  const call = bindCall(syntax, signature, prelude);
  const node: Expression = { kind: "system", width, signed, real, ...call };
  if (!signature.givesString)
    return primary(isPureFunction(name) ? folded(node) : prelude.giving(node));
  heapOf(scope);
  return typed({ ...node, dynamic: { result: BUILT_IN.string } }, BUILT_IN.string);
}

export function bindSystemTask(syntax: Syntax.SystemCall, scope: Scope): Statement {
  const { name, location } = syntax;
  // With no programs to wait for, it ends the simulation (IEEE 1800-2017 24.7).
  if (name === "$exit" && scope.isSystemVerilog)
    return bindSystemTask({ ...syntax, name: "$finish" }, scope);
  if (name === "$deposit") return bindDeposit(syntax, scope);
  const prelude = new Prelude(scope);
  if (name === "$cast" && scope.isSystemVerilog)
    return prelude.before({ kind: "system", ...bindDynamicCast(syntax, undefined, prelude) });
  const signature = INTRINSIC_NAMES.includes(name) ? undefined : signatureOf(syntax, scope);
  if (signature && !signature.result)
    return prelude.before({ kind: "system", ...bindCall(syntax, signature, prelude) });
  // Not in the standard, but old benches drop the result of $fgets or $value$plusargs.
  // Only $system is both a task and a function.
  if (name !== "$system") scope.report(warnings.resultIgnored(name), location);
  const value = selfDetermined(bindSystemFunction(syntax, scope));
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
  const isNewer = signature?.givesString || name === "$system";
  if (signature && (scope.isSystemVerilog || !isNewer)) return signature;
  const refusal = REFUSED.find(({ names }) => names.test(name));
  if (refusal) return scope.fail(errors.unsupportedSystemCall(name, refusal.reason), location);
  const hint = didYouMean(name, [...SIGNATURES.keys(), ...INTRINSIC_NAMES]);
  return scope.fail(errors.unknownSystemCall(name, hint), location);
}

function bindCall(syntax: Syntax.SystemCall, signature: Signature, prelude: Prelude): SystemCall {
  const { scope } = prelude;
  const { name, location } = syntax;
  const { required, optional = [], rest, deferred } = signature;
  const kinds = [...required, ...optional];
  // SystemVerilog's seed may be any expression (IEEE 1800-2017 18.13.1).
  const [seed] = name === "$urandom" && scope.isSystemVerilog ? syntax.args : [];
  if (seed && (seed.kind !== "reference" || isFixed(bindValue(seed, scope)))) kinds[0] = "integer";
  const most = rest ? Infinity : kinds.length;
  const given = syntax.args.length;
  if (given < required.length || given > most) {
    scope.fail(errors.argumentCount(name, required.length, most, given), location);
  }
  const bindAll = (): SystemArgument[] =>
    syntax.args.map((_, at) => bindArgument(syntax, at, kinds[at] ?? rest, prelude));
  const args = deferred ? scope.outsideFrames(bindAll) : bindAll();
  for (const argument of deferred ? args : []) {
    if ("value" in argument) forbidAutomaticReads(argument.value, name, scope);
  }
  return { name, args: withTypesThatMatter(args), scope: scope.id, location };
}
