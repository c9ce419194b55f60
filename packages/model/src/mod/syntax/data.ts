import { Cost } from "../budget.ts";
import { label } from "../labels.ts";
import { count, Mistake, type Position } from "../mistake.ts";
import { allHoles, fill, holes, Items, type Template } from "./data-items.ts";
import type { Token } from "./lexer.ts";
import { describeKind, type Scope } from "./scope.ts";
import type { Parser } from "./terms.ts";
import {
  type Data,
  type Declaration,
  type Member,
  type Param,
  type SetDatum,
  subscriptCount,
  type Tuple,
  type ValueList,
  type Variable,
} from "./tree.ts";

/** One `set`, `param` or `var` statement of a data section. */
export function parseData(parser: Parser): Data {
  const { text, at } = parser.tokens.take();
  parser.tokens.setMode("data");
  const items = new Items(parser);
  const statement = new DataStatement(items, parser.scope, emptyData(at));
  if (text === "set") statement.parseSet();
  else statement.parseValues();
  items.records.finish();
  return statement.data;
}

export function emptyData(at: Position): Data {
  return { kind: "data", at, lists: [], defaults: [], sets: [], nested: [] };
}

export function emptyList(declaration: Param | Variable): ValueList {
  return { declaration, places: [], values: [], positions: [] };
}

export function addValue(
  { places, values, positions }: ValueList,
  subscripts: Tuple,
  value: Member,
  at: Position,
): void {
  for (const member of subscripts) places.push(member);
  values.push(value);
  positions.push(at);
}

/** The declaration of a name that data may give values to. */
export function findOpen(scope: Scope, name: Pick<Token, "text" | "at">): Declaration {
  const declaration = scope.find(name);
  if (declaration.kind === "constraint" || declaration.kind === "objective" || !declaration.definition?.final)
    return declaration;
  throw new Mistake(name.at, `data cannot change ${name.text}, which its declaration defines; declare it with default`);
}

class DataStatement {
  readonly data: Data;
  private readonly items: Items;
  private readonly scope: Scope;

  constructor(items: Items, scope: Scope, data: Data) {
    this.items = items;
    this.scope = scope;
    this.data = data;
  }

  /** `set S := a b c`, with tuples, templates such as `(a, *)`, and tables of + and -. */
  parseSet(): void {
    const { items } = this;
    const { declaration, members } = this.parseSetName();
    const { dimension } = declaration;
    let template = allHoles(dimension);
    let transposed = false;
    const add = (at: Position, tuple: Tuple): void => {
      items.tokens.reading.budget.spend(Cost.entry + 3 * tuple.length);
      members.push({ at, tuple });
    };
    while (!items.accept(";")) {
      const at = items.position();
      if (items.acceptAssignment()) continue;
      const marked = dimension > 1 && items.acceptTranspose();
      transposed ||= marked;
      if (marked || items.sees(":")) {
        items.table(template, transposed, (tuple) => {
          const cell = items.position();
          if (items.accept("+")) add(cell, tuple);
          else if (!items.accept("-")) throw items.tokens.unexpected('"+" or "-"');
        });
      } else if (items.accept("(")) {
        const places = items.template(")", dimension);
        if (holes(places) === 0) add(at, fill(places, []));
        else [template, transposed] = [places, false];
      } else {
        if (!items.seesMember()) throw items.tokens.unexpected('a member or ";"');
        // `set S := 1,2;` and the pairs in `1,2 3,4` are what they seem.
        const isWholeList = members.length === 0 && items.tokens.sees(";", 3);
        const mayBeDecimal = dimension === 1 && !isWholeList;
        const read = (): Member => (mayBeDecimal ? items.unambiguousMember() : items.member());
        const length = holes(template);
        items.records.read(length, () => add(at, fill(template, Array.from({ length }, read))));
      }
    }
  }

  /** `param p := …`, or `param: p q := …` for several names with the same subscripts. */
  parseValues(): void {
    const { items } = this;
    let fallback = this.parseDefault();
    const hasColumns = items.accept(":");
    const set = hasColumns && items.tokens.sees(":", 1) ? this.parseSetName() : undefined;
    if (set) items.accept(":");
    const columns = [this.parseValueName()];
    while (hasColumns && items.seesMember()) columns.push(this.parseValueName(columns[0]));
    fallback ??= this.parseDefault();
    if (fallback) for (const declaration of columns) this.data.defaults.push({ ...fallback, declaration });
    if (set && set.declaration.dimension !== subscriptCount(columns[0])) {
      throw new Mistake(
        set.at,
        `the members of ${set.declaration.name} do not fit the subscripts of ${columns[0].name}`,
      );
    }
    this.data.lists = columns.map(emptyList);
    this.parseEntries(this.data.lists, set);
  }

  private parseEntries(columns: ValueList[], set: SetDatum | undefined): void {
    const { items } = this;
    const dimension = subscriptCount(columns[0].declaration);
    let template: Template = allHoles(dimension);
    let transposed = false;
    while (!items.accept(";")) {
      const at = items.position();
      if (items.acceptAssignment()) continue;
      const marked = items.acceptTranspose();
      transposed ||= marked;
      if (marked || items.sees(":")) {
        if (columns.length > 1 || set) throw new Mistake(at, "a table can give values to one name only");
        items.table(template, transposed, (subscripts) => this.parseValue(columns[0], subscripts));
      } else if (items.accept("[")) {
        [template, transposed] = [items.template("]", dimension), false];
      } else {
        if (!items.seesMember() && !items.sees(".")) throw items.tokens.unexpected('data or ";"');
        const length = holes(template);
        items.records.read(length + columns.length, () => {
          const subscripts = fill(template, items.members(length));
          set?.members.push({ at, tuple: subscripts });
          for (const column of columns) this.parseValue(column, subscripts);
        });
      }
    }
  }

  /** A lone point leaves the value to the default. */
  private parseValue(list: ValueList, subscripts: Tuple): void {
    const { items } = this;
    const { declaration } = list;
    const at = items.position();
    if (items.accept(".")) return;
    items.tokens.reading.budget.spend(Cost.runEntry + 3 * subscripts.length);
    const isSymbolic = declaration.kind === "param" && declaration.symbolic;
    if (!isSymbolic && items.tokens.peek().kind !== "number") {
      throw items.tokens.unexpected(`a number for ${label(declaration.name, subscripts)}`);
    }
    addValue(list, subscripts, items.unambiguousMember(), at);
  }

  private parseDefault(): { at: Position; value: Member } | undefined {
    const { items } = this;
    return items.accept("default") ? { at: items.position(), value: items.unambiguousMember() } : undefined;
  }

  private parseSetName(): SetDatum {
    const { items } = this;
    const at = items.position();
    const declaration = this.parseName();
    if (declaration.kind !== "set")
      throw new Mistake(at, `${declaration.name} is ${describeKind(declaration)}, not a set`);
    const wanted = subscriptCount(declaration);
    const places = items.accept("[") ? items.template("]", wanted) : [];
    if (places.length - holes(places) !== wanted) {
      throw new Mistake(at, `${declaration.name} takes ${count(wanted, "subscript")}`);
    }
    const datum: SetDatum = { at, declaration, subscripts: fill(places, []), members: [] };
    this.data.sets.push(datum);
    return datum;
  }

  private parseValueName(first?: Declaration): Param | Variable {
    const at = this.items.position();
    const declaration = this.parseName();
    const { name } = declaration;
    if (declaration.kind !== "param" && declaration.kind !== "variable") {
      throw new Mistake(at, `${name} is ${describeKind(declaration)}, not a param or a variable`);
    }
    if (first && subscriptCount(first) !== subscriptCount(declaration)) {
      throw new Mistake(at, `${name} and ${first.name} differ in their number of subscripts`);
    }
    return declaration;
  }

  private parseName(): Declaration {
    return findOpen(this.scope, this.items.tokens.expectName());
  }
}
