// Finds the name that was probably meant.

/** Whether one letter added, dropped or changed, or two swapped, turns one into the other. */
function isOneSlip(a: string, b: string): boolean {
  let start = 0;
  while (start < a.length && a[start] === b[start]) start++;
  const [restOfA, restOfB] = [a.slice(start), b.slice(start)];
  return (
    restOfA.slice(1) === restOfB ||
    restOfA === restOfB.slice(1) ||
    restOfA.slice(1) === restOfB.slice(1) ||
    restOfA === restOfB[1] + restOfB[0] + restOfB.slice(2)
  );
}

/** The end of a message about an unknown name: a suggestion, or nothing. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const wanted = name.toLowerCase();
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    const close = other === wanted || (name.length > 2 && isOneSlip(wanted, other));
    if (close && candidate !== name) return `; did you mean '${candidate}'?`;
  }
  return "";
}
