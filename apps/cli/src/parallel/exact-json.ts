// JSON that keeps every number bit for bit. JSON's own rules make null of NaN and ±Infinity, and 0 of −0.

function spellOut(_: string, value: unknown): unknown {
  if (ArrayBuffer.isView(value)) return Array.from(value as Float64Array);
  if (typeof value !== "number") return value;
  if (Object.is(value, -0)) return { $number: "-0" };
  return Number.isFinite(value) ? value : { $number: String(value) };
}

function readBack(_: string, value: unknown): unknown {
  return typeof value === "object" && value !== null && "$number" in value ? Number(value.$number) : value;
}

export function encode(value: unknown): string {
  return JSON.stringify(value, spellOut);
}

export function decode(text: string): unknown {
  return JSON.parse(text, readBack);
}
