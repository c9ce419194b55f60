// Turns the samples of a page into one program that checks the results which their comments state.
import { parseAst } from "vite";

/** A number that shows fewer than two decimals is a round one, and must hold to this many. */
const ROUND_DECIMALS = 4;

const parse = (code) => parseAst(code, { lang: "ts" }).body;

/** The code of the matcher for a literal. A number holds to its last digit, and a string up to its "…". */
function matcher(node, sign = "") {
  if (node === null) return ""; // A hole in an array.
  if (node.type === "UnaryExpression" && node.operator === "-") return matcher(node.argument, "-");
  if (node.type === "ArrayExpression") return `[${node.elements.map((element) => matcher(element))}]`;
  if (node.type === "ObjectExpression") {
    return `{${node.properties.map(({ key, value }) => `${key.name}: ${matcher(value)}`)}}`;
  }
  if (node.type !== "Literal") throw new SyntaxError("prose, and no result");
  if (typeof node.value === "string") {
    return node.value.endsWith("…") ? `expect.stringContaining(${JSON.stringify(node.value.slice(0, -1))})` : node.raw;
  }
  if (typeof node.value !== "number") return node.raw;
  const decimals = node.raw.split(".")[1]?.length ?? 0;
  return `expect.closeTo(${sign}${node.raw}, ${decimals < 2 ? ROUND_DECIMALS : decimals})`;
}

/** The literals in the longest part of a comment, up to a comma, that lists some between these brackets. */
function literalsIn(comment, [open, close]) {
  const parts = comment.replace(/≈|, …(?= })/g, "").split(",");
  for (let count = parts.length; count > 0; count--) {
    try {
      const { expression } = parse(`0, ${open}${parts.slice(0, count)}${close}`)[0];
      const literal = expression.expressions[1];
      return { expected: matcher(literal), entries: literal.elements ?? literal.properties };
    } catch {
      // What follows the last comma is prose.
    }
  }
  return undefined;
}

/** `// 1, [2]` at the end of a statement gives its value, or those of the first names that it declares. */
function positionalCheck(statement, source, comment) {
  const claim = literalsIn(comment, "[]");
  if (!claim?.entries.length) return undefined;
  if (statement.type === "ExpressionStatement") {
    return `check([${source.replace(/;$/, "")}], ${claim.expected});`;
  }
  if (statement.type !== "VariableDeclaration") return undefined;
  const { id } = statement.declarations[0];
  const names = (id.properties?.map(({ value }) => value) ?? id.elements ?? [id]).map(({ name }) => name);
  return `${source} check([${names.slice(0, claim.entries.length)}], ${claim.expected});`;
}

/** `// x: 1, y ≈ [2]` after a statement gives the values of those variables. */
function namedCheck(comment) {
  const claim = literalsIn(comment.replace(/(^|, )(\w+) (?=[≈"])/g, "$1$2: "), "{}");
  return claim?.entries.length ? `check({${claim.entries.map(({ key }) => key.name)}}, ${claim.expected});` : "";
}

function withChecks(code, resolve) {
  const statements = parse(code);
  return statements.map((statement, i) => {
    if (statement.type === "ImportDeclaration") {
      const names = statement.specifiers.map(({ local }) => local.name);
      return `const {${names}} = await import(${JSON.stringify(resolve(statement.source.value))});`;
    }
    const source = code.slice(statement.start, statement.end);
    const [afterwards] = code.slice(statement.end, statements[i + 1]?.start).split("\n\n");
    const comments = afterwards.split("\n").map((line) => line.replace(/^\s*(\/\/ )?/, ""));
    return (positionalCheck(statement, source, comments[0]) ?? source) + comments.map(namedCheck).join("");
  });
}

/**
 * A module whose default export runs the samples in order, each in a scope inside that of the last. It takes vitest's
 * `expect`, and a stand-in for `console`. `resolve` maps the names that the samples import.
 */
export function programOf(samples, resolve) {
  const scopes = samples.map((code) => `{\n${withChecks(code, resolve).join("\n")}\n`);
  return `export default async (expect, console) => {
    const check = (actual, stated) => expect(actual).toMatchObject(stated);
    ${scopes.join("")}${"}".repeat(scopes.length)}
  };`;
}
