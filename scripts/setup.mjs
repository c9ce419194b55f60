// Brings a checkout up to date with nothing but Node and npm. Each step runs only when its inputs have changed, and
// writes to standard error alone, so that a command's standard output stays its own.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
/** Selects, for pnpm and turbo, the packages that are published beside the root. */
export const PUBLISHED = ["--filter=./packages/*", "--filter=@karush/cli"];
const stamps = join(root, ".setup");
const NOT_SOURCE = /^(\..*|node_modules|dist|test|.*\.md|.*\.generated\.ts)$/;
const LOCK_POLL_MS = 200;

/** The command line that runs npm. Through Node where possible, because on Windows `npm` needs a shell. */
export function npm(...args) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js") ? [process.execPath, script, ...args] : ["npm", ...args];
}

/** The command line that runs the pnpm which package.json names. */
export function pnpm(...args) {
  const { packageManager } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return npm("exec", "--yes", "--", packageManager, ...args);
}

/** The command line that runs the command of an installed package. */
export function tool(name, ...args) {
  const folder = join(root, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return [process.execPath, join(folder, typeof bin === "string" ? bin : Object.values(bin)[0]), ...args];
}

/** Runs a command and returns its standard output. What it printed is shown only if it fails. */
export function quietly([command, ...args], options = {}) {
  const run = spawnSync(command, args, { cwd: root, encoding: "utf8", maxBuffer: Infinity, ...options });
  if (run.status === 0) return run.stdout;
  throw new Error(`${[command, ...args].join(" ")} failed\n${run.error?.message ?? run.stdout + run.stderr}`);
}

export function install() {
  const manifests = [...children("packages"), ...children("apps")].map((folder) => join(folder, "package.json"));
  const inputs = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml", ...manifests];
  step("install", "Installing the dependencies", inputs, "node_modules/.modules.yaml", () =>
    // CI=true lets pnpm replace, without a question, a node_modules that npm made. The tools are needed even
    // where NODE_ENV says production.
    quietly(pnpm("install", "--frozen-lockfile"), { env: { ...process.env, CI: "true", NODE_ENV: "development" } }),
  );
}

export function bundle() {
  const tooling = ["package.json", "pnpm-lock.yaml", "tsconfig.json", "tsdown.config.ts", "scripts"];
  const inputs = [...tooling, "src", "packages", "apps/cli"];
  step("bundle", "Building Karush", inputs, "dist/cli.js", () => {
    quietly([process.execPath, "scripts/build-kernels.mjs"]);
    // Built aside, so that a failed build leaves the last good one in place.
    const draft = join(stamps, "dist");
    rmSync(draft, { recursive: true, force: true });
    quietly(tool("tsdown", "--config-loader", "unrun", "--out-dir", draft));
    quietly([process.execPath, "scripts/save-bytecode.mjs", draft]);
    rmSync(join(root, "dist"), { recursive: true, force: true });
    renameSync(draft, join(root, "dist"));
  });
}

/** Runs the steps while no other process does, since several commands may start at once in a fresh checkout. */
export async function setUp(...steps) {
  const lock = join(stamps, "lock");
  mkdirSync(stamps, { recursive: true });
  while (!tryLock(lock)) await sleep(LOCK_POLL_MS);
  try {
    for (const run of steps) run();
  } finally {
    rmSync(lock, { force: true });
  }
}

function tryLock(lock) {
  try {
    writeFileSync(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
  }
  try {
    process.kill(Number(readFileSync(lock, "utf8")), 0);
  } catch (error) {
    if (error.code === "ESRCH") rmSync(lock, { force: true }); // Its owner was interrupted.
  }
  return false;
}

function step(name, message, inputs, output, action) {
  const stamp = join(stamps, name);
  const current = fingerprint(inputs);
  if (existsSync(join(root, output)) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) return;
  console.error(`${message}...`);
  action();
  writeFileSync(stamp, current);
}

function fingerprint(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(sourceFiles)) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

function sourceFiles(path) {
  const entry = statSync(join(root, path), { throwIfNoEntry: false });
  if (!entry) return [];
  return entry.isDirectory() ? children(path).flatMap(sourceFiles) : [path];
}

function children(path) {
  const names = readdirSync(join(root, path));
  return names.filter((name) => !NOT_SOURCE.test(name)).map((name) => join(path, name));
}
