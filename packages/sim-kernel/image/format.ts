// Splits the format string of $display and its kin into text and specifications (17.1.1.2).
import { type ByteBuffer, SPACE } from "../../support/byte-buffer.js";

/** `%-08.3f` */
export interface Specification {
  /** As written, with its `%`. */
  readonly source: string;
  /** In lower case; empty if the format ends first. */
  readonly letter: string;
  readonly upperCase: boolean;
  readonly left: boolean;
  readonly plus: boolean;
  /** A leading 0: without a width it means "no padding", and with one "pad with zeros". */
  readonly zero: boolean;
  readonly width: number | undefined;
  readonly precision: number | undefined;
}

/** Appends a part of a call's output, given the address of the call's frame. */
export type Writer = (out: ByteBuffer, frame: number) => void;

/**
 * The letter that the strength pass puts in place of the `v` of `%v`, when it has replaced the
 * argument by the strengths of its bits.
 */
export const STRENGTH_LETTER = "\x16";

/** Far above any real use, and low enough that a slip in a format cannot exhaust the memory. */
export const MAX_FIELD_WIDTH = 1 << 20;

const SPECIFICATION = /(%[-+]*\d*(?:\.\d*)?.?)/s;
const FIELDS = /^%([-+]*)(0*)(\d*)(?:\.(\d*))?(.?)$/s;

export function parseFormat(format: string): (string | Specification)[] {
  return format
    .split(SPECIFICATION)
    .map((part, index) => (index % 2 === 0 ? part : parseSpecification(part)))
    .filter((part) => part !== "");
}

export function parseSpecification(source: string): Specification {
  const [, flags, zeros, width, precision, letter] = FIELDS.exec(source) as RegExpExecArray;
  return {
    source,
    letter: letter.toLowerCase(),
    upperCase: letter !== letter.toLowerCase(),
    left: flags.includes("-"),
    plus: flags.includes("+"),
    zero: zeros !== "",
    width: width === "" ? undefined : Math.min(Number(width), MAX_FIELD_WIDTH),
    precision: precision === undefined ? undefined : Math.min(Number(precision), MAX_FIELD_WIDTH),
  };
}

/** Whether the specification prints one of the call's arguments. */
export function takesArgument({ letter }: Specification): boolean {
  return letter !== "" && (letter === STRENGTH_LETTER || "bcdefghopstuvxz".includes(letter));
}

/** Pads what was appended since `start` to `width`, on the side that the specification asks for. */
export function justify(
  out: ByteBuffer,
  start: number,
  specification: Specification,
  width = specification.width ?? 0,
  fill = SPACE,
): void {
  if (specification.left) out.padEnd(start, width, SPACE);
  else out.padStart(start, width, fill);
}
