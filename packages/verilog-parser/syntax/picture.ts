// Spells out the place of a syntax error, so that a table of patterns can recognise common ones.
import type { Token } from "./lex/token.js";

const TOKENS_SHOWN = 40;
const TEXT_SHOWN = 8;

/**
 * The types of the last tokens, each followed by a space, with `• ` before the one that does not
 * fit; then `▸` and the source text from that token on. For `i++`: `identifier • + ▸++`.
 */
export function pictureOf(tokens: readonly Token[]): string {
  const found = tokens[tokens.length - 1];
  const before = tokens.slice(-TOKENS_SHOWN, -1).map(({ type }) => `${type} `);
  return `${before.join("")}• ${found.type} ▸${found.ahead(TEXT_SHOWN)}`;
}
