import { defineConfig, type UserConfig } from "tsdown";

// The root package: everything is bundled from source, through the `paths` of tsconfig.json.
const shared: UserConfig = { target: false, fixedExtension: false, clean: false, report: false };

export default defineConfig([
  { ...shared, entry: "src/index.ts", platform: "neutral", dts: true },
  // Apart from the library, so that the command starts from few files and loads the rest on demand.
  {
    ...shared,
    entry: "apps/cli/src/cli.ts",
    platform: "node",
    dts: false,
    outputOptions: { chunkFileNames: "cli/[name].js" },
  },
]);
