import { type Quantity, rowsAtEnd, variablesAtEnd, withState } from "@karush/report/internal";
import { button, html } from "../dom.ts";
import { formatNumber } from "../format.ts";
import type { Fitted } from "../solver/messages.ts";
import type { Run } from "../solver/run.ts";

/** Rows at first, of a long table: few enough to keep the next table near. */
const FIRST_ROWS = 12;
/** Rows for each click on "Show more": many thousands at once would freeze the page. */
const MORE_ROWS = 500;
/** What is left of a value held at zero is rounding error when it is below this, and its digits mean little. */
const RESIDUE = 1e-7;
const MULTIPLIER_NOTE = "A multiplier is the rate at which the optimal objective changes as the binding bound rises.";

const isViolated = ({ state }: Quantity): boolean => state === "VIOLATED";
const isBinding = (quantity: Quantity): boolean => quantity.state !== "" && !isViolated(quantity);

function row(quantity: Quantity): HTMLElement {
  const { name, value, lower, upper, multiplier, state } = quantity;
  const bound = (limit: number): HTMLElement =>
    html("td", { class: "bound" }, Number.isFinite(limit) ? formatNumber(limit, 5) : "");
  const isResidue = isBinding(quantity) && (lower === 0 || upper === 0) && Math.abs(value) < RESIDUE;
  const badge = html("span", { class: isViolated(quantity) ? "badge violated" : "badge" }, state.toLowerCase());
  return html(
    "tr",
    {},
    html("th", { scope: "row" }, name),
    html("td", {}, isResidue ? formatNumber(value, 2) : formatNumber(value)),
    bound(lower),
    bound(upper),
    html("td", {}, isBinding(quantity) ? formatNumber(multiplier, 5) : ""),
    html("td", {}, state === "" ? "" : badge),
  );
}

/** Only the rows that have been asked for are built. */
function pagedTable<T>(
  title: string,
  note: string,
  columns: string[],
  items: readonly T[],
  rowOf: (item: T) => HTMLElement,
): HTMLElement {
  const headings = columns.map((heading) =>
    html("th", { scope: "col", class: heading === "Lower" || heading === "Upper" ? "bound" : "" }, heading),
  );
  const body = html("tbody");
  const more = button("Show more", () => addRows(MORE_ROWS));
  more.className = "more";
  function addRows(count: number): void {
    body.append(...items.slice(body.rows.length, body.rows.length + count).map(rowOf));
    more.hidden = body.rows.length === items.length;
  }
  addRows(items.length > 2 * FIRST_ROWS ? FIRST_ROWS : items.length);
  const grid = html("table", { "aria-label": title }, html("thead", {}, html("tr", {}, ...headings)), body);
  return html(
    "section",
    { class: "card" },
    html("h3", {}, title, html("span", { class: "note" }, note)),
    html("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": title }, grid, more),
  );
}

function table(title: string, quantities: readonly Quantity[]): HTMLElement {
  const violated = quantities.filter(isViolated).length;
  const tally = `${quantities.filter(isBinding).length} of ${quantities.length} binding`;
  const columns = ["Name", "Value", "Lower", "Upper", "Multiplier", "Binding"];
  return pagedTable(title, violated > 0 ? `${violated} violated, ${tally}` : tally, columns, quantities, row);
}

function parameterTable({ names, result: { x, standardErrors, undetermined, rank } }: Fitted): HTMLElement {
  const note = Number.isNaN(rank) ? "" : `the data determines ${rank} of ${x.length}`;
  return pagedTable("Parameters", note, ["Name", "Value", "Standard error"], [...names.keys()], (j) => {
    const error = undetermined.includes(names[j]) ? "undetermined" : formatNumber(standardErrors[j], 2);
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, names[j]),
      html("td", {}, formatNumber(x[j])),
      html("td", {}, error),
    );
  });
}

/** The variables and the constraints at the answer. A run that was ended in mid-step has its variables alone. */
export function createTables({ start, solved, fitted, best, stopped }: Run): HTMLElement[] {
  if (fitted) return [parameterTable(fitted)];
  if (start && solved) {
    const rows = rowsAtEnd(start, solved.finish);
    return [
      table("Variables", variablesAtEnd(start, solved.finish)),
      ...(rows.length > 0 ? [table("Constraints", rows)] : []),
      html("p", { class: "note" }, MULTIPLIER_NOTE),
    ];
  }
  if (!start || !best || !stopped) return [];
  const variables = start.variables.map((variable, j) =>
    withState({ ...variable, value: best.x[j], multiplier: NaN }, 0),
  );
  return [table("Variables", variables)];
}
