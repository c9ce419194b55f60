/** Longer names are compared by their start, which bounds the work of a suggestion. */
const COMPARED_LENGTH = 32;
/** More candidates than any typed model has; a generated one gets a suggestion from its first names. */
const MOST_CANDIDATES = 20_000;

/** The fewest insertions, deletions, changes and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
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

/** "; did you mean …?" with the nearest candidate, or nothing when more than about half of the word would change. */
export function suggest(word: string, candidates: readonly string[]): string {
  const fold = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  const folded = fold(word);
  let nearest: string | undefined;
  let least = Math.ceil(folded.length / 2) + 1;
  for (const candidate of candidates.slice(0, MOST_CANDIDATES)) {
    const distance = editDistance(folded, fold(candidate));
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : `; did you mean ${nearest}?`;
}
