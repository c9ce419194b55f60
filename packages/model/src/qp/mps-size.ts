import { ModelError } from "../errors.ts";
import { LIMITS, tooMany } from "../limits.ts";

/** No record is shorter than this, with its line's end. */
const SHORTEST_RECORD = 4;

/** Counts the rows and the columns of a large file, which is many times quicker than reading up to their limits. */
export function checkMpsSize(text: string): void {
  if (text.length < SHORTEST_RECORD * Math.min(LIMITS.rows, LIMITS.variables)) return;
  let rows = 0; // One more is allowed, for the objective.
  forEachFirstWord(sectionOf(text, "ROWS"), () => {
    if (rows++ > LIMITS.rows) throw new ModelError(tooMany("rows", LIMITS.rows));
  });
  const columns = sectionOf(text, "COLUMNS");
  if (columns.length < SHORTEST_RECORD * LIMITS.variables) return;
  const names = new Set<string>();
  let last = "";
  forEachFirstWord(columns, (name) => {
    if (name !== last && names.add(name).size > LIMITS.variables)
      throw new ModelError(tooMany("variables", LIMITS.variables));
    last = name;
  });
}

/** The lines between a heading and the next. */
function sectionOf(text: string, heading: string): string {
  const start = text.search(new RegExp(`^[ \\t]*${heading}\\b`, "im"));
  if (start < 0) return "";
  const body = text.slice(text.indexOf("\n", start));
  const end = body.search(/\n[ \t]*(?:COLUMNS|RHS|RANGES|BOUNDS|QUADOBJ|QMATRIX|QSECTION|ENDATA)[ \t\d]*(?:\n|$)/i);
  return end < 0 ? body : body.slice(0, end);
}

function forEachFirstWord(section: string, visit: (word: string) => void): void {
  const pattern = /\n[ \t]{0,12}([^\s*$]\S*)/g;
  for (let found = pattern.exec(section); found; found = pattern.exec(section)) visit(found[1]);
}
