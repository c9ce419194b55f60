// The layout of an MPS file: its lines, sections and fields. What they mean is in mps-model.ts.
import { InputError } from "../errors.ts";
import type { QpFile } from "./file.ts";
import { MpsModel, type Section } from "./mps-model.ts";

/** Sections whose heading may have a word after it. */
const WITH_ARGUMENT = new Set(["NAME", "OBJSENSE", "OBJNAME", "QSECTION", "QCMATRIX", "CSECTION"]);
const SECTIONS = new Set<string>([
  "OBJSENSE",
  "OBJNAME",
  "ROWS",
  "COLUMNS",
  "RHS",
  "RANGES",
  "BOUNDS",
] satisfies Section[]);
const HESSIAN_SECTIONS = new Map<string, Section>([
  ["QUADOBJ", "QUADOBJ"],
  ["QSECTION", "QUADOBJ"],
  ["QMATRIX", "QMATRIX"],
]);
const REFUSED_SECTIONS = new Map([
  ["QCMATRIX", "quadratic constraints"],
  ["CSECTION", "cones"],
  ["SOS", "special ordered sets"],
  ["INDICATORS", "indicator constraints"],
]);

/** The six fields of the fixed layout start in columns 2, 5, 15, 25, 40 and 50, with blanks between them. */
const FIXED_LAYOUT = /^ (.{2}) (.{8}) {2}(.{8}) {2}(.{12}) {3}(.{8}) {2}(.{12})$/;
const FIXED_WIDTH = 61;
/** Away from the first column, a star may also begin a name. */
const COMMENT = /^\*|^\s+\*(\s|$)/;
/** A record has at most five fields. Splitting a whole file that lost its line ends would take gigabytes. */
const LONGEST_LINE = 10_000;
/** A file without ENDATA is refused anyway, so only this much of it is searched for a more telling mistake. */
const SAMPLE_LENGTH = 2 ** 20;

function freeFields(line: string): string[] {
  return line.trim().split(/\s+/);
}

function fixedFields(line: string): string[] {
  const fields = line.includes("\t") ? null : FIXED_LAYOUT.exec(line.padEnd(FIXED_WIDTH));
  if (!fields) throw new InputError("the line does not keep to the fixed columns of the lines before it");
  return fields
    .slice(1)
    .map((field) => field.trim())
    .filter(Boolean);
}

/**
 * Reads a .qps or .mps file. Nothing in one says whether its columns are fixed, where names may hold blanks, or free.
 * So both are tried, and if both fail, the one that came further knows the real mistake.
 */
export function qpFromMps(whole: string): QpFile {
  if (whole.trim() === "") throw new InputError("the file is empty");
  const text = /ENDATA/i.test(whole) ? whole : whole.slice(0, whole.indexOf("\n", SAMPLE_LENGTH) + 1 || whole.length);
  const fixed = tryLayout(text, "fixed");
  if (fixed instanceof MpsModel) return fixed.finish();
  if (fixed.line === undefined) throw fixed; // It came to the end of the file.
  const free = tryLayout(text, "free");
  if (free instanceof MpsModel) return free.finish();
  throw fixed.line > (free.line ?? Infinity) ? fixed : free;
}

function tryLayout(text: string, layout: "fixed" | "free"): MpsModel | InputError {
  const model = new MpsModel();
  let section: Section | undefined;
  let lineNumber = 0;
  try {
    for (const [line, number] of filledLines(text)) {
      lineNumber = number;
      if (COMMENT.test(line)) continue;
      if (line.length > LONGEST_LINE)
        throw new InputError(`the line is too long: it has over ${LONGEST_LINE} characters`);
      const words = freeFields(line);
      const [first] = words;
      const word = first.toUpperCase();
      if (!isHeading(word, words.length - 1, line, section)) {
        if (!section) throw new InputError(`expected a section such as NAME or ROWS, but found "${first}"`);
        model.read(section, layout === "free" ? words : fixedFields(line));
      } else if (word === "ENDATA") return model;
      else section = beginSection(word, words.slice(1), model);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return new InputError(error.message, { line: lineNumber });
  }
  return new InputError("the file is cut off: there is no ENDATA line");
}

function* filledLines(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text[start] === "\n" ? start : text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    const line = end > start ? text.slice(start, end).trimEnd() : "";
    if (line !== "") yield [line, number];
    start = end + 1;
  }
}

/** Headings should start in the first column and data should not, but files in the free layout break both rules. */
function isHeading(word: string, wordsAfter: number, line: string, section: Section | undefined): boolean {
  if (wordsAfter > 0) return WITH_ARGUMENT.has(word) && (section === undefined || /^\S/.test(line));
  if (section === "OBJSENSE" || section === "OBJNAME") return SECTIONS.has(word);
  return /^\S/.test(line) || SECTIONS.has(word) || HESSIAN_SECTIONS.has(word) || word === "ENDATA";
}

function beginSection(word: string, rest: string[], model: MpsModel): Section | undefined {
  if (word === "NAME") return undefined;
  const refused = REFUSED_SECTIONS.get(word);
  if (refused) throw new InputError(`${refused} (${word}) are not supported`);
  if (word === "QSECTION" && rest.length > 0) model.requireObjective(rest.join(" "));
  const section = HESSIAN_SECTIONS.get(word);
  if (section) return section;
  if (!SECTIONS.has(word)) throw new InputError(`"${word}" is not a section of an MPS file`);
  if (rest.length > 0) model.read(word as Section, [rest.join(" ")]);
  return word as Section;
}
