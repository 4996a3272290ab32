// Builds elements. Strings only ever become text nodes, so no name can turn into markup.
import { amount } from "../report/score.js";

export type Content = Node | string | undefined | false | readonly Content[];

function flatten(content: Content): (Node | string)[] {
  if (content === undefined || content === false) return [];
  return typeof content === "string" || content instanceof Node
    ? [content]
    : content.flatMap(flatten);
}

export function append(parent: Element, ...content: Content[]): void {
  for (const child of flatten(content)) parent.append(child);
}

export function el<T extends keyof HTMLElementTagNameMap>(
  tag: T,
  className = "",
  ...content: Content[]
): HTMLElementTagNameMap[T] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  append(element, content);
  return element;
}

export function button(className: string, content: Content, onclick: () => void): HTMLElement {
  return Object.assign(el("button", className, content), { onclick });
}

/** A page's kind, and the names that pick it out. */
export type Route = readonly (string | number)[];

export function hashOf(route: Route): string {
  return `#${encodeURIComponent(JSON.stringify(route))}`;
}

export function link(route: Route, ...content: Content[]): HTMLAnchorElement {
  return Object.assign(el("a", "", content), { href: hashOf(route) });
}

/** Fills `into` a page at a time, which is what keeps a report of any size quick. */
export function paged<T>(
  into: HTMLElement,
  entries: readonly T[],
  render: (entry: T) => Content,
  pageSize = 100,
): HTMLElement {
  let shown = 0;
  const showMore = (size: number): void => {
    append(into, entries.slice(shown, shown + size).map(render));
    shown += size;
    more.textContent = `Show more (${amount(entries.length - shown)} left)`;
    if (shown >= entries.length) more.remove();
  };
  const more = button("more", "", () => showMore(Math.max(pageSize, 200)));
  const whole = el("div", "paged", into, more);
  showMore(pageSize);
  return whole;
}

/** A heading that starts with `>` marks a column of numbers. */
export function table<T>(
  headings: readonly string[],
  entries: readonly T[],
  cellsOf: (entry: T) => readonly Content[],
  pageSize?: number,
): HTMLElement {
  const align = (column: number): string => (headings[column].startsWith(">") ? "number" : "");
  const head = headings.map((heading, at) => el("th", align(at), heading.replace(/^>/, "")));
  const row = (entry: T): Content =>
    el(
      "tr",
      "",
      cellsOf(entry).map((cell, at) => el("td", align(at), cell)),
    );
  return paged(el("table", "list", el("tr", "", head)), entries, row, pageSize);
}
