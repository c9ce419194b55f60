/** No known name is nearly this long, and the cut keeps a huge one from costing time. */
const LONGEST_NAME = 64;

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    above = row;
  }
  return above[b.length];
}

/** The known name of which `name` looks like a slip: one with at most a third of its letters changed. */
export function lookAlike(name: string, known: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let least = Infinity;
  for (const candidate of known) {
    const distance = editDistance(name.slice(0, LONGEST_NAME).toLowerCase(), candidate.toLowerCase());
    if (distance <= candidate.length / 3 && distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest;
}
