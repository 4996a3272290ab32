// Writes command lines: those that tsim starts itself, and those that it shows for the user to run.
import { shellQuote } from "../support/text.js";
import type { Flags } from "./arguments.js";

/** The words without these flags and their values. */
export function withoutFlags(
  words: readonly string[],
  table: Flags,
  names: readonly string[],
): string[] {
  const kept: string[] = [];
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    if (word === "--") return [...kept, ...words.slice(at)];
    const length = Object.hasOwn(table, word) && table[word].value ? 2 : 1;
    if (!names.includes(word.split("=")[0])) kept.push(...words.slice(at, at + length));
    at += length - 1;
  }
  return kept;
}

/** The words with these added, ahead of any that are for the testbench. */
export function withFlags(words: readonly string[], added: readonly string[]): string[] {
  return words.toSpliced(words.includes("--") ? words.indexOf("--") : words.length, 0, ...added);
}

/** A flag and its value, as words that are read back as such. */
export function flagWords(flag: string, value: string): string[] {
  return value.startsWith("-") ? [`${flag}=${value}`] : [flag, value];
}

/** What a user would type to run tsim with these words. */
export function tsimCommand(words: readonly string[]): string {
  return ["npx", "tsim", ...words].map(shellQuote).join(" ");
}
