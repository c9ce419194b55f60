// The scripts of package.json: node scripts/run.mjs TASK [ARGUMENT...]
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { bundle, install, npm, PUBLISHED, pnpm, root, setUp, tool } from "./setup.mjs";

const SETUP_FAILED = 3; // The command's own exit statuses are 0, 1 and 2.

// npm starts a script in the root, but paths in the arguments are meant from where the user stands.
const callerFolder = process.env.INIT_CWD ?? process.cwd();
const [task] = process.argv.splice(2, 1);
const args = process.argv.slice(2);

function handOver([command, ...rest], cwd = root) {
  process.exitCode = spawnSync(command, rest, { cwd, stdio: "inherit" }).status ?? 1;
}

function runApp(app, script) {
  handOver(npm("run", "--silent", "--prefix", join(root, "apps", app), script, "--", ...args), callerFolder);
}

/** `prepare` runs when npm packs the checkout or installs its git URL, and also inside our own `pnpm install`. */
function stepsToPrepare() {
  if (process.env.npm_config_user_agent?.startsWith("pnpm") && process.env.npm_command === "install") return [];
  return existsSync(join(root, "node_modules/tsdown")) ? [bundle] : [install, bundle];
}

const tasks = {
  build() {},
  packages() {
    process.env.TURBO_TELEMETRY_DISABLED = "1";
    handOver(pnpm("turbo", "run", "build", ...PUBLISHED, ...args));
  },
  test: () => handOver(tool("vitest", "run", ...args)),
  playground: () => runApp("playground", "dev"),
  bench: () => runApp("bench", "start"),
  async karush() {
    process.chdir(callerFolder);
    await import("../dist/cli.js"); // In this process, so that signals and the exit status are the command's.
  },
};

try {
  const steps = task === "prepare" ? stepsToPrepare() : [install, bundle];
  if (steps.length > 0) await setUp(...steps);
} catch (error) {
  console.error(error.message);
  process.exit(SETUP_FAILED);
}
await tasks[task]?.();
