// The scripts of package.json: node scripts/run.mjs TASK [ARGUMENT...]
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { bundle, install, npm, pnpm, root, setUp, tool } from "./setup.mjs";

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

const tasks = {
  build() {},
  packages: () => handOver(pnpm("turbo", "run", "build", "--filter=@karush/*", ...args)),
  test: () => handOver(tool("vitest", "run", ...args)),
  playground: () => runApp("playground", "dev"),
  bench: () => runApp("bench", "start"),
  async karush() {
    process.chdir(callerFolder);
    await import("../dist/cli.js"); // In this process, so that signals and the exit status are the command's.
  },
};

try {
  // `prepare` runs inside an install or a pack. npm's is of the git URL or for a tarball, and needs the bundle.
  if (task !== "prepare") await setUp(install, bundle);
  else if (!process.env.npm_config_user_agent?.startsWith("pnpm")) await setUp(bundle);
} catch (error) {
  console.error(error.message);
  process.exit(SETUP_FAILED);
}
await tasks[task]?.();
