import { WatchedLibrary } from "./library.ts";
import type { Answer, Failure, ScriptSource, Update } from "./messages.ts";

/** A script may print in a loop without end, and the page must stay quick. */
const MAX_LINES = 500;
const MAX_LINE_LENGTH = 2000;

const IMPORT_OF_KARUSH = /\b(from\s*|import\s*\(\s*)(["'])karush\2/g;

function moduleUrl(text: string): string {
  return URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
}

/** JSON has no NaN, no Infinity, and no list but the plain array. */
function show(value: unknown): string {
  if (typeof value !== "object" || value === null || value instanceof Error) return String(value);
  const plain = (_: string, entry: unknown): unknown => {
    if (typeof entry === "object" && entry !== null && Symbol.iterator in entry)
      return [...(entry as Iterable<unknown>)];
    return typeof entry === "bigint" || (typeof entry === "number" && !Number.isFinite(entry)) ? String(entry) : entry;
  };
  try {
    return JSON.stringify(value, plain);
  } catch {
    return "[an object that refers to itself]";
  }
}

function captureConsole(send: (update: Update) => void): void {
  let lines = 0;
  const print = (...values: unknown[]): void => {
    if (++lines > MAX_LINES + 1) return;
    const text = lines > MAX_LINES ? `… and more: only ${MAX_LINES} lines are shown.` : values.map(show).join(" ");
    send({ type: "printed", line: text.length > MAX_LINE_LENGTH ? `${text.slice(0, MAX_LINE_LENGTH)}…` : text });
  };
  Object.assign(console, { log: print, info: print, warn: print, error: print, debug: print, table: print });
}

/** The innermost frame of the stack that lies in the script gives the place. */
function describe(error: unknown, url: string, { file, text }: ScriptSource): Failure {
  if (!(error instanceof Error)) return { type: "failure", file, message: `the script threw ${show(error)}` };
  const message = `${error.name}: ${error.message}`.replace(/blob:[^\s'"]+/g, "karush");
  const place = /^:(\d+):(\d+)/.exec(error.stack?.split(url)[1] ?? "");
  if (!place) return { type: "failure", file, message };
  const [line, column] = [Number(place[1]), Number(place[2])];
  return { type: "failure", file, message, line, column, sourceLine: text.split("\n")[line - 1] };
}

/** Runs a script as a module, as Node would with the package installed. */
export async function runScript(
  source: ScriptSource,
  send: (update: Update) => void,
  signal: AbortSignal,
): Promise<Answer> {
  const library = new WatchedLibrary(send, signal);
  // A worker has no import map, so the name leads to a module that passes the library on.
  Object.assign(globalThis, { karush: library.exports });
  const bridge = moduleUrl(`export const { ${Object.keys(library.exports).join(", ")} } = globalThis.karush;`);
  try {
    await import(/* @vite-ignore */ bridge);
  } catch {
    return { type: "failure", message: "this site's content security policy forbids scripts: script-src needs blob:" };
  }
  captureConsole(send);
  const url = moduleUrl(source.text.replace(IMPORT_OF_KARUSH, `$1"${bridge}"`));
  try {
    await import(/* @vite-ignore */ url);
    return library.answer();
  } catch (error) {
    return describe(error, url, source);
  }
}
