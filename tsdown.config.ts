import { readFileSync } from "node:fs";
import { defineConfig, type UserConfig } from "tsdown";
import { notices } from "./scripts/notices.mjs";

// The root package, bundled from source through the `paths` of tsconfig.json. With no target, nothing is down-levelled.
const shared: UserConfig = { target: false, fixedExtension: false, clean: false, report: false };

export default defineConfig([
  { ...shared, entry: "src/index.ts", platform: "neutral", dts: true, plugins: [notices()] },
  // Most of a small solve's time goes into loading code. So the command is minified, has commander inside, shares no
  // files with the library, and loads the rarer parts on demand.
  {
    ...shared,
    entry: "apps/cli/src/cli.ts",
    platform: "node",
    dts: false,
    minify: true,
    deps: { onlyBundle: ["commander"] },
    footer: ({ fileName }) =>
      fileName === "cli/main.js"
        ? `/*! Includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/`
        : "",
    outputOptions: {
      chunkFileNames: "cli/[name].js",
      codeSplitting: { groups: [{ name: "main", test: /cli[\\/]src[\\/]main\.ts$/ }] },
    },
  },
]);
