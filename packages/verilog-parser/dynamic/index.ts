// Strings and containers as they run. Constant functions and the simulation both use this, so they agree.
import { ARRAY_OPERATIONS } from "./arrays.js";
import { STREAM_OPERATIONS } from "./bit-streams.js";
import { ELEMENT_OPERATIONS } from "./elements.js";
import { SEARCH_OPERATIONS } from "./searches.js";
import { STRING_OPERATIONS } from "./strings.js";

export { bitsIn } from "./bit-streams.js";
export { elementsIn, flattened } from "./arrays.js";
export { ObjectHeap } from "./heap.js";
export { describer } from "./patterns.js";
export { MOST_ELEMENTS, MOST_ENTRIES } from "./site.js";
export { bitsOfText, initialWord, textOfBits, toLogic, toWord } from "./words.js";

/** In the netlist, each is the system function of its name, after `$.`. */
export const OPERATIONS = {
  ...ELEMENT_OPERATIONS,
  ...STRING_OPERATIONS,
  ...ARRAY_OPERATIONS,
  ...SEARCH_OPERATIONS,
  ...STREAM_OPERATIONS,
};

export type OperationName = keyof typeof OPERATIONS;
