// What the records of an MPS file mean.
import { InputError } from "../errors.ts";
import { parseNumber } from "../numbers.ts";
import type { QpFile } from "./file.ts";
import { checkSize } from "./size.ts";
import { SparseColumn } from "./sparse-column.ts";

export type Section = "OBJSENSE" | "OBJNAME" | "ROWS" | "COLUMNS" | "RHS" | "RANGES" | "BOUNDS" | "QUADOBJ" | "QMATRIX";

/** Writers of MPS files put 1e20 or 1e30 for an infinite bound. */
const INFINITE_BOUND = 1e20;
/** As for models. Rows come before any column, so the dense workspace cannot limit them. */
const MOST_ROWS = 500_000;

interface Row {
  name: string;
  /** Its place in ROWS, where free rows count too. */
  index: number;
  /** N is free, E is =, L is ≤ and G is ≥. */
  kind: string;
  RHS?: number;
  RANGES?: number;
}

interface Column {
  name: string;
  index: number;
  lower?: number;
  upper?: number;
  entries: SparseColumn;
  hessian: SparseColumn;
}

export class MpsModel {
  readonly #rows = new Map<string, Row>();
  readonly #constraints: Row[] = [];
  readonly #columns = new Map<string, Column>();
  /** The name of the one vector in each of RHS, RANGES and BOUNDS. */
  readonly #vectors = new Map<Section, string>();
  #objectiveName: string | undefined;
  #maximize = false;

  read(section: Section, fields: string[]): void {
    if (section === "OBJSENSE") this.#readSense(fields.join(" "));
    else if (section === "OBJNAME") this.#objectiveName = fields.join(" ");
    else if (section === "ROWS") this.#readRow(fields);
    else if (section === "COLUMNS") this.#readColumn(fields);
    else if (section === "BOUNDS") this.#readBound(fields);
    else if (section === "RHS" || section === "RANGES") this.#readSides(section, fields);
    else this.#readHessian(section, fields);
  }

  requireObjective(rowName: string): void {
    if (rowName !== this.#objectiveName) throw new InputError("quadratic constraints are not supported");
  }

  finish(): QpFile {
    const columns = [...this.#columns.values()];
    const rows = this.#constraints;
    const objective = this.#objectiveName === undefined ? undefined : this.#row(this.#objectiveName);
    const [n, m] = [columns.length, rows.length];
    checkSize(n, m);
    const sign = this.#maximize ? -1 : 1;
    const [H, A, c] = [new Float64Array(n * n), new Float64Array(m * n), new Float64Array(n)];
    const placeInA = new Map(rows.map((row, i) => [row.index, i]));
    for (const { index: j, entries, hessian } of columns) {
      entries.forEach((index, value) => {
        const i = placeInA.get(index);
        if (i !== undefined) A[i * n + j] = value;
        if (index === objective?.index) c[j] = sign * value;
      });
      hessian.forEach((i, value) => {
        H[i * n + j] = sign * value;
      });
    }
    const [sides, bounds] = [rows.map(sidesOf), columns.map(boundsOf)];
    return {
      qp: {
        H: { shape: [n, n], data: H },
        c,
        A: { shape: [m, n], data: A },
        lowerA: sides.map(([lower]) => lower),
        upperA: sides.map(([, upper]) => upper),
        lower: bounds.map(([lower]) => lower),
        upper: bounds.map(([, upper]) => upper),
      },
      constant: 0 - (objective?.RHS ?? 0), // It stands on the right-hand side.
      maximize: this.#maximize,
      variableNames: columns.map(({ name }) => name),
      rowNames: rows.map(({ name }) => name),
    };
  }

  #readSense(sense: string): void {
    if (!/^(min|max)(imi[sz]e)?$/i.test(sense)) throw new InputError(`OBJSENSE must be MIN or MAX, not "${sense}"`);
    this.#maximize = /^max/i.test(sense);
  }

  #readRow(fields: string[]): void {
    const [kind, name] = [fields[0].toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NELG]$/.test(kind)) throw new InputError("expected N, E, L or G, and a row's name");
    if (this.#rows.has(name)) throw new InputError(`the row "${name}" is declared twice`);
    if (this.#rows.size === MOST_ROWS) throw new InputError(`the problem is too large: it has over ${MOST_ROWS} rows`);
    const row = { name, index: this.#rows.size, kind };
    this.#rows.set(name, row);
    if (kind === "N") this.#objectiveName ??= name;
    else this.#constraints.push(row);
  }

  #readColumn([name, ...pairs]: string[]): void {
    if (pairs[0]?.toUpperCase() === "'MARKER'") throw new InputError("integer variables (MARKER) are not supported");
    let column = this.#columns.get(name);
    if (!column) {
      column = { name, index: this.#columns.size, entries: new SparseColumn(), hessian: new SparseColumn() };
      this.#columns.set(name, column);
      checkSize(this.#columns.size, this.#constraints.length);
    }
    for (const [rowName, value] of namedValues(pairs, "a column", parseCoefficient)) {
      const isNew = column.entries.add(this.#row(rowName).index, value);
      if (!isNew) throw new InputError(`"${name}" has two entries in the row "${rowName}"`);
    }
  }

  #readSides(section: "RHS" | "RANGES", fields: string[]): void {
    const named = fields.length % 2 === 1;
    const values = namedValues(fields.slice(named ? 1 : 0), "a vector's name", parseBound);
    if (named) this.#requireOneVector(section, fields[0]);
    for (const [rowName, value] of values) {
      const row = this.#row(rowName);
      if (row[section] !== undefined) throw new InputError(`the row "${rowName}" appears twice in ${section}`);
      row[section] = value;
    }
  }

  #readBound([word, ...fields]: string[]): void {
    const kind = word.toUpperCase();
    if (/^(BV|LI|UI)$/.test(kind)) throw new InputError(`integer variables (${kind}) are not supported`);
    if (kind === "SC") throw new InputError("semi-continuous variables (SC) are not supported");
    if (!/^(LO|UP|FX|FR|MI|PL)$/.test(kind)) throw new InputError(`"${word}" is not LO, UP, FX, FR, MI or PL`);
    // The vector's name is optional, and some writers put a value even after the kinds that take none.
    const needsValue = /LO|UP|FX/.test(kind);
    const hasValue = needsValue || fields.length === 3 || (fields.length === 2 && !this.#columns.has(fields[1]));
    const names = hasValue ? fields.slice(0, -1) : fields;
    if (names.length < 1 || names.length > 2) throw new InputError(`expected ${kind}, a name, a column and a value`);
    const value = needsValue ? parseBound(fields[fields.length - 1]) : 0;
    const column = this.#column(names[names.length - 1]);
    if (names.length === 2) this.#requireOneVector("BOUNDS", names[0]);
    if (kind === "LO" || kind === "FX") column.lower = value;
    if (kind === "UP" || kind === "FX") column.upper = value;
    if (kind === "MI" || kind === "FR") column.lower = -Infinity;
    if (kind === "PL" || kind === "FR") column.upper = Infinity;
  }

  /** QUADOBJ gives each entry off the diagonal once, and QMATRIX on both sides. */
  #readHessian(section: "QUADOBJ" | "QMATRIX", [name, ...pairs]: string[]): void {
    const column = this.#column(name);
    for (const [otherName, value] of namedValues(pairs, "a column", parseCoefficient)) {
      const other = this.#column(otherName);
      if (!column.hessian.add(other.index, value)) {
        const hint = section === "QUADOBJ" ? "; QUADOBJ takes one triangle, and QMATRIX both" : "";
        throw new InputError(`the entry of "${name}" and "${otherName}" is given twice${hint}`);
      }
      if (section === "QUADOBJ") other.hessian.add(column.index, value);
    }
  }

  #requireOneVector(section: Section, name: string): void {
    const first = this.#vectors.get(section) ?? name;
    if (name !== first) throw new InputError(`${section} has two vectors, "${first}" and "${name}"; keep one`);
    this.#vectors.set(section, name);
  }

  #row(name: string): Row {
    return this.#rows.get(name) ?? refuse(`there is no row "${name}" in ROWS`);
  }

  #column(name: string): Column {
    return this.#columns.get(name) ?? refuse(`there is no column "${name}" in COLUMNS`);
  }
}

function refuse(message: string): never {
  throw new InputError(message);
}

function namedValues(fields: string[], before: string, parse: (text: string) => number): [string, number][] {
  if (fields.length !== 2 && fields.length !== 4)
    refuse(`expected ${before}, then one or two names, each with a value`);
  const first: [string, number] = [fields[0], parse(fields[1])];
  return fields.length === 2 ? [first] : [first, [fields[2], parse(fields[3])]];
}

function parseCoefficient(text: string): number {
  const value = parseNumber(text);
  return Number.isFinite(value) ? value : refuse(`a coefficient must be finite, not ${text}`);
}

function parseBound(text: string): number {
  const value = parseNumber(text);
  return Math.abs(value) < INFINITE_BOUND ? value : value * Infinity;
}

/** A range reaches from the right-hand side into the open side of the row, and for an equality by its own sign. */
function sidesOf({ kind, RHS = 0, RANGES }: Row): [lower: number, upper: number] {
  const width = Math.abs(RANGES ?? (kind === "E" ? 0 : Infinity));
  const reachesUp = kind === "G" || (kind === "E" && (RANGES ?? 0) > 0);
  if (width === Infinity) return reachesUp ? [RHS, Infinity] : [-Infinity, RHS];
  return reachesUp ? [RHS, RHS + width] : [RHS - width, RHS];
}

/** A variable is not negative by default, unless its only bound is a negative upper one. */
function boundsOf({
  name,
  upper = Infinity,
  lower = upper < 0 ? -Infinity : 0,
}: Column): [lower: number, upper: number] {
  if (lower > upper) refuse(`the lower bound of "${name}", ${lower}, is above its upper bound, ${upper}`);
  return [lower, upper];
}
