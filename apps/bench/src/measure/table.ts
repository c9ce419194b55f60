type Cell = string | number;

function format(cell: Cell): string {
  if (typeof cell === "string") return cell.replaceAll("|", "\\|");
  if (Number.isNaN(cell)) return "–";
  return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(3)));
}

/** Prints a Markdown table whose headings are the rows' keys. Numbers get three digits, and NaN a dash. */
export function printTable(rows: readonly Record<string, Cell>[]): void {
  if (rows.length === 0) return;
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => "---"), ...rows.map((row) => Object.values(row))];
  for (const cells of lines) console.log(`| ${cells.map(format).join(" | ")} |`);
}
