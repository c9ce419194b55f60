// Proves each way of installing Karush, in empty folders outside the checkout. It tests the last commit.
import assert from "node:assert/strict";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { NOTICES_FILE } from "./notices.mjs";
import { npm, PUBLISHED, pnpm, quietly, root, tool } from "./setup.mjs";

const scratch = mkdtempSync(join(tmpdir(), "karush-install-"));
const clone = join(scratch, "clone");
const tarballs = join(scratch, "tarballs");
const ALKYLATION = /-1768\.807/;
const PACKAGE_FOLDERS = [".", "apps/cli", ...readdirSync(join(root, "packages")).map((name) => `packages/${name}`)];

const TYPED_PROGRAM = `
import { minimize, type Result, solveQp } from "karush";
const result: Result = minimize({ x0: [1], objective: ([x]) => x * x });
export const x: number[] = [...result.x, ...solveQp({ H: [[1]], c: [1] }).x];
// @ts-expect-error: this would compile if the types had decayed to any
minimize({ x0: "1" });
`;

function check(title, prove) {
  prove();
  console.log(`ok: ${title}`);
}

function manifestOf(folder) {
  return JSON.parse(readFileSync(join(clone, folder, "package.json"), "utf8"));
}

function tarballOf(name) {
  const start = new RegExp(`^${name.replace("@", "").replace("/", "-")}-\\d`);
  return join(
    tarballs,
    readdirSync(tarballs).find((file) => start.test(file)),
  );
}

/** A new project with these packages installed and the example in it. Returns a function that runs a command there. */
function projectWith(...packages) {
  const cwd = mkdtempSync(join(scratch, "project-"));
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(cwd, "typed.ts"), TYPED_PROGRAM);
  copyFileSync(join(clone, "examples/alkylation.mjs"), join(cwd, "alkylation.mjs"));
  copyFileSync(join(clone, "examples/alkylation.mjs"), join(cwd, "alkylation.ts"));
  quietly(npm("install", ...packages), { cwd });
  return (command) => quietly(command, { cwd });
}

function script(code) {
  return [process.execPath, "--input-type=module", "--eval", code];
}

function proveCommand(run) {
  for (const file of ["alkylation.mjs", "alkylation.ts"]) {
    assert.match(run(npm("exec", "--no", "--", "karush", "solve", file)), ALKYLATION);
  }
}

function proveLibrary(run, name) {
  const solve = `import { minimize } from "${name}"; import problem from "./alkylation.mjs";
    console.log(minimize(problem).f.toFixed(3));`;
  assert.match(run(script(solve)), ALKYLATION);
}

function proveRootPackage(source) {
  const run = projectWith(source);
  proveCommand(run);
  proveLibrary(run, "karush");
  for (const [module, resolution] of Object.entries({ nodenext: "nodenext", preserve: "bundler" })) {
    run(tool("typescript", "--noEmit", "--strict", "--module", module, "--moduleResolution", resolution, "typed.ts"));
  }
}

function packEverything() {
  quietly(["git", "clone", "--quiet", root, clone]);
  mkdirSync(tarballs);
  quietly(npm("run", "build:packages"), { cwd: clone });
  quietly(npm("pack", "--pack-destination", tarballs), { cwd: clone });
  quietly(pnpm(...PUBLISHED, "pack", "--pack-destination", tarballs), {
    cwd: clone,
  });
}

function proveTarballs() {
  for (const folder of PACKAGE_FOLDERS) {
    const tarball = tarballOf(manifestOf(folder).name);
    quietly(tool("publint", "run", tarball, "--strict"));
    assert.match(quietly(["tar", "-tzf", tarball]), /^package\/LICENSE$/m, `${tarball} has no licence`);
  }
  for (const name of ["karush", "@karush/model"]) {
    const notices = quietly(["tar", "-xzOf", tarballOf(name), `package/dist/${NOTICES_FILE}`]);
    assert.match(notices, /Apache License\s+Version 2\.0/, `${name} lacks the licence of its kernel's library`);
  }
}

function proveQpAlone() {
  const run = projectWith(...["@karush/qp", "@karush/linalg"].map(tarballOf));
  const solve = `import { solveQp } from "@karush/qp"; import "@karush/qp/quadprog"; import "@karush/linalg";
    console.log(solveQp({ H: [[2, 0], [0, 2]], c: [0, 0], A: [[1, 1]], lowerA: [3] }).f.toFixed(6));`;
  assert.equal(run(script(solve)).trim(), "4.500000");
}

/** In the clone, a change to the QP package must raise it and leave alone the packages that do not depend on it. */
function proveVersioning() {
  const changesets = join(clone, ".changeset");
  for (const file of readdirSync(changesets)) if (file.endsWith(".md")) rmSync(join(changesets, file));
  writeFileSync(join(changesets, "trial.md"), '---\n"@karush/qp": patch\n---\n\nA trial.\n');
  const versions = () => ["qp", "linalg", "numdiff"].map((name) => manifestOf(`packages/${name}`).version);
  const [qpBefore, ...othersBefore] = versions();
  quietly(tool("@changesets/cli", "version"), { cwd: clone });
  const [qpAfter, ...othersAfter] = versions();
  assert.notEqual(qpAfter, qpBefore);
  assert.deepEqual(othersAfter, othersBefore);
  assert.ok(existsSync(join(clone, "packages/qp/CHANGELOG.md")));
}

try {
  check("a fresh clone builds and packs every package", packEverything);
  check("each tarball passes publint and carries its licences", proveTarballs);
  check("the git URL installs", () => proveRootPackage(`git+${pathToFileURL(clone)}`));
  check("the root's tarball installs", () => proveRootPackage(tarballOf("karush")));
  check("@karush/qp and @karush/linalg solve a QP alone", proveQpAlone);
  const solver = ["sqp", "problem", "qp", "numdiff", "linalg"].map((name) => tarballOf(`@karush/${name}`));
  check("@karush/sqp and its dependencies solve the example", () =>
    proveLibrary(projectWith(...solver), "@karush/sqp"),
  );
  const command = ["cli", "model", "report"].map((name) => tarballOf(`@karush/${name}`));
  check("@karush/cli and its dependencies solve the example", () => proveCommand(projectWith(...solver, ...command)));
  check("changeset version raises one package without the unrelated ones", proveVersioning);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
