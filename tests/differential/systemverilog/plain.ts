// The Verilog functions that stand for SystemVerilog's rules: bounds, two states, wildcards and enums.
import { type Code, code, either, type Part } from "../generator/code.js";
import type { Type } from "./types.js";

/** The lowest bit of an element, or X if there is none. A select at X reads X and writes nothing. */
const OFFSET = `function automatic integer offset(input integer index, left, right, step);
  if (left >= right) offset = index <= left && index >= right ? (index - right) * step : 'bx;
  else offset = index >= left && index <= right ? (right - index) * step : 'bx;
  endfunction`;

/** Collects the functions that a program uses. Each of its modules gets a copy. */
export class PlainFunctions {
  readonly #declared = new Set([OFFSET]);

  get source(): Code {
    return either("", [...this.#declared].join("\n"));
  }

  /** A call of a function whose inputs have `width` bits. Its `body` may count with `n`. */
  #call(
    name: string,
    result: number,
    width: number,
    inputs: string,
    body: string,
    args: Part,
  ): Code {
    this.#declared
      .add(`function automatic [${result - 1}:0] ${name}(input [${width - 1}:0] ${inputs});
      integer n;
      begin ${body.replaceAll("RESULT", name)} end
      endfunction`);
    return code`${name}(${args})`;
  }

  /** The value as it is assigned to so many bits, of which those in the mask have two states. */
  assigned(value: Part, { width, twoState }: Pick<Type, "width" | "twoState">): Code {
    if (!twoState) return this.#call(`fit_${width}`, width, width, "v", "RESULT = v;", value);
    const body = `RESULT = v; for (n = 0; ^(RESULT & mask) === 1'bx; n = n + 1) if (mask[n]) RESULT[n] = v[n] === 1'b1;`;
    return this.#call(
      `known_${width}`,
      width,
      width,
      "v, mask",
      body,
      code`${value}, ${width}'h${twoState.toString(16)}`,
    );
  }

  /** `a ==? b`, both of one width. */
  matches(a: Part, b: Part, width: number): Code {
    const body = `RESULT = 1; for (n = 0; n < ${width} && RESULT !== 0; n = n + 1) if (b[n] === 0 || b[n] === 1) RESULT = RESULT & (a[n] == b[n]);`;
    return this.#call(`matches_${width}`, 1, width, "a, b", body, code`${a}, ${b}`);
  }

  countOnes(value: Part, width: number): Code {
    const body = `RESULT = 0; for (n = 0; v >> n !== 0; n = n + 1) RESULT = RESULT + (v[n] === 1);`;
    return this.#call(`ones_${width}`, 32, width, "v", body, value);
  }

  /** `{<< size {value}}`, which cuts its slices from the right. `undo` gives what unpacking does. */
  reversed(value: Part, width: number, size: number, undo: boolean): Code {
    const moves = [];
    for (let low = 0; low < width; low += size) {
      const count = Math.min(size, width - low);
      const [from, to] = [`[${low} +: ${count}]`, `[${width - 1 - low} -: ${count}]`];
      moves.push(undo ? `RESULT${from} = v${to};` : `RESULT${to} = v${from};`);
    }
    return this.#call(
      `${undo ? "unpack" : "pack"}_${width}_${size}`,
      width,
      width,
      "v",
      moves.join(" "),
      value,
    );
  }

  /** The label so many after the value's own. What has none gives the enum's initial value (6.19.5.3). */
  stepped(value: Part, { name, width, twoState, labels = [] }: Type, steps: number): Code {
    const ahead = ((steps % labels.length) + labels.length) % labels.length;
    const items = labels.map(
      ({ value }, n) => `${value}: RESULT = ${labels[(n + ahead) % labels.length].value};`,
    );
    const body = `case (v) ${items.join(" ")} default: RESULT = ${twoState ? "0" : "'bx"}; endcase`;
    return this.#call(`next_${name}_${ahead}`, width, width, "v", body, value);
  }
}
