// Reads the option `reset`. One of the wrong polarity would quietly turn a model's checks off.
import type { Signal } from "../public.js";
import { isSignal } from "./wiring.js";

/** Such as `rst_n`, `aresetn`, `rst_ni`, `reset_l` and `nrst`. */
const ACTIVE_LOW = /(rst|reset)(_?[nb]|_l)(_?i)?$|^(i_)?n_?(rst|reset)/i;

export function resetOf(reset: Signal | (() => boolean) | undefined): () => boolean {
  if (reset === undefined) return () => false;
  if (typeof reset === "function") {
    return () => {
      const active: unknown = reset();
      if (typeof active !== "object") return Boolean(active);
      throw new TypeError("the function in reset must give a value, such as !rst_n.sampled");
    };
  }
  if (!isSignal(reset)) throw new TypeError("reset is a signal, or a function that reads one");
  const name = reset.path.split(".").at(-1)!;
  if (ACTIVE_LOW.test(name)) {
    throw new TypeError(
      `a signal given as reset is active high, and ${name} seems not to be: ` +
        `write reset: () => !${name}.sampled, or if it is, () => ${name}.sampled === 1`,
    );
  }
  return () => reset.sampled !== 0;
}
