// The lists of the grammar, and its other general postprocessors.
import type { Token } from "../lex/token.js";

/** Linked from its last item, so that adding one takes constant time and changes nothing shared. */
export type List<Item> = { readonly last: Item; readonly before: List<Item> } | undefined;

/** For `list -> item`. */
export function first<Item>(parts: readonly Item[]): List<Item> {
  return { last: parts[0], before: undefined };
}

/** For `list -> list item`. */
export function push<Item>(parts: readonly [List<Item>, Item]): List<Item> {
  return { last: parts[1], before: parts[0] };
}

/** For `list -> list separator item`. */
export function append<Item>(parts: readonly [List<Item>, Token, Item]): List<Item> {
  return { last: parts[2], before: parts[0] };
}

export function items<Item>(list: List<Item>): Item[] {
  if (list && !list.before) return [list.last];
  const array: Item[] = [];
  for (let rest = list; rest; rest = rest.before) array.push(rest.last);
  return array.reverse();
}

/** The same, for a list whose items may be left out: `()` holds no item, and not one empty one. */
export function optionalItems<Item>(list: List<Item | undefined>): (Item | undefined)[] {
  return list?.before || list?.last ? items(list) : [];
}

export function second<Part>(parts: readonly Part[]): Part {
  return parts[1];
}

/** The keyword of an optional token. */
export function typeOf<Keyword extends string>(
  token: Token<Keyword> | undefined,
): Keyword | undefined {
  return token?.type;
}
