import { ModelError } from "../errors.ts";
import type { Mistake } from "../mod/mistake.ts";
import { lineAt } from "../text/lines.ts";

/** A mistake in a template. It has no file to point to, so the message itself shows the line, with a caret. */
export function templateError(source: string, { at, message }: Mistake): ModelError {
  const { start } = lineAt(source, at);
  const [sourceLine] = source.slice(start).split("\n");
  const error = new ModelError(message, { sourceLine });
  const shown = `${error.message}\n  ${error.sourceLine}\n  ${" ".repeat(at - start)}^`;
  error.stack = error.stack?.replace(error.message, () => shown);
  error.message = shown;
  return error;
}
