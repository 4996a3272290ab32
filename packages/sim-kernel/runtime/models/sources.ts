// The drivers of an island in a running simulation: each is a function that gives its signal.
import { integerToReal } from "../../../verilog-parser/index.js";
import type { Control, DelayModel, GateModel, SourceModel } from "../../image/islands.js";
import { type Bit, X, Z } from "../../image/limbs.js";
import {
  drive,
  gated,
  reduced,
  type StrengthSignal,
  STRONG_X,
  valueOf,
} from "../../image/strength.js";
import type { Machine } from "../interfaces/machine.js";
import { BitProbe, limbAddress } from "./bit.js";
import { Inertial } from "./inertial.js";

export type Source = () => StrengthSignal;

/** `onChange` is called when the signal changes after a delay. */
export function startSource(model: SourceModel, machine: Machine, onChange: () => void): Source {
  switch (model.kind) {
    case "constant":
      return () => model.signal;
    case "bit": {
      const probe = new BitProbe(machine, model.bit);
      const { zero, one } = model.strength;
      return () => drive(probe.read(), zero, one);
    }
    case "strengths": {
      const at = limbAddress(machine, model.byte) >>> 2;
      return () => machine.memory.words[at] & ~machine.memory.words[at + 1];
    }
    case "gate":
      return delayed(startGate(model, machine, onChange), model.delays, machine, onChange);
  }
}

/** The function that it returns gives 1 if the control is on, 0 if it is off, and otherwise X. */
export function startControl({ bit, on }: Control, machine: Machine): () => Bit {
  const probe = new BitProbe(machine, bit);
  return () => {
    const value = probe.read();
    return value >= Z ? X : Number(value === on);
  };
}

function startGate(model: GateModel, machine: Machine, onChange: () => void): Source {
  const data = startSource(model.data, machine, onChange);
  const [first, second] = model.controls.map((control) => startControl(control, machine));
  const { resistive } = model;
  return () => {
    const one = first();
    const other = second ? second() : 0;
    const on = one === 1 || other === 1 ? 1 : one | other;
    return gated(resistive === undefined ? data() : reduced(data(), resistive), on);
  };
}

function delayed(
  source: Source,
  delays: readonly DelayModel[],
  machine: Machine,
  onChange: () => void,
): Source {
  if (delays.length === 0) return source;
  const output = new Inertial(machine, STRONG_X, onChange);
  const delayTo = (_from: StrengthSignal, to: StrengthSignal): number => {
    const [rise, fall = rise, off = Math.min(rise, fall)] = delays.map((d) => ticksOf(d, machine));
    return [fall, rise, off, Math.min(rise, fall, off)][valueOf(to)];
  };
  return () => {
    output.follow(source(), delayTo);
    return output.value;
  };
}

export function ticksOf(delay: DelayModel, machine: Machine): number {
  if (typeof delay === "number") return delay;
  const { value, unit, step } = delay;
  const address = limbAddress(machine, value);
  const bits = machine.memory.read(address, value.width);
  const units = machine.design.signals[value.signal].real
    ? machine.memory.reals[address >>> 3]
    : Number(bits.isKnown) * integerToReal(bits, false);
  return Math.round((units * unit) / step) * step || 0;
}
