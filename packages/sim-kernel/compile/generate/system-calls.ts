// Calls of the system tasks and functions that the host implements. See `CallSite`.
import { remember } from "../../../support/maps.js";
import {
  AssertionCall,
  type BodyInstance,
  type Constant,
  type Expression,
  isTwoState,
  type Read,
  scopeIn,
  signalIn,
  type SystemArgument,
  type SystemCall,
  type SystemTaskCall,
  type ValueType,
} from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import type { CallSite, ConstantInfo, SiteArgument } from "../../image/info.js";
import { splitDumpedWords } from "../lower/dumped-words.js";
import { mayCollect } from "../lower/effects.js";
import { isMonitor, isStrobe } from "../lower/monitors.js";
import { sliceOf } from "../netlist/build.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, beyond } from "../wasm/node.js";
import { knownOnes } from "./bitwise.js";
import { evaluateAll, valueOf } from "./expression.js";
import { bytesOf, copyTo, detach, exposeHandles, typeOf } from "./in-memory.js";
import { limbMasks } from "./limbs.js";
import { ACTION } from "./program.js";
import type { Routine } from "./routine.js";
import { blockingSink, type Sink } from "./stores.js";
import { writeTarget } from "./targets.js";

export function callSystemTask(r: Routine, call: SystemTaskCall): void {
  if (call.name === AssertionCall.count) return countVerdict(r, call);
  const monitor = r.program.design.monitors.get(call);
  if (monitor) return r.callHost("monitorChanged", siteOf(r, monitor).ids[0]);
  if (isStrobe(call.name) || isMonitor(call.name)) postpone(r, call);
  else for (const part of splitDumpedWords(call)) callHostTask(r, part);
  if (!call.dynamic) stopIfFinished(r);
}

/** The count fills its whole limb, and wakes nothing. */
function countVerdict(r: Routine, { args }: SystemTaskCall): void {
  const { signal, indices } = (args[0] as { value: Read }).value;
  const address = r.addressOf(r.storage.spanOf(signal, indices)!);
  r.fn.store(address, i64.add(i64.load(address), i64.ONE));
}

/** After $finish, as in Icarus, each process goes no further than its next system task. */
export function stopIfFinished(r: Routine): void {
  r.fn.branchIf(i32.load(at(Cell.finished)), r.exit);
}

/** Returns the frame, which starts with the result. */
export function callHostTask(r: Routine, call: SystemCall, result?: ValueType): Address {
  const { ids, site, size } = siteOf(r, call, result);
  const frame = r.scratch(size);
  const slots = call.args.flatMap((arg, index) => {
    const slot = site.args[index];
    return slot.kind === "value" && !slot.constant && "value" in arg ? [{ arg, slot }] : [];
  });
  for (const { arg, slot } of slots) {
    r.scoped(() => copyTo(r, beyond(frame, slot.offset), valueOf(r, arg.value), arg.value));
    if (slot.writtenOffset !== undefined) r.fn.store(beyond(frame, slot.writtenOffset), i32.ZERO);
  }
  if (mayCollect(call)) exposeHandles(r);
  r.callHost("systemCall", r.oneOf(ids), i32.pointer(frame));
  for (const { arg, slot } of slots) {
    if (arg.kind !== "output" || slot.writtenOffset === undefined) continue;
    r.fn.if(i32.load(beyond(frame, slot.writtenOffset)), () =>
      r.scoped(() =>
        writeTarget(r, arg.target, detach(r, beyond(frame, slot.offset), arg.value), outputSink(r)),
      ),
    );
  }
  return frame;
}

/** The host may give X or Z, which a two-state variable takes as 0. */
function outputSink(r: Routine): Sink {
  return (write) =>
    blockingSink(r)(
      isTwoState(r.storage.signals[write.span.home])
        ? { ...write, value: knownOnes(r.fn.pin(write.value)) }
        : write,
    );
}

/** The arguments are evaluated in the monitor region, except that a file is chosen now. */
function postpone(r: Routine, call: SystemTaskCall): void {
  const { program } = r;
  const [first] = call.args;
  const file = call.name.startsWith("$f") && first.kind === "value" ? first.value : undefined;
  const print = program.once("postponed", call, () =>
    program.routine(call.name, ACTION, (later) => {
      if (file) {
        const descriptor = i64.extend(later.fn.args[0]);
        later.bindings.set(
          file,
          limbMasks(file.width).map((_, limb) => (limb === 0 ? descriptor : i64.ZERO)),
        );
      }
      callHostTask(later, call);
    }),
  );
  r.callHost(
    "postpone",
    siteOf(r, call).ids[0],
    program.module.codeOf(print),
    file ? i64.wrap(evaluateAll(r, file)[0]) : 0,
  );
}

export function describeConstant(constant: Constant): ConstantInfo {
  const { value, unknown } = constant.value;
  return { ...typeOf(constant), value, unknown, isString: constant.isString ?? false };
}

/** Each member of the family has a site of its own, which differs from `site` only in its ids. */
function siteOf(
  r: Routine,
  call: SystemCall,
  result?: ValueType,
): { ids: number[]; site: CallSite; size: number } {
  const { program, family } = r;
  return remember(
    family.once("call sites", r.instance, () => new Map()),
    call,
    () => {
      let size = result ? bytesOf(result) : 0;
      const reserve = (bytes: number): number => (size += bytes) - bytes;
      const describeValue = (value: Expression, output: boolean): SiteArgument => {
        const source = sliceOf(program.design.storage.signals, value);
        return {
          kind: "value",
          ...typeOf(value),
          offset: value.kind === "constant" ? 0 : reserve(bytesOf(value)),
          constant: value.kind === "constant" ? describeConstant(value) : undefined,
          writtenOffset: output ? reserve(8) : undefined,
          systemFunction: value.kind === "system" ? value.name : undefined,
          source: source && { signal: source.signal, word: source.word, offset: source.offset },
        };
      };
      const describe = (arg: SystemArgument): SiteArgument =>
        "value" in arg
          ? {
              ...describeValue(arg.value, arg.kind === "output"),
              ...(arg.dataType && { dataType: arg.dataType }),
            }
          : arg;
      const { name, scope, location, dynamic } = call;
      const site = {
        name,
        scope,
        location,
        result: result && typeOf(result),
        ...(dynamic && { dynamic }),
        args: call.args.map(describe),
      };
      const ids = family
        .counterparts(r.instance)
        .map((instance) => program.callSites.push(siteIn(instance, site)) - 1);
      return { ids, site, size };
    },
  );
}

function siteIn(instance: BodyInstance | undefined, site: CallSite): CallSite {
  if (!instance) return site;
  const args = site.args.map((arg): SiteArgument => {
    if (arg.kind === "signal") return { ...arg, signal: signalIn(instance, arg.signal) };
    if (arg.kind === "scope") return { ...arg, scope: scopeIn(instance, arg.scope) };
    if (arg.kind === "empty" || !arg.source) return arg;
    return { ...arg, source: { ...arg.source, signal: signalIn(instance, arg.source.signal) } };
  });
  return { ...site, args, scope: scopeIn(instance, site.scope) };
}
