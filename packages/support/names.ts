// Matches names: by pattern, or by what a misspelt one was probably meant to be.

/**
 * A test for a pattern in which `*` stands for any text, and all else for itself: names are full
 * of dots and brackets. With no pattern, everything passes.
 */
export function glob(pattern = "*"): (name: string) => boolean {
  const [head, ...middle] = pattern.split("*");
  const tail = middle.pop();
  if (tail === undefined) return (name) => name === pattern;
  return (name) => {
    if (!name.startsWith(head) || !name.endsWith(tail)) return false;
    let at = head.length;
    for (const part of middle) {
      const found = name.indexOf(part, at);
      if (found < 0) return false;
      at = found + part.length;
    }
    return at <= name.length - tail.length;
  };
}

/** The candidate that is the fewest slips away, if it is close enough to be worth suggesting. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let limit = Math.max(1, Math.floor((name.length + 1) / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= limit) continue;
    const distance = editDistance(name.toLowerCase(), candidate.toLowerCase());
    if (distance < limit && distance < name.length) [best, limit] = [candidate, distance];
  }
  return best;
}

/** Counts insertions, deletions, changes and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        change,
        previous[j] + 1,
        row[j - 1] + 1,
        swapped ? older[j - 2] + 1 : change,
      );
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/**
 * Throws a `TypeError` unless `options` is an object with none but the `known` keys. The `internal`
 * ones are let through too, but never suggested. Testbenches run without a type check, where a
 * misspelt option would otherwise quietly mean its default.
 */
export function refuseUnknownOptions<Options extends object>(
  taker: string,
  options: Options,
  known: readonly (keyof Options & string)[],
  internal: readonly (keyof Options & string)[] = [],
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`${taker} takes its options as an object, such as { ${known[0]}: ... }`);
  }
  for (const key of Object.keys(options) as (keyof Options & string)[]) {
    if (known.includes(key) || internal.includes(key)) continue;
    const near = nearest(key, known);
    const hint = near ? `did you mean ${near}?` : `it has ${known.join(", ")}`;
    throw new TypeError(`${taker} has no option "${key}"; ${hint}`);
  }
}
