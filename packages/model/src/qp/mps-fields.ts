// How a line of an MPS file divides into fields.
import type { MpsModel, Section } from "./mps-model.ts";

export type Layout = "fixed" | "free";

/** The six fields of the fixed layout start in columns 2, 5, 15, 25, 40 and 50, with blanks between them. */
const FIXED_LAYOUT = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})$/;
const FIXED_WIDTH = 61;
/** The fields that can hold a row's name, or a `$` and a comment in its place. */
const ROW_NAME_OFFSETS = [14, 39];
const NAME_WIDTH = 8;
const NAMES_A_COLUMN: ReadonlySet<Section> = new Set(["COLUMNS", "QUADOBJ", "QMATRIX"]);
/** A punched card kept its last eight columns for its number in the deck. */
const CARD_DATA = 72;
const CARD_WIDTH = 80;

export function splitAtBlanks(line: string): string[] {
  return line.trimStart().split(/\s+/);
}

export function withoutCardNumber(line: string): string {
  return line.length > CARD_DATA && line.length <= CARD_WIDTH ? line.slice(0, CARD_DATA).trimEnd() : line;
}

/** The fields of a record that are not blank, up to its comment. A `$` begins none if it begins a declared name. */
export function splitRecord(
  layout: Layout,
  section: Section,
  line: string,
  words: string[],
  model: MpsModel,
): string[] {
  const isComment = (field: string): boolean => field.startsWith("$") && !model.declares(field);
  if (layout === "free") {
    const first = section === "ROWS" || section === "BOUNDS" ? 2 : 1;
    const comment = words.findIndex((word, place) => place >= first && isComment(word));
    return comment < 0 ? words : words.slice(0, comment);
  }
  if (section === "OBJSENSE" || section === "OBJNAME") return [line.trim()];
  const comment = ROW_NAME_OFFSETS.find(
    (at) => line[at] === "$" && isComment(line.slice(at, at + NAME_WIDTH).trimEnd()),
  );
  const columns = line.includes("\t") ? null : FIXED_LAYOUT.exec(line.slice(0, comment).padEnd(FIXED_WIDTH));
  if (!columns) return model.refuse("the line does not keep to the fixed columns of the lines before it");
  const fields: string[] = [];
  for (let place = 1; place < columns.length; place++) {
    const field = columns[place].trim();
    // A blank in place of a column's name repeats the last one, which is for the model to know.
    if (field !== "" || (place === 2 && fields.length === 0 && NAMES_A_COLUMN.has(section))) fields.push(field);
  }
  return fields;
}
