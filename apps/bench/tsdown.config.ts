import { defineConfig } from "tsdown";

// The packages are bundled from source, as in the root's build, so that the times are those that users get.
export default defineConfig({
  entry: ["src/main.ts", "src/run-section.ts", "src/run-probe.ts", "src/run-model-probe.ts"],
  tsconfig: "../../tsconfig.json",
  deps: { alwaysBundle: [/^@karush\//] },
  target: false,
  fixedExtension: false,
  dts: false,
  report: false,
});
