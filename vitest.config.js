import { basename, resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

/** Shaders, case files and tables are imported as text, as in the build. */
const textFiles = {
  name: "text-files",
  transform: (text, id) =>
    /\.(wgsl|toml|csv)$/.test(id) ? { code: `export default ${JSON.stringify(text)};`, map: null } : undefined,
};

/** In a fresh clone, vitest takes a file's size for its time. These are small and slow, and would end long after the rest. */
const SLOWEST = ["suite", "particle-extremes", "reference", "deno", "splitting", "examples", "small-twins"];

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const isSlow = ({ moduleId }) => SLOWEST.includes(basename(moduleId, ".test.ts"));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

const project = (name, include, testTimeout) => ({
  extends: true,
  test: { name, include, testTimeout, hookTimeout: testTimeout },
});

export default defineConfig({
  plugins: [textFiles],
  oxc: { target: "es2022" },
  test: {
    pool: "forks",
    maxWorkers: 2,
    sequence: { sequencer: SlowestFirst },
    globalSetup: "tests/support/build.ts",
    setupFiles: "tests/support/seed.ts",
    // The user's own remembered kernels stay out of the tests.
    env: { XDG_CACHE_HOME: resolve("node_modules/.cache/tests") },
    projects: [
      project("quick", ["tests/!(system)/**/*.test.ts"], 180_000),
      project("system", ["tests/system/*.test.ts"], 900_000),
    ],
  },
});
