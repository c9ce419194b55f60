// The layout of an MPS file: its lines, sections and fields. What they mean is in mps-model.ts.
import { ModelError } from "../errors.ts";
import { decodeWithNotices } from "../text/decode.ts";
import type { QpFile } from "./file.ts";
import { type Layout, splitAtBlanks, splitRecord, withoutCardNumber } from "./mps-fields.ts";
import { MpsModel, type Section } from "./mps-model.ts";
import { checkMpsSize } from "./mps-size.ts";

const SECTIONS = new Map<string, Section>([
  ["OBJSENSE", "OBJSENSE"],
  ["OBJSENS", "OBJSENSE"],
  ["OBJNAME", "OBJNAME"],
  ["ROWS", "ROWS"],
  ["COLUMNS", "COLUMNS"],
  ["RHS", "RHS"],
  ["RANGES", "RANGES"],
  ["BOUNDS", "BOUNDS"],
  ["QUADOBJ", "QUADOBJ"],
  ["QSECTION", "QUADOBJ"],
  ["QMATRIX", "QMATRIX"],
]);
const REFUSED_SECTIONS = new Map([
  ["QCMATRIX", "quadratic constraints"],
  ["CSECTION", "cones"],
  ["SOS", "special ordered sets"],
  ["SETS", "special ordered sets"],
  ["INDICATORS", "indicator constraints"],
  ["LAZYCONS", "lazy constraints"],
  ["USERCUTS", "cuts"],
  ["GENCONS", "general constraints"],
  ["PWLOBJ", "piecewise-linear objectives"],
  ["VARIABLES", "SIF's extensions of MPS"],
  ["GROUPS", "SIF's extensions of MPS"],
]);
/** How a file in CPLEX's .lp format begins, after its comments. */
const LP_FORMAT = /^\s*(?:\\|(?:min|max)(?:imi[sz]e|imum)?\b)/i;
export const NO_LP_FORMAT: string = "the .lp format is not supported; have the model written as .mps";
/** Headings that may have a word after them. */
const WITH_ARGUMENT = /^(NAME|OBJSENSE?|OBJNAME|QSECTION|QCMATRIX|CSECTION)$/i;
const QUADRATIC_HEADING = /^\s*(QUADOBJ|QSECTION|QMATRIX|QCMATRIX)\b/i;
/** Several words after an indent, as on nearly every line. */
const PLAIN_RECORD = /^ +[^ ]+ /;

/** Away from the first column, a star may also begin a name. */
const COMMENT = /^\*|^\s*[*$](\s|$)/;
/** All that PuLP writes of the direction. */
const SENSE_COMMENT = /^\s*\*\s*SENSE\s*:\s*(\w+)$/i;
/** A record has at most five fields. Splitting a whole file that lost its line ends would take gigabytes. */
const LONGEST_LINE = 10_000;
/** A file without ENDATA is refused anyway, so only this much of it is searched for a more telling mistake. */
const SAMPLE_LENGTH = 2 ** 20;

/**
 * Reads a linear or quadratic program from a .mps or .qps file, in fixed or free columns.
 *
 * @example
 * const { qp, constant, maximize } = readMps(readFileSync("afiro.mps"));
 * const { x, f } = solveSparseQp(qp);
 * const objective = (maximize ? -f : f) + constant;
 *
 * @throws ModelError when the file is damaged or too large, or the model is not a continuous one.
 */
export function readMps(contents: Uint8Array | string): QpFile {
  const { text: whole, notices } = decodeWithNotices(contents, undefined, COMMENT);
  if (whole.trim() === "") throw new ModelError("the file is empty");
  const text = /ENDATA/i.test(whole) ? whole : whole.slice(0, whole.indexOf("\n", SAMPLE_LENGTH) + 1 || whole.length);
  checkMpsSize(text);
  // Nothing says whether the columns are fixed, where names may hold blanks, or free. So both are tried, and if both
  // fail, the one that came further knows the real mistake.
  const fixed = new MpsReader(text, "fixed").attempt();
  const withNotices = (file: QpFile): QpFile => ({ ...file, notices: [...notices, ...file.notices] });
  if (!("error" in fixed)) return withNotices(fixed);
  const free = new MpsReader(text, "free").attempt();
  if (!("error" in free)) return withNotices(free);
  if (LP_FORMAT.test(text)) throw new ModelError(NO_LP_FORMAT);
  throw fixed.reached > free.reached ? fixed.error : free.error;
}

class MpsReader {
  readonly #text: string;
  readonly #layout: Layout;
  readonly #model = new MpsModel();
  #section: Section | undefined;
  /** Where the next line starts. */
  #offset = 0;

  constructor(text: string, layout: Layout) {
    this.#text = text;
    this.#layout = layout;
  }

  attempt(): QpFile | { error: ModelError; reached: number } {
    try {
      do this.#readToEndata();
      while (this.#findLateHessian());
      return this.#model.finish();
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      return { error, reached: this.#offset };
    }
  }

  #readToEndata(): void {
    for (let line = this.#nextLine(); line !== undefined; line = this.#nextLine()) {
      const words = this.#section && PLAIN_RECORD.test(line) ? undefined : splitAtBlanks(line);
      if (!words || !this.#isHeading(words, line)) this.#readRecord(line);
      else if (words[0].toUpperCase() === "ENDATA") return;
      else this.#beginSection(words);
    }
    throw new ModelError("the file is cut off: there is no ENDATA line");
  }

  /** CPLEX and OSL once took the Hessian from a second block, with a NAME and an ENDATA of its own. */
  #findLateHessian(): boolean {
    let line = this.#nextLine();
    if (line !== undefined && /^\s*NAME\b/i.test(line)) line = this.#nextLine();
    if (line === undefined || line === "\x1a") return false; // DOS ends a file with Ctrl-Z.
    if (QUADRATIC_HEADING.test(line)) this.#beginSection(splitAtBlanks(line));
    else this.#model.notify("the text after ENDATA is ignored");
    return QUADRATIC_HEADING.test(line);
  }

  /** The next line that is neither empty nor a comment. */
  #nextLine(): string | undefined {
    const text = this.#text;
    while (this.#offset < text.length) {
      const start = this.#offset;
      const found = text[start] === "\n" ? start : text.indexOf("\n", start);
      const end = found < 0 ? text.length : found;
      this.#offset = end + 1;
      this.#model.line++;
      if (end === start) continue;
      const card = text.slice(start, end).trimEnd();
      const line = this.#layout === "fixed" ? withoutCardNumber(card) : card;
      if (line === "") continue;
      if (COMMENT.test(line)) {
        const sense = SENSE_COMMENT.exec(line)?.[1];
        if (sense) this.#model.suggestSense(sense);
      } else if (line.length <= LONGEST_LINE) return line;
      else this.#model.refuse(`the line is too long: it has over ${LONGEST_LINE} characters`);
    }
    return undefined;
  }

  /** Headings should start in the first column and data should not, but files in the free layout break both rules. */
  #isHeading(words: readonly string[], line: string): boolean {
    const isIndented = !line.startsWith(words[0]);
    if (words.length > 1) return (!isIndented || !this.#section) && WITH_ARGUMENT.test(words[0]);
    const word = words[0].toUpperCase();
    if (SECTIONS.has(word) || word === "ENDATA") return true;
    if (this.#section === "OBJSENSE" || this.#section === "OBJNAME") return false;
    return !isIndented || word === "NAME";
  }

  #beginSection([heading, ...rest]: string[]): void {
    const [word, argument] = [heading.toUpperCase(), rest.join(" ")];
    const model = this.#model;
    const refused = REFUSED_SECTIONS.get(word);
    if (refused) model.refuse(`${refused} (${word}) are not supported`);
    this.#section = SECTIONS.get(word);
    if (word === "NAME") model.name = argument || undefined;
    else if (!this.#section) model.refuse(`"${word}" is not a section of an MPS file`);
    else if (argument && word === "QSECTION") model.requireObjective(argument);
    else if (argument) model.read(this.#section, [argument]);
  }

  #readRecord(line: string): void {
    const [section, model] = [this.#section, this.#model];
    if (section) model.read(section, splitRecord(this.#layout, section, line, model));
    else model.refuse(`expected a section such as NAME or ROWS, but found "${splitAtBlanks(line)[0]}"`);
  }
}
