// Names a character that is no part of Verilog, above all those that come with pasted text.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import type { Problem } from "../diagnostics/diagnostic.js";
import { fromByteString } from "../../support/decode.js";

const LOOKALIKES: readonly (readonly [pattern: RegExp, name: string, remedy: string])[] = [
  [/[\u201c-\u201f]/, "a curly quote", 'use a straight "'],
  [/[\u2018-\u201b\u2032\xb4]/, "a curly quote", "use a straight ' (or ` before a macro)"],
  [/[\xa0\u2007\u202f]/, "a non-breaking space", "use an ordinary space"],
  [/[\u2000-\u200a\u205f\u3000]/, "a typographic space", "use an ordinary space"],
  [/[\u200b-\u200f\u2060\ufeff\xad]/, "an invisible character", "delete it"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "use -"],
  [/[\uff01-\uff5e]/, "a full-width character", "use its ASCII form"],
];

/** `bytes` is a byte string that starts with the character. */
export function invalidCharacter(bytes: string): Problem {
  if (bytes === '"') return syntaxErrors.unclosedString();
  if (bytes === "'") return syntaxErrors.missingBase();
  const [character] = fromByteString(bytes);
  const code = character.codePointAt(0)!.toString(16).toUpperCase();
  const isLoneByte = character === bytes[0];
  const number = isLoneByte ? `byte 0x${code.padStart(2, "0")}` : `U+${code.padStart(4, "0")}`;
  const lookalike = LOOKALIKES.find(([pattern]) => pattern.test(character));
  if (lookalike) return syntaxErrors.pastedCharacter(`${lookalike[1]} (${number})`, lookalike[2]);
  if (/[!-~]/.test(character)) return syntaxErrors.invalidCharacter(`'${character}'`);
  return syntaxErrors.invalidCharacter(isLoneByte ? number : `'${character}' (${number})`);
}
