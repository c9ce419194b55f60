import { Mistake, type Position } from "../mistake.ts";
import type { Tokens } from "./tokens.ts";

/** What a spreadsheet puts in a cell that has no value, such as #N/A and #DIV/0!. To the lexer it is a comment. */
const ERROR_CELL = /(?<=^|[\s,])#(?:N\/[ABDV]|NV|[¡¿]?\p{Lu}+(?:\/0)?[!?])(?=[\t,;]| *$| +[-+.\d#])/u;
/** Enough for a cell, of which a line holds one for each item of the record. */
const CELL_LENGTH = 64;
const REMEDY = "which would shift the values after it; write . for a value that is missing";

/**
 * Watches how the records of one data statement, such as the rows of a table, lie on its lines. The language ignores
 * lines, so a row that lacks a cell takes one from the next, and all later values land in the wrong places.
 */
export class Records {
  private readonly tokens: Tokens;
  private hasWholeLine = false;
  private hasCrowdedLine = false;
  private firstBroken: Position | undefined;

  constructor(tokens: Tokens) {
    this.tokens = tokens;
  }

  /** Runs the parser of a record of `width` items. */
  read(width: number, parse: () => void): void {
    const { tokens } = this;
    const { at, startsLine } = tokens.peek();
    const lines = tokens.lines + Number(startsLine);
    try {
      parse();
    } catch (error) {
      if (tokens.lines > lines || tokens.peek().startsLine || tokens.sees(";")) this.refuseEmptyCell(at, width);
      throw error;
    }
    if (tokens.lines > lines) {
      this.refuseEmptyCell(at, width);
      if (startsLine) this.firstBroken ??= at;
    } else if (startsLine) {
      while (tokens.accept(","));
      const isAlone = tokens.peek().startsLine || tokens.sees(";");
      this.hasWholeLine ||= isAlone;
      this.hasCrowdedLine ||= !isAlone;
    }
  }

  /** Where blanks separate the cells, an empty one leaves no trace but a short line among whole ones. */
  finish(): void {
    if (this.firstBroken === undefined || !this.hasWholeLine || this.hasCrowdedLine) return;
    const message = "this line is shorter than the others, and takes its last values from the next";
    this.tokens.reading.notify(this.firstBroken, `${message}; write . for a value that is missing`);
  }

  private refuseEmptyCell(at: Position, width: number): void {
    const text = this.tokens.around(at, 0, width * CELL_LENGTH);
    const line = text.slice(0, `${text}\n`.indexOf("\n"));
    const error = ERROR_CELL.exec(line);
    if (error) throw new Mistake(at + error.index, `this cell holds ${error[0]}, ${REMEDY}`);
    const parts = line.replace(/#.*/, "").split(";");
    if (width > 1 && parts.length === width && parts.every((part) => /^\s*\S+\s*$/.test(part))) {
      throw new Mistake(at + parts[0].length, 'a ";" ends the statement; separate the cells by blanks or tabs');
    }
    for (const separator of ["\t", ","]) {
      const cells = line.replace(/[#;].*/, "").split(separator);
      const empty = cells.findIndex((cell) => cell.trim() === "");
      if (cells.length !== width || empty < 0) continue;
      throw new Mistake(at + cells.slice(0, empty).join(separator).length, `the next cell is empty, ${REMEDY}`);
    }
  }
}
