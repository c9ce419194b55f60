// How a line of an MPS file divides into fields.
import type { MpsModel, Section } from "./mps-model.ts";

export type Layout = "fixed" | "free";

/** Where each of the six fields of the fixed layout starts and ends, counted from 0. Blanks stand between them. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];
/** The fields that can hold a row's name, or a `$` and a comment in its place. */
const ROW_NAME_OFFSETS = [14, 39];
const NAME_WIDTH = 8;
const NAMES_A_COLUMN: ReadonlySet<Section> = new Set(["COLUMNS", "QUADOBJ", "QMATRIX"]);
/** A punched card kept its last eight columns for its number in the deck. */
const CARD_DATA = 72;
const CARD_WIDTH = 80;

export function splitAtBlanks(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}

export function withoutCardNumber(line: string): string {
  return line.length > CARD_DATA && line.length <= CARD_WIDTH ? line.slice(0, CARD_DATA).trimEnd() : line;
}

/** The fields of a record that are not blank, up to its comment. A `$` begins none if it begins a declared name. */
export function splitRecord(layout: Layout, section: Section, line: string, model: MpsModel): string[] {
  const isComment = (field: string): boolean => field.startsWith("$") && !model.declares(field);
  const mayHaveComment = line.includes("$");
  if (layout === "free") {
    const words = splitAtBlanks(line);
    const first = section === "ROWS" || section === "BOUNDS" ? 2 : 1;
    const comment = mayHaveComment ? words.findIndex((word, place) => place >= first && isComment(word)) : -1;
    return comment < 0 ? words : words.slice(0, comment);
  }
  if (section === "OBJSENSE" || section === "OBJNAME") return [line.trim()];
  const comment = mayHaveComment
    ? ROW_NAME_OFFSETS.find((at) => isComment(line.slice(at, at + NAME_WIDTH).trimEnd()))
    : undefined;
  const fields = fixedFields(line.slice(0, comment), NAMES_A_COLUMN.has(section));
  return fields ?? model.refuse("the line does not keep to the fixed columns of the lines before it");
}

/** A blank in place of a column's name is kept: it repeats the last one, which is for the model to know. */
function fixedFields(line: string, namesAColumn: boolean): string[] | undefined {
  if (line.includes("\t")) return undefined;
  const fields: string[] = [];
  let at = 0;
  for (let place = 0; place < FIXED_FIELDS.length && at < line.length; place++) {
    for (; at < FIXED_FIELDS[place][0] && at < line.length; at++) if (line[at] !== " ") return undefined;
    const field = line.slice(at, FIXED_FIELDS[place][1]).trim();
    if (field !== "" || (namesAColumn && place === 1 && fields.length === 0)) fields.push(field);
    at = FIXED_FIELDS[place][1];
  }
  return at < line.length ? undefined : fields;
}
