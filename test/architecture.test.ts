// The rules of docs/architecture.md that a reading of the imports can check.
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const root = fileURLToPath(new URL("../packages", import.meta.url));
const packages = readdirSync(root);

/** Each source file of a package with what it imports, types included. Paths are from the package's `src`. */
function importsIn(name) {
  const src = join(root, name, "src");
  const files = readdirSync(src, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  return files.map((file) => {
    const found = readFileSync(join(src, file), "utf8").matchAll(/^(?:import|export|\})[^;\n]*? from "([^"]+)";/gm);
    const targets = [...found].map(([, to]) => (to[0] === "." ? relative(src, join(src, dirname(file), to)) : to));
    return { file, targets };
  });
}

/** A path from a node back to itself, if the graph has one. */
function circleIn(edges, path = []) {
  for (const [from, to] of edges) {
    if (path.length > 0 && from !== path.at(-1)) continue;
    const walked = path.length > 0 ? path : [from];
    const circle = walked.includes(to) ? [...walked, to] : circleIn(edges, [...walked, to]);
    if (circle) return circle;
  }
}

const distinct = (edges) => [...new Set(edges.map(String))].map((edge) => edge.split(","));
const dependenciesOf = (name) =>
  Object.keys(JSON.parse(readFileSync(join(root, name, "package.json"), "utf8")).dependencies ?? {});

test("a circle is found where there is one", () => {
  expect(circleIn(["ab", "ac", "cd", "da"])).toEqual(["a", "c", "d", "a"]);
  expect(circleIn(["ab", "ac", "bc"])).toBeUndefined();
});

test.each(packages)("%s imports only what it declares, and so nothing of Node", (name) => {
  const foreign = importsIn(name).flatMap(({ targets }) => targets.filter((to) => !to.endsWith(".ts")));
  const names = new Set(foreign.map((to) => to.replace(/^(@karush\/\w+)\/.*/, "$1")));
  expect([...names].filter((used) => !dependenciesOf(name).includes(used))).toEqual([]);
});

test("the packages depend on each other in no circle, and the models and reports know of no solver", () => {
  const edges = packages.flatMap((name) => dependenciesOf(name).map((to) => [`@karush/${name}`, to]));
  expect(circleIn(edges)).toBeUndefined();
  expect([...dependenciesOf("model"), ...dependenciesOf("report")]).not.toContain("@karush/sqp");
});

test.each(["problem", "sqp"])("the folders of %s import each other in no circle", (name) => {
  const folderOf = (file) => file.split(sep)[0];
  const edges = importsIn(name).flatMap(({ file, targets }) => targets.map((to) => [folderOf(file), folderOf(to)]));
  expect(circleIn(distinct(edges).filter(([from, to]) => from !== to))).toBeUndefined();
});

test("few files of sqp see all its parts", () => {
  const users = importsIn("sqp").filter(({ targets }) => targets.includes(join("iteration", "parts.ts")));
  expect(users.map(({ file }) => file)).toContain(join("iteration", "iteration.ts"));
  expect(users.length).toBeLessThanOrEqual(12);
});
