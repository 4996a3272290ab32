// Drivers: evaluating one, and writing its value now or after an inertial delay.
import { type Delays, type ValueType, vectorType } from "../../../verilog-parser/index.js";
import { Activation } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Driver } from "../lower/drivers.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, beyond, isConstant, type Node, reduce, select } from "../wasm/node.js";
import { limbsOf } from "./expression.js";
import { bytesOf, copyTo, detach, hold } from "./in-memory.js";
import { differ, limbMasks, type Limbs, type Value, X_BIT } from "./limbs.js";
import { callLater } from "./near-events.js";
import { ACTION } from "./program.js";
import { loadField, wakePrimitive } from "./queues.js";
import { defineRoutine, type Routine } from "./routine.js";
import { blockingSink } from "./stores.js";
import { partsOfNet, writeTarget } from "./targets.js";
import { NOW, ticksOf } from "./timing.js";
import { evaluateUdp } from "./udp.js";

export function emitDriver(r: Routine, driver: Driver): void {
  r.within(driver.instance, () => evaluateAndDrive(r, driver));
}

function evaluateAndDrive(r: Routine, driver: Driver): void {
  const { source, delays } = driver;
  r.source = driver.location;
  if (source.kind !== "udp") {
    const value = hold(r, source);
    return delays.length > 0 ? driveLater(r, driver, value, source) : drive(r, driver, value);
  }
  evaluateUdp(r, source, (bit) => {
    if (delays.length > 0) driveLater(r, driver, [bit], vectorType(1));
    else if (source.definition.sequential) driveAfterOthers(r, driver, bit);
    else drive(r, driver, [bit]);
  });
}

/** Flip-flops in a chain must all see the clock before any changes, and all change before the NBAs. */
function driveAfterOthers(r: Routine, driver: Driver, bit: Node): void {
  const { fn, program, family } = r;
  const { layout } = program;
  // A static activation, and then the bit. Its `variables` hold the row.
  const next = (activation: Address): Address => beyond(activation, Activation.size);
  const code = defineRoutine(
    r,
    "drive",
    ACTION,
    (later) => {
      const self = at(0, later.fn.args[0]);
      later.fn.store(beyond(self, Activation.state), i32.ZERO);
      drive(later, driver, detach(later, next(self), vectorType(1)));
    },
    ([self]) => loadField(self, "variables"),
  );
  const activations = family.each((row) => {
    const activation = layout.allocate(Activation.size + LIMB_BYTES);
    layout.initialize(activation + Activation.code, program.module.codeOf(code));
    layout.initialize(activation + Activation.variables, row);
    return activation;
  });
  const activation = r.at(family.operand(activations));
  fn.store(next(activation), bit);
  fn.call(wakePrimitive(program), [i32.pointer(activation)]);
}

export function drive(r: Routine, { target }: Driver, value: Value): void {
  r.within(undefined, () => writeTarget(r, partsOfNet(r, target), value, blockingSink(r)));
}

/**
 * Only the latest value is on its way, so a pulse shorter than the delay is lost (6.1.3). Its
 * event is not taken off the time wheel: it finds that it is no longer the one that is due.
 */
function driveLater(r: Routine, driver: Driver, value: Value, type: ValueType): void {
  const { fn, program, family } = r;
  const { layout } = program;
  // When the value is due, and then the value.
  const cells = family.operand(
    family.each(() => {
      const address = layout.allocate(8);
      if (type.real) layout.allocate(bytesOf(type));
      else program.allocateUnknown(type.width);
      return address;
    }),
  );
  const arrive = defineRoutine(
    r,
    "arrive",
    ACTION,
    (later) =>
      later.fn.if(i64.eq(i64.load(later.at(cells)), NOW), () =>
        drive(later, driver, detach(later, beyond(later.at(cells), 8), type)),
      ),
    ([row]) => row,
  );

  const due = r.at(cells);
  const onItsWay = beyond(due, 8);
  const limbs = limbsOf(value, type);
  // An initial value of a UDP reaches its net with no delay, so the first X must not be dropped.
  const first = driver.source.kind === "udp" ? i64.eqz(i64.load(due)) : i32.ZERO;
  fn.if(i32.or(first, differ(limbs, limbsOf(onItsWay, type))), () => {
    copyTo(r, onItsWay, value, type);
    const ticks = fn.pin(chooseDelay(r, driver.delays, limbs, type));
    fn.store(due, i64.add(NOW, ticks));
    r.marks.calledOut ||= !isConstant(ticks);
    fn.if(
      i64.eqz(ticks),
      () => fn.call(arrive, [r.row]),
      () => callLater(r, arrive, r.row, ticks),
    );
  });
}

/** Table 7-9 for one bit, and 6.1.3 for a vector. */
function chooseDelay(r: Routine, delays: Delays, limbs: Limbs, { width, real }: ValueType): Node {
  const shorter = (a: Node, b: Node): Node => r.fn.pin(select(i64.less(a, b), a, b));
  const [rise, fall, turnOff] = delays.map((delay) => ticksOf(r, delay));
  if (delays.length === 1 || real) return rise;
  const off = turnOff ?? shorter(rise, fall);
  const floating = i32.not(
    differ(
      limbs,
      limbMasks(width).map((mask) => i64.halves(0, mask)),
    ),
  );
  const other =
    width === 1 ? select(i64.eq(limbs[0], X_BIT), shorter(shorter(rise, fall), off), rise) : rise;
  return select(i64.eqz(reduce(limbs, i64.or)), fall, select(floating, off, other));
}
