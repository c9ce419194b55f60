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
import { LARGE_MODEL, USES, WITHOUT_WEBASSEMBLY } from "./install-programs.mjs";
import { NOTICES_FILE } from "./notices.mjs";
import { npm, PUBLISHED, pnpm, quietly, root, tool } from "./setup.mjs";

const scratch = mkdtempSync(join(tmpdir(), "karush-install-"));
const clone = join(scratch, "clone");
const tarballs = join(scratch, "tarballs");
const ALKYLATION = /-1768\.807/;
const PACKAGE_FOLDERS = [".", "apps/cli", ...readdirSync(join(root, "packages")).map((name) => `packages/${name}`)];

const TYPED_PROGRAM = `
import { Model, minimize, multistart, type Result, solve, solveQp } from "karush";
const result: Result = minimize({ x0: [1], objective: ([x]) => x * x });
export const x: number[] = [...result.x, ...solveQp({ H: [[1]], c: [1] }).x];
export const methods: string[] = [solve(new Model()).method, multistart(new Model()).best.method];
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

/** The tarballs of these packages and of all ours that they depend on. */
function tarballsFor(...names) {
  const manifests = PACKAGE_FOLDERS.map(manifestOf);
  const needed = new Set(names);
  for (const name of needed) {
    const { dependencies = {} } = manifests.find((manifest) => manifest.name === name);
    for (const dependency of Object.keys(dependencies)) if (dependency.startsWith("@karush/")) needed.add(dependency);
  }
  return [...needed].map(tarballOf);
}

/** A new project with these packages installed and the example in it. Returns a function that runs a command there. */
function projectWith(...packages) {
  const cwd = mkdtempSync(join(scratch, "project-"));
  writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(cwd, "typed.ts"), TYPED_PROGRAM);
  writeFileSync(join(cwd, "large.mod"), LARGE_MODEL);
  copyFileSync(join(clone, "examples/alkylation.mjs"), join(cwd, "alkylation.mjs"));
  copyFileSync(join(clone, "examples/alkylation.mjs"), join(cwd, "alkylation.ts"));
  quietly(npm("install", ...packages), { cwd });
  return (command) => quietly(command, { cwd });
}

function script(code) {
  return [process.execPath, "--input-type=module", "--eval", code];
}

function proveCommand(run) {
  const solve = (...args) => run(npm("exec", "--no", "--", "karush", "solve", ...args));
  assert.match(solve("alkylation.mjs"), ALKYLATION);
  assert.match(solve("alkylation.ts", "--starts", "3", "--jobs", "2"), ALKYLATION);
  assert.match(solve("large.mod"), /optimal.*interior-point/s);
  assert.throws(() => solve("alkylation.mjs", "--queue", "redis://127.0.0.1:1"), /npm install bullmq ioredis/);
}

function proveUse(run, { names, expression, expected }, source) {
  const printed = run(script(`import { ${names} } from "${source}"; console.log((${expression}).toFixed(3));`));
  assert.equal(Number(printed), expected, `${expression}, from ${source}`);
}

function proveRootPackage(source) {
  const run = projectWith(source);
  proveCommand(run);
  for (const use of USES) if (use.inRoot !== false) proveUse(run, use, "karush");
  run([process.execPath, "--experimental-vm-modules", "--input-type=module", "--eval", WITHOUT_WEBASSEMBLY]);
  const nearest = "console.log(qp.solveQP([, [, 1]], [, 3], [, [, -1]], [, -2]).solution[1]);";
  assert.equal(run(script(`import qp from "karush/quadprog"; ${nearest}`)).trim(), "2");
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

/** With only its declared dependencies beside it, so that an undeclared one is missed. */
function provePackage({ name, exports }) {
  const run = projectWith(...tarballsFor(name));
  run(
    script(
      Object.keys(exports)
        .map((entry) => `import "${name}${entry.slice(1)}";`)
        .join(""),
    ),
  );
  const uses = USES.filter((use) => `@karush/${use.of}` === name);
  assert.ok(uses.length > 0, `${name} has no entry in USES`);
  for (const use of uses) proveUse(run, use, name);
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
  for (const manifest of PACKAGE_FOLDERS.filter((folder) => folder.startsWith("packages/")).map(manifestOf)) {
    check(`${manifest.name} works alone`, () => provePackage(manifest));
  }
  check("@karush/cli works alone", () => proveCommand(projectWith(...tarballsFor("@karush/cli"))));
  check("changeset version raises one package without the unrelated ones", proveVersioning);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
