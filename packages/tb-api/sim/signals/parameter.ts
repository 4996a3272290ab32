// A parameter of the design, read like a signal.
import type { ParameterInfo } from "../../../sim-kernel/index.js";
import { bitsToReal, Logic } from "../../../verilog-parser/index.js";
import { asBigInt, asNumber, type Reading } from "./conversions.js";

/** A parameter or localparam, with the value that it has in this instance. */
export class Parameter {
  /** Its hierarchical name, such as `top.fifo.DEPTH`. */
  readonly path: string;
  /** The number of bits. */
  readonly width: number;
  /** The four-state bits. */
  readonly logic: Logic;
  private readonly real: boolean;

  /** @internal */
  constructor(path: string, info: ParameterInfo) {
    this.path = path;
    this.width = info.width;
    this.logic = new Logic(info.width, info.value, info.unknown);
    this.real = info.real;
  }

  /** The unsigned value, or the real. Throws on X or Z, and from 2^53 on. */
  get value(): number {
    return this.real ? bitsToReal(this.logic) : asNumber(this.reading(), false);
  }

  /** The unsigned value at any width. */
  get big(): bigint {
    return asBigInt(this.reading(), false);
  }

  /** The value read as two's complement. */
  get signed(): number {
    return this.real ? this.value : asNumber(this.reading(), true);
  }

  private reading(): Reading {
    return { bits: this.logic, describe: () => `${this.path} is ${this.logic.toString()}` };
  }
}
