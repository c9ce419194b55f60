import { editDistance } from "@karush/problem/internal";

/** Longer names are compared by their start, which bounds the work of a suggestion. */
const COMPARED_LENGTH = 32;
/** More candidates than any typed model has; a generated one gets a suggestion from its first names. */
const MOST_CANDIDATES = 20_000;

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
