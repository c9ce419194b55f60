// What the records of an MPS file mean.
import { createNotice, ModelError, type Notice } from "../errors.ts";
import { LIMITS, tooMany } from "../limits.ts";
import { describeNonNumber, numberIn } from "../text/numbers.ts";
import type { QpFile } from "./file.ts";
import { boundsOf, type Column, interpretations, type Row, sidesOf, splitEntries, unzip } from "./mps-parts.ts";
import { EntryList } from "./triplets.ts";

export type Section = "OBJSENSE" | "OBJNAME" | "ROWS" | "COLUMNS" | "RHS" | "RANGES" | "BOUNDS" | "QUADOBJ" | "QMATRIX";

/** Writers of MPS files put 1e20 or 1e30 for an infinite bound. */
const INFINITE_BOUND = 1e20;

export class MpsModel {
  name: string | undefined;
  /** The line that is being read, to which errors and notices point. */
  line = 0;
  readonly #rows = new Map<string, Row>();
  readonly #columns = new Map<string, Column>();
  /** The entries of all rows, the free ones too. */
  readonly #entries = new EntryList();
  readonly #hessian = new EntryList();
  /** The line that first names each column that is neither in COLUMNS nor, as yet, in the Hessian. */
  readonly #unconfirmed = new Map<Column, number>();
  /** In each of RHS, RANGES and BOUNDS: the vector that counts, and the one that a record without a name continues. */
  readonly #vectors = new Map<Section, { first: string; last: string }>();
  readonly #notices = new Map<string, Notice>();
  #quadraticOnly = 0;
  #lastColumn: Column | undefined;
  #objectiveName: string | undefined;
  #maximize: boolean | undefined;

  read(section: Section, fields: string[]): void {
    if (section === "COLUMNS") this.#readColumn(fields);
    else if (section === "ROWS") this.#readRow(fields);
    else if (section === "BOUNDS") this.#readBound(fields);
    else if (section === "RHS" || section === "RANGES") this.#readSides(section, fields);
    else if (section === "OBJSENSE") this.#readSense(fields.join(" "));
    else if (section === "OBJNAME") this.#objectiveName = fields.join(" ");
    else this.#readHessian(section, fields);
  }

  declares(name: string): boolean {
    return this.#rows.has(name) || this.#columns.has(name);
  }

  /** OBJSENSE overrules this. */
  suggestSense(sense: string): void {
    this.#maximize ??= /^max/i.test(sense);
  }

  requireObjective(rowName: string): void {
    if (rowName !== this.#objectiveName) this.refuse("quadratic constraints are not supported");
  }

  /** Says each thing once, at the first line that it concerns. */
  notify(message: string): void {
    if (!this.#notices.has(message)) this.#notices.set(message, createNotice(message, { line: this.line }));
  }

  refuse(message: string, line: number = this.line): never {
    throw new ModelError(message, { line });
  }

  finish(): QpFile {
    const [rows, columns] = [[...this.#rows.values()], [...this.#columns.values()]];
    this.#checkEntries(rows, columns);
    const objective = this.#objectiveName === undefined ? undefined : this.#row(this.#objectiveName);
    const constraints = rows.filter((row) => row.kind !== "N");
    const notices = [...this.#notices.values(), ...interpretations(rows, objective, columns)];
    const maximize = this.#maximize ?? false;
    const { A, c } = splitEntries(this.#entries, rows, objective, columns.length);
    const H = this.#hessian.toTriplets(columns.length, columns.length);
    if (maximize) for (const values of [c, H.values]) values.set(values.map((value) => 0 - value));
    const [lowerA, upperA] = unzip(constraints, sidesOf);
    const [lower, upper] = unzip(columns, boundsOf);
    return {
      qp: { H, c, A, lowerA, upperA, lower, upper },
      constant: 0 - (objective?.RHS ?? 0), // It stands on the right-hand side.
      maximize,
      name: this.name,
      variableNames: columns.map(({ name }) => name),
      rowNames: constraints.map(({ name }) => name),
      notices,
    };
  }

  #checkEntries(rows: readonly Row[], columns: readonly Column[]): void {
    for (const [{ name }, line] of this.#unconfirmed) this.refuse(`there is no column "${name}" in COLUMNS`, line);
    const [A, H] = [this.#entries, this.#hessian];
    const inA = A.findRepeat(rows.length, columns.length);
    if (inA !== undefined) {
      this.refuse(
        `"${columns[A.cols[inA]].name}" has two entries in the row "${rows[A.rows[inA]].name}"`,
        A.lines[inA],
      );
    }
    const entryOfH = (k: number): string =>
      `the entry of "${columns[H.cols[k]].name}" and "${columns[H.rows[k]].name}"`;
    const hint = "QUADOBJ takes one triangle, and QMATRIX both";
    const inH = H.findRepeat(columns.length, columns.length);
    if (inH !== undefined) this.refuse(`${entryOfH(inH)} is given twice; ${hint}`, H.lines[inH]);
    const lone = H.findUnmirrored(columns.length);
    if (lone !== undefined) this.refuse(`${entryOfH(lone)} has no mirror image; ${hint}`, H.lines[lone]);
  }

  #readSense(sense: string): void {
    if (!/^(min|max)(imi[sz]e)?$/i.test(sense)) this.refuse(`OBJSENSE must be MIN or MAX, not "${sense}"`);
    this.#maximize = /^max/i.test(sense);
  }

  #readRow(fields: string[]): void {
    const [kind, name] = [fields[0]?.toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NELG]$/.test(kind)) this.refuse("expected N, E, L or G, and a row's name");
    if (this.#rows.has(name)) this.refuse(`the row "${name}" is declared twice`);
    if (this.#rows.size > LIMITS.rows) this.refuse(tooMany("rows", LIMITS.rows));
    this.#rows.set(name, { name, index: this.#rows.size, kind, RHS: undefined, RANGES: undefined });
    if (kind === "N") this.#objectiveName ??= name;
  }

  #readColumn(fields: string[]): void {
    if (fields[1]?.startsWith("'") && fields[1].toUpperCase() === "'MARKER'") {
      this.refuse("integer variables (MARKER) are not supported");
    }
    this.#requirePairs(fields.length - 1, "a column");
    const { index } = this.#leadingColumn(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      this.#entries.add(this.#row(fields[k]).index, index, this.#coefficient(fields[k + 1]), this.line);
    }
  }

  #readSides(section: "RHS" | "RANGES", fields: string[]): void {
    const named = fields.length % 2;
    this.#requirePairs(fields.length - named, "a vector's name");
    const counts = this.#isFirstVector(section, named ? fields[0] : undefined);
    for (let k = named; k < fields.length; k += 2) {
      const row = this.#row(fields[k]);
      const value = row.kind === "N" ? this.#coefficient(fields[k + 1]) : this.#bound(fields[k + 1]);
      if (!counts) continue;
      if (row[section] !== undefined) this.refuse(`the row "${row.name}" appears twice in ${section}`);
      row[section] = value;
    }
  }

  #readBound([word = "", ...fields]: string[]): void {
    const kind = word.toUpperCase();
    if (/^(BV|LI|UI)$/.test(kind)) this.refuse(`integer variables (${kind}) are not supported`);
    if (kind === "SC") this.refuse("semi-continuous variables (SC) are not supported");
    if (!/^(LO|UP|FX|FR|MI|PL)$/.test(kind)) this.refuse(`"${word}" is not LO, UP, FX, FR, MI or PL`);
    // The vector's name is optional, and some writers put a value even after the kinds that take none.
    const needsValue = /LO|UP|FX/.test(kind);
    const last = fields[fields.length - 1];
    const endsInValue = fields.length === 2 && !this.#columns.has(last) && !Number.isNaN(numberIn(last));
    const names = needsValue || fields.length === 3 || endsInValue ? fields.slice(0, -1) : fields;
    if (names.length < 1 || names.length > 2) this.refuse(`expected ${kind}, a name, a column and a value`);
    const value = needsValue ? this.#bound(last) : 0;
    const column = this.#mentionedColumn(names[names.length - 1]);
    if (!this.#isFirstVector("BOUNDS", names.length === 2 ? names[0] : undefined)) return;
    if (kind === "LO" || kind === "FX") column.lower = value;
    if (kind === "UP" || kind === "FX") column.upper = value;
    if (kind === "MI" || kind === "FR") column.lower = -Infinity;
    if (kind === "PL" || kind === "FR") column.upper = Infinity;
  }

  /** QUADOBJ gives each entry off the diagonal once, and QMATRIX on both sides. */
  #readHessian(section: "QUADOBJ" | "QMATRIX", fields: string[]): void {
    this.#requirePairs(fields.length - 1, "a column");
    const column = this.#quadraticColumn(fields[0] || this.#leadingColumn("").name);
    this.#lastColumn = column;
    for (let k = 1; k < fields.length; k += 2) {
      const [other, value] = [this.#quadraticColumn(fields[k]), this.#coefficient(fields[k + 1])];
      this.#hessian.add(other.index, column.index, value, this.line);
      if (section === "QUADOBJ" && other !== column) this.#hessian.add(column.index, other.index, value, this.line);
    }
  }

  #isFirstVector(section: Section, name: string | undefined): boolean {
    const vector = this.#vectors.get(section);
    if (!vector) {
      if (name !== undefined) this.#vectors.set(section, { first: name, last: name });
      return true;
    }
    vector.last = name ?? vector.last;
    if (vector.last === vector.first) return true;
    this.notify(`${section} has several vectors; only the first, "${vector.first}", counts`);
    return false;
  }

  #requirePairs(count: number, before: string): void {
    if (count !== 2 && count !== 4) this.refuse(`expected ${before}, then one or two names, each with a value`);
  }

  #number(text: string): number {
    const value = numberIn(text);
    return Number.isNaN(value) ? this.refuse(describeNonNumber(text)) : value;
  }

  #coefficient(text: string): number {
    const value = this.#number(text);
    return Number.isFinite(value) ? value : this.refuse(`a coefficient must be finite, not ${text}`);
  }

  #bound(text: string): number {
    const value = this.#number(text);
    return Math.abs(value) < INFINITE_BOUND ? value : value * Infinity;
  }

  #row(name: string): Row {
    return this.#rows.get(name) ?? this.refuse(`there is no row "${name}" in ROWS`);
  }

  /** The column that a record begins with. An empty name repeats the last one. */
  #leadingColumn(name: string): Column {
    if (name !== "" && name !== this.#lastColumn?.name)
      this.#lastColumn = this.#columns.get(name) ?? this.#addColumn(name);
    return this.#lastColumn ?? this.refuse("the record has no column's name");
  }

  /** Pyomo leaves a variable that is only in quadratic terms out of COLUMNS. Any other that is missing there is a slip. */
  #mentionedColumn(name: string): Column {
    let column = this.#columns.get(name);
    if (!column) {
      column = this.#addColumn(name);
      this.#unconfirmed.set(column, this.line);
    }
    return column;
  }

  #quadraticColumn(name: string): Column {
    const column = this.#columns.get(name);
    if (column) this.#unconfirmed.delete(column);
    else if (this.#quadraticOnly++ === 0)
      this.notify(`"${name}" is in neither COLUMNS nor BOUNDS; it counts as a new variable, as do others like it`);
    return column ?? this.#addColumn(name);
  }

  #addColumn(name: string): Column {
    if (this.#columns.size === LIMITS.variables) this.refuse(tooMany("variables", LIMITS.variables));
    const column = { name, index: this.#columns.size, lower: undefined, upper: undefined };
    this.#columns.set(name, column);
    return column;
  }
}
