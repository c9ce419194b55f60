import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const paths: Record<string, string[]> = JSON.parse(readFileSync(fromRoot("tsconfig.json"), "utf8")).compilerOptions
  .paths;

export default defineConfig({
  // Tests run on the sources, through the same table of names as the type checker.
  resolve: {
    alias: Object.entries(paths).map(([name, [path]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fromRoot(path),
    })),
  },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts", "test/**/*.test.ts"],
    testTimeout: 120_000,
    // By default one core is left idle, which on a small machine is half of them.
    maxWorkers: "100%",
  },
});
