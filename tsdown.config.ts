import { readFileSync } from "node:fs";
import { defineConfig, type TsdownPlugin, type UserConfig } from "tsdown";
import { notices } from "./scripts/notices.mjs";

// The root package, bundled from source through the `paths` of tsconfig.json. With no target, nothing is down-levelled.
const shared: UserConfig = { target: false, fixedExtension: false, clean: false, report: false };

/** Each of these saves a millisecond or more at every start of the command. */
const quickStart: TsdownPlugin = {
  name: "quick-start",
  transform: (code) =>
    code
      // Commander needs this only for subcommands that are programs of their own.
      .replace("require('node:child_process')", "undefined")
      // The same clock, without loading all of perf_hooks.
      .replaceAll("performance.now()", "(1000 * process.uptime())"),
  // One character beyond ASCII would make V8 decode a whole file, and hold it at two bytes each.
  generateBundle(_, files) {
    const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const file of Object.values(files))
      if (file.type === "chunk") file.code = file.code.replace(/[\x80-\uffff]/g, escaped);
  },
};

/** The library has a file for each package, so that a user's bundler drops whole those that a program does not use. */
const packageOf = (id: string): string | undefined => /packages[\\/](\w+)[\\/]src[\\/].*(?<!\.d)\.ts$/.exec(id)?.[1];

export default defineConfig([
  {
    ...shared,
    entry: ["src/index.ts", "src/quadprog.ts"],
    platform: "neutral",
    dts: true,
    hash: false,
    plugins: [notices()],
    inputOptions: { preserveEntrySignatures: "allow-extension" },
    outputOptions: { codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: packageOf }] } },
  },
  { ...shared, entry: { cli: "apps/cli/src/cached-cli.ts" }, platform: "node", dts: false },
  // Most of a small solve's time goes into loading code. So the command is minified, has commander inside, shares no
  // files with the library, and loads the rarer parts on demand. It is CommonJS, for which Node takes saved bytecode.
  {
    ...shared,
    entry: "apps/cli/src/main.ts",
    platform: "node",
    format: "cjs",
    dts: false,
    minify: true,
    deps: { onlyBundle: ["commander"] },
    plugins: [quickStart],
    footer: ({ fileName }) =>
      fileName === "cli/main.cjs"
        ? `/*! Includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`
        : "",
    inputOptions: { preserveEntrySignatures: "allow-extension" },
    outputOptions: {
      entryFileNames: "cli/[name].cjs",
      chunkFileNames: "cli/[name].cjs",
      codeSplitting: { groups: [{ name: "main", tags: ["$initial"] }] },
    },
  },
]);
