// Data from code or JSON, as far as the declarations alone can tell what it means.
import { isRecord } from "@karush/problem/internal";
import { label } from "../labels.ts";
import { count, Mistake, type Position } from "../mistake.ts";
import type { Reading } from "../reading.ts";
import { addValue, emptyData, emptyList, findOpen } from "./data.ts";
import { describeKind, type Scope } from "./scope.ts";
import {
  type Data,
  type Member,
  type Param,
  type SetDeclaration,
  type SetExpression,
  subscriptCount,
  type Variable,
} from "./tree.ts";

type Row = Record<string, unknown>;

export function parseObjectData(object: object, at: Position, scope: Scope, reading: Reading): Data {
  const data = emptyData(at);
  for (const [name, value] of entriesOf(object)) {
    if (value === undefined || value === null) continue;
    const declaration = findOpen(scope, { text: String(name), at });
    if (declaration.kind === "constraint" || declaration.kind === "objective") {
      throw new Mistake(at, `${name} is ${describeKind(declaration)}, and takes no data`);
    }
    if (isTable(declaration, value)) parseTable(declaration, value, data, scope, reading);
    else data.nested.push({ declaration, value });
  }
  // An indexing mentions only earlier names, whose values it may need.
  const order = [...scope.declarations.values()];
  const rank = new Map(order.map((declaration, k) => [declaration, k]));
  data.nested.sort((a, b) => (rank.get(a.declaration) ?? 0) - (rank.get(b.declaration) ?? 0));
  return data;
}

export function entriesOf(object: object): Iterable<[unknown, unknown]> {
  return object instanceof Map ? object : Object.entries(object);
}

/** A number, a string, or 1 or 0 for a boolean. `what` names the place for a value of any other kind. */
export function memberFrom(value: unknown, what: () => string, at: Position): Member {
  if (typeof value === "string" || (typeof value === "number" && !Number.isNaN(value))) return value;
  if (typeof value === "boolean") return Number(value);
  throw new Mistake(at, `${what()} must be a number or a string, but the data has ${describeValue(value)}`);
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? `${value}n` : String(value);
  return Array.isArray(value) || ArrayBuffer.isView(value) ? "an array" : "an object";
}

/** For a param, an array of objects could also be by position, and then by key. A table names its column of values. */
function isTable(declaration: Param | Variable | SetDeclaration, value: unknown): value is Row[] {
  if (!Array.isArray(value) || !isRecord(value[0]) || value[0] instanceof Map) return false;
  if (declaration.kind === "set") return subscriptCount(declaration) === 0;
  return value.some((row) => isRecord(row) && (Object.hasOwn(row, declaration.name) || Object.hasOwn(row, "value")));
}

/** The fields that name a param or a variable are columns of values. The others are the subscripts. */
function parseTable(
  owner: Param | Variable | SetDeclaration,
  rows: Row[],
  data: Data,
  scope: Scope,
  reading: Reading,
): void {
  const { at } = data;
  const stranger = rows.findIndex((row) => !isRecord(row));
  if (stranger >= 0) throw new Mistake(at, `record ${stranger} of ${owner.name} is ${describeValue(rows[stranger])}`);
  const dimension = owner.kind === "set" ? owner.dimension : subscriptCount(owner);
  const fields = new Set<string>();
  for (const row of rows) for (const field of Object.keys(row)) fields.add(field);
  const columns = [...fields].flatMap((field) => {
    const named =
      field === "value" && owner.kind !== "set" && !fields.has(owner.name) ? owner : scope.declarations.get(field);
    const fits = (named?.kind === "param" || named?.kind === "variable") && subscriptCount(named) === dimension;
    if (!fits) return [];
    findOpen(scope, { text: named.name, at });
    return [{ field, list: emptyList(named) }];
  });
  const others = [...fields].filter((field) => !columns.some((column) => column.field === field));
  const ordered = orderByNames(owner, others);
  const keys = ordered ?? others;
  if (keys.length !== dimension) {
    const found = keys.length === 0 ? "none" : keys.join(", ");
    throw new Mistake(
      at,
      `the records of ${owner.name} need ${count(dimension, "field")} beside the params with as many subscripts, but have ${found}`,
    );
  }
  // Programs that pass JSON on may sort its fields.
  if (!ordered && dimension > 1)
    reading.notify(at, `the subscripts of ${owner.name} are taken in the order ${keys.join(", ")}`);
  const members = rows.map((row, k) => {
    const fieldOf = (field: string): unknown => (Object.hasOwn(row, field) ? row[field] : undefined);
    const tuple = keys.map((key) => memberFrom(fieldOf(key), () => `${key} in record ${k} of ${owner.name}`, at));
    for (const { field, list } of columns) {
      const value = fieldOf(field) ?? undefined;
      if (value !== undefined)
        addValue(
          list,
          tuple,
          memberFrom(value, () => label(list.declaration.name, tuple), at),
          at,
        );
    }
    return { at, tuple };
  });
  if (owner.kind === "set") data.sets.push({ at, declaration: owner, subscripts: [], members });
  data.lists.push(...columns.map(({ list }) => list));
}

/** The fields in the order of the subscripts, if their names tell it: those of the sets, the dummies, or from and to. */
function orderByNames(owner: Param | Variable | SetDeclaration, fields: string[]): string[] | undefined {
  const components = owner.kind === "set" ? [] : (owner.indexing?.components ?? []);
  const [superset] = owner.kind === "set" ? owner.within : [];
  const sets = superset ? factorsOf(superset) : components.map(({ set }) => set);
  const setNames = sets.map((set) => (set.kind === "set reference" ? set.declaration.name : ""));
  for (const names of [setNames, components.flatMap((component) => component.names), ["from", "to"]]) {
    const ordered = names.flatMap((name) => fields.filter((field) => field.toLowerCase() === name.toLowerCase()));
    if (names.length === fields.length && ordered.length === fields.length && new Set(ordered).size === fields.length)
      return ordered;
  }
  return undefined;
}

function factorsOf(set: SetExpression): SetExpression[] {
  if (set.kind === "indexing") return set.indexing.components.map((component) => component.set);
  return set.kind === "set chain" ? [set.first, ...set.links.map(({ operand }) => operand)] : [set];
}
