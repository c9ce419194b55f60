import { checkFileSize } from "../limits.ts";
import { accelerate } from "../portable/accelerate.ts";
import { decodeText, detectUtf16 } from "../text/decode.ts";
import { NlFault } from "./fault.ts";
import { HEADER_LINES, type Header, readHeader } from "./header.ts";
import { expectedNodes, Form, NlContents, readSegments, Segments } from "./segments.ts";
import { TextScanner } from "./text-scanner.ts";

/** A .nl file as it was read. */
export interface NlFile {
  header: Header;
  model: NlContents;
}

const BINARY_MARK = "b".charCodeAt(0);
const TEXT_MARK = "g".charCodeAt(0);
const NEWLINE = "\n".charCodeAt(0);
const SPACE = " ".charCodeAt(0);
const NO_BREAK_SPACE = 0xa0;
/** Stands for any character beyond ASCII, none of which can be part of a token. */
const FOREIGN = 0xff;
/** Work space for reading. Far too much would cost no memory, but would make the engine collect its garbage. */
const SPACE_PER_NODE = 32;
const SPACE_PER_ROW = 30;
/** For a graph that outgrows the guess. */
const RETRIES = 1;

/** Reads either form of the file, in any encoding. */
export function readFile(contents: Uint8Array | string): NlFile {
  if (ArrayBuffer.isView(contents) && !detectUtf16(contents)) {
    checkFileSize(contents.length);
    if (contents[0] === BINARY_MARK) return readBinary(contents);
    // What programs write needs no decoding. For a mistake, the decoded text is read again, to show the place.
    const plain = contents[0] === TEXT_MARK ? readPlain(contents) : undefined;
    if (plain) return plain;
  }
  return scanText(decodeText(contents), (scanner, bytes) => {
    const header = readHeader(scanner, "g");
    const file = segmentsOf(bytes, scanner.position, Form.text, header);
    return { header, model: readQuickly(file) ?? readSegments(file) };
  });
}

function readPlain(bytes: Uint8Array): NlFile | undefined {
  try {
    const scanner = new TextScanner(bytes, 0);
    const header = readHeader(scanner, "g");
    const model = readQuickly(segmentsOf(bytes, scanner.position, Form.text, header));
    return model && { header, model };
  } catch (error) {
    if (error instanceof NlFault) return undefined;
    throw error;
  }
}

function readBinary(bytes: Uint8Array): NlFile {
  let end = 0;
  for (let line = 0; line < HEADER_LINES; line++) end = bytes.indexOf(NEWLINE, end) + 1 || bytes.length;
  const header = scanText(decodeText(bytes.subarray(0, end)), (scanner) => readHeader(scanner, "b"));
  const file = segmentsOf(bytes, end, header.littleEndian ? Form.littleEndian : Form.bigEndian, header);
  try {
    return { header, model: readQuickly(file) ?? readSegments(file) };
  } catch (error) {
    throw error instanceof NlFault ? error.inBinary(bytes) : error;
  }
}

function segmentsOf(bytes: Uint8Array, start: number, form: number, { counts }: Header): Segments {
  return Object.assign(new Segments(), { bytes, start, form, counts });
}

function readQuickly(file: Segments): NlContents | undefined {
  const { variables, rows, objectives, definedVariables } = file.counts;
  const entities = variables + rows + objectives + definedVariables;
  const space = file.bytes.length + SPACE_PER_NODE * expectedNodes(file) + SPACE_PER_ROW * entities;
  const model = accelerate("readSegments", file, new NlContents(), space, RETRIES);
  if (!model) return undefined;
  for (const name of ["words", "bodies"] as const) model[name] = model[name].slice();
  for (const name of ["start", "lower", "upper", "rowLower", "rowUpper"] as const) model[name] = model[name].slice();
  return model;
}

/** Scans a text as one byte for each character, so that a fault's place holds in both. */
function scanText<T>(text: string, read: (scanner: TextScanner, bytes: Uint8Array) => T): T {
  const bytes = new Uint8Array(text.length);
  if (new TextEncoder().encodeInto(text, bytes).read < text.length) {
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[i] = code === NO_BREAK_SPACE ? SPACE : Math.min(code, FOREIGN);
    }
  }
  try {
    return read(new TextScanner(bytes, 0), bytes);
  } catch (error) {
    throw error instanceof NlFault ? error.inText(text) : error;
  }
}
