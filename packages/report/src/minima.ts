import { numbers, table, words } from "./table.ts";
import { count, indent, joinLines, paragraphs, printable, wrap } from "./text.ts";

const LISTED_MINIMA = 5;
/** Enough variables to tell minima apart by, in a line that fits a terminal. */
const LISTED_VARIABLES = 4;

interface Minimum {
  x: readonly number[];
  f: number;
  count: number;
}

/** What a run over many starts found. */
interface Findings {
  minima: readonly Minimum[];
  starts: number;
  errors: readonly { message: string }[];
}

/** The best few minima of a run that was to have `planned` starts. */
export function formatMinima(
  { minima, starts, errors }: Findings,
  planned: number,
  variableNames?: readonly string[],
): string {
  const tried =
    starts < planned ? `${starts} of ${count(planned, "start")} ran to the end, and` : count(starts, "start");
  const found = minima.length === 1 ? "1 local optimum" : `${minima.length} distinct local optima`;
  const outcome =
    minima.length === 0 ? `${tried} reached no local optimum.` : `${tried} reached ${found}. None is proven global.`;
  const thrown =
    errors.length === 0 ? "" : `${count(errors.length, "start")} ended in an exception, such as: ${errors[0].message}`;
  const n = minima[0]?.x.length ?? 0;
  const lines = table(minima.slice(0, LISTED_MINIMA), [
    numbers("f", ({ f }) => f),
    numbers("Starts", (minimum) => String(minimum.count)),
    ...Array.from({ length: Math.min(n, LISTED_VARIABLES) }, (_, j) =>
      numbers<Minimum>(printable(variableNames?.[j] ?? `x[${j}]`), ({ x }) => x[j]),
    ),
    words("", () => (n > LISTED_VARIABLES ? "..." : "")),
  ]);
  if (minima.length > LISTED_MINIMA) lines.push(`and ${minima.length - LISTED_MINIMA} more`);
  return joinLines(indent(paragraphs([...wrap(outcome), ...wrap(thrown)], lines)));
}
