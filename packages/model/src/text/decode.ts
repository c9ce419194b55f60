import { ModelError } from "../errors.ts";
import { checkFileSize } from "../limits.ts";

/** Enough of a file's start to tell UTF-16, where most characters of a model have one zero byte. */
const SAMPLE_BYTES = 256;
/** What Windows puts at 0x80 to 0x9f, its dashes and quotes among them. Some versions of Node leave control codes there. */
const WINDOWS_CHARACTERS = "€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ";
const PIECE_LENGTH = 2 ** 16;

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

function decodeBytes(bytes: Uint8Array): string {
  const isUtf32 = (a: number, b: number, c: number, d: number): boolean =>
    bytes[a] === 0xff && bytes[b] === 0xfe && bytes[c] === 0 && bytes[d] === 0;
  if (isUtf32(0, 1, 2, 3) || isUtf32(3, 2, 1, 0)) throw new ModelError("the file is in UTF-32; save it as UTF-8");
  const utf16 = detectUtf16(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    const text = new TextDecoder("latin1").decode(hasMark ? bytes.subarray(3) : bytes);
    return inPieces(text, (piece) => piece.replace(/[\x80-\x9f]/g, (c) => WINDOWS_CHARACTERS[c.charCodeAt(0) - 0x80]));
  }
}

/** One `replace` holds all its matches at once, which for a file of nothing else takes gigabytes. */
function inPieces(text: string, rewrite: (piece: string) => string): string {
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + PIECE_LENGTH;
    if (text[end] === "\n") end++; // It may be half of a line end.
    pieces.push(rewrite(text.slice(start, end)));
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
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
    throw new TypeError("a file's contents must be a string or a Uint8Array");
  }
  checkFileSize(source.length);
  const text = (typeof source === "string" ? source : decodeBytes(source)).replace(/^\ufeff+/, "");
  return text.includes("\r") ? inPieces(text, (piece) => piece.split("\r\n").join("\n").split("\r").join("\n")) : text;
}
