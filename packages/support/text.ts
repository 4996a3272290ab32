// Writes text for messages, and escapes it for a terminal, a shell, XML and HTML.

/** `1 run`, or `1,200 runs`. `toLocaleString` would load locale data, which slows the start. */
export function plural(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Text from a source file or a test must not move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, "\ufffd");
}

/** The same for a name, which must also stay on its line. */
export function printableLine(text: string): string {
  return text.replace(/\p{Cc}/gu, "\ufffd");
}

/** A word as a POSIX shell needs it written. */
export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\r": "&#13;",
};

/** For the content of an element. Characters that XML 1.0 cannot hold in any form are replaced. */
export function escapeMarkup(text: string): string {
  return text
    .replace(/[&<>"\r]/g, (character) => ENTITIES[character])
    .replace(/[^\P{Cc}\t\n]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** For the value of an attribute, in which a reader would turn tabs and newlines into spaces. */
export function escapeAttribute(text: string): string {
  return escapeMarkup(text).replace(/[\t\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}
