import { createNotice, ModelError, type Notice } from "../errors.ts";
import { checkFileSize } from "../limits.ts";
import { lineAt } from "./lines.ts";

/** Enough of a file's start to tell UTF-16, where most characters of a model have one zero byte. */
const SAMPLE_BYTES = 256;
/** What Windows puts at 0x80 to 0x9f, its dashes and quotes among them. Some versions of Node leave control codes there. */
const WINDOWS_CHARACTERS = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const WINDOWS_FIRST = 0x80;
const NEWLINE = 10;
const RETURN = 13;
/** So many codes are safe as the arguments of one call. */
const PIECE_LENGTH = 2 ** 13;

/** The kind of UTF-16 that the bytes are in, by their byte-order mark or by where their zeros lie. */
export function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let i = 0; i < pairs; i++) {
    if (bytes[2 * i] !== 0 && bytes[2 * i + 1] === 0) little++;
    if (bytes[2 * i] === 0 && bytes[2 * i + 1] !== 0) big++;
  }
  // Text in a one-byte encoding has no zeros at all, so a modest share on one side decides.
  if (little > pairs / 8 && little > 4 * big) return "utf-16le";
  if (big > pairs / 8 && big > 4 * little) return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array, onGuess: () => void): string {
  const isUtf32 = (a: number, b: number, c: number, d: number): boolean =>
    bytes[a] === 0xff && bytes[b] === 0xfe && bytes[c] === 0 && bytes[d] === 0;
  if (isUtf32(0, 1, 2, 3) || isUtf32(3, 2, 1, 0)) throw new ModelError("the file is in UTF-32; save it as UTF-8");
  const utf16 = detectUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(withNewlines(bytes));
  } catch {
    onGuess();
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return rewrite(new TextDecoder("latin1").decode(hasMark ? bytes.subarray(3) : bytes), WINDOWS_CHARACTERS);
  }
}

/** Line ends are mended in the bytes where possible, which spares two copies of a large text. */
function withNewlines(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(RETURN)) return bytes;
  const mended = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0, previous = 0; i < bytes.length; previous = bytes[i++]) {
    if (bytes[i] !== NEWLINE || previous !== RETURN) mended[length++] = bytes[i] === RETURN ? NEWLINE : bytes[i];
  }
  return mended.subarray(0, length);
}

/**
 * The text with `\n` for every line end, and with `replacements` for the codes from 0x80 on. It goes code by code,
 * because `replace` takes seconds and gigabytes on a file of nothing but matches.
 */
function rewrite(text: string, replacements = ""): string {
  const pieces: string[] = [];
  const codes: number[] = [];
  for (let start = 0, previous = 0; start < text.length; start += PIECE_LENGTH) {
    const end = Math.min(start + PIECE_LENGTH, text.length);
    let length = 0;
    for (let i = start; i < end; i++) {
      const code = text.charCodeAt(i);
      const place = code - WINDOWS_FIRST;
      if (place >= 0 && place < replacements.length) codes[length++] = replacements.charCodeAt(place);
      else if (code !== NEWLINE || previous !== RETURN) codes[length++] = code === RETURN ? NEWLINE : code;
      previous = code;
    }
    codes.length = length;
    pieces.push(String.fromCharCode.apply(null, codes));
  }
  return pieces.join("");
}

/**
 * The text of a file as an editor would show it: from UTF-8, UTF-16 or Latin-1, without a byte-order mark, and with
 * `\n` for every line end. A string is tidied in the same way.
 *
 * @throws ModelError when the file is beyond the size limit, or in UTF-32.
 */
export function decodeText(source: Uint8Array | string): string {
  return decodeWithNotices(source).text;
}

/**
 * As `decodeText`, with a notice where Latin-1 was only a guess and matters: at the first letter outside ASCII that is
 * not in a `comment`, which runs to the end of its line.
 */
export function decodeWithNotices(
  source: Uint8Array | string,
  file?: string,
  comment?: RegExp,
): { text: string; notices: Notice[] } {
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
    throw new TypeError("a file's contents must be a string or a Uint8Array");
  }
  checkFileSize(source.length);
  let isGuess = false;
  const onGuess = (): void => {
    isGuess = true;
  };
  const decoded = (typeof source === "string" ? source : decodeBytes(source, onGuess)).replace(/^\ufeff+/, "");
  const text = decoded.includes("\r") ? rewrite(decoded) : decoded;
  const line = isGuess ? findForeignLine(text, comment) : undefined;
  const message =
    "the file is not in UTF-8, so its names are read as Latin-1; if they come out wrong, save it as UTF-8";
  return { text, notices: line === undefined ? [] : [createNotice(message, { file, line })] };
}

function findForeignLine(text: string, comment: RegExp | undefined): number | undefined {
  // A no-break space is a blank in every code page.
  for (const { index } of text.matchAll(/[^\p{ASCII}\xa0].*/gu)) {
    if (!comment?.test(text.slice(text.lastIndexOf("\n", index) + 1, index))) return lineAt(text, index).line;
  }
  return undefined;
}
