// System functions. The time, $countones and those that resolve nets are inline; the host does the rest.
import {
  AssertionCall,
  type Expression,
  forEachOperand,
  type Read,
  type SystemFunctionCall,
} from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import { limbCount } from "../../image/limbs.js";
import { isNetFunction, type NetFunction } from "../netlist/build.js";
import { switchOf } from "../netlist/switches.js";
import * as f64 from "../wasm/f64.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at, narrowed, type Node, reduce } from "../wasm/node.js";
import { fromScalar } from "./arithmetic.js";
import { knownOnes, netFunctionLimb } from "./bitwise.js";
import { evaluateAll, valueOf } from "./expression.js";
import { bytesOf, detach, forEachLimb, further, inMemoryAt } from "./in-memory.js";
import { isHuge, pinLimbs, type Value } from "./limbs.js";
import { fromReal } from "./reals.js";
import { addressToRead } from "./references.js";
import type { Routine } from "./routine.js";
import { callHostTask } from "./system-calls.js";
import { NOW } from "./timing.js";

export function callSystemFunction(r: Routine, call: SystemFunctionCall): Value {
  const { name } = call;
  if (isNetFunction(name)) return resolveNet(r, name, call);
  if (name === "$time" || name === "$stime" || name === "$realtime" || name === "$simtime")
    return currentTime(r, call);
  if (name === AssertionCall.now) return fromScalar(r.fn, NOW, call.width);
  const counter = switchOf(call);
  if (counter !== undefined) {
    const isSet = i64.nonZero(i64.load(at(r.program.counters + 8 * counter)));
    return [narrowed(i64.extend(isSet), 1, 0)];
  }
  const [first] = call.args;
  if (name === "$triggered" && first.kind === "value") {
    r.callHost("wasTriggered", i32.pointer(addressToRead(r, first.value as Read)));
    return [r.fn.pin(i64.and(i64.load(at(Cell.limb)), i64.ONE))];
  }
  if (name === "$countones" && first.kind === "value" && !isHuge(first.value)) {
    const counts = pinLimbs(r.fn, evaluateAll(r, first.value)).map((limb) =>
      i64.popCount(knownOnes(limb)),
    );
    return [narrowed(reduce(counts, i64.add), 0xffff, 0)];
  }
  return detach(r, callHostTask(r, call, call), call);
}

function currentTime(r: Routine, { name, scope, width, real }: SystemFunctionCall): Value {
  const { scopes, precision } = r.program.design.netlist;
  const unit = name === "$simtime" ? 1n : 10n ** BigInt(scopes[scope].timeUnit - precision);
  r.fn.store(at(Cell.timeWasRead), i32.ONE);
  if (real) return fromReal(f64.div(f64.fromUnsigned(NOW), f64.constant(Number(unit))));
  const rounded =
    unit === 1n ? NOW : i64.div(i64.add(NOW, i64.constant(unit / 2n)), i64.constant(unit));
  return fromScalar(r.fn, rounded, width);
}

function resolveNet(r: Routine, name: NetFunction, call: SystemFunctionCall): Value {
  const { fn } = r;
  const operands: Expression[] = [];
  forEachOperand(call, (operand) => operands.push(operand));
  const resolve = ([a, b = a]: readonly Node[]): Node =>
    netFunctionLimb(fn, name, fn.pin(a), fn.pin(b));
  if (!isHuge(call)) {
    const values = operands.map((operand) => evaluateAll(r, operand));
    return values[0].map((_, limb) => resolve(values.map((value) => value[limb])));
  }
  const addresses = operands.map((operand) => inMemoryAt(r, valueOf(r, operand)));
  const result = r.scratch(bytesOf(call));
  forEachLimb(r, limbCount(call), (distance) =>
    fn.store(
      further(result, distance),
      resolve(addresses.map((address) => i64.load(further(address, distance)))),
    ),
  );
  return result;
}
