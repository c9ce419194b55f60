import { ModelError } from "../errors.ts";
import { lineAt } from "../text/lines.ts";
import { TYPOGRAPHIC_MINUS } from "../text/numbers.ts";

/** The message for a file that ends too soon. */
export const CUT_OFF = "the file ends too soon: it may be cut off";
/** How much of a bad token, and of its line, an error shows. */
const SHOWN_TOKEN = 40;
const SHOWN_LINE = 200;

/** A mistake at a token of a .nl file. The scanners know only bytes, so `readNl` adds the place and the token's text. */
export class NlFault extends Error {
  private readonly start: number;
  private readonly end: number;
  private readonly quotesToken: boolean;

  constructor(message: string, start: number, end: number, quotesToken = false) {
    super(message);
    this.start = start;
    this.end = Math.min(end, start + SHOWN_TOKEN);
    this.quotesToken = quotesToken;
  }

  /** `text` has a character for each byte that was scanned. */
  inText(text: string): ModelError {
    const at = Math.min(this.start, text.length);
    const { line, start } = lineAt(text, at);
    const [sourceLine] = text.slice(start, start + SHOWN_LINE).split("\n");
    return new ModelError(this.describe(text.slice(at, this.end)), { line, column: at - start + 1, sourceLine });
  }

  inBinary(bytes: Uint8Array): ModelError {
    const token = String.fromCharCode(...bytes.subarray(this.start, this.end));
    return new ModelError(`${this.describe(token)} (at byte ${this.start})`);
  }

  private describe(token: string): string {
    return this.quotesToken ? `${this.message}, found "${token}"${adviceOn(token)}` : this.message;
  }
}

function adviceOn(token: string): string {
  if (TYPOGRAPHIC_MINUS.test(token)) return ": it has a typographic minus sign, where a plain - belongs";
  if (/\d,\d/.test(token)) return ": it has a decimal comma, where a point belongs";
  return "";
}
