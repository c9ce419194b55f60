/** Node, Deno and Bun print an object by its method of this name. */
const INSPECT = Symbol.for("nodejs.util.inspect.custom");

/** The lists of multipliers, counts and residuals are cut after this many entries. */
const SHOWN_ENTRIES = 10;

interface InspectOptions {
  stylize(text: string, style: string): string;
}

function inspectResult(
  this: Record<string, unknown>,
  depth: number | null,
  options: InspectOptions,
  inspect: (value: unknown, options: object) => string,
): unknown {
  // Whoever asks for every level gets every field.
  if (depth === null || depth === Infinity || depth < 0) return { ...this };
  const oneLine = { ...options, depth, compact: true, breakLength: Infinity };
  const show = (field: string, value: unknown): string => {
    if (field === "history") return options.stylize(`[Array(${(value as unknown[]).length})]`, "special");
    if (field === "state") return options.stylize("[for warmStart]", "special");
    const isWhole = Array.isArray(value) && field !== "residuals";
    return inspect(value, isWhole ? oneLine : { ...oneLine, maxArrayLength: SHOWN_ENTRIES });
  };
  const lines = Object.entries(this).map(([field, value]) => `  ${field}: ${show(field, value)}`);
  return `{\n${lines.join(",\n")}\n}`;
}

const BRIEFLY: PropertyDescriptor = { value: inspectResult };

/** Makes `console.log` give each field of a result one line. The result stays plain data, with nothing more to list. */
export function printBriefly<T extends object>(result: T): T {
  return Object.defineProperty(result, INSPECT, BRIEFLY);
}
