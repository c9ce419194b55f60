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

/** quadprog takes the solver from the bundle beside it, so that there is one QpError and one pool of memory. */
const besideTheIndex: TsdownPlugin = {
  name: "beside-the-index",
  resolveId: (source) => (source === "./index.ts" ? { id: "./index.js", external: true } : undefined),
};

export default defineConfig([
  { ...shared, entry: "src/index.ts", platform: "neutral", dts: true, plugins: [notices()] },
  { ...shared, entry: "src/quadprog.ts", platform: "neutral", dts: true, plugins: [besideTheIndex] },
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
