/** No known name is nearly this long, and the cut keeps a huge one from costing time. */
const LONGEST_NAME = 64;

/** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    older = previous;
    previous = row;
  }
  return previous[b.length];
}

/**
 * The known name of which `name` looks like a slip: one with at most a third of its letters changed. The first letter
 * counts twice, since it is seldom mistyped and often all that sets another word apart, as `power` from `lower`.
 */
export function lookAlike(name: string, known: Iterable<string>): string | undefined {
  const typed = name.slice(0, LONGEST_NAME).toLowerCase();
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const meant = candidate.toLowerCase();
    const distance = editDistance(typed, meant) + (typed[0] === meant[0] ? 0 : 1);
    if (distance <= candidate.length / 3 && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}
