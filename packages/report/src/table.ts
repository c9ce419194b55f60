import { formatNumber, printable } from "./text.ts";

/** One very long name overflows its own line, and does not widen all the others. */
const WIDEST_COLUMN = 48;
/** Two tables of this length still fit one screen. */
const SHORT_TABLE_ROWS = 20;
const GAP = "  ";
const VECTOR_ENTRIES_PER_LINE = 6;
/** Of "-1.234567e-100". */
const VECTOR_ENTRY_WIDTH = 14;

export interface Column<Row> {
  heading: string;
  cell: (row: Row) => string;
  /** Numbers line up at their decimal points, and words at their left. */
  numeric: boolean;
}

export function words<Row>(heading: string, cell: (row: Row) => string): Column<Row> {
  return { heading, cell: (row) => printable(cell(row)), numeric: false };
}

/** A column of numbers. A cell that gives a string is already formatted. */
export function numbers<Row>(heading: string, cell: (row: Row) => number | string, digits?: number): Column<Row> {
  const format = (value: number | string): string => (typeof value === "string" ? value : formatNumber(value, digits));
  return { heading, cell: (row) => format(cell(row)), numeric: true };
}

/** Aligned lines under a line of headings. Empty columns are left out, and a table without rows has no lines. */
export function table<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string[] {
  const laidOut = columns.flatMap(({ heading, cell, numeric }) => {
    const cells = rows.map(cell);
    if (cells.every((text) => text === "")) return [];
    const texts = [heading, ...(numeric ? alignPoints(cells) : cells)];
    const width = Math.min(WIDEST_COLUMN, widest(texts));
    return [texts.map((text) => (numeric ? text.padStart(width) : text.padEnd(width)))];
  });
  const line = (index: number): string => laidOut.map((column) => column[index]).join(GAP);
  return laidOut[0]?.map((_, index) => line(index).trimEnd()) ?? [];
}

/** The first rows of a table, and how many more there are. */
export function shortTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): string[] {
  const lines = table(rows.slice(0, SHORT_TABLE_ROWS), columns);
  return rows.length > SHORT_TABLE_ROWS ? [...lines, `and ${rows.length - SHORT_TABLE_ROWS} more`] : lines;
}

/** Labels, each with its value beside it. */
export function facts(entries: readonly (readonly [label: string, value: number | string])[]): string[] {
  const width = widest(entries.map(([label]) => label));
  return entries.map(
    ([label, value]) =>
      label.padEnd(width) + GAP + (typeof value === "string" ? printable(value) : formatNumber(value)),
  );
}

/** A label, and under it the entries of a vector, several to a line. */
export function vector(label: string, values: readonly number[]): string[] {
  const lines = [printable(label)];
  for (let first = 0; first < values.length; first += VECTOR_ENTRIES_PER_LINE) {
    const entries = values.slice(first, first + VECTOR_ENTRIES_PER_LINE);
    lines.push(entries.map((value) => ` ${formatNumber(value).padStart(VECTOR_ENTRY_WIDTH)}`).join(""));
  }
  return lines;
}

function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, text.length), 0);
}

/** Pads each number on its right, so that right-aligning them lines up their points. */
function alignPoints(cells: readonly string[]): string[] {
  const tails = cells.map((text) => /[.e].*$/.exec(text)?.[0] ?? "");
  const width = widest(tails);
  return cells.map((text, index) => text + " ".repeat(width - tails[index].length));
}
