// Names data by its content.

/** In hexadecimal. An `import` of node:crypto would load Web Crypto too, on every start. */
export function sha256(content: string | Uint8Array): string {
  return process.getBuiltinModule("node:crypto").hash("sha256", content);
}

/** A short name for plain data, the same wherever the data is the same. */
export function digest(data: unknown): string {
  return sha256(JSON.stringify(data)).slice(0, 16);
}
