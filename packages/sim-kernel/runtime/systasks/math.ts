// The conversion functions (17.8) and the math functions (17.11).
import {
  bitsToReal,
  CONVERSION_FUNCTIONS,
  type Logic,
  REAL_FUNCTIONS,
  realToBits,
} from "../../../verilog-parser/index.js";
import type { Binder, TaskTable } from "./call/call.js";

export const MATH_FUNCTIONS: TaskTable = {
  ...bindEach(CONVERSION_FUNCTIONS, conversion),
  ...bindEach(REAL_FUNCTIONS, realFunction),
  // Benches call these two in loops, so they do without `Logic`.
  $rtoi: realFunction(Math.trunc),
  $itor: realFunction((value) => value),
};

function bindEach<T>(functions: Readonly<Record<string, T>>, bind: (f: T) => Binder): TaskTable {
  return Object.fromEntries(Object.entries(functions).map(([name, f]) => [name, bind(f)]));
}

function realFunction(compute: (x: number, y: number) => number): Binder {
  return (call) => {
    const [x, y] = call.args;
    return call.returning((frame) => compute(x.number(frame), y?.number(frame) ?? 0));
  };
}

function conversion(convert: (bits: Logic, signed: boolean) => Logic): Binder {
  return ({ args: [value], result }) =>
    (frame) => {
      const bits = value.real ? realToBits(value.number(frame)) : value.logic(frame);
      const converted = convert(bits, value.signed);
      if (result.real) result.setNumber(frame, bitsToReal(converted));
      else result.setLogic(frame, converted);
    };
}
