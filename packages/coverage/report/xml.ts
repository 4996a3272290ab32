// Writes XML in which names and reasons stay text.
import { escapeAttribute, escapeMarkup } from "../../support/text.js";

export interface XmlElement {
  readonly name: string;
  /** Those that are undefined are left out. */
  readonly attributes: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly content: readonly XmlElement[] | string;
}

export function element(
  name: string,
  attributes: XmlElement["attributes"] = {},
  content: XmlElement["content"] = [],
): XmlElement {
  return { name, attributes, content };
}

export function xmlDocument(root: XmlElement): string {
  const lines = ['<?xml version="1.0" encoding="UTF-8"?>'];
  const write = ({ name, attributes, content }: XmlElement, indent: string): void => {
    const written = Object.entries(attributes).map(([key, value]) =>
      value === undefined ? "" : ` ${key}="${escapeAttribute(String(value))}"`,
    );
    const start = `${indent}<${name}${written.join("")}`;
    if (typeof content === "string") lines.push(`${start}>${escapeMarkup(content)}</${name}>`);
    else if (content.length === 0) lines.push(`${start}/>`);
    else {
      lines.push(`${start}>`);
      for (const child of content) write(child, `${indent} `);
      lines.push(`${indent}</${name}>`);
    }
  };
  write(root, "");
  return `${lines.join("\n")}\n`;
}
