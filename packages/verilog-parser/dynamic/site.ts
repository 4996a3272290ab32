// What an operation on strings and containers knows of the place where it is used.
import type { WarningName } from "../diagnostics/warnings.js";
import type { DataType, DynamicType } from "../types/data-type.js";
import type { ObjectHeap } from "./heap.js";
import type { Word } from "./words.js";

/** One step from a variable towards what is changed in it. Each has an argument: an index. */
export type PathStep =
  | { readonly container: DynamicType }
  /** `width` bits at `scale * index + bias`, in a word of `outerWidth`. */
  | {
      readonly scale: number;
      readonly bias: number;
      readonly width: number;
      readonly outerWidth: number;
    };

/** What a call of an operation has besides its arguments. */
export interface DynamicCall {
  readonly result?: DataType;
  /**
   * Present if it changes a variable, which is its last argument. The indices of the path come before
   * that. `subject` is the type that the path leads to, and `name` is the variable's.
   */
  readonly path?: readonly PathStep[];
  readonly subject?: DataType;
  readonly name?: string;
}

export interface Site extends DynamicCall {
  readonly heap: ObjectHeap;
  /** Of the arguments. */
  readonly types: readonly DataType[];
  warn(name: WarningName, message: string): void;
  /** Reports an error. The operation goes on, and changes nothing. */
  fail(message: string): void;
  /** From 0 up to, but not including, `limit`. */
  random(limit: number): number;
}

/** It sets an output by replacing that argument. */
export type Run = (args: Word[]) => Word;

/** Does once what can be done once for a site, and returns what runs each time. */
export type Operation = (site: Site) => Run;

/** Far above any real use, and low enough for Node to hold. */
export const MOST_ELEMENTS = 2 ** 25;

/** Of an associative array. A Map holds little more. */
export const MOST_ENTRIES = 2 ** 23;
